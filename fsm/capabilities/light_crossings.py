"""How the faults of a crossing with lights show in its health. Its machines are in `fsm.equipment.light_crossing`."""

from fsm.capabilities.base import Capability
from fsm.degraded.tables import mode

_OWN_FAULTS = ("crossing", "crossing-stuck", "crossing-emergency")


class LightCrossings(Capability):
    def set_up(self) -> None:
        self.hooks.on_fault(_OWN_FAULTS, self._own_fault_changed)
        self.hooks.on_fault("power", self._power_changed)

    def _own_fault_changed(self, name: str, state: str) -> None:
        if crossing := self.site.light_crossings.get(name):
            self._follow_faults(name)
            for kind in _OWN_FAULTS:
                self.faults.show(mode(kind, name), crossing.seat)

    def _power_changed(self, target: str, state: str) -> None:
        for name in self.site.light_crossings:
            self._follow_faults(name)

    def _follow_faults(self, name: str) -> None:
        faulty, health = self.faults.is_faulty, f"health:{name}"
        on_batteries = faulty(mode("crossing-emergency", name)) or faulty(mode("power"))
        if faulty(mode("crossing", name)):
            self.board.fire_if_able(health, "fail")
        elif self.states[health] != ("emergency" if on_batteries else "healthy"):
            self.board.fire_if_able(health, "mend")
            if on_batteries:
                self.board.fire(health, "lose_mains")
        if (sticking := f"sticking:{name}") in self.states:
            self.board.fire_if_able(sticking, "stick" if faulty(mode("crossing-stuck", name)) else "unstick")
