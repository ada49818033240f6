"""Where each piece of track falls on a grid of a given size. Nothing here changes during a run."""

from bisect import bisect_right
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from fsm.running.track import Edge, Port
from fsm.site import Site
from stations.station import Station

Cell = tuple[int, int]
_SIDES = {(-1, 0): "l", (1, 0): "r", (0, -1): "u", (0, 1): "d"}
_SHAPES = ("lr", "du", "dr", "dl", "ru", "lu", "dlr", "lru", "dru", "dlu", "dlru", "l", "r", "u", "d")
LIGHT = dict(zip(_SHAPES, "─│╭╮╰╯┬┴├┤┼──││", strict=True))
HEAVY = dict(zip(_SHAPES, "━┃┏┓┗┛┳┻┣┫╋━━┃┃", strict=True))


class Shape(NamedTuple):
    """What the station file says about its drawing."""

    site: Site
    rows: tuple[tuple[str, int], ...]
    scale: tuple[tuple[float, float], ...]


def shape_of(station: Station) -> Shape:
    site, sheet = station.site, station.sheet
    rows = {name: track.row for name, track in sheet.tracks.items()}
    if site.kind == "station" and len({rows[track] for track in site.running_tracks}) < len(site.running_tracks):
        rows = {name: -index for index, name in enumerate(rows)}
    scale = sheet.scale
    if len({km for km, _ in scale}) < 2:  # spread whatever there is to draw evenly
        things = [*sheet.points.values(), *site.signals.values(), *site.crossings.values(), *site.neighbours.values()]
        kms = sorted({site.km, *(thing.km for thing in things)})  # type: ignore[attr-defined]
        scale = [(km, 100 * index / (len(kms) - 1)) for index, km in enumerate(kms)]
    return Shape(site, tuple(rows.items()), tuple(sorted(dict(scale).items())))


def rows_needed(shape: Shape, *, spaced: bool) -> int:
    rows = [0, *(row for _, row in shape.rows)]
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


class Schematic:
    def __init__(self, shape: Shape, width: int, spaced: bool) -> None:
        self._scale = shape.scale
        self._width = width
        self._plan = shape.site.plan
        rows = {"": 0, **dict(shape.rows)}
        top = min(rows.values()) if spaced else min(*rows.values(), -2)
        self.y_of = {track: 2 * (row - top) + 1 if spaced else row - top for track, row in rows.items()}
        self.paths = {edge: self._path(edge) for edge in self._plan.edges}
        self.track = shapes(list(self.paths.values()))

    def x_of(self, km: float) -> int:
        index = min(max(bisect_right(self._scale, (km, 0)), 1), len(self._scale) - 1)
        (low_km, low), (high_km, high) = self._scale[index - 1 : index + 1]
        share = min(max((km - low_km) / (high_km - low_km), 0), 1)
        return round((low + share * (high - low)) / 100 * (self._width - 1))

    def y_of_points(self, name: str) -> int:
        return self.y_of[self._plan.leaving(Port(name, "toe")).edge.track]

    def _path(self, edge: Edge) -> list[Cell]:
        """The cells from end `a` to end `b`: up or down at the points, and level between."""
        y = self.y_of[edge.track]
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
