"""The shunter's work: calling the moves, coupling, and securing what is left behind."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FITTING
from fsm.running.shunting import ShuntMove, move_past, move_to, standing_way
from fsm.running.train import Train
from fsm.timetable import wagons_on
from fsm.working.work import Parts, Work, Working

_COUPLING_REACH_M = 3


class Yard(Working):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        for track in self.site.tracks:
            standing = any((t.service.kind, t.service.track) == ("wagons", track) for t in self.traffic.on_track)
            self.board.add(f"chocks:{track}", FITTING, "on" if standing else "off")

    def _at_hand(self, number: str) -> Train | Phrase:
        train = self.train(number)
        return train if isinstance(train, Phrase) else self.traffic.why_not_shunt(train) or train

    def _call(self, train: Train, move: ShuntMove | None, seat: str, berth: str = "") -> Work | Phrase:
        if move is None:
            return Phrase("No move leads there as the points lie, or it would pass a signal.")
        return Work(None, settings.START_S, partial(self.traffic.shunt, train, *move, berth, seat))

    def do_move_past(self, action: Action) -> Work | Phrase:
        if isinstance(train := self._at_hand(action.train), Phrase):
            return train
        return self._call(train, move_past(train, action.thing, self.traffic.driver, self.site), action.seat)

    def do_move_onto(self, action: Action) -> Work | Phrase:
        if isinstance(train := self._at_hand(action.train), Phrase):
            return train
        service, track = train.service, action.thing
        routes = (self.site.routes.get(("departure", line, track)) for line in self.site.lines)
        route = next((r for r in routes if r and service.destination in ("", r.neighbour)), None)
        if route and (service.is_set or (train.berth and train.berth[0].track == track)):
            entry_km = next(mark.km for mark in route.berth_way.marks if mark.berth)
            middle_m, half_m = route.berth.stop_for(service.length_m) - service.length_m / 2, service.length_m / 2
            middle_km = entry_km + (middle_m if route.berth_way.rising else -middle_m) / 1000
        elif self.site.tracks[track] == "siding":
            way = standing_way(self.site.plan, track)
            middle_km, half_m = way.km_at(way.length_m / 2), service.length_m / 2
            if service.siding or not service.is_set:  # only the wagons are to stand there
                half_m, track = abs(service.wagons_m) / 2, ""
        else:
            return Phrase("A train is shunted only into a siding and back onto its own track.")
        move = move_to(train, action.thing, middle_km, half_m, self.traffic.driver, self.site)
        return self._call(train, move, action.seat, track)

    def _job(self, action: Action, *, picks_up: bool) -> tuple[Train, Train] | Phrase:
        """The train and its wagons, if this is its job and is still to do."""
        if isinstance(train := self._at_hand(action.train), Phrase):
            return train
        service = train.service
        wagons = self.traffic.trains.get(wagons_on(service.siding))
        if not wagons or picks_up != (service.wagons_m > 0) or self.states[wagons.device] != wagons.service.first_state:
            return Phrase("The job sheet has no such work for train {train}.", train=action.train)
        return train, wagons

    def do_uncouple(self, action: Action) -> Work | Phrase:
        if isinstance(job := self._job(action, picks_up=False), Phrase):
            return job
        train, wagons = job
        last = train.legs[-1 if train.reversed else 0].way.edge
        if last is not standing_way(self.site.plan, train.service.siding).edge:
            return Phrase("The wagons at the train's tail are not on track {track}.", track=train.service.siding)
        return Work(None, settings.COUPLE_S, partial(self.traffic.uncouple, train, wagons, action.seat))

    def do_couple(self, action: Action) -> Work | Phrase:
        if isinstance(job := self._job(action, picks_up=True), Phrase):
            return job
        train, wagons = job
        gap_m = self.traffic.driver.obstruction_m(train, [wagons], self.clock.now_ms)
        if not train.reversed or gap_m > _COUPLING_REACH_M:
            return Phrase("The train's tail is not up against the wagons.")
        return Work(None, settings.COUPLE_S, partial(self.traffic.couple, train, wagons, action.seat))

    def do_secure(self, action: Action) -> Work | Phrase:
        return self.turn(f"chocks:{action.thing}", "put_on", action.seat, None, settings.COUPLE_S)

    def do_unsecure(self, action: Action) -> Work | Phrase:
        return self.turn(f"chocks:{action.thing}", "take_off", action.seat, None, settings.COUPLE_S)
