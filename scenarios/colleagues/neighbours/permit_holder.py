"""A neighbour with no contact, who has the permit and only the timetable to go by.

A train sent blind could find every track taken by trains that need its line, and lock them all in.
So the neighbour sends one only if the timetable leaves room, or if the permit has come back from
the station, which then keeps a track for it.
"""

from math import inf

from fsm.core.clock import MINUTE
from fsm.degraded.tables import FAULTY, mode
from fsm.events import Changed
from fsm.listening import on
from fsm.timetable import Service
from scenarios.colleagues.colleague import Duty, Steps
from scenarios.colleagues.duties.permit import Permits
from scenarios.colleagues.duties.written_orders import DriverWarnings

_NEAR_MS = 40 * MINUTE


class PermitHolder(Duty):
    def set_up(self) -> None:
        self._permits, self._warnings = self.uses(Permits), self.uses(DriverWarnings)
        self._was_returned = False

    @on(Changed, "permit")
    def _moved(self, event: Changed) -> None:
        if event.device == f"permit:{self.seat}":
            self._was_returned = event.state == "going" or (self._was_returned and event.state == "with_neighbour")

    @property
    def _to_come(self) -> list[Service]:
        ours = (s for s in self.services.values() if (s.destination, s.kind) == (self.seat, "train"))
        return [service for service in ours if self.train_state(service.number) != "gone"]

    def send(self, queue: list[tuple[str, int]]) -> Steps:
        """The queue has each train with its time, the next one last."""
        line, own = self.seat, self.services[queue[-1][0]] if queue else None
        if own and self._permits.carrier(line) == own.number:
            yield self.act("dispatch", train=own.number)
        if not self._permits.holds(line) or self.states[mode("no-contact", line)] not in FAULTY:
            return
        near = [service for service in self._to_come if self.due(service.arrive_ms - _NEAR_MS)]
        if near and (own is None or not (self._was_returned or self._goes_first(own, near))):
            yield self._permits.send_by_road(line)
        elif own and not self._line_is_promised() and self.due(max(queue[-1][1], self._permits.next_ms(line))):
            yield from self._permits.on_sight(own.number)
            for name, crossing in self.site.crossings.items():  # no box has been told to expect it
                if crossing.line == line and not crossing.protected:
                    yield from self._warnings.order_for(own.number, name)
            if not (len(queue) > 1 and queue[-2][1] < self.now_ms + _NEAR_MS and self._is_alone(queue[-2][0])):
                yield from self._permits.hand_to(own.number)
            yield self.act("dispatch", train=own.number)

    def _goes_first(self, own: Service, near: list[Service]) -> bool:
        site = self.site
        staying = [s for s in self.services.values() if not s.destination and s.track in ("", *site.running_tracks)]
        room_m = min((route.room_m for route in site.routes.values() if not site.hub), default=inf)
        crowded = len(near) + len(staying) >= len(site.running_tracks) or any(s.length_m > room_m for s in near)
        return not crowded and all(own.arrive_ms <= service.depart_ms for service in near)

    def _is_alone(self, follower: str) -> bool:
        until_ms = max(self.now_ms, self.services[follower].depart_ms) + 2 * _NEAR_MS
        return all(service.arrive_ms > until_ms for service in self._to_come)

    def _line_is_promised(self) -> bool:
        """To a train that was accepted before contact was lost."""
        sections = self.site.lines[self.seat].sections
        for booking in filter(None, map(self.view.booking, sections)):
            service = self.services.get(booking.train)
            if (
                service
                and service.kind == "pmd"
                and self.train_state(service.returns_as or service.number) != "stabled"
            ):
                self.look_again(60)
                return True
            if not booking.inbound and service in self._to_come and self.states[sections[0]] != "offered":
                return True
        return False
