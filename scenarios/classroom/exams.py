"""Exams that an instructor has set. Each keeps its files' text, so that everyone sits the same paper."""

import secrets
from functools import lru_cache
from typing import NamedTuple

from scenarios.classroom.store import Store
from scenarios.journal.journal import stored_scenario
from scenarios.journal.recorder import wall_time
from scenarios.scenario import Scenario

_paper = lru_cache(maxsize=64)(stored_scenario)


class Exam(NamedTuple):
    id: str
    date: str
    scenario: Scenario
    seat: str
    seed: int
    open: bool


class Exams:
    def __init__(self, store: Store) -> None:
        self._store = store

    def all(self) -> list[Exam]:
        """The last set first."""
        return [
            Exam(name, date, _paper(exercise, text, station, bool(first_release)), seat, int(seed), bool(is_open))
            for name, date, exercise, seat, seed, is_open, text, station, first_release in self._store.rows(
                "SELECT * FROM exams ORDER BY rowid DESC"
            )
        ]

    def open_ids(self) -> set[str]:
        return {name for (name,) in self._store.rows("SELECT id FROM exams WHERE open")}

    def add(self, scenario: Scenario, seat: str, seed: int) -> None:
        # Journals name their exam, so its id must not recur even in a new database.
        texts = scenario.text, scenario.station_texts
        row = f"exam-{secrets.token_hex(4)}", wall_time(), scenario.id, seat, str(seed), *texts
        with self._store.writing() as database:
            database.execute("INSERT INTO exams VALUES (?, ?, ?, ?, ?, 1, ?, ?, ?)", (*row, scenario.first_release))

    def set_open(self, exam: str, is_open: bool) -> None:
        with self._store.writing() as database:
            database.execute("UPDATE exams SET open = ? WHERE id = ?", (is_open, exam))
