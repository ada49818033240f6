"""What one party can see of a running railway. It is all that a simulated colleague is given."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from fsm.actions import Action
from fsm.block_sections import Booking
from fsm.capabilities.block_post import PostSections
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, is_hidden, mode
from fsm.events import Changed, Event
from fsm.railway import Railway
from fsm.running.train import Train
from fsm.sight import Sighting
from fsm.timetable import Service


class Yard(Protocol):
    """Where a guard at a goods siding sees the wagons and the train stand."""

    @property
    def trains(self) -> Mapping[str, Train]: ...
    @property
    def standing(self) -> Mapping[str, Sequence[str]]: ...
    @property
    def consists(self) -> Mapping[str, Sequence[str]]: ...
    def is_moving(self, number: str) -> bool: ...
    def track_of(self, train: Train) -> str: ...
    def tracks_under(self, train: Train) -> list[str]: ...
    def is_pushed_up(self, train: Train, track: str) -> bool: ...
    def is_beyond_entry(self, train: Train) -> bool: ...


class LiveView:
    """The live counterpart of `SeatView`, for a seat or a neighbour. Nothing can be changed through it.

    A fault that nobody has noticed does not show. Only a neighbour, whose own exchange is not modelled, is shown at
    once that its wires to the place are dead.
    """

    def __init__(self, railway: Railway, seat: str) -> None:
        self._railway = railway
        self._is_neighbour = seat not in railway.site.seats
        self.seat, self.site, self.borders = seat, railway.site, railway.borders
        self.services: Mapping[str, Service] = railway.services
        self.states: Mapping[str, str] = railway.shown[self._is_neighbour]

    def shows(self, event: Event) -> bool:
        """False for the beginning of a fault that this party has no sign of."""
        return not (type(event) is Changed and is_hidden(event.device, event.state, by_wire=self._is_neighbour))

    @property
    def now_ms(self) -> int:
        return self._railway.now_ms

    def booking(self, section: str) -> Booking | None:
        """The train that the line's messages have given this section to."""
        return self._railway.telephones.booking(section)

    def may_offer(self, line: str, *, inbound: bool) -> bool:
        return self._railway.telephones.may_offer(line, inbound=inbound)

    def may_send(self, service: Service) -> bool:
        """At a block post: whether the messages so far leave this train's way free."""
        sections = self._railway.telephones
        return isinstance(sections, PostSections) and sections.may_send(service, self.services)

    def is_dead(self, line: str) -> bool:
        """Whether this party knows that nothing, not even a substitute, carries its words along this line."""
        phone = self.states[mode("line-phone", line)]
        return (phone in FAULTY and phone != "worked_under") or self.states[mode("no-contact", line)] in FAULTY

    def trains(self, *, only: str | None = None, besides: str = "") -> list[Sighting]:
        """The trains and wagons in view."""
        return self._railway.sightings(self.seat, only=only, besides=besides)

    def refusal(self, action: Action) -> Phrase | None:
        """What would stop an action of this party's, as a hand on the lever would feel it. No fault shows in it."""
        return self._railway.refusal(action)

    def away_ms(self, seat: str) -> int:
        """Until when a fellow worker has said that they will be out."""
        return self._railway.away_ms(seat)

    @property
    def yard(self) -> Yard:
        return self._railway.yard
