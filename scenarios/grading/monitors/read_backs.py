"""The rules for answering an order."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.events import Said
from fsm.listening import on
from scenarios.grading.milestones import Prepared, Slipped
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import Ordered


class ReadBackRules(Monitor):
    """A box repeats each order exactly.

    Where the dispatcher can ask again, the answer is due by the box's report, and a wrong one is the dispatcher's
    to put right. Elsewhere the box has a time for it.
    """

    def set_up(self) -> None:
        self._is_timed = not self.site.has("reminders")

    @on(Said, "order", "by-hand", "read-back", "withdraw", "object")
    def on_said(self, event: Said) -> None:
        action, ledger, train = event.action, self.ledger, event.action.train
        orders = ledger.named(action)
        if action.verb == "read-back" and not orders and not ledger.just_given_up(action, event.time_ms):
            self._wrong(action)
            return
        self.docket.settle(("correct", train))
        if action.verb in ("order", "by-hand"):
            self._ordered(event, orders)
        elif action.verb in ("read-back", "withdraw"):
            for order in orders if action.verb == "read-back" else ledger.to_withdraw(train):
                if action.seat in (order.way.box, ledger.commander):
                    self.docket.settle(("read-back", train, order.way.kind))

    def _ordered(self, event: Said, standing: list[Ordered]) -> None:
        action, train = event.action, event.action.train
        needs_none = action.verb == "by-hand" or (action.origin and train in self.ledger.arrived)
        for way in self.ledger.ways_in(action) if self._is_timed and not (standing and needs_none) else ():
            what = Phrase("The order for train {train} was not read back.", train=train)
            self.expect_word(("read-back", train, way.kind), way.box, "read-back", what)

    def _wrong(self, action: Action) -> None:
        train = action.train
        is_ordered = any(order.train == train for order in self.ledger.orders.values())
        if not is_ordered and self.site.has("route-panel"):
            return  # stored journals were graded so, and keep their grades
        what = Phrase("The read-back for train {train} was not what had been ordered.", train=train)
        self.find(action.seat, "read-back", what)
        if is_ordered and not self._is_timed:
            self._owe_correction(train)

    @on(Slipped)
    def on_slipped(self, event: Slipped) -> None:
        if event.action.verb == "read-back" and not self.ledger.named(event.action):
            for kind in ("arrival", "departure"):
                self.docket.settle(("read-back", event.action.train, kind))
            self._owe_correction(event.action.train)

    def _owe_correction(self, train: str) -> None:
        what = Phrase("A wrong read-back for train {train} was let stand.", train=train)
        self.expect(("correct", train), settings.THINKING_S, self.site.track_keeper, "misheard", what)

    @on(Prepared)
    def on_prepared(self, event: Prepared) -> None:
        for order in () if self._is_timed else event.orders[:1]:
            if not any(order.has(event.seat, verb) for verb in ("read-back", "understood", "report")):
                what = Phrase("The order for train {train} was not answered.", train=event.train)
                self.find(event.seat, "read-back", what)
