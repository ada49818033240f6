"""Finding a scenario file and loading it."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple, TypeVar

from fsm.core.clock import HOUR, MINUTE, Clock
from fsm.core.names import find, fold
from fsm.core.phrase import Caption, InputError, Phrase, Value, series
from fsm.degraded.faults import Fault
from fsm.events import Notice
from fsm.joined.border import Border
from fsm.joined.railway import JoinedRailway
from fsm.railway import Railway
from fsm.timetable import Service
from scenarios.fault_parser import FaultParser, Mistake, PlannedFault, draw
from scenarios.grading.rules import RULES
from scenarios.jobs import build_vehicles
from scenarios.joined.shares import Share, check_alone, share_out
from scenarios.schema import (
    MOST_TRAINS,
    NO_LINKS,
    FaultConfig,
    Range,
    ScenarioConfig,
    TrainConfig,
    ends_at,
    playable_seats,
)
from scenarios.siding_jobs import build_wagons
from scenarios.spreadsheet import scenario_text, scenario_tree
from scenarios.timetable.rows import trains_of_the_day
from scenarios.timetabling import build_timetable, check_trains, start_of
from stations.files.forms import Form, filled
from stations.files.problems import FileError, Problems
from stations.files.tree import Tree
from stations.joining import MOST_PLACES, Joined, join
from stations.station import Station, load_station, locate

BETWEEN_FILES = "\f"  # no YAML file can hold a form feed
_FormT = TypeVar("_FormT", bound=Form)
_EXERCISES = Path(__file__).with_name("exercises")


class Scenario(NamedTuple):
    """A station and a timetable, ready to run. `text` is its file.

    A line of several places is its first place's scenario, with each other's in `joined`.
    """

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
    borders: tuple[Border, ...] = ()
    joined: tuple["Scenario", ...] = ()
    first_release: bool = False  # its text was stored by that release, and is read as that release read it

    @property
    def places(self) -> tuple["Scenario", ...]:
        return self, *self.joined

    @property
    def place_id(self) -> str:
        return "+".join(place.station.id for place in self.places)

    @property
    def place_name(self) -> str:
        return " – ".join(place.station.name for place in self.places)

    @property
    def station_texts(self) -> str:
        """Every place's file, to be stored."""
        return BETWEEN_FILES.join(place.station.text for place in self.places)

    @property
    def seats(self) -> list[str]:
        """Those that a person can take, at every place."""
        return [seat for place in self.places for seat in playable_seats(place.station.site)]

    @property
    def ends(self) -> list[str]:
        """The neighbours that trains come from."""
        return [line for p in self.places for line in p.station.site.lines if all(b.line != line for b in p.borders)]

    def place_of(self, seat: str) -> "Scenario":
        return next((place for place in self.joined if seat in place.station.site.seats), self)

    def name_of(self, seat: str) -> Value:
        """With its place's name, if another place has a seat that is called the same."""
        station = self.place_of(seat).station
        name = station.site.name_of(seat)
        alike = sum(other.name == name for place in self.places for other in place.station.site.seats.values())
        return series((name, station.name), " ") if self.joined and alike > 1 else name

    def drawn(self, seed: int, seats: Collection[str] = ()) -> "Scenario":
        """The scenario as one sitting meets it. People in these seats make their own mistakes."""
        chance = Random(seed)
        late_ms = {number: draw(span, chance) for number, span in self.lateness}
        first, *others = (
            place._replace(
                timetable=tuple(s._replace(late_ms=late_ms.get(s.number, s.late_ms)) for s in place.timetable),
                faults=tuple(fault.drawn(chance) for fault in place.planned_faults),
                mistakes=tuple(mistake for mistake in place.planned_mistakes if mistake.seat not in seats),
            )
            for place in self.places
        )
        return first._replace(joined=tuple(others))

    def railways(self) -> list[Railway]:
        """One for each place."""
        if not self.joined:
            return [self.railway()]
        clock = Clock(self.start_ms)
        built = {
            place.station.id: JoinedRailway(place.station.site, place.timetable + place.vehicles, clock, place.borders)
            for place in self.places
        }
        for place_id, railway in built.items():
            railway.meet(place_id, built)
        return [place._planned(built[place.station.id]) for place in self.places]

    def railway(self) -> Railway:
        return self._planned(Railway(self.station.site, self.timetable + self.vehicles, self.start_ms))

    def _planned(self, railway: Railway) -> Railway:
        for fault in self.faults:
            railway.plan(fault)
        for notice in self.notices:
            railway.plan(notice)
        return railway

    @property
    def limit_ms(self) -> int:
        """When the run is stopped, whatever is still to do."""
        last_ms = max((service.depart_ms + service.late_ms for service in self.timetable), default=self.start_ms)
        site = self.station.site
        walks_far = (
            not site.on_open_line and not site.hub and len({line.box for line in site.lines.values()}) < len(site.lines)
        )
        slow = (
            self.faults
            or walks_far
            or any(service.siding or service.serves or service.stabled_on for service in self.timetable)
        )
        last_ms = max([last_ms, *(fault.until_ms or 0 for fault in self.faults)])
        last_ms += max((fault.lasts_ms or 0 for fault in self.faults), default=0)
        last_ms += sum(len(service.wagons) for service in self.timetable) * 30 * MINUTE
        own_ms = last_ms + 2 * HOUR + len(self.timetable) * (HOUR if slow else 10 * MINUTE)
        return max([own_ms, *(place.limit_ms for place in self.joined)])


