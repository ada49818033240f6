"""The widget that shows a canvas, sending only the cells that changed."""

from itertools import groupby

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tui.drawing.canvas import Canvas

_PAPER = "#121212"
_INKS = {
    "text": "#d7d7d7",
    "strong": "bold #ffffff",
    "dim": "#8a8a8a",
    "frame": "#767676",
    "heading": "bold #d7af5f",
    "speech": "italic #afaf87",
    "focus": "bold #ffd75f",
    "cursor": "bold reverse #ffd75f",
    "hint": "#5fd7ff",
    "hinted": "bold underline #5fd7ff",
    "good": "bold #5fd75f",
    "warning": "bold #ffaf00",
    "bad": "bold #ff5f5f",
    "red": "#d70000",
    "white": "#ffffff",
    "red window": "bold #ffffff on #d70000",
    "white window": "bold #000000 on #ffffff",
    "tag": "bold #000000 on #ffaf00",
    "label": "#ffffff on #005f87",
    "wagons": "#000000 on #af875f",
    "train": "bold #000000 on #5fd7ff",
    "bar": "#d7d7d7 on #303030",
    "bar key": "bold #ffd75f on #303030",
    "bar strong": "bold #ffffff on #303030",
}
_STYLES = {name: Style(bgcolor=_PAPER) + Style.parse(ink) for name, ink in _INKS.items()}


class Easel(Widget):
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self.canvas = Canvas(0, 0)

    def show(self, canvas: Canvas) -> None:
        old, self.canvas = self.canvas, canvas
        if (old.width, old.height) != (canvas.width, canvas.height):
            self.refresh()
            return
        for y, (characters, inks) in enumerate(zip(canvas.characters, canvas.inks, strict=True)):
            were, had = old.characters[y], old.inks[y]
            if characters != were or inks != had:
                changed = [x for x in range(canvas.width) if characters[x] != were[x] or inks[x] != had[x]]
                # A column more on each side, so that no wide character is cut in half.
                self.refresh(Region(max(changed[0] - 1, 0), y, changed[-1] - changed[0] + 3, 1))

    def render_line(self, y: int) -> Strip:
        canvas, width = self.canvas, self.size.width
        if y >= canvas.height:
            return Strip.blank(width, _STYLES["text"])
        runs = groupby(zip(canvas.characters[y], canvas.inks[y], strict=True), key=lambda cell: cell[1])
        segments = [Segment("".join(character for character, _ in cells), _STYLES[ink]) for ink, cells in runs]
        return Strip(segments, canvas.width).adjust_cell_length(width, _STYLES["text"])
