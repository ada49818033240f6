"""Setting down and picking up the wagons of a job sheet, and securing those that are left behind."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FITTING
from fsm.running.shunting import standing_way
from fsm.running.train import Train
from fsm.timetable import wagons_on

_COUPLING_REACH_M = 3


class Wagons(Capability):
    def set_up(self) -> None:
        for track in self.site.tracks:
            standing = any((t.service.kind, t.service.track) == ("wagons", track) for t in self.traffic.on_track)
            self.board.add(f"chocks:{track}", FITTING, "on" if standing else "off")
        self.on_train_action("couple", self._couple)
        self.on_train_action("uncouple", self._uncouple)
        self.hooks.on_action(("secure", "unsecure"), self._chock)

    def _job(self, train: Train, *, picks_up: bool) -> Train | Phrase:
        """The train's wagons, if this is its job and is still to do."""
        if refusal := self.traffic.why_not_shunt(train):
            return refusal
        service = train.service
        wagons = self.traffic.trains.get(wagons_on(service.siding))
        if not wagons or picks_up != (service.wagons_m > 0) or self.states[wagons.device] != wagons.service.first_state:
            return Phrase("The job sheet has no such work for train {train}.", train=train.number)
        return wagons

    def _uncouple(self, action: Action, train: Train) -> Answer:
        if isinstance(wagons := self._job(train, picks_up=False), Phrase):
            return wagons
        last = train.legs[-1 if train.reversed else 0].way.edge
        if last is not standing_way(self.site.plan, train.service.siding).edge:
            return Phrase("The wagons at the train's tail are not on track {track}.", track=train.service.siding)
        return PendingAction(None, settings.COUPLE_S, partial(self.traffic.uncouple, train, wagons, action.seat))

    def _couple(self, action: Action, train: Train) -> Answer:
        if isinstance(wagons := self._job(train, picks_up=True), Phrase):
            return wagons
        gap_m = self.traffic.driver.obstruction_m(train, [wagons], self.clock.now_ms)
        if not train.reversed or gap_m > _COUPLING_REACH_M:
            return Phrase("The train's tail is not up against the wagons.")
        return PendingAction(None, settings.COUPLE_S, partial(self.traffic.couple, train, wagons, action.seat))

    def _chock(self, action: Action) -> Answer:
        return self.fit(f"chocks:{action.thing}", action.seat, None, settings.COUPLE_S, on=action.verb == "secure")
