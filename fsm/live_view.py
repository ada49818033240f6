"""What one party can see of a running railway. It is all that a simulated colleague is given."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from fsm.actions import Action
from fsm.block_sections import Booking
from fsm.capabilities.block_post import PostSections
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, is_hidden, mode
from fsm.events import Changed, Done, Event, Halted, Inspected, Looked, Overran, Passed, Ready, Said, TailSeen
from fsm.orders.routes import RouteBook
from fsm.railway import Railway
from fsm.running.routes import Route
from fsm.running.train import Train
from fsm.sight import Sighting
from fsm.timetable import Service

_DONE_IN_THE_OPEN = ("give", "write", "hand-permit", "hand-signal")
_SEEN_BY_ONE = (Looked, TailSeen, Inspected)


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
        self.orders = railway.orders
        # Neighbours, and those with a panel's or a line block's lamps before them, learn of every train's progress.
        indicated = self._is_neighbour or self.site.has("route-panel") or self.site.has("siding-service")
        self._sight = None if indicated else self.site.seats[seat].view

    def is_within_reach(self, event: Event) -> bool:
        """False if this party could perceive no event of this one's topic."""
        if type(event) is Said:
            return self.seat in event.hearers
        if type(event) is Done and self._sight:
            return event.action.seat == self.seat or event.action.verb in _DONE_IN_THE_OPEN
        if type(event) is Changed and self._sight and self.seat != self.site.dispatcher:
            return not event.device.startswith("section:")  # only the line's own parties know what they have agreed
        return type(event) is not Passed or self._sight is None or self._sight.covers(event.km)

    def shows(self, event: Event) -> bool:
        """Of an event within reach: false for a fault with no sign, a train out of sight, and what another has seen."""
        if type(event) is Changed:
            return event.state != "failed" or not is_hidden(event.device, event.state, by_wire=self._is_neighbour)
        if self._sight and (type(event) is Halted or type(event) is Overran or type(event) is Ready):
            return bool(self.trains(only=event.train))
        return not isinstance(event, _SEEN_BY_ONE) or event.seat == self.seat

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

    def sighting(self, train: str) -> Sighting | None:
        return next(iter(self.trains(only=train)), None)

    def in_the_way(self, train: str, routes: Sequence[Route]) -> list[Sighting]:
        """The other trains in view that stand on these routes, or foul them."""
        return [seen for seen in self.trains(besides=train) if any(seen.obstructs(r, self.site) for r in routes)]

    def refusal(self, action: Action) -> Phrase | None:
        """What would stop an action of this party's, as a hand on the lever would feel it. No fault shows in it."""
        return self._railway.refusal(action)

    @property
    def standing_km(self) -> float | None:
        """Where this seat's last action left it. A neighbour does not walk."""
        return self._railway.standing_km(self.seat)

    def away_ms(self, seat: str) -> int:
        """Until when a fellow worker has said that they will be out."""
        return self._railway.away_ms(seat)

    @property
    def routes(self) -> RouteBook:
        """The orders, at a place that keeps a consent for each signal."""
        assert isinstance(self.orders, RouteBook)
        return self.orders

    @property
    def yard(self) -> Yard:
        return self._railway.yard
