"""The gradebook as CSV."""

import csv
import io

from scenarios.classroom.gradebook import Gradebook
from scenarios.classroom.roster import Roster
from scenarios.classroom.store import Store
from tui.reports.table import cell
from tui.words.reader import Reader

_COLUMNS = (
    *("person", "full_name", "date", "exercise", "title", "seats", "kind", "exam", "seed"),
    *("score", "passed", "held_percent", "breaks", "journal"),
)


def grades_table(store: Store, say: Reader) -> str:
    names, text = {person.name: person.full_name for person in Roster(store).people()}, io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_COLUMNS)
    for grade in sorted(Gradebook(store).grades(), key=lambda grade: (grade.person, grade.date, grade.journal)):
        row = grade._asdict() | {"full_name": names.get(grade.person, ""), "title": say(grade.title)}
        writer.writerow(cell(row[column]) for column in _COLUMNS)
    return text.getvalue()
