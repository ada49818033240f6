"""The rules for knowing, and saying, that a train is complete."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, kind_and_target, mode
from fsm.events import Changed, Passed, Said
from fsm.listening import on
from scenarios.grading.facts import SEEN
from scenarios.grading.milestones import CalledIn, ClearedBack, LetPast, Returned, Through
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import Running


class TailRules(Monitor):
    """A box vouches for a train once it is clear and its tail signal has been seen, by the block or else in words."""

    def set_up(self) -> None:
        self._unseen: set[tuple[str, str, str]] = set()  # each seat, train and line that has had its finding
        self._said_complete: set[tuple[str, str]] = set()  # boxes, each with a train
        self._finders: dict[str, str] = {}  # who saw each train without its tail signal
        self._called_on: set[str] = set()  # by a relief dispatcher, with no block to return behind them

    @on(Returned)
    def on_returned(self, event: Returned) -> None:
        ledger, (seat, name, run) = self.ledger, event
        order = None if run or seat == self.dispatcher else ledger.order_for(name)
        promised = order.train if order and order.has(seat, "report") else ""
        if train := run.train if run and not run.complete else promised:
            what = Phrase("Block {signal} was returned before train {train} was clear.", signal=name, train=train)
            self.find(seat, "block-returned-early", what)
        if run is None:
            return
        if not run.tail_seen:
            self._tail_unseen(seat, run.train, run.line)
        is_pmd = ledger.services[run.train].kind == "pmd" and seat != self.dispatcher
        if is_pmd and (seat, run.train) not in self._said_complete:
            self.find(seat, "complete-unreported", _unreported(run.train))

    @on(ClearedBack)
    def on_cleared_back(self, event: ClearedBack) -> None:
        """With no box to vouch for the train, whoever clears it back must have seen its tail."""
        ledger, (train, line, seat) = self.ledger, event
        own = self.site.lines[line].box == self.dispatcher and not self._is_in_doubt(seat, train)
        if own and train in ledger.arrived and train not in ledger.whole and ledger.line_in(train) == line:
            self._tail_unseen(seat, train, line)

    @on(LetPast)
    def on_let_past(self, event: LetPast) -> None:
        if self.site.frames and self.ledger.is_own(event.signal):
            self._called_on.add(event.train)

    @on(Passed, "line-out tail")
    def on_passed(self, event: Passed) -> None:
        ledger, train = self.ledger, event.train
        if train in self._called_on and train not in ledger.whole and ledger.mode("tail-missing", train) == "sound":
            what = Phrase("Train {train} went by with its tail signal unseen.", train=train)
            self._tail_unseen(self.dispatcher, train, ledger.line_in(train), what)

    def _tail_unseen(self, seat: str, train: str, line: str, what: Phrase | None = None) -> None:
        if (seat, train, line) not in self._unseen:
            self._unseen.add((seat, train, line))
            what = what or Phrase("Train {train} was reported complete with its tail signal unseen.", train=train)
            self.find(seat, "tail-unseen", what)

    def _is_in_doubt(self, seat: str, train: str) -> bool:
        """Whether this seat knows that the train has no tail signal."""
        state = self.ledger.mode("tail-missing", train)
        return state in KNOWN or (state == "noticed" and self._finders.get(train) == seat)

    @on(Action, "clear-back")
    def began_clear_back(self, action: Action) -> None:
        if self._is_in_doubt(action.seat, action.train):
            what = Phrase("Train {train} was taken for complete before it had been examined.", train=action.train)
            self.find(action.seat, "incomplete-train", what)

    @on(Action, "dispatch")
    def began_dispatch(self, action: Action) -> None:
        if not self.site.has("block-post"):  # whose trains are examined at the next station
            self.began_clear_back(action)

    @on(Action, "passed")
    def began_passed(self, action: Action) -> None:
        if self.site.has("block-post"):  # where it stands for the clear-back of a train from the branch
            self.began_clear_back(action)

    @on(Through)
    def on_through(self, event: Through) -> None:
        ledger, (name, run) = self.ledger, event
        by_hand = run.order.by_hand if run.order else self.states[f"consent:{name}"] == "by_hand"
        unmarked = bool(self.site.frames) and ledger.services[run.train].unmarked  # it may not work the block stop
        if by_hand or unmarked or (ledger.modes and self._has_failed(name, run, ledger.modes)):
            self._owe_word(name, run)

    def _has_failed(self, signal: str, run: Running, modes: dict[str, str]) -> bool:
        """Whether the block cannot be returned behind this train."""
        blocks = (r.block for r in self.site.routes.values() if (r.signal, r.neighbour) == (signal, run.line))
        block = next(blocks, "") or signal
        failed = any(modes.get(mode(kind, block)) in SEEN for kind in ("block-instrument", "block-stop"))
        return failed and self.ledger.is_released(signal)

    def _owe_word(self, signal: str, run: Running) -> None:
        box, train = self.site.signals[signal].seat, run.train
        if not self.ledger.is_own(signal):
            self.expect_word(("complete", train, box), box, "complete-unreported", _unreported(train), train)

    @on(Changed, "consent held")
    def _block_returned(self, event: Changed) -> None:
        if run := self.ledger.running.get(name := id_of(event.device)):
            self.docket.settle(("complete", run.train, self.site.signals[name].seat))

    @on(Changed, "mode noticed")
    def _fault_noticed(self, event: Changed) -> None:
        kind, target = kind_and_target(event.device)
        if kind == "tail-missing":
            self._finders[target] = event.seat
        for signal, run in self.ledger.running.items():
            if run.complete and self._has_failed(signal, run, {event.device: event.state}):
                self._owe_word(signal, run)

    @on(Said, "complete", "train-in")
    def on_said(self, event: Said) -> None:
        action, train = event.action, event.action.train
        self.docket.settle((action.verb, train, action.seat))
        if action.verb == "complete":
            self._said_complete.add((action.seat, train))

    @on(CalledIn)
    def on_called_in(self, event: CalledIn) -> None:
        seat = self.site.track_keeper
        what = Phrase("The line dispatcher was not told that train {train} is in.", train=event.train)
        self.expect(("train-in", event.train, seat), settings.ANSWER_S, seat, "complete-unreported", what)


def _unreported(train: str) -> Phrase:
    return Phrase("Train {train} was not reported complete.", train=train)
