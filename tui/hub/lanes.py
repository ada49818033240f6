"""The lane on which each piece of a hub's track is drawn. A row of the station file is an even lane.

An edge leaves its points upright, runs level along its lane, and goes upright again. Odd lanes lie between the
rows, and are for crossovers that find no free row.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from fsm.running.track import Edge, Port
from stations.station import Station
from tui.drawing.arranging import rows_of

_OVERLAP, _CROSSING, _ODD_LANE = 100, 6, 3
_LONG_M = 100  # a shorter piece of a track may be a part of a ladder


class Lanes(NamedTuple):
    edges: dict[Edge, int]
    points: dict[str, int]

    def at(self, edge: Edge, port: Port) -> int:
        """The lane on which an edge ends."""
        return self.edges[edge] if port.leg in ("line", "buffer") else self.points[port.node]


def lanes_of(station: Station) -> Lanes:
    sheet, plan = station.sheet, station.site.plan
    if not any(track.row for track in sheet.tracks.values()):
        edges = {edge: 2 * row for edge, row in rows_of(plan).items()}
        return Lanes(edges, {name: edges[plan.leaving(Port(name, "toe")).edge] for name in plan.fouling_m})
    router = _Router({name: 2 * points.row for name, points in sheet.points.items()})
    rest: list[Edge] = []
    for edge in plan.edges:
        ends = router.ends(edge)
        if line := next((port.node for port in (edge.a, edge.b) if port.leg == "line"), ""):
            router.lay(edge, 2 * sheet.lines[line].row)
        elif (edge.track and not ends) or (edge.track in station.site.as_hub.stands and edge.length_m > _LONG_M):
            router.lay(edge, 2 * sheet.tracks[edge.track].row)
        elif ends[1:] == ends[:1]:
            router.lay(edge, ends[0])
        else:
            rest.append(edge)
    # Track that runs straight on through its points has the first choice.
    for edge in sorted(rest, key=lambda edge: -sum({"toe": 2, "normal": 1}.get(p.leg, 0) for p in (edge.a, edge.b))):
        ends = router.ends(edge)
        if len(ends) == 1:
            own = [2 * sheet.tracks[edge.track].row] if edge.track else []
            router.choose(edge, [*own, ends[0], ends[0] + 2, ends[0] - 2])
        else:
            router.choose(edge, range(min(ends), max(ends) + 1))
    return router.lanes


class _Router:
    def __init__(self, points: dict[str, int]) -> None:
        self.lanes = Lanes({}, points)
        self._level: dict[int, list[tuple[float, float]]] = defaultdict(list)
        self._upright: list[tuple[float, int, int]] = []

    def _uprights(self, edge: Edge, lane: int) -> list[tuple[float, int, int]]:
        ends = ((km, port) for km, port in ((edge.a_km, edge.a), (edge.b_km, edge.b)))
        lanes = ((km, self.lanes.points[port.node]) for km, port in ends if port.leg not in ("line", "buffer"))
        return [(km, min(lane, end), max(lane, end)) for km, end in lanes if end != lane]

    def lay(self, edge: Edge, lane: int) -> None:
        self.lanes.edges[edge] = lane
        self._level[lane].append((min(edge.a_km, edge.b_km), max(edge.a_km, edge.b_km)))
        self._upright += self._uprights(edge, lane)

    def ends(self, edge: Edge) -> list[int]:
        """The lanes of its points."""
        return [self.lanes.points[port.node] for port in (edge.a, edge.b) if port.leg not in ("line", "buffer")]

    def choose(self, edge: Edge, lanes: Iterable[int]) -> None:
        self.lay(edge, min(lanes, key=lambda lane: self._cost(edge, lane)))

    def _cost(self, edge: Edge, lane: int) -> float:
        low, high = sorted((edge.a_km, edge.b_km))
        uprights = self._uprights(edge, lane)
        cost = len(uprights) + _ODD_LANE * (lane % 2)
        cost += sum(port.leg == "toe" and self.lanes.points[port.node] != lane for port in (edge.a, edge.b))
        cost += _OVERLAP * sum(low < end and start < high for start, end in self._level[lane]) * (2 - lane % 2)
        cost += _CROSSING * sum(low < km < high and top < lane < foot for km, top, foot in self._upright)
        for km, top, foot in uprights:
            cost += _OVERLAP * sum(km == at and top < end and start < foot for at, start, end in self._upright)
            cost += _CROSSING * sum(a < km < b for y in range(top + 1, foot) for a, b in self._level.get(y, ()))
        return cost


def packed(weights: dict[int, float], height: int) -> dict[int, int]:
    """Each lane's line on the screen. Where they are too many, neighbours that matter least share one."""
    groups = [([lane], weights[lane]) for lane in sorted(weights)]
    while len(groups) > max(height, 1):
        sums = [above + below for (_, above), (_, below) in pairwise(groups)]
        index = sums.index(min(sums))
        groups[index : index + 2] = [(groups[index][0] + groups[index + 1][0], sums[index])]
    return {lane: y for y, (lanes, _) in enumerate(groups) for lane in lanes}
