"""Starting trains, and the emergency call that stops them."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.running.train import Train


class Dispatching(Capability):
    def set_up(self) -> None:
        self.on_train_action("dispatch", self._dispatch)
        self.hooks.on_message("stop", lambda action: self.traffic.stop(action.train, action.seat))

    def _dispatch(self, action: Action, train: Train) -> Answer:
        state, seat = self.states[train.device], action.seat
        if self.traffic.is_sent_by(train, seat):
            start = partial(self._send, train)
        elif seat != self.site.track_keeper:
            return Phrase("Only the dispatcher starts trains.")
        elif self.states[train.brake] == "stopped":
            start = partial(self.traffic.let_go, train, seat)
        elif state == "waiting" and train.authority.awaits_word():
            start = partial(self.traffic.give_word, train)
        elif state == "overran" or (state == "standing" and self._leaves_from_here(train)):
            start = partial(self.traffic.start, train, seat)
        elif state == "started":
            return Phrase("Train {train} has had its start. It waits for its time and its signal.", train=train.number)
        elif self.site.commanded_from:
            return Phrase("Train {train} is not waiting for your word.", train=train.number)
        else:
            return self.traffic.not_at_hand(train)
        return PendingAction(None, settings.START_S, start)

    def _leaves_from_here(self, train: Train) -> bool:
        """A train that stands out on the line is started by its own guard."""
        return train in self.traffic.on_track and bool(train.service.destination) and not self.site.on_open_line

    def _send(self, train: Train) -> None:
        service = train.service
        if service.unmarked:
            train.authority.stop_for_word(self.site.signals_on(service.origin, "home")[0])
        self.traffic.send(train)
        if service.kind == "pmd" and service.origin == service.destination and not service.returns_as:
            self.board.fire_if_able(train.device, "run_through")  # it has turned short of the place
