"""The rules between two dispatchers, of whom one works the lines and the other the routes."""

from fsm.actions import Action
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Changed, Passed, Said
from fsm.listening import on
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.milestones import Authorised, CalledIn, ClearedBack, Complete, LastWord, Ordering, Sent
from scenarios.grading.monitor import Monitor


class SharedOfficeRules(Monitor):
    """A departure needs the line dispatcher's consent. It also says what the office's words mean for the lines."""

    ledger: PanelLedger

    def set_up(self) -> None:
        self._known_in: set[str] = set()

    @on(Ordering)
    def on_ordering(self, event: Ordering) -> None:
        action, train = event.action, event.action.train
        if (
            action.destination
            and action.destination == self.ledger.line_out(train)
            and train not in self.ledger.consented
        ):
            self.find(action.seat, "no-consent", Phrase("Train {train} was ordered out with no consent.", train=train))

    @on(Action, "accept")
    def began_accept(self, action: Action) -> None:
        self._last_word(action, action.target)

    @on(Action, "consent")
    def began_consent(self, action: Action) -> None:
        self.reach(Authorised(action.train, line := self.ledger.line_out(action.train), action.seat))
        self._last_word(action, line)

    @on(Action, "dispatch")
    def began_dispatch(self, action: Action) -> None:
        """Only of a crossing that has failed since the consent."""
        if self.ledger.train_state(action.train) == "standing":
            self._last_word(action, self.ledger.line_out(action.train))

    def _last_word(self, action: Action, line: str) -> None:
        if self.ledger.modes and line in self.site.lines:
            self.reach(LastWord(action.seat, action.train, self.ledger.hub.lines[line].crossings))

    @on(Action, "press")
    def began_press(self, action: Action) -> None:
        for name, line in self.ledger.hub.lines.items():
            train = self.ledger.coming_by(name)
            if action.thing == f"clear-back-{line.short}" and train and self.ledger.train_state(train) != "due":
                self.reach(ClearedBack(train, name, action.seat))

    @on(Passed, "signal")
    def on_passed(self, event: Passed) -> None:
        line = self.ledger.line_out(event.train)
        if self.site.signals[event.id].kind == "starter" and self.ledger.waits_to_leave(event.train, line) and line:
            self.reach(Sent(event.train, line))

    @on(Said, "train-in", "complete")
    def on_said(self, event: Said) -> None:
        seat, train = event.action.seat, event.action.train
        if event.action.verb == "train-in":
            self._is_in(train)
        elif order := self.ledger.last_order(self.ledger.line_in(train)):
            is_news = order.by_hand and not order.has(seat, "complete") and self.ledger.train_state(train) != "gone"
            if is_news and (order.train, order.way.kind, order.way.box) == (train, "arrival", seat):
                self.reach(CalledIn(train))

    @on(Changed, "block")
    def on_changed(self, event: Changed) -> None:
        order = self.ledger.last_order(self.ledger.hub.line_at[id_of(event.device)])
        if event.state == "red" and order and order.way.kind == "arrival":
            self._is_in(order.train)

    def _is_in(self, train: str) -> None:
        line = self.ledger.services[train].origin
        if not line or train in self._known_in or self.ledger.coming_by(line) != train:
            return
        self._known_in.add(train)
        by_block = line in self.site.line_blocks and self.ledger.mode("line-block", line) == "sound"
        self.reach(Complete(train, line, self.site.track_keeper if by_block else self.dispatcher))
