"""The block bell between a box and whoever gives it its signals."""

from collections.abc import Generator

from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.orders.routes import RouteOrder
from scenarios.colleagues.colleague import Advice, Duty, Steps, Urgency, step


class Bells(Duty):
    """The box's end."""

    def set_up(self) -> None:
        self._book = self.view.routes
        self._has_one = self.site.has_bell(self.seat) or bool(self.site.frames)

    def ring(self, rings: int, why: Phrase, rule: str = "bell-code") -> Advice:
        return self.act("bell", why, rule, target=self._book.commander, amount=rings)

    def answer(self, order: RouteOrder) -> Generator[Advice, None, bool]:
        """Answer the ring that follows a release. Returns whether the signal may now be worked."""
        rung = order.has(self._book.commander, "bell-1")
        if self._has_one and not rung and not self.due((order.given_ms or 0) + settings.THINKING_S * SECOND):
            self.await_(Phrase("The dispatcher will ring once."))
            return False
        answered = order.has(self.seat, "bell-1") or order.has(self.seat, "bell-2")
        if rung and not answered and order.route.kind != "departure":
            why = Phrase("The window is white, and one ring asked you to work the signal. Answer with one ring.")
            yield self.ring(1, why)
        return True

    def announce(self, order: RouteOrder) -> Steps:
        signal = order.route.signal
        cleared = self.states[f"signal:{signal}"] == "clear" or self.states.get(f"lever:{signal}") == "pulled"
        if self._has_one and cleared and not (order.by_hand or order.has(self.seat, "bell-2")):
            yield self.ring(2, Phrase("Two rings tell the dispatcher that the signal is clear."))

    @step(Urgency.PROTECT)
    def announce_late(self) -> Steps:
        """The train may have been quicker."""
        for order in self._book.orders.values():
            if order.entered and order.given and order.box == self.seat:
                yield from self.announce(order)
