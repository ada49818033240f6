"""A station's own part in working its lines: what its signals and blocks mean for them, and having room for a train."""

from fsm.actions import Action
from fsm.core.clock import nearest
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Changed, Passed, Said
from scenarios.grading.ledger import Ledger
from scenarios.grading.milestones import Authorised, Complete, Sent
from scenarios.grading.monitor import Docket, Monitor, changes_of, marks_of


class LineRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._told_ms: dict[tuple[str, str], int] = {}  # the expected departures that the boxes have

    def on_said(self, event: Said) -> None:
        action, ledger = event.action, self.ledger
        if (action.verb, action.seat) == ("expect", self.dispatcher):
            self._told_ms[action.train, action.origin] = nearest(action.time_ms or 0, event.time_ms)
            if ledger.line_in(action.train) != action.origin or action.train in ledger.arrived:
                what = Phrase("Train {train} is not on its way from {line}.", train=action.train, line=action.origin)
                self.wrong_message(action.seat, what)
        elif (action.verb, action.seat, ledger.section_moved) == ("accept", self.dispatcher, "accepted"):
            self._accepted(action, event.time_ms)

    def _accepted(self, action: Action, now_ms: int) -> None:
        ledger, train, line = self.ledger, action.train, self.ledger.line_called(action)
        told_ms = self._told_ms.get((train, line))
        worked = any(crossing.line == line for crossing in self.site.crossings.values())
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
            self._released(name, signal.line, event.seat)
        elif (signal.kind, event.state) == ("home", "held") and running:
            self.docket.reach(Complete(running.train, signal.line, self.dispatcher))

    def _released(self, starter: str, line: str, seat: str) -> None:
        ledger, order = self.ledger, self.ledger.order_for(starter)
        accepted = [t for t, agreed in ledger.outbound.items() if agreed.line == line and t not in ledger.left]
        on_permit = order is not None and ledger.holds_permit(order.train, line)
        if not on_permit and (not accepted or (order and order.train not in accepted)):
            what = Phrase("Block {signal} was released with no acceptance for its train.", signal=starter)
            self.find(seat, "release-unaccepted", what)

    @marks_of("signal")
    def on_passed(self, event: Passed) -> None:
        signal = self.site.signals[event.id]
        if (event.end, signal.kind) == ("front", "starter"):
            self.docket.reach(Authorised(event.train, signal.line, self.dispatcher), Sent(event.train, signal.line))
