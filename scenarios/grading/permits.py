"""The rules for trains that leave on a written order: under the permit, or as a PMD."""

from functools import partial

from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY
from fsm.events import Changed, Passed, Ready
from scenarios.grading.ledger import Ledger
from scenarios.grading.monitor import Docket, Monitor, changes_of, marks_of


class PermitRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._last_left_ms: dict[str, int] = {}  # by line
        self._ready: set[str] = set()

    def on_ready(self, event: Ready) -> None:
        self._ready.add(event.train)

    @marks_of("signal")
    def on_passed(self, event: Passed) -> None:
        if (event.end, event.kind) != ("front", "signal") or self.site.signals[event.id].kind != "starter":
            return
        ledger, train, line = self.ledger, event.train, self.site.signals[event.id].line
        if ledger.services[train].kind == "pmd":
            self._needs(train, "V-PMD")
        if not ledger.has_block(line) and train not in ledger.outbound:
            self._left_on_permit(train, line)
        self._last_left_ms[line] = event.time_ms

    def _needs(self, train: str, form: str) -> None:
        if (train, form) not in self.ledger.papers:
            what = Phrase("Train {train} left without order {form}.", train=train, form=form)
            self.find(self.dispatcher, "no-written-order", what)

    def _left_on_permit(self, train: str, line: str) -> None:
        if not self.ledger.may_send_on_permit(train, line):
            what = Phrase("Train {train} left for {line} with the permit elsewhere.", train=train, line=line)
            self.find(self.dispatcher, "no-permit", what)
        self._needs(train, "V")
        left_ms = self._last_left_ms.get(line)
        if left_ms is not None and self.docket.now_ms - left_ms < settings.FOLLOWING_S * SECOND:
            what = Phrase("Train {train} followed too soon after the last.", train=train)
            self.find(self.dispatcher, "following-too-close", what)

    @changes_of("permit")
    def on_changed(self, event: Changed) -> None:
        if kind_of(event.device) != "permit":
            return
        line = id_of(event.device)
        self.docket.settle(event.device)
        if event.state == "here":
            self._watch(line, idle=False)

    def _watch(self, line: str, *, idle: bool) -> None:
        self.docket.owe(f"permit:{line}", settings.FAULT_DUTY_S, partial(self._check, line, idle))

    def _check(self, line: str, was_idle: bool) -> None:
        """The permit lies idle while a train waits for it over there, and none here needs it."""
        ledger, services = self.ledger, self.ledger.services
        ours = any(services[train].destination == line for train in (*ledger.on_track, *ledger.inbound))
        theirs = [t for t in sorted(self._ready) if services[t].origin == line and ledger.train_state(t) == "due"]
        idle = bool(theirs) and not ours and ledger.mode("no-contact", line) in FAULTY
        if idle and was_idle:
            what = Phrase("The permit lay here while train {train} waited for it.", train=theirs[0])
            self.find(self.dispatcher, "permit-kept", what)
        else:
            self._watch(line, idle=idle)
