"""The dispatcher's measures against faults, and the dealings with drivers that they bring."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.clock import MINUTE
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target, mode
from fsm.events import Abandoned, Changed, Done, Event, Notice
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.duties.driver_warnings import DriverWarnings
from scenarios.colleagues.keeper import Keeper
from scenarios.colleagues.register import Register, TrainRecord

_ASK_AGAIN_MS = 2 * MINUTE


class FaultWork:
    def __init__(self, dispatcher: Keeper, register: Register) -> None:
        self._me = dispatcher
        self._site = dispatcher.site
        self._known_faults = dispatcher.known_faults
        self._register = register
        self._helped: set[str] = set()
        self._warnings = DriverWarnings(dispatcher)
        self._not_before_ms: dict[str, int] = {}
        self._to_pass_on: list[Action] = []

    def note(self, event: Event) -> None:
        self._warnings.note(event)
        if type(event) is Done:
            action = event.action
            if (
                action.verb in ("spare-key", "portable-lock")
                and self._me.states.get(self._mode_of(action)) == "announced"
            ):
                self._helped.add(self._mode_of(action))
            elif action in self._to_pass_on:
                self._to_pass_on.remove(action)
        elif type(event) is Abandoned and event.action.verb == "resume":
            self._not_before_ms[event.action.thing] = event.time_ms + _ASK_AGAIN_MS
        elif type(event) is Changed and event.state == "repaired":
            self._helped.discard(event.device)
        elif type(event) is Notice and event.kind == "change":
            change = Action(self._me.seat, "change", train=event.train)
            posts = [name for name, neighbour in self._site.neighbours.items() if neighbour.role == "post"]
            self._to_pass_on += [
                *[change] * bool(self._site.with_role("signaller")),
                *(change._replace(verb="relay", target=post) for post in posts),
            ]

    @staticmethod
    def _mode_of(action: Action) -> str:
        return mode("lock" if action.verb == "spare-key" else "points", action.thing)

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
        for line in self._known_faults.of("line-phone", "noticed"):
            if mode("no-contact", line) not in self._known_faults.modes or not self._known_faults.has(
                "no-contact", line
            ):
                why = Phrase("The line telephone is dead. Try the other connections before anything else.")
                yield me.act("substitute", why, "fault-unannounced", target=line)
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

    def is_cut_off(self, line: str) -> bool:
        if not self._known_faults.modes:
            return False
        return self._known_faults.has("no-contact", line) or line in self._known_faults.of("line-phone", "noticed")

    def duties(self) -> Iterator[Advice]:
        me = self._me
        for name, state in self._known_faults.modes.items():
            kind, target = kind_and_target(name)
            if state == "announced" and kind == "lock" and name not in self._helped:
                why = Phrase("Break the seal on the spare key, and send it out in exchange for the bent one.")
                yield me.act("spare-key", why, "fault-unmeasured", thing=target)
            elif state == "announced" and kind == "points" and name not in self._helped:
                why = Phrase("The points must be levered over by hand, and held by a portable lock.")
                yield me.act("portable-lock", why, "fault-unmeasured", thing=target)
            elif (
                state == "repaired"
                and self._may_resume(kind, target)
                and me.due(self._not_before_ms.get(id_of(name), 0))
            ):
                why = Phrase("The fault has been mended. Tell everyone that normal working resumes.")
                yield me.act("resume", why, "fault-not-ended", thing=id_of(name))
        for action in self._to_pass_on:
            if not action.target or self._register.has_block(self._site.line_of(action.target)):
                yield Advice(action, Phrase("Everyone along the line must know which trains run."), "change-untold")

    def _may_resume(self, kind: str, target: str) -> bool:
        # Ending no contact ends the line telephone's fault with it.
        if kind == "line-phone":
            return mode("no-contact", target) not in self._known_faults.modes
        if kind == "line-block":
            return self._me.states[f"section:{target}"] == "free" and self._register.has_block(target)
        return kind != "no-contact" or not any(
            move.route.neighbour == target and move.route.kind == "departure" for _, move in self._register.moves()
        )
