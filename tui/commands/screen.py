"""Starting the full-screen application."""

import os
import sys
from collections.abc import Callable

from fsm.core.phrase import InputError, Phrase
from scenarios.journal.store import JournalStore
from tui.drawing.look import Look
from tui.screens.app import Trainer
from tui.screens.base import DrawnScreen
from tui.words.reader import Reader


def show(
    first: Callable[[], DrawnScreen], say: Reader, shelf: JournalStore | None = None, seed: int | None = None
) -> int:
    if not (sys.stdin and sys.stdin.isatty()):
        raise InputError(Phrase("This needs a terminal. Without one, use “stavedlo run” or “stavedlo console”."))
    app = Trainer(say, first, shelf=shelf, seed=seed, look=Look.of(os.environ))
    app.run()
    if app.stack.unsaved:
        raise InputError(app.stack.unsaved)
    return app.return_code or 0
