"""The rules for trains that leave on a written order: under the permit, or as a PMD."""

from functools import partial

from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, contact_mode, kind_and_target
from fsm.events import Changed, Ready
from fsm.listening import on
from fsm.timetable import Service
from scenarios.grading.milestones import Authorised, Sent
from scenarios.grading.monitor import Monitor


class PermitRules(Monitor):
    """Only the end that holds the permit sends trains, each with its order, and it does not sit on the permit."""

    def set_up(self) -> None:
        self._last_sent_ms: dict[str, int] = {}  # by line
        self._ready: set[str] = set()

    @on(Ready)
    def on_ready(self, event: Ready) -> None:
        self._ready.add(event.train)

    @on(Authorised)
    def on_authorised(self, event: Authorised) -> None:
        ledger, train = self.ledger, event.train
        if ledger.runs_on_permit(train, event.line) and not ledger.holds_permit(train, event.line):
            what = Phrase("Train {train} was given the line without the permit.", train=train)
            self.find(event.seat, "no-permit", what)

    @on(Sent)
    def on_sent(self, event: Sent) -> None:
        ledger, train, now_ms = self.ledger, event.train, self.docket.now_ms
        if ledger.services[train].kind == "pmd" and not self.site.commanded_from:
            self._needs(train, "V-PMD")
        if ledger.runs_on_permit(train, event.line):
            self._needs(train, "V", "Op")
            last_ms = self._last_sent_ms.get(event.line)
            if last_ms is not None and now_ms - last_ms < settings.FOLLOWING_S * SECOND:
                what = Phrase("Train {train} followed too soon after the last.", train=train)
                self.find(self.dispatcher, "following-too-close", what)
        self._last_sent_ms[event.line] = now_ms

    def _needs(self, train: str, *forms: str) -> None:
        if not any((train, form) in self.ledger.papers for form in forms):
            what = Phrase("Train {train} left without order {form}.", train=train, form=forms[0])
            self.find(self.dispatcher, "no-written-order", what)

    @on(Changed, "permit")
    def _permit_moved(self, event: Changed) -> None:
        self.docket.settle(event.device)
        if event.state == "here":
            self._watch(id_of(event.device), idle=False)

    @on(Changed, "mode ended")
    def _fault_ended(self, event: Changed) -> None:
        if kind_and_target(event.device)[0] == "no-contact" and self.site.commanded_from:
            for line in (line for line in self.site.lines if self.states[f"permit:{line}"] == "here"):
                what = Phrase("The permit for the line to {line} was not sent home.", line=line)
                self.expect(f"permit:{line}", settings.FAULT_DUTY_S, self.dispatcher, "permit-kept", what)

    def _watch(self, line: str, *, idle: bool) -> None:
        self.docket.owe(f"permit:{line}", settings.FAULT_DUTY_S, partial(self._check, line, idle))

    def _check(self, line: str, was_idle: bool) -> None:
        waiting = self._waiting_for(line)
        if waiting and was_idle:
            what = Phrase("The permit lay here while train {train} waited for it.", train=waiting)
            self.find(self.dispatcher, "permit-kept", what)
        else:
            self._watch(line, idle=bool(waiting))

    def _waiting_for(self, line: str) -> str:
        """The line's next train, if it waits for the permit at the other end and no other is under way."""
        ledger = self.ledger
        if ledger.modes.get(contact_mode(self.site, line)) not in FAULTY:
            return ""
        theirs = [s for s in ledger.services.values() if s.origin == line and not ledger.is_in(s.number)]
        ours = [s for s in ledger.services.values() if ledger.waits_to_leave(s.number, line) and s not in theirs]
        if any(ledger.train_state(s.number) != "due" or s.kind == "pmd" for s in (*theirs, *ours)):
            return ""
        first: Service | None = min((*theirs, *ours), key=lambda service: service.arrive_ms, default=None)
        return first.number if first in theirs and first.number in self._ready else ""
