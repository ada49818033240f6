"""The rules for faults: announcing them, sending help, and ending them."""

from functools import partial

from fsm.actions import VERBS_OF, Action
from fsm.core import settings
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target, mode
from fsm.events import Began, Changed, Said
from fsm.listening import on
from fsm.running.train import MOVING
from fsm.staffing import workers
from scenarios.grading.facts import SEEN
from scenarios.grading.monitor import LATELY_S, Monitor

_MEASURE_FOR = {"spare-key": "lock", "portable-lock": "points", "examine": "tail-missing"}
_MEASURES = {kind: verb for verb, kind in _MEASURE_FOR.items()} | {"overhead": "lower-pantographs"}
_NEED_A_CAUSE = ("announce", "resume", "authorise", "stop", *_MEASURE_FOR)


class FaultRules(Monitor):
    """A fault's way from noticed to ended, and measures taken with no fault behind them."""

    def set_up(self) -> None:
        self._begun_with: dict[str, dict[str, str]] = {}  # the modes as each seat's last action began

    @on(Began, *_NEED_A_CAUSE)
    def on_began(self, event: Began) -> None:
        self._begun_with[event.action.seat] = dict(self.ledger.modes)

    @on(Changed, "mode")
    def on_changed(self, event: Changed) -> None:
        name, fault, (kind, target) = event.device, id_of(event.device), kind_and_target(event.device)
        self.docket.settle(name)
        if event.state == "noticed":
            if kind == "no-contact":
                self.docket.settle(mode("line-phone", target))  # the substitutes have been tried
            if finder := self._finder(event):
                what = Phrase("Fault “{fault}” was found, and nobody was told.", fault=fault)
                excused = partial(self._cannot_announce, finder, kind, target)
                self.expect(name, settings.FAULT_DUTY_S, finder, "fault-unannounced", what, excused)
        elif event.state == "announced" and (seat := self._owes_a_measure(kind, target)):
            what = Phrase("Nothing was done about fault “{fault}”.", fault=fault)
            excused = partial(self._cannot_measure, seat, kind, target)
            self.expect(name, settings.FAULT_DUTY_S, seat, "fault-unmeasured", what, excused)
        elif event.state == "repaired" and (seat := self._whose_work("resume")):
            what = Phrase("Fault “{fault}” was repaired, but never ended.", fault=fault)
            excused = partial(self._cannot_end, kind, target)
            self.expect(name, settings.FAULT_DUTY_S, seat, "fault-not-ended", what, excused)

    def _whose_work(self, verb: str) -> str:
        """Nobody's, if the place lacks the verb or leaves it to the station that commands it."""
        has_it = any(verb in VERBS_OF.get(capability, ()) for capability in self.site.capabilities)
        return next((seat for seat in workers(self.site, verb) if has_it and seat in self.site.seats), "")

    def _finder(self, event: Changed) -> str:
        """Who must announce it. A neighbour's find is the dispatcher's to announce, but not a keeper's."""
        if self.ledger.cuts_off(*kind_and_target(event.device)):
            return ""
        if event.seat in self.site.seats:
            return event.seat
        return "" if event.seat and self.site.has("block-post") else self.dispatcher

    def _cannot_announce(self, seat: str, kind: str, line: str) -> bool:
        is_moot = kind == "line-phone" and self.ledger.mode("no-contact", line) in SEEN
        return is_moot or self.ledger.cannot_tell(seat, kind, self.docket.now_ms)

    def _owes_a_measure(self, kind: str, target: str) -> str:
        if kind == "lock" and self.site.apparatus.locks[target].kind == "opened":
            return ""  # no spare key helps
        return self._whose_work(_MEASURES[kind]) if kind in _MEASURES else ""

    def _cannot_measure(self, seat: str, kind: str, target: str) -> bool:
        ledger = self.ledger
        if kind == "tail-missing" and seat != self.site.track_keeper:  # it is for another seat to stop the train
            return ledger.train_state(target) in MOVING or self.has_changed(f"train:{target}", LATELY_S)
        return kind == "lock" and ledger.cannot_tell(seat, kind, self.docket.now_ms)

    def _cannot_end(self, kind: str, line: str) -> bool:
        ledger = self.ledger
        if kind == "line-phone":
            return ledger.mode("no-contact", line) != "sound"
        if kind == "line-block" and (section := f"section:{line}") in self.states:
            busy = self.states[section] != "free" or not ledger.has_block(line)
            return busy or self.has_changed(section, settings.ANSWER_S) or ledger.was_in_use(line, self.docket.now_ms)
        if kind == "no-contact":
            busy = ledger.is_working(line) or ledger.was_in_use(line, self.docket.now_ms)
            return busy or ledger.mode("line-phone", line) in ("failed", "noticed")
        return False

    @on(Said, *_NEED_A_CAUSE)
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
        # Whoever has seen a mistake does right to stop the trains.
        return bool(modes) or any(finding.severity != "minor" for finding in self.docket.findings)
