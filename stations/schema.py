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


class ChainageConfig(Cited):
    """Another line's kilometres: its `km` is the same spot as the place's `equals`."""

    km: Km
    equals: Km
    runs: Annotated[str, choice("with", "against")] = "with"


class Inflection(Form):
    """A name as Czech speech needs it: z Milína, do Milína, v Milíně."""

    from_: Word
    to: Word
    at: Word


class SeatConfig(Cited):
    """One person's workplace."""

    role: Annotated[str, choice("dispatcher", "signaller", "shunter", "keeper", "guard", "panel")]
    name: Text
    about: Text = Caption()
    spoken: Word = ""  # how it names itself on the telephone
    surname: Word = ""
    km: Km
    view: tuple[Km, Km]
    area: tuple[Km, Km] | None = None
    at: Word = ""  # the neighbour where it sits


class NeighbourConfig(Placed):
    """The next station on a line, or a post on the way to it."""

    km: Km
    forms: Inflection | None = None
    surname: Word = ""
    short: Word = ""


NO_DOUBLE_TRACK = Phrase("Double track is not supported: each line to a neighbour is a single track, used both ways.")


class LineConfig(Cited):
    """The single line to a neighbouring station."""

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


class TrackConfig(Cited):
    """A running track or a siding."""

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


class PointsConfig(Placed):
    """A set of points, and who works it."""

    km: Km
    fouling: Annotated[float, number(1, 500, unit="m")] = 40
    seats: Words
    rest: Annotated[str, choice("normal", "reverse")] = "normal"
    works: Works = "hand"  # at a hub, like the rest
    with_: Word = ""
    slip: Word = ""
    blades: Words = ()
    row: Row = 0


class DerailerConfig(Placed):
    """A derailer, and who works it."""

    km: Km
    track: Word
    seats: Words
    works: Works = "hand"  # at a hub, like the next
    by: Word = ""


class StretchConfig(Form):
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


class SignalConfig(Placed):
    """A signal."""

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


class TrackCircuitConfig(Cited):
    """A track circuit between two kilometres."""

    between: tuple[Km, Km]
    tracks: Words = ()  # all but the sidings, if none is given


class CrossingConfig(Cited):
    """A crossing with barriers, and when it may be opened behind a train."""

    line: Word
    inbound: Reopening
    outbound: Reopening


class KeyConfig(Cited):
    """A key, or a ring of keys."""

    type: Word = ""
    tag: Annotated[str, choice("square", "triangle", "circle", "tree", "plain")] = "plain"
    rest: Word = ""  # a lock, or a seat; its own lock if not given
    carries: Words = ()  # the keys on it, if it is a ring


class LockConfig(Cited):
    """A lock that holds a thing still while its key is out."""

    key: Word
    takes: Word = ""
    on: Word = ""  # `KIND ID`
    position: Word = "normal"
    seats: Words = ()


class CentralLockConfig(Cited):
    """A lock that frees each result key once it has the keys listed for it."""

    seat: Word
    frees: dict[str, list[Words]]


class FrameConfig(Cited):
    """A junction's frame."""

    command: Word
    rail: Word
    bolts: Words = ()
    trap: Word = ""
    rings: dict[str, Annotated[int, number(1, 9, whole=True)]] = NO_ENTRIES


class KeyholeConfig(Form):
    """When a relay lock takes a key in, and lets it out."""

    in_: Conditions = ()
    out: Conditions = ()


class RelayLockConfig(Cited):
    """A lock that holds its keys electrically."""

    seat: Word
    keys: dict[str, KeyholeConfig]
    opened_by: Words = ()  # of a central lock: the keys that share its one opening keyhole


class RelayConfig(Cited):
    """A relay, which a button or its conditions pick."""

    button: Word = ""
    seat: Word = ""  # or a neighbour
    picks_when: Conditions = ()
    drops_when: Conditions = ()  # if not given, it is up only while `picks_when` holds
    after: Seconds = 0


class LineBlockConfig(Cited):
    """The automatic block of a siding's line."""

    outbound: Words  # the track circuits of the first section in each direction
    inbound: Words
    keys_home: Conditions = ()


class LightCrossingConfig(Cited):
    """A crossing with lights that the trains work."""

    seat: Word
    approached_when: Conditions
    reached_when: Conditions
    works_when: Conditions = ()
    warning: Seconds = settings.WARNING_S


