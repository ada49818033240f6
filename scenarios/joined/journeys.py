"""A train that is written once, and its service at each place on its way."""

from collections.abc import Sequence
from typing import NamedTuple

from fsm.core.clock import DAY, nearest
from fsm.core.names import resolve
from fsm.core.phrase import InputError, Phrase
from fsm.place_layout import PlaceLayout
from fsm.running.timings import leaves_neighbour_ms, running_time_ms
from fsm.timetable import Service
from scenarios.schema import CallConfig, TrainConfig
from scenarios.timetable.ends import Beyond, Ends
from scenarios.timetabling import legs_of
from stations.joining import Joined


class _Visit(NamedTuple):
    """A place on a train's way, with the lines that it comes and goes by."""

    place: Joined
    origin: str
    destination: str

    @property
    def site(self) -> PlaceLayout:
        return self.place.station.site


def place_named(name: str, places: Sequence[Joined]) -> Joined:
    """By its id or its name."""
    known = {word: place for place in places for word in (place.station.name, place.station.id)}
    return known[resolve(name, known, Phrase("place"))]


class Journeys:
    def __init__(self, places: Sequence[Joined], start_ms: int, beyond: Beyond) -> None:
        self._places = {place.station.id: place for place in places}
        self._start_ms = start_ms
        self.services: dict[str, dict[str, Service]] = {place_id: {} for place_id in self._places}
        stations = [place for place in places if not place.station.site.on_open_line]
        # Where a train can come from or go to: a station of the line, or a neighbour beyond its last place.
        self._ends = {"": (stations[0], ""), **{place.station.name: (place, "") for place in stations}}
        for place in places:
            joined = [border.line for border in place.borders]
            self._ends |= {line: (place, line) for line in place.station.site.lines if line not in joined}
        self._names = Ends(filter(None, self._ends), (), *(place.station.site.beyond for place in places), beyond)

    def _end(self, name: str) -> tuple[Joined, str]:
        return self._ends[name and self._names.resolve(name)]

    def _way(self, visit: _Visit, last: Joined, came_from: str = "") -> list[_Visit]:
        if visit.place is last:
            return [visit]
        here = visit.place.station.id
        for border in (border for border in visit.place.borders if border.beyond != came_from):
            beyond = self._places[border.beyond]
            origin = next(theirs.line for theirs in beyond.borders if theirs.beyond == here)
            if onward := self._way(_Visit(beyond, origin, ""), last, here):
                return [visit._replace(destination=border.line), *onward]
        return []

    def _visits(self, train: TrainConfig) -> list[_Visit]:
        (first, origin), (last, destination) = self._end(train.from_), self._end(train.to)
        if train.pmd and not train.from_ and not last.station.site.on_open_line:
            first = last
        *before, final = self._way(_Visit(first, origin, ""), last)
        visits = [*before, final._replace(destination=destination)]
        if train.pmd and before:
            raise InputError(Phrase("A PMD cannot run on a line that joins two places."))
        if not (origin or destination or before):
            raise InputError(Phrase("This train would start and end at {place}.", place=first.station.name))
        if origin and origin == destination and first.station.site.on_open_line and not train.pmd:
            cause = Phrase("A train cannot turn back across a joint. Write it as one that ends and one that starts.")
            raise InputError(cause)
        return visits

    def add(self, train: TrainConfig) -> dict[str, tuple[Service, ...]]:
        """Its services, by place. The first of them is the place that its own times are for."""
        visits = self._visits(train)
        ids = [visit.place.station.id for visit in visits]
        timed = min(range(len(ids)), key=lambda index: list(self._places).index(ids[index]))
        others = [visit.place for index, visit in enumerate(visits) if index != timed]
        calls = {place_named(name, others).station.id: call for name, call in train.at.items()}
        found = {timed: self._legs(visits[timed], train, self._start_ms)}
        for index in (*range(timed + 1, len(ids)), *range(timed - 1, -1, -1)):
            known = index - 1 if index > timed else index + 1
            found[index] = self._derived(
                train, visits[index], calls.get(ids[index]), visits[known], found[known][0], onward=index > timed
            )
        for service in (service for legs in found.values() for service in legs):
            if any(service.number in services for services in self.services.values()):
                raise InputError(Phrase("Train {train} is in the timetable twice.", train=service.number))
        for index, legs in found.items():
            self.services[ids[index]] |= {service.number: service for service in legs}
        return {ids[index]: legs for index, legs in found.items()}

    def _legs(self, visit: _Visit, train: TrainConfig, from_ms: int) -> tuple[Service, ...]:
        site, shunt = visit.site, train.shunt
        words = {
            "from_": visit.origin,
            "to": visit.destination,
            "track": train.track and resolve(train.track, site.running_tracks, Phrase("running track")),
            "shunt": shunt and shunt.model_copy(update={"track": resolve(shunt.track, site.tracks, Phrase("track"))}),
        }
        legs = legs_of(train.model_copy(update=words), site, from_ms)
        if isinstance(legs, Phrase):
            raise InputError(Phrase("{place}: {cause}", place=site.name, cause=legs))
        return legs

    def _derived(
        self, train: TrainConfig, visit: _Visit, call: CallConfig | None, near: _Visit, known: Service, *, onward: bool
    ) -> tuple[Service, ...]:
        """It passes, as the running time has it, unless the file says what it does here."""
        call = call or CallConfig()
        length_m = known.length_m + known.wagons_m * onward
        here = known._replace(origin=visit.origin, stops=not visit.destination, track="", length_m=length_m)
        if onward:
            # A station reckons from the station behind, whatever lies between.
            left_ms = known.depart_ms if not near.site.on_open_line else leaves_neighbour_ms(near.site, known)
            time_ms = left_ms + running_time_ms(visit.site, here)
        else:
            time_ms = leaves_neighbour_ms(near.site, known)
            time_ms += 0 if not visit.site.on_open_line else running_time_ms(visit.site, here)
        times = {"arrive": call.arrive, "depart": call.depart, "pass_": call.pass_}
        if given := [time for time in times.values() if time is not None]:
            time_ms = nearest(given[0], time_ms)
        else:
            times["depart" if not visit.origin else "pass_" if visit.destination else "arrive"] = time_ms % DAY
        words = {**times, "track": call.track, "length": length_m, "day": 0, "shunt": None}
        legs = self._legs(visit, train.model_copy(update=words), time_ms)
        first, second = (known, legs[0]) if onward else (legs[0], known)
        if second.arrive_ms <= first.depart_ms:
            later, sooner = (visit, near) if onward else (near, visit)
            cause = Phrase(
                "This train reaches {place} before it has left {other}.", place=later.site.name, other=sooner.site.name
            )
            raise InputError(cause)
        return legs
