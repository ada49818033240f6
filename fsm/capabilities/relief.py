"""Sending a dispatcher out to take a place over from its keeper, when it can no longer be commanded."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Capability, PendingAction
from fsm.core import settings
from fsm.core.clock import Timers
from fsm.degraded.tables import mode
from fsm.equipment.frame import IN_CHARGE


class Relief(Capability):
    def set_up(self) -> None:
        self._keeper = self.site.dispatcher
        self._causes = mode("dependence"), mode("no-contact", self.site.commanded_from)
        self._journeys = Timers(self.clock)
        self.hooks.on_action("hand-over", self._hand_over)
        self.hooks.on_message("send-dispatcher", self._send_dispatcher)
        self.hooks.on_message("resume", self._resume)
        self.hooks.on_fault("no-contact", self._contact_changed)

    def _send_dispatcher(self, action: Action) -> None:
        if self.board.fire_if_able(IN_CHARGE, "send_dispatcher", seat=action.seat):
            self._journeys.start(IN_CHARGE, settings.RELIEF_S, partial(self.board.fire_if_able, IN_CHARGE, "arrive"))

    def _hand_over(self, action: Action) -> PendingAction:
        def hand_over() -> None:
            if self.board.fire_if_able(IN_CHARGE, "hand_over", seat=self._keeper):
                self._take_charge()

        return PendingAction(self.desk_km(action.seat), settings.HAND_OVER_S, hand_over)

    def _contact_changed(self, line: str, state: str) -> None:
        if (state, self.states[IN_CHARGE]) == ("announced", "dispatcher"):
            self._take_charge()

    def _take_charge(self) -> None:
        for name in self._causes:
            self.faults.work_under(name, self._keeper)

    def _resume(self, action: Action) -> None:
        over = all(self.states[name] in ("sound", "ended", "failed") for name in self._causes)
        if over and self.states[f"mode:{action.thing}"] == "ended":
            self.board.fire_if_able(IN_CHARGE, "resume", seat=action.seat)
