"""Shunting: the dispatcher's consent to it, and calling each move."""

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.events import Added
from fsm.running.shunting import SHUNT, move_past
from fsm.running.train import Train


class Shunting(Capability):
    def set_up(self) -> None:
        for number in self.traffic.trains:
            self._add(number)
        self.hooks.on_event(Added, lambda event: self._add(event.service.number))
        self.hooks.on_message(("request-shunt", "allow-shunt", "shunt-done"), self._agree)
        self.on_train_action(("move-past", "move-onto"), self._call)
        self.on_train_action("shunt", self._why_not_order)

    def _add(self, train: str) -> None:
        self.board.add(f"shunt:{train}", SHUNT, "idle")

    def _agree(self, action: Action) -> None:
        if (device := f"shunt:{action.train}") in self.states:
            self.board.fire_if_able(device, action.verb.replace("-", "_"), seat=action.seat)

    def _call(self, action: Action, train: Train) -> Answer:
        if refusal := self.traffic.why_not_shunt(train):
            return refusal
        if action.verb == "move-onto":
            move = self.traffic.move_onto(train, action.thing, action.seat)
        else:
            past = move_past(train, action.thing, self.traffic.driver, self.site)
            move = self.traffic.call(train, past, action.seat)
        return move if isinstance(move, Phrase) else PendingAction(None, settings.START_S, move)

    def _why_not_order(self, action: Action, train: Train) -> Phrase | None:
        """Check an order for a move between two tracks, which a route panel gives to a box."""
        if ("shunt", action.thing, action.target) not in self.site.as_hub.journeys:
            return Phrase(
                "No shunting move leads from track {origin} to {track}.", origin=action.thing, track=action.target
            )
        return self.traffic.why_not_shunt(train) if train.service.becomes else None
