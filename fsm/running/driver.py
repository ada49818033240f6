"""What a driver makes of the road ahead.

A driver takes every main signal to be at stop until its distant, or the signal itself, is seen
clear. Under a clear signal a driver does not run on sight, so an occupied track means a collision.
On sight, a driver stops short of whatever stands in the way.
"""

from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

from fsm.core import settings
from fsm.core.guards import States
from fsm.equipment.tables import PROCEED
from fsm.place_layout import PlaceLayout
from fsm.running.motion import NEAR_M, Target
from fsm.running.track import Berth, Mark, Way
from fsm.running.train import Train

_NOTHING_TO_A_DRIVER = frozenset({"fouling", "seat", "track-clear", "track-out", "joint", "line-in"})


class Outlook(NamedTuple):
    """The speeds and the stop that a driver sees ahead."""

    targets: list[Target]
    stop_signal: str  # the signal that the train is to stop for, if any
    stop_on_track: bool  # it is to stop at its place on a track, not at the signal itself
    look_again_m: float  # how far until a signal comes into sight
    limit_mps: float = inf


class Driver:
    """Reads the road ahead for any train."""

    def __init__(self, site: PlaceLayout, states: States) -> None:
        self._site = site
        self._states = states

    def road(self, train: Train) -> Iterator[tuple[float, Mark | Way]]:
        """The marks and ways ahead as the points lie, with their distances."""
        for at_m, mark in train.before_front:
            yield at_m - train.front_m, mark
        way, distance_m = train.legs[-1].way, train.legs[-1].end_m - train.front_m
        for _ in self._site.plan.edges:  # a bound, in case the track runs in a circle
            if (onward := self._site.plan.onward(way, self._states)) is None:
                return
            way = onward
            yield distance_m, way
            for mark in way.marks:
                yield distance_m + mark.at_m, mark
            distance_m += way.length_m

    def next_signal(self, train: Train) -> str:
        """The first main signal ahead. If moving points hide it from a train on its track, that train's starter."""
        marks = (item for _, item in self.road(train) if isinstance(item, Mark) and item.kind == "signal")
        found = next((mark.id for mark in marks if self._site.signals[mark.id].kind != "distant"), "")
        waits = self._states[train.device] in ("standing", "started")
        return found or (self._starter_of(train, train.berth[0].track) if train.berth and waits else "")

    def outlook(self, train: Train) -> Outlook:
        """Look ahead, and bring the signals that the driver trusts up to date."""
        inbound = self._states[train.device] in ("approaching", "waiting")
        targets: list[Target] = []
        look_again_m = limit_mps = inf
        berth, entry_m = train.berth or (None, 0.0)
        entry_m -= train.front_m
        sees_a_starter = False
        for distance_m, item in self.road(train):
            if not isinstance(item, Mark):
                if distance_m > NEAR_M:
                    targets.append(Target(distance_m, item.edge.speed_mps))
            elif item.kind in _NOTHING_TO_A_DRIVER:
                continue
            elif item.berth:
                berth, entry_m = item.berth, distance_m
            elif item.kind in ("crossing", "points") and item.id in train.authority.warnings:
                if (slow_in_m := distance_m - settings.WARNED_FROM_M) > NEAR_M:
                    targets.append(Target(slow_in_m, settings.WARNED_KMH / 3.6))
                else:
                    limit_mps = settings.WARNED_KMH / 3.6
            elif item.kind == "signal":
                signal = self._site.signals[item.id]
                if (to_sight_m := distance_m - signal.sight_m) > NEAR_M:
                    look_again_m = min(look_again_m, to_sight_m)
                else:
                    self._read(train, item.id, berth if inbound else None)
                if signal.kind == "distant":
                    continue
                sees_a_starter |= signal.kind == "starter"
                booked = inbound and train.service.stops and berth is not None
                if booked or item.id not in train.trusted:
                    stop_m, on_track = distance_m - settings.STOP_SHORT_M, False
                    if berth and signal.kind == "starter":
                        place_m = entry_m + (berth.stop_for(train.service.length_m) if booked else berth.stop_m)
                        if place_m > -NEAR_M:
                            stop_m, on_track = place_m, True
                    targets.append(Target(max(stop_m, 0.0), 0.0))
                    return Outlook(targets, item.id, on_track, look_again_m, limit_mps)
        if berth and inbound and not sees_a_starter and (starter := self._starter_of(train, berth.track)):
            # No starter is in sight: the track ends at a buffer stop, or the points before the starter are moving.
            place_m = berth.stop_for(train.service.length_m) if train.service.stops else berth.stop_m
            targets.append(Target(max(entry_m + place_m, 0.0), 0.0))
            return Outlook(targets, starter, True, look_again_m, limit_mps)
        return Outlook(targets, "", False, look_again_m, limit_mps)

    def _starter_of(self, train: Train, track: str) -> str:
        """The one by which the train is to leave this track, or else any that the track has."""
        routes = [route for route in self._site.routes.values() if (route.kind, route.track) == ("departure", track)]
        return next((r.signal for r in sorted(routes, key=lambda r: r.neighbour != train.service.destination)), "")

    def obstruction_m(self, train: Train, others: Iterable[Train], now_ms: int) -> float:
        """How far the road is free. Half of it is left to a train that is coming the other way."""
        ways = [(train.legs[-1].start_m - train.front_m, train.legs[-1].way)]
        ways += [(at_m, item) for at_m, item in self.road(train) if isinstance(item, Way) and at_m < settings.SIGHT_M]
        nearest_m = inf
        for other in others:
            for cover in () if other is train else other.covers(now_ms):
                for start_m, way in ways:
                    if cover.way is way and start_m + cover.to_m > 0:
                        nearest_m = min(nearest_m, start_m + cover.from_m)
                    elif cover.way is way.back and start_m + way.length_m - cover.from_m > 0:
                        gap_m = start_m + way.length_m - cover.to_m
                        nearest_m = min(nearest_m, gap_m / 2 if other.motion_at(now_ms)[1] else gap_m)
        return nearest_m

    def _read(self, train: Train, name: str, berth: Berth | None) -> None:
        signal = self._site.signals[name]
        for_another = train.follows and signal.kind != "post"
        state = self._states[f"signal:{name}"]
        clear = (state in PROCEED and not for_another) or train.authority.may_pass(name)
        clear = clear and {name, signal.announces}.isdisjoint(train.authority.awaits_word())
        if clear and berth and signal.kind == "starter":
            # A group starter may be clear for the next track: the point indicators tell.
            routes = self._site.routes.values()
            clear = any(r.signal == name and r.track == berth.track and r.lie.holds(self._states) for r in routes)
        (train.trusted.add if clear else train.trusted.discard)(signal.announces if signal.kind == "distant" else name)
        if signal.announces and signal.kind != "distant":  # a main signal that is the next one's distant too
            both = state == self._states[f"signal:{signal.announces}"] == "clear"
            (train.trusted.add if both else train.trusted.discard)(signal.announces)
