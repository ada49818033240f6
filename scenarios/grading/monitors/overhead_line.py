"""The rule for a dead section of the overhead line."""

from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN
from fsm.listening import on
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.milestones import Ordering
from scenarios.grading.monitor import Monitor


class OverheadLineRules(Monitor):
    """An electric train is kept out of it, unless it is hauled."""

    ledger: PanelLedger

    @on(Ordering)
    def on_ordering(self, event: Ordering) -> None:
        ledger, train = self.ledger, event.action.train
        if not ledger.services[train].electric or ledger.is_hauled(train):
            return
        for name in ledger.faults("overhead", KNOWN):
            if ledger.hub.overhead[name] & event.ways[0].journey.tracks:
                what = Phrase("Electric train {train} was ordered under dead section {name}.", train=train, name=name)
                self.find(event.action.seat, "dead-section", what)
