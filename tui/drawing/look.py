"""How a canvas appears on one terminal: in which colours, and whether in ASCII alone."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

from rich.style import Style

COLOURS = (256, 16, 0)
SETTINGS = ("TERM", "COLORTERM", "NO_COLOR", "STAVEDLO_ASCII", "LC_ALL", "LC_CTYPE", "LANG")
_RICH_TERMINALS = ("256", "direct", "kitty", "alacritty", "ghostty", "wezterm", "foot")

# Each ink in 256 colours, in 16 and in none. The nearest of 16 would often be the paper's own, so they are chosen.
_PAPER = ("on #121212", "on black", "none")
_INKS = {
    "text": ("#d7d7d7", "white", "none"),
    "strong": ("bold #ffffff", "bold bright_white", "bold"),
    "dim": ("#8a8a8a", "dim white", "dim"),
    "frame": ("#767676", "dim white", "dim"),
    "faint": ("#585858", "bright_black", "dim"),
    "blue": ("#5f87ff", "bright_blue", "none"),
    "heading": ("bold #d7af5f", "yellow", "bold"),
    "speech": ("italic #afaf87", "green", "italic"),
    "focus": ("bold #ffd75f", "bold bright_yellow", "bold"),
    "cursor": ("bold reverse #ffd75f", "bold reverse bright_yellow", "bold reverse"),
    "hint": ("#5fd7ff", "bright_cyan", "bold"),
    "hinted": ("bold underline #5fd7ff", "bold underline bright_cyan", "bold underline"),
    "good": ("bold #5fd75f", "bold bright_green", "bold"),
    "warning": ("bold #ffaf00", "bold bright_yellow", "bold"),
    "bad": ("bold #ff5f5f", "bold bright_red", "bold"),
    "red": ("#d70000", "red", "none"),
    "white": ("#ffffff", "bright_white", "bold"),
    "red window": ("bold #ffffff on #d70000", "bold bright_white on red", "bold"),
    "white window": ("bold #000000 on #ffffff", "black on white", "reverse"),
    "green window": ("bold #000000 on #5fd75f", "black on green", "bold reverse"),
    "black window": ("#bcbcbc on #3a3a3a", "white on bright_black", "dim"),
    "tag": ("bold #000000 on #ffaf00", "black on yellow", "reverse"),
    "label": ("#ffffff on #005f87", "bright_white on blue", "reverse"),
    "wagons": ("#000000 on #af875f", "black on yellow", "reverse"),
    "train": ("bold #000000 on #5fd7ff", "black on cyan", "bold reverse"),
    "bar": ("#d7d7d7 on #303030", "white on blue", "reverse"),
    "bar key": ("bold #ffd75f on #303030", "bold bright_yellow on blue", "bold reverse"),
    "bar strong": ("bold #ffffff on #303030", "bold bright_white on blue", "bold reverse"),
}
# One character for one, so that nothing moves. Signs that are told apart on the screen stay apart.
_STAND_INS = {
    "-": "·–−─▭┄",
    "=": "‖━═",
    "|": "│┊▏",
    "H": "┃║",
    "+": "┼├┤┬┴╧",
    "#": "■█▀┏┓┗┛┣┫┳┻╋╔╗╚╝",
    "X": "╪╫",
    ".": "╭╮░",
    "'": "╰╯└‘’‚",
    '"': "“”„",
    "<": "‹←◀⏎",
    ">": "›→▶▸",
    "^": "⌂↑▲⇧",
    "v": "↓",
    "*": "»◆",
    "o": "○▪",
    ")": "▷",
    "(": "◁",
    "%": "┅┇",
    "&": "♣",
    "/": "╱◢",
    "x": "╳×✗",
    "T": "☎",
    ":": "╎",
    "Y": "✓",
    "@": "●",
    " ": "¹²³⁴⁵⁶⁷⁸⁹",  # plain digits would be read as part of the name beside them
    "_": "␣",
    "~": "…",
}
_ASCII = {sign: stand_in for stand_in, signs in _STAND_INS.items() for sign in signs}


@lru_cache(maxsize=1024)
def _in_ascii(cell: str) -> str:
    """An empty cell is the second half of a wide character."""
    letter = _ASCII.get(cell) or unicodedata.normalize("NFKD", cell)[:1]
    return letter if letter.isascii() and letter else "?"


@cache
def _style(ink: str, colours: int) -> Style:
    column = COLOURS.index(colours)
    return Style.parse(_PAPER[column]) + Style.parse(_INKS[ink][column])


class Look(NamedTuple):
    colours: int = 256
    ascii: bool = False

    @classmethod
    def of(cls, settings: Mapping[str, str]) -> "Look":
        """From a terminal's environment, of which only `SETTINGS` count."""
        term = settings.get("TERM", "").lower()
        locale = next(filter(None, map(settings.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "").lower()
        ancient = term.startswith(("vt", "dumb"))
        rich = not term or settings.get("COLORTERM") or any(name in term for name in _RICH_TERMINALS)
        return cls(
            0 if ancient or settings.get("NO_COLOR") else 256 if rich else 16,
            ancient or bool(settings.get("STAVEDLO_ASCII")) or ("." in locale and "utf" not in locale),
        )

    def style(self, ink: str) -> Style:
        return _style(ink, self.colours)

    def text(self, cells: Sequence[str]) -> str:
        return "".join(map(_in_ascii, cells) if self.ascii else cells)

    def runs(self, cells: Sequence[str], inks: Sequence[str]) -> Iterator[tuple[str, str]]:
        """A row's stretches of one ink, as text and ink."""
        start = 0
        for ink, run in groupby(inks):
            end = start + len(list(run))
            yield self.text(cells[start:end]), ink
            start = end
