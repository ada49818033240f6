"""Whom a train waits for where a route panel commands the boxes."""

from collections import Counter

from fsm.core.machine import id_of
from fsm.equipment.tables import PROCEED
from fsm.events import Changed, Done, Event, Halted, Passed, Ready
from fsm.listening import on
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.monitors.delays import DelayRules
from scenarios.grading.orders import Ordered
from scenarios.timetable.tracks import can_leave_from, fit_tracks


class PanelWaits(DelayRules):
    """Many trains wait at once, so they are reviewed only when a step has been finished."""

    ledger: PanelLedger

    def review(self, event: Event) -> None:
        if type(event) in (Done, Halted, Ready) or (type(event) is Changed and event.device.startswith("mode:")):
            super().review(event)

    @on(Passed, "track-out")
    def on_passed(self, event: Passed) -> None:
        if not self.ledger.services[event.train].stops:
            self.tracks[event.train] = self.ledger.tracks.get(event.train) or event.id
            self._time(event.train, event.time_ms)

    @on(Halted)
    def on_halted(self, event: Halted) -> None:
        service = self.ledger.services[event.train]
        if event.track and service.depot and not service.destination:
            self.delays_ms.setdefault(event.train, max(0, event.time_ms - service.arrive_ms))
        if not event.track or self.ledger.hub.stands[event.track].role not in ("headshunt", "depot"):
            super().on_halted(event)

    @on(Changed, "train")
    def on_changed(self, event: Changed) -> None:
        super().on_changed(event)
        if event.state == "stabled" and self._waiting.pop(train := id_of(event.device), None) is not None:
            self.docket.findings += self._findings(train, self._charged.pop(train, Counter()))

    def _time(self, train: str, time_ms: int) -> None:
        """An engine for the depot is timed where it arrives."""
        if self.ledger.services[train].destination or train not in self.delays_ms:
            super()._time(train, time_ms)

    def _awaited(self, train: str) -> list[str]:
        ledger, service, state = self.ledger, self.ledger.services[train], self.ledger.train_state(train)
        panel = [ledger.hub.panel]
        if ledger.modes or self.states.get(f"pilot:{train}") == "awaited":
            return []
        if state == "due":
            return self._for_line(train, service.origin)
        arriving = train not in ledger.on_track
        if order := ledger.orders.get((train, "shunt")):
            unset = [part.seat for part in order.journey.parts if not part.locked.holds(self.states)]
            boxes = [seat for seat in unset if seat != ledger.hub.panel]
            return [] if state == "shunt_move" else (boxes or unset or [order.journey.parts[0].seat])[:1]
        if order := ledger.orders.get((train, "arrival")) or ledger.orders.get((train, "departure")):
            return self._for_route(order)
        idle = not ledger.orders and self.states["footway:"] == "idle" and not self._awaits_a_box()
        if arriving:
            return panel * (idle and state == "waiting" and bool(ledger.tracks.get(train)))
        if not service.destination or self.docket.now_ms < service.depart_ms:
            return []
        if service.is_set and not can_leave_from(self.site, service, ledger.on_track[train]):
            spare = set(fit_tracks(self.site, service)) - {*ledger.on_track.values(), *self._kept_tracks()}
            return panel * (idle and bool(spare))
        if state != "standing":
            return []
        agreed = train in ledger.outbound
        if train in ledger.consented and agreed:
            return panel * idle
        free = self.states[f"section:{service.destination}"] == "free"
        return [self.dispatcher] * (free or agreed)

    def _kept_tracks(self) -> list[str]:
        ledger = self.ledger
        coming = (ledger.coming_by(line) for line in ledger.hub.lines)
        return [ledger.tracks.get(train, "") for train in coming if train not in ledger.arrived]

    def _awaits_a_box(self) -> bool:
        """To put something back, or to say that a train is through."""
        ledger = self.ledger
        orders = filter(None, map(ledger.last_order, ledger.last_run))
        unreported = any(order.by_hand and not order.has(order.way.box, "complete") for order in orders)
        released = any(self.states[f"block:{home}"] == "white" for home in ledger.hub.line_at)
        return unreported or released or any(part.locked.holds(self.states) for part in ledger.hub.shunts.values())

    def _for_line(self, train: str, line: str) -> list[str]:
        ledger, section = self.ledger, self.states[f"section:{line}"]
        if ledger.coming_by(line) != train:
            return []
        if section == "offered":
            return [self.dispatcher if train in ledger.tracks else ledger.hub.panel]
        unblocked = self.states.get(f"direction:{line}") == "outbound"
        return [ledger.hub.panel] * (
            section == "accepted" and unblocked and self.states[f"route-lever:{ledger.hub.lines[line].home}"] == "none"
        )

    def _for_route(self, order: Ordered) -> list[str]:
        ledger, journey, panel = self.ledger, order.journey, self.ledger.hub.panel
        if seats := order.unanswered():
            return seats
        at_stop = [n for n in journey.signals if n not in order.passed and self.states[f"signal:{n}"] not in PROCEED]
        if order.by_hand:
            seats = [
                self.dispatcher if name in ledger.hub.without_calling_on else self.site.signals[name].seat
                for name in at_stop
            ]
            return seats[:1] if order.authorised and seats else [panel]
        part = journey.box_part
        assert part
        released = self.states[f"block:{ledger.hub.lines[journey.line].home}"] == "white"
        return [journey.box if released and self.states[f"lever:{part.signal}"] == "normal" else panel]
