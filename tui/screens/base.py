"""What every screen shares: a canvas, a table of keys, and the way to the other screens."""

from typing import TYPE_CHECKING, ClassVar, cast

from textual import events
from textual.app import ComposeResult
from textual.screen import Screen

from fsm.core.phrase import Phrase
from tui.drawing.canvas import Canvas, wrap
from tui.drawing.easel import Easel
from tui.keys import Key
from tui.words.reader import Reader

if TYPE_CHECKING:
    from tui.screens.app import Trainer

SMALLEST = (80, 24)
LANGUAGE = Key("c", "c", "language", Phrase("česky"), Phrase("Switch between English and Czech"))
GLOSSARY = Key("g", "g", "glossary", Phrase("glossary"), Phrase("The glossary: what the railway's words mean"))
HELP = Key("? f1", "?", "help", Phrase("help"), Phrase("This help"))


class DrawnScreen(Screen[None]):
    KEYS: ClassVar[tuple[Key, ...]] = ()

    def __init__(self, say: Reader) -> None:
        super().__init__()
        self.say = say
        self.easel = Easel()

    @property
    def trainer(self) -> "Trainer":
        return cast("Trainer", self.app)

    def compose(self) -> ComposeResult:
        yield self.easel

    def draw(self, canvas: Canvas) -> None:
        raise NotImplementedError

    @property
    def fits(self) -> bool:
        return self.app.size.width >= SMALLEST[0] and self.app.size.height >= SMALLEST[1]

    def repaint(self) -> None:
        width, height = self.app.size
        canvas = Canvas(width, height)
        if self.fits:
            self.draw(canvas)
        else:
            self.draw(Canvas(*SMALLEST))  # keys still find their places
            plea = Phrase("This window is {now}. Make it at least 80×24.", now=f"{width}×{height}")
            for y, line in enumerate(wrap(self.say(plea), width)):
                canvas.put(0, y, line)
        self.easel.show(canvas)

    def press(self, key: str) -> None:
        key = key.lower()
        if found := next((known for known in self.KEYS if key in known.names.split()), None):
            getattr(self, f"do_{found.does}")(key)

    def paste(self, text: str) -> None:
        """Pasted text is not a run of key presses, so most screens ignore it."""

    def click(self, spot: str) -> None:
        if spot.startswith("key "):
            self.press(spot.removeprefix("key "))

    def on_click(self, event: events.Click) -> None:
        self.click(self.easel.canvas.spot_at(event.screen_x, event.screen_y))
        self.trainer.repaint()

    def on_mouse_scroll_down(self) -> None:
        self.click("key down")
        self.repaint()

    def on_mouse_scroll_up(self) -> None:
        self.click("key up")
        self.repaint()

    def on_resize(self) -> None:
        self.repaint()

    def on_screen_resume(self) -> None:
        self.repaint()

    def do_language(self, _: str) -> None:
        self.say.choose("en" if self.say.reads_czech else "cs")

    def do_glossary(self, _: str) -> None:
        from tui.screens.pages import GlossaryPage

        self.trainer.open(GlossaryPage(self.say))

    def do_help(self, _: str) -> None:
        from tui.screens.pages import HelpPage

        self.trainer.open(HelpPage(self.say, self.KEYS))

    def do_back(self, _: str) -> None:
        self.trainer.close()

    def do_quit(self, _: str) -> None:
        self.app.exit()
