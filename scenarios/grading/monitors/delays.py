"""Delay. It is charged only while a train stands waiting for a step that one seat could take."""

from collections import Counter

from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Began, Changed, Event, Halted, Passed, Ready
from fsm.listening import on
from scenarios.grading.findings import Finding
from scenarios.grading.monitor import Monitor

_ANOTHER_FINDING_MS = 5 * MINUTE
_HEAVIEST = 10
_IDLE_VERBS = ("wait", "look", "tail")


class DelayRules(Monitor):
    """Charges the time for which a train waits for an idle seat, and notes each train's time and track."""

    def set_up(self) -> None:
        self._waiting: dict[str, dict[str, int]] = {}  # for each standing train, the seats awaited and since when
        self._charged: dict[str, Counter[str]] = {}
        self._idle_from_ms = dict.fromkeys(self.site.seats, 0)
        self._counted_ms = self.docket.now_ms
        self.delays_ms: dict[str, int] = {}
        self.tracks: dict[str, str] = {}
        self.ended: set[str] = set()  # the trains that have ended here. What is done with their sets is not their run

    def count(self, to_ms: int) -> None:
        """Charge the time since the last event."""
        for train, seat, idle_ms in self._idle(to_ms) if self._waiting and to_ms > self._counted_ms else ():
            self._charged.setdefault(train, Counter())[seat] += idle_ms
        self._counted_ms = to_ms

    def _idle(self, to_ms: int) -> list[tuple[str, str, int]]:
        spans = [
            (train, seat, max(max(since_ms, self._idle_from_ms[seat]) + settings.THINKING_S * SECOND, self._counted_ms))
            for train, awaited in self._waiting.items()
            for seat, since_ms in awaited.items()
        ]
        return [(train, seat, to_ms - from_ms) for train, seat, from_ms in spans if from_ms < to_ms]

    def review(self, event: Event) -> None:
        """After the ledger has taken an event in, see whom each train now waits for."""
        if not self._waiting or (type(event) is Changed and event.device.startswith(("key:", "lock:"))):
            return  # the action that moved a key ends in the same instant
        for train, awaited in self._waiting.items():
            self._waiting[train] = {seat: awaited.get(seat, event.time_ms) for seat in self._awaited(train)}

    @on(Began)
    def on_began(self, event: Began) -> None:
        if event.action.verb not in _IDLE_VERBS and event.action.seat in self._idle_from_ms:
            self._idle_from_ms[event.action.seat] = event.until_ms

    @on(Ready)
    def on_ready(self, event: Ready) -> None:
        self._waiting.setdefault(event.train, {})

    @on(Halted)
    def on_halted(self, event: Halted) -> None:
        if event.track and event.train in self.ended:
            self.tracks.setdefault(event.train, event.track)
        elif event.track:
            self.tracks[event.train] = event.track
        else:
            self._waiting.setdefault(event.train, {})

    @on(Passed, "platform front", "place front")
    def on_passed(self, event: Passed) -> None:
        self.tracks[event.train] = event.id if event.kind == "platform" else ""
        if not self.ledger.services[event.train].stops:
            self._time(event.train, event.time_ms)

    def _time(self, train: str, time_ms: int) -> None:
        self.delays_ms[train] = max(0, time_ms - self.ledger.services[train].depart_ms)

    @on(Changed, "train")
    def on_changed(self, event: Changed) -> None:
        train = id_of(event.device)
        if train in self.ended:
            return
        if event.state == "shunt_move" and self.states[event.device] == "stabled":
            self.ended.add(train)
        if event.state == "stabled" or (event.state, self.states[event.device]) == ("leaving", "started"):
            self._time(train, event.time_ms)
        if event.state in ("approaching", "leaving") and self._waiting.pop(train, None) is not None:
            self.docket.findings += self._findings(train, self._charged.pop(train, Counter()))

    def _findings(self, train: str, charged: Counter[str]) -> list[Finding]:
        return [
            self.docket.finding(
                seat,
                "delay",
                Phrase(
                    "Train {train} stood waiting for you for {minutes} min.", train=train, minutes=idle_ms // MINUTE
                ),
                min(1 + idle_ms // _ANOTHER_FINDING_MS, _HEAVIEST),
            )
            for seat, idle_ms in charged.items()
            if idle_ms >= MINUTE
        ]

    def outstanding(self, now_ms: int) -> list[Finding]:
        """Findings for the trains that are still waiting."""
        charged = {train: Counter(self._charged.get(train)) for train in self._waiting}
        for train, seat, idle_ms in self._idle(now_ms):
            charged[train][seat] += idle_ms
        return [finding for train in charged for finding in self._findings(train, charged[train])]

    def _awaited(self, train: str) -> list[str]:
        """The seats that could take the next step for a standing train."""
        raise NotImplementedError
