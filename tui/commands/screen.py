"""Starting the full-screen application."""

import sys
from collections.abc import Callable

from fsm.core.phrase import InputError, Phrase
from tui.screens.app import Trainer
from tui.screens.base import DrawnScreen
from tui.words.reader import Reader


def show(first: Callable[[], DrawnScreen], say: Reader) -> int:
    if not (sys.stdin and sys.stdin.isatty()):
        raise InputError(Phrase("This needs a terminal. Without one, use “stavedlo run” or “stavedlo console”."))
    app = Trainer(say, first)
    app.run()
    return app.return_code or 0
