"""`stavedlo import`: a day's trains from a GTFS feed, as a timetable."""

import csv
import sys
from argparse import Namespace
from datetime import date
from pathlib import Path

from fsm.core.phrase import InputError, Phrase
from scenarios.gtfs import import_timetable
from scenarios.scenario import load_graded_station
from tui.reports.table import cell
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    try:
        day = date.fromisoformat(options.date.strip())
    except ValueError:
        cause = Phrase("There is no such date as “{text}”. Write it as in 2025-03-19.", text=options.date[:80])
        raise InputError(cause) from None
    rows, notes = import_timetable(Path(options.feed), load_graded_station(options.station).site, options.stop, day)
    csv.writer(sys.stdout, lineterminator="\n").writerows(map(cell, row) for row in rows)
    for note in notes:
        print(say(Phrase("Note: {cause}", cause=note)), file=sys.stderr)
    return 0
