"""What a seat knows of the faults."""

from fsm.core.guards import Is, Not, all_of, devices_in
from fsm.degraded.faults import modes_in_the_way
from fsm.degraded.tables import KNOWN, SOUND, kind_and_target, mode
from fsm.equipment.apparatus import Move
from fsm.events import Changed
from fsm.listening import on
from fsm.running.routes import Route
from scenarios.colleagues.colleague import Duty

FOUND = ("noticed", *KNOWN)


class KnownFaults(Duty):
    def set_up(self) -> None:
        self.modes: dict[str, str] = {}  # those that this seat has found or been told of, until they are ended
        self.shown: dict[str, Changed] = {}  # the last change of each that shows at all

    @on(Changed, "mode")
    def _changed(self, event: Changed) -> None:
        if event.state in ("noticed", "failed", *SOUND):
            self.modes.pop(event.device, None)
        finder = event.seat or self.site.dispatcher
        if event.state in (*KNOWN, "repaired") or (event.state, finder) == ("noticed", self.seat):
            self.modes[event.device] = event.state
        self.shown[event.device] = event
        if event.state in SOUND:
            del self.shown[event.device]

    def found(self, kind: str, *states: str) -> list[str]:
        """The targets of the faults of this kind that are in these states, whoever found them."""
        found = (kind_and_target(name) for name, change in self.shown.items() if change.state in states)
        return [target for each, target in found if each == kind]

    def is_cut_off(self, line: str) -> bool:
        return bool(self.modes) and (
            self.has("no-contact", line) or line in self.of("line-phone", "noticed", "announced")
        )

    def has(self, kind: str, target: str = "") -> bool:
        """Whether the thing is known to be out of order."""
        return self.modes.get(mode(kind, target), "repaired") != "repaired"

    def is_known(self, kind: str, target: str = "") -> bool:
        """Whether everybody has been told of it."""
        return self.modes.get(mode(kind, target)) in KNOWN

    def of(self, kind: str, *states: str) -> list[str]:
        found = (kind_and_target(name) for name, state in self.modes.items() if state in states)
        return [target for found_kind, target in found if found_kind == kind]

    def stops(self, move: Move) -> bool:
        """Whether a fault keeps this move from being made. A jammed central lock only keeps a key in."""
        if move.verb == "insert" and self.site.apparatus.locks[move.target].kind == "opened":
            return False
        for name in modes_in_the_way(move) if self.modes else ():
            helped = self.modes.get(name) == "worked_under" and kind_and_target(name)[0] in ("lock", "points")
            if self.has(*kind_and_target(name)) and not helped:
                return True
        return False

    def open_crossings(self, line: str) -> list[str]:
        """Those that cannot be shut, or whose lights are dark."""
        failed = self.of("crossing", *FOUND)
        return [n for n in failed if n in self.site.crossings_of(line) and self.states.get(f"barrier:{n}") != "down"]

    def hinders(self, route: Route) -> bool:
        """Whether the route's signal cannot be cleared. One that has dropped stays so while its lever is over."""
        if self.states[f"signal:{route.signal}"] == "dropped":
            return True
        block = route.block
        white = self.states.get(f"block:{block}") == "white"
        if self.site.is_stuck(block, self.states) or self._line_block_hinders(route):
            return True
        if not self.modes:
            return False
        if self.has("signal", route.signal) or (self.has("block-instrument", block) and not white):
            return True
        if any(self.has("track-circuit", name) for name in route.circuits):
            return True
        stuck = (other for other in self.of("block-instrument", *KNOWN) if self.states[f"block:{other}"] == "white")
        if any(other != block and self._keeps_back(other, route) for other in stuck):
            return True
        open_ones = [name for line in route.lines for name in self.open_crossings(line)]
        return any(self.site.is_tied(name) for name in open_ones)

    def _line_block_hinders(self, route: Route) -> bool:
        if (block := self.site.line_blocks.get(route.leads_to)) is None:
            return False
        if block.by_telephone.holds(self.states):
            return not all_of(block.may_send("outbound"), block.unused).holds(self.states)
        return self.states.get(f"line-clear:{block.line}") == "barred"

    def _keeps_back(self, block: str, route: Route) -> bool:
        """Whether this block, stuck at white, holds the route's own: on one line, by a key, or in an opposing route."""
        apparatus = self.site.apparatus

        def keys_of(signal: str) -> set[str]:
            return {apparatus.locks[lock].keys[0] for lock in apparatus.locks_on.get(f"block:{signal}", ())}

        if self.site.signals[block].line == route.neighbour or keys_of(block) & keys_of(route.signal):
            return True
        own = {device for term in (route.released, route.cleared) for device in devices_in(term)}
        moves = (move for device in own for _, move in apparatus.moves_of[device])
        return any(Not(Is(f"block:{block}", "white")) in move.needs.terms for move in moves)
