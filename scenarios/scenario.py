"""Finding a scenario file and loading it."""

from pathlib import Path
from typing import NamedTuple

from fsm.core.clock import HOUR, MINUTE
from fsm.core.names import fold
from fsm.core.phrase import Caption, InputError, Phrase
from fsm.timetable import Service
from scenarios.sheet import ScenarioSheet
from scenarios.timetabling import build_timetable, start_of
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
    sheet = filled(ScenarioSheet, tree, problems, site=station.site if station else None)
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


def _station_named_in(tree: Tree, problems: Problems) -> Station | None:
    """The station comes first, so that the trains' names are checked with everything else."""
    names = [value for key, value in tree.items() if fold(key) == "station"] if isinstance(tree, dict) else []
    if not names or not isinstance(names[0], str):
        return None
    try:
        return load_station(names[0].strip(), Path(problems.file).parent)
    except InputError as error:
        problems.add(("station",), error.phrase)
        return None
