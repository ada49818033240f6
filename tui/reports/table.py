"""Grades as CSV, one row a journal."""

import csv
import re
from collections.abc import Iterable
from typing import TextIO

from scenarios.grading.rules import CATEGORIES
from scenarios.result import Punctuality
from tui.reports.debrief import Debrief
from tui.words.reader import Reader, plain

_ABOUT = ("file", "date", "scenario", "title", "seats", "mode", "ended", "taken_over")
_RECORDED = ("recorded_score", "recorded_passed", "warnings")
_GRADE = ("station", "seed", "passed", "score", "findings", "accidents")
# A spreadsheet runs a cell that begins so, and a Czech one begins a new cell at a semicolon.
_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[=+\-@])")


def cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        value = " ".join(value)
    return _FORMULA.sub(r"\1'", plain(value).replace("\n", " ")) if isinstance(value, str) else value


def write_table(rows: Iterable[list[object]], stream: TextIO) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    lost = (f"lost_{category}" for category in CATEGORIES)
    writer.writerow([*_ABOUT, *_GRADE, *lost, *Punctuality._fields, "hints", *_RECORDED])
    writer.writerows(rows)


def row_of(debrief: Debrief, say: Reader) -> list[object]:
    about, result = debrief.about(say), debrief.result
    grade = result.station, result.seed, result.passed, result.score, len(result.findings), len(result.accidents)
    lost = (category.points for category in result.categories)
    first, last = ([about[name] for name in names] for names in (_ABOUT, _RECORDED))
    return list(map(cell, (*first, *grade, *lost, *result.punctuality, len(result.hinted), *last)))
