"""One day's trains at one stop of a GTFS feed, as the rows of a timetable."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import count, groupby, pairwise
from pathlib import Path
from typing import NamedTuple

from fsm.core.names import find
from fsm.core.phrase import Phrase, series
from fsm.place_layout import PlaceLayout
from scenarios.gtfs_feed import Feed
from scenarios.gtfs_trips import Call, Stop, Trip, check_one_place, rail_trips, read_stops, stops_named
from scenarios.schema import ends_at
from stations.files.table import clock_text

_HEADINGS = ("kind", "number", "from", "to", "arrive", "depart", "pass", "track", "becomes")
_KINDS = (
    *("Os", "Sp", "R", "Rx", "Ex", "IC", "EC", "SC", "EN", "RJ", "RJX", "LE", "AEx", "TL", "TLX", "NJ"),
    *("Pn", "Nex", "Mn", "Vn", "Sv", "Lv"),
)
_LABEL = re.compile(r"\b(?:([^\W\d_]+)(\s*))?([0-9]{1,6})\b")
_FIRST_SPARE_NUMBER = 900_001
_LONGEST_HALT_S = 3600  # of a train that the feed cuts into two trips here


class Imported(NamedTuple):
    rows: list[list[str]]  # the first is the headings
    notes: list[Phrase]


@dataclass
class _Train:
    trip: Trip
    kind: str
    number: str  # empty if the trip's name has none
    origin: str
    destination: str
    arrive: int
    depart: int
    passes: bool
    track: str
    becomes: "_Train | None" = None


def import_timetable(path: Path, site: PlaceLayout, stop: str, day: date) -> Imported:
    feed = Feed(path)
    stops = read_stops(feed)
    here = stops_named(feed, stops, stop)
    trips = rail_trips(feed, stops, day)
    check_one_place(feed, {call.stop for trip in trips for call in trip.calls if call.stop in here}, stop)
    notes: list[Phrase] = []
    trains = [train for trip in trips for train in _visits(trip, here, site, notes)]
    if not trains:
        raise feed.error(Phrase("No train calls at “{name}” on {date}.", name=stop[:80], date=str(day)))
    trains.sort(key=lambda train: (train.arrive, train.depart, train.trip.id))
    trains = _without_twins(trains, notes)
    _follow_blocks(trains, trips)
    trains = _joined(trains)
    _number(trains, notes)
    ends = {end for train in trains for end in (train.origin, train.destination)}
    if unknown := sorted(ends - {"", *site.lines}):
        cause = Phrase(
            "{station} does not know these places: {names}. List each under “beyond:” in the scenario, "
            "after the neighbour that leads to it.",
            station=site.name,
            names=series(unknown, "; "),
        )
        notes.append(cause)
    columns = [column for column in zip(_HEADINGS, *map(_row, trains), strict=True) if any(column[1:])]
    return Imported([list(row) for row in zip(*columns, strict=True)], notes)


def _line_toward(site: PlaceLayout, name: str) -> str:
    """The neighbour that leads to a place, if the station knows it."""
    return ends_at(site, {}).find(name) or ""


def _end(site: PlaceLayout, outward: list[Call]) -> str:
    names = [call.stop.name or call.stop.id for call in outward]
    return next(filter(None, (_line_toward(site, name) for name in names)), names[-1] if names else "")


def _visits(trip: Trip, here: set[Stop], site: PlaceLayout, notes: list[Phrase]) -> Iterator[_Train]:
    """One for each time that the trip comes here. Calls at two platforms in a row are one visit."""
    for is_here, run in groupby(enumerate(trip.calls), key=lambda pair: pair[1].stop in here):
        indexes = [index for index, _ in run]
        if not is_here or len(indexes) == len(trip.calls):
            continue
        before, calls, after = (
            trip.calls[: indexes[0]],
            trip.calls[indexes[0] : indexes[-1] + 1],
            trip.calls[indexes[-1] + 1 :],
        )
        times = [time for call in calls for time in (call.arrive, call.depart) if time is not None]
        if not times:
            name = (trip.name or trip.id)[:80]
            if not (times := _estimated(trip.calls, indexes[0])):
                notes.append(Phrase("Trip {trip} has no time here, and is left out.", trip=name))
                continue
            notes.append(Phrase("Trip {trip} has no time here, so one is estimated.", trip=name))
        origin, destination = _end(site, before[::-1]), _end(site, after)
        passes = all(call.passes for call in calls) and bool(before and after) and origin != destination
        arrive, depart = times[0] if before else times[-1], times[-1] if after else times[0]
        track = find(calls[0].stop.platform, site.running_tracks) or ""
        yield _Train(trip, _kind(trip), _named_number(trip.name), origin, destination, arrive, depart, passes, track)


def _estimated(calls: list[Call], index: int) -> list[int]:
    """A feed may time only some stops. The rest are spread evenly between them, to the minute."""
    earlier = [(at, call.depart) for at, call in enumerate(calls[:index]) if call.depart is not None]
    later = [(at, call.arrive) for at, call in enumerate(calls[index:], index) if call.arrive is not None]
    if not (earlier and later):
        return []
    (start, left), (end, reached) = earlier[-1], later[0]
    return [round((left + (reached - left) * (index - start) / (end - start)) / 60) * 60]


def _kind(trip: Trip) -> str:
    words = (re.match(r"\s*([^\W\d_]*)", name) for name in (trip.name, trip.route))
    return next(filter(None, (find(word[1], _KINDS) for word in words if word)), "Os")


def _named_number(name: str) -> str:
    """`EC 77` and `Os7903` are trains, but `R10` and `S 10` are lines."""
    for prefix, space, digits in _LABEL.findall(name):
        if not prefix or len(digits) > 2 or (space and find(prefix, _KINDS)):
            return str(int(digits))
    return ""


def _without_twins(trains: list[_Train], notes: list[Phrase]) -> list[_Train]:
    """A train with portions for two places is two trips, which are alike here."""
    kept: dict[object, _Train] = {}
    for train in trains:
        key = train.number or id(train), train.origin, train.destination, train.arrive, train.depart
        if kept.setdefault(key, train) is not train:
            notes.append(Phrase("Train {train} is in the feed twice, and is listed once.", train=train.number))
    return list(kept.values())


def _follow_blocks(trains: list[_Train], trips: list[Trip]) -> None:
    """A block's trips are worked by the same vehicles, one after another."""
    ending = {train.trip.id: train for train in trains if not train.destination}
    starting = {train.trip.id: train for train in trains if not train.origin}
    in_blocks = sorted((trip for trip in trips if trip.block), key=lambda trip: (trip.block, trip.calls[0].depart or 0))
    for one, other in pairwise(in_blocks):
        arrival, departure = ending.get(one.id), starting.get(other.id)
        if one.block == other.block and arrival and departure and arrival.arrive <= departure.depart:
            arrival.becomes = departure


