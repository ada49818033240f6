"""A drawing for a station whose file has none: rows and a scale, from the track graph alone."""

from itertools import pairwise
from math import sqrt

from fsm.place_layout import PlaceLayout, Span
from fsm.running.track import LEGS, Edge, Plan, Port

_Strand = tuple[Edge, ...]  # track that runs straight on through its points
_CROSSING_COST = 10
_NEAREST_M, _FURTHEST_M = 40, 200  # two things are drawn as if their distance lay between these
_PLATFORM_WEIGHT = 2.0  # trains stand there, with their numbers


def rows_of(plan: Plan) -> dict[Edge, int]:
    """The main line is row 0. Each other strand takes the nearest free row from which it crosses least."""
    waiting = sorted(_strands(plan), key=_importance, reverse=True)
    placed = {waiting.pop(0): 0}
    while waiting:
        joined = {points for strand in placed for points in _points(strand)}
        strand = next((strand for strand in waiting if not joined.isdisjoint(_points(strand))), waiting[0])
        waiting.remove(strand)
        taken = {row for other, row in placed.items() if _span(other).meets(_span(strand))}
        free = [row for row in range(min(placed.values()) - 1, max(placed.values()) + 2) if row not in taken]
        placed[strand] = min(free, key=lambda row: _cost(strand, row, placed))
    return {edge: row for strand, row in placed.items() for edge in strand}


def _strands(plan: Plan) -> list[_Strand]:
    strands: dict[Edge, _Strand] = {edge: (edge,) for edge in plan.edges}
    for name in plan.fouling_m:
        toe, *legs = (plan.leaving(Port(name, end)).edge for end in ("toe", *LEGS))
        straight = max(legs, key=lambda leg: (leg.siding == toe.siding, bool(leg.track) and leg.track == toe.track))
        whole = tuple(dict.fromkeys(strands[toe] + strands[straight]))
        strands |= dict.fromkeys(whole, whole)
    return list(dict.fromkeys(strands.values()))


def _importance(strand: _Strand) -> tuple[int, bool, float]:
    lines = sum(port.leg == "line" for edge in strand for port in (edge.a, edge.b))
    return lines, not all(edge.siding for edge in strand), sum(edge.length_m for edge in strand)


def _span(strand: _Strand) -> Span:
    kms = [km for edge in strand for km in (edge.a_km, edge.b_km)]
    return Span(min(kms), max(kms))


def _points(strand: _Strand) -> dict[str, float]:
    ends = (end for edge in strand for end in ((edge.a, edge.a_km), (edge.b, edge.b_km)))
    return {port.node: km for port, km in ends if port.leg not in ("line", "buffer")}


def _cost(strand: _Strand, row: int, placed: dict[_Strand, int]) -> float:
    """Its links to other strands are upright, and should be short and cross nothing. Sidings go below."""
    cost = 0.1 * ((row > 0) != strand[0].siding)
    for points, km in _points(strand).items():
        for other_row in (other_row for other, other_row in placed.items() if points in _points(other)):
            low, high = sorted((row, other_row))
            crossed = sum(low < at < high and _span(between).covers(km) for between, at in placed.items())
            cost += high - low + _CROSSING_COST * crossed
    return cost


def scale_of(site: PlaceLayout) -> list[tuple[float, float]]:
    """Every thing gets room, and long empty stretches shrink."""
    kms = {site.km, *(thing.km for thing in site.neighbours.values())}
    kms |= {signal.km for signal in site.signals.values()} | {crossing.km for crossing in site.crossings.values()}
    kms |= {crossing.km for crossing in site.light_crossings.values()}
    kms |= {m.km for way in site.plan.ways for m in way.marks if m.kind in ("points", "buffer", "derailer")}
    entries = [mark.km for way in site.plan.ways for mark in way.marks if mark.berth] or [site.km]
    platforms, places = Span(min(entries), max(entries)), [0.0]
    for low, high in pairwise(sorted(kms)):
        width = sqrt(min(max((high - low) * 1000, _NEAREST_M), _FURTHEST_M))
        places.append(places[-1] + width * (_PLATFORM_WEIGHT if platforms.covers((low + high) / 2) else 1))
    return [(km, 100 * place / places[-1]) for km, place in zip(sorted(kms), places, strict=True)]
