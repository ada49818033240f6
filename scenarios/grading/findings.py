"""A finding: one breach of one rule."""

from typing import Any, NamedTuple

from fsm.core.clock import hhmmss
from fsm.core.phrase import Language, Phrase
from scenarios.grading.rules import RULES


class Finding(NamedTuple):
    time_ms: int
    seat: str
    rule: str
    source: Phrase
    what: Phrase
    points: int

    @property
    def severity(self) -> str:
        return RULES[self.rule].severity

    @property
    def lawful_way(self) -> Phrase:
        return RULES[self.rule].lawful_way

    def as_json(self, language: Language) -> dict[str, Any]:
        return {
            "time": hhmmss(self.time_ms),
            "seat": self.seat,
            "rule": self.rule,
            "severity": self.severity,
            "source": self.source.render(language),
            "message": f"{self.what.render(language)} {self.lawful_way.render(language)}",
            "points": self.points,
        }
