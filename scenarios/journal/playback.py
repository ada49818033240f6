"""Rebuilding a run from its journal, by doing its actions again.

On the engine that wrote the journal this gives the same events. On another, the actions are done as near their
times as the railway allows, and the run goes on from the last moment at which the railway stood as the journal says.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from heapq import merge
from itertools import groupby
from typing import NamedTuple

from fsm.core.clock import MINUTE, SECOND, hhmmss
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.events import Abandoned, At, Began, Changed, Done, Event, Intervention, Passed, Seated
from scenarios.joined.stream import Sorter
from scenarios.journal.journal import Journal
from scenarios.journal.recorder import wall_time
from scenarios.run import Record, Run

_PATIENCE_MS = 10 * MINUTE  # for an action that the railway will not take
_ALWAYS_COMPARED = {"train", "signal", "points", "mode"}


class Rebuilt(NamedTuple):
    """A run that can go on. `past` is as much of the journal as it stands on."""

    run: Run
    past: Journal
    unstored: Sequence[Event] = ()  # the rest of the last instant, if the run was killed in the middle of it

    def setback(self, wanted_ms: int) -> Phrase | None:
        """What to tell someone who wanted to go on from this time, if that could not be done."""
        if wanted_ms - self.run.now_ms <= SECOND:
            return None
        return Phrase(
            "The run goes on from {time}, not {wanted}: after that, this release does not give what the journal says. "
            "The journal keeps the rest.",
            time=hhmmss(self.run.now_ms),
            wanted=hhmmss(wanted_ms),
        )


def rebuild(journal: Journal) -> Rebuilt:
    run, events = _redone(journal, journal.until_ms)
    unstored = events[len(journal.events) :]
    is_exact = _alike(tuple(journal.events), tuple(events[: len(journal.events)])) and run.now_ms == journal.until_ms
    if is_exact and all(event.time_ms == journal.until_ms for event in unstored):
        return Rebuilt(run, journal, unstored)
    grader = journal.grader()  # of the whole, so that a damaged journal is refused and not set back
    past = journal.up_to(_last_agreement_ms(journal, events, run.now_ms))
    run, _ = _redone(past, past.until_ms + 1)
    run.adopt(grader if past.until_ms == journal.until_ms else past.grader(), past.events)
    return Rebuilt(run, past)


def _redone(journal: Journal, colleagues_from_ms: int) -> tuple[Run, list[Event]]:
    """A run that has followed the journal as far as it could, and its events."""
    header, events = journal.header, list[Event]()
    actions = [event for event in journal.events if isinstance(event, Began | Intervention)]
    record = Record(actions, colleagues_from_ms, header.drawn_seats)
    run = Run(journal.source, seats=header.seats, seed=header.seed, record=record)
    run.listen(events.append)
    with suppress(Exception):  # the railway trusts an action's words, and altered ones can trip it in any way
        for time_ms in (*range(run.now_ms, journal.until_ms, _PATIENCE_MS), journal.until_ms):
            if run.behind_ms < _PATIENCE_MS:
                run.advance(time_ms)
    run.forget(events.append)
    return run, events


def _alike(stored: object, fresh: object) -> bool:
    """Equal but for wording, which a later release is free to improve."""
    if isinstance(stored, tuple) and isinstance(fresh, tuple) and type(stored) is type(fresh):
        return stored == fresh or (len(stored) == len(fresh) and all(map(_alike, stored, fresh)))
    return isinstance(stored, Phrase) or (not isinstance(stored, tuple) and stored == fresh)


def _facts(journal: Journal, events: Sequence[Event], kinds: Collection[str]) -> Iterator[tuple[int, object, object]]:
    """What each event settles, as its time, a matter, and how that matter then stands."""
    sorter, begun = Sorter(journal.scenario), 0
    for event in events:
        place = sorter.place_of(event)
        if isinstance(event, Changed) and kind_of(event.device) in kinds:
            yield event.time_ms, (place, event.device), event.state
        elif isinstance(event, Passed):
            yield event.time_ms, (place, event.train, event.end), (event.kind, event.id)
        elif isinstance(event, Began | Done | Abandoned):
            yield event.time_ms, (place, Began, event.action.seat), event.action if isinstance(event, Began) else None
        if isinstance(event, Began | Intervention):
            yield event.time_ms, Began, (begun := begun + 1)


def _last_agreement_ms(journal: Journal, redone: Sequence[Event], redone_until_ms: int) -> int:
    """The last whole second at which both runs had begun the same actions, and stood alike.

    They stand alike if each device has the same state, each seat the same action in hand, and each train has last
    passed the same marks. If they never do, this is the moment before the start.
    """
    streams = journal.events, redone
    changed = ({kind_of(event.device) for event in events if isinstance(event, Changed)} for events in streams)
    kinds = set.intersection(*changed) | _ALWAYS_COMPARED  # one engine may have machines that the other lacks
    places = zip(journal.scenario.places, journal.scenario.railways(), strict=True)
    at_first = {(place.station.id, name): state for place, railway in places for name, state in railway.states.items()}
    stands: tuple[dict[object, object], ...] = dict(at_first.items()), dict(at_first.items())
    facts = [[(*fact, side) for fact in _facts(journal, events, kinds)] for side, events in enumerate(streams)]
    end_ms = min(journal.until_ms, redone_until_ms - (redone_until_ms < journal.until_ms))
    agreed_ms = since_ms = journal.scenario.start_ms - 1
    differences: set[object] = set()
    instants = groupby(merge(*facts, [(end_ms + 1, None, None, 0)], key=lambda f: f[0]), key=lambda fact: fact[0])
    for time_ms, instant in instants:
        if not differences and (second_ms := (time_ms - 1) // SECOND * SECOND) >= since_ms:
            agreed_ms = second_ms
        if time_ms > end_ms:
            break
        for _, matter, value, side in instant:
            stands[side][matter] = value
            (differences.discard if stands[0].get(matter) == stands[1].get(matter) else differences.add)(matter)
        since_ms = time_ms
    return agreed_ms


def taken_over(journal: Journal, time_ms: int, seats: Collection[str]) -> tuple[Rebuilt, int]:
    """A new practice run from a moment of a stored one, and the time at which it was to begin."""
    start = branch(journal, time_ms, seats)
    rebuilt = rebuild(start)
    if rebuilt.run.now_ms < start.until_ms:  # the seats must change hands at the time that could be reached
        rebuilt = rebuild(branch(journal, rebuilt.run.now_ms, seats))
    return rebuilt, start.until_ms


def branch(journal: Journal, time_ms: int, seats: Collection[str]) -> Journal:
    """The start of a new practice run, in which people hold these seats from this time on.

    It begins before any action that those seats then have in hand, so that they can choose another.
    """
    events = journal.up_to(time_ms).events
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
    header = journal.header._replace(
        date=wall_time(),
        seats=tuple(seats),
        mode="practice",
        drawn_for=journal.header.drawn_seats,
        taken_over_ms=time_ms,
        exam="",
        shared=False,
    )
    return journal.up_to(time_ms)._replace(
        header=header,
        events=[*events, *(Seated(time_ms, seat, seat in seats) for seat in changing)],
        refusals=(),
        hints=(),
        findings=None,
    )
