"""The rules for word from outside: changes in the traffic, and the end of the shift."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN
from fsm.events import Changed, Notice, Said
from scenarios.grading.monitor import Monitor, actions_of, changes_of


class OfficeRules(Monitor):
    """A change is passed on in time, and a shift is handed over with the faults that have not been ended."""

    def set_up(self) -> None:
        self._relieved: set[str] = set()

    def on_notice(self, event: Notice) -> None:
        if event.kind == "handover":
            self._relieve()
        if event.kind != "change" or not self.site.has("traffic-changes"):
            return
        train, within_s = event.train, settings.TRAFFIC_CHANGE_S
        what = Phrase("The boxes were not told of the change to train {train}.", train=train)
        if self.site.with_role("signaller"):
            self.expect(("change", train, ""), within_s, self.dispatcher, "change-untold", what)
        for post in (name for name, neighbour in self.site.neighbours.items() if neighbour.role == "post"):
            what = Phrase("{post} was not told of the change to train {train}.", post=post, train=train)
            excused = partial(self.was_cut_off, self.site.line_of(post), within_s)
            self.expect(("change", train, post), within_s, self.dispatcher, "change-untold", what, excused)

    def _relieve(self) -> None:
        for seat in (self.dispatcher, *self.site.with_role("signaller")):
            self._relieved.add(seat)
            what = Phrase("The shift was not handed over.")
            self.expect(("handover", seat), settings.ENTRY_DUE_S, seat, "handover", what)

    @changes_of("charge")
    def on_changed(self, event: Changed) -> None:
        """A keeper hands over to a relief dispatcher too, unless the need has passed meanwhile."""
        if event.state == "relief_here":
            self._relieve()
        elif (self.states[event.device], event.state) == ("relief_here", "keeper"):
            self.docket.settle(("handover", self.dispatcher))

    @actions_of("change", "relay")
    def on_said(self, event: Said) -> None:
        self.docket.settle(("change", event.action.train, event.action.target))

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
