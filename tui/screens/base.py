"""What every screen shares: a table of keys, and the way to the other screens."""

from typing import TYPE_CHECKING, ClassVar

from fsm.core.phrase import Phrase
from tui.drawing.canvas import Canvas
from tui.keys import Key
from tui.words.reader import Reader

if TYPE_CHECKING:
    from tui.screens.stack import Stack

LANGUAGE = Key("c", "c", "language", Phrase("česky"), Phrase("Switch between English and Czech"))
GLOSSARY = Key("g", "g", "glossary", Phrase("glossary"), Phrase("The glossary: what the railway's words mean"))
HELP = Key("? f1", "?", "help", Phrase("help"), Phrase("This help"))


class DrawnScreen:
    KEYS: ClassVar[tuple[Key, ...]] = ()
    IS_MENU: ClassVar[bool] = False
    stack: "Stack"  # from when it is opened

    def __init__(self, say: Reader) -> None:
        self.say = say

    @property
    def keys(self) -> tuple[Key, ...]:
        """Those that work here and now."""
        return self.KEYS

    def opened(self) -> None:
        """It has been put on the stack."""

    def uncovered(self) -> None:
        """The screen over it has been closed."""

    def closed(self) -> None:
        """It has left the stack, or the terminal has gone."""

    def tick(self, real_s: float) -> bool:
        """This much time has passed, in front or not. Says whether there is anything new to draw."""
        return False

    def draw(self, canvas: Canvas) -> None:
        raise NotImplementedError

    def press(self, key: str) -> None:
        key = key.lower()
        if found := next((known for known in self.keys if key in known.names.split()), None):
            getattr(self, f"do_{found.does}")(key)

    def paste(self, text: str) -> None:
        """Pasted text is not a run of key presses, so most screens ignore it."""

    def click(self, spot: str) -> None:
        if spot.startswith("key "):
            self.press(spot.removeprefix("key "))

    def do_language(self, _: str) -> None:
        self.say.choose("en" if self.say.reads_czech else "cs")

    def do_glossary(self, _: str) -> None:
        from tui.screens.pages import GlossaryPage

        self.stack.open(GlossaryPage(self.say))

    def do_help(self, _: str) -> None:
        from tui.screens.pages import HelpPage

        self.stack.open(HelpPage(self.say, self.keys))

    def do_back(self, _: str) -> None:
        self.stack.close()

    def do_quit(self, _: str) -> None:
        self.stack.quit()
