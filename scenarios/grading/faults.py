"""The rules for faults: announcing them, sending help, and ending them."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, kind_and_target, mode
from fsm.events import Began, Changed, Said
from scenarios.grading.facts import Facts
from scenarios.grading.monitor import Docket, Rules, changes_of

_MEASURE_FOR = {"spare-key": "lock", "portable-lock": "points", "examine": "tail-missing"}


class FaultRules(Rules):
    """A fault's way from noticed to ended, and measures taken with no fault behind them."""

    def __init__(self, ledger: Facts, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._begun_with: dict[str, dict[str, str]] = {}  # the modes as each seat's last action began

    def on_began(self, event: Began) -> None:
        self._begun_with[event.action.seat] = dict(self.ledger.modes)

    @changes_of("mode")
    def on_changed(self, event: Changed) -> None:
        if kind_of(event.device) != "mode":
            return
        name, fault, (kind, target) = event.device, id_of(event.device), kind_and_target(event.device)
        self.docket.settle(name)
        if event.state == "noticed":
            if kind == "no-contact":
                self.docket.settle(mode("line-phone", target))  # the substitutes have been tried
            what = Phrase("Fault “{fault}” was found, and nobody was told.", fault=fault)
            finder = event.seat if event.seat in self.site.seats else self.dispatcher
            self.expect(name, settings.FAULT_DUTY_S, finder, "fault-unannounced", what, partial(self._is_moot, name))
        elif event.state == "announced" and kind in _MEASURE_FOR.values():
            what = Phrase("Nothing was done about fault “{fault}”.", fault=fault)
            self.expect(name, settings.FAULT_DUTY_S, self.dispatcher, "fault-unmeasured", what)
        elif event.state == "repaired":
            what = Phrase("Fault “{fault}” was repaired, but never ended.", fault=fault)
            excused = partial(self._cannot_end, kind, target)
            self.expect(name, settings.FAULT_DUTY_S, self.dispatcher, "fault-not-ended", what, excused)

    def _is_moot(self, name: str) -> bool:
        kind, line = kind_and_target(name)
        return kind == "line-phone" and self.ledger.mode("no-contact", line) in ("noticed", *KNOWN)

    def _cannot_end(self, kind: str, line: str) -> bool:
        ledger = self.ledger
        if kind == "line-phone":
            return ledger.mode("no-contact", line) != "sound"
        if kind == "line-block" and (section := f"section:{line}") in self.states:
            lately = ledger.since_ms.get(section, 0) > self.docket.now_ms - settings.ANSWER_S * SECOND
            return lately or self.states[section] != "free" or not ledger.has_block(line)
        ordered = ledger.is_working(line)
        return kind == "no-contact" and (ordered or ledger.mode("line-phone", line) in ("failed", "noticed"))

    def on_said(self, event: Said) -> None:
        action = event.action
        if action.seat not in self.site.seats:
            return
        if action.verb in _MEASURE_FOR:
            name = mode(_MEASURE_FOR[action.verb], action.thing or action.train)
            if self.ledger.modes.get(name) == "announced":
                self.docket.settle(name)
        if not self._had_cause(action, self._begun_with.get(action.seat, {})):
            self.needless(action)

    def _had_cause(self, action: Action, modes: dict[str, str]) -> bool:
        """Judged by how things stood when the seat began to speak."""
        kinds = {kind_and_target(name)[0] for name in modes}
        if action.verb == "announce":
            return f"mode:{action.thing}" in modes or ("box-phone" in kinds and action.thing.startswith("box-phone"))
        if action.verb == "resume":
            return modes.get(f"mode:{action.thing}") == "repaired"
        if action.verb in _MEASURE_FOR:
            return mode(_MEASURE_FOR[action.verb], action.thing or action.train) in modes
        if action.verb == "authorise":
            return self.ledger.may_not_clear(action.thing, modes)
        if action.verb == "stop":
            # Whoever has seen a mistake does right to stop the trains.
            return bool(modes) or any(finding.severity != "minor" for finding in self.docket.findings)
        return True
