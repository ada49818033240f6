"""A block post between two stations: the section on each side of it, as messages and passing trains leave them.

A booking is inbound while its train runs toward the post. The stations agree a train with each
other, so an offer books only the section that it starts in, and the train books the next by passing.
"""

from collections.abc import Mapping

from fsm.actions import Action
from fsm.block_sections import BlockSections, Booking
from fsm.capabilities.base import Capability
from fsm.core.clock import nearest
from fsm.core.machine import id_of
from fsm.degraded.tables import mode
from fsm.events import Changed, Passed
from fsm.timetable import Service


class PostSections(BlockSections):
    """The block sections of a place that is itself a post."""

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
            if head_on or (pmd_ahead and service.destination != self._site.commanded_from):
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


class BlockPost(Capability):
    """Books and frees the sections for which no message is given."""

    sections: PostSections

    def set_up(self) -> None:
        self._unheard: set[str] = set()  # trains that have run while the keeper could hear nothing
        self.hooks.on_change(("train", "mode", "service"), self._follow_unheard_trains)
        self.hooks.on_change("train", self._train_changed)
        self.hooks.on_event(Passed, self._train_passed)
        self.hooks.on_message("passed", lambda action: self._free_branches(action.train))

    def _follow_unheard_trains(self, event: Changed) -> None:
        if not self.faults.keeper_is_cut_off():
            return
        self._unheard |= {train.number for train in self.traffic.on_track}
        for line, booking in self.sections.booked().items():
            self._unheard.add(booking.train)
            if (train := self.traffic.trains.get(booking.train)) and self.states[train.device] == "gone":
                turned_on_it = train.service.returns_as and train.service.destination == line
                if not turned_on_it:
                    self.sections.free(f"section:{line}", booking.train)

    def _train_changed(self, event: Changed) -> None:
        train = self.traffic.trains[id_of(event.device)]
        if event.state == "stabled":
            self._free_branches(train.number)
        elif event.state == "approaching" and not train.signals_passed:
            booking = self.sections.booking(section := f"section:{train.service.origin}")
            if self.states[section] != "occupied" or not booking or booking.train != train.number:
                self.sections.enter(train.service.origin, Booking(train.number, True, event.time_ms))

    def _train_passed(self, event: Passed) -> None:
        destination = self.traffic.trains[event.train].service.destination
        if (event.end, event.kind) == ("front", "place") and destination:
            self.sections.enter(destination, Booking(event.train, False, event.time_ms))
        elif (event.end, event.kind) == ("tail", "line-out"):
            self._arrived(event.train, event.id)

    def _free_branches(self, train: str) -> None:
        for line in self.site.branches:
            self.sections.free(f"section:{line}", train)

    def _arrived(self, train: str, line: str) -> None:
        """Where no clear-back is given, a section is free once the train is known to have arrived."""
        for each in self.site.lines if train in self._unheard else self.site.branches:
            self.sections.free(f"section:{each}", train)
        for signal in self.traffic.trains[train].signals_passed if self.faults.keeper_is_cut_off() else ():
            if self.states.get(f"consent:{signal}") == "by_hand":  # its arrival says that it is complete
                self.board.fire(f"consent:{signal}", "complete")
        if self.faults.is_faulty(name := mode("tail-missing", train)):
            self.faults.notice(name, self.site.commanded_from if line in self.site.branches else line)
