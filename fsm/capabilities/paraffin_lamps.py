"""The paraffin lamps that light a box's signals while the power is off."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FITTING, mode


class ParaffinLamps(Capability):
    def set_up(self) -> None:
        for seat in self.site.lamp_boxes:
            self.board.add(f"lamps:{seat}", FITTING, "off")
        self.hooks.on_action("lamps", self._go_and_light)
        self.hooks.on_fault("power", self._put_out)

    def _go_and_light(self, action: Action) -> Answer:
        if action.seat not in self.site.lamp_boxes:
            return Phrase("Light signals take no paraffin lamps.")
        if self.states[f"lamps:{action.seat}"] == "on":
            return Phrase("That has been done already.")
        kms = [s.km for s in self.site.signals.values() if s.seat == action.seat and s.kind != "distant"]
        furthest_km = max(kms, key=lambda km: abs(km - self.site.seats[action.seat].km), default=None)
        light = partial(self._light, action.seat)
        return PendingAction(furthest_km, settings.LAMP_S * len(kms), light, walks_back=True)

    def _light(self, seat: str) -> None:
        self.board.fire(f"lamps:{seat}", "put_on", seat=seat)
        self.faults.work_under(mode("power"), seat)

    def _put_out(self, target: str, state: str) -> None:
        for seat in self.site.lamp_boxes if state == "ended" else ():
            self.board.fire_if_able(f"lamps:{seat}", "take_off")
