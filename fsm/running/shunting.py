"""The geometry of shunting: the way from a running track into a siding, and the length of each move."""

from collections.abc import Iterator
from copy import copy
from typing import NamedTuple

from fsm.core import settings
from fsm.core.guards import AllOf, Is, all_of
from fsm.core.machine import table
from fsm.place_layout import PlaceLayout
from fsm.running.driver import Driver
from fsm.running.track import Mark, Plan, Port, Way
from fsm.running.train import Train

SHUNT = table(
    "shunt",
    ("request_shunt", "idle", "requested"),
    ("allow_shunt", "idle|requested", "allowed"),
    ("shunt_done", "requested|allowed", "idle"),
)
_END_ROOM_M = 55  # of a siding, at each end, for the fouling mark and the derailer


class SidingWay(NamedTuple):
    """A train draws forward past `points`, and sets back into the siding once `lie` holds."""

    points: str
    lie: AllOf
    headshunt_m: float  # the longest train that can draw forward there
    along: frozenset[str]  # the other sidings on the way, where no vehicles may stand


def standing_way(plan: Plan, track: str) -> Way:
    """Where vehicles are left on a track: its longest stretch."""
    return max((way for way in plan.ways if way.edge.track == track), key=lambda way: way.length_m)


def siding_room_m(plan: Plan, siding: str) -> float:
    return standing_way(plan, siding).length_m - 2 * _END_ROOM_M


def siding_way(site: PlaceLayout, track: str, siding: str, toward: str) -> SidingWay | None:
    """For a train on this track whose engine faces that neighbour, within the track's own length."""
    route = site.routes.get(("departure", toward, track))
    if route is None:
        return None
    goal, shunters = standing_way(site.plan, siding).edge, set(site.with_role("shunter"))
    entry_km = next(mark.km for mark in route.berth_way.marks if mark.berth)
    for way in site.plan.ways:
        if (way.edge.track, way.end.leg) != (track, "toe") or way.rising == route.berth_way.rising:
            continue
        first = site.plan.leaving(Port(way.end.node, "reverse"))
        pending = [(first, [Is(f"points:{way.end.node}", "reverse")], frozenset[str]())]
        while pending:
            onward, lie, along = pending.pop()
            middle_m = onward.length_m / (2 if onward.edge is goal else 1)
            derailers = [mark for mark in onward.marks if mark.kind == "derailer" and mark.at_m < middle_m]
            lie = lie + [Is(f"derailer:{mark.id}", "reverse") for mark in derailers]
            if onward.edge is goal and all(shunters & set(site.apparatus.devices[term.device].seats) for term in lie):
                behind_m = abs(way.km_at(way.length_m) - entry_km) * 1000
                headshunt_m = route.berth.stop_m - behind_m - settings.DRAW_PAST_M
                return SidingWay(way.end.node, all_of(*lie), headshunt_m, along - {siding})
            if onward.edge.siding and len(lie) < len(site.plan.edges):
                pending += [
                    (next_way, [*lie, Is(f"points:{onward.end.node}", at)], along | {onward.edge.track})
                    for at, next_way in site.plan.branches(onward)
                ]
    return None


def way_for_set(site: PlaceLayout, track: str, siding: str, length_m: int) -> SidingWay | None:
    """A set can be drawn toward either neighbour, so it takes the first way that is long enough."""
    ways = (siding_way(site, track, siding, line) for line in site.lines if site.tracks.get(siding) == "siding")
    return next((way for way in ways if way and length_m <= way.headshunt_m), None)


class ShuntMove(NamedTuple):
    """A shunting move's direction and length."""

    reverses: bool
    distance_m: float


def _either_way(
    train: Train, driver: Driver, site: PlaceLayout
) -> Iterator[tuple[bool, Train, list[tuple[float, Way]], float]]:
    """For each direction: the train so turned, the ways from its tail onward, and how far it may go."""
    turned = copy(train)
    turned.turn()
    for reverses, facing in ((False, train), (True, turned)):
        road = list(driver.road(facing))
        ways = [(leg.start_m - facing.front_m, leg.way) for leg in facing.legs]
        ways += [(distance_m, item) for distance_m, item in road if isinstance(item, Way)]
        signals = [(m, item.id) for m, item in road if isinstance(item, Mark) and item.kind == "signal"]
        yield (
            reverses,
            facing,
            ways,
            min((m for m, name in signals if site.signals[name].kind != "distant"), default=1e3),
        )


def move_past(train: Train, points: str, driver: Driver, site: PlaceLayout) -> ShuntMove | None:
    """Until the whole train is clear of the points, on their toe's side."""
    for reverses, facing, ways, limit_m in _either_way(train, driver, site):
        for start_m, way in ways:
            distance_m = start_m + facing.service.length_m + settings.DRAW_PAST_M
            if way.start == Port(points, "toe") and 1 < distance_m < limit_m:
                return ShuntMove(reverses, distance_m)
    return None


def move_to(
    train: Train, track: str, middle_km: float, half_m: float, driver: Driver, site: PlaceLayout
) -> ShuntMove | None:
    """Until the leading end is `half_m` beyond this kilometre of the track."""
    for reverses, _, ways, limit_m in _either_way(train, driver, site):
        for start_m, way in ways:
            km = middle_km + (half_m if way.rising else -half_m) / 1000
            if way.edge.track == track and way.edge.covers(km) and 0 <= start_m + way.metres_to(km) < limit_m:
                return ShuntMove(reverses, start_m + way.metres_to(km))
    return None
