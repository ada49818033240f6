"""The docket: what the monitors have found, and what they are waiting to see done."""

import heapq
from collections.abc import Callable, Hashable, Iterable

from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from scenarios.grading.findings import Finding
from scenarios.grading.milestones import Milestone
from scenarios.grading.rules import POINTS, RULES
from stations.station import Station


class Docket:
    """The findings so far, and the duties whose time is running."""

    def __init__(self, station: Station, now_ms: int, weights: Iterable[tuple[str, int]] = ()) -> None:
        self._station = station
        self._weights = dict(weights)
        self.now_ms = now_ms
        self.findings: list[Finding] = []
        self._owed: dict[Hashable, tuple[int, Callable[[], None]]] = {}
        self._deadlines: list[tuple[int, int, Hashable]] = []
        self._counter = 0
        self.expected: set[Hashable] = set()  # the duties that end in a finding unless they are met
        self.milestones: list[Milestone] = []  # reached, and not yet shown to the monitors

    def reach(self, *milestones: Milestone) -> None:
        self.milestones += milestones

    def finding(self, seat: str, rule: str, what: Phrase, weight: int = 1) -> Finding:
        points = self._weights.get(rule, POINTS[RULES[rule].severity]) * weight
        return Finding(self.now_ms, seat, rule, self._station.source(rule), what, points)

    def find(self, seat: str, rule: str, what: Phrase, weight: int = 1) -> None:
        self.findings.append(self.finding(seat, rule, what, weight))

    def owe(self, duty: Hashable, within_s: int, lapse: Callable[[], None]) -> None:
        """Call `lapse` unless the duty is settled in time. Owing it again starts its time afresh."""
        self._counter += 1
        self._owed[duty] = self._counter, lapse
        heapq.heappush(self._deadlines, (self.now_ms + within_s * SECOND, self._counter, duty))

    def settle(self, duty: Hashable) -> None:
        self._owed.pop(duty, None)
        self.expected.discard(duty)

    def advance(self, to_ms: int) -> None:
        while self._deadlines and self._deadlines[0][0] < to_ms:
            self.now_ms, counter, duty = heapq.heappop(self._deadlines)
            if duty in self._owed and self._owed[duty][0] == counter:
                lapse = self._owed.pop(duty)[1]
                lapse()
                if duty not in self._owed:
                    self.expected.discard(duty)
        self.now_ms = to_ms
