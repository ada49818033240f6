"""Everything that a classroom's people have in common: who is here, the shared runs, and what is paused."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from fsm.core.phrase import InputError, Phrase
from scenarios.classroom.courses import Courses
from scenarios.classroom.exams import Exams
from scenarios.classroom.gradebook import Gradebook
from scenarios.classroom.roster import Roster
from scenarios.classroom.store import Store
from scenarios.journal.file import Backlog
from scenarios.scenario import Scenario
from tui.classroom.limits import Limits
from tui.classroom.shift import SharedSitting, Shift
from tui.words.reader import Reader

if TYPE_CHECKING:
    from tui.classroom.login import Login

log = logging.getLogger("stavedlo")
MISHAP = Phrase("Something went wrong in the program. Your run is saved, and the server's log has the cause.")


class Room:
    def __init__(self, store: Store, limits: Limits, say: Reader) -> None:
        self.store = store
        self.limits = limits
        self.say = say  # for the log, and for anyone whose terminal names no language
        self.roster, self.gradebook = Roster(store), Gradebook(store)
        self.exams, self.courses = Exams(store), Courses(store)
        self.visits: dict[str, Login] = {}  # by person
        self.shifts: dict[str, Shift] = {}
        self.paused: set[str] = set()  # the people and the shifts that an instructor has paused
        self.all_paused = False
        self.backlog = Backlog()  # of everyone's journals, so that one is saved even after its person has gone
        for path in sorted(store.shared.glob("*.jsonl")):
            with self.despite_trouble():
                if shift := Shift.resume(path, store):
                    self.shifts[shift.name] = shift
        self.catch_up()
        for problem in self.courses.problems():
            log.warning(say(problem))

    @contextmanager
    def despite_trouble(self) -> Iterator[None]:
        """Trouble with the disk or the records is the operator's to mend, and stops nobody's run."""
        try:
            yield
        except InputError as error:
            log.warning(self.say(error.phrase))
        except Exception:
            log.exception("records")

    def catch_up(self, person: str = "") -> None:
        with self.despite_trouble():
            for problem in self.gradebook.catch_up(person):
                log.warning(self.say(problem))

    def join(self, person: str, seat: str, shift: Shift | Scenario) -> SharedSitting:
        """Given a scenario, it opens a new shared run."""
        others = [other for other in self.shifts.values() if other is not shift and other.seat_of(person)]
        if len(others) >= self.limits.shared_runs:
            raise InputError(Phrase("You have a seat in {count} shared runs. End one first.", count=len(others)))
        if isinstance(shift, Scenario):
            shift = Shift.begin(shift, self.store)
            self.shifts[shift.name] = shift
        return shift.sit(person, seat)

    def tick(self, real_s: float) -> None:
        if self.backlog.retry_if_due():
            self.catch_up()
        for name, shift in list(self.shifts.items()):
            try:
                shift.pace.frozen = self.all_paused or name in self.paused
                shift.tick(min(real_s, 1.0))
            except Exception:  # one railway's fault stops no other. Its journal is tried again at the next start
                log.exception("shared run %s", name)
                del self.shifts[name]
                shift.file.close()
                shift.shares = {}
                for visit in [visit for visit in self.visits.values() if visit.stack.shift is shift]:
                    visit.end(MISHAP)
                continue
            if shift.shares is not None:
                del self.shifts[name]
                self.paused.discard(name)
                if shift.unsaved:
                    self.backlog.add(shift.file.path, shift.unsaved, shift.save_shares)
                for person in shift.shares:
                    self.catch_up(person)

    def call_the_roll(self) -> None:
        """The roster is changed from outside, while people are signed in."""
        with self.despite_trouble():
            people = set(self.roster.people())
            for visit in [visit for visit in self.visits.values() if visit.stack.person not in people]:
                visit.end(Phrase("Your enrolment has been changed or ended."))

    def close(self) -> None:
        for visit in list(self.visits.values()):
            visit.end(Phrase("The server is stopping. Your run is saved."))
        for shift in self.shifts.values():
            shift.close()
        self.backlog.retry()
