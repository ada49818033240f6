"""A junction's faults, hours, book and delays, and the whole of its rules."""

from collections.abc import Callable

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import nearest
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, kind_and_target
from fsm.equipment.frame import IN_CHARGE, ROUTE_LOCK, STAFFED, is_unstaffed
from fsm.events import Changed, Notice, Said
from scenarios.grading.books import Books, Cell, Fact
from scenarios.grading.crossings import CrossingRules
from scenarios.grading.delays import DelayRules
from scenarios.grading.facts import Facts
from scenarios.grading.faults import FaultRules
from scenarios.grading.junction.block import BlockRules
from scenarios.grading.junction.frame import BellRules, FrameRules
from scenarios.grading.junction.ledger import JunctionLedger
from scenarios.grading.light_crossings import LightCrossingRules
from scenarios.grading.measures import MeasureRules
from scenarios.grading.monitor import Docket, Rules
from scenarios.grading.office import OfficeRules
from scenarios.grading.pointwork import PointsRules
from scenarios.grading.preparation import PreparationRules
from scenarios.grading.signalling import RestoringRules, SignalRules
from scenarios.scenario import Scenario


class _Faults(FaultRules):
    """The keeper reports what is found. Ending a fault is for the commanding dispatcher."""

    ledger: JunctionLedger

    def on_changed(self, event: Changed) -> None:
        if kind_of(event.device) != "mode":
            return
        kind = kind_and_target(event.device)[0]
        found = (
            event.state == "noticed" and event.seat in ("", self.dispatcher) and kind not in ("box-phone", "no-contact")
        )
        if found or (kind, event.state) == ("points", "announced"):
            super().on_changed(event)
        else:
            self.docket.settle(event.device)

    def _is_moot(self, name: str) -> bool:
        return self.ledger.is_deaf


class _Hours(OfficeRules):
    ledger: JunctionLedger

    def __init__(self, ledger: JunctionLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._wanted = "staffed"

    def on_notice(self, event: Notice) -> None:
        if event.kind == "handover":
            super().on_notice(event)
        elif event.kind in ("sign-off", "sign-on"):
            self._wanted = "unstaffed" if event.kind == "sign-off" else "staffed"
            self._owe_hours(self.states[STAFFED])

    def _owe_hours(self, state: str) -> None:
        self.docket.settle(STAFFED)
        if state != self._wanted:
            late = Phrase("The junction was not staffed in time."), Phrase("The junction was not closed at its hour.")
            what = late[self._wanted == "unstaffed"]
            self.expect(STAFFED, settings.ENTRY_DUE_S, self.dispatcher, "unstaffed-hours", what, self._is_busy)

    def _is_busy(self) -> bool:
        sections = (f"section:{line}" for line in self.site.lines)
        recently = self.docket.now_ms - 1000 * settings.ANSWER_S
        taken = any(self.states[name] != "free" or self.ledger.since_ms.get(name, 0) > recently for name in sections)
        return taken or bool(self.ledger.modes) or self.states[IN_CHARGE] != "keeper"

    def on_changed(self, event: Changed) -> None:
        if (event.device, event.state) == (IN_CHARGE, "relief_here"):
            super().on_notice(Notice(event.time_ms, "handover"))
        elif (event.device, event.state) == (IN_CHARGE, "keeper") and self.states[IN_CHARGE] == "relief_here":
            self.docket.settle(("handover", self.dispatcher))
        elif event.device == STAFFED:
            running = [train for train in self.ledger.coming if self.ledger.train_state(train) == "approaching"]
            if running:
                what = Phrase("The signals were changed over with train {train} on its way.", train=running[0])
                self.find(event.seat, "unstaffed-hours", what)
            elif event.state == "unstaffed" != self._wanted:
                self.find(event.seat, "unstaffed-hours", Phrase("The junction was left within its hours."))
            self._owe_hours(event.state)


class _Book(Books):
    def time_left_s(self, seat: str, within_s: int) -> int:
        """Nothing falls due while nobody is here."""
        return within_s if is_unstaffed(self.states) else super().time_left_s(seat, within_s)

    def on_said(self, event: Said) -> None:
        action, now_ms, keeper = event.action, event.time_ms, self.dispatcher
        own, train = action.seat == keeper, action.train
        if keeper not in event.hearers:
            return
        if action.verb in ("offer", "accept", "expect"):
            self._in_register("expected", train, nearest(action.time_ms or 0, now_ms), owed=action.verb != "offer")
        elif action.verb in ("clear-back", "passed"):
            self._in_register("cleared" if own else "cleared-ahead", train, now_ms)
        elif action.verb == "complete":
            self._in_register("complete", train, now_ms)
        elif action.verb == "report":
            self._report(action, now_ms)

    def _report(self, action: Action, now_ms: int) -> None:
        self._happened(
            Cell(action.seat, "set", action.train), Fact(now_ms, action.destination), owed=action not in self._said
        )
        self._said.add(action)


class _Delays(DelayRules):
    ledger: JunctionLedger

    def on_changed(self, event: Changed) -> None:
        if (kind_of(event.device), event.state) == ("train", "gone"):
            self.delays_ms.setdefault(id_of(event.device), 0)  # a PMD that turned short has no time here
        super().on_changed(event)

    def _awaited(self, train: str) -> list[str]:
        ledger, keeper = self.ledger, [self.dispatcher]
        route = ledger.route_of(train)
        held_up = any(
            kind_and_target(name)[0] in ("points", "tail-missing") and state in FAULTY
            for name, state in ledger.modes.items()
        )
        if route is None or ledger.is_deaf or held_up:
            return []
        finished = [other for other in ledger.passing.values() if other in ledger.arrived]
        if ledger.train_state(train) == "due":
            behind = [
                t for t in ledger.arrived if ledger.services[t].origin == route.neighbour and t not in ledger.coming
            ]
            owed = self.states[f"section:{route.neighbour}"] == "occupied" and not any(
                ledger.services[t].origin == route.neighbour for t in (*ledger.coming, *(ledger.left - ledger.arrived))
            )
            main = route.neighbour not in self.site.branches and route.neighbour not in ledger.ahead
            return (
                keeper
                if behind and owed and main and not any(s.kind == "pmd" for s in ledger.services.values())
                else []
            )
        if finished:
            return keeper
        if (route.track and not ledger.is_free(route.track)) or ledger.left - ledger.arrived:
            return []
        consent = self.states[f"consent:{route.signal}"]
        if ledger.in_charge or (ledger.is_own(route.signal) and not ledger.modes):
            return (
                keeper
                if len(ledger.coming) == 1
                and not ledger.has_no_contact
                and self.states.get(f"section:{route.track}", "free") == "free"
                else []
            )
        failed = ledger.mode("signal", route.signal) != "sound" and self.states.get(ROUTE_LOCK) != "white"
        return keeper if consent == "by_hand" or (consent == "released" and not failed) else []


def at_a_junction(scenario: Scenario, docket: Docket) -> tuple[Facts, DelayRules, list[Rules]]:
    ledger = JunctionLedger(scenario.station.site, scenario.timetable)
    own = PreparationRules, SignalRules, RestoringRules, PointsRules, CrossingRules, LightCrossingRules, MeasureRules
    groups: list[Callable[[JunctionLedger, Docket], Rules]] = [FrameRules, BellRules] if ledger.site.frames else [*own]
    rules = [group(ledger, docket) for group in (*groups, BlockRules, _Hours)]
    rules += [_Faults(ledger, docket), *([_Book(ledger, docket)] if scenario.books else [])]
    return ledger, _Delays(ledger, docket), rules
