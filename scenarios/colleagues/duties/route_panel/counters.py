"""Noting each use of a counted button."""

from fsm.core.phrase import Phrase
from fsm.events import Done
from fsm.listening import on
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step


class Counters(Duty):
    _unnoted = False

    @on(Done, "call-on", "force", "free-stop", "force-release", "note-counter")
    def _counted(self, event: Done) -> None:
        self._unnoted = event.action.verb != "note-counter"

    @step(Urgency.BOOKS)
    def note(self) -> Steps:
        if self._unnoted:
            yield self.act("note-counter", Phrase("Each use of a counted button is written down."), "counter-unnoted")
