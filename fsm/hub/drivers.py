"""Dealing with drivers at a hub, and what its people do alone."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import TailSeen
from fsm.hub.work import AtHub
from fsm.running.train import Train
from fsm.working.work import Work


class HubDrivers(AtHub):
    def do_dispatch(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        state = self.states[train.device]
        if state == "due" and action.seat == train.service.origin:
            return Work(None, settings.START_S, partial(self.traffic.send, train))
        if self.states[train.brake] == "stopped":
            return Work(None, settings.START_S, partial(self.traffic.let_go, train, action.seat))
        if state == "started":
            return Phrase("Train {train} has had its start. It waits for its time and its signal.", train=action.train)
        if (
            state not in ("standing", "overran")
            or train not in self.traffic.on_track
            or not (train.service.destination or state == "overran")
        ):
            return Phrase("Train {train} is not standing in the station to be started.", train=action.train)
        if state == "standing" and self._has_no_power(train):
            return Phrase(
                "Train {train} stands under a dead overhead line. It needs a diesel pilot.", train=action.train
            )
        return Work(None, settings.START_S, partial(self.traffic.start, train, action.seat))

    def _has_no_power(self, train: Train) -> bool:
        if self.states.get(f"pilot:{train.number}", "coupled") == "coupled":
            return False
        track = train.legs[-1].way.edge.track
        return any(
            self.faults.is_faulty(mode("overhead", n)) for n, tracks in self.hub.overhead.items() if track in tracks
        )

    def do_write(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        if self.states[train.device] in ("gone", "stabled"):
            return Phrase("Train {train} has finished its journey.", train=action.train)
        if self.traffic.is_moving(action.train):
            return Phrase("Train {train} is moving. Stop it first.", train=action.train)
        if action.remark == "Z" and train not in self.traffic.on_track:
            return Phrase("Train {train} is not standing at a signal here.", train=action.train)
        return Work(None, settings.WRITE_S, partial(self._deliver, train, action))

    def _deliver(self, train: Train, action: Action) -> Phrase | None:
        # A train that has not set out gets its order from the neighbour, who must be told.
        relayed = self.states[train.device] == "due" and action.seat in self.site.seats
        if relayed and (dead := self.faults.dead_line(train.service.origin)):
            return self.faults.notice(dead, action.seat)
        if action.remark == "Z":
            self.traffic.allow(train, self.traffic.driver.next_signal(train))
        elif action.thing:
            train.warned.add(action.thing)
            self.faults.work_under(mode("crossing", action.thing), action.seat)
        else:
            train.on_sight = True
        return None

    def do_move_onto(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        if refusal := self.traffic.why_not_shunt(train):
            return refusal
        if train not in self.traffic.on_track and self.clock.now_ms < train.ready_ms:
            return Phrase("Engine {train} is not ready to leave the depot.", train=action.train)
        move = self.traffic.move_onto(train, action.thing, action.seat)
        return move if isinstance(move, Phrase) else Work(None, settings.START_S, move)

    def do_tail(self, action: Action) -> Work | Phrase:
        """The second signaller watches each train by, so the first can ask at any time afterwards."""
        seen_by = self.traffic.seen_by
        latest = (train.number for train in self.traffic.on_track[::-1] if action.seat in seen_by.get(train.number, ()))
        number = action.train or next(latest, "")
        if action.seat not in seen_by.get(number, ()):
            return Phrase("No tail signal to see: the end of the train must have passed you and still be in view.")

        def see() -> Phrase | None:
            if self.faults.is_faulty(name := mode("tail-missing", number)):
                return self.faults.notice(name, action.seat)
            self.emit(TailSeen(self.clock.now_ms, action.seat, number))
            return None

        return Work(None, settings.TAIL_S, see)

    def do_enter(self, action: Action) -> Work:
        return Work(None, settings.ENTRY_S, lambda: self.faults.work_under(mode("register"), action.seat))

    def do_note_counter(self, action: Action) -> Work:
        return Work(None, settings.ENTRY_S)
