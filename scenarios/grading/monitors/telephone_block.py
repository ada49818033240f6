"""The telephone block's rules: offering and accepting a train, reporting it away, and clearing it back."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND, hhmm, nearest
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.line_block import by_telephone
from fsm.events import Changed, Halted, Passed, Said, Turned
from fsm.listening import on
from scenarios.grading.milestones import Authorised, BlockLapsed, ClearedAhead, ClearedBack, Complete, Sent
from scenarios.grading.monitor import Monitor

_CLOCKS_DIFFER_MS = 2 * MINUTE  # a minute rounded off, and a minute between two watches


class OfferRules(Monitor):
    """Agreeing each train with the neighbour before it has the line."""

    def set_up(self) -> None:
        self._offers: dict[tuple[str, str], int | None] = {}  # the neighbours', by train and line
        self._answers_offer = False  # of the acceptance now being spoken

    @on(Action, "offer", "accept", "cancel")
    def _speaking(self, action: Action) -> None:
        """A message is judged as it begins: the other end may speak while it is being spoken."""
        if action.seat != self.dispatcher:
            return
        line = self.ledger.line_called(action)
        if action.verb == "cancel":
            self._cancelling(action.train, line)
        elif not self.ledger.agrees_trains(line):
            self.wrong_message(action.seat, Phrase("There was no cause for “{action}”.", action=action.words()))
        elif action.verb == "accept":
            self._answers_offer = self._offers.get((action.train, line)) == action.time_ms
        else:
            self._offering(action, line)

    def _offering(self, action: Action, line: str) -> None:
        ledger, train, now_ms = self.ledger, action.train, self.docket.now_ms
        if not ledger.waits_to_leave(train, line):
            what = Phrase("Train {train} is not waiting to go to {line}.", train=train, line=line)
            self.wrong_message(action.seat, what)
            return
        booked = self.states[self.site.lines[line].sections[0]] in ("accepted", "occupied")
        opposing = any(agreed.line == line for agreed in ledger.inbound.values())
        if opposing or (booked and train not in ledger.outbound) or ledger.other_on_line(line, train):
            what = Phrase("Train {train} was offered while the line to {line} was taken.", train=train, line=line)
            self.find(action.seat, "offer-line-busy", what)
        ahead_s = (nearest(action.time_ms or 0, now_ms) - now_ms) // SECOND
        in_time = settings.OFFER_LATEST_S <= ahead_s <= settings.OFFER_EARLIEST_S
        # The limits are the telephone block's. Under a line block an offer only gives the expected departure.
        if not in_time and by_telephone(line, self.states):
            what = Phrase("Train {train} was offered for {time}.", train=train, time=hhmm(action.time_ms or 0))
            self.find(action.seat, "offer-timing", what)

    def _cancelling(self, train: str, line: str) -> None:
        given_away = any(self.states[f"consent:{name}"] != "held" for name in self.site.signals_on(line, "starter"))
        gone = not self.ledger.waits_to_leave(train, self.ledger.line_out(train))
        if train in self.ledger.outbound and (given_away or gone):
            what = Phrase("Train {train} was cancelled while it could still enter the line.", train=train)
            self.find(self.dispatcher, "cancel-too-soon", what)

    @on(Said, "offer", "refuse", "accept")
    def on_said(self, event: Said) -> None:
        action, ledger = event.action, self.ledger
        if (action.verb, action.target) == ("offer", self.dispatcher):
            self._offers[action.train, ledger.line_called(action)] = action.time_ms
        elif (action.verb, action.seat) == ("refuse", self.dispatcher):
            self._offers.pop((action.train, ledger.line_called(action)), None)
        elif (action.verb, action.seat) == ("accept", self.dispatcher):
            self._accepted(action.train, ledger.line_called(action))

    def _accepted(self, train: str, line: str) -> None:
        ledger = self.ledger
        if not ledger.agrees_trains(line):
            return
        stands = ledger.section_moved == "accepted"
        ours = [other for other, agreed in ledger.outbound.items() if agreed.line == line and not stands]
        if self._answers_offer and (other := next(iter(ours), "") or ledger.other_on_line(line, train)):
            what = Phrase("Train {train} was accepted while {other} had the line.", train=train, other=other)
            self.find(self.dispatcher, "accepted-line-busy", what)
        elif not (stands or self._answers_offer or train in ledger.inbound):
            what = Phrase("The acceptance of train {train} matched no offer, so it was none.", train=train)
            self.wrong_message(self.dispatcher, what)
        if stands:
            self._offers.pop((train, line), None)

    @on(Authorised)
    def on_authorised(self, event: Authorised) -> None:
        ledger, train, line = self.ledger, event.train, event.line
        agreed = ledger.outbound.get(train)
        if ledger.runs_on_permit(train, line) or not ledger.agrees_trains(line):
            return
        if agreed is None or agreed.line != line:
            what = Phrase("Train {train} was given the line without being accepted.", train=train)
            self.find(event.seat, "no-acceptance", what)

    @on(Sent)
    def on_sent(self, event: Sent) -> None:
        agreed, latest_ms = self.ledger.outbound.get(event.train), settings.EARLY_DEPARTURE_S * SECOND
        if agreed and agreed.line == event.line and agreed.time_ms - self.docket.now_ms > latest_ms:
            what = Phrase(
                "Train {train} left long before the announced {time}.", train=event.train, time=hhmm(agreed.time_ms)
            )
            self.find(self.dispatcher, "left-early", what)


class ReportRules(Monitor):
    """The messages that follow a train: its departure, its clear-back, and the repeating of that."""

    def set_up(self) -> None:
        self._owed: dict[tuple[str, str], str] = {}  # each message and train, with its line
        self._moved_off_ms: dict[str, int] = {}  # or ran past the platform
        self._sent_ms: dict[str, int] = {}
        self._said: set[tuple[str, str]] = set()  # our departure reports and clear-backs, each with its train
        self._cleared_to_us: set[str] = set()

    def _owe(self, message: str, train: str, line: str, rule: str, what: Phrase, seat: str = "") -> None:
        if self.ledger.speaks_on(line) and (message, train) not in self._said:
            self._owed[message, train] = line
            excused = partial(self._is_excused, message, train, line)
            self.expect((message, train), settings.ANSWER_S, seat or self.dispatcher, rule, what, excused)

    def _is_excused(self, message: str, train: str, line: str) -> bool:
        in_doubt = message == "clear-back" and self.ledger.mode("tail-missing", train) not in ("sound", "failed")
        return in_doubt or self.was_cut_off(line, settings.ANSWER_S)

    def _settle(self, message: str, train: str) -> None:
        self._owed.pop((message, train), None)
        self.docket.settle((message, train))

    def _settle_all(self, line: str, *messages: str) -> None:
        for message, train in [key for key, each in self._owed.items() if each == line and key[0] in messages]:
            self._settle(message, train)

    @on(BlockLapsed)
    @on(Changed, "permit", "working")
    def _lapsed(self, event: BlockLapsed | Changed) -> None:
        line = event.line if isinstance(event, BlockLapsed) else id_of(event.device)
        self._settle_all(line, "departed", "clear-back", "confirm")

    @on(Changed, "train leaving")
    def _moved_off(self, event: Changed) -> None:
        if self.states.get(event.device) == "started":
            self._moved_off_ms[id_of(event.device)] = event.time_ms

    @on(Changed, "permit stored")
    def _permit_stored(self, event: Changed) -> None:
        """Both ends have established that every train is in."""
        line, ledger = id_of(event.device), self.ledger
        self._cleared_ahead(*(train for train in sorted(ledger.left) if ledger.line_out(train) == line))
        self._said |= {("clear-back", train) for train in ledger.arrived if ledger.line_in(train) == line}

    @on(Changed, "section free")
    def _section_freed(self, event: Changed) -> None:
        if not (line := self.ledger.line_freed(event)):
            return
        self._settle_all(line, "clear-back")
        trains = [
            train for train in sorted(self.ledger.left - self._cleared_to_us) if self.ledger.line_out(train) == line
        ]
        if not by_telephone(line, self.states):  # the line block has given the clear-back
            self._cleared_ahead(*trains)
            for train in trains:
                self._excuse_the_report(train, line)
        elif self.site.on_open_line:  # a keeper who could hear nothing gets none
            self.reach(*map(ClearedAhead, trains))

    def _excuse_the_report(self, train: str, line: str) -> None:
        """If the train got there before the telephone or the dispatcher was back."""
        hindered_ms = max(self.ledger.cut_ms[line], self.ledger.hindered_ms[self.dispatcher])
        if hindered_ms > self._moved_off_ms.get(train, self.docket.now_ms):
            self._settle("departed", train)

    def _cleared_ahead(self, *trains: str) -> None:
        self.reach(*(ClearedAhead(train) for train in trains if train not in self._cleared_to_us))
        self._cleared_to_us.update(trains)

    @on(Turned)
    def on_turned(self, event: Turned) -> None:
        self._cleared_ahead(event.train)
        if self.was_cut_off(self.ledger.line_out(event.train), settings.ANSWER_S):
            self._settle("departed", event.train)

    @on(Halted)
    def on_halted(self, event: Halted) -> None:
        if event.track and event.train not in self._sent_ms:
            self._moved_off_ms.pop(event.train, None)

    @on(Passed, "platform front", "track-out front")
    def on_passed(self, event: Passed) -> None:
        """A train that does not stop may be reported away as it runs past, if its signal is clear."""
        service = self.ledger.services[event.train]
        if not service.stops:
            starter = self.site.starter_for(service.destination, event.id)
            if self.states.get(f"signal:{starter}") == "clear":
                self._moved_off_ms.setdefault(event.train, event.time_ms)

    @on(Sent)
    def on_sent(self, event: Sent) -> None:
        train = event.train
        self._sent_ms[train] = self.docket.now_ms
        self._moved_off_ms.setdefault(train, self.docket.now_ms)
        # A train that only serves a siding on the line never reaches the neighbour.
        if self.ledger.agrees_trains(event.line) and not self.ledger.services[train].serves:
            what = Phrase("The departure of train {train} was not reported.", train=train)
            self._owe("departed", train, event.line, "departure-unreported", what)

    @on(Authorised)
    def on_authorised(self, event: Authorised) -> None:
        if self.ledger.services[event.train].serves:  # it was cleared back when locked in, and has the line again
            self._said.discard(("clear-back", event.train))

    @on(Complete)
    def on_complete(self, event: Complete) -> None:
        block = self.site.line_blocks.get(event.line)
        by_itself = block and block.automatic and not by_telephone(event.line, self.states)
        if self.states[self.site.lines[event.line].sections[0]] != "free" and not by_itself:
            what = Phrase("No clear-back was given for train {train}.", train=event.train)
            self._owe("clear-back", event.train, event.line, "clear-back-missing", what, event.seat)

    @on(Said, "clear-back", "departed", "confirm", "passed")
    def on_said(self, event: Said) -> None:
        action, train = event.action, event.action.train
        if action.seat != self.dispatcher:
            to_us = (action.verb, action.target) == ("clear-back", self.dispatcher) and action.target in event.hearers
            if to_us and train not in self._cleared_to_us:
                self._was_cleared(train, self.ledger.line_called(action))
        elif action.verb == "departed":
            self._departed(action)
        elif action.verb == "clear-back":
            self.reach(ClearedBack(train, self.ledger.line_called(action), action.seat))
        elif action.verb == "confirm":
            self._settle("confirm", train)
            if train not in self._cleared_to_us:
                self.wrong_message(action.seat, Phrase("No clear-back had been given for train {train}.", train=train))
        elif action.verb == "passed" and train not in self._cleared_to_us and not self.site.has("block-post"):
            what = Phrase("The box was told that train {train} was past, with no clear-back for it.", train=train)
            self.find(action.seat, "passed-too-soon", what)

    def _was_cleared(self, train: str, line: str) -> None:
        self._cleared_ahead(train)
        self._excuse_the_report(train, line)
        what = Phrase("The clear-back for train {train} was not repeated.", train=train)
        self._owe("confirm", train, line, "clear-back-unconfirmed", what)

    def _departed(self, action: Action) -> None:
        train, now_ms = action.train, self.docket.now_ms
        left_ms = self._moved_off_ms.get(train)
        if left_ms is None or self.ledger.line_called(action) != self.ledger.line_out(train):
            what = Phrase("Train {train} was reported away, but it had not left that way.", train=train)
            self.wrong_message(action.seat, what)
            return
        self._said.add(("departed", train))
        self._settle("departed", train)
        said_ms = nearest(action.time_ms or 0, now_ms)
        if not left_ms - _CLOCKS_DIFFER_MS <= said_ms <= self._sent_ms.get(train, now_ms) + _CLOCKS_DIFFER_MS:
            what = Phrase("Train {train} left at {time}, not as reported.", train=train, time=hhmm(left_ms))
            self.wrong_message(action.seat, what)

    @on(ClearedBack)
    def on_cleared_back(self, event: ClearedBack) -> None:
        ledger, train = self.ledger, event.train
        if ledger.line_in(train) != event.line or not (ledger.is_in(train) or ledger.is_expected(train)):
            what = Phrase("Train {train} had not come from {line}.", train=train, line=event.line)
            self.wrong_message(event.seat, what)
            return
        if not ledger.is_in(train):
            what = Phrase("The clear-back was given for train {train} before it was in.", train=train)
            self.find(ledger.misled_by(train) or event.seat, "false-clear-back", what)
        elif ledger.awaits_box(train):
            what = Phrase("Train {train} was cleared back before it was known to be in, complete.", train=train)
            self.find(event.seat, "clear-back-early", what)
        self._said.add(("clear-back", train))
        self._settle("clear-back", train)