class SidingConfig(Cited):
    """How a goods siding is entered and served."""

    entry: Word
    joint: Word
    lock_in: Word  # the key for each way of serving it
    return_: Word
    out_speed: Speed = 30  # from the siding onto an empty line
    locked_in_when: Conditions
    line_released_when: Conditions


RouteKind = Annotated[str, choice("arrival", "departure")]


class HubCrossingConfig(Cited):
    """A crossing with lights that a hub's box watches."""

    line: Word
    type: Word = ""
    reach: tuple[Km, Km] | None = None
    tied: Words = ()


class ExceptionalConfig(Cited):
    """A hub's route that no signal clears for."""

    line: Word
    tracks: Words
    points: Words


class ShuntingBarConfig(Cited):
    """The signals past which nothing is shunted during a route."""

    route: RouteKind
    box: Word
    tracks: Words
    signals: Words


class FootwayConfig(Cited):
    """A footway over a hub's tracks."""

    km: Km
    tracks: Words


class HubConfig(Cited):
    """What only a hub has."""

    speed: Speed = 40  # between the tracks and the lines
    footway: FootwayConfig | None = None
    told_of_recorder: Words = ()
    spoken: dict[str, Words] = NO_ENTRIES
    pins: dict[str, dict[str, Words]] = NO_ENTRIES
    departure_pins: dict[str, dict[str, Words]] = NO_ENTRIES
    shunting_bars: list[ShuntingBarConfig] = NO_ITEMS
    overhead: dict[str, Words] = NO_ENTRIES
    crossings: dict[str, HubCrossingConfig] = NO_ENTRIES
    exceptional: list[ExceptionalConfig] = NO_ITEMS


class GapConfig(Cited):
    """It names one of `points`, `crossing` and `conflict`."""

    points: Word = ""
    crossing: Word = ""
    conflict: Words = ()  # two signals
    signals: Words = ()  # all of them, if none is named
    while_: Conditions = ()
    why: Text = Caption()


class WorkingConfig(Form):
    """The place's own margins and priorities."""

    clear_by: Metres = 0  # how far past the fouling mark a tail must be
    priority: Word = ""
    shunting_ends: Annotated[float, number(0, 60, unit="min")] = 0


class StationConfig(Form):
    """A station file."""

    format: Annotated[int, version(FORMAT)] = FORMAT
    id: Word
    name: Word
    kind: Annotated[str, choice("station", "junction", "siding", "hub")] = "station"
    forms: Inflection | None = None
    about: Text = Caption()
    rule_book: Word = ""
    km: Km
    chainages: dict[str, ChainageConfig] = NO_ENTRIES
    seats: dict[str, SeatConfig]
    neighbours: dict[str, NeighbourConfig]
    lines: dict[str, LineConfig]
    beyond: dict[str, Words] = NO_ENTRIES
    circuits: list[Words]
    bells: list[tuple[Word, Word]] = NO_ITEMS
    tracks: dict[str, TrackConfig]
    points: dict[str, PointsConfig] = NO_ENTRIES
    derailers: dict[str, DerailerConfig] = NO_ENTRIES
    plan: list[StretchConfig]
    signals: dict[str, SignalConfig]
    track_circuits: dict[str, TrackCircuitConfig] = NO_ENTRIES
    crossings: dict[str, CrossingConfig] = NO_ENTRIES
    keys: dict[str, KeyConfig] = NO_ENTRIES
    locks: dict[str, LockConfig] = NO_ENTRIES
    central_locks: dict[str, CentralLockConfig] = NO_ENTRIES
    frame: FrameConfig | None = None
    relay_locks: dict[str, RelayLockConfig] = NO_ENTRIES
    relays: dict[str, RelayConfig] = NO_ENTRIES
    line_blocks: dict[str, LineBlockConfig] = NO_ENTRIES
    light_crossings: dict[str, LightCrossingConfig] = NO_ENTRIES
    siding: SidingConfig | None = None
    hub: HubConfig = Field(default_factory=lambda: HubConfig())
    working: WorkingConfig = Field(default_factory=lambda: WorkingConfig())
    procedures: list[Annotated[str, choice("books", "telephone-book", "tags", "traffic-changes")]] = NO_ITEMS
    books: dict[str, dict[str, Text]] = NO_ENTRIES  # re-headed columns, by book and number
    gaps: list[GapConfig] = NO_ITEMS
    rules: dict[str, Word] = NO_ENTRIES
    scale: list[tuple[Km, Annotated[float, number(0, 100)]]] = NO_ITEMS
    assumptions: list[Text] = NO_ITEMS
