"""The application that shows a stack of screens in this terminal."""

from collections.abc import Callable
from time import monotonic

from textual import events
from textual.app import App, ComposeResult

from scenarios.journal.store import JournalStore
from tui.drawing.easel import Easel
from tui.drawing.look import Look
from tui.screens.base import DrawnScreen
from tui.screens.stack import TICK_S, Stack
from tui.words.reader import Reader


class Trainer(App[None]):
    ENABLE_COMMAND_PALETTE = False
    TITLE = "Stavědlo"

    def __init__(
        self,
        say: Reader,
        first: Callable[[], DrawnScreen],
        *,
        ticking: bool = True,
        shelf: JournalStore | None = None,
        seed: int | None = None,
        look: Look | None = None,
    ) -> None:
        self.stack = Stack(say, shelf or JournalStore(), ticking=ticking, seed=seed)
        self.stack.look = look or Look()
        super().__init__(ansi_color=self.stack.look.colours < 256)
        self._first = first
        self._easel = Easel()
        self._ticked_s = monotonic()

    def compose(self) -> ComposeResult:
        yield self._easel

    def on_mount(self) -> None:
        self.stack.open(self._first())
        self.stack.resize(*self.size)
        self._show()
        if self.stack.ticking:
            self.set_interval(TICK_S, self._tick)

    def on_unmount(self) -> None:
        self.stack.shut()

    def _tick(self) -> None:
        before_s, self._ticked_s = self._ticked_s, monotonic()
        self.stack.tick(self._ticked_s - before_s)
        self._show()

    def _show(self) -> None:
        self.ansi_color = self.stack.look.colours < 256  # or else Textual would put its own colours in their place
        self._easel.show(self.stack.canvas, self.stack.look)
        if self.stack.done:
            self.exit()

    def on_resize(self, event: events.Resize) -> None:
        if self.stack.screens and event.size != (self.stack.width, self.stack.height):
            self.stack.resize(*event.size)
            self._show()

    def on_click(self, event: events.Click) -> None:
        self.stack.click(event.screen_x, event.screen_y)
        self._show()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self.stack.press(
                event.character if event.character and event.is_printable and event.key != "space" else event.key
            )
        elif isinstance(event, events.Paste):
            self.stack.paste(event.text)
        elif isinstance(event, events.MouseScrollDown | events.MouseScrollUp):
            self.stack.press("down" if isinstance(event, events.MouseScrollDown) else "up")
        else:
            await super().on_event(event)
            return
        self._show()
