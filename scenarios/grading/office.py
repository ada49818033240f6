"""The rules for word from outside: changes in the traffic, and the end of the shift."""

from functools import partial

from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN
from fsm.events import Began, Notice, Said
from scenarios.grading.facts import Facts
from scenarios.grading.monitor import Docket, Rules, actions_of


class OfficeRules(Rules):
    def __init__(self, ledger: Facts, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._relieved: set[str] = set()

    def on_notice(self, event: Notice) -> None:
        if event.kind == "handover":
            for seat in (self.dispatcher, *self.site.with_role("signaller")):
                self._relieved.add(seat)
                what = Phrase("The shift was not handed over.")
                self.expect(("handover", seat), settings.ENTRY_DUE_S, seat, "handover", what)
        if event.kind != "change":
            return
        train, within_s = event.train, settings.TRAFFIC_CHANGE_S
        what = Phrase("The boxes were not told of the change to train {train}.", train=train)
        self.expect(("change", train, ""), within_s, self.dispatcher, "change-untold", what)
        for post in (name for name, neighbour in self.site.neighbours.items() if neighbour.role == "post"):
            what = Phrase("{post} was not told of the change to train {train}.", post=post, train=train)
            excused = partial(self.was_cut_off, self.site.line_of(post), within_s)
            self.expect(("change", train, post), within_s, self.dispatcher, "change-untold", what, excused)

    def on_said(self, event: Said) -> None:
        if event.action.verb in ("change", "relay"):
            self.docket.settle(("change", event.action.train, event.action.target))

    @actions_of("hand-over")
    def on_began(self, event: Began) -> None:
        seat, count = event.action.seat, event.action.amount
        if event.action.verb != "hand-over" or seat not in self._relieved:
            return
        self._relieved.remove(seat)
        self.docket.settle(("handover", seat))
        states = list(self.ledger.modes.values())
        # A fault that is noticed but not yet announced may be counted or not.
        known = sum(state in (*KNOWN, "repaired") for state in states)
        if not known <= count <= known + states.count("noticed"):
            what = Phrase("Faults handed over: {count}. Faults not ended: {known}.", count=count, known=known)
            self.find(seat, "handover", what)
