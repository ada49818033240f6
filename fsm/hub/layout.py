"""What never changes at a hub: where trains stand, the journeys between, and the parts that are locked for each.

A journey is a train's whole way in or out, or one shunting move. It is cut into parts at each main signal,
and wherever another seat takes over. One seat locks each part, with one machine.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from fsm.equipment.parts import Footprint, Lie, Part
from fsm.running.track import Edge
from fsm.timetable import Service

MARGIN_M = 5  # between a standing train and each end of its track


class Stand(NamedTuple):
    """A track on which trains stop."""

    low_km: float
    high_km: float
    tracks: frozenset[str]  # as the edges are named
    room_m: int
    role: str  # engines, headshunt, depot, siding, or else empty
    platform_m: float


@dataclass(frozen=True, eq=False)
class Journey:
    """A train's whole way in or out, or one shunting move."""

    kind: str  # arrival, departure or shunt
    line: str  # for a shunting move, the track that it starts from
    track: str
    label: str  # the track, and after a stroke what tells a variant from the basic way
    rising: bool
    points: Lie
    settings: Lie  # with the flank points
    parts: tuple[Part, ...]
    signals: tuple[str, ...]  # the main ones, or for a shunting move all
    circuits: frozenset[str]
    tracks: frozenset[str]
    edges: frozenset[Edge]
    ends_km: tuple[float, float]  # in running order
    footprint: Footprint
    room_m: int
    box: str = ""
    tied: tuple[str, ...] = ()  # crossings
    pins: Lie = ()  # for the far box
    far_boxes: tuple[str, ...] = ()  # those that must say that their end is safe
    guarded: tuple[str, ...] = ()  # hand points
    spoken: bool = False  # its box must report before the block is released
    exceptional: bool = False
    joins_midway: bool = False  # it comes onto its track from the side, so no train can turn back there
    bars: frozenset[str] = frozenset()  # signals that no shunting move may pass meanwhile
    over_footway: bool = False

    @property
    def unsignalled(self) -> bool:
        """The interlocking has no route for it."""
        return not self.parts

    @cached_property
    def box_part(self) -> Part | None:
        return next((part for part in self.parts if part.line), None)

    def clashes(self, other: "Journey") -> bool:
        barred = (self.kind == "shunt" and not other.bars.isdisjoint(self.signals)) or (
            other.kind == "shunt" and not self.bars.isdisjoint(other.signals)
        )
        same_line = self.line == other.line and "shunt" not in (self.kind, other.kind)
        return barred or same_line or self.footprint.clashes(other.footprint)


class HubLine(NamedTuple):
    """One of a hub's lines."""

    home: str  # the signal, which names its blocks and the track circuit inside it too
    short: str  # which names the line's own track circuit
    working: str  # telephone, automatic or semi-automatic
    rising: bool  # a train that leaves by it runs up the kilometres
    limit_km: float | None
    crossings: tuple[str, ...]  # those watched from here


class Points(NamedTuple):
    """A hub's set of points, and how it is worked."""

    seat: str
    works: str  # motor, lever, hand or locked
    group: tuple[str, ...]  # the devices that move together, its own among them
    circuit: str


@dataclass(frozen=True, eq=False)
class Hub:
    """A hub's tracks, journeys and parts."""

    panel: str  # the seat that commands the boxes and works the middle
    lines: dict[str, HubLine]
    stands: dict[str, Stand]
    points: dict[str, Points]
    journeys: dict[tuple[str, str, str], Journey]  # by kind, line and label; a shunting move's, from and to
    parts: dict[str, Part]
    shunts: dict[str, Part]
    circuits: tuple[str, ...]  # those within the station
    without_calling_on: frozenset[str]
    overhead: dict[str, frozenset[str]]
    told_of_recorder: tuple[str, ...]
    footway_km: float | None
    crossings: dict[str, tuple[str, str]] = field(default_factory=dict)  # all of them, with their line and type

    @cached_property
    def depot(self) -> str:
        return next((name for name, stand in self.stands.items() if stand.role == "depot"), "")

    @cached_property
    def line_at(self) -> dict[str, str]:
        """The line of each home signal."""
        return {line.home: name for name, line in self.lines.items()}

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(label for kind, _, label in self.journeys if kind != "shunt"))

    @cached_property
    def served_tracks(self) -> dict[str, list[str]]:
        """For each headshunt, the tracks that a set can be shunted to and from without running along another."""
        standing = {track for stand in self.stands.values() if not stand.role for track in stand.tracks}
        served: dict[str, list[str]] = {name: [] for name, stand in self.stands.items() if stand.role == "headshunt"}
        for (kind, origin, track), journey in self.journeys.items():
            if kind == "shunt" and origin in served and ("shunt", track, origin) in self.journeys:
                stand = self.stands[track]
                if stand.role in ("", "siding") and standing.isdisjoint(journey.tracks - stand.tracks):
                    served[origin].append(track)
        return served

    def headshunt_between(self, origin: str, destination: str, length_m: int) -> str:
        """Where a set of this length reverses on its way from one track to another. It may stand there already."""
        for name, served in self.served_tracks.items():
            if destination in served and origin in (name, *served) and length_m <= self.stands[name].room_m:
                return name
        return ""

    def journey_for(self, origin: str, destination: str, label: str) -> Journey | None:
        """The one that an order names."""
        if origin and destination:
            return None
        return self.journeys.get(("arrival" if origin else "departure", origin or destination, label))

    def reverses(self, service: Service) -> bool:
        """Whether it leaves its track by the end that it came in at."""
        if service.origin and (leaves_for := service.destination or service.onward):
            return self.lines[service.origin].rising == self.lines[leaves_for].rising
        return service.depot

    def runs_on_over(self, service: Service, track: str, part: Part) -> bool:
        """Whether a part lies within this track, and a train that stands there will leave by the part's far end."""
        stand, (from_km, to_km) = self.stands[track], part.ends_km
        inside = all(edge.track in stand.tracks for edge in part.edges)
        return inside and bool(service.destination) and self.lines[service.destination].rising == (from_km < to_km)

    def headshunt_for(self, line: str, track: str) -> str:
        """Where an engine reverses between the depot and this track, at this line's end of the station."""
        for name in self.stands:
            out, back = (self.journeys.get(("shunt", *ends)) for ends in ((name, track), (name, self.depot)))
            if out and back and out.rising != self.lines[line].rising:
                return name
        return ""
