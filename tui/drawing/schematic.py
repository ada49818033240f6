"""Where each piece of track falls on a grid of a given size. Nothing here changes during a run."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from fsm.place_layout import PlaceLayout
from fsm.running.track import Edge, Port
from stations.station import Station
from tui.drawing.arranging import rows_of, scale_of

Cell = tuple[int, int]
_SIDES = {(-1, 0): "l", (1, 0): "r", (0, -1): "u", (0, 1): "d"}
_SHAPES = ("lr", "du", "dr", "dl", "ru", "lu", "dlr", "lru", "dru", "dlu", "dlru", "l", "r", "u", "d")
LIGHT = dict(zip(_SHAPES, "─│╭╮╰╯┬┴├┤┼──││", strict=True))
HEAVY = dict(zip(_SHAPES, "━┃┏┓┗┛┳┻┣┫╋━━┃┃", strict=True))


class Shape(NamedTuple):
    """What the station file says about its drawing."""

    site: PlaceLayout
    rows: tuple[tuple[str, int], ...]
    scale: tuple[tuple[float, float], ...]
    stretches: tuple[tuple[Edge, int], ...] = ()  # each one's row, where the file gives none


def shape_of(station: Station) -> Shape:
    site, sheet = station.site, station.sheet
    rows = {name: track.row for name, track in sheet.tracks.items()}
    stretches: dict[Edge, int] = {}
    running = {rows[track] for track in site.running_tracks}
    if not any(rows.values()) or (not site.on_open_line and len(running) < len(site.running_tracks)):
        stretches = rows_of(site.plan)
        rows = {e.track: stretches[e] for e in sorted(stretches, key=lambda edge: edge.length_m) if e.track}
    scale = sheet.scale if len({km for km, _ in sheet.scale}) > 1 else scale_of(site)
    return Shape(site, tuple(rows.items()), tuple(sorted(dict(scale).items())), tuple(stretches.items()))


def rows_needed(shape: Shape, *, spaced: bool) -> int:
    rows = [0, *(row for _, row in (*shape.rows, *shape.stretches))]
    if spaced:
        return 2 * (max(rows) - min(rows)) + 3
    return max(*rows, 1) - min(*rows, -2) + 1


def shapes(paths: list[list[Cell]]) -> dict[Cell, str]:
    """For each cell on these paths, the sides on which track leaves it."""
    sides: dict[Cell, set[str]] = {}
    for path in paths:
        for a, b in pairwise(path):
            sides.setdefault(a, set()).add(_SIDES[b[0] - a[0], b[1] - a[1]])
            sides.setdefault(b, set()).add(_SIDES[a[0] - b[0], a[1] - b[1]])
    return {cell: "".join(sorted(found)) for cell, found in sides.items()}


def _own_starters(site: PlaceLayout) -> Iterator[tuple[str, Edge]]:
    """The starters that serve one track of several. Each is drawn on its track."""
    stands: dict[str, list[Edge]] = {}
    for way in site.plan.ways if len(site.running_tracks) > 1 else ():
        for mark in way.marks:
            if mark.kind == "signal" and site.signals[mark.id].kind == "starter":
                stands.setdefault(mark.id, []).append(way.edge)
    return ((name, edges[0]) for name, edges in stands.items() if len(edges) == 1 and edges[0].track)


class Schematic:
    def __init__(self, shape: Shape, width: int, spaced: bool, height: int) -> None:
        self._scale = shape.scale
        self._width = width
        self._plan = shape.site.plan
        rows = {"": 0, **dict(shape.rows)}
        by_edge = {edge: rows.get(edge.track, 0) for edge in self._plan.edges} | dict(shape.stretches)
        top = min(*rows.values(), *by_edge.values(), 0 if spaced else -2)
        if not spaced:  # what does not fit is cut from the top, so that the main line is always there
            top = max(top, 1 - height)
        self.y_of_edge = {edge: 2 * (row - top) + 1 if spaced else row - top for edge, row in by_edge.items()}
        self.y_of = {track: 2 * (row - top) + 1 if spaced else row - top for track, row in rows.items()}
        self.paths = {edge: self._path(edge) for edge in self._plan.edges}
        self.track = shapes(list(self.paths.values()))
        self.own_starters = dict(_own_starters(shape.site))

    def x_of(self, km: float) -> int:
        index = min(max(bisect_right(self._scale, (km, 0)), 1), len(self._scale) - 1)
        (low_km, low), (high_km, high) = self._scale[index - 1 : index + 1]
        share = min(max((km - low_km) / (high_km - low_km), 0), 1)
        return round((low + share * (high - low)) / 100 * (self._width - 1))

    def y_of_points(self, name: str) -> int:
        return self.y_of_edge[self._plan.leaving(Port(name, "toe")).edge]

    def _path(self, edge: Edge) -> list[Cell]:
        """The cells from end `a` to end `b`: up or down at the points, and level between."""
        y = self.y_of_edge[edge]
        ends = [y if port.leg in ("line", "buffer") else self.y_of_points(port.node) for port in (edge.a, edge.b)]
        corners = [(self.x_of(edge.a_km), ends[0]), (self.x_of(edge.a_km), y)]
        corners += [(self.x_of(edge.b_km), y), (self.x_of(edge.b_km), ends[1])]
        path = corners[:1]
        for corner in corners[1:]:
            while path[-1] != corner:
                (x, y), (to_x, to_y) = path[-1], corner
                path.append((x + (to_x > x) - (to_x < x), y + (to_y > y) - (to_y < y)))
        return path


schematic_for = lru_cache(maxsize=32)(Schematic)
