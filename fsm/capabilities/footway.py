"""The footway over the tracks, by which an escort takes passengers who cannot use the stairs."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Capability
from fsm.core import settings
from fsm.core.machine import table
from fsm.core.phrase import Phrase
from fsm.events import Changed, Notice

FOOTWAY = table(
    "escorted crossing",
    ("ask", "idle", "asked"),
    ("allow", "asked", "allowed"),
    ("report_over", "allowed", "idle"),
)
FOOTWAY_DEVICE = "footway:"


class Footway(Capability):
    def set_up(self) -> None:
        self._waiting = 0  # escorts who will ask when this one is over
        self.board.add(FOOTWAY_DEVICE, FOOTWAY, "idle")
        self.hooks.on_action("allow-crossing", self._why_not_allow)
        self.hooks.on_message("allow-crossing", self._allow)
        self.hooks.on_event(Notice, self._escort_comes)
        self.hooks.on_change("footway", self._next_escort)

    def _escort_comes(self, event: Notice) -> None:
        if event.kind == "escort" and not self.board.fire_if_able(FOOTWAY_DEVICE, "ask"):
            self._waiting += 1

    def _next_escort(self, event: Changed) -> None:
        if event.state == "idle" and self._waiting:
            self._waiting -= 1
            self.clock.after(0, partial(self.board.fire_if_able, FOOTWAY_DEVICE, "ask"))

    def _why_not_allow(self, action: Action) -> Phrase | None:
        return None if self.states[FOOTWAY_DEVICE] == "asked" else Phrase("Nobody has asked to cross the tracks.")

    def _allow(self, action: Action) -> None:
        self.board.fire(FOOTWAY_DEVICE, "allow", seat=action.seat)
        self.clock.after(settings.ESCORT_S, partial(self.board.fire, FOOTWAY_DEVICE, "report_over"))
