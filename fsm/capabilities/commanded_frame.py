"""A lever frame that a neighbouring station commands: its block stops, and the orders that its keeper writes.

Its machines are in `fsm.equipment.frame`.
"""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import SOUND, mode
from fsm.events import Changed, Done, Halted, Notice
from fsm.running.train import Train


class CommandedFrame(Capability):
    def set_up(self) -> None:
        self._frame, self._keeper = self.site.frames[0], self.site.dispatcher
        self._bearers: set[str] = set()  # of the order that tells the keeper that the telephones are dead
        self.on_train_action("write", self._write)
        self.hooks.on_change("circuit", self._look_at_the_block_stops)
        self.hooks.on_event(Done, self._done)
        self.hooks.on_event(Halted, self._hand_in_the_order)

    def _look_at_the_block_stops(self, event: Changed) -> None:
        if (event.device, event.state) == (f"circuit:{self._frame.rail}", "free"):
            for signal in self.site.apparatus.ids_of("block"):
                if self.states[f"block:{signal}"] == "white" and self.states[f"block-stop:{signal}"] != "white":
                    self.faults.notice(mode("block-stop", signal), self._keeper)

    def _done(self, event: Done) -> None:
        if event.action.verb == "free-stop":
            self.faults.work_under(mode("block-stop", event.action.thing), event.action.seat)

    def _write(self, action: Action, train: Train) -> Answer | None:
        """Order V has two more uses here. Any other order is left to the written orders."""
        if action.thing:  # a warning of a crossing
            return None
        home = next(iter(self.site.signals_on(train.service.origin, "home")), "")
        if action.seat != self._keeper:
            if action.remark == "V" and self.states[mode("no-contact", self._frame.command)] in SOUND:
                return PendingAction(None, settings.WRITE_S, partial(self._send_word_to_the_keeper, train, home))
            return None
        if self.states[train.device] != "waiting":
            return Phrase("Train {train} is not standing at your home signal.", train=train.number)
        if action.remark != "V":
            return Phrase("Only order V is written at a junction.")
        if self.states[f"consent:{home}"] == "by_hand":
            return PendingAction(None, settings.WRITE_S, partial(self._let_past, train, home))
        return None

    def _let_past(self, train: Train, home: str) -> None:
        train.authority.give_word()
        self.traffic.allow(train, home)

    def _send_word_to_the_keeper(self, train: Train, home: str) -> None:
        train.authority.stop_for_word(home)
        self._bearers.add(train.number)

    def _hand_in_the_order(self, event: Halted) -> None:
        if event.train in self._bearers:
            self._bearers.remove(event.train)
            self.emit(Notice(event.time_ms, "order", event.train))
            self.faults.work_under(mode("box-phone", self._keeper))
