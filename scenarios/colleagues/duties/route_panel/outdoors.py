"""The outdoor work in a panel's own area, which falls to the line dispatcher."""

from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import PROCEED
from fsm.events import Changed, Done
from fsm.listening import on
from fsm.orders.journeys import JourneyOrder, signals_ahead
from scenarios.colleagues.colleague import Steps, Urgency, step
from scenarios.colleagues.duties.route_panel.points import PanelDuty


class Outdoors(PanelDuty):
    """Cranking and locking its points, and taking order Z to a signal that has no calling-on."""

    def set_up(self) -> None:
        super().set_up()
        self._clamps: dict[str, None] = {}
        self._let_past: set[tuple[str, str]] = set()  # trains, each with a signal

    @on(Changed, "clamp")
    def _clamped(self, event: Changed) -> None:
        if event.seat == self.seat:
            self._clamps = {n: None for n in (*self._clamps, id_of(event.device)) if self.states[f"clamp:{n}"] == "on"}

    @on(Done, "write")
    def _written(self, event: Done) -> None:
        if event.action.remark == "Z":
            self._let_past.add((event.action.train, self._unworkable(event.action.train)))

    def _unworkable(self, train: str) -> str:
        """The signal that this train is next to pass, if it has no calling-on."""
        orders = filter(None, (self.orders.get((train, kind)) for kind in ("arrival", "departure")))
        name = next((name for order in orders for name in signals_ahead(order)), "")
        return name if name in self.hub.without_calling_on else ""

    @step(Urgency.YARD)
    def work(self) -> Steps:
        for order in self.orders.values():
            if (order.by_hand or self.faults.modes) and not order.over:
                self.me.watching = True
                yield from self._work_for(order)
        for name in self._clamps:
            self.me.watching = True
            if not self.needs_clamp(name):
                yield self.act("unclamp", Phrase("No train needs it any more."), "not-restored", thing=name)

    def _work_for(self, order: JourneyOrder) -> Steps:
        wrong = self.lies_wrong(order.route.settings, self.hub.panel)
        if order.by_hand or order.route.kind == "shunt":
            yield from self.set_points([lie for lie in wrong if self.needs_crank(lie[0])], "")
        if not order.has(self.hub.panel, "authorise"):
            yield from () if wrong else self.clamp(self.to_clamp(order, self.hub.panel))
        elif (signal := self._unworkable(order.train)) and (order.train, signal) not in self._let_past:
            stands = ("waiting",) if order.route.kind == "arrival" else ("standing", "started")
            if self.train_state(order.train) in stands and self.states[f"signal:{signal}"] not in PROCEED:
                why = Phrase("Signal {name} has no calling-on.", name=signal)
                yield self.act("write", why, "unauthorised", train=order.train, remark="Z")
