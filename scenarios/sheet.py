"""The scenario file's schema. docs/files.md describes it."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from pydantic import Field, PlainValidator, ValidationInfo

from fsm.core import settings
from fsm.core.clock import time_of_day
from fsm.core.names import resolve, train_number
from fsm.core.phrase import Caption, InputError, Phrase
from fsm.degraded.tables import MODES as FAULT_KINDS
from fsm.siding.layout import LOCK_IN, RETURN
from fsm.site import Site
from fsm.timetable import IN_TRAIN
from scenarios.grading.rules import RULES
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

FORMAT = 1
SCHEMA = Path(__file__).with_name("scenario.schema.json")  # `make docs` writes it from these models
MODES = ("lesson", "practice", "exam")
EVERY_SEAT = "all"
DEPOT = "depot"
LONGEST_TRAIN_M = 1500
MOST_TRAINS = 5000
MISTAKES = ("wrong-read-back", "wrong-track", "offer-line-busy")
_ROLES = ("dispatcher", "panel", "keeper", "signaller", "guard", "shunter")
_RANGE = re.compile(r"(.+?)\s*(?:\.\.|–|-)\s*(.+)")


def at_station(known: Callable[[Site], Iterable[str]], noun: Phrase) -> PlainValidator:
    """One of the station's names. With no station to ask, that fault is reported and this one waits."""

    def read(value: Any, info: ValidationInfo) -> str:
        site = info.context["site"] if info.context else None
        return resolve(word(value), known(site), noun) if site else word(value)

    return Reading(read, schema=ANY_WORD)


def playable_seats(site: Site) -> list[str]:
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


def _destinations(site: Site) -> list[str]:
    return [*site.lines, site.name] if site.siding else _origins(site)


def _origins(site: Site) -> list[str]:
    return [*site.lines, *([DEPOT] if site.hub and site.hub.depot else ())]


End = Annotated[str, at_station(lambda site: site.lines, Phrase("neighbour"))]
Track = Annotated[str, at_station(lambda site: site.tracks, Phrase("track"))]
Day = Annotated[int, number(0, 366, whole=True)]
Number = Annotated[str, scalar(train_number)]
Length = Annotated[float, number(5, LONGEST_TRAIN_M, unit="m")]
Minutes = Annotated[Range, scalar(_minutes)]
Times = Annotated[Range, scalar(lambda text: _range(text, time_of_day))]


class ShuntSheet(Form):
    track: Track
    set_down: Length = 0
    pick_up: Length = 0


class PmdSheet(Form):
    km: Km
    back: TimeOfDay
    trap: Switch = False


class CallSheet(Form):
    """What a train does at one more place of a line."""

    arrive: TimeOfDay | None = None
    depart: TimeOfDay | None = None
    pass_: TimeOfDay | None = None
    track: Word = ""


class WagonSheet(Form):
    name: Word
    from_: Word = IN_TRAIN
    to: Word = ""  # it stays where it is, if not given
    length: Annotated[float, number(5, 100, unit="m")] = settings.WAGON_M


class TrainSheet(Form):
    number_: Number
    from_: Annotated[str, at_station(_origins, Phrase("neighbour"))] = ""
    to: Annotated[str, at_station(_destinations, Phrase("neighbour"))] = ""
    arrive: TimeOfDay | None = None
    depart: TimeOfDay | None = None
    pass_: TimeOfDay | None = None
    day: Day = 0
    track: Annotated[str, at_station(lambda site: site.running_tracks, Phrase("running track"))] = ""
    length: Length = settings.TRAIN_LENGTH_M
    late: Minutes = Range(0, 0)
    at: dict[str, CallSheet] = NO_ENTRIES
    shunt: ShuntSheet | None = None
    pmd: PmdSheet | None = None
    unmarked: Switch = False
    service: Annotated[str, choice(LOCK_IN, RETURN)] = ""
    wagons: list[WagonSheet] = NO_ITEMS
    via: Word = ""  # at a hub, like the next two
    engine: Switch = False
    electric: Switch = False


class FaultSheet(Form):
    kind: Annotated[str, choice(*FAULT_KINDS)]
    place: Word = ""
    target: Words = ()
    at: Times | None = None
    when: Word = ""
    until: Times | None = None
    for_: Minutes | None = None
    day: Day = 0


class VehiclesSheet(Form):
    place: Word = ""
    track: Track
    length: Length = 30


class ChangeSheet(Form):
    train: Number
    at: TimeOfDay
    day: Day = 0


class HoursSheet(Form):
    from_: TimeOfDay
    until: TimeOfDay


class MistakeSheet(Form):
    kind: Annotated[str, choice(*MISTAKES)]
    place: Word = ""
    train: Number


class ScenarioSheet(Form):
    format: Annotated[int, version(FORMAT)] = FORMAT
    title: Text = Caption()
    briefing: Text = Caption()
    station: Words
    seat: Annotated[str, at_station(lambda site: [*playable_seats(site), EVERY_SEAT], Phrase("seat"))] = ""
    mode: Annotated[str, choice(*MODES)] = "practice"
    start: TimeOfDay | None = None
    pass_mark: Annotated[int, number(0, 100, whole=True)] = 70
    trains: list[TrainSheet] = Field(json_schema_extra={"type": "string", "pattern": r"\.(csv|tsv|CSV|TSV)$"})
    faults: list[FaultSheet] = NO_ITEMS
    vehicles: list[VehiclesSheet] = NO_ITEMS
    changes: list[ChangeSheet] = NO_ITEMS
    handover: TimeOfDay | None = None
    escorts: list[TimeOfDay] = NO_ITEMS
    unstaffed: HoursSheet | None = None
    mistakes: list[MistakeSheet] = NO_ITEMS
    books: Switch = True
    weights: dict[Annotated[str, choice(*RULES)], Annotated[int, number(0, 100, whole=True)]] = Field(
        default_factory=dict
    )
