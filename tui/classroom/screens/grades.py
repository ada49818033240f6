"""The gradebook at the instructor's desk."""

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from fsm.core.phrase import Phrase, Value, series
from scenarios.classroom.gradebook import Grade
from scenarios.journal.entries import Ended
from scenarios.journal.journal import load_journal
from tui.classroom.grades_table import grades_table
from tui.classroom.screens.listing import BACK, MOVE, Column, Listing
from tui.commands.output import write_file
from tui.keys import Key
from tui.screens.base import HELP, LANGUAGE
from tui.screens.debrief import DebriefPage
from tui.screens.runs import grade_in_brief
from tui.words.report import Paragraph
from tui.words.steps import MODE_NAMES

if TYPE_CHECKING:
    from tui.classroom.stack import ClassStack

_KINDS = MODE_NAMES | {"shared": Phrase("shared"), "taken-over": Phrase("taken over")}
_MOST_COPIED = 70_000  # terminals drop or garble a longer text for the clipboard


class _TheirDebrief(DebriefPage):
    KEYS = (BACK, *(key for key in DebriefPage.KEYS if key.does not in ("menu", "again", "quit")))


class GradesScreen(Listing[Grade]):
    KEYS = (
        MOVE,
        Key("enter", "⏎", "open", Phrase("debrief"), Phrase("Read this run's debrief, and replay it")),
        Key("p", "p", "person", Phrase("one person"), Phrase("Show only this person's runs, or everyone's again")),
        Key("e", "e", "exams", Phrase("exams"), Phrase("Show only the exams that were set, or all runs again")),
        Key("x", "x", "export", Phrase("CSV"), Phrase("Export the whole gradebook as CSV")),
        BACK,
        LANGUAGE,
        HELP,
    )
    COLUMNS = (
        Column(Phrase("Who"), 16),
        Column(Phrase("Date"), 11),
        Column(Phrase("Exercise")),
        Column(Phrase("Mode"), 10),
        Column(Phrase("Score"), 6),
    )

    def __init__(self, stack: "ClassStack") -> None:
        super().__init__(stack)
        self._person = ""
        self._only_exams = False

    def title(self) -> Value:
        parts = Phrase("Gradebook"), self._person, Phrase("exams") if self._only_exams else ""
        return series(filter(None, parts), " · ")

    def load(self) -> Sequence[Grade]:
        self.room.catch_up()
        return [grade for grade in self.room.gradebook.grades(self._person) if grade.exam or not self._only_exams]

    def identity(self, row: Grade) -> object:
        return row.journal

    def cells(self, row: Grade) -> Sequence[tuple[Value, str]]:
        return (
            (row.person, "text"),
            (f"{datetime.fromisoformat(row.date):%m-%d %H:%M}", "dim"),
            (row.title, "text"),
            (Phrase("set exam"), "strong") if row.exam else (_KINDS[row.kind], "dim"),
            ("…", "hint") if row.score is None else grade_in_brief(Ended(0, row.score, bool(row.passed))),
        )

    def tips(self) -> list[Paragraph]:
        if (row := self.chosen) is None:
            return [Paragraph(Phrase("There are no such runs yet."), "dim")]
        tips = [Paragraph(series((Phrase("seed {seed}", seed=row.seed), row.seats, row.journal), " · "), "dim")]
        if row.breaks:
            tips.insert(0, Paragraph(Phrase("Breaks in this exam: {count}.", count=row.breaks), "warning"))
        if row.kind == "shared":
            held = Phrase("A shared run. The seat was held for {percent} % of it.", percent=row.held_percent)
            tips.insert(0, Paragraph(held))
        return tips

    def do_open(self, _: str) -> None:
        if row := self.chosen:
            page = _TheirDebrief(self.say, load_journal(self.room.store.folder / row.journal))
            page.heading = series((row.person, page.heading), " · ")
            self.stack.open(page)

    def do_person(self, _: str) -> None:
        self._person = self.chosen.person if self.chosen and not self._person else ""
        self.reload()

    def do_exams(self, _: str) -> None:
        self._only_exams = not self._only_exams
        self.reload()

    def do_export(self, _: str) -> None:
        self.reload()
        store, table = self.room.store, grades_table(self.room.store, self.say)
        with store.trouble():
            store.exports.mkdir(exist_ok=True)
        path = str(store.exports / "gradebook.csv")
        write_file(path, f"\ufeff{table}")  # the mark tells a spreadsheet that it is UTF-8
        done = [Phrase("Saved in the data folder as {file}.", file=path)]
        if len(table.encode()) <= _MOST_COPIED:
            self.stack.clipboard = table
            done.append(Phrase("It is on your clipboard too, if your terminal allows that."))
        self.notice = Paragraph(series(done, " "), "good")
