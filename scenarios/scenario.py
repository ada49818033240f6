"""Finding a scenario file and loading it."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import NamedTuple

from fsm.core.clock import HOUR, MINUTE
from fsm.core.names import fold
from fsm.core.phrase import Caption, InputError
from fsm.degraded.faults import Fault
from fsm.events import Notice
from fsm.railway import Railway
from fsm.timetable import Service
from scenarios.grading.rules import RULES
from scenarios.happenings import Happenings, Mistake, PlannedFault, draw
from scenarios.jobs import build_vehicles
from scenarios.sheet import MOST_TRAINS, Range, ScenarioSheet, TrainSheet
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
    vehicles: tuple[Service, ...] = ()
    notices: tuple[Notice, ...] = ()
    books: bool = True
    weights: tuple[tuple[str, int], ...] = ()
    # What the file leaves to chance, and below it what `drawn` makes of that.
    lateness: tuple[tuple[str, Range], ...] = ()
    planned_faults: tuple[PlannedFault, ...] = ()
    planned_mistakes: tuple[Mistake, ...] = ()
    faults: tuple[Fault, ...] = ()
    mistakes: tuple[Mistake, ...] = ()

    def drawn(self, seed: int, seats: Collection[str] = ()) -> "Scenario":
        """The scenario as one sitting meets it. People in these seats make their own mistakes."""
        chance = Random(seed)
        late_ms = {number: draw(span, chance) for number, span in self.lateness}
        return self._replace(
            timetable=tuple(s._replace(late_ms=late_ms.get(s.number, s.late_ms)) for s in self.timetable),
            faults=tuple(fault.drawn(chance) for fault in self.planned_faults),
            mistakes=tuple(mistake for mistake in self.planned_mistakes if mistake.seat not in seats),
        )

    def railway(self) -> Railway:
        railway = Railway(self.station.site, self.timetable + self.vehicles, self.start_ms)
        for fault in self.faults:
            railway.plan(fault)
        for notice in self.notices:
            railway.plan(notice)
        return railway

    @property
    def limit_ms(self) -> int:
        """When the run is stopped, whatever is still to do."""
        last_ms = max((service.depart_ms + service.late_ms for service in self.timetable), default=self.start_ms)
        slow = self.faults or any(service.siding for service in self.timetable)
        last_ms = max([last_ms, *(fault.until_ms or 0 for fault in self.faults)])
        last_ms += max((fault.lasts_ms or 0 for fault in self.faults), default=0)
        return last_ms + 2 * HOUR + len(self.timetable) * (HOUR if slow else 10 * MINUTE)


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
    if station is None:
        raise FileError(file, problems.found)
    start_ms = start_of(sheet)
    timetable = build_timetable(sheet, station.site, start_ms, problems)
    happenings = Happenings(station.site, timetable, start_ms, problems)
    scenario = Scenario(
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
        vehicles=build_vehicles(sheet, timetable, station.site, start_ms, problems),
        notices=happenings.notices(sheet),
        books=sheet.books,
        weights=tuple(sheet.weights.items()),
        lateness=tuple((train.number_, train.late) for train in sheet.trains if train.late.low < train.late.high),
        planned_faults=happenings.faults(sheet),
        planned_mistakes=happenings.mistakes(sheet),
    )
    problems.raise_any()
    return scenario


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
