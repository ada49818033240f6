"""`stavedlo resume`: going on with an unfinished run."""

import sys
from argparse import Namespace
from pathlib import Path

from scenarios.journal.store import JournalStore
from tui.commands.screen import show
from tui.play_session import PlaySession
from tui.screens.box import BoxScreen
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    shelf = JournalStore()
    sitting = PlaySession.resume(shelf.latest_unfinished() if options.journal is None else Path(options.journal), shelf)
    try:
        for warning in sitting.warnings:
            print(say(warning), file=sys.stderr)
        return show(lambda: BoxScreen(say, sitting), say, shelf)
    finally:
        sitting.leave()
