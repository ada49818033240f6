"""The time-distance graph's data: where each train was to be, and where it was."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.names import fold
from fsm.events import Added, Changed, Event, Halted, Passed, Renumbered, Turned
from fsm.joined.border import Border
from fsm.place_layout import PlaceLayout
from fsm.running.motion import running_time_s
from fsm.running.timings import leaves_neighbour_ms
from fsm.timetable import Service
from scenarios.joined.stream import events_at
from scenarios.scenario import Scenario


class Point(NamedTuple):
    time_ms: int
    km: float


class Trace(NamedTuple):
    train: str
    planned: list[Point]
    actual: list[Point]


class Sheet(NamedTuple):
    """One stretch of time, with the traces cut to it."""

    from_ms: int
    to_ms: int
    traces: list[Trace]


class Graph(NamedTuple):
    places: list[tuple[str, float]]  # the highest kilometre first
    traces: list[Trace]

    def depth(self, km: float) -> float:
        """From 0 at the top of the graph to 1 at its foot."""
        high, low = self.places[0][1], self.places[-1][1]
        return min(max((high - km) / (high - low), 0), 1) if high > low else 0.5

    def sheets(self, spans_ms: Iterable[int], ticks: int) -> list[Sheet]:
        """On the shortest span that holds everything, or else several of the longest. Empty ones are left out."""
        times = [point.time_ms for trace in self.traces for point in (*trace.planned, *trace.actual)]
        if not times:
            return []
        first_ms, last_ms = min(times), max(times)
        for span_ms in spans_ms:
            start_ms = first_ms - first_ms % (span_ms // ticks)
            if last_ms <= start_ms + span_ms:
                break
        sheets: dict[int, Sheet] = {}
        for trace in self.traces:
            own = [point.time_ms - start_ms for point in (*trace.planned, *trace.actual)]
            for index in range(min(own) // span_ms, max(max(own) - 1, min(own)) // span_ms + 1):
                ends = start_ms + index * span_ms, start_ms + (index + 1) * span_ms
                cut = Trace(trace.train, _between(trace.planned, *ends), _between(trace.actual, *ends))
                if cut.planned or cut.actual:
                    sheets.setdefault(index, Sheet(*ends, [])).traces.append(cut)
        return [sheets[index] for index in sorted(sheets)]


def _between(points: list[Point], from_ms: int, to_ms: int) -> list[Point]:
    kept = [point for point in points[:1] if from_ms <= point.time_ms <= to_ms]
    for before, after in pairwise(points):
        for edge_ms in (from_ms, to_ms):
            if before.time_ms < edge_ms < after.time_ms:
                share = (edge_ms - before.time_ms) / (after.time_ms - before.time_ms)
                kept.append(Point(edge_ms, before.km + share * (after.km - before.km)))
        if from_ms <= after.time_ms <= to_ms:
            kept.append(after)
    return kept


def _planned(service: Service, site: PlaceLayout) -> Iterator[Point]:
    """The timetable gives only the times here. Those at the neighbours follow from the line's speed."""
    pmd = service.kind == "pmd"
    if service.origin in site.lines:
        yield Point(leaves_neighbour_ms(site, service), service.turn_km if pmd else site.neighbours[service.origin].km)
    yield Point(service.arrive_ms, site.km)
    yield Point(service.depart_ms, site.km)
    if line := site.lines.get(service.destination):
        km, length_m, speed_mps = site.neighbours[service.destination].km, line.length_m, line.speed_mps
        if pmd:
            km, length_m, speed_mps = (
                service.turn_km,
                abs(service.turn_km - site.km) * 1000,
                settings.ON_SIGHT_KMH / 3.6,
            )
        seconds = length_m / speed_mps
        if service.stops:
            seconds = running_time_s(length_m, speed_mps, speed_mps, service.length_m, stops=pmd)
        yield Point(service.depart_ms + round(seconds * SECOND), km)


