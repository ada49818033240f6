"""The dispatcher's measures against faults, and the dealings with drivers that they bring."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Done, Event, Notice
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.duties.driver_warnings import DriverWarnings
from scenarios.colleagues.duties.fault_measures import FaultMeasures
from scenarios.colleagues.local import LocalColleague
from scenarios.colleagues.register import TrainNotes, TrainRecord


class FaultWork:
    def __init__(self, dispatcher: LocalColleague, register: TrainNotes) -> None:
        self._me = dispatcher
        self._site = dispatcher.site
        self._known_faults = dispatcher.known_faults
        self._register = register
        self._measures = FaultMeasures(dispatcher, dispatcher.known_faults)
        self.is_cut_off = self._measures.is_cut_off
        self._warnings = DriverWarnings(dispatcher)
        self._to_pass_on: list[Action] = []

    def note(self, event: Event) -> None:
        self._warnings.note(event)
        self._measures.note(event)
        if type(event) is Done and event.action in self._to_pass_on:
            self._to_pass_on.remove(event.action)
        elif type(event) is Notice and event.kind == "change":
            change = Action(self._me.seat, "change", train=event.train)
            posts = [name for name, neighbour in self._site.neighbours.items() if neighbour.role == "post"]
            self._to_pass_on += [
                *[change] * bool(self._site.with_role("signaller")),
                *(change._replace(verb="relay", target=post) for post in posts),
            ]

    def unwarned(self, entry: TrainRecord, line: str) -> list[str]:
        """The crossings on this line that the train must be warned of."""
        return self._warnings.unwarned(entry.service.number, line)

    def holds(self, train: str) -> bool:
        """Whether the train must stand until its tail has been accounted for."""
        return mode("tail-missing", train) in self._known_faults.modes

    def urgent(self) -> Iterator[Advice]:
        me = self._me
        for line in self._site.lines:
            if self._has_gone_silent(line):
                why = Phrase("{line} has been silent for too long. Try every connection.", line=line)
                yield me.act("substitute", why, "fault-unannounced", target=line)
        if not (self._known_faults.modes or self._warnings.stopped):
            return
        for train in self._known_faults.of("tail-missing", "announced"):
            why = Phrase("Train {train} may have lost wagons. It must stand and be checked.", train=train)
            examine = me.act("examine", why, "fault-unmeasured", train=train)
            yield from self._warnings.at_a_stand(examine)
        for entry in list(self._register.entries.values()):
            for name in self._to_warn_of(entry):
                cut_off = self.is_cut_off(entry.service.origin)
                yield from self._warnings.warn(entry.service, name, is_here=entry.on_track, cut_off=cut_off)
        yield from self._measures.substitutes()
        for train in self._warnings.stopped:
            stopped = self._register.entries.get(train)
            if not self.holds(train) and not (stopped and self._to_warn_of(stopped)):
                yield self._warnings.let_go(train)

    def _has_gone_silent(self, line: str) -> bool:
        """Whether there is business with a neighbour who has given up the telephone, unknown to us."""
        if self._register.has_block(line) or mode("no-contact", line) in self._known_faults.modes:
            return False
        services = (entry.service for entry in self._register.entries.values())
        return self._me.states[f"permit:{line}"] == "here" or any(line in (s.origin, s.destination) for s in services)

    def _to_warn_of(self, entry: TrainRecord) -> list[str]:
        service = entry.service
        coming = entry.due_ms is not None and not entry.on_track
        going = entry.left_ms is None and (entry.leave_ms is not None or "departure" in entry.moves)
        return [
            *(self.unwarned(entry, service.origin) if coming else ()),
            *(self.unwarned(entry, service.destination) if going else ()),
        ]

    def duties(self) -> Iterator[Advice]:
        if self._known_faults.modes:
            yield from self._measures.send_help()
            yield from self._measures.resume(self._may_resume)
        for action in self._to_pass_on:
            if not action.target or self._register.has_block(self._site.line_of(action.target)):
                yield Advice(action, Phrase("Everyone along the line must know which trains run."), "change-untold")

    def _may_resume(self, kind: str, target: str) -> bool:
        return kind != "no-contact" or not any(
            move.route.neighbour == target and move.route.kind == "departure" for _, move in self._register.moves()
        )
