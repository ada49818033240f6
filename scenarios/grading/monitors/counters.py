"""The rule for emergency commands that are counted."""

from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.events import Done
from fsm.listening import on
from scenarios.grading.monitor import Monitor


class CounterRules(Monitor):
    """Each new number of a counter is noted."""

    @on(Done, "call-on", "force", "free-stop", "force-release", "note-counter")
    def on_done(self, event: Done) -> None:
        if event.action.verb == "note-counter":
            self.docket.settle("counter")
        else:
            what = Phrase("A counter's new number was not noted.")
            self.expect("counter", settings.ENTRY_DUE_S, self.site.track_keeper, "counter-unnoted", what)
