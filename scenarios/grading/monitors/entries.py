"""The rules for entries in any book."""

from typing import NamedTuple

from fsm.actions import Action
from fsm.books import ENTRIES, LOGGED
from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND, hhmm, nearest
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase, series
from fsm.degraded.tables import kind_and_target
from fsm.equipment.frame import is_unstaffed
from fsm.events import Changed, Done
from fsm.listening import on
from fsm.staffing import workers
from scenarios.grading.monitor import Monitor

_EACH_TIME = ("set", "reported", "complete")  # said once for the way in and once for the way out


class Cell(NamedTuple):
    """One place in a seat's book."""

    seat: str
    matter: str
    subject: str  # a train, or a fault
    box: str = ""


class Fact(NamedTuple):
    """A time and a track, as they were or as they were entered."""

    time_ms: int
    track: str = ""

    def bears_out(self, entry: "Fact") -> bool:
        return abs(entry.time_ms - self.time_ms) <= settings.ENTRY_WITHIN_S * SECOND and self.track in ("", entry.track)

    def is_in_the_minute_of(self, entry: "Fact") -> bool:
        return self.time_ms // MINUTE == entry.time_ms // MINUTE and self.bears_out(entry)


class EntryRules(Monitor):
    """Holds each entry against what could truly go into its cell, and times those that are owed."""

    def set_up(self) -> None:
        self._facts: dict[Cell, list[Fact]] = {}  # whatever could truly go into each cell
        self._written: dict[Cell, list[Fact]] = {}
        self._owed: dict[Cell, list[Fact]] = {}
        self._loggable: set[Cell] = set()

    def _happened(self, cell: Cell, fact: Fact, *, owed: bool = True) -> None:
        if cell.subject not in self.ledger.services:
            return
        self._facts.setdefault(cell, []).append(fact)
        owed = owed and self.site.seats[cell.seat].role in ENTRIES[cell.matter].columns and self._is_on_paper(cell)
        written = self._written.get(cell, [])
        if cell.matter in _EACH_TIME:
            owed = owed and not any(map(fact.is_in_the_minute_of, written))
        elif cell.matter in ("expected", "announced"):  # a later time replaces the earlier
            owed = owed and not any(map(fact.bears_out, written))
            self._settle(cell, self._owed.get(cell, []) if owed else [])
        else:
            owed = owed and not written and not self._owed.get(cell)
        if owed:
            self._owed.setdefault(cell, []).append(fact)
            what = Phrase(
                "Not entered for train {train}: {what}.", train=cell.subject, what=ENTRIES[cell.matter].summary
            )
            self.expect((cell, fact), settings.ENTRY_DUE_S, cell.seat, "entry-missing", what)

    def _is_on_paper(self, cell: Cell) -> bool:
        """A register that keeps itself leaves only acceptances and reports to be entered, while it cannot take them."""
        if not self.site.has("register"):
            return True
        if cell.matter == "set":
            return self.ledger.is_known("recorder")
        accepted = cell.matter in ("expected", "announced") and cell.seat == self.dispatcher
        return accepted and self.ledger.is_known("register")

    def time_left_s(self, seat: str, within_s: int) -> int:
        """Nothing falls due while nobody is here."""
        return within_s if is_unstaffed(self.states) else super().time_left_s(seat, within_s)

    def _settle(self, cell: Cell, facts: list[Fact]) -> None:
        for fact in list(facts):
            self._owed[cell].remove(fact)
            self.docket.settle((cell, fact))

    @on(Changed, "mode announced", "mode ended")
    def _fault_changed(self, event: Changed) -> None:
        name = id_of(event.device)
        everyone = kind_and_target(name)[0] == "recorder"
        for seat in workers(self.site, "log") if self.site.has("telephone-book") else ():
            cell = Cell(seat, "fault" if event.state == "announced" else "ended", name)
            self._to_log(cell, owed=everyone or seat == self.dispatcher)

    def _to_log(self, cell: Cell, *, owed: bool = True) -> None:
        self._loggable.add(cell)
        if owed:
            entry = series(filter(None, (LOGGED[cell.matter], cell.subject)), ", ")
            what = Phrase("Not in the telephone book: {entry}.", entry=entry)
            self.expect(cell, settings.ENTRY_DUE_S, cell.seat, "entry-missing", what)

    @on(Done, "hand-over")
    def _handed_over(self, event: Done) -> None:
        self._to_log(Cell(event.action.seat, "handover", ""), owed=self.site.has("telephone-book"))

    @on(Done, "log")
    def _logged(self, event: Done) -> None:
        action = event.action
        self.docket.settle(cell := Cell(action.seat, action.remark, action.thing))
        if cell not in self._loggable:
            self._wrong(action, Phrase("{entry} tells of something that had not happened.", entry=_named(action)))

    def _wrong(self, action: Action, what: Phrase) -> None:
        self.find(action.seat, "entry-wrong", what)

    @on(Done, "enter")
    def _entered(self, event: Done) -> None:
        action = event.action
        cell = Cell(action.seat, action.remark, action.train, action.target if action.remark == "reported" else "")
        entry = Fact(nearest(action.time_ms or 0, event.time_ms), action.track or action.destination)
        if not (facts := self._facts.get(cell)):
            self._wrong(action, Phrase("{entry} tells of something that had not happened.", entry=_named(action)))
            return
        owed = sorted(self._owed.get(cell, []), key=lambda fact: abs(fact.time_ms - entry.time_ms))
        self._settle(cell, [fact for fact in owed if fact.is_in_the_minute_of(entry)] or owed[:1])
        self._written.setdefault(cell, []).append(entry)
        if not any(fact.bears_out(entry) for fact in facts):
            truth = series(filter(None, (hhmm(facts[-1].time_ms), facts[-1].track)))
            self._wrong(action, Phrase("{entry} should have read {truth}.", entry=_named(action), truth=truth))


def _named(entry: Action) -> Phrase:
    what = ENTRIES[entry.remark].summary if entry.verb == "enter" else LOGGED[entry.remark]
    return Phrase("The entry “{what}”", what=series(filter(None, (what, entry.train or entry.thing))))
