"""The rows of a timetable as people keep them, made into one row for each train that runs on the day."""

from pathlib import Path

from fsm.core.clock import DAY
from fsm.core.phrase import Phrase
from scenarios.schema import ScenarioConfig, TrainConfig
from scenarios.timetabling import first_time, on_or_after, start_of
from stations.files.problems import Problems


def trains_of_the_day(sheet: ScenarioConfig, problems: Problems) -> ScenarioConfig:
    """The sheet without the trains that do not run, and with a row such as `5501/5504` as two.

    Problems that are found afterwards still get the lines of the rows as written.
    """
    running = _running(sheet, problems)
    numbers = {train.number_ for train in running.values()}
    rows = [(index, part) for index, train in running.items() for part in _parted(train, numbers)]
    problems.renumber("trains", [index for index, _ in rows])
    return sheet.model_copy(update={"trains": [train for _, train in rows]})


def _running(sheet: ScenarioConfig, problems: Problems) -> dict[int, TrainConfig]:
    trains = dict(enumerate(sheet.trains))
    if not any(train.runs for train in sheet.trains):
        return trains
    if sheet.weekday is None:
        problems.add(("weekday",), _which_day(sheet, Path(problems.file)))
        problems.raise_any()
    start_ms, weekday = start_of(sheet), sheet.weekday or 0

    def days_on(train: TrainConfig) -> int:
        """A time written as 24:20 belongs to the day before, but 0:20 in a night shift does not."""
        time_ms = first_time(train) or 0
        return train.day + (on_or_after(time_ms, start_ms) // DAY if time_ms < DAY else 0)

    # A run that begins just before midnight for the sake of its first train is still that train's day.
    first = min(map(days_on, sheet.trains)) if sheet.start is None else 0
    running = {i: t for i, t in trains.items() if not t.runs or (weekday - 1 + days_on(t) - first) % 7 + 1 in t.runs}
    if not running:
        problems.add(("weekday",), Phrase("No train runs on day {day} of the week.", day=weekday))
        problems.raise_any()
    return running


def _which_day(sheet: ScenarioConfig, file: Path) -> Phrase:
    if file.suffix.lower() in (".yaml", ".yml", ""):
        return Phrase("Some trains run only on certain days. Add “weekday”, from 1 for Monday to 7 for Sunday.")
    return Phrase(
        "Some trains run only on certain days. Write a scenario file with “station: {station}”, “trains: {file}” and "
        "“weekday”, from 1 for Monday to 7 for Sunday.",
        station=sheet.station[0],
        file=file.name,
    )


def _parted(train: TrainConfig, numbers: set[str]) -> list[TrainConfig]:
    """A train that changes its number here, unless the train that it becomes has a row of its own."""
    if not (train.becomes and train.to and train.from_) or train.becomes.number in numbers or train.pass_ is not None:
        return [train]
    arrive, depart = (train.depart if train.arrive is None else train.arrive), train.depart
    arrival = {"arrive": arrive, "to": "", "depart": None, "shunt": None}
    departure = {
        "number_": train.becomes.number,
        "kind": train.becomes.kind or train.kind,
        "depart": arrive if depart is None else depart,
        "from_": "",
        "arrive": None,
        "becomes": None,
        "late": TrainConfig.model_fields["late"].default,
    }
    return [train.model_copy(update=arrival), train.model_copy(update=departure)]
