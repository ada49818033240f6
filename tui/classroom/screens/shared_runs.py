"""The shared runs to take a seat in, and a new one to open."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from fsm.core.clock import hhmm
from fsm.core.phrase import InputError, Phrase, Value, series
from scenarios.scenario import Scenario
from tui.box.dialogs import Chooser, Option
from tui.classroom.screens.listing import BACK, MOVE, Column, Listing
from tui.classroom.screens.shared_box import SharedBox, crew
from tui.classroom.shift import Shift
from tui.keys import Key
from tui.screens.base import HELP, LANGUAGE
from tui.words.report import Paragraph

if TYPE_CHECKING:
    from tui.classroom.stack import ClassStack


class SharedRunsScreen(Listing[Shift | Scenario]):
    KEYS = (MOVE, Key("enter", "⏎", "join", Phrase("take a seat"), Phrase("Choose a seat")), BACK, LANGUAGE, HELP)
    COLUMNS = (Column(Phrase("Exercise"), 32), Column(Phrase("Clock"), 6), Column(Phrase("People")))
    LIVE = True

    def __init__(self, stack: "ClassStack", scenario: Scenario) -> None:
        super().__init__(stack)
        self._scenario = scenario

    def title(self) -> Value:
        return Phrase("Shared runs")

    def load(self) -> Sequence[Shift | Scenario]:
        """One's own first, and then the latest."""
        shifts = reversed(self.room.shifts.values())
        return [*sorted(shifts, key=lambda shift: not shift.seat_of(self.stack.person.name)), self._scenario]

    def identity(self, row: Shift | Scenario) -> object:
        return id(row)

    def cells(self, row: Shift | Scenario) -> Sequence[tuple[Value, str]]:
        if isinstance(row, Scenario):
            return (row.title, "text"), ("", "text"), (Phrase("Open a new shared run"), "hint")
        return (row.run.scenario.title, "text"), (hhmm(row.run.now_ms), "dim"), (series(row.holders.values()), "text")

    def tips(self) -> list[Paragraph]:
        if isinstance(self.chosen, Shift):
            return [Paragraph(crew(self.chosen)), Paragraph(Phrase("Press ⏎ to take a seat."), "hint")]
        tip = Phrase("Others can join it, and colleagues fill the rest. For another exercise, select it in the menu.")
        return [Paragraph(tip), Paragraph(Phrase("Press ⏎ to take a seat."), "hint")]

    def do_join(self, _: str) -> None:
        row = self.rows[self.index]
        if isinstance(row, Shift) and (own := row.seat_of(self.stack.person.name)):
            self._sit(row, own)
            return
        scenario, taken = (row.run.scenario, row.holders) if isinstance(row, Shift) else (row, {})
        free = [seat for seat in scenario.seats if seat not in taken]
        if not free:
            raise InputError(Phrase("Every seat has been taken."))
        options = [Option(scenario.name_of(seat), partial(self._sit, row, seat)) for seat in free]
        self.dialog = Chooser(Phrase("Choose a seat"), options)

    def _sit(self, row: Shift | Scenario, seat: str) -> None:
        self.dialog = None
        self.stack.shelf.check_room()
        self.stack.replace(SharedBox(self.say, self.room.join(self.stack.person.name, seat, row)))
