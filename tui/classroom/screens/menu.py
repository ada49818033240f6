"""The menu in a classroom, which also leads to shared runs, exams and the instructor's desk."""

from typing import TYPE_CHECKING

from fsm.core.phrase import Phrase, Value
from tui.box.guidance import draw_guidance
from tui.classroom.screens.desk import DeskScreen
from tui.classroom.screens.exams import ExamsScreen
from tui.classroom.screens.shared_runs import SharedRunsScreen
from tui.drawing.canvas import Canvas, shorten
from tui.keys import Key
from tui.screens.menu import MenuScreen
from tui.words.report import Paragraph

if TYPE_CHECKING:
    from tui.classroom.stack import ClassStack

_DESK = Key("d", "d", "desk", Phrase("desk"), Phrase("The instructor's desk"))
_LOOK_AGAIN_S = 2.0


class ClassMenu(MenuScreen):
    KEYS = (
        *MenuScreen.KEYS[:3],
        _DESK,
        Key("s", "s", "shared", Phrase("shared"), Phrase("Join a shared run, or open one of this exercise")),
        Key("e", "e", "exams", Phrase("exams"), Phrase("The exams that have been set")),
        *MenuScreen.KEYS[3:],
    )
    stack: "ClassStack"

    def __init__(self, stack: "ClassStack") -> None:
        super().__init__(stack.say, stack.room.courses.for_menu())
        self.notice: Value | None = None
        self._exams_due = 0
        self._stale_s = 0.0

    @property
    def keys(self) -> tuple[Key, ...]:
        if self.stack.person.instructor:  # the bottom line has no room for the arrows as well
            return tuple(key._replace(label=None) if key.does in ("move", "place") else key for key in self.KEYS)
        return tuple(key for key in self.KEYS if key is not _DESK)

    def _take_stock(self) -> None:
        super()._take_stock()
        self._sat = {run.header.exam for run in self.stack.shelf.summaries()}
        self._look_again()

    def _look_again(self) -> None:
        room, self._stale_s = self.stack.room, 0.0
        self._exams_due = 0 if self.stack.person.instructor else len(room.exams.open_ids() - self._sat)
        self.offer(room.courses.for_menu())

    def tick(self, real_s: float) -> bool:
        self._stale_s += real_s
        if due := self._stale_s >= _LOOK_AGAIN_S and self.stack.front is self:
            self._look_again()
        return due

    def draw(self, canvas: Canvas) -> None:
        super().draw(canvas)
        say, person = self.say, self.stack.person
        canvas.put_right(0, f"{shorten(say(person.full_name or person.name), 28)} ", "dim")
        if self._exams_due:
            canvas.put(16, 0, say(Phrase("An exam is set. Press e.")), "warning")
        if self.notice:
            inside = canvas.part(0, canvas.height - 7, canvas.width, 6).frame(focused=True)
            draw_guidance(inside, [Paragraph(self.notice, "warning")], say)

    def press(self, key: str) -> None:
        self.notice = None
        if key.lower() == _DESK.names and not self.stack.person.instructor:
            self.notice = Phrase("The desk is for instructors only.")
        super().press(key)

    def do_desk(self, _: str) -> None:
        self.stack.open(DeskScreen(self.stack))

    def do_shared(self, _: str) -> None:
        self.stack.open(SharedRunsScreen(self.stack, self.chosen))

    def do_exams(self, _: str) -> None:
        self.stack.open(ExamsScreen(self.stack))
