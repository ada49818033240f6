"""One person at one run: their seats, what they have heard, and the pace of their clock."""

import os
from functools import partial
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
    Stray,
    TailSeen,
)
from fsm.parser import Parser
from fsm.railway import Railway
from fsm.site import Site
from scenarios.colleagues.colleague import Advice
from scenarios.grading.findings import Finding
from scenarios.journal.file import JournalFile
from scenarios.journal.journal import Journal, load_journal
from scenarios.journal.lines import Header
from scenarios.journal.playback import Playback, branch
from scenarios.journal.recorder import Recorder, header_for
from scenarios.journal.shelf import Shelf
from scenarios.result import Result
from scenarios.run import Run
from scenarios.scenario import Scenario
from scenarios.sheet import EVERY_SEAT
from tui.knowledge import Knowledge, Tiding
from tui.pace import Pace
from tui.words.sights import inspected, looked

FROZEN = Phrase("The instructor has paused this run.")
_ERRAND_MS = MINUTE
_LAMPS_AT_A_HUB = ("route-block", "block-stop", "line-clear", "watch")
_IDLE_TRAIN_STATES = ("due", "gone", "stabled")


def fresh_seed() -> int:
    """Short enough to read out and type again."""
    return int.from_bytes(os.urandom(4)) % 1_000_000


def _seats(scenario: Scenario, seat: str) -> list[str]:
    return scenario.seats if seat == EVERY_SEAT else [seat]


def _knowledge_at(site: Site) -> type[Knowledge]:
    if not site.hub:
        return Knowledge
    from tui.hub.notes import HubKnowledge

    return HubKnowledge


class _Wait(NamedTuple):
    """When it ends at the latest, and how things stood as it began."""

    until_ms: int
    news: int
    tidings: int
    findings: int
    advice: Advice | None


