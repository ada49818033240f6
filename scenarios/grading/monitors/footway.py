"""The rule for escorting passengers over the tracks."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.events import Changed
from fsm.listening import on
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.milestones import Ordering
from scenarios.grading.monitor import LATELY_S, Monitor


class FootwayRules(Monitor):
    """An escort crosses between moves, and is not kept waiting for nothing."""

    ledger: PanelLedger

    @on(Ordering)
    def on_ordering(self, event: Ordering) -> None:
        if event.ways[0].journey.over_footway and self.states["footway:"] == "allowed":
            what = Phrase("Train {train} was ordered over the footway with an escort on it.", train=event.action.train)
            self.find(event.action.seat, "escort", what)

    @on(Action, "allow-crossing")
    def began_allow_crossing(self, action: Action) -> None:
        if order := next((o for o in self.ledger.orders.values() if o.journey.over_footway and not o.complete), None):
            what = Phrase("An escort was let cross in front of train {train}.", train=order.train)
            self.find(action.seat, "escort", what)

    @on(Changed, "footway")
    def on_changed(self, event: Changed) -> None:
        self.docket.settle(event.device)
        if event.state == "asked":
            what = Phrase("The escort was kept waiting.")
            self.expect(event.device, settings.FAULT_DUTY_S, self.site.track_keeper, "escort", what, self._is_busy)

    def _is_busy(self) -> bool:
        ordered = any(order.journey.over_footway for order in self.ledger.orders.values())
        return ordered or self.is_recent(self.ledger.freed_ms, LATELY_S)
