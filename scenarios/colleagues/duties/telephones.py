"""Getting a message through, on each sort of telephone."""

from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from scenarios.colleagues.colleague import Advice, Duty, Steps
from scenarios.colleagues.notes.faults import FOUND, KnownFaults


class Telephone(Duty):
    """A circuit for each line, with other connections to fall back on."""

    def set_up(self) -> None:
        self._faults = self.uses(KnownFaults)

    def say(self, advice: Advice, line: str = "") -> Steps:
        """The message, unless it is for a line that cannot carry it."""
        if not line or (self.states[f"permit:{line}"] == "stored" and not self._faults.is_cut_off(line)):
            yield advice

    def substitutes(self, line: str) -> Steps:
        if self.states[mode("line-phone", line)] in ("noticed", "announced") and not self.has_no_contact(line):
            why = Phrase("The line telephone is dead. Try the other connections before anything else.")
            yield self.act("substitute", why, "fault-unannounced", target=line)

    def has_no_contact(self, line: str) -> bool:
        return self._faults.has("no-contact", line)


class PartyLine(Telephone):
    """One line for all, on which each party is called by its own rings. It has no substitute."""

    @property
    def is_dead(self) -> bool:
        return self._faults.has("box-phone", self.seat) or self.has_no_contact(self.site.commanded_from)

    def say(self, advice: Advice, line: str = "") -> Steps:
        if advice.action.verb == "portable-lock":  # it is at hand
            yield advice
        elif not self.is_dead:
            yield from [advice] if advice.action.verb == "noted" else self.ring_and_say(advice)

    def ring_and_say(self, advice: Advice) -> Steps:
        party = advice.action.target
        if party in self.site.rings and self.states[f"receiver:{party}"] == "on_hook":
            why = Phrase("Three places share this line, and each answers to its own rings. Call {name}.", name=party)
            yield self.act("ring", why, amount=self.site.rings[party])
        yield advice


class LinesideTelephone(Telephone):
    """One line in two parts, with a box at the siding between them."""

    def has_no_contact(self, line: str) -> bool:
        return self.states[mode("no-contact", line)] in FOUND

    def say(self, advice: Advice, line: str = "") -> Steps:
        siding, action = self.site.goods_siding, advice.action
        away = self.seat == siding.guard and not siding.guard_is("at_base").holds(self.states)
        if away and not siding.guard_is("at_siding").holds(self.states):
            return
        line = line or siding.base * (away or action.verb == "spare-key" or action.thing == f"no-contact {siding.base}")
        yield from self.substitutes(line) if line else ()
        if line and self.has_no_contact(line):
            self.await_(Phrase("Nothing reaches {name}. Wait for the repair.", name=line))
        else:
            yield advice
