"""What a person finds when they look."""

from collections.abc import Mapping

from fsm.core.phrase import Phrase, series
from fsm.events import Inspected, Looked
from fsm.timetable import Service


def is_wagons(service: Service) -> bool:
    return service.kind in ("wagons", "set-down")


def looked(event: Looked, services: Mapping[str, Service]) -> list[Phrase]:
    seen = []
    for train, track in {train: track for track, train in sorted(event.occupied)}.items():
        if is_wagons(services[train]):
            seen.append(Phrase("Wagons stand on track {track}.", track=track))
        elif track:
            seen.append(Phrase("Train {train} is on track {track}.", train=train, track=track))
        else:
            seen.append(Phrase("Train {train} is on the points or the line.", train=train))
    return seen or [Phrase("Your area is clear.")]


def inspected(event: Inspected) -> Phrase:
    if event.trains:
        return Phrase("Not yet past crossing {km}: {trains}.", km=event.crossing, trains=series(event.trains))
    return Phrase("Every train that left is past crossing {km}.", km=event.crossing)
