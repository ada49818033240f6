"""Keys. A screen's table of them drives its input, its bottom line and its help alike."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from fsm.core.phrase import Phrase
from tui.drawing.canvas import Canvas
from tui.words.reader import Reader

# What a Czech keyboard's number row types without Shift.
_CZECH_ROW = dict(zip("+ěščřžýáíé", "1234567890", strict=True))
_ROW_WORD = re.compile(r"(?<!\S)[+ěščřžýáíé0-9.,:/]+(?!\S)")


class Key(NamedTuple):
    names: str  # Textual's names, or the characters themselves, with spaces between
    shown: str
    does: str  # the screen's method, less its `do_`; it is given the key's name
    label: Phrase | None  # on the bottom line, as far as there is room
    help: Phrase | None = None


def digit(key: str) -> str:
    """The digit that a key stands for, or nothing."""
    key = _CZECH_ROW.get(key, key)
    return key if len(key) == 1 and key in "0123456789" else ""


def with_figures(text: str) -> str:
    """A typed line, in which a word that is all number row stands for its digits."""
    return _ROW_WORD.sub(lambda word: "".join(digit(key) or key for key in word[0]), text)


def draw_keys(canvas: Canvas, keys: Iterable[Key], say: Reader) -> None:
    """The last key is always shown, because it leads to the others."""
    canvas.clear("bar")
    labelled = [(key._replace(shown=say(key.shown)), say(key.label)) for key in keys if key.label]
    while len(labelled) > 1 and sum(len(key.shown) + len(label) + 3 for key, label in labelled) > canvas.width:
        del labelled[-2]
    x = 1
    for key, label in labelled:
        spot = f"key {key.names.split()[0]}"
        x = canvas.put(canvas.put(x, 0, key.shown, "bar key", spot), 0, f" {label}  ", "bar", spot)
