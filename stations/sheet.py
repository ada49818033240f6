"""The station file's schema. docs/files.md describes it."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, PlainValidator, model_validator

from fsm.core import settings
from fsm.core.names import fold
from fsm.core.phrase import Caption, InputError, Phrase
from stations.files.forms import (
    NO_ENTRIES,
    NO_ITEMS,
    Form,
    Km,
    Switch,
    Text,
    Word,
    Words,
    choice,
    number,
    version,
    word,
)

FORMAT = 1
SCHEMA = Path(__file__).with_name("station.schema.json")  # `make docs` writes it from these models

Metres = Annotated[float, number(0, 100_000, unit="m")]
Speed = Annotated[float, number(5, 300)]
Row = Annotated[int, number(-30, 30, whole=True)]
Works = Annotated[str, choice("hand", "lever", "motor", "locked")]
Reopening = Annotated[str, choice("past", "complete", "reported")]


class Cited(Form):
    """Anything that the place's rules describe, with the article that does."""

    article: Word = ""


class Placed(Cited):
    """Anything with a kilometre, which may be counted along another line than the place's own."""

    chainage: Word = ""


class ChainageSheet(Cited):
    """Another line's kilometres: its `km` is the same spot as the place's `equals`."""

    km: Km
    equals: Km
    runs: Annotated[str, choice("with", "against")] = "with"


class Inflection(Form):
    """A name as Czech speech needs it: z Milína, do Milína, v Milíně."""

    from_: Word
    to: Word
    at: Word


class SeatSheet(Cited):
    role: Annotated[str, choice("dispatcher", "signaller", "shunter", "keeper", "guard", "panel")]
    name: Text
    about: Text = Caption()
    spoken: Word = ""  # how it names itself on the telephone
    surname: Word = ""
    km: Km
    view: tuple[Km, Km]
    area: tuple[Km, Km] | None = None
    at: Word = ""  # the neighbour where it sits


class NeighbourSheet(Placed):
    km: Km
    forms: Inflection | None = None
    surname: Word = ""
    short: Word = ""


NO_DOUBLE_TRACK = Phrase("Double track is not supported: each line to a neighbour is a single track, used both ways.")


class LineSheet(Cited):
    box: Word = ""
    speed: Speed
    posts: Words = ()
    working: Annotated[str, choice("telephone", "D3", "automatic", "semi-automatic")] = "telephone"
    limit: Km | None = None  # at a hub: the shunting limit marker, in the line's own kilometres
    permit: Annotated[str, choice("here", "there")] = "there"
    wires: Switch = True
    row: Row = 0

    @model_validator(mode="before")
    @classmethod
    def _refuse_double_track(cls, data: Any) -> Any:
        if isinstance(data, dict) and any(fold(str(key)).startswith(("tracks", "double")) for key in data):
            raise InputError(NO_DOUBLE_TRACK)
        return data


class TrackSheet(Cited):
    use: Annotated[str, choice("running", "siding")]
    length: Metres = 0
    speed: Speed
    row: Row = 0
    between: tuple[Km, Km] | None = None  # a running track's fouling marks
    platform: Metres = 0
    passengers: Annotated[str, choice("yes", "no", "emergency")] = "yes"
    wires: Switch = True
    stabling: Switch = True  # whether sets may be put away on it, if it is a siding or takes no passengers
    role: Annotated[str, choice("link", "engines", "headshunt", "depot")] = ""  # at a hub, like the next two
    over: Words = ()  # the shorter tracks that it is made of
    circuit: Switch = True


class PointsSheet(Placed):
    km: Km
    fouling: Annotated[float, number(1, 500, unit="m")] = 40
    seats: Words
    rest: Annotated[str, choice("normal", "reverse")] = "normal"
    works: Works = "hand"  # at a hub, like the rest
    with_: Word = ""
    slip: Word = ""
    blades: Words = ()
    row: Row = 0


class DerailerSheet(Placed):
    km: Km
    track: Word
    seats: Words
    works: Works = "hand"  # at a hub, like the next
    by: Word = ""


class Stretch(Form):
    """Track between two ends: a neighbour, `POINTS toe|normal|reverse`, or `buffer KM`."""

    from_: Word
    to: Word
    track: Word = ""
    chainage: Word = ""  # of a buffer's kilometre
    circuit: Word = ""  # at a hub, if it is not named after its track
    crosses: Word = ""  # at a hub: the points whose crossover it crosses on the level


def _conditions(value: object) -> tuple[tuple[str, ...], ...]:
    items = value if isinstance(value, list) else [value]
    return tuple(tuple(map(word, item if isinstance(item, list) else [item])) for item in items)


# All of a list must hold, and any one of an inner list.
Conditions = Annotated[tuple[tuple[str, ...], ...], PlainValidator(_conditions)]
Seconds = Annotated[int, number(0, 3600, whole=True, unit="s")]


class SignalSheet(Placed):
    kind: Annotated[str, choice("home", "starter", "distant", "block", "post", "route", "shunt")]
    km: Km
    line: Word = ""
    sight: Metres = settings.SIGHT_M
    tracks: Words = ()
    announces: Word = ""
    post: Word = ""
    faces: Annotated[str, choice("inbound", "outbound", "up", "down")] = "inbound"  # at a post, or in a hub
    seat: Word = ""  # at a hub, like the next three
    by: Word = ""
    valid_for: Words = ()
    calling_on: Switch = True
    light: Switch = False
    clear_when: Conditions = ()  # an automatic signal
    clears_after: Conditions = ()  # needed for it to clear, but not to stay clear


