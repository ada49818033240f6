"""The rule for the voice recorder beside a register that keeps itself."""

from functools import partial

from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Changed, Said
from scenarios.grading.monitor import Monitor, actions_of, changes_of


class RegisterRules(Monitor):
    """The neighbours that rely on the recorder are told when it is out."""

    @changes_of("mode")
    def on_changed(self, event: Changed) -> None:
        if event.device != mode("recorder") or event.state == "worked_under":
            return
        for line in self.site.as_hub.told_of_recorder:
            self.docket.settle(("inform", line))
            if event.state == "announced":
                what = Phrase("{line} was not told of the recorder.", line=line)
                cut_off = partial(self.was_cut_off, line, settings.ANSWER_S)
                self.expect(("inform", line), settings.ANSWER_S, self.dispatcher, "recorder-untold", what, cut_off)

    @actions_of("inform")
    def on_said(self, event: Said) -> None:
        self.docket.settle(("inform", event.action.target))