def _joined(trains: list[_Train]) -> list[_Train]:
    """A trip that ends here and one that goes on under the same number are one train."""
    taken = {id(train.becomes) for train in trains}
    starting = [train for train in trains if not train.origin and id(train) not in taken]
    gone = set()
    for train in trains:
        if train.destination or not train.number:
            continue
        soon: Iterable[_Train] = (other for other in starting if 0 <= other.depart - train.arrive <= _LONGEST_HALT_S)
        for other in [train.becomes] if train.becomes else soon:
            if other.number == train.number and id(other) not in gone:
                train.destination, train.depart, train.becomes = other.destination, other.depart, None
                gone.add(id(other))
                break
    return [train for train in trains if id(train) not in gone]


def _number(trains: list[_Train], notes: list[Phrase]) -> None:
    """Give each train a number of its own. Those that the feed names come first."""
    reserved = {train.number for train in trains}
    used: set[str] = set()
    spare = (number for number in map(str, count(_FIRST_SPARE_NUMBER)) if number not in reserved and number not in used)
    unnamed = []
    for train in trains:
        if not train.number:
            digits = max(re.findall(r"(?<![0-9])[0-9]{1,6}(?![0-9])", train.trip.id), key=len, default="").lstrip("0")
            train.number = digits if digits and digits not in reserved and digits not in used else next(spare)
            unnamed.append(f"{train.trip.id[:80]} = {train.number}")
        elif train.number in used:
            old, train.number = train.number, next(spare)
            cause = Phrase(
                "Another train has the number {train}, so the one at {time} is {number}.",
                train=old,
                time=clock_text(train.arrive),
                number=train.number,
            )
            notes.append(cause)
        used.add(train.number)
    if unnamed:
        notes.append(Phrase("These trips have no train number, and are given one: {names}.", names=series(unnamed)))


def _row(train: _Train) -> tuple[str, ...]:
    arrive = clock_text(train.arrive) if train.origin else ""
    depart = clock_text(train.depart) if train.destination else ""
    times = ("", "", depart) if train.passes else (arrive, depart, "")
    becomes = train.becomes.number if train.becomes else ""
    return train.kind, train.number, train.origin, train.destination, *times, train.track, becomes
