"""Working the equipment, and what follows by itself."""

from collections.abc import Iterable
from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.faults import modes_in_the_way
from fsm.degraded.tables import CONSENT, FAULTY, FITTING, SAFETY_TAG, kind_and_target, mode
from fsm.equipment.apparatus import Move
from fsm.equipment.refusals import Explainer
from fsm.working.work import Parts, Work, Working


class Instruments(Working):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        site = self.site
        self.explainer = Explainer(site.apparatus, site.party_names, self.states)
        self._timers: dict[Move, int] = {}
        for name, device in site.apparatus.devices.items():
            self.board.add(name, device.table, device.rest)
            if kind_of(name) in ("points", "derailer"):
                self.board.add(f"clamp:{id_of(name)}", FITTING, "off")
            elif kind_of(name) == "block":
                self.board.add(f"consent:{id_of(name)}", CONSENT, "held")
                for seat in (site.dispatcher, *device.seats):
                    self.board.add(f"tag:{seat} {id_of(name)}", FITTING, "off")
        for seat in site.seats:
            self.board.add(f"tag:{seat} {SAFETY_TAG}", FITTING, "off")

    def operate(self, action: Action) -> Work | Phrase:
        words = (action.seat, action.verb, action.thing, action.target)
        move = self.site.apparatus.move_for(*words, self.states)
        if move is None:
            return self.explainer.impossible(*words)
        if not move.needs.holds(self.states):
            return self.explainer.held(move)
        if move.verb == "throw" and self.states[f"clamp:{move.thing}"] == "on":
            return Phrase("The portable lock holds points {name}.", name=move.thing)
        barred_over = move.verb == "throw" and self.states[mode("points", move.thing)] == "worked_under"
        seconds = settings.BAR_OVER_S if barred_over else move.seconds
        return Work(move.km, seconds, lambda: self._try(move), move.steps[0].device if move.settles else "")

    def _try(self, move: Move) -> Phrase | None:
        if failed := next(filter(self.faults.stops_work, modes_in_the_way(move)), None):
            return self.faults.notice(failed, move.seat)
        self._make(move)
        if move.verb == "pull" and move.thing in self.site.signals:
            self.faults.notice(mode("signal", move.thing), move.seat)
        return None

    def _make(self, move: Move) -> None:
        lead, *followers = move.steps
        if self.board.fire(lead.device, lead.trigger, move.guard, move.seat):
            for step in followers:
                self.board.fire(step.device, step.trigger, seat=move.seat)

    def follow(self, device: str, state: str, seat: str) -> None:
        """Make the moves that this change sets off."""
        if kind_of(device) == "block":
            self.board.fire_if_able(f"consent:{id_of(device)}", "release" if state == "white" else "return", seat=seat)
        elif device.startswith("mode:signal "):
            self._signal_failed_or_mended(kind_and_target(device)[1], state)
        if reactions := self.site.apparatus.reactions_to.get(device):
            self._react(reactions)

    def _react(self, moves: Iterable[Move]) -> None:
        for move in moves:
            if move.seconds:
                self._time(move, holds=move.needs.holds(self.states))
            elif self.states[move.steps[0].device] == move.steps[0].source and not self._arm_is_held(move):
                self._make(move)

    def _time(self, move: Move, *, holds: bool) -> None:
        """A timed move is made once its guard has held for the whole time."""
        if not holds:
            self._timers.pop(move, None)
        elif move not in self._timers:
            due_ms = self._timers[move] = self.clock.now_ms + move.seconds * SECOND
            self.clock.at(due_ms, partial(self._time_is_up, move))

    def _time_is_up(self, move: Move) -> None:
        if self._timers.get(move) == self.clock.now_ms:
            del self._timers[move]
            self._make(move)

    def _signal_failed_or_mended(self, name: str, state: str) -> None:
        """A light goes to stop at once. A mended signal takes up what its lever or its relays say."""
        if state in FAULTY and self.site.signals[name].light and self.states[f"signal:{name}"] == "clear":
            self.board.fire(f"signal:{name}", "drop")
            if self.site.signals[name].seat == self.site.dispatcher and self.site.frames:  # its repeater shows it
                self.faults.notice(mode("signal", name), self.site.dispatcher)
        for each in (name, *self.site.distants_of(name)) if state in ("repaired", "sound") else ():
            self._react(move for _, move in self.site.apparatus.moves_of[f"signal:{each}"] if not move.seat)

    def _arm_is_held(self, move: Move) -> bool:
        """A failed arm stays at stop. One that is already clear can still drop."""
        if move.verb != "clear":
            return (
                any(map(self.faults.stops_work, modes_in_the_way(move))) and kind_of(move.steps[0].device) != "signal"
            )
        return self.faults.is_faulty(mode("signal", move.thing))

    def _fit_clamp(self, action: Action, trigger: str) -> Work | Phrase:
        devices = self.site.apparatus.devices
        points = devices.get(f"points:{action.thing}") or devices[f"derailer:{action.thing}"]
        if action.seat not in points.seats:
            return self.explainer.impossible(action.seat, "throw", action.thing, "")
        if trigger == "put_on" and self.states[mode("points", action.thing)] != "worked_under":
            return Phrase("You have no portable lock. The dispatcher sends one for points that have failed.")
        return self.turn(f"clamp:{action.thing}", trigger, action.seat, points.km, settings.CLAMP_S)

    def do_clamp(self, action: Action) -> Work | Phrase:
        return self._fit_clamp(action, "put_on")

    def do_unclamp(self, action: Action) -> Work | Phrase:
        return self._fit_clamp(action, "take_off")

    def _fit_tag(self, action: Action, trigger: str) -> Work | Phrase:
        if (tag := f"tag:{action.seat} {action.thing}") not in self.states:
            return Phrase("Block {name} is not on your instrument.", name=action.thing)
        return self.turn(tag, trigger, action.seat, self.desk_km(action.seat), settings.KEY_S)

    def do_tag(self, action: Action) -> Work | Phrase:
        return self._fit_tag(action, "put_on")

    def do_untag(self, action: Action) -> Work | Phrase:
        return self._fit_tag(action, "take_off")