@cache
def exercises_by_place() -> dict[str, dict[str, Path]]:
    """The files are named `FOLDER/NN-ID.yaml`. course.txt has each folder and its place's name, in teaching order."""
    rows = (line.split(": ") for line in (_EXERCISES / "course.txt").read_text(encoding="utf-8").splitlines())
    return {
        name: {path.stem.partition("-")[2]: path for path in sorted((_EXERCISES / folder).glob("*.yaml"))}
        for folder, name in rows
    }


def _exercise_files() -> dict[str, Path]:
    return {name: path for files in exercises_by_place().values() for name, path in files.items()}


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
    return read_scenario(scenario_text(path), str(path), scenario_id)


def read_scenario(text: str, file: str, scenario_id: str, *stations: Station, first_release: bool = False) -> Scenario:
    problems = Problems(file)
    tree = scenario_tree(text, problems, first_release=first_release)
    places = _joined(stations or _stations_named_in(tree, problems), problems)
    station = places[0].station if len(places) == 1 else None
    beyond = _beyond(tree, places, problems)
    context = {"site": station.site, "ends": ends_at(station.site, beyond)} if station else {"site": None}
    try:
        sheet = filled(ScenarioConfig, tree, problems, **context).model_copy(update={"beyond": beyond})
    except FileError:
        if station:
            check_trains(_readable(tree, "trains", TrainConfig, context), station.site, problems)
            FaultParser(station.site, (), 0, problems).check_targets(_readable(tree, "faults", FaultConfig, context))
        raise FileError(file, problems.found) from None
    if not places:
        raise FileError(file, problems.found)
    sheet = _as_first_read(sheet) if first_release else trains_of_the_day(sheet, problems)
    start_ms = start_of(sheet)
    if station:
        check_alone(sheet, station, problems)
        shares = [Share(places[0], sheet, build_timetable(sheet, station.site, start_ms, problems), problems)]
    else:
        shares = share_out(sheet, places, start_ms, problems)
    first, *others = (_at_one_place(share, text, scenario_id, start_ms) for share in shares)
    problems.raise_any()
    return first._replace(joined=tuple(others), first_release=first_release)


def _as_first_read(sheet: ScenarioConfig) -> ScenarioConfig:
    """The first release knew no kinds of train, and linked no arrival to a departure."""
    trains = [train.model_copy(update={"kind": ""}) for train in sheet.trains]
    return sheet.model_copy(update={"trains": trains, "format": NO_LINKS})


def _beyond(tree: Tree, places: Sequence[Joined], problems: Problems) -> dict[str, tuple[str, ...]]:
    """The scenario's own places past each neighbour. They are read first, because the trains' ends depend on them."""
    entry, lines = _entry(tree, "beyond"), [line for station, _ in places for line in station.site.lines]
    beyond: dict[str, tuple[str, ...]] = {}
    for name, far in entry.items() if isinstance(entry, dict) and places else ():
        line = problems.name(("beyond", name), name, lines, Phrase("neighbour"))
        beyond[line] = tuple(place for place in (far if isinstance(far, list) else [far]) if isinstance(place, str))
        for place in beyond[line]:
            if any(find(place, others) for other, others in beyond.items() if other != line):
                problems.add(("beyond", name), Phrase("{name} must be on exactly one line.", name=place[:80]))
    return beyond


def _at_one_place(share: Share, text: str, scenario_id: str, start_ms: int) -> Scenario:
    (station, borders), sheet, timetable, problems = share
    happenings = FaultParser(station.site, timetable, start_ms, problems)
    vehicles = build_wagons if station.site.siding else build_vehicles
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
        vehicles=vehicles(sheet, timetable, station.site, start_ms, problems),
        notices=happenings.notices(sheet),
        books=sheet.books,
        weights=tuple(sheet.weights.items()),
        lateness=tuple((train.number_, train.late) for train in sheet.trains if train.late.low < train.late.high),
        planned_faults=happenings.faults(sheet),
        planned_mistakes=happenings.mistakes(sheet),
        borders=borders,
    )


def _entry(tree: Tree, name: str) -> Tree:
    return next((value for key, value in tree.items() if fold(key) == name), None) if isinstance(tree, dict) else None


def _readable(tree: Tree, section: str, form: type[_FormT], context: Mapping[str, object]) -> dict[int, _FormT]:
    """By their index. They are checked even if the rest of the file is at fault."""
    entries, readable = _entry(tree, section), {}
    for index, entry in enumerate(entries[:MOST_TRAINS] if isinstance(entries, list) else ()):
        with suppress(FileError):
            readable[index] = filled(form, entry, Problems(""), **context)
    return readable


def _stations_named_in(tree: Tree, problems: Problems) -> list[Station]:
    """The station comes first, so that the trains' names are checked with everything else."""
    entry = _entry(tree, "station")
    names = [name for name in (entry if isinstance(entry, list) else [entry]) if isinstance(name, str)]
    if entry == []:
        problems.add(("station",), Phrase("“{key}” is missing.", key="station"))
    stations = []
    for name in names[: MOST_PLACES + 1]:
        try:
            stations.append(load_graded_station(name.strip(), Path(problems.file).parent))
        except InputError as error:
            problems.add(("station",), error.phrase)
    return stations if len(stations) == len(names[: MOST_PLACES + 1]) else []


def _joined(stations: Sequence[Station], problems: Problems) -> list[Joined]:
    try:
        return join(stations, tuple(RULES)) if len(stations) > 1 else [Joined(station, ()) for station in stations]
    except InputError as error:
        problems.add(("station",), error.phrase)
        return []
