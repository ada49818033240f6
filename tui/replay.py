"""A moment of a stored run, as one seat saw it. It is folded from the journal, and no railway runs."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from fsm.core.phrase import Phrase
from fsm.events import Abandoned, Accident, Done, Event, Halted, Overran, Passed, Said
from scenarios.grading.findings import Finding
from scenarios.joined.stream import events_at
from scenarios.journal.journal import Journal, time_of
from scenarios.result import Result
from tui.viewer import Moment, Viewer

_EVENTS_APART = 250  # from one checkpoint to the next, and so the most that a jump has to fold


class _Checkpoint(NamedTuple):
    events: int  # how many had been folded
    observations: int
    moment: Moment


class _Steps(NamedTuple):
    """The times at which something concerned one seat, and what it was."""

    times: list[int]
    events: dict[int, list[Event]]


class Replay:
    """Its findings are those that were given, or for a journal that lacks them those of today's `result`."""

    def __init__(self, journal: Journal, result: Result) -> None:
        self.journal = journal
        self.result = result
        self.warnings: list[Phrase] = [journal.warning] if journal.warning else []
        self.start_ms, self.end_ms = journal.scenario.start_ms, journal.until_ms
        self.seats = journal.scenario.seats
        given = journal.recorded_findings if journal.ended else None
        self.findings = sorted(result.findings if given is None else given, key=time_of)
        self.viewer = Viewer(journal.scenario, journal.scenario.railways(), self.seats, journal.header.mode)
        self.time_ms = self.start_ms
        self._observations = journal.all_observations()
        self._events_seen = self._observations_seen = 0
        self._steps: dict[str, _Steps] = {}
        self._checkpoints = [_Checkpoint(0, 0, self.viewer.moment())]
        for event in journal.events[_EVENTS_APART::_EVENTS_APART]:
            self._fold(event.time_ms)
            self._checkpoints.append(_Checkpoint(self._events_seen, self._observations_seen, self.viewer.moment()))
        self._fold(self.end_ms)  # so that any damage shows now
        self.view((*journal.header.seats, journal.scenario.station.site.dispatcher)[0])
        self.go_to(self.start_ms)

    def _fold(self, time_ms: int) -> None:
        """Within one instant the observations come first, so that the states they list do not undo its events."""
        observed = bisect_right(self._observations, time_ms, key=time_of)
        for observation in self._observations[self._observations_seen : observed]:
            self._fold_events(observation.time_ms - 1)
            self.viewer.show(observation.time_ms, [observation])
        self._observations_seen = observed
        self._fold_events(time_ms)
        self.viewer.show(time_ms, ())

    def _fold_events(self, time_ms: int) -> None:
        events = self.journal.events
        try:
            while self._events_seen < len(events) and events[self._events_seen].time_ms <= time_ms:
                self.viewer.see(events[self._events_seen])
                self._events_seen += 1
        except Exception as error:  # the notes trust their events, and an altered one can trip them in any way
            raise self.journal.misfit(self.journal.line_of(self._events_seen)) from error

    def go_to(self, time_ms: int) -> None:
        self.time_ms = min(max(time_ms, self.start_ms), self.end_ms)
        later = bisect_right(self._checkpoints, self.time_ms, lo=1, key=lambda point: point.moment.time_ms)
        nearest = self._checkpoints[later - 1]
        if self.time_ms < self.viewer.now_ms or nearest.events > self._events_seen:
            self._events_seen, self._observations_seen = nearest.events, nearest.observations
            self.viewer.restore(nearest.moment)
        self._fold(self.time_ms)

    def view(self, seat: str) -> None:
        self.viewer.seat = seat
        if seat not in self._steps:
            seen: dict[int, list[Event]] = {}
            for event in events_at(self.viewer.place, self.journal.scenario, self.journal.events):
                if self._concerns(event, seat):
                    seen.setdefault(event.time_ms, []).append(event)
            self._steps[seat] = _Steps(sorted({self.start_ms, self.end_ms, *seen, *map(time_of, self.findings)}), seen)

    @property
    def steps(self) -> list[int]:
        return self._steps[self.viewer.seat].times

    def _concerns(self, event: Event, seat: str) -> bool:
        if isinstance(event, Done | Abandoned):
            return event.action.seat == seat
        if isinstance(event, Said):
            return seat in event.hearers and event.action.seat != seat
        if isinstance(event, Passed):
            view = self.viewer.site.seats[seat].view
            return (event.end, event.kind) == ("front", "signal") and view.covers(event.km)
        return isinstance(event, Halted | Overran | Accident)

    @property
    def happenings(self) -> list[Event]:
        """What made this moment a step."""
        return self._steps[self.viewer.seat].events.get(self.time_ms, [])

    @property
    def found_now(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.time_ms == self.time_ms]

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
        return self.viewer.knowledge.place.wrecked or out_of_time or (done and self.time_ms == self.journal.until_ms)

    @property
    def seats_to_take(self) -> list[str]:
        """The person's own seats if one of them is in view, or else the one that is."""
        own, seat = self.journal.header.seats, self.viewer.seat
        return [*own] if seat in own else [seat]
