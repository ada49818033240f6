"""A station's own part in working its lines: what its signals and blocks mean for them, and having room for a train."""

from fsm.actions import Action
from fsm.core.clock import nearest
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Began, Changed, Passed, Said
from scenarios.grading.ledger import Ledger
from scenarios.grading.milestones import Authorised, ClearedBack, Complete, Sent
from scenarios.grading.monitor import Docket, Monitor, actions_of, changes_of, marks_of


class LineRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._told_ms: dict[tuple[str, str], int] = {}  # the expected departures that the boxes have
        self._last_in: dict[str, str] = {}  # by line

    def on_said(self, event: Said) -> None:
        action, ledger = event.action, self.ledger
        if (action.verb, action.seat) == ("expect", self.dispatcher):
            self._told_ms[action.train, action.origin] = nearest(action.time_ms or 0, event.time_ms)
            if ledger.line_in(action.train) != action.origin or action.train in ledger.arrived:
                what = Phrase("Train {train} is not on its way from {line}.", train=action.train, line=action.origin)
                self.wrong_message(action.seat, what)
        elif (action.verb, action.seat) == ("clear-back", self.dispatcher):
            self.on_clearedback(ClearedBack(action.train, ledger.line_called(action), action.seat))
        elif (action.verb, action.seat, ledger.section_moved) == ("accept", self.dispatcher, "accepted"):
            self._accepted(action, event.time_ms)

    def _accepted(self, action: Action, now_ms: int) -> None:
        ledger, train, line = self.ledger, action.train, self.ledger.line_called(action)
        told_ms = self._told_ms.get((train, line))
        worked = any(c.line == line and c.seat != self.dispatcher for c in self.site.crossings.values())
        if worked and (told_ms is None or told_ms > nearest(action.time_ms or 0, now_ms)):
            what = Phrase("Train {train} was accepted before the box knew when it would leave.", train=train)
            self.find(action.seat, "expected-untold", what)
        # These can leave only by the line that the accepted train now holds, or not at all.
        accepted = [other for other, agreed in ledger.inbound.items() if agreed.spoken]
        stuck = [t for t in (*ledger.on_track, *accepted) if ledger.services[t].destination in (line, "")]
        stuck = [t for t in stuck if self.site.tracks.get(ledger.on_track.get(t, "")) != "siding"]
        if len(set(stuck) - ledger.left) >= len(self.site.running_tracks):
            self.find(action.seat, "no-room", Phrase("Train {train} was accepted with no track for it.", train=train))

    @changes_of("consent")
    def on_changed(self, event: Changed) -> None:
        signal, running = self.site.signals[name := id_of(event.device)], self.ledger.running.get(name)
        if signal.kind == "starter" and self.states[event.device] == "held":
            self._released(name, event.seat)
        elif (signal.kind, event.state) == ("home", "held") and running:
            self.docket.reach(Complete(running.train, signal.line, self.dispatcher))

    def _released(self, starter: str, seat: str) -> None:
        ledger, order = self.ledger, self.ledger.order_for(starter) or self.ledger.implied_order(starter)
        line = order.route.neighbour if order else self.site.line_beyond(starter, self.states)
        accepted = [t for t, agreed in ledger.outbound.items() if agreed.line == line and t not in ledger.left]
        on_permit = order is not None and ledger.holds_permit(order.train, line)
        if not on_permit and (not accepted or (order and order.train not in accepted)):
            what = Phrase("Block {signal} was released with no acceptance for its train.", signal=starter)
            self.find(seat, "release-unaccepted", what)

    @marks_of("signal")
    def on_passed(self, event: Passed) -> None:
        signal = self.site.signals[event.id]
        if (event.end, signal.kind) == ("front", "starter"):
            line = self.site.line_beyond(event.id, self.states)
            self.docket.reach(Authorised(event.train, line, self.dispatcher), Sent(event.train, line))
        elif (event.end, signal.kind) == ("front", "home"):
            self._last_in[signal.line] = event.train

    @actions_of("press")
    def on_began(self, event: Began) -> None:
        for line, block in self.site.line_blocks.items():
            if (event.action.seat, event.action.thing) == (
                self.dispatcher,
                f"clear-back-{block.short}",
            ) and line in self._last_in:
                self.docket.reach(ClearedBack(self._last_in.pop(line), line, self.dispatcher))

    def on_clearedback(self, event: ClearedBack) -> None:
        """With no box to vouch for the train, the dispatcher must have seen its tail."""
        own = self.site.lines[event.line].box == self.dispatcher
        if own and event.train in self.ledger.arrived - self.ledger.whole:
            what = Phrase("Train {train} was reported complete with its tail signal unseen.", train=event.train)
            self.find(event.seat, "tail-unseen", what)
