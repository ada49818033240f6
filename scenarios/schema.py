"""The scenario file's schema. docs/files.md describes it."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from pydantic import Field, PlainValidator, ValidationInfo, model_validator

from fsm.categories import CATEGORIES
from fsm.core import settings
from fsm.core.clock import DAY, time_of_day
from fsm.core.names import find, fold, resolve, train_number
from fsm.core.phrase import Caption, InputError, Phrase
from fsm.degraded.tables import MODES as FAULT_KINDS
from fsm.place_layout import PlaceLayout
from fsm.siding.layout import LOCK_IN, RETURN
from fsm.timetable import IN_TRAIN
from scenarios.grading.rules import RULES
from scenarios.timetable.ends import Beyond, Ends
from stations.files.forms import (
    ANY_WORD,
    NO_ENTRIES,
    NO_ITEMS,
    Form,
    Km,
    Reading,
    Switch,
    Text,
    TimeOfDay,
    Word,
    Words,
    choice,
    number,
    read_number,
    scalar,
    version,
    word,
)

FORMAT = 2
NO_LINKS = 0  # stands for the format of a scenario that the first release stored in a journal or an exam
SCHEMA = Path(__file__).with_name("scenario.schema.json")  # `make docs` writes it from these models
MODES = ("lesson", "practice", "exam")
EVERY_SEAT = "all"
DEPOT = "depot"
LONGEST_TRAIN_M = 1500
MOST_TRAINS = 5000
MISTAKES = ("wrong-read-back", "wrong-track", "offer-line-busy")
_ROLES = ("dispatcher", "panel", "keeper", "signaller", "guard", "shunter")
_KIND_WORDS = {"osobni": "Os", "spesny": "Sp", "rychlik": "R", "nakladni": "Pn", "passenger": "Os", "goods": "Pn"}
_DAY_SIGNS = str.maketrans({"X": " 1-5 ", "x": " 1-5 ", "+": " 7 ", "†": " 7 ", "–": "-"})
_RANGE = re.compile(r"(.+?)\s*(?:\.\.|–|-)\s*(.+)")


def at_station(known: Callable[[PlaceLayout], Iterable[str]], noun: Phrase) -> PlainValidator:
    """One of the station's names. With no station to ask, that fault is reported and this one waits."""

    def read(value: Any, info: ValidationInfo) -> str:
        site = info.context["site"] if info.context else None
        return resolve(word(value), known(site), noun) if site else word(value)

    return Reading(read, schema=ANY_WORD)


def playable_seats(site: PlaceLayout) -> list[str]:
    return sorted(site.seats, key=lambda seat: _ROLES.index(site.seats[seat].role))


class Range(NamedTuple):
    """Milliseconds. One value is a range of no width."""

    low: int
    high: int


def _range(text: str, read: Callable[[str], int]) -> Range:
    return Range(*map(read, match.groups() if (match := _RANGE.fullmatch(text)) else (text, text)))


def _minutes(text: str) -> Range:
    span = _range(text, lambda part: round(read_number(part, 0, 1440, unit="min") * 60) * 1000)
    if span.low > span.high:
        raise InputError(Phrase("The range “{text}” runs backward.", text=text[:80]))
    return span


def ends_at(site: PlaceLayout, beyond: Beyond) -> Ends:
    """Where trains can come from and go to. A goods siding is itself such an end, for the train that serves it."""
    own = [site.name] if site.siding else [DEPOT] if site.hub and site.hub.depot else []
    return Ends([*site.lines, *own], [site.name], site.beyond, beyond)


def _end(value: Any, info: ValidationInfo) -> str:
    ends: Ends | None = info.context.get("ends") if info.context else None
    return ends.resolve(word(value)) if ends else word(value)


class TrainName(NamedTuple):
    """A train's number, with its kind if that is written in front."""

    number: str
    kind: str


def _train_name(text: str) -> TrainName:
    number = train_number(text)
    return TrainName(number, find(text.strip().removesuffix(number).strip(), CATEGORIES) or "")


def _kind(text: str) -> str:
    return _KIND_WORDS.get(fold(text)) or resolve(text, CATEGORIES, Phrase("kind of train"))


def _days(text: str) -> frozenset[int]:
    """Read running days such as `X`, `6,+` or `1-5`. A spreadsheet may have made `6.7` of `6,7`."""
    if fold(text) in ("daily", "denne"):
        return frozenset(range(1, 8))
    spans = re.findall(r"([1-7])(?:\s*-\s*([1-7]))?", spaced := text.translate(_DAY_SIGNS))
    if not spans or not re.fullmatch(r"(?:[1-7](?:\s*-\s*[1-7])?|[\s,;./])+", spaced):
        raise InputError(
            Phrase(
                "“{text}” names no days. Write X for Monday to Friday, + for Sunday, or digits, as in 6,7 or 1-5.",
                text=text[:80],
            )
        )
    # A span such as 6-1 goes on into the next week.
    return frozenset((int(a) - 1 + n) % 7 + 1 for a, b in spans for n in range((int(b or a) - int(a)) % 7 + 1))


