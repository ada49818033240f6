"""`stavedlo grade`: the grades of stored runs."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator

from fsm.core.phrase import InputError
from scenarios.journal.journal import load_journal
from tui.commands.output import check_not_a_journal, check_not_an_input, print_json, print_paragraphs, write_file
from tui.reports.debrief import Debrief
from tui.reports.page import Page
from tui.reports.table import write_table
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    statuses = [0]

    def graded() -> Iterator[Debrief]:
        """One at a time, so that a long batch holds one journal in memory and a bad one hides no other."""
        for name in options.journals:
            try:
                debrief = Debrief.of(load_journal(name))
            except InputError as error:
                print(say(error.phrase), file=sys.stderr)
                statuses.append(2)
                continue
            if warning := debrief.journal.warning:
                print(say(warning), file=sys.stderr)
            statuses.append(0 if debrief.result.passed else 1)
            yield debrief

    if options.html is not None:
        check_not_an_input(options.html, options.journals)
        check_not_a_journal(options.html)
        _write_page(graded(), options.html, say)
    elif options.csv:
        write_table(graded(), sys.stdout, say)
    elif options.json:
        for debrief in graded():
            print_json(debrief.result.as_json(say.language) | {"journal": debrief.about(say)})
    else:
        for index, debrief in enumerate(graded()):
            lines = (debrief.title, debrief.journal.file, debrief.particulars)
            print("\n" * bool(index) + "\n".join(map(say, lines)))
            print_paragraphs(debrief.as_text(say), say)
    return max(statuses)


def _write_page(debriefs: Iterable[Debrief], name: str, say: Reader) -> None:
    page = Page(say)
    for debrief in debriefs:
        page.add(debrief)
    if page:
        write_file(name, page.html())
