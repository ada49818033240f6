"""A place in a stored run, as one seat saw it. Going back plays the journal again from its start."""

from bisect import bisect_left, bisect_right

from fsm.core.phrase import Phrase
from fsm.events import Abandoned, Accident, Done, Event, Halted, Overran, Passed, Said
from scenarios.grading.findings import Finding
from scenarios.joined.stream import events_at
from scenarios.journal.journal import Journal
from scenarios.journal.playback import DivergenceError, Playback
from scenarios.result import Result
from tui.sitting import Sitting


class Replay:
    def __init__(self, journal: Journal, result: Result) -> None:
        self.journal = journal
        self.result = result
        self.warnings: list[Phrase] = [journal.warning] if journal.warning else []
        self.start_ms, self.end_ms = journal.scenario.start_ms, journal.until_ms
        self.seats = journal.scenario.seats
        try:
            Playback(journal, to_go_on=False).advance(self.end_ms)
        except DivergenceError as error:
            if error.time_ms < self.start_ms:
                raise
            self.end_ms = error.time_ms
            self.warnings.append(error.phrase)
        self.findings = sorted((f for f in result.findings if f.time_ms <= self.end_ms), key=lambda f: f.time_ms)
        self.time_ms = self.start_ms
        self._rewind()
        self.view((*journal.header.seats, journal.scenario.station.site.dispatcher)[0])
        self.go_to(self.start_ms)

    def _rewind(self, seat: str = "") -> None:
        self._playback = Playback(self.journal, to_go_on=False)
        self.sitting = Sitting(self._playback.run, self.seats, self.journal.header.mode)
        self.sitting.seat = seat or self.sitting.seat

    def view(self, seat: str) -> None:
        self.sitting.seat = seat
        self._seen: dict[int, list[Event]] = {}
        for event in events_at(self.sitting.place, self.journal.scenario, self.journal.events):
            if event.time_ms <= self.end_ms and self._concerns(event, seat):
                self._seen.setdefault(event.time_ms, []).append(event)
        self.steps = sorted({self.start_ms, self.end_ms, *self._seen, *(f.time_ms for f in self.findings)})

    def _concerns(self, event: Event, seat: str) -> bool:
        if isinstance(event, Done | Abandoned):
            return event.action.seat == seat
        if isinstance(event, Said):
            return seat in event.hearers and event.action.seat != seat
        if isinstance(event, Passed):
            view = self.sitting.site.seats[seat].view
            return (event.end, event.kind) == ("front", "signal") and view.covers(event.km)
        return isinstance(event, Halted | Overran | Accident)

    @property
    def happenings(self) -> list[Event]:
        """What made this moment a step."""
        return self._seen.get(self.time_ms, [])

    @property
    def found_now(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.time_ms == self.time_ms]

    def go_to(self, time_ms: int) -> None:
        time_ms = min(max(time_ms, self.start_ms), self.end_ms)
        if time_ms < self.time_ms:
            self._rewind(self.sitting.seat)
        self.time_ms = time_ms
        self._playback.advance(time_ms)

    def _neighbour(self, times: list[int], *, forward: bool) -> int | None:
        index = bisect_right(times, self.time_ms) if forward else bisect_left(times, self.time_ms) - 1
        return index if 0 <= index < len(times) else None

    def step(self, *, forward: bool) -> None:
        if (index := self._neighbour(self.steps, forward=forward)) is not None:
            self.go_to(self.steps[index])

    def to_finding(self, *, forward: bool) -> bool:
        """Go to the next finding, in the seat that it is against, if there is one that way."""
        if (index := self._neighbour([finding.time_ms for finding in self.findings], forward=forward)) is None:
            return False
        finding = self.findings[index]
        self.go_to(finding.time_ms)
        if finding.seat in self.seats:
            self.view(finding.seat)
        return True

    @property
    def nothing_left(self) -> bool:
        done = bool(self.journal.ended) and all(train.finished for train in self.result.trains)
        out_of_time = self.time_ms >= self.journal.scenario.limit_ms
        return self.sitting.railway.wrecked or out_of_time or (done and self.time_ms == self.journal.until_ms)

    @property
    def seats_to_take(self) -> list[str]:
        """The person's own seats if one of them is in view, or else the one that is."""
        own, seat = self.journal.header.seats, self.sitting.seat
        return [*own] if seat in own else [seat]
