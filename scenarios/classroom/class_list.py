"""A class from a CSV file, as a spreadsheet saves it."""

import csv
import io
import unicodedata
from collections.abc import Callable, Collection
from pathlib import Path

from fsm.core.names import fold, resolve
from fsm.core.phrase import InputError, Phrase
from scenarios.classroom.roster import Person, name_for
from stations.files.problems import FileError, Problem
from stations.files.text import read_text

MOST_PEOPLE = 1000
_HEADINGS = {
    "name": "name full-name first-name given-name jmeno cele-jmeno krestni-jmeno jmeno-a-prijmeni prijmeni-a-jmeno",
    "surname": "surname last-name family-name prijmeni",
    "login": "login username user-name prihlasovaci-jmeno uzivatelske-jmeno",
    "key": "key public-key ssh-key klic verejny-klic",
    "role": "role",
}
_COLUMNS = {heading: column for column, headings in _HEADINGS.items() for heading in headings.split()}
_ROLES = {"trainee": False, "student": False, "žák": False, "instructor": True, "instruktor": True, "učitel": True}
_Row = tuple[int, list[str]]


def _tidy(cell: str) -> str:
    """Without the odd spaces and invisible marks that pasting brings."""
    seen = "".join(letter for letter in cell if unicodedata.category(letter) != "Cf")
    return " ".join(unicodedata.normalize("NFC", seen).split())


def _rows(text: str, delimiter: str) -> list[_Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = [(reader.line_num, [_tidy(cell) for cell in cells]) for cells in reader]
    return [row for row in rows if any(row[1])]


def _columns(cells: list[str]) -> list[str]:
    return [_COLUMNS.get(fold(cell.strip(" :*")), "") for cell in cells]


def _table(text: str, file: str) -> tuple[list[str], list[_Row]]:
    """The heading row is the one that names most columns, under whichever delimiter. A title may stand above it."""
    try:
        tables = [_rows(text, delimiter) for delimiter in ";,\t|"]
    except csv.Error:
        raise FileError(file, [Problem(0, Phrase("It is not a CSV file."))]) from None
    found = [
        (columns, rows[index:])
        for rows in tables
        for index, (_, cells) in enumerate(rows[:20])
        if {"name", "surname", "login"} & set(columns := _columns(cells))
    ]
    if not found:
        cause = Phrase("No row has the heading “name” or “login”. Put headings above the people.")
        raise FileError(file, [Problem(0, cause)])
    columns, ((line, headings), *rows) = max(found, key=lambda table: (sum(map(bool, table[0])), len(table[0])))
    if twice := next((column for column in columns if column and columns.count(column) > 1), ""):
        raise FileError(file, [Problem(line, Phrase("Two columns hold “{name}”. Remove one.", name=twice))])
    return columns, [row for row in rows if row[1] != headings]  # a long list repeats them on each page


def _person(columns: list[str], cells: list[str], read_keys: Callable[[str], tuple[str, ...]]) -> Person:
    if any(cells[len(columns) :]):
        raise InputError(Phrase("This row has more cells than there are headings."))
    given = {column: cell for column, cell in zip(columns, cells, strict=False) if cell}
    full_name = " ".join(given[column] for column in ("name", "surname") if column in given)
    if not (full_name or "login" in given):
        raise InputError(Phrase("“{key}” is missing.", key="name"))
    try:
        name = name_for(given.get("login", full_name))
    except InputError as error:
        raise InputError(Phrase("{cause} Give one under “login”.", cause=error.phrase)) from None
    return Person(
        name,
        full_name[:100],
        _ROLES[resolve(given.get("role", "trainee"), _ROLES, Phrase("role"))],
        read_keys(given["key"]) if "key" in given else (),
    )


def load_class(path: Path, enrolled: Collection[str], read_keys: Callable[[str], tuple[str, ...]]) -> list[Person]:
    """Everyone, or else every problem at once."""
    columns, rows = _table(read_text(path), str(path))
    if not 0 < len(rows) <= MOST_PEOPLE:
        raise FileError(str(path), [Problem(0, Phrase("A class has from 1 to {limit} people.", limit=MOST_PEOPLE))])
    people: dict[str, Person] = {}
    problems = []
    for line, cells in rows:
        try:
            person = _person(columns, cells, read_keys)
        except InputError as error:
            problems.append(Problem(line, error.phrase))
            continue
        if person.name in people or person.name in enrolled:
            cause = Phrase("The name {name} is taken. Remove the row, or give another under “login”.", name=person.name)
            problems.append(Problem(line, cause))
        people[person.name] = person
    if problems:
        raise FileError(str(path), problems)
    return list(people.values())
