"""The block sections on each side of a junction, as the messages leave them.

A booking is inbound while its train runs toward the junction. The stations agree a train with each
other, so an offer books only the section that it starts in, and the train books the next by passing.
"""

from collections.abc import Mapping

from fsm.actions import Action
from fsm.core.clock import nearest
from fsm.telephone import Booking, Telephones
from fsm.timetable import Service


class JunctionTelephones(Telephones):
    def booked(self) -> dict[str, Booking]:
        """By line."""
        return {line: booking for line in self._site.lines if (booking := self.booking(f"section:{line}"))}

    def may_send(self, service: Service, services: Mapping[str, Service]) -> bool:
        """Whether its first section is free, and nothing that it would meet is on its way or promised."""
        for line, booking in self.booked().items():
            other = services.get(booking.train)
            if booking.train == service.number:
                continue
            if line == service.origin or (other and other.returns_as and other.destination == service.origin):
                return False
            head_on = other and booking.inbound and (line, other.destination) == (service.destination, service.origin)
            pmd_ahead = other and other.kind == "pmd" and service.destination in (line, other.destination)
            if head_on or (pmd_ahead and service.destination != self._site.frames[0].command):
                return False
        return True

    def hear(self, action: Action, now_ms: int) -> None:
        keeper, train = self._site.dispatcher, action.train
        said = Booking(train, True, now_ms if action.time_ms is None else nearest(action.time_ms, now_ms))
        own, other = f"section:{action.seat}", f"section:{action.target}"
        if action.verb == "offer" and self._board.states[own] in ("free", "offered"):
            crossing = self.booking(other)
            if not (crossing and crossing.inbound and self._board.states[other] == "offered"):
                self._book(own, said, "offer")
        elif action.verb in ("accept", "refuse") and self._booked(other, train, True):
            self._board.fire_if_able(other, action.verb)
        elif action.verb == "expect" and self._board.states[section := f"section:{action.origin}"] == "free":
            self._book(section, said, "offer", "accept")
        elif action.verb == "cancel" and self._booked(own, train, True):
            self._board.fire_if_able(own, "cancel")
        elif action.verb == "clear-back":
            self.free(other if action.seat == keeper else own, train)

    def _book(self, section: str, booking: Booking, *triggers: str) -> None:
        self._bookings[section] = booking
        for trigger in triggers:
            self._board.fire(section, trigger)

    def enter(self, line: str, booking: Booking) -> None:
        self._book(f"section:{line}", booking, "turn")

    def free(self, section: str, train: str) -> None:
        if (booking := self.booking(section)) and booking.train == train:
            self._board.fire_if_able(section, "clear_back")
