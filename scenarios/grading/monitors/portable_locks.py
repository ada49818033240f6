"""The rule that failed points carry a portable lock while a train counts on them."""

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.listening import on
from scenarios.grading.milestones import Given, Relied
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import Ordered


class PortableLockRules(Monitor):
    """Whoever vouches for a way answers for the locks on its own points."""

    @on(Action, "report")
    def began_report(self, action: Action) -> None:
        self._check_orders(action.seat, self.ledger.named(action))

    @on(Action, "understood")
    def began_understood(self, action: Action) -> None:
        self._check_orders(action.seat, self.ledger.understood(action))

    @on(Given)
    def on_given(self, event: Given) -> None:
        if event.order and (event.order.by_hand or self.ledger.is_own(event.signal)):
            self._check_orders(event.seat, [event.order])

    def _check_orders(self, seat: str, orders: list[Ordered]) -> None:
        ledger = self.ledger
        failed = (name for order in orders for name, _ in order.way.held if ledger.needs_clamp(order, name))
        self.on_relied(Relied(seat, (name for name in failed if ledger.keeper_of(name) == seat)))

    @on(Relied)
    def on_relied(self, event: Relied) -> None:
        for name in event.points:
            if self.states.get(f"clamp:{name}") != "on":
                self._loose(event.seat, name)

    @on(Action, "unclamp")
    def began_unclamp(self, action: Action) -> None:
        for order, _ in self.ledger.promised(action.thing):
            if self.ledger.needs_clamp(order, action.thing):
                self._loose(action.seat, action.thing)

    def _loose(self, seat: str, name: str) -> None:
        self.find(seat, "points-unclamped", Phrase("Failed points {name} were left loose.", name=name))
