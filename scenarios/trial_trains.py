"""The trains with which `check` tries a station: between them, they take every route that it has."""

from collections.abc import Iterator
from itertools import permutations

from fsm.core.clock import HOUR, MINUTE
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from scenarios.hub_trains import passages

BOOKED_MS = 7 * HOUR
_LENGTH_M = 30


def trial_trains(site: PlaceLayout) -> Iterator[Service]:
    """Each is to be run alone."""
    if site.on_open_line:
        return _along_the_line(site)
    return _by_each_journey(site) if site.hub else _over_each_track(site)


def _stopping(origin: str, destination: str, track: str = "") -> Service:
    return Service("1", origin, destination, BOOKED_MS, BOOKED_MS + 5 * MINUTE, True, _LENGTH_M, track)


def _passing(origin: str, destination: str, track: str = "") -> Service:
    return _stopping(origin, destination, track)._replace(stops=False, depart_ms=BOOKED_MS)


def _over_each_track(site: PlaceLayout) -> Iterator[Service]:
    """Enough stopping trains to take every route, and one that passes in each direction."""
    passed: set[tuple[str, str]] = set()
    for track in site.running_tracks:
        origins, destinations = (
            [line for line in site.lines if (kind, line, track) in site.routes] or [""]
            for kind in ("arrival", "departure")
        )
        for index in range(max(len(origins), len(destinations)) * any(origins + destinations)):
            ends = origins[index % len(origins)], destinations[(index + 1) % len(destinations)]
            yield _stopping(*ends, track)._replace(reverses=ends[0] != ends[1] and site.at_one_end(*ends))
            if all(ends) and not site.at_one_end(*ends) and ends not in passed:
                passed.add(ends)
                yield _passing(*ends, track)


def _along_the_line(site: PlaceLayout) -> Iterator[Service]:
    """One train each way between the neighbours, and one for each way of serving a siding."""
    for ends in permutations(site.lines, 2):
        if site.siding or ("through", *ends) in site.routes:
            yield _passing(*ends)
    for way in site.siding.keys if site.siding else ():
        yield _stopping(site.goods_siding.base, site.goods_siding.base)._replace(serves=way)


def _by_each_journey(site: PlaceLayout) -> Iterator[Service]:
    """One train for each way in and each way out, variants included."""
    hub = site.as_hub
    for journey in hub.journeys.values():
        if journey.kind != "shunt":
            ends = (journey.line, "") if journey.kind == "arrival" else ("", journey.line)
            via, engine = journey.label.partition("/")[2], hub.stands[journey.track].role == "engines"
            train = _stopping(*ends, journey.track)._replace(depart_ms=BOOKED_MS, via=via, engine=engine)
            if any(journey in (way.arrival, way.departure) for way in passages(hub, train)):
                yield train
