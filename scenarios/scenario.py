"""Finding a scenario file and loading it."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fsm.core.clock import HOUR, MINUTE
from fsm.core.names import fold
from fsm.core.phrase import Caption, InputError, Phrase
from fsm.railway import Railway
from fsm.timetable import Service
from scenarios.grading.rules import RULES
from scenarios.sheet import MOST_TRAINS, ScenarioSheet, TrainSheet
from scenarios.timetabling import build_timetable, check_trains, start_of
from stations.files.forms import filled
from stations.files.problems import FileError, Problems
from stations.files.text import read_text
from stations.files.tree import Tree, read_tree
from stations.station import Station, load_station, locate

_EXERCISES = Path(__file__).with_name("exercises")


class Scenario(NamedTuple):
    """A station and a timetable, ready to run. `text` is its file."""

    id: str
    station: Station
    title: Caption = Caption()
    briefing: Caption = Caption()
    seat: str = ""
    mode: str = "practice"
    start_ms: int = 0
    pass_mark: int = 70
    timetable: tuple[Service, ...] = ()
    text: str = ""

    def drawn(self, seed: int, seats: Collection[str] = ()) -> "Scenario":
        """The scenario as one sitting meets it, with people in these seats."""
        return self

    def railway(self) -> Railway:
        return Railway(self.station.site, self.timetable, self.start_ms)

    @property
    def limit_ms(self) -> int:
        """When the run is stopped, whatever is still to do."""
        last_ms = max((service.depart_ms + service.late_ms for service in self.timetable), default=self.start_ms)
        return last_ms + 2 * HOUR + len(self.timetable) * 10 * MINUTE


def _exercise_files() -> dict[str, Path]:
    """The files are named `STATION/NN-ID.yaml`, so that they sort in teaching order."""
    return {path.stem.partition("-")[2]: path for path in sorted(_EXERCISES.glob("*/*.yaml"))}


def bundled_exercises() -> list[str]:
    """The exercises' ids, in teaching order."""
    return list(_exercise_files())


def load_graded_station(name: str | Path, folder: Path = Path()) -> Station:
    """Load a station, and check too that each rule it cites an article for is one that is graded."""
    return load_station(name, folder, tuple(RULES))


def load_scenario(name: str | Path) -> Scenario:
    """Load a bundled exercise by its id, or a scenario file by its path."""
    bundled = _exercise_files()
    path = locate(name, bundled)
    scenario_id = next((key for key, known in bundled.items() if known == path), path.stem)
    return read_scenario(read_text(path), str(path), scenario_id)


def read_scenario(text: str, file: str, scenario_id: str, station: Station | None = None) -> Scenario:
    problems = Problems(file)
    tree = read_tree(text, problems)
    station = station or _station_named_in(tree, problems)
    try:
        sheet = filled(ScenarioSheet, tree, problems, site=station.site if station else None)
    except FileError:
        if station:
            check_trains(_readable_trains(tree, station), station.site, problems)
        raise FileError(file, problems.found) from None
    if sheet.faults:
        problems.add(("faults",), Phrase("This release cannot simulate faults. Remove them to run the trains."))
    if station is None:
        raise FileError(file, problems.found)
    start_ms = start_of(sheet)
    timetable = build_timetable(sheet, station.site, start_ms, problems)
    problems.raise_any()
    return Scenario(
        id=scenario_id,
        station=station,
        title=sheet.title if any(sheet.title) else Caption(scenario_id),
        briefing=sheet.briefing,
        seat=sheet.seat or station.site.dispatcher,
        mode=sheet.mode,
        start_ms=start_ms,
        pass_mark=sheet.pass_mark,
        timetable=timetable,
        text=text,
    )


def _entry(tree: Tree, name: str) -> Tree:
    return next((value for key, value in tree.items() if fold(key) == name), None) if isinstance(tree, dict) else None


def _readable_trains(tree: Tree, station: Station) -> dict[int, TrainSheet]:
    """By their index. They are checked even if the rest of the file is at fault."""
    trains, readable = _entry(tree, "trains"), {}
    for index, train in enumerate(trains[:MOST_TRAINS] if isinstance(trains, list) else ()):
        with suppress(FileError):
            readable[index] = filled(TrainSheet, train, Problems(""), site=station.site)
    return readable


def _station_named_in(tree: Tree, problems: Problems) -> Station | None:
    """The station comes first, so that the trains' names are checked with everything else."""
    if not isinstance(name := _entry(tree, "station"), str):
        return None
    try:
        return load_graded_station(name.strip(), Path(problems.file).parent)
    except InputError as error:
        problems.add(("station",), error.phrase)
        return None
