"""The block bells between two seats."""

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.events import Said


class Bells(Capability):
    def set_up(self) -> None:
        self.hooks.on_action("bell", self._ring)

    def _ring(self, action: Action) -> Answer:
        pair = (action.seat, action.target)
        if pair not in self.site.bells and pair[::-1] not in self.site.bells:
            return Phrase("No bell runs from here to {party}.", party=self.site.name_of(action.target))
        return PendingAction(
            self.desk_km(action.seat), settings.BELL_S, lambda: self.emit(Said(self.clock.now_ms, action, pair))
        )
