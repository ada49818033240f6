"""`stavedlo resume`: going on with an unfinished run."""

import sys
from argparse import Namespace
from pathlib import Path

from fsm.core.phrase import InputError, Phrase
from scenarios.journal.shelf import Shelf
from tui.commands.screen import show
from tui.screens.box import BoxScreen
from tui.sitting import Sitting
from tui.words.reader import Reader


def _latest_unfinished(shelf: Shelf) -> Path:
    for summary in shelf.summaries():
        if not summary.ended:
            return summary.path
    raise InputError(Phrase("There is no unfinished run in {folder}.", folder=str(shelf.folder)))


def main(options: Namespace, say: Reader) -> int:
    shelf = Shelf()
    sitting = Sitting.resume(_latest_unfinished(shelf) if options.journal is None else Path(options.journal), shelf)
    try:
        if sitting.warning:
            print(say(sitting.warning), file=sys.stderr)
        return show(lambda: BoxScreen(say, sitting), say, shelf)
    finally:
        sitting.leave()