End = Annotated[str, Reading(_end, schema=ANY_WORD)]
TrainTime = Annotated[int, scalar(lambda text: time_of_day(text, 2 * DAY))]
Track = Annotated[str, at_station(lambda site: site.tracks, Phrase("track"))]
Day = Annotated[int, number(0, 366, whole=True)]
Number = Annotated[str, scalar(train_number)]
Length = Annotated[float, number(5, LONGEST_TRAIN_M, unit="m")]
Minutes = Annotated[Range, scalar(_minutes)]
Times = Annotated[Range, scalar(lambda text: _range(text, time_of_day))]


class ShuntConfig(Form):
    """A train's work in a siding."""

    track: Track
    set_down: Length = 0
    pick_up: Length = 0


class PmdConfig(Form):
    """A trip that turns on the open line."""

    km: Km
    back: TimeOfDay
    trap: Switch = False


class CallConfig(Form):
    """What a train does at one more place of a line."""

    arrive: TimeOfDay | None = None
    depart: TimeOfDay | None = None
    pass_: TimeOfDay | None = None
    track: Word = ""


class WagonConfig(Form):
    """A named wagon at a goods siding."""

    name: Word
    from_: Word = IN_TRAIN
    to: Word = ""  # it stays where it is, if not given
    length: Annotated[float, number(5, 100, unit="m")] = settings.WAGON_M


class TrainConfig(Form):
    """One row of the timetable."""

    number_: Number
    kind: Annotated[str, scalar(_kind)] = ""
    from_: End = ""
    to: End = ""
    arrive: TrainTime | None = None
    depart: TrainTime | None = None
    pass_: TrainTime | None = None
    becomes: Annotated[TrainName, scalar(_train_name)] | None = None
    runs: Annotated[frozenset[int], scalar(_days)] = frozenset()
    day: Day = 0
    track: Annotated[str, at_station(lambda site: site.running_tracks, Phrase("running track"))] = ""
    length: Length = settings.TRAIN_LENGTH_M
    late: Minutes = Range(0, 0)
    at: dict[str, CallConfig] = NO_ENTRIES
    shunt: ShuntConfig | None = None
    pmd: PmdConfig | None = None
    unmarked: Switch = False
    service: Annotated[str, choice(LOCK_IN, RETURN)] = ""
    wagons: list[WagonConfig] = NO_ITEMS
    via: Word = ""  # at a hub, like the next
    engine: Switch = False
    electric: Switch = False

    @model_validator(mode="before")
    @classmethod
    def _read_number(cls, data: Any) -> Any:
        """`Os 5501/5504` gives the train's kind and the train that it becomes as well as its number."""
        key = find("number", data) if isinstance(data, dict) else None
        if key is None or not isinstance(data[key], str):
            return data
        first, _, second = (part.strip() for part in data[key].partition("/"))
        try:
            number, kind = _train_name(first)
            if second and len(second) <= 2 < len(number) - 1:  # 5501/4 is short for 5501/5504
                second = number[: -len(second)] + second
            if second:
                _train_name(second)
        except InputError:
            return data  # for the number's own check to name
        implied = {name: value for name, value in {"kind": kind, "becomes": second}.items() if not find(name, data)}
        return data | {key: number} | {name: value for name, value in implied.items() if value}


class FaultConfig(Form):
    """A fault, and when it begins and ends."""

    kind: Annotated[str, choice(*FAULT_KINDS)]
    place: Word = ""
    target: Words = ()
    at: Times | None = None
    when: Word = ""
    until: Times | None = None
    for_: Minutes | None = None
    day: Day = 0


class VehiclesConfig(Form):
    """Vehicles that stand on a track from the start."""

    place: Word = ""
    track: Track
    length: Length = 30


class ChangeConfig(Form):
    """Word of a change in the traffic."""

    train: Number
    at: TimeOfDay
    day: Day = 0


class HoursConfig(Form):
    """The hours for which a junction is unstaffed."""

    from_: TimeOfDay
    until: TimeOfDay


class MistakeConfig(Form):
    """A slip that a colleague is to make."""

    kind: Annotated[str, choice(*MISTAKES)]
    place: Word = ""
    train: Number


class ScenarioConfig(Form):
    """A scenario file."""

    format: Annotated[int, version(FORMAT)] = FORMAT
    title: Text = Caption()
    briefing: Text = Caption()
    station: Words
    seat: Annotated[str, at_station(lambda site: [*playable_seats(site), EVERY_SEAT], Phrase("seat"))] = ""
    mode: Annotated[str, choice(*MODES)] = "practice"
    start: TimeOfDay | None = None
    weekday: Annotated[int, number(1, 7, whole=True)] | None = None
    beyond: dict[str, Words] = NO_ENTRIES
    pass_mark: Annotated[int, number(0, 100, whole=True)] = 70
    trains: list[TrainConfig] = Field(json_schema_extra={"type": "string", "pattern": r"\.[A-Za-z]{3,4}$"})
    faults: list[FaultConfig] = NO_ITEMS
    vehicles: list[VehiclesConfig] = NO_ITEMS
    changes: list[ChangeConfig] = NO_ITEMS
    handover: TimeOfDay | None = None
    escorts: list[TimeOfDay] = NO_ITEMS
    unstaffed: HoursConfig | None = None
    mistakes: list[MistakeConfig] = NO_ITEMS
    books: Switch = True
    weights: dict[Annotated[str, choice(*RULES)], Annotated[int, number(0, 100, whole=True)]] = Field(
        default_factory=dict
    )
