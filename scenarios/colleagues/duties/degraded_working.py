"""A fault's way from noticed to ended: telling of it, trying the substitutes, sending help, and resuming."""

from collections.abc import Callable

from fsm.core.clock import MINUTE
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.faults import symptom
from fsm.degraded.tables import kind_and_target, mode
from fsm.events import Abandoned, Changed, Done
from fsm.listening import on
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step
from scenarios.colleagues.duties.telephones import Telephone
from scenarios.colleagues.notes.faults import KnownFaults

# For each kind of fault that help can be sent for: the capability, the verb, and why.
_HELP = {
    "lock": (
        "spare-keys",
        "spare-key",
        Phrase("Break the seal on the spare key, and send it out in exchange for the bent one."),
    ),
    "points": (
        "portable-locks",
        "portable-lock",
        Phrase("The points must be levered over by hand, and held by a portable lock."),
    ),
}


class FaultReports(Duty):
    """Whoever finds a fault tells the others."""

    def set_up(self) -> None:
        self._faults, self._telephone = self.uses(KnownFaults), self.uses(Telephone)

    @step(Urgency.ALARM)
    def announce(self) -> Steps:
        for name in [name for name, state in self._faults.modes.items() if state == "noticed"]:
            kind, target = kind_and_target(name)
            if kind == "line-phone":
                yield from self._telephone.substitutes(target)
            else:
                why = Phrase("{symptom} Everyone must know at once.", symptom=symptom(name, self.site))
                yield from self._telephone.say(self.act("announce", why, "fault-unannounced", thing=id_of(name)))


class FaultMeasures(Duty):
    """What whoever is in charge does about a fault that has been announced."""

    def set_up(self) -> None:
        self._faults, self._telephone = self.uses(KnownFaults), self.uses(Telephone)
        self._helped: set[str] = set()
        self._retry_ms: dict[str, int] = {}  # after the other end has objected to ending it
        self.in_use: list[Callable[[str], bool]] = []  # each tells whether a line with no contact must stay so

    @on(Done, "spare-key", "portable-lock")
    def _help_sent(self, event: Done) -> None:
        name = mode("lock" if event.action.verb == "spare-key" else "points", event.action.thing)
        self._helped |= {name} if self.states.get(name) == "announced" else set()

    @on(Changed, "mode repaired")
    def _repaired(self, event: Changed) -> None:
        self._helped.discard(event.device)

    @on(Abandoned, "resume")
    def _objected_to(self, event: Abandoned) -> None:
        self._retry_ms[event.action.thing] = event.time_ms + MINUTE

    @step(Urgency.PROTECT)
    def try_the_substitutes(self) -> Steps:
        for line in self._faults.of("line-phone", "announced") if self._faults.modes else ():
            yield from self._telephone.substitutes(line)

    @step(Urgency.MEND)
    def help_and_resume(self) -> Steps:
        for name, state in self._faults.modes.items():
            kind, target = kind_and_target(name)
            if state == "announced" and kind in _HELP and name not in self._helped and self._can_help(kind, target):
                yield from self._telephone.say(self.act(*_HELP[kind][1:], "fault-unmeasured", thing=target))
            elif state == "repaired" and self._can_end(kind, target) and self.due(self._retry_ms.get(id_of(name), 0)):
                why = Phrase("The fault has been mended. Tell everyone that normal working resumes.")
                yield self.act("resume", why, "fault-not-ended", thing=id_of(name))

    def _can_help(self, kind: str, target: str) -> bool:
        relay_lock = kind == "lock" and self.site.apparatus.locks[target].kind in ("opened", "electric")
        return self.site.has(_HELP[kind][0]) and not relay_lock

    def _can_end(self, kind: str, line: str) -> bool:
        if self.site.commanded_from:  # that station ends the faults
            return False
        if kind == "line-block" and not self.site.has("block-change"):
            return self.states[f"section:{line}"] == "free" and self.states[f"permit:{line}"] == "stored"
        if kind == "no-contact":
            return not any(in_use(line) for in_use in self.in_use)
        # Ending no contact ends the line telephone's fault with it.
        return kind != "line-phone" or mode("no-contact", line) not in self._faults.modes
