"""Carrying messages: on the line telephones, on the boxes' circuit, across the office, by radio and in person.

What a message then does is for the capability that it belongs to, through `Hooks.on_message`.
"""

from functools import partial

from fsm.actions import SPOKEN, VERBS, VERBS_OF, Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import SOUND, mode
from fsm.events import Said

Hearers = tuple[str, ...]
_SECONDS = {"substitute": settings.SUBSTITUTE_S, "ring": settings.BELL_S}


class Telephones(Capability):
    """The circuits that the station file lists. Other installations override `_hearers` and `_connect`."""

    def set_up(self) -> None:
        self._office = tuple(dict.fromkeys((self.site.dispatcher, self.site.track_keeper)))
        self.hooks.on_action((name for name, verb in VERBS.items() if verb.group in SPOKEN), self._speak)

    def _speak(self, action: Action) -> Answer:
        if action.remark == "in-person" and action.seat not in self._office:
            km = self.desk_km(self.site.track_keeper)
            return PendingAction(km, settings.SPEECH_S, partial(self._report_in_person, action), walks_back=True)
        for_barriers = any(crossing.line == action.origin for crossing in self.site.crossings.values())
        for_the_office = action.verb in VERBS_OF["shared-office"] or (action.verb == "expect" and not for_barriers)
        if len(self._office) > 1 and for_the_office:
            return PendingAction(None, settings.SPEECH_S, partial(self._tell, action, self._office))
        if isinstance(hearers := self._hearers(action), Phrase):
            return hearers
        seconds = _SECONDS.get(action.verb, settings.SPEECH_S)
        return PendingAction(self._telephone_km(action), seconds, partial(self._call, action, hearers))

    def _report_in_person(self, action: Action) -> None:
        for seat in (both := (action.seat, self.site.track_keeper)):
            self.faults.work_under(mode("box-phone", seat), action.seat)
        self._tell(action, both)

    def _call(self, action: Action, hearers: Hearers) -> Phrase | None:
        if isinstance(reached := self._connect(action, hearers), Phrase):
            return reached
        if objection := self.hooks.objection(action):
            return objection
        self._keep_the_block(action, reached)
        self._tell(action, reached)
        return None

    def _tell(self, action: Action, hearers: Hearers) -> None:
        self.emit(Said(self.clock.now_ms, action, hearers))

    def _telephone_km(self, action: Action) -> float | None:
        return None if VERBS[action.verb].group == "radio" else self.desk_km(action.seat)

    def _hearers(self, action: Action) -> Hearers | Phrase:
        """Everyone who hears this message while nothing has failed, or why nobody can."""
        group = VERBS[action.verb].group
        if group == "radio":
            return tuple(self.site.seats)
        if isinstance(circuit := self._circuit(action, on_line=group == "line"), Phrase):
            return circuit
        # Two dispatchers sit side by side. One overhears the other's orders, and the other reads the register.
        overheard = action.seat in self._office and group == "box"
        if overheard or (group == "line" and self.states.get(mode("register")) in SOUND):
            return tuple(dict.fromkeys((*circuit, *self._office)))
        return circuit

    def _circuit(self, action: Action, *, on_line: bool) -> Hearers | Phrase:
        site, seat = self.site, action.seat
        target = action.target if action.target in site.seats or action.target in site.neighbours else ""
        # Anyone may listen to a line's circuit, but only its own parties can work its block.
        entitled = not on_line or any({seat, target} <= set(line.parties) for line in site.lines.values())
        for circuit in site.circuits if entitled else ():
            is_line = any(party in site.neighbours for party in circuit)
            at_hand = seat in circuit or (not on_line and seat in self._office and site.track_keeper in circuit)
            if is_line == on_line and at_hand and (not target or target in circuit):
                return circuit
        if target:
            return Phrase("Your telephone does not reach {party}.", party=site.name_of(target))
        return Phrase("You have no telephone for that message.")

    def _connect(self, action: Action, hearers: Hearers) -> Hearers | Phrase:
        """Those whom the call reaches as the faults stand, or what the caller finds wrong."""
        group, dispatcher = VERBS[action.verb].group, self.site.dispatcher
        if group == "box" and (dead := self.faults.dead_box_phone()):
            return self.faults.notice(dead, action.seat)
        if group != "line":
            return hearers
        if action.verb == "substitute":
            return self._try_substitutes(self._line_of(action), action.seat) or hearers
        if not (dead := self.faults.dead_line(self._line_of(action))):
            return hearers
        if action.seat == dispatcher:
            return self.faults.notice(dead, dispatcher)
        if action.target == dispatcher:
            return Phrase("The line telephone to {name} is dead.", name=self.site.name)
        return tuple(party for party in hearers if party != dispatcher)

    def _line_of(self, action: Action) -> str:
        return self.site.line_of(action.target if action.seat == self.site.dispatcher else action.seat)

    def _try_substitutes(self, line: str, seat: str) -> Phrase | None:
        phone, contact = mode("line-phone", line), mode("no-contact", line)
        self.faults.notice(phone, seat)
        if self.faults.is_faulty(contact):
            return self.faults.notice(contact, seat)
        self.board.fire_if_able(phone, "announce", seat=seat)
        self.faults.work_under(phone, seat)
        return None

    def _keep_the_block(self, action: Action, hearers: Hearers) -> None:
        """Move the block sections as a line message requires."""
        if VERBS[action.verb].group != "line" or self.states[f"permit:{(line := self._line_of(action))}"] != "stored":
            return
        # A line block or a register has seen the train arrive, so a late report of its departure books nothing.
        tracked = action.verb == "departed" and (line in self.site.line_blocks or mode("register") in self.states)
        if not (tracked and self.traffic.has_used(action.train, line, inbound=action.seat != self.site.dispatcher)):
            self.sections.hear(action, self.clock.now_ms)
