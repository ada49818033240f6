"""Feeding the events to every rule, and drawing up the result."""

from collections.abc import Callable

from fsm.core.clock import SECOND
from fsm.events import Accident, Added, Event, Said, Seated
from scenarios.grading.crossings import CrossingRules
from scenarios.grading.delays import DelayRules
from scenarios.grading.facts import Facts
from scenarios.grading.faults import FaultRules
from scenarios.grading.findings import Finding
from scenarios.grading.ledger import Ledger
from scenarios.grading.light_crossings import LightCrossingRules
from scenarios.grading.line import LineRules
from scenarios.grading.measures import MeasureRules
from scenarios.grading.milestones import Milestone
from scenarios.grading.monitor import Docket, Rules, subject_of
from scenarios.grading.monitors.permit import PermitRules
from scenarios.grading.monitors.telephone_block import OfferRules, ReportRules
from scenarios.grading.office import OfficeRules
from scenarios.grading.pointwork import PointsRules
from scenarios.grading.preparation import BellRules, PreparationRules
from scenarios.grading.register import BookRules
from scenarios.grading.shunting import ShuntingRules
from scenarios.grading.signalling import RestoringRules, SignalRules
from scenarios.grading.tracks import TrackRules
from scenarios.grading.waits import StationDelays
from scenarios.result import Refusal, Result, TrainResult
from scenarios.scenario import Scenario

_FOR_THE_RESULT = frozenset({Accident, Added, Seated})
_SLIP_VERBS = {"wrong-read-back": "read-back", "wrong-track": "order"}


def _at_a_station(scenario: Scenario, docket: Docket) -> tuple[Facts, DelayRules, list[Rules]]:
    ledger = Ledger(scenario.station.site, scenario.timetable + scenario.vehicles)
    groups: list[Callable[[Ledger, Docket], Rules]] = [
        *(LineRules, PreparationRules, BellRules, SignalRules, RestoringRules, PointsRules, CrossingRules),
        *(LightCrossingRules, FaultRules, MeasureRules, ShuntingRules, OfficeRules),
    ]
    if scenario.books:
        groups.append(BookRules)
    return ledger, StationDelays(ledger, docket), [group(ledger, docket) for group in groups]


def _at_a_junction(scenario: Scenario, docket: Docket) -> tuple[Facts, DelayRules, list[Rules]]:
    from scenarios.grading.junction.rules import at_a_junction

    return at_a_junction(scenario, docket)


def _at_a_siding(scenario: Scenario, docket: Docket) -> tuple[Facts, DelayRules, list[Rules]]:
    from scenarios.grading.siding.groups import at_a_siding

    return at_a_siding(scenario, docket)


def _at_a_hub(scenario: Scenario, docket: Docket) -> tuple[Facts, DelayRules, list[Rules]]:
    from scenarios.grading.hub.rules import at_a_hub

    return at_a_hub(scenario, docket)


# For each kind of place: its ledger, its rule for delay, and its other rules. Each imports its own, for a quick start.
_KINDS = {"hub": _at_a_hub, "junction": _at_a_junction, "siding": _at_a_siding, "station": _at_a_station}


class Grader:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._docket = Docket(scenario.station, scenario.start_ms, scenario.weights)
        self._ledger, self._delays, monitors = _KINDS[scenario.station.site.kind](scenario, self._docket)
        monitors[:0] = [rules(self._ledger, self._docket) for rules in (OfferRules, ReportRules, PermitRules)]
        if scenario.station.site.routes and not scenario.station.site.on_open_line:  # trains can stand here
            monitors.append(TrackRules(self._ledger, self._docket))
        monitors.append(self._delays)
        self._slips = {(slip.seat, _SLIP_VERBS.get(slip.kind), slip.train) for slip in scenario.mistakes}
        self._monitors = monitors
        self._handlers: dict[object, list[Callable[[Event | Milestone], None]]] = {}
        self._seen_ms = -1
        self._accidents: list[Accident] = []
        self.timetable = list(scenario.timetable)

    @property
    def findings(self) -> list[Finding]:
        return self._docket.findings

    @property
    def awaits_a_duty(self) -> bool:
        return bool(self._docket.expected)

    def advance(self, to_ms: int) -> None:
        self._seen_ms = -1
        self._docket.advance(to_ms)

    def see(self, event: Event) -> None:
        if event.time_ms != self._seen_ms:  # most events come several to an instant
            self._seen_ms = event.time_ms
            self._docket.advance(event.time_ms)
            self._delays.count(event.time_ms)
        before = len(self._docket.findings) if self._slips else 0
        self._show(event)
        while self._docket.milestones:
            self._show(self._docket.milestones.pop(0))
        if (
            self._slips
            and type(event) is Said
            and (slip := (event.action.seat, event.action.verb, event.action.train)) in self._slips
        ):
            self._slips.remove(slip)
            del self.findings[before:]  # the instructor put those words into a colleague's mouth
        self._ledger.take(event)
        self._delays.review(event)
        if type(event) in _FOR_THE_RESULT:
            self._keep(event)

    def _show(self, event: Event | Milestone) -> None:
        if (handlers := self._handlers.get(topic := subject_of(event))) is None:
            handlers = self._handlers[topic] = [found for rules in self._monitors if (found := rules.handler(event))]
        for handler in handlers:
            handler(event)

    def _keep(self, event: Event) -> None:
        if type(event) is Accident:
            self._accidents.append(event)
        elif type(event) is Added:
            self.timetable.append(event.service)
        elif type(event) is Seated and event.held:  # a person's mistakes are their own
            self._slips = {slip for slip in self._slips if slip[0] != event.seat}

    def result(self, now_ms: int, seed: int, refusals: tuple[Refusal, ...]) -> Result:
        self.advance(now_ms)
        trains = []
        for service in self.timetable:
            finished = self._ledger.train_state(service.number) in ("gone", "stabled")
            finished |= service.number in self._delays.ended  # its set may be on the way to a siding
            delay_ms = self._delays.delays_ms.get(service.number, max(0, now_ms - service.depart_ms))
            trains.append(
                TrainResult(service.number, finished, delay_ms // SECOND, self._delays.tracks.get(service.number, ""))
            )
        return Result(
            self._scenario.station.id,
            seed,
            self._scenario.pass_mark,
            (*self.findings, *self._delays.outstanding(now_ms)),
            tuple(self._accidents),
            tuple(trains),
            refusals,
        )
