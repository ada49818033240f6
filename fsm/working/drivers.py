"""Dealing with drivers: starts, written orders, hand signals and the permit."""

from collections import Counter
from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Event, Passed
from fsm.running.train import Train
from fsm.working.work import Parts, Work, Working


class Drivers(Working):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self.carriers: dict[str, str] = {}  # the train that has each line's permit
        self._journeys: Counter[str] = Counter()

    def do_dispatch(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        state, laid = self.states[train.device], train in self.traffic.on_track
        sender = self.site.dispatcher if laid else self.site.speaker_for(train.service.origin)
        if state == "due" and train.service.origin and action.seat == sender:
            return Work(None, settings.START_S, partial(self.traffic.send, train))
        if action.seat != self.site.dispatcher:
            return Phrase("Only the dispatcher starts trains.")
        if self.states[train.brake] == "stopped":
            return Work(None, settings.START_S, partial(self.traffic.let_go, train, action.seat))
        if state == "started":
            return Phrase("Train {train} has had its start. It waits for its time and its signal.", train=action.train)
        if state not in ("standing", "overran"):
            return Phrase("Train {train} is not standing in the station to be started.", train=action.train)
        return Work(None, settings.START_S, partial(self.traffic.start, train, action.seat))

    def do_write(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        state = self.states[train.device]
        if state in ("gone", "stabled"):
            return Phrase("Train {train} has finished its journey.", train=action.train)
        if self.traffic.is_moving(action.train):
            return Phrase("Train {train} is moving. Stop it first.", train=action.train)
        if action.remark == "Z" and state not in ("standing", "started", "held"):
            return Phrase("Train {train} is not standing in the station to be started.", train=action.train)
        return Work(None, settings.WRITE_S, partial(self._deliver, train, action))

    def _deliver(self, train: Train, action: Action) -> Phrase | None:
        service = train.service
        # A train that has not set out gets its order from the neighbour, who must be told.
        relayed = train not in self.traffic.on_track and action.seat == self.site.dispatcher
        if relayed and (dead := self.faults.dead_line(service.origin)):
            return self.faults.notice(dead, action.seat)
        if action.remark == "Z":
            track = train.berth[0].track if train.berth else ""
            self.traffic.allow(train, self.site.starter_for(service.destination, track))
        elif action.thing:
            train.warned.add(action.thing)
            self.faults.work_under(mode("crossing", action.thing), action.seat)
        if action.remark in ("V", "V-PMD") or (action.remark == "Op" and not action.thing):
            train.on_sight = True
        return None

    def do_hand_signal(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        name = self.traffic.driver.next_signal(train) if self.states[train.device] == "waiting" else ""
        signal = self.site.signals.get(name)
        if signal is None or (signal.kind, signal.seat) != ("home", action.seat):
            return Phrase("Train {train} is not standing at your home signal.", train=action.train)
        return Work(signal.km, settings.START_S, partial(self.traffic.allow, train, name))

    def _holds_permit(self, seat: str, line: str) -> Phrase | None:
        if self.states.get(f"permit:{line}") == ("here" if seat == self.site.dispatcher else "with_neighbour"):
            return None
        return Phrase("You do not have the permit for that line.")

    def do_hand_permit(self, action: Action) -> Work | Phrase:
        if isinstance(train := self.train(action.train), Phrase):
            return train
        ours = action.seat == self.site.dispatcher
        line = train.service.destination if ours else train.service.origin
        if self.states[train.device] not in (("standing", "started") if ours else ("due",)):
            return Phrase("Train {train} is not standing in the station to be started.", train=action.train)
        work = Work(None, settings.START_S, partial(self._send, line, action.seat, action.train))
        return self._holds_permit(action.seat, line) or work

    def do_send_permit(self, action: Action) -> Work | Phrase:
        line = self.site.line_of(action.seat if action.seat in self.site.neighbours else action.target)
        work = Work(None, settings.START_S, partial(self._send, line, action.seat, ""))
        return self._holds_permit(action.seat, line) or work

    def _send(self, line: str, seat: str, train: str) -> None:
        self.carriers[line] = train
        self._journeys[line] += 1
        self.board.fire_if_able(f"permit:{line}", "send", seat=seat)
        self.faults.work_under(mode("no-contact", line), seat)
        if not train:
            arrive = partial(self._arrive, line, self._journeys[line])
            self.clock.at(self.clock.now_ms + settings.MESSENGER_S * SECOND, arrive)

    def _arrive(self, line: str, journey: int) -> None:
        if journey == self._journeys[line]:
            del self.carriers[line]
            self.board.fire_if_able(f"permit:{line}", "arrive")
            self.faults.work_under(mode("no-contact", line))

    def see(self, event: Event) -> None:
        if self.carriers and isinstance(event, Passed) and event.kind in ("platform", "line-out"):
            for line, train in list(self.carriers.items()):
                handed_in_at = {"coming": ("front", "platform"), "going": ("tail", "line-out")}
                if train == event.train and handed_in_at.get(self.states[f"permit:{line}"]) == (event.end, event.kind):
                    self._arrive(line, self._journeys[line])
