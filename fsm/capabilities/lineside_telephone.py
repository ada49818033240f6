"""One telephone line that runs from the base, through a box at the lineside, to the far end.

A fault that names the base cuts the lineside off from it. One that names the far end cuts that station off.
"""

from fsm.actions import VERBS_OF, Action
from fsm.capabilities.telephones import Hearers, Telephones
from fsm.core.phrase import Phrase

# What the dispatcher puts into force whether or not anyone can be told.
_IN_FORCE_UNHEARD = ("announce", "resume", "telephone-block", "portable-lock", "stop")
_TO_THE_GUARD = ("allow-shunt", "allow-leave", "spare-key")


class LinesideTelephone(Telephones):
    def set_up(self) -> None:
        super().set_up()
        self._siding = self.site.goods_siding

    def _guard_is(self, where: str) -> bool:
        return self._siding.guard_is(where).holds(self.states)

    def _needs_the_box(self, action: Action) -> bool:
        return action.seat == self._siding.guard and action.verb != "stop"

    def _telephone_km(self, action: Action) -> float | None:
        return self.desk_km(action.seat) if self._needs_the_box(action) and self._guard_is("at_siding") else None

    def _hearers(self, action: Action) -> Hearers | Phrase:
        if self._needs_the_box(action) and self._guard_is("riding"):
            return Phrase("There is no telephone on the train.")
        return self.site.dispatcher, self._siding.guard, self._siding.far_end

    def _connect(self, action: Action, hearers: Hearers) -> Hearers | Phrase:
        if line := self._part_needed(action):
            # The dispatcher's instrument shows a dead line to the far end, whoever tries it.
            finder = self.site.dispatcher if line == self._siding.far_end else action.seat
            if action.verb == "substitute":
                if failure := self._try_substitutes(line, finder):
                    return failure
            elif dead := self.faults.dead_line(line):
                return self.faults.notice(dead, finder)
        sides = self._sides(action.seat)
        return tuple(party for party in hearers if sides[party] == sides[action.seat])

    def _part_needed(self, action: Action) -> str:
        """The part of the line that must work for this message, if any."""
        siding, verb = self._siding, action.verb
        if verb in ("substitute", "locked-in"):
            return siding.far_end if action.seat == siding.far_end else action.target
        if action.seat == siding.guard or verb in _TO_THE_GUARD:
            return "" if verb == "stop" or self._guard_is("at_base") else siding.base
        return "" if verb in _IN_FORCE_UNHEARD else siding.far_end

    def _sides(self, speaker: str) -> dict[str, int]:
        """Number the parties so that those who can hear one another have the same number."""
        siding, dead = self._siding, self.faults.dead_line
        sides = {self.site.dispatcher: 0, siding.guard: 0, siding.far_end: 0}
        if dead(siding.base) and not self._guard_is("at_base"):
            sides[siding.guard] = 1
        if dead(siding.far_end):
            sides[siding.far_end] = 2
        elif speaker == siding.guard and sides[speaker] and self._guard_is("at_siding"):
            sides[siding.far_end] = 1
        return sides

    def _keep_the_block(self, action: Action, hearers: Hearers) -> None:
        line = self._siding.far_end
        in_force = self.site.line_blocks[line].by_telephone.holds(self.states)
        if action.verb not in VERBS_OF["telephone-block"] or not in_force or self.states[f"permit:{line}"] != "stored":
            return
        booking, train = self.sections.booking(f"section:{line}"), self.traffic.trains.get(action.train)
        if action.verb == "clear-back" and train and train.service.serves and booking and booking.train == train.number:
            self.sections.turn(line, action.train, self.clock.now_ms)  # it is cleared back by whoever sent it
        other = self.site.dispatcher if action.seat == line else line
        self.sections.hear(action._replace(target=other), self.clock.now_ms)
