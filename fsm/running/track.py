"""The track as a graph with lengths. A way is one edge taken in one direction."""

from collections.abc import Iterator
from typing import NamedTuple

from fsm.core.guards import States

LEGS = ("normal", "reverse")


class Port(NamedTuple):
    """One end of an edge. `leg` is toe, normal or reverse at points; else buffer or line."""

    node: str
    leg: str


class Berth(NamedTuple):
    """Where trains stand on a running track, in metres from the fouling mark that they enter by."""

    track: str
    clear_m: float  # the tail must be past this
    platform_m: float
    stop_m: float  # the front must not pass this

    def stop_for(self, length_m: float) -> float:
        """Centred on the platform, or further on if the tail would not clear."""
        return min(self.stop_m, max(self.platform_m + length_m / 2, self.clear_m + length_m + 1))


class Mark(NamedTuple):
    """Something that a train's front and tail pass. The kinds are listed in docs/architecture.md."""

    at_m: float
    kind: str
    id: str
    km: float
    berth: Berth | None = None


class Edge(NamedTuple):
    """The track between two ends."""

    a: Port
    b: Port
    a_km: float
    b_km: float
    track: str
    speed_mps: float
    siding: bool

    @property
    def length_m(self) -> float:
        return round(abs(self.a_km - self.b_km) * 1000, 3)

    def covers(self, km: float) -> bool:
        return min(self.a_km, self.b_km) <= km <= max(self.a_km, self.b_km)


def _name_of(edge: Edge, start: Port, end: Port, rising: bool) -> str:
    """A way's name in the station file's own words, which have none for a buffer stop. Journals store it."""
    if start.leg != "buffer":
        return f"{start.node} {start.leg}"
    if end.leg != "buffer":
        return f"to {end.node} {end.leg}"
    return f"{'up' if rising else 'down'} {edge.track}"


class Way:
    """An edge in one direction, with the marks on it."""

    __slots__ = ("back", "edge", "end", "length_m", "marks", "name", "rising", "start", "start_km")
    back: "Way"

    def __init__(self, edge: Edge, start: Port, end: Port, start_km: float, end_km: float) -> None:
        self.edge = edge
        self.start = start
        self.end = end
        self.start_km = start_km
        self.rising = end_km > start_km
        self.length_m = edge.length_m
        self.marks: list[Mark] = []
        self.name = _name_of(edge, start, end, self.rising)

    def km_at(self, at_m: float) -> float:
        return self.start_km + (at_m if self.rising else -at_m) / 1000

    def metres_to(self, km: float) -> float:
        return round(abs(km - self.start_km) * 1000, 3)

    def mark(self, km: float, kind: str, name: str, berth: Berth | None = None) -> None:
        self.marks.append(Mark(self.metres_to(km), kind, name, km, berth))
        self.marks.sort(key=lambda mark: mark.at_m)


class Plan:
    """A place's track, as a graph."""

    def __init__(self, edges: list[Edge], fouling_m: dict[str, float]) -> None:
        self.edges = edges
        self.fouling_m = fouling_m
        self.ways: list[Way] = []
        self._leaving: dict[Port, Way] = {}
        for edge in edges:
            out = Way(edge, edge.a, edge.b, edge.a_km, edge.b_km)
            home = Way(edge, edge.b, edge.a, edge.b_km, edge.a_km)
            out.back, home.back = home, out
            self.ways += [out, home]
            self._leaving |= {edge.a: out, edge.b: home}
        self.named = {way.name: way for way in self.ways}

    def leaving(self, port: Port) -> Way:
        return self._leaving[port]

    def branches(self, way: Way) -> Iterator[tuple[str, Way]]:
        """Each way onward, with the position that the points need for it."""
        node, leg = way.end
        if leg == "toe":
            for position in LEGS:
                yield position, self._leaving[Port(node, position)]
        elif leg in LEGS:
            yield leg, self._leaving[Port(node, "toe")]

    def onward(self, way: Way, states: States) -> Way | None:
        """The next way as the points lie. Trailing points lead on however they lie."""
        node, leg = way.end
        if leg == "toe":
            return self._leaving.get(Port(node, states[f"points:{node}"]))
        return self._leaving[Port(node, "toe")] if leg in LEGS else None

    def ways_at(self, km: float, tracks: tuple[str, ...] = ()) -> list[Way]:
        """The ways through a kilometre: on these tracks, or else on all but sidings."""
        return [
            way
            for way in self.ways
            if way.edge.covers(km) and (way.edge.track in tracks if tracks else not way.edge.siding)
        ]
