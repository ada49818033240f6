"""A run as a person sees it from their seats. It is all that the screens draw from, live or in a replay."""

from collections.abc import Iterable
from typing import NamedTuple

from fsm.events import Event, Said, Stray
from fsm.observations import Observation
from fsm.parser import Parser
from fsm.place_layout import PlaceLayout
from fsm.railway import Railway
from fsm.view import PlaceState, SeatView
from scenarios.joined.stream import Sorter
from scenarios.scenario import Scenario
from tui.knowledge import Checkpoint, Knowledge, Notification


def _knowledge_at(site: PlaceLayout) -> type[Knowledge]:
    if not site.hub:
        return Knowledge
    from tui.hub.notes import HubKnowledge

    return HubKnowledge


class Moment(NamedTuple):
    """All that a viewer held at one point of the stream."""

    time_ms: int
    places: list[Checkpoint]
    heard: list[Said | Notification]
    current_place: str


class Viewer:
    """It starts as the scenario's `railways` stand before anything has happened, and is then fed the run."""

    def __init__(self, scenario: Scenario, railways: Iterable[Railway], seats: list[str], mode: str) -> None:
        self.scenario = scenario
        self.seats = seats
        self.seat = seats[0] if seats else scenario.station.site.dispatcher  # the one in view
        self.mode = mode
        self.heard: list[Said | Notification] = []
        self._sorter = Sorter(scenario)
        self.places = {
            place.station.id: _knowledge_at(railway.site)(PlaceState(railway), place.notices, self._hear)
            for place, railway in zip(scenario.places, railways, strict=True)
        }

    def see(self, event: Event) -> None:
        """Take the next event of the run's one stream."""
        if knowledge := self.places.get(self._sorter.place_of(event)):
            knowledge.place.see(event)
            self._notice(knowledge.site, Said(*event) if type(event) is Stray else event)
            knowledge.see(event)

    def show(self, now_ms: int, observations: Iterable[Observation]) -> None:
        """Take what has been observed up to this time, and move the clock there."""
        for observation in observations:
            if knowledge := self.places.get(observation.place or self.scenario.station.id):
                knowledge.place.show(observation)
        for knowledge in self.places.values():
            knowledge.place.now_ms = now_ms

    def _notice(self, site: PlaceLayout, event: Event) -> None:
        if type(event) is Said:
            self.heard.append(event)

    def _hear(self, tiding: Notification) -> None:
        self.heard.append(tiding)

    def moment(self) -> Moment:
        places = [knowledge.checkpoint() for knowledge in self.places.values()]
        return Moment(self.now_ms, places, [*self.heard], self._sorter.current)

    def restore(self, moment: Moment) -> None:
        for knowledge, saved in zip(self.places.values(), moment.places, strict=True):
            knowledge.restore(saved)
        self.heard, self._sorter.current = [*moment.heard], moment.current_place

    @property
    def now_ms(self) -> int:
        return self.knowledge.place.now_ms

    @property
    def place(self) -> Scenario:
        """On a line of several, this and the next three go with the seat in view."""
        return self.scenario.place_of(self.seat)

    @property
    def site(self) -> PlaceLayout:
        return self.knowledge.site

    @property
    def knowledge(self) -> Knowledge:
        return self.knowledge_of(self.seat)

    @property
    def view(self) -> SeatView:
        return self.view_of(self.seat)

    def knowledge_of(self, seat: str) -> Knowledge:
        return self.places[self.scenario.place_of(seat).station.id]

    def view_of(self, seat: str) -> SeatView:
        return self.knowledge_of(seat).view_of(seat)

    def heard_by(self, seat: str, last: int) -> list[Said | Notification]:
        found: list[Said | Notification] = []
        for said in reversed(self.heard):
            if seat in said.hearers and len(found := [said, *found]) == last:
                break
        return found

    def parser(self, seat: str) -> Parser:
        """One that knows only the trains that this seat does."""
        knowledge = self.knowledge_of(seat)
        return Parser(knowledge.site, knowledge.timetable(seat))
