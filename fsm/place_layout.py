"""A place as the railway needs it: everything that never changes during a run."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, NamedTuple

from fsm.core.guards import Guard
from fsm.core.phrase import Caption
from fsm.equipment.apparatus import Apparatus
from fsm.equipment.frame import Frame
from fsm.equipment.light_crossing import LightCrossing
from fsm.equipment.line_block import LineBlock
from fsm.running.routes import Route
from fsm.running.track import Edge, Plan
from fsm.siding.layout import Siding
from fsm.track_use import Stabling, TrackUse

if TYPE_CHECKING:  # no other place waits for it
    from fsm.hub.layout import Hub


class Span(NamedTuple):
    low_km: float
    high_km: float

    def covers(self, km: float) -> bool:
        return self.low_km <= km <= self.high_km

    def meets(self, other: "Span") -> bool:
        return self.low_km <= other.high_km and other.low_km <= self.high_km


class Seat(NamedTuple):
    role: str  # dispatcher, signaller, shunter, keeper, guard or panel
    name: Caption
    km: float
    view: Span
    area: Span | None  # what it answers for being clear
    at: str = ""  # the neighbour where it sits, and that it speaks for


class Neighbour(NamedTuple):
    role: str  # station, or post (between two stations)
    km: float
    # Where its line counts its own kilometres: theirs at the place's km 0, and whether they rise with ours.
    zero_km: float = 0.0
    sense: int = 1

    def posted(self, km: float) -> float:
        return round(self.zero_km + self.sense * km, 6)

    def on_axis(self, posted_km: float) -> float:
        return round(self.sense * (posted_km - self.zero_km), 6)


class Line(NamedTuple):
    """The single line to a neighbouring station."""

    parties: tuple[str, ...]  # our dispatcher, each post in turn, the neighbour
    box: str  # the seat that works our end of it
    speed_mps: float
    length_m: float  # from the neighbour to the station's own kilometre
    permit_here: bool = False  # our end keeps its permit while the telephones work

    @property
    def sections(self) -> tuple[str, ...]:
        """The block sections' machines, from our end outward."""
        return _sections(self.parties)


@cache
def _sections(parties: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"section:{party}" for party in parties[1:])


class Signal(NamedTuple):
    kind: str  # home, starter, distant, block (automatic), or post (a neighbouring post's)
    km: float
    line: str
    sight_m: float
    seat: str = ""
    announces: str = ""  # the main signal of a distant, or the next one after a main signal
    light: bool = False


class Crossing(NamedTuple):
    """A worked crossing. It may reopen once a train is `past`, seen `complete`, or `reported` past."""

    km: float
    seat: str
    line: str
    reopen_inbound: str
    reopen_outbound: str
    protected: bool  # the home signal stands before it


class Stretch(NamedTuple):
    """The part of one edge that belongs to a track circuit."""

    edge: Edge
    span: Span


class Gap(NamedTuple):
    """Something that the locking leaves to the rule book. `kind` is points, crossing or conflict."""

    kind: str
    thing: str
    signals: tuple[str, ...]  # all of them, if none is named
    during: Guard
    article: str
    why: Caption


