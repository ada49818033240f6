"""The scenario file's schema. docs/files.md describes it."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any

from pydantic import Field, PlainValidator, ValidationInfo

from fsm.core import settings
from fsm.core.names import resolve, train_number
from fsm.core.phrase import Caption, Phrase
from fsm.site import Site
from stations.files.forms import Form, Text, TimeOfDay, Word, choice, number, scalar, version, word

FORMAT = 1
MODES = ("lesson", "practice", "exam")
EVERY_SEAT = "all"
LONGEST_TRAIN_M = 1500
MOST_TRAINS = 5000


def at_station(known: Callable[[Site], Iterable[str]], noun: Phrase) -> PlainValidator:
    """One of the station's names. With no station to ask, that fault is reported and this one waits."""

    def read(value: Any, info: ValidationInfo) -> str:
        site = info.context["site"] if info.context else None
        return resolve(word(value), known(site), noun) if site else word(value)

    return PlainValidator(read)


def playable_seats(site: Site) -> list[str]:
    return [*site.with_role("dispatcher"), *site.with_role("signaller")]


End = Annotated[str, at_station(lambda site: site.lines, Phrase("neighbour"))]
Day = Annotated[int, number(0, 366, whole=True)]


class TrainSheet(Form):
    number_: Annotated[str, scalar(train_number)]
    from_: End = ""
    to: End = ""
    arrive: TimeOfDay | None = None
    depart: TimeOfDay | None = None
    pass_: TimeOfDay | None = None
    day: Day = 0
    track: Annotated[str, at_station(lambda site: site.running_tracks, Phrase("running track"))] = ""
    length: Annotated[float, number(5, LONGEST_TRAIN_M, unit="m")] = settings.TRAIN_LENGTH_M
    late: Annotated[float, number(0, 1440, unit="min")] = 0


class ScenarioSheet(Form):
    format: Annotated[int, version(FORMAT)] = FORMAT
    title: Text = Caption()
    briefing: Text = Caption()
    station: Word
    seat: Annotated[str, at_station(lambda site: [*playable_seats(site), EVERY_SEAT], Phrase("seat"))] = ""
    mode: Annotated[str, choice(*MODES)] = "practice"
    start: TimeOfDay | None = None
    pass_mark: Annotated[int, number(0, 100, whole=True)] = 70
    trains: list[TrainSheet]
    faults: list[Any] = Field(default_factory=list)
