"""Dealing with drivers at a junction, where trains stand at the home signals or not at all."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import SOUND, mode
from fsm.events import Event, Halted, Notice, Passed
from fsm.running.train import Train
from fsm.working.drivers import Drivers
from fsm.working.work import Parts, Work


class JunctionDrivers(Drivers):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self._frame, self._keeper = self.site.frames[0], self.site.dispatcher
        self._bearers: set[str] = set()  # of the order that tells the keeper that the telephones are dead

    def _home(self, train: Train) -> str:
        return self.site.signals_on(train.service.origin, "home")[0]

    def _at_the_signal(self, number: str) -> Train | Phrase:
        train = self.train(number)
        if isinstance(train, Train) and self.states[train.device] != "waiting":
            return Phrase("Train {train} is not standing at your home signal.", train=number)
        return train

    def do_dispatch(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        if action.seat != self._keeper:
            is_due = self.states[train.device] == "due"
            return (
                Work(None, settings.START_S, partial(self._set_out, train)) if is_due else super().do_dispatch(action)
            )
        if self.states[train.brake] == "stopped" or self.states[train.device] == "overran":
            return super().do_dispatch(action)
        if self.states[train.device] != "waiting" or not train.stops_at:
            return Phrase("Train {train} is not waiting for your word.", train=action.train)
        return Work(None, settings.START_S, partial(self._give_word, train))

    def _set_out(self, train: Train) -> None:
        service = train.service
        if service.unmarked:
            train.stops_at.add(self._home(train))
        self.traffic.send(train)
        if service.origin == service.destination and not service.returns_as:  # it turned short of the junction
            self.board.fire_if_able(train.device, "run_through")

    def _give_word(self, train: Train) -> None:
        train.stops_at.clear()
        self.traffic.revoke(train, "")

    def do_write(self, action: Action) -> Work | Phrase:
        if isinstance(
            train := (self._at_the_signal if action.seat == self._keeper else self.train)(action.train), Phrase
        ):
            return train
        if action.seat == self._keeper and action.remark != "V":
            return Phrase("Only order V is written at a junction.")
        return Work(None, settings.WRITE_S, partial(self._deliver, train, action))

    def _deliver(self, train: Train, action: Action) -> None:
        if action.seat == self._keeper and self.states[f"consent:{self._home(train)}"] == "by_hand":
            train.stops_at.clear()
            self.traffic.allow(train, self._home(train))
        elif action.seat != self._keeper and (action.remark, self.states[self._no_contact] in SOUND) == ("V", True):
            train.stops_at.add(self._home(train))
            self._bearers.add(train.number)
        else:
            train.on_sight = True

    def do_hand_signal(self, action: Action) -> Work | Phrase:
        if isinstance(train := self._at_the_signal(action.train), Phrase):
            return train
        km = self.site.signals[self._home(train)].km
        return Work(km, settings.START_S, partial(self.traffic.allow, train, self._home(train)))

    @property
    def _no_contact(self) -> str:
        return mode("no-contact", self._frame.command)

    def do_hand_permit(self, action: Action) -> Work | Phrase:
        ours = action.seat == self._keeper
        if isinstance(train := (self._at_the_signal if ours else self.train)(action.train), Phrase):
            return train
        line = train.service.destination if ours else train.service.origin
        work = Work(None, settings.START_S, partial(self._send, line, action.seat, action.train))
        return self._holds_permit(action.seat, line) or work

    def do_send_permit(self, action: Action) -> Work | Phrase:
        held = [line for line in self.site.lines if self.states[f"permit:{line}"] == "here"]
        if held and self.states[self._no_contact] in (*SOUND, "failed") and action.target == self._frame.command:
            return Work(None, settings.START_S, partial(self._send_home, held))
        return super().do_send_permit(action)

    def _send_home(self, lines: list[str]) -> None:
        for line in lines:
            self.board.fire_if_able(f"permit:{line}", "store", seat=self._keeper)

    def see(self, event: Event) -> None:
        super().see(event)
        if isinstance(event, Halted):
            for line, train in list(self.carriers.items()):
                if train == event.train and self.states[f"permit:{line}"] == "coming":
                    self._arrive(line, self._journeys[line])
            if event.train in self._bearers:
                self._bearers.remove(event.train)
                self.emit(Notice(event.time_ms, "order", event.train))
                self.faults.work_under(mode("box-phone", self._keeper))
        elif isinstance(event, Passed) and (event.end, event.kind) == ("front", "signal"):
            # The button is held until the front is by.
            self.clock.at(event.time_ms + 1, partial(self._end_call, event.id))

    def _end_call(self, signal: str) -> None:
        self.board.fire_if_able(f"signal:{signal}", "end_call")
