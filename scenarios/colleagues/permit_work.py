"""The dispatcher's work on a line with no contact, where only the permit's holder sends trains."""

from collections.abc import Iterator

from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND
from fsm.core.phrase import Phrase
from fsm.events import Event
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.duties.permit import PermitEnd
from scenarios.colleagues.local import LocalColleague
from scenarios.colleagues.register import TrainNotes, TrainRecord
from scenarios.colleagues.regulator import Regulator

_WANTED_WITHIN_MS = 30 * MINUTE
_ORDER_TAKES_MS = 200 * SECOND


class PermitWork:
    def __init__(self, dispatcher: LocalColleague, register: TrainNotes, regulator: Regulator) -> None:
        self._me = dispatcher
        self._register = register
        self._regulator = regulator
        self.ends = {line: PermitEnd(dispatcher, line) for line in dispatcher.site.lines}

    def note(self, event: Event) -> None:
        for end in self.ends.values():
            end.note(event)

    def _holds_permit(self, line: str) -> bool:
        return self.ends[line].holds

    def _next_to_go(self, line: str) -> list[TrainRecord]:
        here = [e for e in self._regulator.in_hand() if e.service.destination == line and e.left_ms is None]
        return sorted((e for e in here if e.service.kind == "train" and e.on_track), key=self._regulator.can_leave_ms)

    def may_send(self, entry: TrainRecord) -> bool:
        """Whether the permit gives this train the line now."""
        me, line = self._me, entry.service.destination
        if entry.carries_permit:
            return me.states[f"permit:{line}"] == "going"
        if not line or not self._holds_permit(line) or entry.halted_ms is None or entry.service.kind != "train":
            return False
        if "departure" in entry.moves:
            return True
        queue = [e for e in self._next_to_go(line) if not self._register.must_shunt(e)]
        coming = any(e.service.origin == line and not e.is_in for e in self._regulator.in_hand())
        if coming or not me.known_faults.has("no-contact", line) or queue[:1] != [entry]:
            return False
        return me.due(self.earliest_ms(line) - _ORDER_TAKES_MS)

    def earliest_ms(self, line: str) -> int:
        return self._register.last_left_ms.get(line, -MINUTE * 60) + settings.FOLLOWING_S * SECOND

    def papers(self, entry: TrainRecord) -> Iterator[Advice]:
        """What the driver gets before the start."""
        train, line = entry.service.number, entry.service.destination
        yield from self.ends[line].on_sight(train)
        if self._next_to_go(line) == [entry] and self._is_wanted_there(line):
            yield from self.ends[line].hand_to(train)

    def _is_wanted_there(self, line: str) -> bool:
        """Whether the timetable has a train coming, before any other of ours that is near."""
        me, register = self._me, self._register
        theirs = [
            s for s in me.services.values() if s.origin == line and s.kind == "train" and not register.has_come(s)
        ]
        return bool(theirs) and me.due(min(service.arrive_ms for service in theirs) - 2 * _WANTED_WITHIN_MS)

    def duties(self) -> Iterator[Advice]:
        me = self._me
        for line in me.site.lines:
            if me.states[f"permit:{line}"] == "stored":
                continue
            if not self._holds_permit(line):
                me.await_(Phrase("No train may leave for {line} until the permit is here.", line=line))
                continue
            ours = [e for e in self._regulator.in_hand() if e.service.destination == line and e.service.kind == "train"]
            if not ours and me.known_faults.has("no-contact", line) and self._is_wanted_there(line):
                yield self.ends[line].send_by_road()
