"""Whom a train waits for where it has tracks to stand on, and a consent is kept for each signal."""

from fsm.degraded.tables import KNOWN, kind_and_target
from fsm.equipment.tables import with_seat
from fsm.events import Added, Began, Changed, Notice, Said
from fsm.listening import on
from scenarios.grading.monitors.delays import DelayRules
from scenarios.grading.orders import Ordered
from scenarios.timetable.tracks import fit_tracks


class ConsentWaits(DelayRules):
    """Follows a train through its acceptance, order, reports, release and signal."""

    def set_up(self) -> None:
        super().set_up()
        self._refused_idly: set[str] = set()
        self._shunted_ms = 0
        self._closes_ms: dict[str, int] = {}  # by track, as notice has been given
        self._pmds = [service for service in self.ledger.services.values() if service.returns_as]

    @on(Added)
    def on_added(self, event: Added) -> None:
        self._pmds += [event.service] * bool(event.service.returns_as)

    @on(Began)
    def on_began(self, event: Began) -> None:
        if event.action.verb != "refuse" or not self._is_deserted():  # else it gets nothing done
            super().on_began(event)

    def _is_deserted(self) -> bool:
        return not (self.ledger.on_track or self.ledger.inbound or self.ledger.outbound or self._has_works())

    def _has_works(self) -> bool:
        return any(map(self._is_closed, self.site.running_tracks))

    def _is_closed(self, track: str) -> bool:
        """Or is about to be, so that no train should be put on it."""
        return self.docket.now_ms <= self._closes_ms.get(track, -1) or self.ledger.mode("closure", track) != "sound"

    @on(Notice, "closure")
    def on_notice(self, event: Notice) -> None:
        self._closes_ms[event.track] = event.from_ms

    @on(Said, "refuse")
    def on_said(self, event: Said) -> None:
        if event.action.seat == self.dispatcher:
            self._refused_idly.add(event.action.train)

    @on(Changed, "shunt idle")
    def _shunting_ended(self, event: Changed) -> None:
        self._shunted_ms = event.time_ms

    def _awaited(self, train: str) -> list[str]:
        ledger, service = self.ledger, self.ledger.services[train]
        state = ledger.train_state(train)
        if self._is_held_up(train):
            return []
        if shunting := [
            t for t in ledger.on_track if ledger.has_shunting_to_do(t) or self.states[f"shunt:{t}"] != "idle"
        ]:
            return self._for_shunting(train) if train in shunting else []
        if self.site.tracks.get(siding := ledger.on_track.get(train, "")) == "siding":
            free = set(self.site.stabling.moves.get(siding, ())) - set(ledger.on_track.values())
            return self.site.with_role("shunter") if free and not (ledger.inbound or ledger.modes) else []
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
        end_in_use = any(self.site.at_one_end(order.way.line, line) for order in ledger.orders.values())
        if ledger.in_throat[line] - {train} or end_in_use or self._is_at_the_other_end(self.site.lines[line].box):
            return []
        routes = [route for route in self.site.routes.values() if (route.kind, route.neighbour) == ("arrival", line)]
        fit = fit_tracks(self.site, service)
        closed = set(filter(self._is_closed, fit))
        has_room = any(route.track in set(fit) - closed - set(ledger.on_track.values()) for route in routes)
        return [self.dispatcher] if not arriving or (has_room and len(ledger.inbound) == 1) else []

    def _is_at_the_other_end(self, box: str) -> bool:
        """Whoever works both ends does not walk out to hand points while a train is signalled."""
        ledger = self.ledger
        signalled = any(
            order.way.box == box and ledger.is_released(order.way.signal) for order in ledger.orders.values()
        )
        return signalled and bool(self.site.apparatus.kept_by(box, "lock"))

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
        on_its_track = ledger.on_track[train] == ledger.services[train].track or ledger.services[train].is_set
        return shunters if on_its_track and ledger.train_state(train) != "shunt_move" else []

    def _first_to_set(self, order: Ordered) -> Ordered:
        """A through train's way in is released only after its way out has been cleared."""
        ledger, way_out = self.ledger, self.ledger.orders.get((order.train, "departure"))
        if way_out is None or not ledger.is_through(order.train) or ledger.is_released(order.way.signal):
            return order
        return way_out if not order.unanswered() and self.states[f"signal:{way_out.way.signal}"] == "stop" else order

    def _holding_blocks(self, line: str) -> list[str]:
        """The box, if it has yet to return the block behind a train that is clear."""
        running = self.ledger.running.items()
        return [self.site.signals[name].seat for name, each in running if each.complete and each.line == line]

    def _for_line(self, train: str, line: str, *, inbound: bool) -> list[str]:
        ledger, sections = self.ledger, [self.states[name] for name in self.site.lines[line].sections]
        if boxes := self._holding_blocks(line):
            return boxes
        pmds = (s for s in self._pmds if s.destination == line)
        if any(s.number in ledger.left and ledger.train_state(s.returns_as) == "due" for s in pmds):
            return []
        if any(agreed.line == line for agreed in (*ledger.inbound.values(), *ledger.outbound.values())):
            return []
        # Nothing is on its way. A section still taken then lacks only our clear-back, or an answer to an offer.
        ours_to_clear = sections[0] == "occupied"
        idle = train in self._refused_idly and self._is_deserted() if inbound else sections[0] == "free"
        # An opposing train holds the far section until the post has given its clear-back, however late.
        uncleared = inbound == ledger.offered_by_us.get(line, False) and "occupied" in sections[1:]
        opposing = uncleared or "accepted" in sections[1:]
        ours_to_answer = "offered" in sections and not ledger.offered_by_us.get(line)
        return [self.dispatcher] if not opposing and (ours_to_clear or ours_to_answer or idle) else []

    def _for_route(self, order: Ordered) -> list[str]:
        ledger, route = self.ledger, order.route
        if ledger.occupants(order.way, order.train):
            return []
        if not ledger.is_released(route.signal):
            if unreported := order.unanswered():
                return [seat for seat in unreported if seat != order.way.box or not self._is_at_the_other_end(seat)]
            others = [n for n, s in self.site.signals.items() if s.kind == "home" and ledger.is_released(n)]
            if route.kind == "arrival" and (others or len(ledger.inbound) > 1):
                return [seat for name in others for seat in self._holding_blocks(self.site.signals[name].line)]
            return [self.dispatcher]
        if self.states[f"consent:{route.signal}"] == "by_hand":
            return [self.dispatcher if route.kind == "departure" else order.way.box]
        at_stop = self.states[f"signal:{route.signal}"] == "stop" and ledger.mode("signal", route.signal) not in KNOWN
        return [order.way.box if at_stop else self.dispatcher]
