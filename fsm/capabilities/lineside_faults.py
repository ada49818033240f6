"""Faults at a place where nobody is stationed: the guard comes upon them, and protects the spot."""

from functools import partial
from typing import TYPE_CHECKING

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.degraded.tables import FITTING, KNOWN, mode
from fsm.events import Changed, Looked

if TYPE_CHECKING:
    from fsm.siding.traffic import SidingTraffic


class LinesideFaults(Capability):
    traffic: "SidingTraffic"

    def set_up(self) -> None:
        self._siding, hooks = self.site.goods_siding, self.hooks
        for name in (*self._siding.line_points, *self.site.light_crossings):
            self.board.add(f"protection:{name}", FITTING, "off")
        hooks.on_action("protect", self._protect)
        hooks.on_action("look", lambda action: PendingAction(None, settings.LOOK_S, partial(self._look, action.seat)))
        hooks.on_change("whereabouts", self._guard_moved)
        hooks.on_change(("mode", "key", "crossing", "whereabouts"), self._watch_the_signal)
        hooks.on_fault("points", self._maintainer_has_been)

    @property
    def _guard_is_here(self) -> bool:
        return self._siding.guard_is("at_siding").holds(self.states)

    def _protect(self, action: Action) -> Answer:
        crossing = self.site.light_crossings.get(action.thing)
        km = crossing.km if crossing else self.site.apparatus.devices[f"points:{action.thing}"].km
        return self.fit(f"protection:{action.thing}", action.seat, km, settings.PROTECT_S, on=True)

    def _look(self, seat: str) -> None:
        occupied: list[tuple[str, str]] = []
        if seat == self._siding.guard and self._guard_is_here:
            for name in self.site.apparatus.ids_of("points", "derailer"):
                self.faults.notice(mode("points", name), seat)
            occupied = [(track, name) for track, names in self.traffic.standing.items() for name in names]
        self.emit(Looked(self.clock.now_ms, seat, tuple(occupied)))

    def _guard_moved(self, event: Changed) -> None:
        for name in self._siding.line_points if self._guard_is_here else ():
            self.faults.notice(mode("points", name), self._siding.guard)
        for name in self.site.light_crossings:
            self.board.fire_if_able(f"protection:{name}", "take_off")

    def _watch_the_signal(self, event: Changed) -> None:
        name = mode("signal", self._siding.signal)
        if self.states[name] == "failed" and self._guard_is_here:
            moves = self.site.apparatus.moves_of[f"signal:{self._siding.signal}"]
            if any(move.verb == "clear" and move.guard.holds(self.states) for _, move in moves):
                self.faults.notice(name, self._siding.guard)

    def _maintainer_has_been(self, name: str, state: str) -> None:
        """He locks points that he has passed for traffic, and takes the lock away when he has mended them."""
        if state not in ("worked_under", "repaired"):
            return
        on_the_line = name in self._siding.line_points
        if on_the_line:
            self.board.fire_if_able(f"protection:{name}", "take_off")
        if state not in KNOWN:
            self.board.fire_if_able(f"clamp:{name}", "take_off")
        elif on_the_line and self.site.apparatus.at_rest([f"points:{name}"]).holds(self.states):
            self.board.fire_if_able(f"clamp:{name}", "put_on")
