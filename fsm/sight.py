"""What a person can see of the trains from their seat."""

from collections.abc import Collection
from functools import lru_cache
from math import inf
from typing import NamedTuple

from fsm.core.guards import States
from fsm.place_layout import PlaceLayout, Span
from fsm.running.routes import Route
from fsm.running.track import Edge, Plan
from fsm.running.train import Cover, Leg, Train, covers_of


class Body(NamedTuple):
    """A train where it is on the track, whoever may be looking."""

    number: str
    legs: tuple[Leg, ...]
    front_m: float
    length_m: int
    tail_shown_to: Collection[str]
    ready_ms: int


class Sighting(NamedTuple):
    """A train as one seat sees it."""

    number: str
    state: str
    covers: tuple[Cover, ...]  # from tail to front
    tail_shown: bool  # its tail has come past this seat and is still in view
    ready: bool  # its time to leave has come

    def tracks(self, within: Span | None = None) -> list[str]:
        covers = [cover for cover in self.covers if within is None or within.meets(_span(cover))]
        return list(dict.fromkeys(cover.way.edge.track for cover in covers))

    def obstructs(self, route: Route, site: PlaceLayout) -> bool:
        """Whether it stands on the route or fouls the route's points."""
        return _obstructs(self.covers, route.edges, route.ends_km, route.points, site.plan)


@lru_cache(maxsize=256)
def _obstructs(
    covers: tuple[Cover, ...],
    edges: frozenset[Edge],
    ends_km: tuple[float, float],
    points: tuple[tuple[str, str], ...],
    plan: Plan,
) -> bool:
    return any(
        (cover.way.edge in edges and _span(cover).meets(Span(*ends_km)))
        or any(True for name, _ in points for _ in cover.fouls(name, plan.fouling_m[name]))
        for cover in covers
    )


def _span(cover: Cover) -> Span:
    from_km, to_km = cover.way.km_at(cover.from_m), cover.way.km_at(cover.to_m)
    return Span(from_km, to_km) if from_km <= to_km else Span(to_km, from_km)


@lru_cache(maxsize=256)
def _extent(legs: tuple[Leg, ...], front_m: float, length_m: int) -> tuple[tuple[Cover, ...], Span]:
    """Remembered, because several seats look at a train many times while it stands, or within one instant."""
    covers = tuple(covers_of(legs, front_m, length_m))
    kms = [km for cover in covers for km in _span(cover)]
    return covers, Span(min(kms, default=inf), max(kms, default=-inf))


def sighting(body: Body, site: PlaceLayout, states: States, seat: str, now_ms: int) -> Sighting | None:
    """The train as the seat sees it, if any of it is in view."""
    covers, span = _extent(body.legs, body.front_m, body.length_m)
    if not (view := site.seats[seat].view).meets(span):
        return None
    tail_shown = seat in body.tail_shown_to and view.covers(covers[0].way.km_at(covers[0].from_m))
    return Sighting(body.number, states[f"train:{body.number}"], covers, tail_shown, now_ms >= body.ready_ms)


def sightings(site: PlaceLayout, trains: list[Train], states: States, seat: str, now_ms: int) -> list[Sighting]:
    bodies = (
        Body(t.number, tuple(t.legs), t.motion_at(now_ms)[0], t.service.length_m, t.tail_shown_to, t.ready_ms)
        for t in trains
    )
    return [seen for body in bodies if (seen := sighting(body, site, states, seat, now_ms))]
