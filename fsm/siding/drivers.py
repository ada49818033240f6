"""Sending trains past a siding and to it: starts, written orders, the permit, and the guard's journeys."""

from copy import copy
from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.guards import Guard, Is, all_of, any_of
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.equipment.refusals import Explainer
from fsm.equipment.tables import with_seat
from fsm.events import Changed, Event, Looked, Passed
from fsm.running.track import Mark
from fsm.running.train import Train
from fsm.siding.work import AtSiding
from fsm.working.drivers import Drivers
from fsm.working.work import Work


class SidingDrivers(AtSiding, Drivers):
    def do_dispatch(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        state, seat = self.states[train.device], action.seat
        if seat == self.siding.guard:
            return self._start_home(train)
        if state == "due" and seat == self.site.speaker_for(train.service.origin):
            return self._barred(train) or Work(None, settings.START_S, partial(self.traffic.send, train))
        if seat == self.site.dispatcher and self.states[train.brake] == "stopped":
            return Work(None, settings.START_S, partial(self.traffic.let_go, train, seat))
        if seat == self.site.dispatcher and state == "overran":
            return Work(None, settings.START_S, partial(self.traffic.start, train, seat))
        return Phrase("Train {train} is not standing in the station to be started.", train=action.train)

    def _barred(self, train: Train) -> Phrase | None:
        block, siding = self.block, self.siding
        if train.service.serves and not siding.guard_is("at_base").holds(self.states):
            return Phrase("Train {train} cannot leave without its guard.", train=train.number)
        needs: Guard = block.may_send("outbound" if train.service.origin == siding.base else "inbound")
        if train.service.serves and not block.keys_home.holds(self.states):
            has_key = any_of(*(Is(f"key:{key}", with_seat(siding.guard)) for key in siding.keys.values()))
            needs = all_of(block.healthy, block.set_for("outbound"), block.line_free, has_key)
        if block.by_telephone.holds(self.states) or needs.holds(self.states):
            return None
        causes = Explainer(self.site.apparatus, self.site.party_names, self.states).unmet(needs)
        return Phrase("The line block keeps the starting signal at stop: {causes}.", causes=causes)

    def _start_home(self, train: Train) -> Work | Phrase:
        if not train.service.serves or self.states[train.device] != "standing":
            return Phrase(
                "Train {train} is not standing at {place} to be started.", train=train.number, place=self.site.name
            )
        turned = copy(train)
        self.traffic.face(turned, home=True)
        marks = (item for _, item in self.traffic.driver.road(turned) if isinstance(item, Mark))
        on_the_line = not set(self.traffic.tracks_under(train)) & set(self.siding.sidings)
        if not (on_the_line and any(mark.kind == "line-out" for mark in marks)):
            return Phrase("The train must stand on the line, with the points set for {base}.", base=self.siding.base)
        return Work(None, settings.START_S, partial(self.traffic.start, train, self.siding.guard))

    def do_travel(self, action: Action) -> Work | Phrase:
        if train := self.service_out():
            return Phrase("You cannot leave train {train}.", train=train)
        return Work(None, settings.BY_ROAD_S, partial(self.board.fire, self.whereabouts, "travel"), self.whereabouts)

    def do_write(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        state = self.states[train.device]
        if state == "gone":
            return Phrase("Train {train} has finished its journey.", train=action.train)
        # The guard takes an order down for a driver who is shunting.
        if self.traffic.is_moving(action.train) and state != "shunt_move":
            return Phrase("Train {train} is moving. Stop it first.", train=action.train)
        if action.remark in ("Z", "V-PMD"):
            return Phrase("That is not done at {place}.", place=self.site.name)
        return Work(None, settings.WRITE_S, partial(self._deliver, train, action))

    do_write_signal = do_write_points = do_write

    def _deliver(self, train: Train, action: Action) -> Phrase | None:
        state, service = self.states[train.device], train.service
        through = self.siding.base if service.serves and state in ("standing", "shunt_move") else ""
        if state == "due" and action.seat != self.site.speaker_for(service.origin):
            through = self.siding.far_end
        if through and (dead := self.faults.dead_line(through)):
            return self.faults.notice(dead, action.seat)
        if action.verb == "write-signal":
            self.faults.work_under(mode("signal", action.thing), action.seat)
            self.traffic.allow(train, action.thing)
        elif action.thing:
            train.warned.add(action.thing)
            if action.verb == "write":
                self.faults.work_under(mode("crossing", action.thing), action.seat)
        else:
            train.on_sight = True
        return None

    def do_hand_permit(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        if self.states[train.device] != "due" or action.seat != self.site.speaker_for(train.service.origin):
            return Phrase("Train {train} is not standing in the station to be started.", train=action.train)
        if train.service.serves:
            return Phrase("Train {train} does not run to {place}.", train=action.train, place=self.block.line)
        work = Work(None, settings.START_S, partial(self._send, self.block.line, action.seat, action.train))
        return self._holds_permit(action.seat, self.block.line) or work

    def do_look(self, action: Action) -> Work:
        def look() -> None:
            here = action.seat == self.siding.guard and not self.away()
            for device in self.site.apparatus.kept_by(action.seat, "points", "derailer") if here else ():
                self.faults.notice(mode("points", id_of(device)), action.seat)
            standing = self.traffic.standing.items() if here else ()
            occupied = tuple((track, name) for track, names in standing for name in names)
            self.emit(Looked(self.clock.now_ms, action.seat, occupied))

        return Work(None, settings.LOOK_S, look)

    def see(self, event: Event) -> None:
        line = self.block.line
        if isinstance(event, Passed) and (event.end, event.kind) == ("tail", "line-out"):
            if self.carriers.get(line) == event.train:
                self._arrive(line, self._journeys[line])
        elif isinstance(event, Changed) and kind_of(event.device) == "train":
            triggers = {"approaching": "board", "started": "board", "standing": "reach_siding", "gone": "reach_base"}
            if self.traffic.trains[id_of(event.device)].service.serves and event.state in triggers:
                self.board.fire_if_able(self.whereabouts, triggers[event.state])
