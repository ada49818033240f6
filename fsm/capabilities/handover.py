"""Handing over the shift."""

from fsm.capabilities.base import Capability, PendingAction
from fsm.core import settings


class Handover(Capability):
    def set_up(self) -> None:
        self.hooks.on_action("hand-over", lambda action: PendingAction(self.desk_km(action.seat), settings.HAND_OVER_S))
