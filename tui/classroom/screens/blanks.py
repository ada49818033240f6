"""An instructor's form: a blank a row, each chosen with the arrows or typed."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from fsm.core.names import fold
from fsm.core.phrase import Phrase, Value
from tui.box.dialogs import BACK, Dialog
from tui.drawing.canvas import Canvas, shorten
from tui.keys import Key, digit
from tui.words.reader import Reader

_LONGEST = 30


class Blank(NamedTuple):
    """`choices` gives each word and what is shown for it, by the other blanks. With none, it takes figures."""

    name: str
    label: Phrase
    choices: Callable[[Mapping[str, str]], Mapping[str, Value]] | None = None
    word: str = ""
    note: Value = ""


class Blanks(Dialog):
    keys = (
        Key("down", "↑↓", "", Phrase("field")),
        Key("right", "←→", "", Phrase("change")),
        Key("1", "a–z 0–9", "", Phrase("type")),
        Key("enter", "⏎", "", Phrase("do it")),
        BACK,
    )

    def __init__(self, title: Value, blanks: list[Blank], submit: Callable[[dict[str, str]], None]) -> None:
        self._title = title
        self._blanks = blanks
        self._submit = submit
        self._words = {blank.name: blank.word for blank in blanks}
        self._index = 0
        self._typed = ""  # in this blank, since the cursor came to it
        self._mend()

    def _mend(self) -> None:
        """One choice can rule out another."""
        for blank in self._blanks:
            if blank.choices and self._words[blank.name] not in (choices := blank.choices(self._words)):
                self._words[blank.name] = next(iter(choices), "")

    def press(self, key: str) -> None:
        blank, typed, self._typed = self._blanks[self._index], self._typed, ""
        word, choices = self._words[blank.name], list(blank.choices(self._words)) if blank.choices else []
        if key == "enter":
            self._submit(dict(self._words))
        elif key in ("up", "down", "tab", "shift+tab"):
            self._index = (self._index + (1 if key in ("down", "tab") else -1)) % len(self._blanks)
        elif key in ("left", "right") and choices:
            word = choices[(choices.index(word) + (1 if key == "right" else -1)) % len(choices)]
        elif len(key) == 1 and blank.choices:
            word = self._found(typed, key, choices) or word
        elif len(key) == 1 or (key == "backspace" and not blank.choices):
            word = self._typed = word[:-1] if key == "backspace" else (typed + (digit(key) or key))[:_LONGEST]
        self._words[blank.name] = word
        self._mend()

    def _found(self, typed: str, key: str, choices: list[str]) -> str:
        """The shortest choice that begins with what has been typed, or else with this key alone."""
        for start in (typed + (digit(key) or key), typed + key, digit(key) or key, key):
            if found := [choice for choice in choices if fold(choice).startswith(fold(start))]:
                self._typed = start
                return min(found, key=len)
        return ""

    def draw(self, desk: Canvas, shelf_rows: int, say: Reader) -> None:
        rows = len(self._blanks) + 2
        inside = desk.part(0, max(0, desk.height - rows), desk.width, rows).frame(say(self._title), focused=True)
        left = max(len(say(blank.label)) for blank in self._blanks) + 4
        for y, blank in enumerate(self._blanks):
            word, chosen = self._words[blank.name], y == self._index
            shown = say(blank.choices(self._words).get(word, "") if blank.choices else word) or "–"
            shown = shorten(shown, inside.width - left - 3)
            inside.put(0, y, "▸" if chosen else "", "focus")
            inside.put(1, y, say(blank.label), "dim")
            x = inside.put(left, y, f"‹{shown}›" if blank.choices else f" {shown} ", "cursor" if chosen else "strong")
            inside.put(max(x + 2, left + 12), y, say(blank.note), "dim")
