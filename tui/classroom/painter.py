"""From canvases to the bytes that turn a terminal's screen from one into the next."""

from base64 import b64encode
from functools import cache

from rich.color import ColorSystem

from tui.drawing.canvas import Area, Canvas
from tui.drawing.look import Look

# The second screen, no cursor, no wrapping, marked pastes, and mouse clicks.
ENTER = b"\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h\x1b[?1000h\x1b[?1006h"
LEAVE = b"\x1b[0m\x1b[2J\x1b[H\x1b[?1006l\x1b[?1000l\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l"
_ATTRIBUTES = {"bold": "1", "dim": "2", "italic": "3", "underline": "4", "reverse": "7"}


def to_clipboard(text: str) -> bytes:
    return b"\x1b]52;c;" + b64encode(text.encode()) + b"\a"


@cache
def _change_to(ink: str, look: Look) -> str:
    style = look.style(ink)
    system = ColorSystem.EIGHT_BIT if look.colours == 256 else ColorSystem.STANDARD
    codes = ["0", *(code for name, code in _ATTRIBUTES.items() if getattr(style, name))]
    for colour, foreground in ((style.color, True), (style.bgcolor, False)):
        codes += colour.downgrade(system).get_ansi_codes(foreground) if colour else ()
    return f"\x1b[{';'.join(codes)}m"


class Painter:
    def __init__(self) -> None:
        self._canvas = Canvas(0, 0)
        self._look = Look()
        self._ink = ""

    def forget(self) -> None:
        """The terminal may have lost what it showed."""
        self._canvas = Canvas(0, 0)

    def paint(self, canvas: Canvas, look: Look) -> bytes:
        old, had, self._canvas, self._look = self._canvas, self._look, canvas, look
        if (old.width, old.height, had) != (canvas.width, canvas.height, look):
            parts, self._ink = ["\x1b[0m\x1b[2J"], ""
            changes = [Area(0, y, canvas.width, 1) for y in range(canvas.height)]
        else:
            parts, changes = [], [] if canvas is old else list(canvas.changes_from(old))
        for x, y, width, _ in changes:
            parts.append(f"\x1b[{y + 1};{x + 1}H")
            for text, ink in look.runs(canvas.characters[y][x : x + width], canvas.inks[y][x : x + width]):
                parts.append(text if ink == self._ink else _change_to(ink, look) + text)
                self._ink = ink
        return "".join(parts).encode(errors="replace")
