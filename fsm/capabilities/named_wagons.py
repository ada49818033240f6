"""Wagons that are known one by one, so that a guard can couple, leave and brake any of them."""

from functools import partial
from typing import TYPE_CHECKING

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.running.train import Train

if TYPE_CHECKING:
    from fsm.siding.traffic import SidingTraffic


class NamedWagons(Capability):
    traffic: "SidingTraffic"

    def set_up(self) -> None:
        self._siding = self.site.goods_siding
        self.on_train_action("couple", self._couple)
        self.on_train_action(("uncouple", "detach"), self._uncouple)
        self.on_train_action("shunt-speed", self._set_speed)
        self.hooks.on_action(("secure", "unsecure"), self._why_not_chock)
        self.hooks.on_action(("brake", "unbrake"), self._wind_hand_brake)

    def _set_speed(self, action: Action, train: Train) -> Answer:
        tell = partial(setattr, train, "shunt_mps", action.amount / 3.6)
        return self.traffic.why_not_shunt(train) or PendingAction(None, settings.SPEECH_S, tell)

    def _couple(self, action: Action, train: Train) -> Answer:
        if refusal := self.traffic.why_not_shunt(train):
            return refusal
        if not self.traffic.within_reach(train):
            return Phrase("The train's tail is not up against the wagons.")
        return PendingAction(None, settings.COUPLE_S, partial(self.traffic.attach, train, action.seat))

    def _uncouple(self, action: Action, train: Train) -> Answer:
        """Leave the wagon that is named and those behind it, or else all of them."""
        if refusal := self.traffic.why_not_shunt(train):
            return refusal
        consist = self.traffic.consists[train.number]
        if not consist:
            return Phrase("Train {train} has no wagons to leave.", train=train.number)
        if action.thing and action.thing not in consist:
            return Phrase("Wagon {wagon} is not in train {train}.", wagon=action.thing, train=train.number)
        names = consist[: consist.index(action.thing) + 1] if action.thing else consist[:]
        if not self.traffic.place_for(train, names):
            return Phrase("No wagon may be left here. Move them onto a track, clear of the points.")
        return PendingAction(None, settings.COUPLE_S, partial(self.traffic.detach, train, names, action.seat))

    def _why_not_chock(self, action: Action) -> Phrase | None:
        if action.thing not in self._siding.sidings:
            return Phrase("Chocks are for the sidings. Wagons on the line need their hand brakes.")
        return None

    def _wind_hand_brake(self, action: Action) -> Answer:
        here = [*self.traffic.standing.values(), self.traffic.consists.get(self.traffic.serving(), [])]
        if not any(action.thing in names for names in here):
            return Phrase("Wagon {wagon} is not here.", wagon=action.thing)
        return self.fit(f"hand-brake:{action.thing}", action.seat, None, settings.COUPLE_S, on=action.verb == "brake")
