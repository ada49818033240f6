"""Paths through a hub's graph, and what lies on each."""

from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import pairwise

from fsm.equipment.parts import Footprint, Lie
from fsm.hub.layout import Points
from fsm.running.track import LEGS, Edge, Mark, Port, Way
from stations.building.hub.ground import Ground, span_of

_OTHER = dict(zip(LEGS, LEGS[::-1], strict=True))
_EPSILON_KM = 1e-7


class Path:
    """These ways, from one kilometre to another. The track never doubles back, so a kilometre is one spot on it."""

    def __init__(self, ways: tuple[Way, ...], from_km: float, to_km: float) -> None:
        self.from_km, self.to_km, self.rising = from_km, to_km, ways[0].rising
        self.low_km, self.high_km = sorted((from_km, to_km))
        self.ways = tuple(way for way in ways if self._overlaps(*span_of(way.edge)))

    def _overlaps(self, low_km: float, high_km: float) -> bool:
        return low_km < self.high_km - _EPSILON_KM and high_km > self.low_km + _EPSILON_KM

    def cut(self, from_km: float, to_km: float) -> "Path":
        return Path(self.ways, from_km, to_km)

    def turned(self) -> "Path":
        return Path(tuple(way.back for way in self.ways[::-1]), self.to_km, self.from_km)

    @cached_property
    def points(self) -> Lie:
        return tuple((a.end.node, b.start.leg if a.end.leg == "toe" else a.end.leg) for a, b in pairwise(self.ways))

    @cached_property
    def tracks(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(way.edge.track for way in self.ways if way.edge.track))

    @property
    def edges(self) -> frozenset[Edge]:
        return frozenset(way.edge for way in self.ways)

    @property
    def cost(self) -> tuple[int, int, Lie]:
        return sum(position == "reverse" for _, position in self.points), len(self.points), self.points

    def marks(self, *kinds: str) -> list[Mark]:
        """From its start, and short of its end."""
        inside = (mark for way in self.ways for mark in way.marks if mark.kind in kinds)
        return [m for m in inside if self.low_km <= m.km <= self.high_km and abs(m.km - self.to_km) > _EPSILON_KM]

    def circuits(self, ground: Ground, from_km: float) -> tuple[str, ...]:
        """Those that begin at or beyond a kilometre, in running order."""
        sign, found = 1 if self.rising else -1, dict[str, float]()
        for way in self.ways:
            for low_km, high_km, circuit in ground.pieces[way.edge]:
                start = sign * (low_km if self.rising else high_km)
                if start < sign * self.to_km - _EPSILON_KM and not circuit.startswith(("to-", "at-")):
                    found[circuit] = min(start, found.get(circuit, start))
        return tuple(
            name for name in sorted(found, key=found.__getitem__) if found[name] >= sign * from_km - _EPSILON_KM
        )


def onward(ground: Ground, way: Way, through: Collection[str] = ()) -> Iterator[tuple[Way, ...]]:
    """Every run of ways that begins with this one. Only its first and last may be on a siding not in `through`."""
    pending: list[tuple[Way, ...]] = [(way,)]
    while pending:
        yield (ways := pending.pop())
        if len(ways) == 1 or not ways[-1].edge.siding or ways[-1].edge.track in through:
            pending += [(*ways, branch) for _, branch in ground.plan.branches(ways[-1])]


class Protection:
    """Flank protection and footprints."""

    def __init__(self, ground: Ground, points: dict[str, Points]) -> None:
        self._ground, self._points = ground, points
        self._bit = {name: 1 << index for index, name in enumerate(points)}

    def beside(self, path: Path) -> Iterator[tuple[str, str, str]]:
        """Each set of points on the path, with the points beside it and the position that turns vehicles away."""
        ground, used = self._ground, dict(self.coupled(path.points))
        for index, (name, position) in enumerate(path.points):
            if crossed := ground.stretch_of[path.ways[index + 1].edge].crosses:
                yield name, crossed, "normal"
            way = ground.plan.leaving(Port(name, _OTHER[position]))
            node, leg = way.end
            if way.edge.track or leg not in LEGS or node in dict(path.points) or used.get(node) == leg:
                continue
            # A crossover that lay reverse would only turn vehicles onto another running line.
            if self._points[node].works in ("motor", "lever") and (
                leg == "reverse" or len(self._points[node].group) == 1
            ):
                yield name, node, _OTHER[leg]

    def flank(self, path: Path) -> Lie:
        return tuple(dict.fromkeys((node, position) for _, node, position in self.beside(path)))

    def coupled(self, lie: Lie) -> Lie:
        """With the points that move together with these."""
        members = ((device.partition(":"), position) for name, position in lie for device in self._points[name].group)
        return tuple(dict.fromkeys((name, position) for (kind, _, name), position in members if kind == "points"))

    def footprint(self, path: Path, lie: Lie) -> Footprint:
        track = 0
        for way in path.ways:
            low_km, high_km = span_of(way.edge)
            track |= self._ground.bits(way.edge, max(low_km, path.low_km), min(high_km, path.high_km))
        lie = self.coupled(lie)
        return Footprint(track, *(sum(self._bit[name] for name, at in lie if at == leg) for leg in LEGS))

    def away_from(self, points: str, tracks: frozenset[str]) -> str:
        """The leg of these points from which the track cannot be reached, or else is the further."""

        def distance(leg: str) -> int:
            runs = onward(self._ground, self._ground.plan.leaving(Port(points, leg)))
            return min((len(ways) for ways in runs if ways[-1].edge.track in tracks), default=len(self._bit))

        return max(LEGS, key=distance)
