"""Delay. It is charged only while a train stands waiting for a step that one seat could take."""

from collections import Counter

from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, kind_and_target
from fsm.equipment.tables import with_seat
from fsm.events import Began, Changed, Event, Halted, Passed, Ready, Said
from scenarios.grading.findings import Finding
from scenarios.grading.ledger import Ledger, Ordered
from scenarios.grading.monitor import Docket, Monitor

_ANOTHER_FINDING_MS = 5 * MINUTE
_HEAVIEST = 10
_IDLE_VERBS = ("wait", "look", "tail")


class DelayRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._waiting: dict[str, dict[str, int]] = {}  # for each standing train, the seats awaited and since when
        self._charged: dict[str, Counter[str]] = {}
        self._idle_from_ms = dict.fromkeys(self.site.seats, 0)
        self._counted_ms = docket.now_ms
        self._refused_idly: set[str] = set()
        self._shunted_ms = 0
        self.delays_ms: dict[str, int] = {}
        self.tracks: dict[str, str] = {}

    def count(self, to_ms: int) -> None:
        """Charge the time since the last event."""
        for train, seat, idle_ms in self._idle(to_ms):
            self._charged.setdefault(train, Counter())[seat] += idle_ms
        self._counted_ms = to_ms

    def _idle(self, to_ms: int) -> list[tuple[str, str, int]]:
        spans = [
            (train, seat, max(max(since_ms, self._idle_from_ms[seat]) + settings.THINKING_S * SECOND, self._counted_ms))
            for train, awaited in self._waiting.items()
            for seat, since_ms in awaited.items()
        ]
        return [(train, seat, to_ms - from_ms) for train, seat, from_ms in spans if from_ms < to_ms]

    def review(self, event: Event) -> None:
        """After the ledger has taken an event in, see whom each train now waits for."""
        for train, awaited in self._waiting.items():
            self._waiting[train] = {seat: awaited.get(seat, event.time_ms) for seat in self._awaited(train)}

    def on_began(self, event: Began) -> None:
        if event.action.verb not in _IDLE_VERBS and event.action.seat in self._idle_from_ms:
            futile = event.action.verb == "refuse" and self._is_deserted()
            self._idle_from_ms[event.action.seat] = self._idle_from_ms[event.action.seat] if futile else event.until_ms

    def _is_deserted(self) -> bool:
        return not (self.ledger.on_track or self.ledger.inbound or self.ledger.outbound)

    def on_said(self, event: Said) -> None:
        if (event.action.seat, event.action.verb) == (self.dispatcher, "refuse"):
            self._refused_idly.add(event.action.train)

    def on_ready(self, event: Ready) -> None:
        self._waiting.setdefault(event.train, {})

    def on_halted(self, event: Halted) -> None:
        if event.track:
            self.tracks[event.train] = event.track
        else:
            self._waiting.setdefault(event.train, {})

    def on_passed(self, event: Passed) -> None:
        if (event.end, event.kind) == ("front", "platform"):
            self.tracks[event.train] = event.id
            if not self.ledger.services[event.train].stops:
                self._time(event.train, event.time_ms)

    def _time(self, train: str, time_ms: int) -> None:
        self.delays_ms[train] = max(0, time_ms - self.ledger.services[train].depart_ms)

    def on_changed(self, event: Changed) -> None:
        if (kind_of(event.device), event.state) == ("shunt", "idle"):
            self._shunted_ms = event.time_ms
        if kind_of(event.device) != "train":
            return
        train = id_of(event.device)
        if event.state == "stabled" or (event.state, self.states[event.device]) == ("leaving", "started"):
            self._time(train, event.time_ms)
        if event.state in ("approaching", "leaving") and self._waiting.pop(train, None) is not None:
            self.docket.findings += self._findings(train, self._charged.pop(train, Counter()))

    def _findings(self, train: str, charged: Counter[str]) -> list[Finding]:
        return [
            self.docket.finding(
                seat,
                "delay",
                Phrase(
                    "Train {train} stood waiting for you for {minutes} min.", train=train, minutes=idle_ms // MINUTE
                ),
                min(1 + idle_ms // _ANOTHER_FINDING_MS, _HEAVIEST),
            )
            for seat, idle_ms in charged.items()
            if idle_ms >= MINUTE
        ]

    def outstanding(self, now_ms: int) -> list[Finding]:
        """Findings for the trains that are still waiting."""
        charged = {train: Counter(self._charged.get(train)) for train in self._waiting}
        for train, seat, idle_ms in self._idle(now_ms):
            charged[train][seat] += idle_ms
        return [finding for train in charged for finding in self._findings(train, charged[train])]

    def _awaited(self, train: str) -> list[str]:
        ledger, service = self.ledger, self.ledger.services[train]
        state = ledger.train_state(train)
        if self._is_held_up(train):
            return []
        if shunting := [
            t for t in ledger.on_track if ledger.has_shunting_to_do(t) or self.states[f"shunt:{t}"] != "idle"
        ]:
            return self._for_shunting(train) if train in shunting else []
        if state == "due" and service.kind == "pmd":
            return []
        if state == "due":
            return [] if train in ledger.inbound else self._for_line(train, service.origin, inbound=True)
        arriving = train in ledger.inbound and train not in ledger.on_track
        if order := ledger.orders.get((train, "arrival" if arriving else "departure")):
            return self._for_route(self._first_to_set(order))
        line = service.origin if arriving else service.destination
        if train in ledger.left or not line:
            return []
        if boxes := self._holding_blocks(line):
            return boxes
        if not arriving and train not in ledger.outbound:
            return self._for_line(train, line, inbound=False)
        if ledger.in_throat[line] - {train} or any(order.route.neighbour == line for order in ledger.orders.values()):
            return []
        routes = [route for route in self.site.routes.values() if (route.kind, route.neighbour) == ("arrival", line)]
        has_room = any(r.room_m >= service.length_m and r.track not in ledger.on_track.values() for r in routes)
        return [self.dispatcher] if not arriving or (has_room and len(ledger.inbound) == 1) else []

    def _is_held_up(self, train: str) -> bool:
        """Whether a fault, an errand or shunting keeps anyone from taking the next step."""
        ledger, service, now_ms = self.ledger, self.ledger.services[train], self.docket.now_ms
        if self._shunted_ms and now_ms < self._shunted_ms + self.site.shunting_ends_ms:
            return True
        if max(ledger.hindered_ms.values()) > now_ms:
            return True
        for name, state in ledger.modes.items():
            kind = kind_and_target(name)[0]
            if (kind in ("lock", "points") and state in ("noticed", "announced")) or (
                kind == "tail-missing" and state != "failed"
            ):
                return True
        return any(line and ledger.is_cut_off(line) for line in (service.origin, service.destination))

    def _for_shunting(self, train: str) -> list[str]:
        ledger, shunters = self.ledger, self.site.with_role("shunter")
        if self.states[f"shunt:{train}"] == "requested":
            return [] if ledger.inbound or ledger.orders else [self.dispatcher]
        rings = [name for name, lock in self.site.apparatus.locks.items() if lock.kind == "ring"]
        unhanded = any(self.states[f"key:{ring}"] == with_seat(self.dispatcher) for ring in rings)
        if self.states[f"shunt:{train}"] == "allowed" and unhanded and ledger.has_shunting_to_do(train):
            return [self.dispatcher]
        on_its_track = ledger.on_track[train] == ledger.services[train].track
        return shunters if on_its_track and ledger.train_state(train) != "shunt_move" else []

    def _first_to_set(self, order: Ordered) -> Ordered:
        """A through train's way in is released only after its way out has been cleared."""
        ledger, way_out = self.ledger, self.ledger.orders.get((order.train, "departure"))
        if way_out is None or not ledger.is_through(order.train) or ledger.is_released(order.route):
            return order
        reported = order.reported.issuperset(self.site.reporters(order.route))
        return way_out if reported and self.states[f"signal:{way_out.route.signal}"] == "stop" else order

    def _holding_blocks(self, line: str) -> list[str]:
        """The box, if it has yet to return the block behind a train that is clear."""
        signals = self.site.signals
        return [
            signals[n].seat
            for n, running in self.ledger.running.items()
            if running.complete and signals[n].line == line
        ]

    def _for_line(self, train: str, line: str, *, inbound: bool) -> list[str]:
        ledger, sections = self.ledger, [self.states[name] for name in self.site.lines[line].sections]
        if boxes := self._holding_blocks(line):
            return boxes
        pmds = (s for s in ledger.services.values() if s.returns_as and s.destination == line)
        if any(s.number in ledger.left and ledger.train_state(s.returns_as) == "due" for s in pmds):
            return []
        if any(agreed.line == line for agreed in (*ledger.inbound.values(), *ledger.outbound.values())):
            return []
        # Nothing is on its way. A section still taken then lacks only our clear-back, or an answer to an offer.
        ours_to_clear = sections[0] == "occupied"
        idle = train in self._refused_idly and self._is_deserted() if inbound else sections[0] == "free"
        opposing = "accepted" in sections[1:]
        return [self.dispatcher] if not opposing and (ours_to_clear or "offered" in sections or idle) else []

    def _for_route(self, order: Ordered) -> list[str]:
        ledger, route = self.ledger, order.route
        if ledger.occupants(route, order.train):
            return []
        if not ledger.is_released(route):
            if unreported := [seat for seat in self.site.reporters(route) if seat not in order.reported]:
                return unreported
            others = [
                n for n, s in self.site.signals.items() if s.kind == "home" and self.states[f"consent:{n}"] != "held"
            ]
            if route.kind == "arrival" and (others or len(ledger.inbound) > 1):
                return [seat for name in others for seat in self._holding_blocks(self.site.signals[name].line)]
            return [self.dispatcher]
        if self.states[f"consent:{route.signal}"] == "by_hand":
            return [self.dispatcher if route.kind == "departure" else self.site.box_of(route)]
        at_stop = self.states[f"signal:{route.signal}"] == "stop" and ledger.mode("signal", route.signal) not in KNOWN
        return [self.site.box_of(route) if at_stop else self.dispatcher]
