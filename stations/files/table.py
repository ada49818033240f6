"""A table from a CSV file, as a spreadsheet saves it: any delimiter, empty rows, a title above the headings."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Mapping
from typing import NamedTuple

from fsm.core.names import fold
from fsm.core.phrase import Phrase
from stations.files.problems import FileError, Problem

_TITLE_ROWS = 20
_TOP_LINES = 200  # with the empty ones
_UNIT = re.compile(r"[(\[].*")
_Row = tuple[int, list[str]]


class Table(NamedTuple):
    line: int  # of the headings
    headings: list[str]
    columns: list[str]  # what each heading means; empty if it is not known
    rows: list[_Row]  # each with its line


def _tidy(cell: str) -> str:
    """Without the odd spaces and invisible marks that pasting brings."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", "".join(c for c in cell if unicodedata.category(c) != "Cf"))
    return " ".join(cell.split())


def _rows(text: str, delimiter: str) -> list[_Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    return [(reader.line_num, row) for cells in reader if any(cells) and any(row := list(map(_tidy, cells)))]


def clock_text(seconds: int) -> str:
    """A time as a table has it, with hours that run on past 24."""
    minutes, second = divmod(abs(seconds), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60}:{minutes % 60:02}" + (f":{second:02}" if second else "")


def heading_word(cell: str) -> str:
    return fold(_UNIT.sub("", cell).strip(" :*.#"))


def read_table(text: str, file: str, meanings: Mapping[str, str], telling: Collection[str]) -> Table | None:
    """The heading row has a `telling` column, and is the one that names most, under whichever delimiter."""
    top = "\n".join(text.split("\n", _TOP_LINES)[:_TOP_LINES])
    try:
        found = [
            (delimiter, Table(line, cells, columns, []))
            for delimiter in ";,\t|"
            for line, cells in _rows(top, delimiter)[:_TITLE_ROWS]
            if not set(columns := [meanings.get(heading_word(cell), "") for cell in cells]).isdisjoint(telling)
        ]
        if not found:
            return None
        delimiter, table = max(found, key=lambda pair: (sum(map(bool, pair[1].columns)), len(pair[1].columns)))
        rows = _rows(text, delimiter)
    except csv.Error:
        raise FileError(file, [Problem(0, Phrase("It is not a CSV file."))]) from None
    if twice := next((column for column in table.columns if column and table.columns.count(column) > 1), ""):
        raise FileError(file, [Problem(table.line, Phrase("Two columns hold “{name}”. Remove one.", name=twice))])
    # A long list repeats its headings on each page.
    return table._replace(rows=[(line, cells) for line, cells in rows if line > table.line and cells != table.headings])
