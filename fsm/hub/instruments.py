"""Working a hub's equipment, what follows by itself, and how each of its faults shows."""

from collections.abc import Iterable
from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.guards import AllOf, AnyOf
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, kind_and_target, mode
from fsm.equipment.apparatus import Move
from fsm.hub.work import AtHub
from fsm.working.instruments import Instruments
from fsm.working.work import Parts, Work

_MEASURES = {"crank": "points", "clamp": "points", "call-on": "signal", "hold-open": "crossing-stuck"}


class HubInstruments(AtHub, Instruments):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self._reactions = self.site.apparatus.reactions_to
        self._shorted: set[str] = set()

    def operate(self, action: Action) -> Work | Phrase:
        words = (action.seat, action.verb, action.thing, action.target)
        move = self.site.apparatus.move_for(*words, self.states)
        if move is None:
            return self.explainer.impossible(*words)
        if not (move.guard.holds(self.states) and all(self.states[s.device] == s.source for s in move.steps)):
            return self._why_held(move)
        return Work(None, move.seconds, partial(self._try, move), move.steps[0].device if move.settles else "")

    def _why_held(self, move: Move) -> Phrase:
        """A signal's lever serves dozens of routes, so only the one that is set is spoken of."""
        if (move.verb, kind_of(move.steps[0].device)) != ("pull", "lever"):
            return self.explainer.held(move)
        ways = move.guard.terms if isinstance(move.guard, AnyOf) else (move.guard,)
        for way in ways:
            if isinstance(way, AllOf) and way.terms[0].holds(self.states):
                return self.explainer.held(move._replace(guard=way))
        return Phrase("Lever {name} will not move until the lever of one of its routes is pulled.", name=move.thing)

    do_clamp = do_unclamp = operate

    def _try(self, move: Move) -> Phrase | None:
        if move.verb == "release" and self.faults.is_faulty(name := mode("block-instrument", move.thing)):
            return self.faults.notice(name, move.seat)
        self._make(move)
        if (name := mode(_MEASURES.get(move.verb, ""), move.thing)) in self.states:
            self.faults.work_under(name, move.seat)
        return None

    def follow(self, device: str, state: str, seat: str) -> None:
        if moves := self._reactions.get(device):
            self._react(moves)
        elif device.startswith("mode:"):
            self._fault_changed(*kind_and_target(device), state)

    def _react(self, moves: Iterable[Move]) -> None:
        states = self.states
        for move in moves:
            lead = move.steps[0]
            holds = states[lead.device] == lead.source and move.guard.holds(states)
            if move.seconds:
                self._time(move, holds=holds)
            elif holds and move.verb == "clear" and self.faults.is_faulty(name := mode("signal", move.thing)):
                self.faults.notice(name, self.site.signals[move.thing].seat)
            elif holds:
                self._make(move)

    def _fault_changed(self, kind: str, target: str, state: str) -> None:
        name, hub = mode(kind, target), self.hub
        faulty = self.faults.is_faulty(name)
        finder = hub.panel if kind in ("track-circuit", "line-block", "overhead") else ""
        if kind == "signal":
            was_clear = self.states[f"signal:{target}"] == "clear"
            self._signal_failed_or_mended(target, state)
            finder = self.site.signals[target].seat if was_clear else ""
        elif kind == "points":
            self.board.fire_if_able(f"detection:{target}", "lose" if faulty else "regain")
            finder = hub.points[target].seat
        elif kind == "track-circuit" and faulty != (target in self._shorted):
            self._shorted ^= {target}
            self.traffic.count(target, 1 if faulty else -1)
            self.traffic.show_circuits()
        elif kind == "line-block":
            self.board.fire_if_able(f"line-block:{target}", "fail" if faulty else "mend")
            if state in KNOWN and self.board.fire_if_able(f"working:{target}", "telephone_block"):
                self.clock.at(self.clock.now_ms, partial(self.faults.work_under, name))
            elif state == "ended":
                self.board.fire_if_able(f"working:{target}", "automatic_block")
                if (clear := f"line-clear:{target}") in self.states:  # the telephone gave the last clear-back
                    self.board.fire_if_able(clear, "clear_back")
        elif kind in ("crossing", "crossing-stuck", "crossing-emergency"):
            self._crossing_changed(target)
            finder = self.site.light_crossings[target].seat
        elif kind in ("register", "line-phone") or (
            kind == "no-contact" and self.states[mode("line-phone", target)] in KNOWN
        ):
            # The register runs over the same wires, and shows their state.
            finder = self.site.dispatcher
        if state == "failed" and finder:
            self.clock.at(self.clock.now_ms, partial(self._shows, name, finder))

    def _shows(self, name: str, seat: str) -> None:
        self.faults.notice(name, seat)

    def _crossing_changed(self, name: str) -> None:
        failed, stuck, weak = (
            self.faults.is_faulty(mode(kind, name)) for kind in ("crossing", "crossing-stuck", "crossing-emergency")
        )
        health = f"health:{name}"
        if self.states[health] != ("failed" if failed else "emergency" if weak else "healthy"):
            for trigger in ["fail"] if failed else ["mend", "lose_mains"][: 1 + weak]:
                self.board.fire_if_able(health, trigger)
        self.board.fire_if_able(f"sticking:{name}", "stick" if stuck else "unstick")

    def do_check_points(self, action: Action) -> Work:
        return Work(None, settings.LOOK_S)
