"""A shared run: one railway and one clock, with a person or else a colleague in each seat.

Alone, a person's clock jumps over each action and each wait. Here it does so only while everyone
present is busy or waiting, and otherwise goes at the chosen speed.
"""

from collections.abc import Sequence
from pathlib import Path

from fsm.actions import Action
from fsm.core.clock import NEVER, SECOND
from fsm.core.phrase import InputError, Phrase, Value
from fsm.events import Event, Seated
from scenarios.classroom.shares import hand_out, holders, shares_of
from scenarios.classroom.store import Store
from scenarios.colleagues.colleague import Advice
from scenarios.journal.file import JournalFile
from scenarios.journal.journal import Journal, load_journal
from scenarios.journal.playback import rebuild
from scenarios.journal.recorder import Recorder, header_for, note_resumption
from scenarios.journal.store import JournalStore
from scenarios.run import Run
from scenarios.scenario import Scenario
from tui.pace import Pace
from tui.play_session import FROZEN, PlaySession, fresh_seed

STOPPED = Phrase("The clock is stopped. Space starts it for everyone.")
_WATCHED_MS = 5 * SECOND  # in each tick, while a train moves in view of someone who waits
_MOST_STEPS = 100  # at a time, so that a long wait holds up no other run


class Shift:
    def __init__(self, run: Run, recorder: Recorder, file: JournalFile, store: Store) -> None:
        past = recorder.journal().events
        self.run = run
        self.recorder = recorder
        self.file = file
        self.name = file.path.stem
        self.pace = Pace(paused=True)  # until the others are in
        self.holders: dict[str, str] = holders(past)  # each taken seat's person
        self.shares: dict[str, Journal] | None = None  # each person's journal, once it has ended
        self.unsaved: Phrase | None = None  # why those are not on the disk
        self.sittings = {seat: SharedSitting(self, seat, past) for seat in run.scenario.seats}
        self._store = store
        run.listen(self._see)

    @classmethod
    def begin(cls, scenario: Scenario, store: Store) -> "Shift":
        run = Run(scenario, seed=fresh_seed())
        header = header_for(run, (), "practice")._replace(shared=True)
        file = JournalStore(store.shared).new_file(header)
        shift = cls(run, Recorder.begin(run, header, file.write), file, store)
        run.advance(run.scenario.start_ms)
        return shift

    @classmethod
    def resume(cls, path: Path, store: Store) -> "Shift | None":
        """With colleagues in every seat. One that had ended has only to be handed out."""
        file = JournalFile.existing(path)
        try:
            journal = load_journal(path)
            if journal.ended or not holders(journal.events):
                file.close()
                hand_out(path, shares_of(journal, store).values(), store)
                return None
            run, past, unstored = rebuilt = rebuild(journal)
            note_resumption(file, past.until_ms, journal.whole_bytes)
        except BaseException:
            file.close()
            raise
        shift = cls(run, Recorder(run, past, file.write, unstored), file, store)
        for sitting in shift.sittings.values():
            sitting.warnings += filter(None, [rebuilt.setback(journal.until_ms)])
        for sitting in shift._present:
            sitting.leave()
        return shift

    def _see(self, event: Event) -> None:
        self.holders |= holders([event])

    @property
    def _present(self) -> list["SharedSitting"]:
        return [sitting for seat, sitting in self.sittings.items() if seat in self.run.held]

    @property
    def people_present(self) -> list[str]:
        return [self.holders[sitting.seat] for sitting in self._present]

    def awaited(self) -> list[str]:
        """The people for whom the clock keeps to its speed."""
        return [self.holders[sitting.seat] for sitting in self._present if not (sitting.busy or sitting.waiting)]

    def seat_of(self, person: str) -> str:
        return next((seat for seat, holder in self.holders.items() if holder == person), "")

    def sit(self, person: str, seat: str) -> "SharedSitting":
        if self.holders.get(seat, person) != person or self.seat_of(person) not in ("", seat):
            raise InputError(Phrase("That seat has been taken."))
        if self.shares is not None or not self.run.intervene(Seated(0, seat, True, person)):
            raise InputError(Phrase("The run is over."))
        self.sittings[seat].new_findings()  # they are old news
        return self.sittings[seat]

    def stand(self, seat: str) -> None:
        if seat in self.run.held and self.shares is None:
            self.run.intervene(Seated(0, seat, False, self.holders[seat]))

    def tick(self, real_s: float) -> None:
        """With nobody there, it stands still."""
        if self._present and self.shares is None:
            until_ms = self.run.now_ms + self.pace.due_ms(real_s)
            while self.run.now_ms < until_ms and not self.run.over:
                self.run.step(until_ms)
            self.hurry()
        if self.run.over:
            self.end()

    def hurry(self) -> None:
        """Run the clock on to the first moment at which someone is free or is needed."""
        present, watch_until_ms = self._present, self.run.now_ms + _WATCHED_MS
        for _ in range(_MOST_STEPS):
            for sitting in present:
                sitting.review_wait()
            if self.pace.stands or self.run.over or self.awaited() or not present:
                return
            watched = all(sitting.waiting for sitting in present) and self.run.now_ms >= watch_until_ms
            if watched and any(sitting.train_moves_in_view() for sitting in present):
                return
            self.run.step(min(sitting.spare_until_ms for sitting in present))

    def end(self) -> dict[str, Journal]:
        if self.shares is None:
            self.recorder.end()
            self.file.close()
            self.shares = shares_of(self.recorder.journal(str(self.file.path)), self._store)
            self.save_shares()
        return self.shares

    def save_shares(self) -> Phrase | None:
        """Write each person's journal, and say why not if that fails."""
        self.unsaved = None
        try:
            hand_out(self.file.path, (self.shares or {}).values(), self._store)
        except InputError as error:
            self.unsaved = error.phrase
        return self.unsaved

    def close(self) -> None:
        """The server is stopping."""
        if self.shares is None:
            self.recorder.leave()
        self.file.close()


