"""A driver at a hub, who is told which track to stop on, and may meet several signals on the way there."""

from math import inf

from fsm.core import settings
from fsm.core.guards import States
from fsm.equipment.tables import PROCEED
from fsm.hub.layout import MARGIN_M
from fsm.place_layout import PlaceLayout
from fsm.running.driver import Driver, Outlook
from fsm.running.motion import NEAR_M, Target
from fsm.running.track import Berth, Way
from fsm.running.train import Train


class HubDriver(Driver):
    """A driver at a station whose routes are made of several parts."""

    def __init__(self, site: PlaceLayout, states: States) -> None:
        super().__init__(site, states)
        self._hub = site.as_hub
        self.told: dict[str, str] = {}  # each arriving train's track
        self.watched: dict[str, set[str]] = {}  # the points and signals that each train's last outlook hung on

    def _choose_berth(self, train: Train, watched: set[str]) -> None:
        """The track that the order named, or else the last that the points lead along."""
        told, train.berth = self.told.get(train.number), None
        for distance_m, item in self.road(train):
            if isinstance(item, Way):
                watched.add(item.start.node)
            elif item.berth:
                train.berth = item.berth, train.front_m + distance_m - item.berth.stop_m
                if item.id == told:
                    return
            elif item.kind == "boundary":
                return

    def stop_m(self, train: Train, berth: Berth, turns: bool) -> float:
        """From the way in. One that will turn stops just inside, so that it then stands at its signal."""
        return min(berth.stop_m - MARGIN_M, train.service.length_m + MARGIN_M if turns else inf)

    def outlook(self, train: Train) -> Outlook:
        inbound = self._states[train.device] in ("approaching", "waiting")
        watched = self.watched[train.number] = set()
        place_m = inf
        if inbound:
            self._choose_berth(train, watched)
        if inbound and train.berth:
            berth, entry_m = train.berth
            place_m = max(0.0, entry_m + self.stop_m(train, berth, self._hub.reverses(train.service)) - train.front_m)
        targets: list[Target] = []
        look_again_m = limit_mps = inf
        against, speed_mps = False, train.legs[-1].way.edge.speed_mps
        way = train.legs[-1].way
        for distance_m, item in self.road(train):
            if isinstance(item, Way):
                # A group signal may be clear for the next track: the points tell.
                watched.add(way.end.node)
                against |= way.end.leg not in ("toe", self._states[f"points:{way.end.node}"])
                if (way := item).edge.speed_mps < speed_mps and distance_m > NEAR_M:
                    targets.append(Target(distance_m, item.edge.speed_mps))
                speed_mps = item.edge.speed_mps
            elif item.kind == "crossing" and item.id in train.authority.warnings:
                if (slow_in_m := distance_m - settings.WARNED_FROM_M) > NEAR_M:
                    targets.append(Target(slow_in_m, settings.WARNED_KMH / 3.6))
                else:
                    limit_mps = settings.WARNED_KMH / 3.6
            elif item.kind == "signal":
                signal, beyond = self._site.signals[item.id], distance_m - settings.STOP_SHORT_M > place_m - 0.5
                if beyond and train.service.stops:
                    break
                watched.add(item.id)
                if (to_sight_m := distance_m - signal.sight_m) > NEAR_M:
                    look_again_m = min(look_again_m, to_sight_m)
                else:
                    clear = self._states[f"signal:{item.id}"] in PROCEED or train.authority.may_pass(item.id)
                    (train.trusted.add if clear else train.trusted.discard)(signal.announces or item.id)
                if signal.kind == "distant":
                    continue
                if item.id in train.trusted and not (beyond and against):
                    place_m = inf if beyond else place_m
                elif beyond:
                    break
                else:
                    targets.append(Target(max(distance_m - settings.STOP_SHORT_M, 0.0), 0.0))
                    return Outlook(targets, item.id, False, look_again_m, limit_mps)
        if place_m == inf or train.berth is None:
            return Outlook(targets, "", False, look_again_m, limit_mps)
        return Outlook([*targets, Target(place_m, 0.0)], train.berth[0].track, True, look_again_m, limit_mps)
