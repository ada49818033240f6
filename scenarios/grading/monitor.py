"""What the rules' monitors share: the ledger, the list of findings, and duties that fall due."""

import heapq
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from fsm.actions import Action
from fsm.core.clock import SECOND
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.events import Began, Changed, Done, Event, Passed
from scenarios.grading.facts import Facts
from scenarios.grading.findings import Finding
from scenarios.grading.ledger import Ledger
from scenarios.grading.milestones import Milestone
from scenarios.grading.rules import POINTS, RULES
from stations.station import Station

_RECHECK_S = 30
_HandlerT = TypeVar("_HandlerT", bound=Callable[..., None])


def changes_of(*kinds: str) -> Callable[[_HandlerT], _HandlerT]:
    """An `on_changed` that is called only for these kinds of device. Most changes concern few rules."""

    def marked(handler: _HandlerT) -> _HandlerT:
        vars(handler)["kinds"] = kinds
        return handler

    return marked


# The same for `on_began` and `on_done` with these verbs, and for `on_passed` with these kinds of mark.
actions_of = marks_of = changes_of


def subject_of(event: Event | Milestone) -> tuple[type, str]:
    """All that decides which handlers are called."""
    if type(event) is Changed:
        return Changed, kind_of(event.device)
    if type(event) is Began or type(event) is Done:
        return type(event), event.action.verb
    return type(event), event.kind if type(event) is Passed else ""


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


class Rules:
    """A group of rules. An event of type `Said` goes to `on_said`, if there is one, and so on."""

    def __init__(self, ledger: Facts, docket: Docket) -> None:
        self.ledger = ledger
        self.site = ledger.site
        self.states = ledger.states
        self.dispatcher = ledger.site.dispatcher
        self.docket = docket
        self.find = docket.find

    def handler(self, event: Event | Milestone) -> Callable[[Event | Milestone], None] | None:
        """For every event with this one's subject."""
        handler = getattr(self, f"on_{type(event).__name__.lower()}", None)
        kinds = getattr(handler, "kinds", None)
        return None if kinds and subject_of(event)[1] not in kinds else handler

    def wrong_message(self, seat: str, what: Phrase) -> None:
        """Find a message false or pointless, whichever procedure it belongs to."""
        self.find(seat, "wrong-message", what)

    def needless(self, action: Action) -> None:
        """Find that a measure against a fault had no fault behind it."""
        self.find(action.seat, "needless-measure", Phrase("There was no cause for “{action}”.", action=action.words()))

    def expect(
        self, duty: Hashable, within_s: int, seat: str, rule: str, what: Phrase, excused: Callable[[], bool] = bool
    ) -> None:
        """Find against the seat unless it settles the duty in time. An excuse or an errand earns it the time again."""

        def once_the_excuse_is_gone() -> None:
            self.docket.owe(duty, *((_RECHECK_S, once_the_excuse_is_gone) if excused() else (within_s, lapse)))

        def lapse() -> None:
            if excused():
                once_the_excuse_is_gone()
            elif more_s := self.time_left_s(seat, within_s):
                self.docket.owe(duty, more_s, lapse)
            else:
                self.find(seat, rule, what)

        self.docket.expected.add(duty)
        self.docket.owe(duty, within_s, lapse)

    def time_left_s(self, seat: str, within_s: int) -> int:
        """Of the time for a duty, counted afresh from the end of the seat's last errand."""
        until_ms = self.ledger.hindered_ms.get(seat, 0)
        return max(0, (until_ms - self.docket.now_ms) // SECOND + within_s) if until_ms else 0

    def was_cut_off(self, line: str, within_s: int) -> bool:
        changed_ms = self.ledger.cut_ms[line]
        return self.ledger.is_cut_off(line) or (
            bool(changed_ms) and changed_ms > self.docket.now_ms - within_s * SECOND
        )


class Monitor(Rules):
    """A group of a station's rules."""

    ledger: Ledger
