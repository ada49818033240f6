"""What home signals, starters and their consents mean for the lines."""

from fsm.actions import Action
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Changed, Passed
from fsm.listening import on
from scenarios.grading.milestones import Authorised, ClearedBack, Complete, Sent
from scenarios.grading.monitor import Monitor


class LineEndRules(Monitor):
    """A starter is given only to an accepted train. It also reaches the lines' milestones."""

    def set_up(self) -> None:
        self._last_in: dict[str, str] = {}  # by line

    @on(Changed, "consent")
    def on_changed(self, event: Changed) -> None:
        signal, running = self.site.signals[name := id_of(event.device)], self.ledger.running.get(name)
        if signal.kind == "starter" and self.states[event.device] == "held":
            self._released(name, event.seat)
        elif (signal.kind, event.state) == ("home", "held") and running:
            self.reach(Complete(running.train, signal.line, self.dispatcher))

    def _released(self, starter: str, seat: str) -> None:
        ledger, order = self.ledger, self.ledger.order_worked(starter)
        line = order.way.line if order else self.site.line_beyond(starter, self.states)
        accepted = [t for t, agreed in ledger.outbound.items() if agreed.line == line and t not in ledger.left]
        on_permit = order is not None and ledger.holds_permit(order.train, line)
        if not on_permit and (not accepted or (order and order.train not in accepted)):
            what = Phrase("Block {signal} was released with no acceptance for its train.", signal=starter)
            self.find(seat, "release-unaccepted", what)

    @on(Passed, "signal front")
    def on_passed(self, event: Passed) -> None:
        signal = self.site.signals[event.id]
        if signal.kind == "starter":
            line = self.site.line_beyond(event.id, self.states)
            self.reach(Authorised(event.train, line, self.dispatcher), Sent(event.train, line))
        elif signal.kind == "home":
            self._last_in[signal.line] = event.train

    @on(Action, "press")
    def began_press(self, action: Action) -> None:
        for line, block in self.site.line_blocks.items():
            if (action.seat, action.thing) == (self.dispatcher, f"clear-back-{block.short}") and line in self._last_in:
                self.reach(ClearedBack(self._last_in.pop(line), line, self.dispatcher))
