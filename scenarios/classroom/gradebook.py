"""The gradebook: a row for each journal in each person's folder. It holds nothing that they do not."""

import os
from pathlib import Path
from typing import NamedTuple

from fsm.core.phrase import Caption, InputError, Phrase
from scenarios.classroom.store import Store
from scenarios.journal.journal import load_journal
from scenarios.journal.store import summary_of


class Grade(NamedTuple):
    """`kind` is a mode, shared, or taken-over. A run that has not ended has no score."""

    journal: str
    person: str
    date: str
    exercise: str
    title_en: str
    title_cs: str
    seats: str
    kind: str
    exam: str
    seed: str
    score: int | None
    passed: bool | None
    held_percent: int
    breaks: int

    @property
    def title(self) -> Caption:
        return Caption(self.title_en, self.title_cs)


class Gradebook:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._read: dict[Path, int] = {}  # the size at which each unfinished or unreadable journal was last read

    def grades(self, person: str = "") -> list[Grade]:
        """One person's or everyone's, the latest first."""
        rows = self._store.rows("SELECT * FROM grades WHERE ? IN ('', person) ORDER BY date DESC, journal DESC", person)
        grades = map(Grade._make, rows)
        return [grade if grade.passed is None else grade._replace(passed=bool(grade.passed)) for grade in grades]

    def catch_up(self, person: str = "") -> list[Phrase]:
        """Enter the journals that are new, or have grown. Returns what is wrong with those that cannot be read."""
        rows = self._store.rows("SELECT journal FROM grades WHERE ? IN ('', person) AND score IS NOT NULL", person)
        return self._enter(person, {journal for (journal,) in rows}, afresh=False)

    def rebuild(self) -> list[Phrase]:
        self._read.clear()
        return self._enter("", set(), afresh=True)

    def _enter(self, person: str, ended: set[str], *, afresh: bool) -> list[Phrase]:
        grades, problems, read = [], [], {}
        with self._store.trouble():
            paths = sorted(self._store.people.glob(f"{person or '*'}/*.jsonl"))
        for path in (path for path in paths if self._store.name_of(path) not in ended):
            size = os.path.getsize(path) if os.path.isfile(path) else 0
            if self._read.get(path) == size:
                continue
            read[path] = size
            try:
                grades.append(self._grade(path))
            except InputError as error:
                problems.append(error.phrase)
                continue
            if grades[-1].score is not None:
                del read[path]
                self._read.pop(path, None)
        with self._store.writing() as database:
            if afresh:
                database.execute("DELETE FROM grades")
            database.executemany(f"REPLACE INTO grades VALUES ({', '.join('?' * len(Grade._fields))})", grades)
        self._read |= read
        return problems

    def _grade(self, path: Path) -> Grade:
        """A journal's first and last lines tell all but an exam's breaks and a shared seat's cover."""
        summary, held_percent, breaks = summary_of(path), 100, 0
        if summary and not (summary.header.exam or summary.header.shared):
            header, ended = summary.header, summary.ended
        else:
            journal = load_journal(path)
            header, ended, held_percent, breaks = journal.header, journal.ended, journal.held_percent, journal.breaks
        kind = "taken-over" if header.taken_over_ms is not None else "shared" if header.shared else header.mode
        texts = self._store.name_of(path), path.parent.name, header.date, header.scenario_id, *header.title
        score, passed = (ended.score, ended.passed) if ended else (None, None)
        return Grade._make(
            (
                *(text.encode(errors="replace").decode() for text in texts),  # the database takes only Unicode
                *(" ".join(header.seats), kind, header.exam, str(header.seed), score, passed, held_percent, breaks),
            )
        )
