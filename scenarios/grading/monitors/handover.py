"""The rule for the end of a shift."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN
from fsm.events import Changed, Notice
from fsm.listening import on
from fsm.staffing import workers
from scenarios.grading.monitor import Monitor


class HandoverRules(Monitor):
    """A shift is handed over in time, with the faults that have not been ended."""

    def set_up(self) -> None:
        self._relieved: set[str] = set()

    @on(Notice, "handover")
    @on(Changed, "charge relief_here")
    def _relief_has_come(self, event: Notice | Changed) -> None:
        for seat in workers(self.site, "hand-over"):
            self._relieved.add(seat)
            what = Phrase("The shift was not handed over.")
            self.expect(("handover", seat), settings.ENTRY_DUE_S, seat, "handover", what)

    @on(Changed, "charge keeper")
    def _relief_not_needed(self, event: Changed) -> None:
        if self.states[event.device] == "relief_here":
            self.docket.settle(("handover", self.dispatcher))

    @on(Action, "hand-over")
    def began_hand_over(self, action: Action) -> None:
        seat, count = action.seat, action.amount
        if seat not in self._relieved:
            return
        self._relieved.remove(seat)
        self.docket.settle(("handover", seat))
        states = list(self.ledger.modes.values())
        # A fault that is noticed but not yet announced may be counted or not.
        known = sum(state in (*KNOWN, "repaired") for state in states)
        if not known <= count <= known + states.count("noticed"):
            what = Phrase("Faults handed over: {count}. Faults not ended: {known}.", count=count, known=known)
            self.find(seat, "handover", what)
