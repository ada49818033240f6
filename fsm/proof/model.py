"""A place's equipment as a system of steps, each with what it needs and what it changes."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from fsm.core.guards import AllOf, Is, all_of, devices_in
from fsm.equipment.apparatus import Apparatus, Move

States = dict[str, str]
_MOST_REACTIONS = 1000


class Step(NamedTuple):
    """`kind` is person, self (at once, by itself), settle (the end of a slow move) or outside (a train, say)."""

    kind: str
    needs: AllOf
    sets: tuple[tuple[str, str], ...]
    move: Move | None = None


class Model:
    """With `at_once`, slow moves take no time, as they seem to in a script."""

    def __init__(self, apparatus: Apparatus, *, at_once: bool = False) -> None:
        self.apparatus = apparatus
        devices = apparatus.devices
        # A neighbour's signal hangs on the telephone block, which is no part of the locking.
        moves = [move for move in apparatus.moves if all(name in devices for name in devices_in(move.guard))]
        self.steps = [step for move in moves for step in self._steps_of(move, at_once)]
        for name, device in devices.items():
            outside = apparatus.is_outside(name)
            slow = not at_once and any(move.settles for _, move in apparatus.moves_of[name])
            for row in device.table.rows:
                if row.source != row.dest and (outside or (slow and row.trigger == "settle")):
                    step = Step("outside" if outside else "settle", all_of(Is(name, row.source)), ((name, row.dest),))
                    self.steps += [step] * (step not in self.steps[-len(device.table.rows) :])
        self.values: dict[str, list[str]] = {name: [device.rest] for name, device in devices.items()}
        self.setting: dict[tuple[str, str], list[Step]] = {}
        self._reacting: dict[str, list[Step]] = {}
        for step in self.steps:
            for name, state in step.sets:
                self.setting.setdefault((name, state), []).append(step)
                self.values[name] += [state] * (state not in self.values[name])
            for name in dict.fromkeys(devices_in(step.needs)) if step.kind == "self" else ():
                self._reacting.setdefault(name, []).append(step)
        self.rest: States = {name: device.rest for name, device in devices.items()}

    def _steps_of(self, move: Move, at_once: bool) -> Iterator[Step]:
        sets = [(step.device, step.dest) for step in move.steps]
        if move.settles and not at_once:
            sets[0] = (move.steps[0].device, self.apparatus.halfway(move))
        # One that acts by itself after a delay leaves time for anything else.
        kind = "person" if move.seat else "outside" if move.seconds else "self"
        yield Step(kind, move.needs, tuple(sets), move)

    def after(self, states: Mapping[str, str], step: Step) -> States | None:
        """With all that follows by itself. None if that never comes to an end."""
        states, changed = {**states, **dict(step.sets)}, [name for name, _ in step.sets]
        for _ in range(_MOST_REACTIONS):
            if not changed:
                return states
            for reaction in self._reacting.get(changed.pop(0), ()):
                if reaction.needs.holds(states):
                    states.update(reaction.sets)
                    changed += [name for name, _ in reaction.sets]
        return None

    def play(self, steps: Iterable[Step], start: Mapping[str, str] | None = None) -> list[States] | None:
        """The state before and after each step, or None if one of them cannot be made."""
        history = [dict(start or self.rest)]
        for step in steps:
            if not step.needs.holds(history[-1]) or (states := self.after(history[-1], step)) is None:
                return None
            history.append(states)
        return history


def shortened(steps: list[Step], will_do: Callable[[list[Step]], bool]) -> list[Step]:
    """Without any step, or any run of steps, that can be done without."""
    for width in (8, 4, 2, 1, 2, 1):
        for first in reversed(range(len(steps))):
            if will_do(fewer := steps[:first] + steps[first + width :]):
                steps = fewer
    for first, second in combinations(range(len(steps)), 2):  # a step and the later one that undoes it
        if will_do(fewer := steps[:first] + steps[first + 1 : second] + steps[second + 1 :]):
            return shortened(fewer, will_do)
    return steps
