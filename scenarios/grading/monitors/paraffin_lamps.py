"""The rule for lighting semaphores while the power is off."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, mode
from fsm.events import Changed
from fsm.listening import on
from scenarios.grading.milestones import Given
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import Ordered


class LampRules(Monitor):
    """The lamps are up within their time, and before any train that is ordered meanwhile."""

    @on(Action, "report")
    def began_report(self, action: Action) -> None:
        for order in self.ledger.named(action) if self.ledger.modes else ():
            if order.way.box == action.seat:
                self._check_lit(order)

    @on(Given)
    def on_given(self, event: Given) -> None:
        if event.order and self.ledger.is_own(event.signal):
            self._check_lit(event.order)

    def _check_lit(self, order: Ordered) -> None:
        ledger, box = self.ledger, order.way.box
        known = ledger.is_known("power") and ledger.since_ms[mode("power")] < order.time_ms
        if known and not self.site.signals[order.way.signal].light and self.states.get(f"lamps:{box}") != "on":
            self.docket.settle(("lamps", box))
            self.find(box, "signals-unlit", Phrase("Train {train} was to run by dark signals.", train=order.train))

    @on(Changed, "lamps")
    def _lamps_changed(self, event: Changed) -> None:
        self.docket.settle(("lamps", id_of(event.device)))

    @on(Changed, "mode")
    def _mode_changed(self, event: Changed) -> None:
        for box in self.site.lamp_boxes if event.device == mode("power") else ():
            if event.state == "announced" and self.states.get(f"lamps:{box}") != "on":
                what, busy = Phrase("The signals stayed dark."), partial(self.ledger.has_orders, box)
                self.expect(("lamps", box), settings.LAMPS_DUE_S, box, "signals-unlit", what, busy)
            elif event.state not in FAULTY:
                self.docket.settle(("lamps", box))
