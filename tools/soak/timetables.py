"""Random scenarios, made from whatever a place itself offers."""

from contextlib import suppress
from functools import cache
from random import Random

from fsm.core.clock import MINUTE, hhmm
from fsm.core.phrase import InputError
from fsm.degraded.tables import targets
from scenarios.scenario import Scenario, read_scenario
from scenarios.starter import quoted, timed, workable_ways
from stations.station import Station, read_station

_MOST_TRAINS = 6
_MOST_FAULTS = 3
_KINDS = ("Os", "Os", "R", "Pn", "Sv")


@cache
def _ways(station_text: str) -> list[str]:
    return list(workable_ways(read_station(station_text, "station")))


def random_scenario(station: Station, chance: Random) -> Scenario:
    """Every fault is repaired in the end. A line that the reader refuses is left out."""
    site, ways = station.site, _ways(station.text)
    start_ms = time_ms = chance.choice([300, 720, 1410]) * MINUTE
    head = f"station: {quoted(station.id)}\nstart: {hhmm(start_ms)}\ntrains:\n"
    scenario = read_scenario(
        f"{head}  - {{number: 100, {timed(ways[0], time_ms + 15 * MINUTE)}}}\n", "soak", "soak", station
    )

    def with_line(line: str) -> Scenario:
        with suppress(InputError):
            return read_scenario(f"{scenario.text}{line}\n", "soak", "soak", station)
        return scenario

    for number in range(101, 100 + chance.randint(1, _MOST_TRAINS)):
        time_ms += chance.choice([0, 1, 3, 5, 8, 12, 20]) * MINUTE
        words = [timed(chance.choice(ways), time_ms + 15 * MINUTE, chance.choice([0, 1, 3, 8, 15]) * MINUTE)]
        words.append(f"length: {chance.choice([14, 45, 45, 90, 180, 300])}")
        if not (site.on_open_line or site.hub) and chance.random() < 0.5:
            words.append(f"track: {quoted(chance.choice(site.running_tracks))}")
        words += [f"kind: {chance.choice(_KINDS)}"] * (chance.random() < 0.5)
        words += [f"late: {chance.randint(1, 25)}"] * (chance.random() < 0.25)
        scenario = with_line(f"  - {{number: {number}, {', '.join(words)}}}")
    for number in range(201, 201 + 10 * chance.choice([0, 0, 1, 2]), 10):  # sets, which may have to be put away
        ends = f"from: {quoted(chance.choice([*site.lines]))}, to: {quoted(chance.choice([*site.lines]))}"
        arrive_ms = start_ms + chance.randint(15, 40) * MINUTE
        times = f"arrive: {hhmm(arrive_ms)}, depart: {hhmm(arrive_ms + chance.choice([2, 8, 70, 150]) * MINUTE)}"
        scenario = with_line(f"  - {{number: {chance.choice(_KINDS)} {number}/{number + 1}, {ends}, {times}}}")
    scenario = with_line("faults:")
    known = {kind: names for kind, names in targets(site, (s.number for s in scenario.timetable)).items() if names}
    for _ in range(chance.randint(0, _MOST_FAULTS)):
        kind = chance.choice(list(known))
        target = f", target: {quoted(name)}" if (name := chance.choice(known[kind])) else ""
        at = f"{hhmm(start_ms + chance.randint(0, 45) * MINUTE)}:{chance.randint(0, 59):02}"
        scenario = with_line(f"  - {{kind: {kind}{target}, at: {at}, for: {chance.choice([2, 5, 10, 20, 40, 90])}}}")
    return scenario
