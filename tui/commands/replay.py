"""`stavedlo replay`: stepping through a stored run."""

import sys
from argparse import Namespace

from scenarios.journal.journal import load_journal
from tui.commands.screen import show
from tui.replay import Replay
from tui.screens.replay import ReplayScreen
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    journal = load_journal(options.journal)
    replay = Replay(journal, journal.grade())
    for warning in replay.warnings:
        print(say(warning), file=sys.stderr)
    return show(lambda: ReplayScreen(say, replay), say)