def graph_of(scenario: Scenario, events: Sequence[Event], until_ms: int) -> Graph:
    if not scenario.joined:
        return _at_one_place(scenario, events, until_ms)
    places: dict[str, tuple[str, float]] = {}
    traces: dict[str, Trace] = {}
    for place, (zero_km, sense) in _axes(scenario):
        own = [event for event in events_at(place, scenario, events) if not _is_beyond(place, event)]
        graph, site = _at_one_place(place, own, until_ms), place.station.site
        absent = [name for border in place.borders for name in border.absent]
        places |= {fold(name): (name, zero_km + sense * km) for name, km in graph.places if name not in absent}
        beyond_km = [site.neighbours[border.line].km for border in place.borders]
        for train, planned, actual in graph.traces:
            trace = traces.setdefault(train, Trace(train, [], []))
            trace.planned.extend(Point(ms, zero_km + sense * km) for ms, km in planned if km not in beyond_km)
            trace.actual.extend(Point(ms, zero_km + sense * km) for ms, km in actual)
    for trace in traces.values():
        for points in (trace.planned, trace.actual):
            points.sort(key=lambda point: point.time_ms)
    return Graph(sorted(places.values(), key=lambda place: -place[1]), list(traces.values()))


def _outward(place: Scenario, border: Border) -> int:
    return 1 if border.km > place.station.site.km else -1


def _is_beyond(place: Scenario, event: Event) -> bool:
    """Whether it is a train passing something on the next place's side of a border."""
    if not isinstance(event, Passed):
        return False
    ends = next(((s.origin, s.destination) for s in place.timetable if s.number == event.train), None)
    borders = (border for border in place.borders if ends is None or border.line in ends)
    return any((event.km - border.km) * _outward(place, border) > 0 for border in borders)


def _axes(scenario: Scenario) -> list[tuple[Scenario, tuple[float, int]]]:
    """Each place, with where its km 0 is in the first place's kilometres and whether its own rise with those."""
    unplaced, found = {place.station.id: place for place in scenario.joined}, [(scenario, (0.0, 1))]
    for place, (zero_km, sense) in found:
        for border in place.borders:
            if other := unplaced.pop(border.beyond, None):
                back = next(theirs for theirs in other.borders if theirs.beyond == place.station.id)
                turn = -sense * _outward(place, border) * _outward(other, back)
                found.append((other, (zero_km + sense * border.km - turn * back.km, turn)))
    return found


def _at_one_place(scenario: Scenario, events: Sequence[Event], until_ms: int) -> Graph:
    """Only the timetable's trains are drawn, whatever other vehicles the events name."""
    site = scenario.station.site
    timetable = [*scenario.timetable, *(event.service for event in events if isinstance(event, Added))]
    actual: dict[str, list[Point]] = {service.number: [] for service in timetable}
    turns_km = {service.number: service.turn_km for service in timetable}
    standing: set[str] = set()
    for event in events:
        if isinstance(event, Passed) and event.end == "front" and event.train in actual:
            actual[event.train].append(Point(event.time_ms, event.km))
            standing.discard(event.train)
        elif isinstance(event, Halted) and event.train in actual:
            points = actual[event.train]
            km = points[-1].km if points else site.km
            if not event.track and event.signal in site.signals:
                km = site.signals[event.signal].km
            points.append(Point(event.time_ms, km))
            standing.add(event.train)
        elif isinstance(event, Renumbered) and event.train in standing and event.becomes in actual:
            standing.remove(event.train)
            actual[event.becomes].append(actual[event.train][-1])
        elif isinstance(event, Turned) and {event.train, event.returns_as} <= actual.keys():
            for train in (event.train, event.returns_as):
                actual[train].append(Point(event.time_ms, turns_km[train]))
            standing = standing - {event.train} | {event.returns_as}
        elif isinstance(event, Changed) and kind_of(event.device) == "train" and id_of(event.device) in standing:
            points = actual[id_of(event.device)]
            points.append(Point(event.time_ms, points[-1].km))
    for train in standing:
        actual[train].append(Point(until_ms, actual[train][-1].km))
    places = [(name, neighbour.km) for name, neighbour in site.neighbours.items()]
    return Graph(
        sorted([(site.name, site.km), *places], key=lambda place: -place[1]),
        [Trace(s.number, list(_planned(s, site)), actual[s.number]) for s in timetable],
    )
