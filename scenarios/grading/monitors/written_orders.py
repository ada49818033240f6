"""The rule that a driver has a written order for each failed crossing, and for damaged points."""

from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target
from fsm.events import Changed, Passed
from fsm.listening import on
from scenarios.grading.milestones import LastWord
from scenarios.grading.monitor import Monitor


class WarningRules(Monitor):
    """Judged at the last word with the driver, or else, where no such word is given, at the crossing."""

    def set_up(self) -> None:
        self._announced_ms: dict[str, int] = {}  # by crossing
        self._unwarned: set[tuple[str, str]] = set()  # trains, each with a hazard, that have been found already

    @on(LastWord)
    def on_last_word(self, event: LastWord) -> None:
        train = event.train
        for name in filter(self.ledger.needs_warning, event.hazards):
            if (train, name) not in self.ledger.papers and (train, name) not in self._unwarned:
                self._unwarned.add((train, name))
                what = Phrase("The driver of train {train} had no order for {name}.", train=train, name=name)
                self.find(event.seat, "driver-unwarned", what)

    @on(Changed, "mode announced")
    def on_changed(self, event: Changed) -> None:
        kind, name = kind_and_target(event.device)
        if kind == "crossing" and self.site.has("passing-at-stop"):
            self._announced_ms[name] = event.time_ms

    @on(Passed, "crossing front")
    def on_passed(self, event: Passed) -> None:
        """A train that reaches it just after the news could not have been stopped."""
        announced_ms = self._announced_ms.get(event.id) if event.id in self.site.light_crossings else None
        if announced_ms and not self.is_recent(announced_ms, settings.FAULT_DUTY_S):
            self.on_last_word(LastWord(self.dispatcher, event.train, [event.id]))
