"""A track circuit that fails, and then shows occupied with nothing on it."""

from fsm.capabilities.base import Capability
from fsm.degraded.tables import mode


class TrackCircuits(Capability):
    def set_up(self) -> None:
        self.hooks.on_fault("track-circuit", self._follow_fault)

    def _follow_fault(self, circuit: str, state: str) -> None:
        name = mode("track-circuit", circuit)
        self.traffic.short(circuit, shorted=self.faults.is_faulty(name))
        self.faults.show(name, self.site.track_keeper)
