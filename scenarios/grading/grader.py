"""Feeding a place's monitors the events, and drawing up the result."""

from fsm.core.clock import SECOND
from fsm.events import Accident, Added, Began, Event, Said, Seated
from fsm.listening import Handlers
from scenarios.grading.docket import Docket
from scenarios.grading.findings import Finding
from scenarios.grading.milestones import Slipped
from scenarios.grading.registry import ledger_and_waits, monitors_for
from scenarios.result import Refusal, Result, TrainResult
from scenarios.scenario import Scenario

_FOR_THE_RESULT = frozenset({Accident, Added, Seated})
_SLIP_VERBS = {"wrong-read-back": "read-back", "wrong-track": "order"}


class Grader:
    """Grades one place from its events."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, site = scenario, scenario.station.site
        self._docket = Docket(scenario.station, scenario.start_ms, scenario.weights)
        ledger, waits = ledger_and_waits(site)
        self._ledger = ledger(site, scenario.timetable + scenario.vehicles, self._docket.reach)
        self._delays = waits(self._ledger, self._docket)
        monitors = [monitor(self._ledger, self._docket) for monitor in monitors_for(site, books=scenario.books)]
        self._show = Handlers([*monitors, self._delays]).take
        self._slips = {(slip.seat, _SLIP_VERBS.get(slip.kind), slip.train) for slip in scenario.mistakes}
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
        if type(event) is Began and event.action.seat in self._ledger.site.seats:
            self._show(event.action)
        while self._docket.milestones:
            self._show(self._docket.milestones.pop(0))
        if self._slips and (type(event) is Began or type(event) is Said):
            self._forgive(event, before)
        self._ledger.take(event)
        while self._docket.milestones:
            self._show(self._docket.milestones.pop(0))
        self._delays.review(event)
        if type(event) in _FOR_THE_RESULT:
            self._keep(event)

    def _forgive(self, event: Began | Said, before: int) -> None:
        """The instructor put these words into a colleague's mouth, so what has been found since does not count."""
        if (slip := (event.action.seat, event.action.verb, event.action.train)) in self._slips:
            del self.findings[before:]
            if type(event) is Said:
                self._slips.remove(slip)
                self._docket.reach(Slipped(event.action))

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
