"""Grading a line: each place by its own rules, with one result for them all."""

from fsm.events import Event
from scenarios.grading.findings import Finding
from scenarios.grading.grader import Grader
from scenarios.joined.stream import Sorter
from scenarios.result import Refusal, Result, TrainResult
from scenarios.scenario import Scenario


class LineGrader:
    """Grades a line of several places, each with a grader of its own."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._sorter = Sorter(scenario)
        self._graders = {place.station.id: Grader(place) for place in scenario.places}
        self._taken = dict.fromkeys(self._graders, 0)
        self._findings: list[Finding] = []

    @property
    def findings(self) -> list[Finding]:
        """The list only grows, so that a screen can tell which are new."""
        for place_id, grader in self._graders.items():
            self._findings += grader.findings[self._taken[place_id] :]
            self._taken[place_id] = len(grader.findings)
        return self._findings

    @property
    def awaits_a_duty(self) -> bool:
        return any(grader.awaits_a_duty for grader in self._graders.values())

    def advance(self, to_ms: int) -> None:
        for grader in self._graders.values():
            grader.advance(to_ms)

    def see(self, event: Event) -> None:
        if place_id := self._sorter.place_of(event):
            self._graders[place_id].see(event)

    def result(self, now_ms: int, seed: int, refusals: tuple[Refusal, ...]) -> Result:
        results = {place_id: grader.result(now_ms, seed, refusals) for place_id, grader in self._graders.items()}
        visits: dict[str, list[tuple[int, TrainResult]]] = {}
        for place_id, result in results.items():
            for service, train in zip(self._graders[place_id].timetable, result.trains, strict=True):
                visits.setdefault(train.number, []).append((service.arrive_ms, train))
        findings = (finding for result in results.values() for finding in result.findings)
        return results[self._scenario.station.id]._replace(
            station=self._scenario.place_id,
            findings=tuple(sorted(findings, key=lambda finding: finding.time_ms)),
            accidents=tuple(accident for result in results.values() for accident in result.accidents),
            trains=tuple(map(_whole_journey, sorted(visits.values(), key=min))),
        )


def _whole_journey(visits: list[tuple[int, TrainResult]]) -> TrainResult:
    """Its delay is that at its last place, and its track that at the first on the list where it had one."""
    trains = [train for _, train in visits]
    return max(visits)[1]._replace(
        finished=all(train.finished for train in trains), track=next((t.track for t in trains if t.track), "")
    )


def grader_for(scenario: Scenario) -> Grader | LineGrader:
    return LineGrader(scenario) if scenario.joined else Grader(scenario)
