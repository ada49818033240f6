"""Seeing that a train is complete by its tail signal, and having one examined that has none."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import TailSeen


class TailSignals(Capability):
    def set_up(self) -> None:
        self.hooks.on_action("tail", self._look_for_it)
        self.hooks.on_action("examine", self._why_not_examine)
        self.hooks.on_message("examine", self._examine)

    def _look_for_it(self, action: Action) -> Answer:
        if trains := self.traffic.tails_shown_to(action.seat, action.train):
            return PendingAction(None, settings.TAIL_S, partial(self._see, action.seat, trains))
        return Phrase("No tail signal to see: the end of the train must have passed you and still be in view.")

    def _see(self, seat: str, trains: list[str]) -> Phrase | None:
        missing = None
        for train in trains:
            if self.faults.is_faulty(name := mode("tail-missing", train)):
                missing = self.faults.notice(name, seat)
            else:
                self.emit(TailSeen(self.clock.now_ms, seat, train))
        return missing

    def _why_not_examine(self, action: Action) -> Phrase | None:
        # A keeper's trains are examined at the next station, which stops them itself.
        if self.traffic.is_moving(action.train) and not self.site.on_open_line:
            return Phrase("Train {train} is moving. Stop it first.", train=action.train)
        return None

    def _examine(self, action: Action) -> None:
        if self.states.get(name := mode("tail-missing", action.train)) == "announced":
            self.faults.work_under(name, action.seat)
            self.faults.later(name, settings.EXAMINE_S, partial(self.faults.repair, name))
