"""The guard's shunting, with named wagons."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.running.shunting import move_to
from fsm.running.train import Train
from fsm.siding.work import AtSiding
from fsm.working.work import Work
from fsm.working.yard import Yard


class SidingYard(AtSiding, Yard):
    def _at_hand(self, number: str) -> Train | Phrase:
        train = self.train(number)
        if isinstance(train, Train) and not (train.service.serves and self.states[train.device] == "standing"):
            return Phrase("Train {train} is not standing at {place} to be shunted.", train=number, place=self.site.name)
        return train

    def do_move_onto(self, action: Action) -> Work | Phrase:
        """The last wagon goes to the track's inner end, or up to the wagons that stand there."""
        if isinstance(train := self._at_hand(action.train), Phrase):
            return train
        move, half_m = None, train.service.length_m / 2
        if road := self.siding.roads.get(action.thing):
            middle_km = road.way.km_at(road.inner_m + half_m)
            move = move_to(train, action.thing, middle_km, half_m, self.traffic.driver, self.site)
        return self._call(train, move, action.seat)

    def do_shunt_speed(self, action: Action) -> Work | Phrase:
        if isinstance(train := self._at_hand(action.train), Phrase):
            return train
        return Work(None, settings.SPEECH_S, partial(setattr, train, "shunt_mps", action.amount / 3.6))

    def do_couple(self, action: Action) -> Work | Phrase:
        if isinstance(train := self._at_hand(action.train), Phrase):
            return train
        if not self.traffic.within_reach(train):
            return Phrase("The train's tail is not up against the wagons.")
        return Work(None, settings.COUPLE_S, partial(self.traffic.attach, train, action.seat))

    def do_uncouple(self, action: Action) -> Work | Phrase:
        """With no wagon named, all of them."""
        if isinstance(train := self._at_hand(action.train), Phrase):
            return train
        consist = self.traffic.consists[train.number]
        if not consist:
            return Phrase("Train {train} has no wagons to leave.", train=action.train)
        if action.thing and action.thing not in consist:
            return Phrase("Wagon {wagon} is not in train {train}.", wagon=action.thing, train=action.train)
        names = consist[: consist.index(action.thing) + 1] if action.thing else consist[:]
        if not self.traffic.place_for(train, names):
            return Phrase("No wagon may be left here. Move them onto a track, clear of the points.")
        return Work(None, settings.COUPLE_S, partial(self.traffic.detach, train, names, action.seat))

    do_detach = do_uncouple

    def _chock(self, action: Action, trigger: str) -> Work | Phrase:
        if action.thing not in self.siding.sidings:
            return Phrase("Chocks are for the sidings. Wagons on the line need their hand brakes.")
        return self.away() or self.turn(f"chocks:{action.thing}", trigger, action.seat, None, settings.COUPLE_S)

    def do_secure(self, action: Action) -> Work | Phrase:
        return self._chock(action, "put_on")

    def do_unsecure(self, action: Action) -> Work | Phrase:
        return self._chock(action, "take_off")

    def _wind(self, action: Action, trigger: str) -> Work | Phrase:
        here = [*self.traffic.standing.values(), self.traffic.consists.get(self.service_out(), [])]
        if not self.away() and not any(action.thing in names for names in here):
            return Phrase("Wagon {wagon} is not here.", wagon=action.thing)
        return self.away() or self.turn(f"hand-brake:{action.thing}", trigger, action.seat, None, settings.COUPLE_S)

    def do_brake(self, action: Action) -> Work | Phrase:
        return self._wind(action, "put_on")

    def do_unbrake(self, action: Action) -> Work | Phrase:
        return self._wind(action, "take_off")
