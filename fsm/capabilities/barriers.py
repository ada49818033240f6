"""Checking a crossing with barriers on foot. Winding them is a move of the interlocking."""

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.events import Inspected


class Barriers(Capability):
    def set_up(self) -> None:
        self.hooks.on_action("inspect", self._inspect)

    def _inspect(self, action: Action) -> Answer:
        crossing = self.site.crossings.get(action.thing)
        if crossing is None:
            return Phrase("That cannot be done to {name}.", name=action.thing)
        if crossing.seat != action.seat:
            return Phrase("That is not yours to do. It falls to: {seats}.", seats=self.site.name_of(crossing.seat))

        def inspect() -> None:
            trains = self.traffic.short_of(crossing.line, crossing.km)
            self.emit(Inspected(self.clock.now_ms, action.seat, action.thing, tuple(trains)))

        return PendingAction(crossing.km, settings.LOOK_S, inspect, walks_back=True)
