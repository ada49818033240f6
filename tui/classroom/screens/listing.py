"""A screen that is a list to choose from, with a few lines of guidance under it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, Generic, NamedTuple, TypeVar

from fsm.core.phrase import InputError, Phrase, Value
from tui.box.dialogs import Dialog
from tui.box.guidance import draw_guidance
from tui.drawing.canvas import Canvas, shorten
from tui.keys import Key, draw_keys
from tui.screens.base import DrawnScreen
from tui.screens.runs import MOVES, draw_more, moved, window
from tui.words.report import Paragraph

if TYPE_CHECKING:
    from tui.classroom.stack import ClassStack

MOVE = Key(MOVES, "↑↓", "move", Phrase("select"), Phrase("Choose a row"))
BACK = Key("escape q", "Esc", "back", Phrase("back"), Phrase("Go back"))
_LIVE_S = 1.0
_GUIDANCE_ROWS = 3
_RowT = TypeVar("_RowT")


class Column(NamedTuple):
    heading: Value
    width: int = 0  # with none, it takes what the others leave


class ClassScreen(DrawnScreen):
    """It may have a dialog open, and says under itself why something could not be done."""

    stack: "ClassStack"

    def __init__(self, stack: "ClassStack") -> None:
        super().__init__(stack.say)
        self.stack = stack
        self.room = stack.room
        self.dialog: Dialog | None = None
        self.notice: Paragraph | None = None

    def press(self, key: str) -> None:
        self.notice = None
        try:
            if self.dialog and key == "escape":
                self.dialog = None
            elif self.dialog:
                self.dialog.press(key)
            else:
                super().press(key)
        except InputError as error:
            self.notice = Paragraph(error.phrase, "warning")

    def draw_keys(self, canvas: Canvas) -> None:
        keys = self.dialog.keys if self.dialog else self.keys
        draw_keys(canvas.part(0, canvas.height - 1, canvas.width, 1), keys, self.say)


class Listing(ClassScreen, Generic[_RowT]):
    COLUMNS: ClassVar[tuple[Column, ...]]
    LIVE: ClassVar[bool] = False  # other people change its rows

    def __init__(self, stack: "ClassStack") -> None:
        super().__init__(stack)
        self.rows: Sequence[_RowT] = ()
        self.index = 0
        self._stale_s = 0.0

    def title(self) -> Value:
        raise NotImplementedError

    def load(self) -> Sequence[_RowT]:
        raise NotImplementedError

    def identity(self, row: _RowT) -> object:
        """What the cursor stays with when the rows change."""
        raise NotImplementedError

    def cells(self, row: _RowT) -> Sequence[tuple[Value, str]]:
        """Each column's text and ink."""
        raise NotImplementedError

    def tips(self) -> list[Paragraph]:
        raise NotImplementedError

    @property
    def chosen(self) -> _RowT | None:
        return self.rows[self.index] if self.rows else None

    def reload(self) -> None:
        was = [self.identity(row) for row in self.rows[self.index : self.index + 1]]
        self.rows, self._stale_s = self.load(), 0.0
        found = (index for index, row in enumerate(self.rows) if self.identity(row) in was)
        self.index = next(found, max(0, min(self.index, len(self.rows) - 1)))

    def opened(self) -> None:
        self.reload()

    def uncovered(self) -> None:
        self.reload()

    def tick(self, real_s: float) -> bool:
        self._stale_s += real_s
        if due := self.LIVE and self._stale_s >= _LIVE_S and self.stack.front is self:
            self.reload()
        return due

    def draw(self, canvas: Canvas) -> None:
        say, frame = self.say, canvas.part(0, 0, canvas.width, canvas.height - _GUIDANCE_ROWS - 1)
        inside = frame.frame(say(self.title()), focused=not self.dialog)
        spare = min(inside.width - 2 - sum(column.width + 1 for column in self.COLUMNS), 60)
        widths = [column.width or spare for column in self.COLUMNS]
        shown = window(self.index, inside.height - 1, len(self.rows))
        draw_more(frame, shown, len(self.rows))
        self._draw_row(inside.part(1, 0, inside.width, 1), [(c.heading, "heading") for c in self.COLUMNS], widths)
        for y, index in enumerate(shown, 1):
            cells = list(self.cells(self.rows[index]))
            if index == self.index:
                cells[0] = cells[0][0], "cursor"
                inside.put(0, y, "▸", "cursor")
            self._draw_row(inside.part(1, y, inside.width, 1), cells, widths, f"row {index}")
        if self.dialog:
            self.dialog.draw(canvas.part(0, frame.height - 9, canvas.width, 9), 9, say)
        tips = [self.notice] if self.notice else self.tips()
        draw_guidance(canvas.part(0, frame.height, canvas.width, _GUIDANCE_ROWS), tips, say)
        self.draw_keys(canvas)

    def _draw_row(self, canvas: Canvas, cells: Sequence[tuple[Value, str]], widths: list[int], spot: str = "") -> None:
        x = 0
        for (value, ink), width in zip(cells, widths, strict=True):
            canvas.part(x, 0, width, 1).put(0, 0, shorten(self.say(value), width).ljust(width), ink, spot)
            x += width + 1

    def click(self, spot: str) -> None:
        if spot.startswith("row ") and not self.dialog:
            before, self.index = self.index, min(int(spot.split()[1]), len(self.rows) - 1)
            if before == self.index:
                self.press("enter")
        super().click(spot)

    def do_move(self, key: str) -> None:
        self.index = moved(self.index, key, len(self.rows))
