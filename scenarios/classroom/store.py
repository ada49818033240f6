"""A classroom's data folder, and the database in it. docs/classroom.md describes both."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fsm.core.phrase import InputError, Phrase
from scenarios.journal.store import data_folder
from stations.files.text import os_cause

FORMAT = 2
_SCHEMA = """
CREATE TABLE IF NOT EXISTS people (
    name TEXT PRIMARY KEY, full_name TEXT NOT NULL, instructor INTEGER NOT NULL,
    keys TEXT NOT NULL, password TEXT NOT NULL, at_work TEXT NOT NULL DEFAULT ''
);
CREATE TABLE IF NOT EXISTS exams (
    id TEXT PRIMARY KEY, date TEXT NOT NULL, exercise TEXT NOT NULL, seat TEXT NOT NULL, seed TEXT NOT NULL,
    open INTEGER NOT NULL, scenario TEXT NOT NULL, station TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS grades (
    journal TEXT PRIMARY KEY, person TEXT NOT NULL, date TEXT NOT NULL, exercise TEXT NOT NULL,
    title_en TEXT NOT NULL, title_cs TEXT NOT NULL, seats TEXT NOT NULL, kind TEXT NOT NULL, exam TEXT NOT NULL,
    seed TEXT NOT NULL, score INTEGER, passed INTEGER, held_percent INTEGER NOT NULL, breaks INTEGER NOT NULL
);
"""
# What brings a database from each format to the next.
_UPGRADES = (_SCHEMA, "ALTER TABLE exams ADD COLUMN first_release INTEGER NOT NULL DEFAULT 1;")


class Store:
    """With `create`, whatever is missing is made. Several processes may have it open."""

    def __init__(self, folder: str | Path | None = None, *, create: bool = False) -> None:
        self.folder = Path(folder or data_folder() / "classroom").absolute()
        self.people, self.former, self.shared = (self.folder / name for name in ("people", "former", "shared"))
        self.exercises, self.exams, self.exports = (self.folder / name for name in ("exercises", "exams", "exports"))
        self.host_key = self.folder / "host_key"
        self._path = self.folder / "classroom.sqlite3"
        with self.trouble():
            if not (create or self._path.exists() or self.people.exists()):
                cause = Phrase("There is no classroom in {folder}. Name one with --data.", folder=str(self.folder))
                raise InputError(cause)
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            for folder in (self.people, self.shared, self.exercises, self.exams):
                folder.mkdir(mode=0o700, exist_ok=True)
            self._path.touch(mode=0o600)
            self._database = sqlite3.connect(self._path, timeout=2)
            try:
                self._prepare()
            except BaseException:
                self.close()
                raise

    def _prepare(self) -> None:
        found = self._database.execute("PRAGMA user_version").fetchone()[0]
        if found > FORMAT:
            cause = Phrase(
                "{file} has format {found}, and this release reads format {newest}. Upgrade Stavědlo.",
                file=str(self._path),
                found=found,
                newest=FORMAT,
            )
            raise InputError(cause)
        # A write then waits for no disk, and so holds up no class. The journals are what a grade rests on.
        self._database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
        if found < FORMAT:
            self._upgrade()

    def _upgrade(self) -> None:
        with self._database:
            self._database.execute("BEGIN IMMEDIATE")
            found = self._database.execute("PRAGMA user_version").fetchone()[0]  # another process may have been first
            for statement in "".join(_UPGRADES[found:]).split(";"):
                self._database.execute(statement)
            self._database.execute(f"PRAGMA user_version = {FORMAT}")

    @contextmanager
    def trouble(self) -> Iterator[None]:
        """Turns the system's or the database's refusal into a message."""
        try:
            yield
        except (OSError, sqlite3.Error) as error:
            file = getattr(error, "filename", None) or self._path
            raise InputError(Phrase("{file} cannot be used: {cause}.", file=str(file), cause=os_cause(error))) from None

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All of it is done, or none."""
        with self.trouble(), self._database:
            yield self._database

    def rows(self, query: str, *values: object) -> list[Any]:
        with self.trouble():
            return self._database.execute(query, values).fetchall()

    def name_of(self, path: Path) -> str:
        """As the database has it, so that the folder can be moved."""
        return path.relative_to(self.folder).as_posix()

    def close(self) -> None:
        self._database.close()
