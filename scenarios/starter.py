"""A commented scenario to start from, with trains that the station can take."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from fsm.core.clock import HOUR, MINUTE, hhmm
from fsm.core.phrase import InputError
from fsm.degraded.tables import targets
from scenarios.scenario import read_scenario
from scenarios.schema import playable_seats
from stations.station import Station

_TEXT = """\
# A scenario: a station, a timetable, and whatever is to go wrong. Only `station` and `trains` are needed.
format: 2
title: A first morning
briefing: Work each train through as booked.
station: {station}  # a bundled id, or a path from this file's folder
seat: {seat}  # {seats} or all
mode: practice  # lesson, practice or exam
start: 06:00
pass-mark: 70

# A train stops (`arrive` and `depart`) or passes (`pass`). It may have a `kind` such as Os or Pn, a `track`,
# a `length` in metres, and `late` in minutes. The list may also be a spreadsheet: `trains: timetable.xlsx`.
# The neighbours here: {neighbours}.
trains:
{trains}

# Take the # off these lines for a fault. From a range such as 10..20, each sitting draws its own value.
# faults:
#   - {{kind: {fault}, at: 06:05, for: 10..20}}
"""


def quoted(name: str) -> str:
    return name if re.fullmatch(r"\w[\w ./-]*", name) and name != "null" else json.dumps(name, ensure_ascii=False)


def workable_ways(station: Station) -> Iterator[str]:
    """Each kind of plain train that this place takes, with ARRIVE and DEPART for its times. Through trains first."""
    pairs = sorted(product(station.site.lines, repeat=2), key=lambda ends: ends[0] == ends[1])
    for (origin, destination), times in product(pairs, ("arrive: ARRIVE, depart: DEPART", "pass: ARRIVE")):
        way = f"from: {quoted(origin)}, to: {quoted(destination)}, {times}"
        with suppress(InputError):
            read_scenario(f"station: here\ntrains: [{{number: 1, {timed(way, HOUR)}}}]", "", "", station)
            yield way


def timed(way: str, arrive_ms: int, stands_ms: int = 5 * MINUTE) -> str:
    return way.replace(": ARRIVE", f": {hhmm(arrive_ms)}").replace(": DEPART", f": {hhmm(arrive_ms + stands_ms)}")


def starter_scenario(station: Station, named: str) -> str:
    site, ways = station.site, list(workable_ways(station))
    ways = [way for way in ways if "pass: " in way or len(ways) < 3] or ways
    first = next(workable_ways(station), "")
    chosen = [first, next((way for way in ways if way[:20] != first[:20]), first)]
    trains = [
        f"  - {{number: {101 + i}, {timed(way, 6 * HOUR + (20 + 30 * i) * MINUTE)}}}" for i, way in enumerate(chosen)
    ]
    kind, names = next((k, names) for k, names in targets(site, ()).items() if names and k in ("line-phone", "signal"))
    return _TEXT.format(
        station=quoted(named),
        seat=quoted(site.dispatcher),
        seats=", ".join(playable_seats(site)),
        neighbours=", ".join(site.lines),
        trains="\n".join(trains),
        fault=f"{kind}, target: {quoted(names[0])}",
    )
