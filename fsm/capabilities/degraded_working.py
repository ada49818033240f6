"""Announcing a fault, and resuming normal working after its repair. The modes' machines are in `fsm.degraded`."""

from fsm.actions import Action
from fsm.capabilities.base import Capability
from fsm.degraded.tables import kind_and_target, mode


class DegradedWorking(Capability):
    def set_up(self) -> None:
        self.hooks.on_message("announce", self._announce)
        self.hooks.on_message("resume", self._resume)

    def _announce(self, action: Action) -> None:
        name = f"mode:{action.thing}"
        if kind_and_target(name)[0] == "box-phone":  # nobody can tell whose telephone has killed the circuit
            name = self.faults.dead_box_phone() or name
        self.faults.notice(name, action.seat)
        self.board.fire_if_able(name, "announce", seat=action.seat)

    def _resume(self, action: Action) -> None:
        kind, line = kind_and_target(action.thing)
        if self.board.fire_if_able(f"mode:{action.thing}", "end", seat=action.seat) and kind == "no-contact":
            self.board.fire_if_able(mode("line-phone", line), "end", seat=action.seat)
