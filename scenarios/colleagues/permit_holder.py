"""A neighbour with no contact, who has the permit and only the timetable to go by.

A train sent blind could find every track taken by trains that need its line, and lock them all in.
So the neighbour sends one only if the timetable leaves room, or if the permit has come back from
the station, which then keeps a track for it.
"""

from collections.abc import Iterator
from math import inf

from fsm.core.clock import MINUTE
from fsm.degraded.tables import FAULTY, mode
from fsm.events import Added, Changed, Done, Event, Passed
from fsm.timetable import Service
from scenarios.colleagues.colleague import Advice, Colleague
from scenarios.colleagues.duties.permit import PermitEnd

_NEAR_MS = 40 * MINUTE


class PermitHolder:
    def __init__(self, neighbour: Colleague) -> None:
        self._me = neighbour
        self._line = neighbour.seat
        self._to_come = [s for s in neighbour.services.values() if s.destination == self._line and s.kind == "train"]
        self._was_returned = False
        self._end = PermitEnd(neighbour, self._line)
        self._warned: set[tuple[str, str]] = set()  # trains, each with a crossing

    def note(self, event: Event) -> None:
        self._end.note(event)
        if isinstance(event, Passed) and (event.end, event.kind, event.id) == ("tail", "line-out", self._line):
            self._to_come = [service for service in self._to_come if service.number != event.train]
        elif isinstance(event, Added) and event.service.destination == self._line:
            self._to_come.append(event.service)
        elif isinstance(event, Changed) and event.device == f"permit:{self._line}":
            self._was_returned = event.state == "going" or (self._was_returned and event.state == "with_neighbour")
        elif isinstance(event, Done) and event.action.seat == self._line:
            action = event.action
            if action.verb == "dispatch":
                self._end.sent_ms = event.time_ms
            elif action.verb == "write":
                self._warned.add((action.train, action.thing))

    def carrying(self, queue: list[tuple[str, int]]) -> Iterator[Advice]:
        """Start the train that has been given the permit."""
        for train, _ in queue[-1:]:
            if self._end.is_carried_by(train):
                yield self._me.act("dispatch", train=train)

    def duties(self, queue: list[tuple[str, int]]) -> Iterator[Advice]:
        me = self._me
        if me.view.states[mode("no-contact", self._line)] not in FAULTY:
            return
        near = [service for service in self._to_come if me.due(service.arrive_ms - _NEAR_MS)]
        own = me.services[queue[-1][0]] if queue else None
        if near and (own is None or not (self._was_returned or self._goes_first(own, near))):
            yield self._end.send_by_road()
        elif own and not self._line_is_promised() and me.due(max(queue[-1][1], self._end.next_ms)):
            follows = len(queue) > 1 and queue[-2][1] < me.now_ms + _NEAR_MS and self._is_alone(queue[-2][0])
            yield from self._send(own.number, keeps_permit=follows)

    def _goes_first(self, own: Service, near: list[Service]) -> bool:
        site = self._me.site
        staying = [s for s in self._me.services.values() if not s.destination and s.track in ("", *site.running_tracks)]
        room_m = min((route.room_m for route in site.routes.values() if not site.hub), default=inf)
        crowded = len(near) + len(staying) >= len(site.running_tracks) or any(s.length_m > room_m for s in near)
        return not crowded and all(own.arrive_ms <= service.depart_ms for service in near)

    def _is_alone(self, follower: str) -> bool:
        until_ms = max(self._me.now_ms, self._me.services[follower].depart_ms) + 2 * _NEAR_MS
        return all(service.arrive_ms > until_ms for service in self._to_come)

    def _line_is_promised(self) -> bool:
        """To a train that was accepted before contact was lost."""
        me, sections = self._me, self._me.site.lines[self._line].sections
        for booking in filter(None, map(me.view.booking, sections)):
            service = me.services.get(booking.train)
            if (
                service
                and service.kind == "pmd"
                and me.states[f"train:{service.returns_as or service.number}"] != "stabled"
            ):
                me.due(me.now_ms + MINUTE)
                return True
            if not booking.inbound and service in self._to_come and me.states[sections[0]] != "offered":
                return True
        return False

    def _send(self, train: str, *, keeps_permit: bool) -> Iterator[Advice]:
        me = self._me
        yield from self._end.on_sight(train)
        for name, crossing in me.site.crossings.items():  # no box has been told to expect it
            if crossing.line == self._line and not crossing.protected and (train, name) not in self._warned:
                yield me.act("write", train=train, remark="Op", thing=name)
        yield from () if keeps_permit else self._end.hand_to(train)
        yield me.act("dispatch", train=train)
