"""The rules for points that a route panel cannot lock: pins at the far end, and a guard on hand points."""

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.listening import on
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.milestones import Prepared
from scenarios.grading.monitor import Monitor


class HandPointsRules(Monitor):
    """Both stay in place from the box's word until the train has run its journey."""

    ledger: PanelLedger

    @on(Prepared)
    def on_prepared(self, event: Prepared) -> None:
        for order in event.orders:
            if order.journey.guarded and self.states[f"watch:{event.seat}"] != "posted":
                self._unguarded(event.seat, order.train)

    @on(Action, "recall")
    def began_recall(self, action: Action) -> None:
        for order in self.ledger.relying_on(action.seat, "report"):
            if order.journey.guarded:
                self._unguarded(action.seat, order.train)

    def _unguarded(self, seat: str, train: str) -> None:
        self.find(seat, "points-unguarded", Phrase("Nobody guarded the hand points for train {train}.", train=train))

    @on(Action, "understood")
    def began_understood(self, action: Action) -> None:
        for order in self.ledger.understood(action):
            unpinned = [name for name, _ in order.journey.pins if self.states[f"pin:{name}"] == "off"]
            for name in (unpinned + self.ledger.lying_wrong(order.way, action.seat))[:1]:
                self._unpinned(action.seat, name, order.train)

    @on(Action, "unpin")
    def began_unpin(self, action: Action) -> None:
        for order in self.ledger.relying_on(action.seat, "understood"):
            if action.thing in dict(order.journey.pins):
                self._unpinned(action.seat, action.thing, order.train)

    def _unpinned(self, seat: str, name: str, train: str) -> None:
        what = Phrase("Points {name} did not protect train {train}.", name=name, train=train)
        self.find(seat, "flank-unpinned", what)
