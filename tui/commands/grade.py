"""`stavedlo grade`: the grades of stored runs."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import TypeVar

from fsm.core.phrase import InputError
from scenarios.journal.journal import load_journal
from tui.commands.batch import on_every_core, with_progress
from tui.commands.output import check_not_a_journal, check_not_an_input, print_json, write_file
from tui.reports.debrief import Debrief
from tui.reports.page import Article, Page
from tui.reports.table import row_of, write_table
from tui.words.reader import Reader

_Report = TypeVar("_Report")
_Form = Callable[[Debrief, Reader], _Report]


def main(options: Namespace, say: Reader) -> int:
    statuses = [0]

    def graded(form: _Form[_Report]) -> Iterator[_Report]:
        """Each process holds one journal at a time, and a bad one hides no other."""
        with closing(on_every_core(partial(_grade, form, say.language.code), options.journals)) as results:
            for status, warning, report in with_progress(results, len(options.journals), say):
                statuses.append(status)
                if warning:
                    print(warning, file=sys.stderr)
                if report is not None:
                    yield report

    if options.html is not None:
        check_not_an_input(options.html, options.journals)
        check_not_a_journal(options.html)
        if articles := list(graded(_as_article)):
            write_file(options.html, Page(say).html(articles))
    elif options.csv:
        write_table(graded(row_of), sys.stdout)
    elif options.json:
        for result in graded(_as_json):
            print_json(result)
    else:
        for index, text in enumerate(graded(_as_text)):
            print("\n" * bool(index) + text)
    return max(statuses)


def _grade(form: _Form[_Report], language: str, name: str) -> tuple[int, str, _Report | None]:
    """The exit status, any warning, and the report. All are plain, so that they can come from another process."""
    say = Reader(language)
    try:
        debrief = Debrief.of(load_journal(name))
    except InputError as error:
        return 2, say(error.phrase), None
    return int(not debrief.result.passed), say(debrief.journal.warning or ""), form(debrief, say)


def _as_article(debrief: Debrief, say: Reader) -> Article:
    return Page(say).article(debrief)


def _as_json(debrief: Debrief, say: Reader) -> dict[str, object]:
    return debrief.result.as_json(say.language) | {"journal": debrief.about(say)}


def _as_text(debrief: Debrief, say: Reader) -> str:
    head = map(say, (debrief.title, debrief.journal.file, debrief.particulars, *debrief.beside_the_grade()))
    return "\n".join([*head, *(" " * indent + say(text) for text, _, indent in debrief.as_text(say))])
