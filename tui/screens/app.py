"""The application: one stack of screens, and one door for the keys."""

from collections.abc import Awaitable, Callable

from textual import events
from textual.app import App

from fsm.core.phrase import Phrase
from scenarios.journal.shelf import Shelf
from tui.screens.base import DrawnScreen
from tui.words.reader import Reader


class Trainer(App[None]):
    """With `ticking` off, the clock moves only for an action or a wait, so the keys alone decide the run.

    Runs are saved on `shelf`. Without a `seed`, each sitting draws its own.
    """

    ENABLE_COMMAND_PALETTE = False
    TITLE = "Stavědlo"

    def __init__(
        self,
        say: Reader,
        first: Callable[[], DrawnScreen],
        *,
        ticking: bool = True,
        shelf: Shelf | None = None,
        seed: int | None = None,
    ) -> None:
        super().__init__()
        self.say = say
        self.ticking = ticking
        self.shelf = shelf or Shelf()
        self.seed = seed
        self.unsaved: Phrase | None = None  # why the last run could not be saved, to be said on the way out
        self._first = first
        self._changes: list[Awaitable[object]] = []

    async def on_mount(self) -> None:
        await self.push_screen(self._first())

    @property
    def front(self) -> DrawnScreen:
        screen = self.screen
        assert isinstance(screen, DrawnScreen)
        return screen

    def open(self, screen: DrawnScreen) -> None:
        self._changes.append(self.push_screen(screen))

    def close(self) -> None:
        """Go back to the screen underneath. The first has none, so that ends the program."""
        if len(self.screen_stack) > 2:  # Textual keeps a blank one at the bottom
            self._changes.append(self.pop_screen())
        else:
            self.exit()

    def replace(self, screen: DrawnScreen) -> None:
        self._changes.append(self.switch_screen(screen))

    def start_afresh(self, screen: DrawnScreen) -> None:
        """Put this in place of the screen in front and of any under it, other than the menu."""
        from tui.screens.menu import MenuScreen

        while len(self.screen_stack) > 2 and not isinstance(self.screen_stack[-2], MenuScreen):
            self.close()
        self.replace(screen)

    def to_menu(self) -> None:
        from tui.screens.menu import MenuScreen

        if any(isinstance(screen, MenuScreen) for screen in self.screen_stack):
            self.close()
        else:
            self.replace(MenuScreen(self.say))

    def repaint(self) -> None:
        self.front.repaint()

    async def on_event(self, event: events.Event) -> None:
        # Each key is dealt with in full before the next, so typing ahead always reaches the right screen.
        if isinstance(event, events.Key):
            await self._press(event.character if event.is_printable and event.key != "space" else event.key)
        elif isinstance(event, events.Paste):
            self.front.paste(event.text)
            self.repaint()
        else:
            await super().on_event(event)

    async def _press(self, key: str | None) -> None:
        if key in ("ctrl+c", "ctrl+q"):
            self.exit()
        elif key and self.screen_stack:
            if not self.front.easel.canvas.width:
                self.repaint()
            self.front.press(key)
            while self._changes:
                await self._changes.pop(0)
            self.repaint()
