"""What whoever is in charge does about a known fault: trying the substitutes, sending help, and ending it."""

from collections.abc import Callable, Iterator

from fsm.core.clock import MINUTE
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target, mode
from fsm.events import Abandoned, Changed, Done, Event
from scenarios.colleagues.colleague import Advice, Colleague
from scenarios.colleagues.known_faults import KnownFaults

# For each kind of fault that help can be sent for: the verb, and why.
_HELP = {
    "lock": ("spare-key", Phrase("Break the seal on the spare key, and send it out in exchange for the bent one.")),
    "points": ("portable-lock", Phrase("The points must be levered over by hand, and held by a portable lock.")),
}
_KIND_HELPED = {verb: kind for kind, (verb, _) in _HELP.items()}


class FaultMeasures:
    def __init__(self, me: Colleague, known_faults: KnownFaults) -> None:
        self._me, self._known = me, known_faults
        self._helped: set[str] = set()
        self._not_before_ms: dict[str, int] = {}  # after the other end has objected to ending it

    def note(self, event: Event) -> None:
        if type(event) is Done and event.action.verb in _KIND_HELPED:
            if self._me.states.get(name := mode(_KIND_HELPED[event.action.verb], event.action.thing)) == "announced":
                self._helped.add(name)
        elif type(event) is Abandoned and event.action.verb == "resume":
            self._not_before_ms[event.action.thing] = event.time_ms + MINUTE
        elif type(event) is Changed and event.state == "repaired":
            self._helped.discard(event.device)

    def is_cut_off(self, line: str) -> bool:
        known = self._known
        return bool(known.modes) and (
            known.has("no-contact", line) or line in known.of("line-phone", "noticed", "announced")
        )

    def substitutes(self) -> Iterator[Advice]:
        for line in self._known.of("line-phone", "noticed", "announced"):
            if not self._known.has("no-contact", line):
                why = Phrase("The line telephone is dead. Try the other connections before anything else.")
                yield self._me.act("substitute", why, "fault-unannounced", target=line)

    def send_help(self) -> Iterator[Advice]:
        for name, state in self._known.modes.items():
            kind, target = kind_and_target(name)
            if state == "announced" and kind in _HELP and name not in self._helped:
                verb, why = _HELP[kind]
                yield self._me.act(verb, why, "fault-unmeasured", thing=target)

    def resume(self, may_resume: Callable[[str, str], bool]) -> Iterator[Advice]:
        """End each repaired fault whose kind and target `may_resume` allows now."""
        for name, state in self._known.modes.items():
            over = state == "repaired" and self._can_end(*kind_and_target(name)) and may_resume(*kind_and_target(name))
            if over and self._me.due(self._not_before_ms.get(id_of(name), 0)):
                why = Phrase("The fault has been mended. Tell everyone that normal working resumes.")
                yield self._me.act("resume", why, "fault-not-ended", thing=id_of(name))

    def _can_end(self, kind: str, line: str) -> bool:
        states = self._me.states
        if kind == "line-block":
            return states[f"section:{line}"] == "free" and states[f"permit:{line}"] == "stored"
        # Ending no contact ends the line telephone's fault with it.
        return kind != "line-phone" or mode("no-contact", line) not in self._known.modes
