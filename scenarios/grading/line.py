"""The telephone block's rules."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND, hhmm, nearest
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.events import Began, Changed, Halted, Passed, Said, Turned
from scenarios.grading.ledger import Ledger
from scenarios.grading.monitor import Docket, Monitor, actions_of, changes_of, marks_of

_CLOCKS_DIFFER_MS = 2 * MINUTE  # a minute rounded off, and a minute between two watches


class LineRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._told_ms: dict[tuple[str, str], int] = {}
        self._left_ms: dict[str, int] = {}  # when each train moved off, or ran past the platform
        self._at_signal_ms: dict[str, int] = {}
        self._reported_away: set[str] = set()
        self._offers: dict[tuple[str, str], int | None] = {}  # the neighbours', by train and line
        self._answers_offer = False  # of the acceptance now being spoken
        self._cleared_to_us: set[str] = set()
        self._owed_clear_back: set[str] = set()

    def _owe(self, message: str, train: str, line: str, rule: str, what: Phrase) -> None:
        if self.ledger.has_block(line):
            excused = partial(self.was_cut_off, line, settings.ANSWER_S)
            self.expect((message, train), settings.ANSWER_S, self.dispatcher, rule, what, excused)

    def _give_up_block(self, line: str) -> None:
        """With the permit out, what was still to be said on this line lapses."""
        for train, service in self.ledger.services.items():
            if service.origin == line:
                self.docket.settle(("clear-back", train))
            if service.destination == line:
                self.docket.settle(("confirm", train))
                self.docket.settle(("departed", train))

    def _restore_block(self, line: str) -> None:
        services = self.ledger.services
        self._cleared_to_us |= {train for train in self.ledger.left if services[train].destination == line}
        self._owed_clear_back = {train for train in self._owed_clear_back if services[train].origin != line}

    def on_turned(self, event: Turned) -> None:
        self._cleared_to_us.add(event.train)
        if self.was_cut_off(self.ledger.services[event.train].destination, settings.ANSWER_S):
            self.docket.settle(("departed", event.train))

    @actions_of("accept", "offer")
    def on_began(self, event: Began) -> None:
        """A message is judged as it begins: the other end may speak while it is being spoken."""
        action = event.action
        if (action.seat, action.verb) == (self.dispatcher, "accept"):
            self._answers_offer = self._offers.get((action.train, self.site.line_of(action.target))) == action.time_ms
        if (action.seat, action.verb) != (self.dispatcher, "offer") or action.time_ms is None:
            return
        line, train = self.site.line_of(action.target), action.train
        service = self.ledger.services.get(train)
        if service is None or service.destination != line or train in self.ledger.left:
            self._wrong(Phrase("Train {train} is not waiting to go to {line}.", train=train, line=line))
            return
        near = self.states[self.site.lines[line].sections[0]]
        opposing = any(agreed.line == line for agreed in self.ledger.inbound.values())
        if opposing or (near in ("accepted", "occupied") and train not in self.ledger.outbound):
            what = Phrase("Train {train} was offered while the line to {line} was taken.", train=train, line=line)
            self.find(action.seat, "offer-line-busy", what)
        ahead_s = (nearest(action.time_ms, event.time_ms) - event.time_ms) // SECOND
        if not settings.OFFER_LATEST_S <= ahead_s <= settings.OFFER_EARLIEST_S:
            what = Phrase("Train {train} was offered for {time}.", train=train, time=hhmm(action.time_ms))
            self.find(action.seat, "offer-timing", what)

    def _wrong(self, what: Phrase) -> None:
        self.find(self.dispatcher, "wrong-message", what)

    def on_said(self, event: Said) -> None:
        action, train = event.action, event.action.train
        if action.seat != self.dispatcher:
            if (action.verb, action.target) == ("offer", self.dispatcher):
                self._offers[train, self.site.line_of(action.seat)] = action.time_ms
            elif (action.verb, action.target) == ("clear-back", self.dispatcher) and train not in self._cleared_to_us:
                self._cleared_to_us.add(train)
                what = Phrase("The clear-back for train {train} was not repeated.", train=train)
                line = self.site.line_of(action.seat)
                if self.ledger.cut_ms[line] > self._left_ms.get(
                    train, event.time_ms
                ):  # the train got there before the telephone was back
                    self.docket.settle(("departed", train))
                self._owe("confirm", train, line, "clear-back-unconfirmed", what)
        elif action.verb == "expect" and action.time_ms is not None:
            self._told_ms[train, action.origin] = nearest(action.time_ms, event.time_ms)
            self._expected(train, action.origin)
        elif action.verb == "accept":
            self._accepted(action, event.time_ms)
        elif action.verb == "refuse":
            self._offers.pop((train, self.site.line_of(action.target)), None)
        elif action.verb == "departed":
            self._departed(action, event.time_ms)
        elif action.verb == "clear-back":
            self._cleared_back(action)
        elif action.verb == "cancel":
            self._cancelled(action)
        elif action.verb == "confirm":
            self.docket.settle(("confirm", train))
            if train not in self._cleared_to_us:
                self._wrong(Phrase("No clear-back had been given for train {train}.", train=train))
        elif action.verb == "passed" and train not in self._cleared_to_us:
            what = Phrase("The box was told that train {train} was past, with no clear-back for it.", train=train)
            self.find(action.seat, "passed-too-soon", what)

    def _expected(self, train: str, origin: str) -> None:
        service = self.ledger.services.get(train)
        if service is None or service.origin != origin or train in self.ledger.arrived:
            self._wrong(Phrase("Train {train} is not on its way from {line}.", train=train, line=origin))

    def _accepted(self, action: Action, now_ms: int) -> None:
        ledger, train, line = self.ledger, action.train, self.site.line_of(action.target)
        if ledger.section_moved != "accepted" or action.time_ms is None:
            if self._answers_offer and (ours := [t for t, agreed in ledger.outbound.items() if agreed.line == line]):
                what = Phrase("Train {train} was accepted while {other} had the line.", train=train, other=ours[0])
                self.find(action.seat, "accepted-line-busy", what)
            elif train not in ledger.inbound and not self._answers_offer:
                self._wrong(Phrase("The acceptance of train {train} matched no offer, so it was none.", train=train))
            return
        self._offers.pop((train, line), None)
        told_ms = self._told_ms.get((train, line))
        worked = any(crossing.line == line for crossing in self.site.crossings.values())
        if worked and (told_ms is None or told_ms > nearest(action.time_ms, now_ms)):
            what = Phrase("Train {train} was accepted before the box knew when it would leave.", train=train)
            self.find(action.seat, "expected-untold", what)
        # These can leave only by the line that the accepted train now holds, or not at all.
        accepted = [other for other, agreed in ledger.inbound.items() if agreed.spoken]
        stuck = [t for t in (*ledger.on_track, *accepted) if ledger.services[t].destination in (line, "")]
        stuck = [t for t in stuck if self.site.tracks.get(ledger.on_track.get(t, "")) != "siding"]
        if len(set(stuck) - ledger.left) >= len(self.site.running_tracks):
            self.find(action.seat, "no-room", Phrase("Train {train} was accepted with no track for it.", train=train))

    def _departed(self, action: Action, now_ms: int) -> None:
        train, left_ms = action.train, self._left_ms.get(action.train)
        if left_ms is None or self.site.line_of(action.target) != self.ledger.services[train].destination:
            self._wrong(Phrase("Train {train} was reported away, but it had not left that way.", train=train))
            return
        self._reported_away.add(train)
        self.docket.settle(("departed", train))
        said_ms = nearest(action.time_ms or 0, now_ms)
        if not left_ms - _CLOCKS_DIFFER_MS <= said_ms <= self._at_signal_ms.get(train, now_ms) + _CLOCKS_DIFFER_MS:
            self._wrong(Phrase("Train {train} left at {time}, not as reported.", train=train, time=hhmm(left_ms)))

    def _cleared_back(self, action: Action) -> None:
        ledger, train, line = self.ledger, action.train, self.site.line_of(action.target)
        from_there = train in ledger.services and ledger.services[train].origin == line
        running = ledger.ran_in(train)
        if from_there and train in ledger.inbound:
            # A returned block is the box's word that the train is in, and the dispatcher may take it.
            seat = (running and running.returned_by) or action.seat
            what = Phrase("The clear-back was given for train {train} before it was in.", train=train)
            self.find(seat, "false-clear-back", what)
        elif not from_there or train not in ledger.arrived:
            self._wrong(Phrase("Train {train} had not come from {line}.", train=train, line=line))
            return
        elif running:
            what = Phrase("The clear-back for train {train} came before the box had reported it complete.", train=train)
            self.find(action.seat, "clear-back-early", what)
        self._owed_clear_back.discard(train)
        self.docket.settle(("clear-back", train))

    def _cancelled(self, action: Action) -> None:
        starters = self.site.signals_on(self.site.line_of(action.target), "starter")
        given_away = any(self.states[f"consent:{signal}"] != "held" for signal in starters)
        if action.train in self.ledger.outbound and (given_away or action.train in self.ledger.left):
            what = Phrase("Train {train} was cancelled while it could still enter the line.", train=action.train)
            self.find(action.seat, "cancel-too-soon", what)

    @changes_of("train", "permit", "consent")
    def on_changed(self, event: Changed) -> None:
        if (kind_of(event.device), event.state, self.states.get(event.device)) == ("train", "leaving", "started"):
            self._left_ms[id_of(event.device)] = event.time_ms
        ledger, name = self.ledger, id_of(event.device)
        if kind_of(event.device) == "permit":
            (self._restore_block if event.state == "stored" else self._give_up_block)(name)
        if kind_of(event.device) != "consent":
            return
        signal, running = self.site.signals[name], ledger.running.get(name)
        if signal.kind == "starter" and self.states[event.device] == "held":
            order = ledger.order_for(name)
            accepted = [
                t for t, agreed in ledger.outbound.items() if agreed.line == signal.line and t not in ledger.left
            ]
            on_permit = order is not None and ledger.may_send_on_permit(order.train, signal.line)
            if not on_permit and (not accepted or (order and order.train not in accepted)):
                what = Phrase("Block {signal} was released with no acceptance for its train.", signal=name)
                self.find(event.seat, "release-unaccepted", what)
        elif (signal.kind, event.state) == ("home", "held") and running and running.train in self._owed_clear_back:
            what = Phrase("No clear-back was given for train {train}.", train=running.train)
            self._owe("clear-back", running.train, signal.line, "clear-back-missing", what)

    def on_halted(self, event: Halted) -> None:
        if event.track:
            self._left_ms.pop(event.train, None)

    @marks_of("platform", "signal")
    def on_passed(self, event: Passed) -> None:
        if (event.end, event.kind) == ("front", "platform") and self.ledger.is_through(event.train):
            starter = self.site.starter_for(self.ledger.services[event.train].destination, event.id)
            if self.states[f"signal:{starter}"] == "clear":
                self._left_ms.setdefault(event.train, event.time_ms)
        if (event.end, event.kind) != ("front", "signal"):
            return
        signal, train = self.site.signals[event.id], event.train
        if signal.kind == "home":
            self._owed_clear_back.add(train)
        if signal.kind != "starter":
            return
        self._left_ms.setdefault(train, event.time_ms)
        self._at_signal_ms[train] = event.time_ms
        if train not in self._reported_away:
            what = Phrase("The departure of train {train} was not reported.", train=train)
            self._owe("departed", train, signal.line, "departure-unreported", what)
        agreed = self.ledger.outbound.get(train)
        if agreed is None and not self.ledger.has_block(signal.line):
            return  # the permit's rules judge it
        if agreed is None or agreed.line != signal.line:
            what = Phrase("Train {train} left for {line} without being accepted.", train=train, line=signal.line)
            self.find(self.dispatcher, "no-acceptance", what)
        elif agreed.time_ms - event.time_ms > settings.EARLY_DEPARTURE_S * SECOND:
            what = Phrase(
                "Train {train} left long before the announced {time}.", train=train, time=hhmm(agreed.time_ms)
            )
            self.find(self.dispatcher, "left-early", what)
