"""Reaching a goal by working back through the guards.

To bring a device to a state, follow the shortest chain of its own moves, first achieving whatever
each of them needs. Devices whose goal is already won are pinned, which both protects them and
bounds the recursion. Nothing here knows what a key or a lever is.
"""

from collections import deque
from collections.abc import Iterator
from functools import cache, lru_cache
from operator import itemgetter

from fsm.core.guards import AllOf, AnyOf, Guard, Is, States, devices_in
from fsm.equipment.apparatus import Apparatus, Move, Step

_Progress = tuple[dict[str, str], tuple[Move, ...]]


class Planner:
    """Plans for one seat. Others' moves appear in a plan only where that seat cannot make them."""

    def __init__(self, apparatus: Apparatus, seat: str) -> None:
        self._apparatus = apparatus
        self._seat = seat
        self._names = tuple(apparatus.devices)
        rows = ((name, row) for name, device in apparatus.devices.items() for row in device.table.rows)
        self._settles = {(name, row.source): row.dest for name, row in rows if row.trigger == "settle"}
        self._positions = itemgetter(*self._names)
        self._options = cache(self._own_first)
        self._remembered = lru_cache(maxsize=2048)(self._solve)

    def __reduce__(self) -> tuple[type["Planner"], tuple[Apparatus, str]]:
        """A copy or a pickle of it starts with nothing remembered."""
        return Planner, (self._apparatus, self._seat)

    def plan(self, goal: Guard, states: States) -> tuple[Move, ...] | None:
        """The moves that reach the goal, in order, or None if none do."""
        if goal.holds(states):
            return ()
        return self._remembered(goal, self._positions(states))

    def _solve(self, goal: Guard, positions: tuple[str, ...]) -> tuple[Move, ...] | None:
        # Whatever is half-way will get there by itself, so the plan begins from where it will settle.
        settled = {n: self._settles.get((n, at), at) for n, at in zip(self._names, positions, strict=True)}
        reached = self._achieve(goal, (settled, ()), frozenset())
        return None if reached is None else tuple(move for move in reached[1] if move.seat)

    def _achieve(self, goal: Guard, so_far: _Progress, pinned: frozenset[str]) -> _Progress | None:
        if not _devices(goal) <= so_far[0].keys():
            return None  # it hangs on something that is not equipment
        if goal.holds(so_far[0]):
            return so_far
        if isinstance(goal, AllOf):
            return self._achieve_all(list(goal.terms), so_far, pinned)
        if isinstance(goal, AnyOf):
            ways = [way for term in goal.terms if (way := self._achieve(term, so_far, pinned))]
            return min(ways, key=lambda way: len(way[1]), default=None)
        device = goal.device if isinstance(goal, Is) else goal.term.device
        if device in pinned:
            return None
        for chain in self._chains(device, so_far[0][device], goal):
            if reached := self._follow(chain, so_far, pinned, device):
                return reached
        return None

    def _achieve_all(self, terms: list[Guard], start: _Progress, pinned: frozenset[str]) -> _Progress | None:
        promoted: set[Guard] = set()
        while True:
            so_far, won = start, pinned
            for term in terms:
                if (reached := self._achieve(term, so_far, won)) is None:
                    break
                so_far, won = reached, won.union(_witnesses(term, reached[0]))
            else:
                return so_far
            # An earlier term may have stood in the way, so try the stuck one first.
            if term in promoted or term is terms[0]:
                return None
            promoted.add(term)
            terms.remove(term)
            terms.insert(0, term)

    def _follow(
        self, chain: tuple[Move, ...], so_far: _Progress, pinned: frozenset[str], device: str
    ) -> _Progress | None:
        for move in chain:
            if any(step.device in pinned for step in move.steps):
                return None
            if (ready := self._achieve(move.needs, so_far, pinned | {device})) is None:
                return None
            so_far = ready[0] | {step.device: self._end_of(step) for step in move.steps}, (*ready[1], move)
        return so_far

    def _end_of(self, step: Step) -> str:
        return self._settles.get((step.device, step.dest), step.dest)

    def _own_first(self, device: str) -> list[tuple[Step, Move]]:
        return sorted(self._apparatus.moves_of[device], key=lambda pair: pair[1].seat != self._seat)

    def _chains(self, device: str, source: str, goal: Guard) -> Iterator[tuple[Move, ...]]:
        """Ways for one device to reach the goal, shortest first, this seat's own first."""
        options = self._options(device)
        queue: deque[tuple[str, tuple[Move, ...]]] = deque([(source, ())])
        seen = {source}
        while queue:
            state, chain = queue.popleft()
            for step, move in options:
                if step.source != state:
                    continue
                if goal.holds({device: (dest := self._end_of(step))}):
                    yield (*chain, move)
                elif dest not in seen:
                    seen.add(dest)
                    queue.append((dest, (*chain, move)))


@lru_cache(maxsize=8192)
def _devices(goal: Guard) -> frozenset[str]:
    return frozenset(devices_in(goal))


def _witnesses(goal: Guard, states: States) -> frozenset[str]:
    """The devices that make a true goal true."""
    if isinstance(goal, AnyOf):
        goal = next(term for term in goal.terms if term.holds(states))
    return _devices(goal)
