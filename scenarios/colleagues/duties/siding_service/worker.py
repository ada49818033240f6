"""What everyone on a siding's line knows: where the goods train and its keys are, and what has been said about it."""

from fsm.core.machine import id_of
from fsm.equipment.tables import with_seat
from fsm.events import Abandoned, Changed, Done, Halted, Notice, Ready, Said, Shunted
from fsm.listening import on
from scenarios.colleagues.colleague import Advice, Duty, Steps
from scenarios.colleagues.duties.interlocking import Interlocking
from scenarios.colleagues.duties.telephones import Telephone
from scenarios.colleagues.notes.faults import KnownFaults
from scenarios.colleagues.notes.papers import Papers

COMING_OUT_MS = 10 * 60_000  # from asking for consent to standing ready on the line


class SidingDuty(Duty):
    WAKES_FOR = tuple((sort,) for sort in (Changed, Done, Abandoned, Notice, Halted, Ready, Shunted))

    def set_up(self) -> None:
        self.siding, self.apparatus = self.site.goods_siding, self.site.apparatus
        self.block = self.site.line_blocks[self.siding.far_end]
        self.faults, self.papers = self.uses(KnownFaults), self.uses(Papers)
        self.gear, self.telephone = self.uses(Interlocking), self.uses(Telephone)
        self.goods = ""  # the goods train that is out
        self.key_issued = False
        self.leaving = self.may_leave = False  # what has been said about the goods train since it last moved

    @on(Done, "give")
    def _key_given(self, event: Done) -> None:
        if event.action.thing in self.siding.keys.values():
            self.key_issued = event.action.target == self.siding.guard

    @on(Said, "leaving", "allow-leave")
    def _leaving_spoken_of(self, event: Said) -> None:
        if event.action.train == self.goods:
            self.leaving |= event.action.verb == "leaving"
            self.may_leave |= event.action.verb == "allow-leave"

    @on(Changed, "whereabouts")
    def _guard_moved(self, event: Changed) -> None:
        self.key_issued = False

    @on(Changed, "train")
    def _goods_train_moved(self, event: Changed) -> None:
        if self.services[train := id_of(event.device)].serves:
            self.goods = "" if event.state == "gone" else train
            if event.state in ("approaching", "shunt_move"):
                self.leaving = self.may_leave = False

    def is_jammed(self, *states: str) -> bool:
        return any(self.apparatus.locks[name].kind == "opened" for name in self.faults.found("lock", *states))

    def is_troubled(self, *states: str) -> bool:
        """Whether there is a fault after which the train leaves only on the dispatcher's order."""
        found = self.faults.found
        return bool(
            found("points", *states) or found("lock", *states) or self.siding.signal in found("signal", *states)
        )

    def keys_at_the_siding(self) -> list[str]:
        """The dispatcher's keys that are in a lock there."""
        locks = {f"in:{id_of(name)}" for name in self.apparatus.kept_by(self.siding.guard, "lock")}
        return [key for key in self.siding.keys.values() if self.states[f"key:{key}"] in locks]

    def guard_has_a_key(self) -> bool:
        return any(self.states[f"key:{key}"] == with_seat(self.siding.guard) for key in self.siding.keys.values())

    def ring(self, line: str, advice: Advice) -> Steps:
        return self.telephone.say(advice, line)
