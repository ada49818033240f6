"""A run's grade."""

from collections.abc import Collection
from typing import Any, NamedTuple

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import hhmmss
from fsm.core.phrase import ENGLISH, Language, Phrase
from fsm.events import Accident
from scenarios.grading.findings import Finding
from scenarios.grading.rules import CATEGORIES, RULES

FORMAT = 1


class Refusal(NamedTuple):
    """A line of a script that could not be carried out."""

    time_ms: int
    line: int
    action: Action
    reason: Phrase


class TrainResult(NamedTuple):
    """How one train fared."""

    number: str
    finished: bool
    delay_s: int  # against the timetable, so a train that came late is late here too
    track: str


class Category(NamedTuple):
    """What the findings of one group of rules cost."""

    id: str
    findings: int
    points: int


class Punctuality(NamedTuple):
    """How the trains kept time, whoever was to blame. A train that did not finish is not punctual."""

    trains: int
    punctual: int
    worst_train: str
    worst_delay_s: int


class Result(NamedTuple):
    """A run's findings, accidents and trains, and the grade that follows from them."""

    station: str
    seed: int
    pass_mark: int
    findings: tuple[Finding, ...]
    accidents: tuple[Accident, ...]
    trains: tuple[TrainResult, ...]
    refusals: tuple[Refusal, ...] = ()
    hinted: tuple[str, ...] = ()  # the seat of each hint that was taken

    @property
    def score(self) -> int:
        """100 less the findings' points, scaled by the share of trains that finished. An accident scores 0."""
        if self.accidents:
            return 0
        points = max(0, 100 - sum(finding.points for finding in self.findings))
        return points * sum(train.finished for train in self.trains) // len(self.trains) if self.trains else points

    @property
    def failure(self) -> Phrase | None:
        """Why the run failed, if it did."""
        if self.accidents:
            return Phrase("An accident fails the run.")
        if any(finding.severity == "danger" for finding in self.findings):
            return Phrase("A dangerous mistake fails the run, whatever the score.")
        if not all(train.finished for train in self.trains):
            return Phrase("A train left unfinished fails the run.")
        if self.score < self.pass_mark:
            return Phrase("The pass mark is {mark}.", mark=self.pass_mark)
        return None

    @property
    def passed(self) -> bool:
        return self.failure is None

    @property
    def categories(self) -> list[Category]:
        points: dict[str, list[int]] = {category: [] for category in CATEGORIES}
        for finding in self.findings:
            points[RULES[finding.rule].category].append(finding.points)
        return [Category(category, len(costs), sum(costs)) for category, costs in points.items()]

    @property
    def punctuality(self) -> Punctuality:
        worst = max(self.trains, key=lambda train: train.delay_s, default=TrainResult("", True, 0, ""))
        punctual = sum(train.finished and train.delay_s <= settings.PUNCTUAL_S for train in self.trains)
        return Punctuality(len(self.trains), punctual, worst.number, worst.delay_s)

    def for_seats(self, seats: Collection[str]) -> "Result":
        """The grade of these seats alone."""
        findings = tuple(finding for finding in self.findings if finding.seat in seats)
        return self._replace(findings=findings, hinted=tuple(seat for seat in self.hinted if seat in seats))

    def as_json(self, language: Language = ENGLISH) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "station": self.station,
            "seed": self.seed,
            "passed": self.passed,
            "score": self.score,
            "punctuality": self.punctuality._asdict(),
            "hints": len(self.hinted),
            "categories": [category._asdict() for category in self.categories],
            "findings": [finding.as_json(language) for finding in self.findings],
            "accidents": [
                {
                    "time": hhmmss(a.time_ms),
                    "kind": a.kind,
                    "trains": [*a.trains],
                    "message": a.message.render(language),
                }
                for a in self.accidents
            ],
            "trains": [train._asdict() for train in self.trains],
            "refused": [
                {
                    "time": hhmmss(r.time_ms),
                    "line": r.line,
                    "action": str(r.action),
                    "reason": r.reason.render(language),
                }
                for r in self.refusals
            ],
        }