class TrackCircuitSheet(Cited):
    between: tuple[Km, Km]
    tracks: Words = ()  # all but the sidings, if none is given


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


class FrameSheet(Cited):
    """A junction's frame."""

    command: Word
    rail: Word
    bolts: Words = ()
    trap: Word = ""
    rings: dict[str, Annotated[int, number(1, 9, whole=True)]] = NO_ENTRIES


class KeyholeSheet(Form):
    in_: Conditions = ()
    out: Conditions = ()


class RelayLockSheet(Cited):
    seat: Word
    keys: dict[str, KeyholeSheet]
    opened_by: Words = ()  # of a central lock: the keys that share its one opening keyhole


class RelaySheet(Cited):
    button: Word = ""
    seat: Word = ""  # or a neighbour
    picks_when: Conditions = ()
    drops_when: Conditions = ()  # if not given, it is up only while `picks_when` holds
    after: Seconds = 0


class LineBlockSheet(Cited):
    outbound: Words  # the track circuits of the first section in each direction
    inbound: Words
    keys_home: Conditions = ()


class LightCrossingSheet(Cited):
    seat: Word
    approached_when: Conditions
    reached_when: Conditions
    works_when: Conditions = ()
    warning: Seconds = settings.WARNING_S


class SidingSheet(Cited):
    entry: Word
    joint: Word
    lock_in: Word  # the key for each way of serving it
    return_: Word
    out_speed: Speed = 30  # from the siding onto an empty line
    locked_in_when: Conditions
    line_released_when: Conditions


RouteKind = Annotated[str, choice("arrival", "departure")]


class HubCrossingSheet(Cited):
    line: Word
    type: Word = ""
    reach: tuple[Km, Km] | None = None
    tied: Words = ()


class ExceptionalSheet(Cited):
    line: Word
    tracks: Words
    points: Words


class ShuntingBarSheet(Cited):
    route: RouteKind
    box: Word
    tracks: Words
    signals: Words


class FootwaySheet(Cited):
    km: Km
    tracks: Words


class HubSheet(Cited):
    speed: Speed = 40  # between the tracks and the lines
    footway: FootwaySheet | None = None
    told_of_recorder: Words = ()
    spoken: dict[str, Words] = NO_ENTRIES
    pins: dict[str, dict[str, Words]] = NO_ENTRIES
    departure_pins: dict[str, dict[str, Words]] = NO_ENTRIES
    shunting_bars: list[ShuntingBarSheet] = NO_ITEMS
    overhead: dict[str, Words] = NO_ENTRIES
    crossings: dict[str, HubCrossingSheet] = NO_ENTRIES
    exceptional: list[ExceptionalSheet] = NO_ITEMS


class GapSheet(Cited):
    """It names one of `points`, `crossing` and `conflict`."""

    points: Word = ""
    crossing: Word = ""
    conflict: Words = ()  # two signals
    signals: Words = ()  # all of them, if none is named
    while_: Conditions = ()
    why: Text = Caption()


class Working(Form):
    clear_by: Metres = 0  # how far past the fouling mark a tail must be
    priority: Word = ""
    shunting_ends: Annotated[float, number(0, 60, unit="min")] = 0


class StationSheet(Form):
    format: Annotated[int, version(FORMAT)] = FORMAT
    id: Word
    name: Word
    kind: Annotated[str, choice("station", "junction", "siding", "hub")] = "station"
    forms: Inflection | None = None
    about: Text = Caption()
    rule_book: Word = ""
    km: Km
    chainages: dict[str, ChainageSheet] = NO_ENTRIES
    seats: dict[str, SeatSheet]
    neighbours: dict[str, NeighbourSheet]
    lines: dict[str, LineSheet]
    beyond: dict[str, Words] = NO_ENTRIES
    circuits: list[Words]
    bells: list[tuple[Word, Word]] = NO_ITEMS
    tracks: dict[str, TrackSheet]
    points: dict[str, PointsSheet] = NO_ENTRIES
    derailers: dict[str, DerailerSheet] = NO_ENTRIES
    plan: list[Stretch]
    signals: dict[str, SignalSheet]
    track_circuits: dict[str, TrackCircuitSheet] = NO_ENTRIES
    crossings: dict[str, CrossingSheet] = NO_ENTRIES
    keys: dict[str, KeySheet] = NO_ENTRIES
    locks: dict[str, LockSheet] = NO_ENTRIES
    central_locks: dict[str, CentralLockSheet] = NO_ENTRIES
    frame: FrameSheet | None = None
    relay_locks: dict[str, RelayLockSheet] = NO_ENTRIES
    relays: dict[str, RelaySheet] = NO_ENTRIES
    line_blocks: dict[str, LineBlockSheet] = NO_ENTRIES
    light_crossings: dict[str, LightCrossingSheet] = NO_ENTRIES
    siding: SidingSheet | None = None
    hub: HubSheet = Field(default_factory=lambda: HubSheet())
    working: Working = Field(default_factory=lambda: Working())
    books: dict[str, dict[str, Text]] = NO_ENTRIES  # re-headed columns, by book and number
    gaps: list[GapSheet] = NO_ITEMS
    rules: dict[str, Word] = NO_ENTRIES
    scale: list[tuple[Km, Annotated[float, number(0, 100)]]] = NO_ITEMS
    assumptions: list[Text] = NO_ITEMS
