"""Working the locked equipment: keys, points, levers, block windows, barriers and buttons.

The station file is built into `Move`s, each with one guard, so key locks, lever frames and panels all run here.
Their machines are in `fsm.equipment`.
"""

from collections.abc import Iterable
from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.clock import Timers
from fsm.core.guards import AllOf, AnyOf, Guard, Is, all_of
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.faults import modes_in_the_way
from fsm.degraded.tables import mode
from fsm.equipment.apparatus import Move

_BUTTONS = ("press", "close", "reopen")
# The moves by which a fault is worked round, with that fault's kind.
_MEASURES = {"crank": "points", "clamp": "points", "call-on": "signal", "hold-open": "crossing-stuck"}


class Interlocking(Capability):
    def set_up(self) -> None:
        self._apparatus = apparatus = self.site.apparatus
        self._timers = Timers(self.clock)
        for name, device in apparatus.devices.items():
            self.board.add(name, device.table, device.rest)
        self.hooks.on_action(apparatus.seats_by_verb, self._operate)
        self.hooks.on_fault("signal", self._signal_mended)

    def _operate(self, action: Action) -> Answer:
        words = (action.seat, action.verb, action.thing, action.target)
        move = self._apparatus.move_for(*words, self.states)
        if move is None and action.verb in _BUTTONS:  # a button can be pressed whatever it then does
            move = next((each for each in self._apparatus.moves if each[:4] == words), None)
        if move is None:
            return self.explainer.impossible(*words)
        if not move.needs.holds(self.states):
            return self._why_held(move)
        barred_over = move.verb == "throw" and self.states.get(mode("points", move.thing)) == "worked_under"
        seconds = settings.BAR_OVER_S if barred_over else move.seconds
        return PendingAction(move.km, seconds, partial(self._try, move), move.steps[0].device if move.settles else "")

    def _why_held(self, move: Move) -> Phrase:
        if move.verb not in _BUTTONS:
            guard = self._for_the_route_set(move.guard) if move.verb == "pull" else move.guard
            unset = Phrase(
                "Lever {name} will not move until the lever of one of its routes is pulled.", name=move.thing
            )
            return unset if guard is None else self.explainer.held(move._replace(guard=guard))
        return Phrase("Button {name} does nothing: {causes}.", name=move.thing, causes=self.explainer.unmet(move.needs))

    def _for_the_route_set(self, guard: Guard) -> Guard | None:
        """A signal's lever serves many routes, so only the one that is set is spoken of. None if none is."""
        if isinstance(guard, AllOf):
            terms = [self._for_the_route_set(term) for term in guard.terms]
            return None if None in terms else all_of(*(term for term in terms if term is not None))
        ways = guard.terms if isinstance(guard, AnyOf) else ()
        firsts = [way.terms[0] if isinstance(way, AllOf) and way.terms else way for way in ways]
        if ways and all(isinstance(first, Is) and kind_of(first.device) == "route-lever" for first in firsts):
            return next((way for way, first in zip(ways, firsts, strict=True) if first.holds(self.states)), None)
        return guard

    def _try(self, move: Move) -> Phrase | None:
        if failed := self._fault_in_the_way(move):
            return self.faults.notice(failed, move.seat)
        self._make(move)
        if move.verb in _MEASURES and (name := mode(_MEASURES[move.verb], move.thing)) in self.states:
            self.faults.work_under(name, move.seat)
        return None

    def _fault_in_the_way(self, move: Move) -> str:
        if not self.faults.have_occurred:
            return ""
        if move.verb == "insert" and self._apparatus.locks[move.target].kind == "opened":
            return ""  # a jam only keeps a key in
        lead = move.steps[0].device
        if kind_of(lead) in ("points", "derailer") and f"detection:{id_of(lead)}" in self.states:
            return ""  # these fail by losing their detection, which the guards read
        return next(filter(self.faults.stops_work, modes_in_the_way(move)), "")

    def _make(self, move: Move) -> None:
        lead, *followers = move.steps
        if self.board.fire(lead.device, lead.trigger, move.guard, move.seat):
            for step in followers:
                self.board.fire(step.device, step.trigger, seat=move.seat)

    def follow(self, device: str) -> None:
        """Make the self-acting moves that a change of this device sets off."""
        if moves := self._apparatus.reactions_to.get(device):
            self._react(moves)

    def _react(self, moves: Iterable[Move]) -> None:
        states = self.states
        for move in moves:
            lead = move.steps[0]
            holds = states[lead.device] == lead.source and move.guard.holds(states)
            if move.seconds:
                self._time(move, holds=holds)
            elif holds and move.verb == "clear" and self.faults.is_faulty(mode("signal", move.thing)):
                self._stay_at_stop(move.thing)
            elif holds and not (failed := self._fault_in_the_way(move)):
                self._make(move)
            elif holds and move.verb == "throw":  # the panel shows that the points have not run
                self.faults.show(failed, self._apparatus.keeper(lead.device))

    def _time(self, move: Move, *, holds: bool) -> None:
        """Make a timed move once its guard has held for the whole time."""
        if not holds:
            self._timers.cancel(move)
        elif move not in self._timers:
            self._timers.start(move, move.seconds, partial(self._make, move))

    def _stay_at_stop(self, name: str) -> None:
        """Let whoever has just tried to clear a failed signal notice that it did not."""
        signal = self.site.signals[name]
        if f"lever:{name}" in self.states or signal.kind not in ("distant", "block"):
            self.faults.notice(mode("signal", name), signal.seat)

    def _signal_mended(self, name: str, state: str) -> None:
        """Let a mended signal take up what its lever or its relays say."""
        for each in (name, *self.site.distants_of(name)) if state in ("repaired", "sound") else ():
            self._react(move for _, move in self._apparatus.moves_of[f"signal:{each}"] if not move.seat)
