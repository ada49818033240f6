"""Doing a journal's actions again, and checking that the railway answers as it did."""

from bisect import bisect_right
from collections.abc import Collection

from fsm.core.clock import NEVER, hhmmss
from fsm.core.phrase import Phrase
from fsm.events import At, Began, Event, Intervention, Seated
from scenarios.journal.journal import Journal
from scenarios.journal.recorder import now
from scenarios.run import Record, Run
from stations.files.problems import FileError


class DivergenceError(FileError):
    """The railway did not do what the journal says. Up to `time_ms`, it did."""

    time_ms = 0


def _alike(stored: object, fresh: object) -> bool:
    """Equal but for wording, which a later release is free to improve."""
    if isinstance(stored, tuple) and isinstance(fresh, tuple) and type(stored) is type(fresh):
        return stored == fresh or (len(stored) == len(fresh) and all(map(_alike, stored, fresh)))
    return isinstance(stored, Phrase) or (not isinstance(stored, tuple) and stored == fresh)


class Playback:
    """A run that follows the journal. Unless it is `to_go_on` afterwards, it needs no colleagues."""

    def __init__(self, journal: Journal, *, to_go_on: bool) -> None:
        header = journal.header
        actions = [event for event in journal.events if isinstance(event, Began | Intervention)]
        record = Record(actions, journal.until_ms if to_go_on else NEVER, header.drawn_seats)
        self.run = Run(journal.source, seats=header.seats, seed=header.seed, record=record)
        self.events: list[Event] = []
        self._journal = journal
        self._checked = 0
        self.run.listen(self.events.append)

    def advance(self, to_ms: int) -> None:
        journal, stored, fresh = self._journal, self._journal.events, self.events
        try:
            self.run.advance(to_ms)
        except Exception as error:  # the railway trusts an action's words, and altered ones can trip it in any way
            self._check(len(fresh))
            raise self._divergence(len(fresh)) from error
        self._check(bisect_right(stored, to_ms, key=lambda event: event.time_ms))
        # A killed run may lack the rest of its last instant, but nothing earlier.
        if len(fresh) > len(stored) and fresh[len(stored)].time_ms < journal.until_ms:
            raise self._divergence(len(stored))

    def _check(self, due: int) -> None:
        stored, fresh = self._journal.events, self.events
        for index in range(self._checked, min(len(stored), max(due, len(fresh)))):
            if index >= len(fresh) or not _alike(stored[index], fresh[index]):
                raise self._divergence(index)
            self._checked = index + 1

    def _divergence(self, index: int) -> DivergenceError:
        journal = self._journal
        times = [events[index].time_ms for events in (journal.events, self.events) if index < len(events)]
        time_ms = min(times, default=journal.until_ms)
        cause = Phrase(
            "At {time} the railway no longer does what the journal says: another release wrote it, or it was "
            "altered. It can be graded, and replayed or taken over before that time.",
            time=hhmmss(time_ms),
        )
        error = DivergenceError(journal.file, journal.error(cause, journal.line_of(index)).problems)
        error.time_ms = time_ms - 1
        return error


def branch(journal: Journal, time_ms: int, seats: Collection[str]) -> Journal:
    """The start of a new practice run, in which people hold these seats from this time on.

    It begins before any action that those seats then have in hand, so that they can choose another.
    """
    events = journal.events[: bisect_right(journal.events, time_ms, key=lambda event: event.time_ms)]
    for index, event in enumerate(events):
        if isinstance(event, Began) and event.action.seat in seats and event.until_ms > time_ms:
            events, time_ms = events[:index], event.time_ms
            break
    if events and isinstance(events[-1], At):
        events = events[:-1]
    # Whoever else held a seat leaves it to a colleague, and a colleague's scripted mistake does not pass to a person.
    others = {event.seat: event.held for event in events if isinstance(event, Seated)}
    slips = [slip for place in journal.scenario.places for slip in place.mistakes]
    changing = dict.fromkeys([*others, *(slip.seat for slip in slips if slip.seat in seats)])
    events = [*events, *(Seated(time_ms, seat, seat in seats) for seat in changing)]
    header = journal.header._replace(
        date=now(),
        seats=tuple(seats),
        mode="practice",
        drawn_for=journal.header.drawn_seats,
        taken_over_ms=time_ms,
        exam="",
        shared=False,
    )
    return Journal(journal.file, header, journal.source, journal.scenario, events, time_ms, lines=journal.lines)
