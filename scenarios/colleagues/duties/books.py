"""A seat's paperwork: what it has yet to write in its books."""

from typing import Any

from fsm.actions import Action
from fsm.books import ENTRIES
from fsm.core import settings
from fsm.core.clock import DAY, MINUTE, SECOND, nearest
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target
from fsm.events import Changed, Done, Halted, Passed, Said
from fsm.listening import on
from scenarios.colleagues.colleague import Advice, Duty, Steps, Urgency, step
from scenarios.colleagues.notes.faults import KnownFaults

_REPLACED = ("expected", "announced")  # a later time replaces the earlier


class Books(Duty):
    """It notes whatever happens, and owes an entry only if the seat's book has the column."""

    def set_up(self) -> None:
        self._faults, self._role = self.uses(KnownFaults), self.site.seats[self.seat].role
        self._to_write: list[Action] = []
        self._written: set[Action] = set()
        self._arrived: set[str] = set()

    def _owe(self, verb: str, matter: str, **words: Any) -> None:
        entry = Action(self.seat, verb, remark=matter, **words)
        if matter in _REPLACED:
            self._to_write = [e for e in self._to_write if (e.train, e.remark) != (entry.train, matter)]
        if entry not in self._to_write and entry not in self._written:
            self._to_write.append(entry)

    def _is_on_paper(self, matter: str) -> bool:
        """A register that keeps itself leaves only acceptances and reports to be entered, while it cannot take them."""
        if not self.site.has("register"):
            return self.me.keeps_books
        if matter == "set":
            return self._faults.has("recorder")
        return matter in _REPLACED and self._role == "dispatcher" and self._faults.has("register")

    def _enter(self, train: str, matter: str, time_ms: int | None, **words: Any) -> None:
        owed = self._role in ENTRIES[matter].columns and self._is_on_paper(matter)
        if owed and train in self.services and time_ms is not None:
            self._owe("enter", matter, train=train, time_ms=time_ms // MINUTE * MINUTE % DAY, **words)

    def _log(self, matter: str, fault: str = "") -> None:
        if (self.me.keeps_books or self.site.has("register")) and self.site.has("telephone-book"):
            self._owe("log", matter, thing=fault)

    @on(Done, "enter", "log", "hand-over")
    def _written_down(self, event: Done) -> None:
        action = event.action
        if (action.seat, action.verb) == (self.seat, "hand-over"):
            self._log("handover")
        for entry in self._to_write:
            apart_ms = abs(nearest(action.time_ms or 0, entry.time_ms or 0) - (entry.time_ms or 0))
            if action._replace(time_ms=entry.time_ms) == entry and apart_ms < settings.ENTRY_WITHIN_S * SECOND:
                self._to_write.remove(entry)
                self._written |= {entry} if entry.train and entry.remark not in _REPLACED else set()
                return

    @on(Changed, "mode announced", "mode ended")
    def _fault_told(self, event: Changed) -> None:
        if self.seat == self.site.dispatcher or kind_and_target(event.device)[0] == "recorder":
            self._log("fault" if event.state == "announced" else "ended", id_of(event.device))

    @on(Said, "expect", "report", "complete", "accept", "departed", "clear-back", "passed")
    def _said(self, event: Said) -> None:
        action, now_ms, is_keeper = event.action, event.time_ms, self._role == "keeper"
        verb, train, own = action.verb, action.train, action.seat == self.seat
        if verb == "expect" and action.origin in self.site.lines and self.site.lines[action.origin].box == self.seat:
            self._enter(train, "expected", action.time_ms)
        elif verb == "report" and own:
            where = {"destination": action.destination} if is_keeper else {"track": action.track}
            self._enter(train, "set", now_ms, **{} if self.site.has("register") else where)
        elif verb in ("report", "expect") and self._faults.has("recorder"):
            self._enter(train, "told", now_ms) if own else self._enter(train, "reported", now_ms, target=action.seat)
        elif verb == "complete" and (own or self.seat == self.site.dispatcher):
            self._enter(train, "complete", now_ms)
        elif self.seat != self.site.dispatcher or not (own or is_keeper or action.target == self.seat):
            return
        elif verb == "accept":
            self._enter(train, "expected" if own or is_keeper else "announced", action.time_ms)
        elif verb == "departed" and not own:
            self._enter(train, "left", action.time_ms)
        elif verb == "clear-back" or (verb == "passed" and is_keeper):
            self._enter(train, "cleared" if own else "cleared-ahead", now_ms)

    @on(Halted)
    def _arrived_here(self, event: Halted) -> None:
        if event.track and self.services[event.train].origin and event.train not in self._arrived:
            self._arrived.add(event.train)
            self._enter(event.train, "arrived", event.time_ms, track=event.track)

    @on(Passed, "signal front")
    def _left(self, event: Passed) -> None:
        if self.site.signals[event.id].kind == "starter":
            self._enter(event.train, "departed", event.time_ms, track=self.trains[event.train].track)

    @step(Urgency.BOOKS)
    def write(self) -> Steps:
        for entry in self._to_write:
            if entry.verb == "log":
                why = Phrase("The telephone book records each fault, its end, and each change of shift.")
            elif self.site.has("register"):
                why = Phrase("With the register out, each train is entered on paper.")
                why = Phrase("With the recorder out, each report is written down.") if entry.remark == "set" else why
            else:
                why = Phrase("{what}: the books show who did what, and when.", what=ENTRIES[entry.remark].summary)
            yield Advice(entry, why, "entry-missing")
