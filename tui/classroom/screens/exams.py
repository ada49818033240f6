"""The exams that have been set: a trainee sits them here, and an instructor sets and closes them."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from fsm.core.phrase import InputError, Phrase, Value, series
from scenarios.classroom.exams import Exam
from scenarios.journal.store import Summary
from scenarios.schema import EVERY_SEAT
from stations.files.forms import read_number
from tui.classroom.screens.blanks import Blank, Blanks
from tui.classroom.screens.listing import BACK, MOVE, Column, Listing
from tui.keys import Key
from tui.play_session import PlaySession, fresh_seed
from tui.screens.base import HELP, LANGUAGE
from tui.screens.box import BoxScreen
from tui.screens.briefing import BriefingPage, seat_name
from tui.screens.runs import grade_in_brief, screen_for
from tui.words.report import Paragraph

if TYPE_CHECKING:
    from tui.classroom.stack import ClassStack

_CLOSED = Phrase("This exam is closed.")
_SETTING = (
    Key("n", "n", "new", Phrase("new"), Phrase("Set an exam")),
    Key("space", "␣", "close", Phrase("close or reopen"), Phrase("Close an exam to new sittings, or reopen it")),
)


class _ExamBriefing(BriefingPage):
    KEYS = tuple(key for key in BriefingPage.KEYS if key.does not in ("seat", "mode"))
    stack: "ClassStack"

    def __init__(self, stack: "ClassStack", exam: Exam) -> None:
        super().__init__(stack.say, exam.scenario, exam.seat, "exam")
        self._exam = exam

    def do_begin(self, _: str) -> None:
        exam, stack = self._exam, self.stack
        if exam.id in stack.room.exams.open_ids():
            sitting = PlaySession.begin(exam.scenario, exam.seat, "exam", exam.seed, stack.shelf, exam.id)
            stack.start_afresh(BoxScreen(self.say, sitting))
        else:
            stack.close()
            if isinstance(stack.front, ExamsScreen):
                stack.front.notice = Paragraph(_CLOSED, "warning")


class ExamsScreen(Listing[Exam]):
    KEYS = (
        MOVE,
        Key("enter", "⏎", "open", Phrase("open"), Phrase("Sit an exam, or read your debrief")),
        *_SETTING,
        BACK,
        LANGUAGE,
        HELP,
    )
    COLUMNS = (
        Column(Phrase("Exercise")),
        Column(Phrase("Seat"), 12),
        Column(Phrase("Date"), 10),
        Column("", 9),
        Column(Phrase("Score"), 6),
    )
    LIVE = True

    @property
    def keys(self) -> tuple[Key, ...]:
        return tuple(key for key in self.KEYS if key not in _SETTING or self.stack.person.instructor)

    def title(self) -> Value:
        return Phrase("Exams")

    def load(self) -> Sequence[Exam]:
        self._sat: dict[str, Summary] = {run.header.exam: run for run in self.stack.shelf.summaries()}
        instructor = self.stack.person.instructor
        return [exam for exam in self.room.exams.all() if exam.open or exam.id in self._sat or instructor]

    def identity(self, row: Exam) -> object:
        return row.id

    def cells(self, row: Exam) -> Sequence[tuple[Value, str]]:
        sat = self._sat.get(row.id)
        return (
            (row.scenario.title, "text"),
            (seat_name(row.scenario, row.seat), "dim"),
            (row.date[:10], "dim"),
            (Phrase("to sit"), "good") if row.open and not sat else ("" if row.open else Phrase("closed"), "dim"),
            grade_in_brief(sat.ended) if sat and sat.ended else ("…" if sat else "", "hint"),
        )

    def tips(self) -> list[Paragraph]:
        if not self.stack.person.instructor:
            rule = Phrase("You sit an exam once, with no hints and no pause. A dropped link is noted in the gradebook.")
            return [Paragraph(rule if self.rows else Phrase("No exam is set."))]
        tips = [Paragraph(Phrase("Press n to set an exam. Everyone gets the same seed, and one sitting."), "hint")]
        if exam := self.chosen:
            tips.append(Paragraph(series((Phrase("seed {seed}", seed=exam.seed), exam.id), " · "), "dim"))
        return tips

    def do_open(self, _: str) -> None:
        self.reload()
        if not (exam := self.chosen):
            return
        if sat := self._sat.get(exam.id):
            self.stack.start_afresh(screen_for(sat, self.say, self.stack.shelf))
        elif exam.open:
            self.stack.open(_ExamBriefing(self.stack, exam))
        else:
            raise InputError(_CLOSED)

    def do_close(self, _: str) -> None:
        if exam := self.chosen:
            self.room.exams.set_open(exam.id, not exam.open)
            self.reload()

    def do_new(self, _: str) -> None:
        papers = {str(number): scenario for number, scenario in enumerate(self.room.courses.for_exams(), 1)}
        titles = {number: series((f"{number}.", paper.title), " ") for number, paper in papers.items()}

        def seats(words: Mapping[str, str]) -> dict[str, Value]:
            """The exercise's own is first, and stays the choice until another is made."""
            paper = papers[words["exercise"]]
            names = [*paper.seats, EVERY_SEAT]
            return {"": seat_name(paper, paper.seat)} | {s: seat_name(paper, s) for s in names if s != paper.seat}

        def submit(words: dict[str, str]) -> None:
            paper, seed = papers[words["exercise"]], read_number(words["seed"], 0, 999_999_999, whole=True)
            self.room.exams.add(paper, words["seat"] or paper.seat, int(seed))
            self.reload()
            self.dialog, self.index = None, 0

        blanks = [
            Blank("exercise", Phrase("exercise"), lambda _: titles),
            Blank("seat", Phrase("seat"), seats),
            Blank("seed", Phrase("seed"), word=str(fresh_seed())),
        ]
        self.dialog = Blanks(Phrase("Set an exam"), blanks, submit)
