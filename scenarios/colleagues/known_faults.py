"""What a seat knows of the faults, and the duties that every seat has toward them."""

from collections.abc import Iterator

from fsm.core.guards import Is, Not, all_of, devices_in
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.faults import modes_in_the_way, symptom
from fsm.degraded.tables import KNOWN, SAFETY_TAG, SOUND, kind_and_target, mode
from fsm.equipment.apparatus import Move
from fsm.events import Changed
from fsm.running.routes import Route
from scenarios.colleagues.colleague import Advice, Colleague


class KnownFaults:
    def __init__(self, me: Colleague) -> None:
        self._me = me
        self._site = me.site
        self._states = me.states
        self.modes: dict[str, str] = {}  # those that this seat has found or been told of, until they are ended
        self._tags: set[str] = set()

    def note(self, event: Changed) -> bool:
        if kind_of(event.device) == "tag" and event.seat == self._me.seat:
            (self._tags.add if event.state == "on" else self._tags.discard)(event.device)
        if kind_of(event.device) != "mode":
            return False
        finder = event.seat or self._site.dispatcher
        if event.state in SOUND:
            self.modes.pop(event.device, None)
        elif event.state != "failed" and (event.state != "noticed" or finder == self._me.seat):
            self.modes[event.device] = event.state
        elif event.state == "noticed":
            self.modes.pop(event.device, None)
        return event.state != "failed"

    def has(self, kind: str, target: str = "") -> bool:
        """Whether the thing is known to be out of order."""
        return self.modes.get(mode(kind, target), "repaired") != "repaired"

    def of(self, kind: str, *states: str) -> list[str]:
        found = (kind_and_target(name) for name, state in self.modes.items() if state in states)
        return [target for found_kind, target in found if found_kind == kind]

    def stops(self, move: Move) -> bool:
        for name in modes_in_the_way(move) if self.modes else ():
            helped = self.modes.get(name) == "worked_under" and kind_and_target(name)[0] in ("lock", "points")
            if self.has(*kind_and_target(name)) and not helped:
                return True
        return False

    def open_crossings(self, line: str) -> list[str]:
        """Those that cannot be shut, or whose lights are dark."""
        failed = self.of("crossing", *KNOWN)
        return [n for n in failed if n in self._site.crossings_of(line) and self._states.get(f"barrier:{n}") != "down"]

    def hinders(self, route: Route) -> bool:
        """Whether the route's signal cannot be cleared."""
        block = route.block
        white = self._states.get(f"block:{block}") == "white"
        if self._site.is_stuck(block, self._states) or self._line_block_hinders(route):
            return True
        if not self.modes:
            return False
        if self.has("signal", route.signal) or (self.has("block-instrument", block) and not white):
            return True
        if any(self.has("track-circuit", name) for name in route.circuits):
            return True
        stuck = (other for other in self.of("block-instrument", *KNOWN) if self._states[f"block:{other}"] == "white")
        if any(other != block and self._keeps_back(other, route) for other in stuck):
            return True
        open_ones = [name for line in route.lines for name in self.open_crossings(line)]
        return any(self._site.is_tied(name) for name in open_ones)

    def _line_block_hinders(self, route: Route) -> bool:
        if route.kind != "departure" or (block := self._site.line_blocks.get(route.neighbour)) is None:
            return False
        if block.by_telephone.holds(self._states):
            return not all_of(block.may_send("outbound"), block.unused).holds(self._states)
        return self._states.get(f"line-clear:{block.line}") == "barred"

    def _keeps_back(self, block: str, route: Route) -> bool:
        """Whether this block, stuck at white, holds the route's own: on one line, by a key, or in an opposing route."""
        apparatus = self._site.apparatus

        def keys_of(signal: str) -> set[str]:
            return {apparatus.locks[lock].keys[0] for lock in apparatus.locks_on.get(f"block:{signal}", ())}

        if self._site.signals[block].line == route.neighbour or keys_of(block) & keys_of(route.signal):
            return True
        own = {device for term in (route.released, route.cleared) for device in devices_in(term)}
        moves = (move for device in own for _, move in apparatus.moves_of[device])
        return any(Not(Is(f"block:{block}", "white")) in move.needs.terms for move in moves)

    def announcements(self) -> Iterator[Advice]:
        for name, state in self.modes.items():
            if state == "noticed" and kind_and_target(name)[0] != "line-phone":
                why = Phrase("{symptom} Everyone must know at once.", symptom=symptom(name))
                yield self._me.act("announce", why, "fault-unannounced", thing=id_of(name))

    def tagging(self) -> Iterator[Advice]:
        me, apparatus = self._me, self._site.apparatus
        if not (self.modes or self._tags):
            return
        wanted = {}
        for name in self.of("block-instrument", *KNOWN):
            wanted[f"tag:{me.seat} {name}"] = Phrase("A warning tag on the block reminds you that it has failed.")
        for name in self.of("points", *KNOWN):
            if f"points:{name}" in apparatus.devices and me.seat in (
                self._site.dispatcher,
                apparatus.keeper(f"points:{name}"),
            ):
                why = Phrase("The safety tag on your desk reminds you that people are working on the track.")
                wanted[f"tag:{me.seat} {SAFETY_TAG}"] = why
        for tag, why in wanted.items():
            if self._states.get(tag) == "off":
                yield me.act("tag", why, "tags", thing=tag.partition(" ")[2])
        for tag in sorted(self._tags - wanted.keys()):
            why = Phrase("What the tag warned of is over.")
            yield me.act("untag", why, "tags", thing=tag.partition(" ")[2])
