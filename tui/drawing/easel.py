"""The widget that shows a canvas, sending only the cells that changed."""

from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tui.drawing.canvas import Canvas
from tui.drawing.look import Look


class Easel(Widget):
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self._canvas = Canvas(0, 0)
        self._look = Look()

    def show(self, canvas: Canvas, look: Look) -> None:
        old, had, self._canvas, self._look = self._canvas, self._look, canvas, look
        if (old.width, old.height, had) != (canvas.width, canvas.height, look):
            self.refresh()
            return
        for change in canvas.changes_from(old):
            self.refresh(Region(*change))

    def render_line(self, y: int) -> Strip:
        canvas, look, width = self._canvas, self._look, self.size.width
        if y >= canvas.height:
            return Strip.blank(width, look.style("text"))
        segments = [Segment(text, look.style(ink)) for text, ink in look.runs(canvas.characters[y], canvas.inks[y])]
        return Strip(segments, canvas.width).adjust_cell_length(width, look.style("text"))
