"""A place as the railway needs it: everything that never changes during a run."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, NamedTuple

from fsm.core.guards import ALWAYS, Guard, States, devices_in
from fsm.core.machine import id_of, kind_of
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
    """A stretch of kilometres."""

    low_km: float
    high_km: float

    def covers(self, km: float) -> bool:
        return self.low_km <= km <= self.high_km

    def meets(self, other: "Span") -> bool:
        return self.low_km <= other.high_km and other.low_km <= self.high_km


class Seat(NamedTuple):
    """One person's workplace."""

    role: str  # dispatcher, signaller, shunter, keeper, guard or panel
    name: Caption
    km: float
    view: Span
    area: Span | None  # what it answers for being clear
    at: str = ""  # the neighbour where it sits, and that it speaks for


class Neighbour(NamedTuple):
    """The next station on a line, or a post on the way to it."""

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
    """A signal. If it serves several lines, `line` is the first of them."""

    kind: str  # home, starter, distant, block (automatic), or post (a neighbouring post's)
    km: float
    line: str
    sight_m: float
    seat: str = ""
    announces: str = ""  # the main signal of a distant, or the next one after a main signal
    light: bool = False
    given: Guard | None = None  # holds while it has been given to a train. None if no consent is kept for it
    instruments: tuple[str, ...] = ()  # the devices that its box works for it
    needs: Guard = ALWAYS  # at a route panel: what the file asks of the box before it can clear

    @property
    def blocks(self) -> list[str]:
        """The block windows by which it is given: its own, or that of the frame of each line that it serves."""
        return [id_of(device) for device in self.instruments if kind_of(device) == "block"]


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
    fallible_circuits: tuple[str, ...] = ()  # the track circuits that a fault can strike
    commanded_from: str = ""  # the neighbour whose dispatcher the place answers to, if it has none of its own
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

    def meets(self, needs: str) -> bool:
        """Whether the place has each of these capabilities, and lacks each that follows a minus."""
        return all(self.has(need.removeprefix("-")) != need.startswith("-") for need in needs.split())

    @cached_property
    def on_open_line(self) -> bool:
        """Whether the place lies between stations, and so starts no trains of its own."""
        return self.has("block-post") or self.has("siding-service")

    @property
    def branches(self) -> tuple[str, ...]:
        """The lines that the commanding dispatcher works by radio, under D3."""
        return self.frames[0].branches if self.frames else ()

    @property
    def rings(self) -> dict[str, int]:
        """Each party's calling code on the line telephone, if they have codes."""
        return self.frames[0].rings if self.frames else {}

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
    def boxes(self) -> list[str]:
        """The signallers, and a dispatcher who works the signals of some line in person."""
        own = any(signal.seat == self.dispatcher and signal.given for signal in self.signals.values())
        return self.with_role("signaller") + [self.dispatcher] * own

    @cached_property
    def lamp_boxes(self) -> list[str]:
        """The boxes with semaphores, which need paraffin lamps when the power fails."""
        arms = [signal.seat for signal in self.signals.values() if signal.given and not signal.light]
        return [box for box in self.boxes if box in arms]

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
        """The signals of these kinds that stand on this line, or that let trains onto it."""
        signals, own = self.signals.items(), self._signals_of_routes.get(line, ())
        return [name for name, signal in signals if (signal.line == line or name in own) and signal.kind in kinds]

    @cached_property
    def _signals_of_routes(self) -> dict[str, set[str]]:
        return {line: {r.signal for r in self.routes.values() if r.neighbour == line} for line in self.lines}

    def route_as_set(self, signal: str, states: States) -> Route | None:
        """The route that this signal's own box has set. Other seats' points may still spoil it."""
        routes = [route for route in self.routes.values() if route.signal == signal]
        box, devices = self.signals[signal].seat, self.apparatus.devices

        def lies_right(route: Route) -> bool:
            lies = ((f"points:{name}", lie) for name, lie in route.points)
            return all(states[points] == lie for points, lie in lies if box in devices[points].seats)

        # A panel's route is set before its points have run.
        return next((r for r in routes if r.cleared != ALWAYS and r.cleared.holds(states)), None) or next(
            filter(lies_right, routes), None
        )

    def line_beyond(self, signal: str, states: States) -> str:
        """The line that a starter leads to as its route is set, or else the line that the signal stands on."""
        route = self.route_as_set(signal, states) if self.signals[signal].kind == "starter" else None
        return route.neighbour if route else self.signals[signal].line

    def crossings_of(self, line: str) -> list[str]:
        """The crossings, with barriers or with lights, that a train to or from this line runs over."""
        if self.on_open_line:  # its routes run from one station to the other
            up = self.neighbours[line].km > self.km
            routed = {name for name, crossing in self.light_crossings.items() if (crossing.km > self.km) == up}
        else:
            routed = {name for route in self.routes.values() if route.neighbour == line for name in route.crossings}
        barriers = [name for name, crossing in self.crossings.items() if crossing.line == line]
        return barriers + [name for name in self.light_crossings if name in routed]

    def hazards_on(self, line: str) -> list[str]:
        """At a route panel: the crossings that a driver on this line must be warned of, should they fail."""
        return list(dict.fromkeys((*self.as_hub.lines[line].crossings, *self.crossings_of(line))))

    def is_tied(self, crossing: str) -> bool:
        """Whether some key or signal depends on these barriers being down."""
        barrier = f"barrier:{crossing}"
        signals = (move for move in self.apparatus.reactions_to.get(barrier, ()))
        levers = (m for m in self.apparatus.moves if m.verb == "pull" and barrier in devices_in(m.guard))
        return barrier in self.apparatus.locks_on or any(signals) or any(levers)

    def is_inside(self, crossing: str, line: str) -> bool:
        """Whether a train from this line passes the home signal before the crossing."""
        if crossing in self.crossings:
            return self.crossings[crossing].protected
        km, homes = self.light_crossings[crossing].km, self.signals_on(line, "home")
        return all(abs(km - self.km) < abs(self.signals[home].km - self.km) for home in homes)

    def to_restore(self, seat: str, *kinds: str) -> list[str]:
        """A seat's devices of these kinds that go back to rest between trains. A panel's points stay as they lie."""
        moves = self.apparatus.moves_of
        called = {
            name
            for name in self.apparatus.kept_by(seat, "points", "derailer")
            for _, m in moves[name]
            if m.verb == "crank"
        }
        return [name for name in self.apparatus.kept_by(seat, *kinds) if name not in called]

    def is_stuck(self, block: str, states: States) -> bool:
        """Whether a block is white though it stands for no train, as when it would not go back behind the last one."""
        consents = (f"consent:{name}" for name, signal in self.signals.items() if block in signal.blocks)
        return states.get(f"block:{block}") == "white" and all(states[consent] == "held" for consent in consents)

    def has_calling_on(self, signal: str) -> bool:
        return any(move.verb == "call-on" for _, move in self.apparatus.moves_of[f"signal:{signal}"])

    def has_bell(self, seat: str) -> bool:
        """Whether a block bell joins this seat and the dispatcher."""
        return seat != self.dispatcher and any({seat, self.dispatcher} == set(bell) for bell in self.bells)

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
        if (box := self.box_of(route)) == self.dispatcher:
            return []
        return self.with_role("signaller") if route.kind == "arrival" else [box]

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
