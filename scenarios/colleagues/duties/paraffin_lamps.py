"""Lighting the semaphores while the power is off."""

from fsm.core.phrase import Phrase
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step
from scenarios.colleagues.duties.barriers import Barriers
from scenarios.colleagues.notes.faults import KnownFaults


class ParaffinLamps(Duty):
    def set_up(self) -> None:
        self._faults, self._barriers = self.uses(KnownFaults), self.uses(Barriers)

    @property
    def is_dark(self) -> bool:
        return self._faults.is_known("power") and self.states.get(f"lamps:{self.seat}") == "off"

    def light(self) -> Steps:
        if self.is_dark:
            why = Phrase("The signals are dark. Take the paraffin lamps out to them.")
            yield from self._barriers.go_out(self.act("lamps", why, "signals-unlit"))

    @step(Urgency.IDLE)
    def light_between_trains(self) -> Steps:
        if self.is_dark and not self.view.routes.at_box(self.seat):
            yield from self.light()
