"""What belongs in a station's train register and route books."""

from fsm.core.clock import nearest
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import KNOWN
from fsm.events import Changed, Halted, Passed, Said
from scenarios.grading.books import Books, Cell, Fact
from scenarios.grading.ledger import Ledger
from scenarios.grading.monitor import changes_of, marks_of


class BookRules(Books):
    ledger: Ledger

    def on_said(self, event: Said) -> None:
        action, now_ms = event.action, event.time_ms
        said_ms = now_ms if action.time_ms is None else nearest(action.time_ms, now_ms)
        own, train, verb = action.seat == self.dispatcher, action.train, action.verb
        unrecorded = self.ledger.mode("recorder") in KNOWN
        if verb == "expect" and action.origin in self.site.lines:
            self._happened(Cell(self.site.lines[action.origin].box, "expected", train), Fact(said_ms))
            self._in_register("told", train, now_ms, owed=unrecorded)
        elif verb == "report":
            fresh = action not in self._said  # a report that is only repeated needs no second entry
            self._said.add(action)
            self._happened(Cell(action.seat, "set", train), Fact(now_ms, action.track), owed=fresh)
            self._happened(
                Cell(self.dispatcher, "reported", train, action.seat), Fact(now_ms), owed=unrecorded and fresh
            )
        elif verb == "complete":
            for seat in (action.seat, self.dispatcher):
                self._happened(Cell(seat, "complete", train), Fact(now_ms))
        elif not own and action.target != self.dispatcher:
            return
        elif verb in ("offer", "accept"):
            inbound = own == (verb == "accept")
            self._in_register("expected" if inbound else "announced", train, said_ms, owed=verb == "accept")
        elif verb == "departed" and not own:
            self._in_register("left", train, said_ms)
        elif verb == "clear-back":
            self._in_register("cleared" if own else "cleared-ahead", train, now_ms)

    def on_halted(self, event: Halted) -> None:
        if event.track and self.ledger.services[event.train].origin:
            self._in_register("arrived", event.train, event.time_ms, event.track)

    @marks_of("platform", "signal")
    def on_passed(self, event: Passed) -> None:
        track = self.ledger.on_track.get(event.train, "")
        if (event.end, event.kind) == ("front", "platform"):
            self._in_register("arrived", event.train, event.time_ms, event.id, owed=False)
            if self.ledger.is_through(event.train):
                self._in_register("departed", event.train, event.time_ms, event.id, owed=False)
        elif (event.end, event.kind) == ("front", "signal") and self.site.signals[event.id].kind == "starter":
            self._in_register("departed", event.train, event.time_ms, track)

    @changes_of("train", "mode")
    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if (kind, event.state) == ("train", "leaving"):
            self._in_register("departed", name, event.time_ms, self.ledger.on_track.get(name, ""), owed=False)
        super().on_changed(event)
