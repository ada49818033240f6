"""The rule that a driver is warned of a crossing whose lights are known to be dark."""

from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, kind_and_target
from fsm.events import Changed, Passed
from scenarios.grading.facts import Facts
from scenarios.grading.monitor import Docket, Rules, changes_of, marks_of


class LightCrossingRules(Rules):
    def __init__(self, ledger: Facts, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._announced_ms: dict[str, int] = {}

    @changes_of("mode")
    def on_changed(self, event: Changed) -> None:
        kind, name = kind_and_target(event.device)
        if (kind, event.state) == ("crossing", "announced"):
            self._announced_ms[name] = event.time_ms

    @marks_of("crossing")
    def on_passed(self, event: Passed) -> None:
        """A train that reaches it just after the news could not have been stopped."""
        train, name = event.train, event.id
        if event.end == "front" and name in self.site.light_crossings and self.ledger.mode("crossing", name) in KNOWN:
            in_time = event.time_ms - self._announced_ms.get(name, 0) > settings.FAULT_DUTY_S * SECOND
            if in_time and (train, name) not in self.ledger.papers:
                what = Phrase("The driver of {train} was not warned of crossing {name}.", train=train, name=name)
                self.find(self.dispatcher, "driver-unwarned", what)
