"""The ledger and the groups of rules that grade a run at a siding."""

from collections.abc import Callable

from scenarios.grading.delays import DelayRules
from scenarios.grading.facts import Facts
from scenarios.grading.monitor import Docket, Rules
from scenarios.grading.siding.faults import DamageRules, FaultReportRules, WarningRules
from scenarios.grading.siding.ledger import SidingLedger
from scenarios.grading.siding.line import LineRules
from scenarios.grading.siding.service import KeyRules, MoveRules
from scenarios.grading.siding.waits import SidingDelays
from scenarios.scenario import Scenario

_GROUPS: tuple[Callable[[SidingLedger, Docket], Rules], ...] = (
    *(KeyRules, MoveRules, LineRules),
    *(FaultReportRules, DamageRules, WarningRules),
)


def at_a_siding(scenario: Scenario, docket: Docket) -> tuple[Facts, DelayRules, list[Rules]]:
    ledger = SidingLedger(scenario.station.site, scenario.timetable + scenario.vehicles)
    return ledger, SidingDelays(ledger, docket), [group(ledger, docket) for group in _GROUPS]
