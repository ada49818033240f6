"""Handing over: to the next shift, or to a dispatcher who has been sent to take charge."""

from fsm.core.phrase import Phrase
from fsm.equipment.frame import IN_CHARGE
from fsm.events import Changed, Done, Notice
from fsm.listening import on, subjects
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step
from scenarios.colleagues.notes.faults import KnownFaults


class Handover(Duty):
    WAKES_FOR = subjects(Changed, "charge")

    def set_up(self) -> None:
        self._faults = self.uses(KnownFaults)
        self._relief_is_here = False

    @on(Notice, "handover")
    def _relieved(self, event: Notice) -> None:
        self._relief_is_here = True

    @on(Done, "hand-over")
    def _handed_over(self, event: Done) -> None:
        self._relief_is_here &= event.action.seat != self.seat

    @step(Urgency.BOOKS)
    def hand_over(self) -> Steps:
        if self.states.get(IN_CHARGE) == "relief_here":
            why = Phrase(
                "A dispatcher has come to take the junction over. Hand it over; from then on you are that dispatcher."
            )
        elif self._relief_is_here:
            why = Phrase("Your relief is here. Sign the book, with the number of faults that have not been ended.")
        else:
            return
        yield self.act("hand-over", why, "handover", amount=sum(s != "noticed" for s in self._faults.modes.values()))
