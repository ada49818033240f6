"""A siding's line: what sending a train along it means, and changing between its two ways of working."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.guards import devices_in
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN
from fsm.events import Changed
from fsm.listening import on
from scenarios.grading.milestones import Authorised, Complete, Sent
from scenarios.grading.monitors.siding_service import SidingMonitor


class BlockChangeRules(SidingMonitor):
    """The telephone block stands in for a failed line block. It also reaches the line's milestones."""

    @on(Action, "dispatch", "take")
    def _giving_the_line(self, action: Action) -> None:
        ledger = self.ledger
        if action.seat != self.dispatcher or not ledger.by_telephone:
            return
        if action.verb == "dispatch" and ledger.train_state(train := action.train) == "due":
            self.reach(Authorised(train, self.line, action.seat))
            if other := ledger.goods if ledger.is_held else "":
                what = Phrase("Train {train} was sent while train {other} had the line.", train=train, other=other)
                self.find(action.seat, "line-held", what)
        elif f"key:{action.thing}" in devices_in(self.siding.line_released) and ledger.goods and not ledger.is_held:
            self.reach(Authorised(ledger.goods, self.line, action.seat))

    @on(Changed, "train")
    def _train_changed(self, event: Changed) -> None:
        train, ledger = id_of(event.device), self.ledger
        if self.states[event.device] == "due" and ledger.line_out(train):
            self.reach(Sent(train, self.line))
        elif event.state == "gone" and ledger.line_in(train) and train in ledger.inbound | ledger.outbound:
            self.reach(Complete(train, self.line, self.dispatcher))

    @on(Changed, "mode", "working", "key")
    def _review_working(self, event: Changed) -> None:
        """The telephone block is owed while the line block is out, and the automatic block once it is not."""
        states, modes = self.ledger.after(event), self.ledger.modes | {event.device: event.state}
        locks = self.site.apparatus.locks
        jammed = any(modes.get(f"mode:lock {name}") in KNOWN for name, lock in locks.items() if lock.kind == "opened")
        out = jammed or modes.get(f"mode:line-block {self.line}") in ("noticed", *KNOWN)
        by_telephone = self.block.by_telephone.holds(states)
        if (kind_of(event.device), event.state) == ("working", "telephone") and not (out or self.ledger.modes):
            self.find(event.seat, "telephone-block", Phrase("The telephone block was brought in with nothing wrong."))
        owed = {
            "bring in": out and not by_telephone,
            "end": by_telephone and not out and self.block.keys_home.holds(states),
        }
        for duty, is_owed in owed.items():
            if not is_owed:
                self.docket.settle(duty)
            elif duty not in self.docket.expected and duty == "bring in":
                what = Phrase("The line block was out, and the telephone block was not brought in.")
                self.expect(duty, settings.FAULT_DUTY_S, self.dispatcher, "telephone-block", what)
            elif duty not in self.docket.expected:
                what = Phrase("The telephone block was kept up after the repair.")
                self.expect(duty, settings.FAULT_DUTY_S, self.dispatcher, "telephone-block", what, self._cannot_end)

    def _cannot_end(self) -> bool:
        in_use = self.ledger.was_in_use(self.line, self.docket.now_ms)
        return in_use or self.was_cut_off(self.line, settings.ANSWER_S)