class SharedSitting(PlaySession):
    """One seat of a shift. It listens from the start, so that whoever takes it finds its log and its books."""

    def __init__(self, shift: Shift, seat: str, past: Sequence[Event]) -> None:
        super().__init__(shift.run, [seat], "practice", past)
        self.recorder = shift.recorder
        self.shift = shift
        self.pace = shift.pace
        self.in_hand: Action | None = None  # until the screen has told how it ended

    @property
    def path(self) -> Path:
        return self.shift.file.path

    @property
    def unsaved(self) -> Phrase | None:
        return self.shift.file.failure if self.shift.shares is None else self.shift.unsaved

    @property
    def stamp(self) -> object:
        return super().stamp, self.busy, self.shift.awaited()

    @property
    def busy(self) -> bool:
        return self.railway.free_ms(self.seat) > self.run.now_ms

    @property
    def spare_until_ms(self) -> int:
        return self.railway.free_ms(self.seat) if self.busy else self._wait.until_ms if self._wait else NEVER

    def advice(self) -> Advice | None:
        return None if self.busy else super().advice()

    def act(self, action: Action, *, to_the_end: bool = False) -> Value | None:
        """Only begins it."""
        if self.pace.stands:
            return FROZEN if self.pace.frozen else STOPPED
        if reason := self.run.perform(action).reason:
            return reason
        self._outcomes.clear()
        self.in_hand = action
        self.shift.hurry()
        return None

    def pass_time(self, real_s: float) -> None:
        """The shift keeps the clock."""

    def begin_wait(self) -> None:
        super().begin_wait()
        self.shift.hurry()

    def go_on_waiting(self, in_view_ms: int = NEVER) -> None:
        """A wait cannot be run to its end over the others' heads, so a key that asks for that calls it off."""
        if in_view_ms == NEVER:
            self._wait = None

    def save(self) -> None:
        if self.unsaved and self.shift.shares is None:
            self.shift.file.write(b"")

    def leave(self) -> None:
        self._wait = self.in_hand = None
        self.shift.stand(self.seat)

    def end(self) -> Journal:
        return self.shift.end()[self.shift.holders[self.seat]]
