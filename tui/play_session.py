"""One person at one run: their seats, what they have heard, and the pace of their clock."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fsm.actions import Action
from fsm.core.clock import MINUTE, NEVER, round_up
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase, Value, series
from fsm.events import (
    Abandoned,
    Changed,
    Event,
    Halted,
    Inspected,
    Looked,
    Overran,
    Passed,
    Ready,
    Said,
    Shunted,
    TailSeen,
)
from fsm.observations import Observation
from fsm.place_layout import PlaceLayout
from fsm.railway import Railway
from scenarios.colleagues.colleague import Advice
from scenarios.grading.findings import Finding
from scenarios.journal.entries import Header
from scenarios.journal.file import JournalFile, Saving
from scenarios.journal.journal import Journal, load_journal
from scenarios.journal.playback import Rebuilt, rebuild, taken_over
from scenarios.journal.recorder import Recorder, header_for, journal_text, note_resumption
from scenarios.journal.snapshots import save_snapshot, take_snapshot
from scenarios.journal.store import JournalStore
from scenarios.result import Result
from scenarios.run import Run
from scenarios.scenario import Scenario
from scenarios.schema import EVERY_SEAT
from tui.knowledge import Notification
from tui.pace import Pace
from tui.viewer import Viewer
from tui.words.sights import inspected, looked

FROZEN = Phrase("The instructor has paused this run.")
_ERRAND_MS = MINUTE
_WORTH_A_SNAPSHOT = 10_000  # events, which take about a second to do again
_LAMPS = ("route-block", "block-stop", "line-clear", "watch")
_IDLE_TRAIN_STATES = ("due", "gone", "stabled")


def fresh_seed() -> int:
    """Short enough to read out and type again."""
    return int.from_bytes(os.urandom(4)) % 1_000_000


def _seats(scenario: Scenario, seat: str) -> list[str]:
    return scenario.seats if seat == EVERY_SEAT else [seat]


class _Wait(NamedTuple):
    """When it ends at the latest, and how things stood as it began."""

    until_ms: int
    news: int
    tidings: int
    findings: int
    advice: Advice | None


class PlaySession(Viewer):
    """It follows the run from its start, or from the end of what has happened in the `past`."""

    def __init__(self, run: Run, seats: list[str], mode: str, past: Sequence[Event] = ()) -> None:
        super().__init__(run.scenario, run.scenario.railways() if past else run.railways.values(), seats, mode)
        self.run = run
        self.exam = ""  # the one that an instructor set, if this is it
        self.pace = Pace()
        self._findings_told = 0
        self._news = 0  # counts the things that would make this person look up
        self._tidings = 0  # those of them that stop a wait in any mode
        self._outcomes: list[Event] = []  # of the action in hand
        self._wait: _Wait | None = None
        self.warnings: list[Phrase] = []  # about the journal that it was resumed from
        self.recorder: Recorder | None = None
        self._saving: Saving | None = None
        for event in past:
            self.see(event)
        run.listen(self.see)
        run.watch(self._watch)

    def _watch(self, observations: Sequence[Observation]) -> None:
        self.show(self.run.now_ms, observations)

    @property
    def railway(self) -> Railway:
        """The one that the seat in view works. Screens draw from `view` instead."""
        return self.run.railway_of(self.seat)

    @classmethod
    def begin(
        cls, scenario: Scenario, seat: str, mode: str, seed: int = 0, shelf: JournalStore | None = None, exam: str = ""
    ) -> "PlaySession":
        """With a shelf, the run is saved on it as it goes."""
        seats = _seats(scenario, seat)
        sitting = cls(Run(scenario, seats=seats, seed=seed), seats, mode)
        sitting.record(header_for(sitting.run, seats, mode)._replace(exam=exam), shelf)
        sitting.run.advance(sitting.run.scenario.start_ms)
        return sitting

    def record(self, header: Header, shelf: JournalStore | None) -> None:
        """Begin the journal of a run in which nothing has happened yet."""
        self.exam = header.exam
        self._saving = Saving(shelf.new_file(header), shelf.backlog) if shelf else None
        self.recorder = Recorder.begin(self.run, header, self._saving.file.write if self._saving else None)

    @classmethod
    def resume(cls, path: Path, shelf: JournalStore) -> "PlaySession":
        """Go on in the same journal. One that had no person in it is taken over where it stops."""
        shelf.backlog.retry()
        if not os.path.isfile(path):
            load_journal(path)  # for its words on what is wrong
        file = JournalFile.existing(path)  # locked first, so that what is read is all that there is
        try:
            if isinstance(sitting := take_snapshot(path), PlaySession) and sitting.recorder:
                note_resumption(file, sitting.run.now_ms, path.stat().st_size)
                sitting._saving, sitting.recorder.write = Saving(file, shelf.backlog), file.write
            else:
                sitting = cls._resumed(load_journal(path), file, shelf)
        except BaseException:
            file.close()
            raise
        shelf.backlog.drop(path)
        return sitting

    @classmethod
    def _resumed(cls, journal: Journal, file: JournalFile, shelf: JournalStore) -> "PlaySession":
        if journal.ended:
            raise journal.error(Phrase("This run has ended. Use “stavedlo replay” or “stavedlo grade”."))
        if journal.header.seats:
            rebuilt = rebuild(journal)
            note_resumption(file, rebuilt.past.until_ms, journal.whole_bytes)
            sitting = cls._going_on(rebuilt, Saving(file, shelf.backlog), journal.until_ms)
        else:
            file.close()
            sitting = cls.take_over(journal, journal.until_ms, _seats(journal.source, journal.source.seat), shelf)
        sitting.warnings[:0] = filter(None, [journal.warning])
        return sitting

    @classmethod
    def take_over(cls, journal: Journal, time_ms: int, seats: list[str], shelf: JournalStore) -> "PlaySession":
        """A new practice run, with its own journal, that is this one up to that time."""
        rebuilt, wanted_ms = taken_over(journal, time_ms, seats)
        file = shelf.new_file(rebuilt.past.header)
        file.write(journal_text(rebuilt.past))
        return cls._going_on(rebuilt, Saving(file, shelf.backlog), wanted_ms)

    @classmethod
    def _going_on(cls, rebuilt: Rebuilt, saving: Saving, wanted_ms: int) -> "PlaySession":
        run, past, header = rebuilt.run, rebuilt.past, rebuilt.past.header
        try:
            sitting = cls(run, [*header.seats], header.mode, [*past.events, *rebuilt.unstored])
        except Exception as error:  # the notes trust their events, and an altered one can trip them in any way
            raise past.misfit(0) from error
        sitting.exam, sitting._saving = header.exam, saving
        sitting.recorder = Recorder(run, past, saving.file.write, rebuilt.unstored)
        sitting.warnings += filter(None, [rebuilt.setback(wanted_ms)])
        # An action that had been answered is finished, as it would have been before the next key.
        run.advance(max(round_up(run.now_ms), *map(run.free_ms, sitting.seats)))
        sitting.new_findings()  # they are old news
        return sitting

    @property
    def path(self) -> Path | None:
        """Of its journal."""
        return self._saving.file.path if self._saving else None

    @property
    def stamp(self) -> object:
        """Differs whenever anything but the time has changed, whoever caused it."""
        run, pace = self.run, self.pace
        return run.events_seen, len(run.grader.findings), run.over, self.waiting, pace.speed, pace.paused, pace.frozen

    @property
    def unsaved(self) -> Phrase | None:
        """Why the journal lags behind the run, if it does."""
        return self._saving.file.failure if self._saving else None

    def leave(self) -> None:
        """Keep the run for later, unless it has ended."""
        if not (self.recorder and self.recorder.write and self._saving):
            return
        self.recorder.leave()
        self._close()
        if self.run.events_seen >= _WORTH_A_SNAPSHOT and not self.unsaved:
            saving, self._saving, self.pace, self._wait, self.warnings = self._saving, None, Pace(), None, []
            save_snapshot(saving.file.path, self)
            self._saving = saving

    def end(self) -> Journal:
        assert self.recorder
        self.recorder.end()
        self._close()
        return self.recorder.journal(str(self.path or ""))

    def _close(self) -> None:
        if self.recorder and self.recorder.write and self._saving:
            self.recorder.write = None
            self._saving.close()

    def save(self) -> None:
        """Try again what could not be written, and in an exam have it all put on the disk."""
        if self.recorder and self.recorder.write and self._saving:
            if self.unsaved:
                self._saving.file.write(b"")
            if self.mode == "exam":
                self._saving.file.sync()

    def take_seat(self, seat: str) -> None:
        """From a colleague, for the rest of the run."""
        self.seats.append(seat)
        self.run.held.add(seat)
        if self.recorder:
            self.recorder.note_seat(seat)

    def _notice(self, site: PlaceLayout, event: Event) -> None:
        super()._notice(site, event)
        if isinstance(event, Abandoned | Looked | TailSeen | Inspected):
            self._outcomes.append(event)
        self._news += any(self._is_news(event, seat, site) for seat in self.seats if seat in site.seats)

    def _hear(self, tiding: Notification) -> None:
        super()._hear(tiding)
        self._tidings += any(seat in tiding.hearers for seat in self.seats)

    @staticmethod
    def _is_news(event: Event, seat: str, site: PlaceLayout) -> bool:
        if isinstance(event, Said):
            return seat in event.hearers and event.action.seat != seat
        if isinstance(event, Passed):
            view = site.seats[seat].view
            return event.kind in ("signal", "seat", "track-clear") and view.covers(event.km)
        if isinstance(event, Changed):
            lamp = not site.commanded_from and kind_of(event.device) in _LAMPS
            return lamp or kind_of(event.device) in ("block", "direction", "relay")
        if isinstance(event, Ready | Shunted):  # nobody rings up about a train that starts from one's own desk
            return site.has("route-panel") or not site.has("route-orders")
        return isinstance(event, Halted | Overran)

    def new_findings(self) -> list[Finding]:
        """This person's findings since the last call. An exam keeps them for the debrief."""
        fresh = self.run.grader.findings[self._findings_told :]
        self._findings_told += len(fresh)
        return [] if self.mode == "exam" else [finding for finding in fresh if finding.seat in self.seats]

    def result(self) -> Result:
        return (self.recorder or self.run).result().for_seats(self.seats)

    def take_hint(self) -> Advice | None:
        """The advice, noted in the journal as a hint that was asked for."""
        if (advice := self.advice()) and self.recorder:
            self.recorder.note_hint(advice.action)
        return advice

    def advice(self) -> Advice | None:
        """The next step in any of this person's seats, the one in view first."""
        seats = sorted(filter(self._is_at_hand, self.seats), key=lambda seat: seat != self.seat)
        return None if self.run.over else next(filter(None, map(self.run.hint, seats)), None)

    def _is_at_hand(self, seat: str) -> bool:
        return len(self.seats) == 1 or self.run.free_ms(seat) - self.run.now_ms <= _ERRAND_MS

    def act(self, action: Action, *, to_the_end: bool = False) -> Value | None:
        """Do the action and move the clock to its end. Returns why not, if it cannot be done."""
        if self.pace.frozen:
            return FROZEN
        self.run.advance(self.run.free_ms(action.seat))
        outcome = self.run.perform(action)
        if not outcome.ok:
            return outcome.reason
        self._outcomes.clear()
        if to_the_end or self._is_at_hand(action.seat):  # else the other seats go on working while this one is out
            self.run.advance(outcome.until_ms)
        self.save()
        return self.failure_of(action)

    def failure_of(self, action: Action) -> Phrase | None:
        """Why the last action could not be finished, if it could not."""
        return next((e.reason for e in self._outcomes if isinstance(e, Abandoned) and e.action == action), None)

    def observation(self) -> Value:
        """What the last action's look showed."""
        seen: list[Value] = []
        for event in self._outcomes:
            if isinstance(event, TailSeen) and event.seat == self.seat:
                seen.append(Phrase("Train {train} shows its tail signal.", train=event.train))
            elif isinstance(event, Looked) and event.seat == self.seat:
                seen += looked(event, self.railway.services)
            elif isinstance(event, Inspected) and event.seat == self.seat:
                seen.append(inspected(event))
        return series(seen, " ")

    @property
    def held_for_step(self) -> bool:
        """A lesson's clock stands still while a step is waiting."""
        return self.mode == "lesson" and self.advice() is not None

    def pass_time(self, real_s: float) -> None:
        until_ms = self.run.now_ms + self.pace.due_ms(real_s)
        while self.run.now_ms < until_ms and not (self.run.over or self.held_for_step):
            self.run.step(until_ms)
        self.save()

    @property
    def waiting(self) -> bool:
        return self._wait is not None

    def begin_wait(self) -> None:
        """Set out to run the clock to the next thing that needs this person."""
        advice = None if self.mode == "exam" else self.advice()
        # An exam may not say when a step is due, so it goes by the minute while anything is afoot.
        by_minute = self._anything_afoot() if self.mode == "exam" else advice is not None
        until_ms = round_up(self.run.now_ms + 1, MINUTE) if by_minute else NEVER
        self._wait = _Wait(until_ms, self._news, self._tidings, len(self.run.grader.findings), advice)

    def _anything_afoot(self) -> bool:
        return any(
            state != "free" if kind_of(name) == "section" else state not in _IDLE_TRAIN_STATES
            for railway in self.run.railways.values()
            for name, state in railway.states.items()
            if kind_of(name) in ("section", "train")
        )

    def go_on_waiting(self, in_view_ms: int = NEVER) -> None:
        """Run the wait to its end, but only this long while there is a train to watch."""
        watch_until_ms = self.run.now_ms + in_view_ms
        while self._wait is not None:
            if self.run.next_ms < NEVER and not self.pace.frozen:
                self.run.step(self._wait.until_ms)
            self.review_wait()
            if self.run.now_ms >= watch_until_ms and self.train_moves_in_view():
                break
        self.save()

    def review_wait(self) -> None:
        """End the wait if its time is up, or this person is needed."""
        if (wait := self._wait) is None:
            return
        over = self.run.over or self.run.next_ms >= NEVER or self.run.now_ms >= wait.until_ms or self.pace.frozen
        if self.mode == "exam":
            needed = self._news != wait.news
        else:
            needed = self.advice() != wait.advice or len(self.run.grader.findings) > wait.findings
        if over or needed or self._tidings != wait.tidings:
            self._wait = None

    def train_moves_in_view(self) -> bool:
        return any(seen.state in ("approaching", "leaving", "shunt_move") for seen in self.railway.sightings(self.seat))
