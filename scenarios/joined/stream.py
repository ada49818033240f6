"""The one stream of events of a line, in which `At` tells whose they are."""

from collections.abc import Iterable

from fsm.events import At, Event, Seated
from scenarios.scenario import Scenario


class Sorter:
    """Follows the stream, and says which place each event belongs to."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self.current = scenario.station.id

    def place_of(self, event: Event) -> str:
        """Nothing for an `At`. A change of seat is known by its seat, so it can be put in anywhere."""
        if isinstance(event, At):
            self.current = event.place
            return ""
        return self._scenario.place_of(event.seat).station.id if isinstance(event, Seated) else self.current


def events_at(place: Scenario, scenario: Scenario, events: Iterable[Event]) -> list[Event]:
    sorter = Sorter(scenario)
    return [event for event in events if sorter.place_of(event) == place.station.id]
