"""One person's screens, and the one door for their keys. Whoever owns the terminal feeds it and shows its canvas."""

from copy import copy

from fsm.core.phrase import Phrase
from scenarios.journal.store import JournalStore
from tui.drawing.canvas import Canvas, wrap
from tui.drawing.look import COLOURS, Look
from tui.play_session import PlaySession
from tui.screens.base import DrawnScreen
from tui.words.reader import Reader

SMALLEST = (80, 24)
TICK_S = 0.1


class Stack:
    """With `ticking` off, the clock moves only for an action or a wait, so the keys alone decide the run.

    Runs are saved on `shelf`. Without a `seed`, each sitting draws its own.
    """

    def __init__(self, say: Reader, shelf: JournalStore, *, ticking: bool = True, seed: int | None = None) -> None:
        self.say = say
        self.shelf = shelf
        self.ticking = ticking
        self.seed = seed
        self.look = Look()
        self.width, self.height = SMALLEST
        self.screens: list[DrawnScreen] = []
        self.canvas = Canvas(0, 0)
        self.done = False
        self.last_run: PlaySession | None = None

    @property
    def unsaved(self) -> Phrase | None:
        """Why the last run has not been saved, to be said on the way out."""
        return self.last_run.unsaved if self.last_run else None

    @property
    def front(self) -> DrawnScreen:
        return self.screens[-1]

    @property
    def fits(self) -> bool:
        return self.width >= SMALLEST[0] and self.height >= SMALLEST[1]

    def open(self, screen: DrawnScreen) -> None:
        screen.stack = self
        self.screens.append(screen)
        screen.opened()

    def close(self) -> None:
        """Go back to the screen underneath. The first has none, so that ends the program."""
        if len(self.screens) == 1:
            self.quit()
            return
        self.screens.pop().closed()
        self.front.uncovered()

    def replace(self, screen: DrawnScreen) -> None:
        self.screens.pop().closed()
        self.open(screen)

    def start_afresh(self, screen: DrawnScreen) -> None:
        """Put this in place of the screen in front and of any under it, other than the menu."""
        while self.screens and not self.front.IS_MENU:
            self.screens.pop().closed()
        self.open(screen)

    def to_menu(self) -> None:
        from tui.screens.menu import MenuScreen

        if self.screens[0].IS_MENU:
            self.close()
        else:
            self.replace(MenuScreen(self.say))

    def quit(self) -> None:
        self.done = True

    def shut(self) -> None:
        """The terminal has gone. A run in hand is kept for later."""
        for screen in reversed(self.screens):
            screen.closed()
        self.shelf.backlog.retry()

    def _retry_saving(self) -> None:
        self.shelf.backlog.retry_if_due()

    def repaint(self) -> None:
        self.say.spells_keys = self.look.ascii
        canvas = self.canvas = Canvas(self.width, self.height)
        if self.fits:
            self.front.draw(canvas)
            return
        self.front.draw(Canvas(*SMALLEST))  # keys still find their places
        plea = Phrase("This window is {now}. Make it at least 80×24.", now=f"{self.width}×{self.height}")
        for y, line in enumerate(wrap(self.say(plea), self.width)):
            canvas.put(0, y, line)

    def fresh_top_line(self) -> Canvas:
        """To draw on, in a new canvas that is otherwise the last one."""
        old, self.canvas = self.canvas, copy(self.canvas)
        top = Canvas(old.width, 1)
        self.canvas.characters, self.canvas.inks = top.characters + old.characters[1:], top.inks + old.inks[1:]
        return top

    def resize(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.repaint()

    def press(self, key: str) -> None:
        """Each key is dealt with in full before the next, so typing ahead always reaches the right screen."""
        if key in ("ctrl+c", "ctrl+q"):
            self.quit()
        elif key == "f2":
            self.look = self.look._replace(ascii=not self.look.ascii)
        elif key == "f3":
            self.look = self.look._replace(colours=COLOURS[(COLOURS.index(self.look.colours) + 1) % len(COLOURS)])
        elif not self.done:
            self.front.press(key)
        self.repaint()

    def paste(self, text: str) -> None:
        self.front.paste(text)
        self.repaint()

    def click(self, x: int, y: int) -> None:
        self.front.click(self.canvas.spot_at(x, y))
        self.repaint()

    def tick(self, real_s: float) -> None:
        """A long gap is a stalled machine, and is not made up for."""
        self._retry_saving()
        changed = [screen.tick(min(real_s, 1.0)) for screen in list(self.screens)]
        if changed[-1]:
            self.repaint()
