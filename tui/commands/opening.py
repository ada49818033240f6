"""Telling what a name on the command line stands for."""

from pathlib import Path

from fsm.core.names import find, fold, resolve
from fsm.core.phrase import Phrase
from scenarios.scenario import Scenario, bundled_exercises, load_graded_station, load_scenario
from scenarios.schema import EVERY_SEAT
from scenarios.spreadsheet import is_timetable
from stations.files.problems import Problems
from stations.files.text import read_text
from stations.files.tree import read_tree
from stations.station import bundled_stations, locate


def station_or_scenario(name: str) -> Scenario:
    """A station comes as a scenario with no trains."""
    if find(name, bundled_exercises()):
        return load_scenario(name)
    if not find(name, bundled_stations()):
        path = locate(name, dict.fromkeys([*bundled_stations(), *bundled_exercises()], Path()))
        tree = None if is_timetable(path) else read_tree(read_text(path), Problems(name))
        keys = set(map(fold, tree)) if isinstance(tree, dict) else set()
        if keys.isdisjoint({"seats", "plan", "signals", "tracks"}):
            return load_scenario(name)
    station = load_graded_station(name)
    return Scenario(station.id, station, seat=EVERY_SEAT)


def seat_named(name: str, scenario: Scenario) -> str:
    seats = [*scenario.seats, EVERY_SEAT]
    return find(name.replace(" ", ""), seats) or resolve(name, seats, Phrase("seat"))
