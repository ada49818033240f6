"""The station file's schema. docs/files.md describes it."""

from typing import Annotated

from pydantic import Field

from fsm.core import settings
from fsm.core.phrase import Caption
from stations.files.forms import Form, Km, Text, Word, Words, choice, number, version

FORMAT = 1

Metres = Annotated[float, number(0, 100_000, unit="m")]
Speed = Annotated[float, number(5, 300)]
Reopening = Annotated[str, choice("past", "complete", "reported")]


class Cited(Form):
    """Anything that the place's rules describe, with the article that does."""

    article: Word = ""


class Inflection(Form):
    """A name as Czech speech needs it: z Milína, do Milína, v Milíně."""

    from_: Word
    to: Word
    at: Word


class SeatSheet(Cited):
    role: Annotated[str, choice("dispatcher", "signaller", "shunter")]
    name: Text
    about: Text = Caption()
    spoken: Word = ""  # how it names itself on the telephone
    surname: Word = ""
    km: Km
    view: tuple[Km, Km]
    area: tuple[Km, Km] | None = None


class NeighbourSheet(Cited):
    km: Km
    forms: Inflection | None = None
    surname: Word = ""


class LineSheet(Cited):
    box: Word
    speed: Speed
    posts: Words = ()


class TrackSheet(Cited):
    use: Annotated[str, choice("running", "siding")]
    length: Metres = 0
    speed: Speed
    row: Annotated[int, number(-30, 30, whole=True)] = 0
    between: tuple[Km, Km] | None = None  # a running track's fouling marks
    platform: Metres = 0


class PointsSheet(Cited):
    km: Km
    fouling: Annotated[float, number(1, 500, unit="m")] = 40
    seats: Words
    rest: Annotated[str, choice("normal", "reverse")] = "normal"


class DerailerSheet(Cited):
    km: Km
    track: Word
    seats: Words


class Stretch(Form):
    """Track between two ends: a neighbour, `POINTS toe|normal|reverse`, or `buffer KM`."""

    from_: Word
    to: Word
    track: Word = ""


class SignalSheet(Cited):
    kind: Annotated[str, choice("home", "starter", "distant", "post")]
    km: Km
    line: Word
    sight: Metres = settings.SIGHT_M
    tracks: Words = ()
    announces: Word = ""
    post: Word = ""
    faces: Annotated[str, choice("inbound", "outbound")] = "inbound"  # a post's signal only


class CrossingSheet(Cited):
    line: Word
    inbound: Reopening
    outbound: Reopening


class KeySheet(Cited):
    type: Word = ""
    tag: Annotated[str, choice("square", "triangle", "circle", "tree", "plain")] = "plain"
    rest: Word = ""  # a lock, or a seat; its own lock if not given
    carries: Words = ()  # the keys on it, if it is a ring


class LockSheet(Cited):
    key: Word
    takes: Word = ""
    on: Word = ""  # `KIND ID`
    position: Word = "normal"
    seats: Words = ()


class CentralLockSheet(Cited):
    seat: Word
    frees: dict[str, list[Words]]


class Working(Form):
    clear_by: Metres = 0  # how far past the fouling mark a tail must be
    priority: Word = ""
    shunting_ends: Annotated[float, number(0, 60, unit="min")] = 0


class StationSheet(Form):
    format: Annotated[int, version(FORMAT)] = FORMAT
    id: Word
    name: Word
    forms: Inflection | None = None
    about: Text = Caption()
    rule_book: Word = ""
    km: Km
    seats: dict[str, SeatSheet]
    neighbours: dict[str, NeighbourSheet]
    lines: dict[str, LineSheet]
    circuits: list[Words]
    bells: list[tuple[Word, Word]] = Field(default_factory=list)
    tracks: dict[str, TrackSheet]
    points: dict[str, PointsSheet] = Field(default_factory=dict)
    derailers: dict[str, DerailerSheet] = Field(default_factory=dict)
    plan: list[Stretch]
    signals: dict[str, SignalSheet]
    crossings: dict[str, CrossingSheet] = Field(default_factory=dict)
    keys: dict[str, KeySheet] = Field(default_factory=dict)
    locks: dict[str, LockSheet] = Field(default_factory=dict)
    central_locks: dict[str, CentralLockSheet] = Field(default_factory=dict)
    working: Working = Field(default_factory=lambda: Working())
    books: dict[str, dict[str, Text]] = Field(default_factory=dict)  # re-headed columns, by book and number
    rules: dict[str, Word] = Field(default_factory=dict)
    scale: list[tuple[Km, Annotated[float, number(0, 100)]]] = Field(default_factory=list)
    assumptions: list[Text] = Field(default_factory=list)
