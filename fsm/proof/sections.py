"""The stretches of track that clear signals give, and which of them clash."""

from collections.abc import Iterator
from typing import NamedTuple

from fsm.core.guards import Guard, Is
from fsm.place_layout import PlaceLayout
from fsm.running.routes import Route
from fsm.running.track import Berth, Mark, Port, Way

_OVERLAP_KM = 0.001


class SignalRoutes(NamedTuple):
    """A signal and the routes that it can give. A neighbour's starter on a line block is named after the neighbour."""

    clear: Guard
    routes: list[Route]


def authorities(site: PlaceLayout) -> dict[str, SignalRoutes]:
    found: dict[str, SignalRoutes] = {}
    signalled = (route for route in site.routes.values() if route.track and not route.exceptional)
    for route in (*signalled, *_automatic(site)):
        found.setdefault(route.signal, SignalRoutes(Is(f"signal:{route.signal}", "clear"), [])).routes.append(route)
    for block in site.line_blocks.values() if site.siding else ():
        for direction, end in (("outbound", site.goods_siding.base), ("inbound", block.line)):
            way = site.plan.leaving(Port(end, "line"))
            found[end] = SignalRoutes(block.may_send(direction), [_section(site, way, way.marks, end)])
    return found


def _automatic(site: PlaceLayout) -> Iterator[Route]:
    for way in site.plan.ways:
        for index, mark in enumerate(way.marks):
            if mark.kind == "signal" and site.signals[mark.id].kind == "block":
                yield _section(site, way, way.marks[index + 1 :], mark.id)


def _section(site: PlaceLayout, way: Way, marks: "tuple[Mark, ...] | list[Mark]", signal: str) -> Route:
    """As far as the next main signal, keeping off the sidings."""
    first, edges, points, crossings = way, {way.edge}, list[tuple[str, str]](), list[str]()
    start = site.signals.get(signal) or site.neighbours[signal]
    while True:
        for mark in marks:
            crossings += [mark.id] * (mark.kind == "crossing")
            ends_line = mark.kind == "line-out" or (mark is marks[-1] and not list(site.plan.branches(way)))
            if ends_line or (mark.kind == "signal" and site.signals[mark.id].kind != "distant"):
                ends = min(start.km, mark.km), max(start.km, mark.km)
                route = ("block", signal, mark.id, signal, tuple(points), tuple(crossings), mark)
                return Route(*route, Berth("", 0, 0, 0), 0, first, frozenset(edges), ends)
        position, onward = min(site.plan.branches(way), key=lambda branch: branch[1].edge.siding)
        points.append((way.end.node, position))
        way, marks = onward, onward.marks
        edges.add(way.edge)


def conflict(a: Route, b: Route, sections: list[Route]) -> bool:
    """`sections` are the routes of the automatic block."""
    if a.track == b.track and a.kind != b.kind and a.berth_way.rising == b.berth_way.rising:
        return False  # one runs on from the other
    if not dict(a.points).keys().isdisjoint(dict(b.points)) or _overlap(a, b):
        return True
    # Back to back on a single line, each would send a train at the one that the other is clear for.
    to_a, to_b = ([r for r in sections if r.track == x.signal] for x in (a, b))
    return any(_opposed(r, b) for r in to_a) and any(_opposed(r, a) for r in to_b)


def _opposed(a: Route, b: Route) -> bool:
    return a.berth_way.rising != b.berth_way.rising and _overlap(a, b)


def _overlap(a: Route, b: Route) -> bool:
    low_km, high_km = max(a.ends_km[0], b.ends_km[0]), min(a.ends_km[1], b.ends_km[1])
    shared = (sorted((edge.a_km, edge.b_km)) for edge in a.edges & b.edges)
    return any(min(high_km, high) - max(low_km, low) > _OVERLAP_KM for low, high in shared)
