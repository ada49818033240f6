"""What belongs in the train register, the route books and the keeper's book."""

from fsm.actions import Action
from fsm.core.clock import nearest
from fsm.core.machine import id_of
from fsm.events import Changed, Halted, Passed, Said
from fsm.listening import on
from scenarios.grading.monitors.entries import Cell, EntryRules, Fact


class BookRules(EntryRules):
    """Says what happened. A seat owes an entry only if its book has the column."""

    def set_up(self) -> None:
        super().set_up()
        self._said: set[Action] = set()

    def _in_register(self, matter: str, train: str, time_ms: int, track: str = "", *, owed: bool = True) -> None:
        self._happened(Cell(self.dispatcher, matter, train), Fact(time_ms, track), owed=owed)

    @on(Said, "expect", "report", "complete", "offer", "accept", "departed", "clear-back", "passed")
    def on_said(self, event: Said) -> None:
        action, now_ms, is_post = event.action, event.time_ms, self.site.has("block-post")
        if is_post and self.dispatcher not in event.hearers:
            return
        said_ms = now_ms if action.time_ms is None else nearest(action.time_ms, now_ms)
        own, train, verb = action.seat == self.dispatcher, action.train, action.verb
        unrecorded = self.ledger.is_known("recorder")
        if verb == "expect" and action.origin in self.site.lines:
            self._happened(Cell(self.site.lines[action.origin].box, "expected", train), Fact(said_ms))
            self._in_register("told", train, now_ms, owed=unrecorded)
        elif verb == "report":
            fresh = action not in self._said  # a report that is only repeated needs no second entry
            self._said.add(action)
            track = "" if self.site.has("register") else action.destination if is_post else action.track
            self._happened(Cell(action.seat, "set", train), Fact(now_ms, track), owed=fresh)
            self._happened(
                Cell(self.dispatcher, "reported", train, action.seat), Fact(now_ms), owed=unrecorded and fresh
            )
        elif verb == "complete":
            for seat in dict.fromkeys((action.seat, self.dispatcher)):
                self._happened(Cell(seat, "complete", train), Fact(now_ms))
        elif not (own or is_post) and action.target != self.dispatcher:
            return
        elif verb in ("offer", "accept"):
            inbound = is_post or own == (verb == "accept")
            self._in_register("expected" if inbound else "announced", train, said_ms, owed=verb == "accept")
        elif verb == "departed" and not own:
            self._in_register("left", train, said_ms)
        elif verb == "clear-back" or (verb == "passed" and is_post):
            self._in_register("cleared" if own else "cleared-ahead", train, now_ms)

    @on(Halted)
    def on_halted(self, event: Halted) -> None:
        if event.track and self.ledger.services[event.train].origin:
            self._in_register("arrived", event.train, event.time_ms, event.track)

    @on(Passed, "platform front")
    def _at_the_platform(self, event: Passed) -> None:
        self._in_register("arrived", event.train, event.time_ms, event.id, owed=False)
        if self.ledger.is_through(event.train):
            self._in_register("departed", event.train, event.time_ms, event.id, owed=False)

    @on(Passed, "signal front")
    def _at_a_signal(self, event: Passed) -> None:
        if self.site.signals[event.id].kind == "starter":
            self._in_register("departed", event.train, event.time_ms, self.ledger.on_track.get(event.train, ""))

    @on(Changed, "train leaving")
    def _leaving(self, event: Changed) -> None:
        train = id_of(event.device)
        self._in_register("departed", train, event.time_ms, self.ledger.on_track.get(train, ""), owed=False)
