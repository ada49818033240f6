"""A party line, on which each place is called by its own number of rings, and a telephone to the commanding station.

Both run on the same wires, and there is no substitute for them.
"""

from functools import partial

from fsm.actions import VERBS, Action
from fsm.capabilities.telephones import Hearers, Telephones
from fsm.core import settings
from fsm.core.clock import Timers
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.equipment.frame import RECEIVER, is_unstaffed

_ON_THE_SPOT = ("stop", "portable-lock")  # the keeper needs no telephone for these


class PartyLine(Telephones):
    def set_up(self) -> None:
        super().set_up()
        self._keeper = self.site.dispatcher
        self._line = next(
            circuit for circuit in self.site.circuits if {self._keeper, self.site.commanded_from} <= {*circuit}
        )
        self._hanging_up = Timers(self.clock)
        self._rung: set[str] = set()  # who has tested the bell since the telephones died
        for party in self._line:
            self.board.add(f"receiver:{party}", RECEIVER, "on_hook")
        self.hooks.on_message("bell", self._test_by_bell)
        self.hooks.on_fault("box-phone", self._forget_the_test)

    def _telephone_km(self, action: Action) -> float | None:
        return self.desk_km(action.seat)

    def _hearers(self, action: Action) -> Hearers | Phrase:
        if action.seat == self._keeper and is_unstaffed(self.states):
            return Phrase("You have signed off. Sign on first.")
        if action.verb == "ring" and not self.site.rings:
            return Phrase("This line has no calling codes. Just speak.")
        if action.target in self.site.branches:  # the branch is worked from the commanding station
            return Phrase("Your telephone does not reach {party}.", party=self.site.name_of(action.target))
        return self._line if VERBS[action.verb].group == "line" else (self._keeper, self.site.commanded_from)

    def _connect(self, action: Action, hearers: Hearers) -> Hearers | Phrase:
        dead = self.faults.dead_party_line()
        if action.seat == self._keeper and action.verb not in _ON_THE_SPOT:
            if dead:
                return self.faults.notice(dead, action.seat)
            if action.verb in ("clear-back", "confirm") and (code := self._unrung(action.target)):
                return Phrase("Nobody at {name} has picked up. Ring first: {count}.", name=action.target, count=code)
        if not self.faults.keeper_is_cut_off():
            return hearers
        if action.verb in _ON_THE_SPOT or dead == mode("no-contact", self.site.commanded_from):
            return (action.seat,)
        return tuple(party for party in hearers if party != self._keeper)

    def _unrung(self, party: str) -> int:
        return self.site.rings.get(party, 0) if self.states.get(f"receiver:{party}") == "on_hook" else 0

    def _keep_the_block(self, action: Action, hearers: Hearers) -> None:
        if VERBS[action.verb].group == "line" or action.verb == "expect":
            self._pick_up(action, hearers)
            if action.target in hearers or action.verb == "expect":
                self.sections.hear(action, self.clock.now_ms)

    def _pick_up(self, action: Action, hearers: Hearers) -> None:
        rung = [party for party, code in self.site.rings.items() if (action.verb, action.amount) == ("ring", code)]
        for party in (party for party in (action.seat, *rung) if party in hearers and party in self._line):
            if self.states[receiver := f"receiver:{party}"] == "on_hook":
                self.board.fire(receiver, "pick_up")
            self._hanging_up.start(party, settings.HANG_UP_S, partial(self.board.fire, receiver, "hang_up"))

    def _test_by_bell(self, action: Action) -> None:
        """Four rings call the other end to the telephone. Four each way show that only the telephone has failed."""
        dead = mode("box-phone", self._keeper)
        if action.amount == settings.TELEPHONE_RINGS and self.states[dead] in ("failed", "noticed"):
            self._rung.add(action.seat)
            self.faults.notice(dead, self._keeper)
            if self._rung == {self._keeper, self.site.commanded_from}:
                self.board.fire(dead, "announce", seat=action.seat)

    def _forget_the_test(self, seat: str, state: str) -> None:
        if state in ("failed", "repaired"):
            self._rung.clear()
