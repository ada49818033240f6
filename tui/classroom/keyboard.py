"""From the bytes that a terminal sends to keys, by the names that Textual gives them."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias


class Click(NamedTuple):
    x: int
    y: int


class Pasted(NamedTuple):
    text: str


class Resized(NamedTuple):
    width: int
    height: int


Input: TypeAlias = str | Click | Pasted | Resized

_LONGEST_PASTE = 1000
_SEQUENCE = re.compile(r"\x1b(\[\[[A-E]|\[[0-?]{0,32}[ -/]{0,4}[@-Z\\-~]|O[@-~])")
_UNFINISHED = re.compile(r"\x1b(\[\[|\[[0-?]{0,32}[ -/]{0,4}|O)?\Z")
_MOUSE = re.compile(r"\[<(\d+);(\d+);(\d+)M")
_SIZE = re.compile(r"\[48;(\d+);(\d+)(?:;\d+;\d+)?t")
_CONTROLS = {"\r": "enter", "\n": "enter", "\t": "tab", " ": "space", "\x7f": "backspace", "\b": "backspace"}
_SEQUENCES = {
    "up": "[A OA",
    "down": "[B OB",
    "right": "[C OC",
    "left": "[D OD",
    "home": "[H OH [1~ [7~",
    "end": "[F OF [4~ [8~",
    "pageup": "[5~",
    "pagedown": "[6~",
    "shift+tab": "[Z",
    "shift+up": "[1;2A",
    "shift+down": "[1;2B",
    "shift+right": "[1;2C",
    "shift+left": "[1;2D",
    "enter": "OM",
    "f1": "OP [11~ [[A",
    "f2": "OQ [12~ [[B",
    "f3": "OR [13~ [[C",
}
_NAMES = {sequence: name for name, sequences in _SEQUENCES.items() for sequence in sequences.split()}


def size_report(width: int, height: int) -> bytes:
    """How a terminal tells its size among its keys."""
    return f"\x1b[48;{height};{width}t".encode()


class Keyboard:
    """Whatever is not UTF-8, or is no key that it knows, is dropped."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("ignore")
        self._begun = ""  # of a sequence
        self._pasted: str | None = None
        self._last = ""

    @property
    def undecided(self) -> bool:
        return bool(self._begun) or self._pasted is not None

    def settle(self) -> list[Input]:
        """Nothing more has come. So a lone escape was the key, and a paste that lost its end is over."""
        begun, pasted, self._begun, self._pasted = self._begun, self._pasted, "", None
        return [Pasted(pasted)] if pasted is not None else ["escape"] if begun == "\x1b" else []

    def feed(self, data: bytes) -> Iterator[Input]:
        text, self._begun, at = self._begun + self._decoder.decode(data), "", 0
        while at < len(text):
            if match := _SEQUENCE.match(text, at):
                at = match.end()
                yield from self._sequence(match[1])
            elif _UNFINISHED.match(text, at):
                self._begun = text[at:]
                return
            else:
                yield from self._character(text[at])
                at += 1

    def _sequence(self, sequence: str) -> Iterator[Input]:
        if self._pasted is not None:
            if sequence == "[201~":
                yield from self.settle()
        elif sequence == "[200~":
            self._pasted = ""
        elif sequence in _NAMES:
            yield _NAMES[sequence]
        elif size := _SIZE.fullmatch(sequence):
            yield Resized(int(size[2]), int(size[1]))
        elif mouse := _MOUSE.fullmatch(sequence):
            button, x, y = map(int, mouse.groups())
            if button in (0, 64, 65):
                yield Click(x - 1, y - 1) if button == 0 else "up" if button == 64 else "down"

    def _character(self, character: str) -> Iterator[Input]:
        last, self._last = self._last, character
        if self._pasted is not None:
            self._pasted = (self._pasted + character)[:_LONGEST_PASTE]
        elif last + character == "\r\n":
            return
        elif character in _CONTROLS:
            yield _CONTROLS[character]
        elif character == "\x1b":
            yield "escape"
        elif "\x01" <= character <= "\x1a":
            yield f"ctrl+{chr(ord(character) + 96)}"
        elif character.isprintable():
            yield character
