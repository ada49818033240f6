"""The ways through a siding, for a reader. Nobody sets them as routes: the keys alone hold the points."""

from collections.abc import Iterator
from typing import NamedTuple

from fsm.place_layout import PlaceLayout
from fsm.running.routes import flank_of
from fsm.running.track import Port, Way


class Listed(NamedTuple):
    ends: tuple[str, str]
    signal: str
    points: tuple[tuple[str, str], ...]
    flank: tuple[tuple[str, str], ...]
    crossings: tuple[str, ...]


def _paths(site: PlaceLayout, ways: list[Way], points: tuple[tuple[str, str], ...]) -> Iterator[Listed]:
    way, siding = ways[-1], site.goods_siding
    marks = [mark for each in ways for mark in each.marks]
    signals = (m.id for m in marks if m.kind == "signal" and site.signals[m.id].kind == "block")
    crossings = tuple(mark.id for mark in marks if mark.kind == "crossing")
    if way.end.leg == "line" and not any(each.edge.siding for each in ways):
        ends = ways[0].start.node, way.end.node
        yield Listed(ends, next(signals, ""), points, flank_of(site.plan, points), crossings)
    elif any(siding.roads[track].way.edge is way.edge for track in siding.sidings):
        yield Listed((ways[0].start.node, way.edge.track), "", points, (), ())
    for position, onward in site.plan.branches(way):
        yield from _paths(site, [*ways, onward], (*points, (way.end.node, position)))


def ways_through(site: PlaceLayout) -> Iterator[Listed]:
    """From each end: along the line, and into each siding that can be reached without reversing."""
    for line in site.lines:
        yield from _paths(site, [site.plan.leaving(Port(line, "line"))], ())
