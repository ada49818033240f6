"""`stavedlo resume`: going on with an unfinished run."""

import sys
from argparse import Namespace
from pathlib import Path

from scenarios.journal.shelf import Shelf
from tui.commands.screen import show
from tui.screens.box import BoxScreen
from tui.sitting import Sitting
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    shelf = Shelf()
    sitting = Sitting.resume(shelf.latest_unfinished() if options.journal is None else Path(options.journal), shelf)
    try:
        for warning in sitting.warnings:
            print(say(warning), file=sys.stderr)
        return show(lambda: BoxScreen(say, sitting), say, shelf)
    finally:
        sitting.leave()
