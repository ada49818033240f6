"""The rule for the voice recorder beside a register that keeps itself."""

from functools import partial

from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Changed, Said
from fsm.listening import on
from scenarios.grading.monitor import Monitor


class RegisterRules(Monitor):
    """The neighbours that rely on the recorder are told when it is out."""

    @on(Changed, "mode")
    def on_changed(self, event: Changed) -> None:
        if event.device != mode("recorder") or event.state == "worked_under":
            return
        for line in self.site.as_hub.told_of_recorder:
            self.docket.settle(("inform", line))
            if event.state == "announced":
                what = Phrase("{line} was not told of the recorder.", line=line)
                cut_off = partial(self.was_cut_off, line, settings.ANSWER_S)
                self.expect(("inform", line), settings.ANSWER_S, self.dispatcher, "recorder-untold", what, cut_off)

    @on(Said, "inform")
    def on_said(self, event: Said) -> None:
        self.docket.settle(("inform", event.action.target))
