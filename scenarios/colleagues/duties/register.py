"""Telling the neighbours that rely on the voice recorder when it is out."""

from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Changed, Said
from fsm.listening import on
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step
from scenarios.colleagues.notes.faults import KnownFaults


class RecorderReports(Duty):
    def set_up(self) -> None:
        self._faults = self.uses(KnownFaults)
        self._informed: set[str] = set()

    @on(Said, "inform")
    def _told(self, event: Said) -> None:
        self._informed.add(event.action.target)

    @on(Changed, "mode ended")
    def _ended(self, event: Changed) -> None:
        if event.device == mode("recorder"):
            self._informed.clear()

    @step(Urgency.MEND)
    def inform(self) -> Steps:
        for line in self.site.as_hub.told_of_recorder if self._faults.is_known("recorder") else ():
            if line not in self._informed and not self._faults.is_cut_off(line):
                yield self.act("inform", Phrase("They rely on this recorder."), "recorder-untold", target=line)
