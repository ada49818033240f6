"""Who may sign in, and with what."""

import hashlib
import hmac
import re
import secrets
import unicodedata
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from anyascii import anyascii

from fsm.core.names import fold, resolve
from fsm.core.phrase import InputError, Phrase, series
from scenarios.classroom.store import Store

_NAME = re.compile(r"[a-z0-9][a-z0-9.-]{0,39}")  # it is also a folder's name
_LETTERS = "abcdefghkmnpqrstuvwx"  # no y, z or digits, which a Czech keyboard moves, and none that look alike
_ROUNDS = 100_000  # a password has 69 bits of chance in it, so its hash need not be slower


class Person(NamedTuple):
    name: str
    full_name: str = ""
    instructor: bool = False
    keys: tuple[str, ...] = ()  # as OpenSSH writes them, without comments
    password: str = ""  # its hash


def _plain(text: str) -> str:
    return fold(re.sub("['’,]", "", text))


def name_for(text: str) -> str:
    """What someone so called signs in as. It ignores letter case and diacritics, and spells any alphabet in Latin."""
    name = _plain(text)
    if not name.isascii():
        # Soft signs and glottal stops come out as quotation marks.
        name = _plain(re.sub('[`"]', "", anyascii(unicodedata.normalize("NFC", text))))
    if not _NAME.fullmatch(name):
        cause = Phrase(
            "“{name}” cannot be a name to sign in with. Use up to 40 Latin letters, digits, dots and hyphens.",
            name=text[:80],
        )
        raise InputError(cause)
    return name


def _hashed(password: str, salt: str, rounds: int) -> str:
    digest = hashlib.pbkdf2_hmac("sha256", password.encode(errors="replace"), salt.encode(), rounds)
    return f"pbkdf2-sha256${rounds}${salt}${digest.hex()}"


def with_new_password(person: Person) -> tuple[Person, str]:
    """Unless they have a key. The password itself is kept nowhere."""
    if person.keys:
        return person._replace(password=""), ""
    password = "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(4))
    return person._replace(password=_hashed(password, secrets.token_hex(16), _ROUNDS)), password


def password_fits(person: Person | None, password: str) -> bool:
    """It takes as long for a stranger, so that the time does not tell who is enrolled."""
    stored = person.password if person and person.password else f"${_ROUNDS}$$"
    _, rounds, salt, _ = stored.split("$")
    return hmac.compare_digest(_hashed(password.strip().lower(), salt, int(rounds)), stored)


class Roster:
    def __init__(self, store: Store) -> None:
        self._store = store

    def _select(self, clause: str, *values: str) -> list[Person]:
        rows = self._store.rows(f"SELECT name, full_name, instructor, keys, password FROM people {clause}", *values)
        return [
            Person(name, full, bool(role), tuple(keys.splitlines()), hashed) for name, full, role, keys, hashed in rows
        ]

    def people(self) -> list[Person]:
        return self._select("ORDER BY name")

    def find(self, text: str) -> Person | None:
        try:
            name = name_for(text)
        except InputError:
            return None
        return next(iter(self._select("WHERE name = ?", name)), None)

    def named(self, text: str) -> Person:
        """By login or by full name. It never guesses, because the person may be about to be removed."""
        people = {person.name: person for person in self.people()}
        if text in people:
            return people[text]
        meant = {p.name for p in people.values() if p.full_name and _plain(p.full_name) == _plain(text)}
        # Two different names in another alphabet can have one Latin spelling.
        if (person := self.find(text)) and (_plain(text).isascii() or _plain(person.full_name).isascii()):
            meant.add(person.name)
        if len(meant) > 1:
            cause = Phrase("“{name}” could be any of: {names}.", name=text[:80], names=series(sorted(meant)))
            raise InputError(cause)
        return people[meant.pop() if meant else resolve(text, people, Phrase("person"))]

    def add(self, people: Sequence[Person]) -> None:
        with self._store.writing() as database:
            for name, full_name, instructor, keys, password in people:
                if self.find(name):
                    raise InputError(Phrase("{name} is enrolled already.", name=name))
                row = name, full_name, instructor, "\n".join(keys), password
                database.execute("INSERT INTO people VALUES (?, ?, ?, ?, ?, '')", row)
                (self._store.people / name).mkdir(exist_ok=True)

    def renew(self, person: Person) -> None:
        with self._store.writing() as database:
            row = "\n".join(person.keys), person.password, person.name
            database.execute("UPDATE people SET keys = ?, password = ? WHERE name = ?", row)

    def remove(self, name: str) -> Path:
        """Returns where their journals now lie: aside, or a namesake would inherit them."""
        store = self._store
        kept = store.former / f"{name}-{datetime.now():%Y%m%d-%H%M%S}-{secrets.token_hex(2)}"
        with store.writing() as database:
            database.execute("DELETE FROM people WHERE name = ?", (name,))
            database.execute("DELETE FROM grades WHERE person = ?", (name,))
            store.former.mkdir(mode=0o700, exist_ok=True)
            (store.people / name).mkdir(exist_ok=True)
            (store.people / name).rename(kept)
        return kept

    def at_work(self, name: str) -> Path | None:
        """The journal of the run that they were in when their link dropped."""
        rows = self._store.rows("SELECT at_work FROM people WHERE name = ? AND at_work != ''", name)
        return self._store.folder / rows[0][0] if rows else None

    def note_at_work(self, name: str, journal: Path | None) -> None:
        with self._store.writing() as database:
            row = self._store.name_of(journal) if journal else "", name
            database.execute("UPDATE people SET at_work = ? WHERE name = ?", row)
