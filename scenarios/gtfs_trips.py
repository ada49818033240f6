"""What a GTFS feed says: its stops, and the rail trips of one service day."""

import re
from collections.abc import Iterator
from datetime import date
from difflib import get_close_matches
from itertools import combinations
from math import dist
from typing import NamedTuple

from fsm.core.names import fold
from fsm.core.phrase import Phrase, series
from scenarios.gtfs_feed import Feed

_RAIL = {str(kind) for kind in (2, *range(100, 118))}
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_TIME = re.compile(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?")
_ONE_STATION_DEGREES = 0.02  # about 2 km
_SUGGESTIONS = 5


class Stop(NamedTuple):
    id: str
    name: str  # of its station, if it is a platform
    own_name: str
    parent: str
    platform: str
    position: tuple[float, float] | None


class Call(NamedTuple):
    sequence: int
    stop: Stop
    arrive: int | None  # seconds of the service day
    depart: int | None
    passes: bool


class Trip(NamedTuple):
    id: str
    name: str
    route: str
    block: str
    calls: list[Call]


def read_stops(feed: Feed) -> dict[str, Stop]:
    rows = feed.rows("stops.txt", "stop_id stop_name", "parent_station platform_code stop_lat stop_lon")
    stops = {
        key: Stop(key, name.strip(), name.strip(), parent, platform.strip(), _position(latitude, longitude))
        for _, (key, name, parent, platform, latitude, longitude) in rows
    }
    return {key: stop._replace(name=stops.get(stop.parent, stop).name) for key, stop in stops.items()}


def _position(latitude: str, longitude: str) -> tuple[float, float] | None:
    try:
        return float(latitude), float(longitude)
    except ValueError:
        return None


def _letters(name: str) -> str:
    """`hl. n.` and `hl.n.` are the same."""
    return re.sub(r"\W", "", fold(name))


def stops_named(feed: Feed, stops: dict[str, Stop], name: str) -> set[Stop]:
    """The stops of that name, or else of that id, with their platforms."""
    wanted = _letters(name)
    named = {key for key, stop in stops.items() if wanted and _letters(stop.own_name) == wanted} or {name} & set(stops)
    if named:
        return {stop for stop in stops.values() if stop.id in named or stop.parent in named}
    names = {_letters(stop.name): stop.name for stop in stops.values() if stop.name}
    near = [*sorted((key for key in names if wanted in key), key=len), *get_close_matches(wanted[:80], names)]
    near = near or get_close_matches(wanted[:80], names, _SUGGESTIONS, cutoff=0)
    nearest = series((names[key] for key in list(dict.fromkeys(near))[:_SUGGESTIONS]), "; ")
    raise feed.error(Phrase("No stop is called “{name}”. The nearest are: {names}.", name=name[:80], names=nearest))


def check_one_place(feed: Feed, served: set[Stop], name: str) -> None:
    """Many feeds list a station's platforms as stops of one name, with no parent. Namesakes lie far apart."""

    def apart(one: Stop, other: Stop) -> bool:
        if one.parent and one.parent == other.parent:
            return False
        if one.position and other.position:
            return dist(one.position, other.position) > _ONE_STATION_DEGREES
        return bool(one.parent and other.parent)

    if any(apart(*pair) for pair in combinations(served, 2)):
        choices = series(sorted({f"{stop.name} ({stop.parent or stop.id})" for stop in served}), "; ")
        cause = Phrase("Several stops are called “{name}”: {names}. Give the id of one.", name=name[:80], names=choices)
        raise feed.error(cause)


def _services(feed: Feed, day: date) -> set[str]:
    if not (feed.has("calendar.txt") or feed.has("calendar_dates.txt")):
        raise feed.error(Phrase("The feed has no {file}.", file="calendar.txt / calendar_dates.txt"))
    running: set[str] = set()
    covered: set[date] = set()
    if feed.has(name := "calendar.txt"):
        for line, (service, runs, *span) in feed.rows(
            name, f"service_id {_WEEKDAYS[day.weekday()]} start_date end_date"
        ):
            first, last = (feed.value(date.fromisoformat, text, name, line) for text in span)
            covered |= {first, last}
            if runs.strip() == "1" and first <= day <= last:
                running.add(service)
    if feed.has(name := "calendar_dates.txt"):
        for line, (service, text, exception) in feed.rows(name, "service_id date exception_type"):
            when, added = feed.value(date.fromisoformat, text, name, line), exception.strip() == "1"
            if added:
                covered.add(when)
            if when == day:
                (running.add if added else running.discard)(service)
    if not covered:
        raise feed.error(Phrase("The feed's calendar is empty."))
    if not running:
        dates = {"date": str(day), "first": str(min(covered)), "last": str(max(covered))}
        raise feed.error(Phrase("Nothing runs on {date}. The feed covers {first} to {last}.", **dates))
    return running


def _seconds(text: str) -> int:
    if not (match := _TIME.fullmatch(text)):
        raise ValueError(text)
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def _headway(text: str) -> int:
    if int(text) <= 0:
        raise ValueError(text)
    return int(text)


def rail_trips(feed: Feed, stops: dict[str, Stop], day: date) -> list[Trip]:
    """Those of that day, each with its calls in order. Only their part of stop_times.txt is kept in memory."""
    services = _services(feed, day)
    routes = {
        route: name
        for _, (route, kind, name) in feed.rows("routes.txt", "route_id route_type", "route_short_name")
        if kind.strip() in _RAIL
    }
    rows = feed.rows("trips.txt", "trip_id route_id service_id", "trip_short_name block_id")
    trips = {
        key: Trip(key, name, routes[route], block.strip(), [])
        for _, (key, route, service, name, block) in rows
        if route in routes and service in services
    }
    name = "stop_times.txt"
    for line, cells in feed.rows(
        name, "trip_id stop_id stop_sequence arrival_time departure_time", "pickup_type drop_off_type"
    ):
        if trip := trips.get(cells[0]):
            stop, sequence, arrival, departure, pickup, drop_off = cells[1:]
            if stop not in stops:
                raise feed.error(Phrase("Stop “{name}” is not in stops.txt.", name=stop[:80]), name, line)
            times = [feed.value(_seconds, text, name, line) for text in (arrival, departure) if text.strip()]
            arrive, depart = (times[0], times[-1]) if times else (None, None)
            passes = pickup.strip() == drop_off.strip() == "1"
            trip.calls.append(Call(feed.value(int, sequence, name, line), stops[stop], arrive, depart, passes))
    for trip in trips.values():
        trip.calls.sort(key=lambda call: call.sequence)
    return list(_repeated(feed, {key: trip for key, trip in trips.items() if trip.calls}))


def _repeated(feed: Feed, trips: dict[str, Trip]) -> Iterator[Trip]:
    """A trip in frequencies.txt is only the pattern of those that run."""
    patterns = set()
    if feed.has(name := "frequencies.txt"):
        for line, (key, headway, *span) in feed.rows(name, "trip_id headway_secs start_time end_time"):
            if trip := trips.get(key):
                patterns.add(key)
                first, last = (feed.value(_seconds, text, name, line) for text in span)
                for start in range(first, last, feed.value(_headway, headway, name, line)):
                    shift = start - (trip.calls[0].depart or 0)
                    yield trip._replace(block="", calls=[_shifted(call, shift) for call in trip.calls])
    yield from (trip for key, trip in trips.items() if key not in patterns)


def _shifted(call: Call, seconds: int) -> Call:
    if call.arrive is None or call.depart is None:
        return call
    return call._replace(arrive=call.arrive + seconds, depart=call.depart + seconds)
