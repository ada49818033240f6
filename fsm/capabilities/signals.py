"""What signals do by themselves: how a failed one shows, and when a calling-on light goes out."""

from functools import partial

from fsm.capabilities.base import Capability
from fsm.degraded.tables import FAULTY, mode
from fsm.events import Halted, Overran, Passed


class Signals(Capability):
    def set_up(self) -> None:
        self.hooks.on_fault("signal", self._drop_if_failed)
        self.hooks.on_event(Halted, self._driver_rings_up)
        self.hooks.on_event(Overran, self._driver_rings_up)
        if "call-on" in self.site.apparatus.seats_by_verb:
            self.hooks.on_event(Passed, self._let_go_of_the_button)

    def _drop_if_failed(self, name: str, state: str) -> None:
        """Put a failed light to stop, which its repeater shows. A failed arm stays as it is."""
        signal = self.site.signals[name]
        if state in FAULTY and signal.light and self.states[f"signal:{name}"] == "clear":
            self.board.fire(f"signal:{name}", "drop")
            if signal.kind != "block":
                self.faults.show(mode("signal", name), signal.seat)

    def _driver_rings_up(self, event: Halted | Overran) -> None:
        """Report a failed automatic signal, which no seat works."""
        signal = self.site.signals.get(event.signal)
        if signal and signal.kind == "block":
            self.faults.notice(mode("signal", event.signal), "")

    def _let_go_of_the_button(self, event: Passed) -> None:
        if (event.end, event.kind) == ("front", "signal") and self.states[f"signal:{event.id}"] == "calling_on":
            self.clock.at(event.time_ms + 1, partial(self._end_call, event.id))  # once the front is by

    def _end_call(self, signal: str) -> None:
        self.board.fire_if_able(f"signal:{signal}", "end_call")
