"""Choosing a workbook's sheet, and writing its cells as a person would type them into a CSV file."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Mapping
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import NamedTuple

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fsm.core.phrase import InputError, Phrase, series
from stations.files.problems import FileError, Problem
from stations.files.table import Table, clock_text, read_table
from stations.files.text import LARGEST_BYTES, os_cause
from stations.files.workbook_survey import LARGEST_WORKBOOK_BYTES, Cell, Survey, cell_name, survey

_DAY = timedelta(days=1)
# The day on which a bare time falls: in LibreOffice, in Excel, and in Excel with the 1904 date system.
_LIBRE_EPOCH, _EXCEL_EPOCH, _MAC_EPOCH = date(1899, 12, 30), date(1899, 12, 31), date(1904, 1, 1)
_DURATION = re.compile(r"P(?:([0-9]{1,3})D)?T([0-9]{1,4})H([0-9]{1,2})M([0-9]{1,2}(?:\.[0-9]+)?)S")


class _Sheet(NamedTuple):
    name: str
    rows: list[list[object]]
    broken: set[Cell]


def sheet_text(path: Path, kind: str, meanings: Mapping[str, str], telling: Collection[str]) -> str:
    """The one visible sheet with headings, as CSV. If none has any, `read_table` finds none in the result."""
    file = str(path)
    found = [
        (sheet, table)
        for sheet in _visible_sheets(path, kind)
        if (table := read_table(_csv(sheet.rows), file, meanings, telling))
    ]
    found = [(sheet, table) for sheet, table in found if table.rows] or found[:1]
    if not found:
        return ""
    if len(found) > 1:
        names = series(sheet.name[:80] for sheet, _ in found)
        cause = Phrase("Several sheets have such a table: {names}. Hide or delete all but one.", names=names)
        raise FileError(file, [Problem(0, cause)])
    sheet, table = found[0]
    if problems := _broken_cells(sheet, table):
        raise FileError(file, problems)
    _count_from_the_first_day(sheet, table, kind)
    if len(text := _csv(sheet.rows)) > LARGEST_BYTES:
        cause = Phrase("It is larger than the limit of {limit} bytes.", limit=LARGEST_BYTES)
        raise FileError(file, [Problem(0, cause)])
    return text


def _visible_sheets(path: Path, kind: str) -> list[_Sheet]:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_WORKBOOK_BYTES + 1)
    except OSError as error:
        cause = Phrase("It cannot be read: {cause}.", cause=os_cause(error))
        raise FileError(str(path), [Problem(0, cause)]) from None
    try:
        surveys = survey(data, kind)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            _sheet(book, surveys[entry.name])
            for entry in book.sheets_metadata
            if (entry.typ, entry.visible) == (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
        ]
    except InputError as error:
        cause = error.phrase
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # damage shows as any error of zip, XML or the readers, and a Rust panic is no Exception
        cause = Phrase("The workbook is damaged, or is not a spreadsheet. Open it, and save it anew as .xlsx or CSV.")
    raise FileError(str(path), [Problem(0, cause)])


def _sheet(book: CalamineWorkbook, found: Survey) -> _Sheet:
    """A merged cell holds for each row that it spans, unless the row has nothing else."""
    page = book.get_sheet_by_name(found.name)
    rows: list[list[object]] = [[*row] for row in page.to_python(skip_empty_area=False)]
    for (top, column), (bottom, _) in page.merged_cell_ranges or found.merged:
        for index, row in enumerate(rows[top + 1 : bottom + 1], top + 1):
            if column < len(row) and any(value != "" for value in row):
                row[column] = rows[top][column]
                if (top, column) in found.broken:
                    found.broken.add((index, column))
    return _Sheet(found.name, rows, found.broken)


def _broken_cells(sheet: _Sheet, table: Table) -> list[Problem]:
    """Those among the headings, or under one that is known."""
    known = {index for index, column in enumerate(table.columns) if column}
    return [
        Problem(
            row + 1,
            Phrase(
                "Cell {cell} holds an error, or a formula with no saved result. Mend it in a spreadsheet, and save.",
                cell=cell_name(row, column),
            ),
        )
        for row, column in sorted(sheet.broken)
        if row + 1 == table.line or (row + 1 > table.line and column in known)
    ]


def _count_from_the_first_day(sheet: _Sheet, table: Table, kind: str) -> None:
    """Turn each time that has a date into the time since the first midnight, so that the next day's 0:20 is 24:20."""
    dated = [
        (row, index, value)
        for row in sheet.rows[table.line :]
        for index, (column, value) in enumerate(zip(table.columns, row, strict=False))
        if column and isinstance(value, date)
    ]
    days = {value.date() for _, _, value in dated if isinstance(value, datetime)}
    real_days = {day for day in days if day.year > _MAC_EPOCH.year}
    epoch = _LIBRE_EPOCH if kind == "ods" or _LIBRE_EPOCH in days else _EXCEL_EPOCH
    for row, index, value in dated:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        if moment.year <= _MAC_EPOCH.year:
            first = _MAC_EPOCH if moment.year == _MAC_EPOCH.year else epoch
        elif moment.date() in real_days or (moment - _DAY).date() in real_days:
            first = moment.date() if "day" in table.columns else min(real_days)  # or the days would count twice
        else:
            continue  # a date alone, such as Czech Excel makes of 7.10
        row[index] = moment - datetime.combine(first, time())


def _csv(rows: Iterable[list[object]]) -> str:
    text = io.StringIO()
    # Of the delimiters that fit a single column, `read_table` takes this one.
    csv.writer(text, delimiter=";", lineterminator="\n").writerows(map(_typed, row) for row in rows)
    return text.getvalue()


def _typed(value: object) -> str:
    match value:
        case str() if span := _DURATION.fullmatch(value):  # an .ods file's time of 24 hours or more
            days, hours, minutes, seconds = (float(part or 0) for part in span.groups())
            return _typed(timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds))
        case time():
            return _typed(datetime.combine(date.min, value) - datetime.min)
        case timedelta():
            return clock_text(round(value.total_seconds()))
        case float() if 0 < value < 2 and re.fullmatch(r"[01]\.[0-9]{2}", f"{value:.15g}"):
            return f"{value:.4f}"  # 0.25 is also 6:00 without its format, so it must not pass for 0:25
        case float():
            return f"{value:.15g}"
    return " ".join(str(value).split())
