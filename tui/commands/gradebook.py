"""`stavedlo gradebook`: a classroom's grades as CSV."""

import sys
from argparse import Namespace
from contextlib import closing

from scenarios.classroom.gradebook import Gradebook
from scenarios.classroom.store import Store
from tui.classroom.grades_table import grades_table
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    with closing(Store(options.data)) as store:
        problems = Gradebook(store).rebuild() if options.rebuild else Gradebook(store).catch_up()
        sys.stdout.write(grades_table(store, say))
    for problem in problems:
        print(say(problem), file=sys.stderr)
    return 2 if problems else 0
