"""A class from a CSV file or a workbook, as a spreadsheet, Moodle or Google Classroom saves it."""

from collections.abc import Callable, Collection
from pathlib import Path

from fsm.core.names import fold, resolve
from fsm.core.phrase import InputError, Phrase
from scenarios.classroom.roster import Person, name_for
from stations.files.problems import FileError, Problem
from stations.files.table import read_table
from stations.files.workbook import read_table_text

MOST_PEOPLE = 1000
_HEADINGS = {
    "name": "name full-name first-name firstname given-name first-name-/-surname first-name-/-last-name "
    "jmeno cele-jmeno krestni-jmeno jmeno-a-prijmeni prijmeni-a-jmeno krestni-jmeno-/-prijmeni",
    "surname": "surname last-name lastname family-name prijmeni",
    "login": "login username user-name prihlasovaci-jmeno uzivatelske-jmeno",
    "key": "key public-key ssh-key klic verejny-klic",
    "role": "role role1",
}
_COLUMNS = {heading: column for column, headings in _HEADINGS.items() for heading in headings.split()}
_TELLING = ("name", "surname", "login")
_ROLES = {
    **dict.fromkeys(("trainee", "student", "žák"), False),
    **dict.fromkeys(("instructor", "instruktor", "učitel", "teacher", "editingteacher"), True),
}
# What a gradebook calls its rows that are about the assignments.
_LABELS = {"points", "date", "class-average", "overall-average", "body", "datum", "prumer-tridy", "celkovy-prumer"}


def _is_about_assignments(columns: list[str], cells: list[str]) -> bool:
    """The label stands in place of a name or beside an empty one. Someone called Date has more of a name than that."""
    names = [fold(cell) for column, cell in zip(columns, cells, strict=False) if column in _TELLING and cell]
    first = next(fold(cell) for cell in cells if cell)
    return "" in columns and first in _LABELS and names in ([], [first]) and not any("@" in cell for cell in cells)


def _person(columns: list[str], cells: list[str], read_keys: Callable[[str], tuple[str, ...]]) -> Person:
    if any(cells[len(columns) :]):
        raise InputError(Phrase("This row has more cells than there are headings."))
    given = {column: cell for column, cell in zip(columns, cells, strict=False) if cell}
    full_name = " ".join(given[column] for column in ("name", "surname") if column in given)
    if not (full_name or "login" in given):
        raise InputError(Phrase("“{key}” is missing.", key="name"))
    try:
        # Moodle's usernames are often e-mail addresses.
        name = name_for(given["login"].partition("@")[0] if "login" in given else full_name)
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
    if (table := read_table(read_table_text(path, _COLUMNS, _TELLING), str(path), _COLUMNS, _TELLING)) is None:
        cause = Phrase("No row has the heading “name” or “login”. Put headings above the people.")
        raise FileError(str(path), [Problem(0, cause)])
    columns = table.columns
    rows = [(line, cells) for line, cells in table.rows if not _is_about_assignments(columns, cells)]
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