@dataclass(frozen=True, eq=False)
class PlaceLayout:
    """One place's track, equipment, seats and capabilities, as built from its station file."""

    name: str
    km: float
    seats: dict[str, Seat]
    neighbours: dict[str, Neighbour]
    lines: dict[str, Line]
    circuits: tuple[tuple[str, ...], ...]
    bells: tuple[tuple[str, str], ...]
    tracks: dict[str, str]  # each track's use: running or siding
    signals: dict[str, Signal]
    crossings: dict[str, Crossing]
    apparatus: Apparatus
    plan: Plan
    routes: dict[tuple[str, str, str], Route]  # by kind, neighbour and track
    priority: str  # the neighbour whose train is let in first
    shunting_ends_ms: int  # before an arrival
    kind: str = "station"  # the station file's preset. Nothing in this package reads it
    capabilities: frozenset[str] = frozenset()  # by id
    track_circuits: dict[str, tuple[Stretch, ...]] = field(default_factory=dict)
    frames: tuple[Frame, ...] = ()
    gaps: tuple[Gap, ...] = ()
    line_blocks: dict[str, LineBlock] = field(default_factory=dict)  # by the neighbour that each leads to
    light_crossings: dict[str, LightCrossing] = field(default_factory=dict)
    siding: Siding | None = None
    hub: "Hub | None" = None
    uses: dict[str, TrackUse] = field(default_factory=dict)  # by track
    unwired_lines: frozenset[str] = frozenset()
    stabling: Stabling = field(default_factory=Stabling)
    beyond: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the places that lie past each neighbour

    def has(self, capability: str) -> bool:
        return capability in self.capabilities

    @cached_property
    def on_open_line(self) -> bool:
        """Whether the place lies between stations, and so starts no trains of its own."""
        return self.has("block-post") or self.has("siding-service")

    @property
    def commanded_from(self) -> str:
        """The neighbour whose dispatcher commands the place, if it has none of its own."""
        return self.frames[0].command if self.frames else ""

    @property
    def branches(self) -> tuple[str, ...]:
        """The lines that the commanding dispatcher works by radio, under D3."""
        return self.frames[0].branches if self.frames else ()

    @property
    def as_hub(self) -> "Hub":
        assert self.hub, "only a place of that kind has one"
        return self.hub

    @property
    def goods_siding(self) -> Siding:
        assert self.siding, "only a place of that kind has one"
        return self.siding

    @cached_property
    def dispatcher(self) -> str:
        """The seat that speaks for the place on the line telephones."""
        return next(name for name, seat in self.seats.items() if seat.role in ("dispatcher", "keeper"))

    @cached_property
    def track_keeper(self) -> str:
        """The seat that chooses each train's track."""
        return (*self.with_role("panel"), self.dispatcher)[0]

    @cached_property
    def lines_served(self) -> dict[str, int]:
        """For each running track, the number of lines that trains can leave it by."""
        ways = {(j.track, j.line) for j in self.hub.journeys.values() if j.kind == "departure"} if self.hub else set()
        ways |= {(route.track, route.neighbour) for route in self.routes.values() if route.kind == "departure"}
        return {track: sum((track, line) in ways for line in self.lines) for track in self.running_tracks}

    def edges_of(self, track: str) -> frozenset[str]:
        """The tracks that make up this one, as the plan names them. Two tracks that share any cannot both be used."""
        return self.hub.stands[track].tracks if self.hub and track in self.hub.stands else frozenset([track])

    def speaker_for(self, neighbour: str) -> str:
        """The seat that sits at this neighbour, or else the neighbour itself."""
        return next((name for name, seat in self.seats.items() if seat.at == neighbour), neighbour)

    @property
    def running_tracks(self) -> list[str]:
        return [track for track, use in self.tracks.items() if use == "running"]

    def with_role(self, role: str) -> list[str]:
        return [name for name, seat in self.seats.items() if seat.role == role]

    def line_of(self, party: str) -> str:
        """The line that a neighbouring station or post is on."""
        return next(name for name, line in self.lines.items() if party in line.parties[1:])

    def signals_on(self, line: str, *kinds: str) -> list[str]:
        return [name for name, signal in self.signals.items() if signal.line == line and signal.kind in kinds]

    def starter_for(self, line: str, track: str) -> str:
        """The signal that lets a train leave this track for this line, or else the line's first starter."""
        route = self.routes.get(("departure", line, track))
        return route.signal if route else next(iter(self.signals_on(line, "starter")), "")

    def at_one_end(self, line: str, other: str) -> bool:
        """Whether both lines join the place at the same end, so that a train from one to the other must turn."""
        sides = {self.neighbours[name].km > self.km for name in (line, other) if name in self.lines}
        return line in self.lines and other in self.lines and len(sides) == 1

    def distants_of(self, signal: str) -> list[str]:
        return [
            name for name, distant in self.signals.items() if (distant.kind, distant.announces) == ("distant", signal)
        ]

    def box_of(self, route: Route) -> str:
        return self.lines[route.neighbour].box

    def reporters(self, route: Route) -> list[str]:
        """Who must report a route set and clear: every box for an arrival, its own for a departure."""
        return self.with_role("signaller") if route.kind == "arrival" else [self.box_of(route)]

    def name_of(self, seat: str) -> Caption:
        return self.seats[seat].name if seat in self.seats else Caption(seat)

    @property
    def party_names(self) -> dict[str, Caption]:
        """Of the seats and the neighbours."""
        return {name: self.name_of(name) for name in (*self.seats, *self.neighbours)}

    def routes_for(self, origin: str, destination: str, track: str) -> list[Route]:
        """The routes that an order names, departure first. Empty if any of them does not exist."""
        keys = [("departure", destination, track), ("arrival", origin, track)]
        found = [self.routes.get(key) for key in keys if key[1]]
        return [route for route in found if route] if all(found) else []