class Sitting:
    def __init__(self, run: Run, seats: list[str], mode: str) -> None:
        self.run = run
        self.seats = seats
        self.seat = seats[0] if seats else run.railway.site.dispatcher  # the one in view
        self.mode = mode
        self.exam = ""  # the one that an instructor set, if this is it
        self.pace = Pace()
        self.heard: list[Said | Tiding] = []
        self._findings_told = 0
        self._news = 0  # counts the things that would make this person look up
        self._tidings = 0  # those of them that stop a wait in any mode
        self._outcomes: list[Event] = []  # of the action in hand
        self._wait: _Wait | None = None
        self.warning: Phrase | None = None  # about the journal that it was resumed from
        self._recorder: Recorder | None = None
        self._file: JournalFile | None = None
        self._closed = False
        self._knowledge: dict[Railway, Knowledge] = {}
        for place, railway in zip(run.scenario.places, run.railways.values(), strict=True):
            railway.listen(partial(self._notice, railway))
            self._knowledge[railway] = _knowledge_at(railway.site)(railway, place.notices, self._hear)

    @property
    def place(self) -> Scenario:
        """On a line of several, this and the next three go with the seat in view."""
        return self.run.scenario.place_of(self.seat)

    @property
    def railway(self) -> Railway:
        return self.run.railway_of(self.seat)

    @property
    def site(self) -> Site:
        return self.railway.site

    @property
    def knowledge(self) -> Knowledge:
        return self.knowledge_of(self.seat)

    def knowledge_of(self, seat: str) -> Knowledge:
        return self._knowledge[self.run.railway_of(seat)]

    @classmethod
    def begin(
        cls, scenario: Scenario, seat: str, mode: str, seed: int = 0, shelf: Shelf | None = None, exam: str = ""
    ) -> "Sitting":
        """With a shelf, the run is saved on it as it goes."""
        seats = _seats(scenario, seat)
        sitting = cls(Run(scenario, seats=seats, seed=seed), seats, mode)
        header = header_for(sitting.run, seats, mode)._replace(exam=exam)
        sitting._record(header, shelf.new_file(header) if shelf else None, [])
        sitting.run.advance(sitting.run.scenario.start_ms)
        return sitting

    @classmethod
    def resume(cls, path: Path, shelf: Shelf) -> "Sitting":
        """Go on in the same journal. One that had no person in it is taken over where it stops."""
        if not os.path.isfile(path):
            load_journal(path)  # for its words on what is wrong
        file = JournalFile.existing(path)  # locked first, so that what is read is all that there is
        try:
            journal = load_journal(path)
            if journal.ended:
                raise journal.error(Phrase("This run has ended. Use “stavedlo replay” or “stavedlo grade”."))
            journal.grade()  # or else damage would show only at the debrief
            if journal.header.seats:
                sitting, past = cls._caught_up(journal)
                file.keep(journal.whole_bytes)
                sitting._record(journal.header, file, past, len(journal.events))
            else:
                file.close()
                sitting = cls.take_over(journal, journal.until_ms, _seats(journal.source, journal.source.seat), shelf)
        except BaseException:
            file.close()
            raise
        sitting.warning = journal.warning
        return sitting

    @classmethod
    def take_over(cls, journal: Journal, time_ms: int, seats: list[str], shelf: Shelf) -> "Sitting":
        """A new practice run, with its own journal, that is this one up to that time."""
        start = branch(journal, time_ms, seats)
        sitting, past = cls._caught_up(start)
        sitting._record(start.header, shelf.new_file(start.header), past)
        return sitting

    @classmethod
    def _caught_up(cls, journal: Journal) -> tuple["Sitting", list[Event]]:
        playback = Playback(journal, to_go_on=True)
        sitting = cls(playback.run, [*journal.header.seats], journal.header.mode)
        playback.advance(journal.until_ms)
        # An action that had been answered is finished, as it would have been before the next key.
        sitting.run.advance(max(round_up(journal.until_ms), *map(sitting.run.free_ms, sitting.seats)))
        sitting.new_findings()  # they are old news
        return sitting, playback.events

    def _record(self, header: Header, file: JournalFile | None, past: list[Event], stored: int | None = None) -> None:
        self._file, self.exam = file, header.exam
        self._recorder = Recorder(self.run, header, file.write if file else None, past, stored)

    @property
    def path(self) -> Path | None:
        """Of its journal."""
        return self._file.path if self._file else None

    @property
    def stamp(self) -> object:
        """Differs whenever anything but the time has changed, whoever caused it."""
        run, pace = self.run, self.pace
        return run.events_seen, len(run.grader.findings), run.over, self.waiting, pace.speed, pace.paused, pace.frozen

    @property
    def unsaved(self) -> Phrase | None:
        """Why the journal lags behind the run, if it does."""
        return self._file.failure if self._file else None

    def leave(self) -> None:
        """Keep the run for later, unless it has ended."""
        if self._recorder and not self._closed:
            self._recorder.leave()
        self._close()

    def end(self) -> Journal:
        assert self._recorder
        self._recorder.end()
        self._close()
        return self._recorder.journal(str(self._file.path) if self._file else "")

    def _close(self) -> None:
        self._closed = True
        if self._file:
            self._file.close()

    def try_saving(self) -> None:
        if self._file and self.unsaved and not self._closed:
            self._file.write(b"")

    def _notice(self, railway: Railway, event: Event) -> None:
        event = Said(*event) if isinstance(event, Stray) else event
        if isinstance(event, Said):
            self.heard.append(event)
        elif isinstance(event, Abandoned | Looked | TailSeen | Inspected):
            self._outcomes.append(event)
        self._news += any(self._is_news(event, seat) for seat in self.seats if seat in railway.site.seats)

    def _hear(self, tiding: Tiding) -> None:
        self.heard.append(tiding)
        self._tidings += any(seat in tiding.hearers for seat in self.seats)

    def _is_news(self, event: Event, seat: str) -> bool:
        if isinstance(event, Said):
            return seat in event.hearers and event.action.seat != seat
        if isinstance(event, Passed):
            view = self.run.railway_of(seat).site.seats[seat].view
            return event.kind in ("signal", "seat", "track-clear") and view.covers(event.km)
        if isinstance(event, Changed):
            at_a_hub = self.run.railway_of(seat).site.hub and kind_of(event.device) in _LAMPS_AT_A_HUB
            return bool(at_a_hub) or kind_of(event.device) in ("block", "direction", "relay")
        if isinstance(event, Ready | Shunted):  # nobody rings up about a train that starts from one's own desk
            return self.run.railway_of(seat).site.kind in ("siding", "hub")
        return isinstance(event, Halted | Overran)

    def heard_by(self, seat: str, last: int) -> list[Said | Tiding]:
        found: list[Said | Tiding] = []
        for said in reversed(self.heard):
            if seat in said.hearers and len(found := [said, *found]) == last:
                break
        return found

    def parser(self, seat: str) -> Parser:
        """One that knows only the trains that this seat does."""
        return Parser(self.run.railway_of(seat).site, self.knowledge_of(seat).timetable(seat))

    def new_findings(self) -> list[Finding]:
        """This person's findings since the last call. An exam keeps them for the debrief."""
        fresh = self.run.grader.findings[self._findings_told :]
        self._findings_told += len(fresh)
        return [] if self.mode == "exam" else [finding for finding in fresh if finding.seat in self.seats]

    def result(self) -> Result:
        return self.run.result().for_seats(self.seats)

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
                return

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
