"""Deciding whether a state can be reached, by property-directed reachability (IC3).

Level n holds clauses that are true for n steps from rest. A bad state is traced back level by level, and
whatever proves to have no way into it becomes a new clause. When a level has no clause that the next
lacks, its clauses are inductive: they hold after any number of steps.
"""

import heapq
from collections.abc import Iterator
from itertools import count

from fsm.core.guards import AllOf, AnyOf, Guard, Is, States, negated
from fsm.proof.logic import Clause, Logic
from fsm.proof.model import Step

Cube = tuple[int, ...]
_EFFORT = 10**10  # questions to the solver times their size: a minute or so, and the same on every machine


class UndecidedError(Exception):
    """The effort allowed for one model has been spent."""


class Induction:
    """One for all of a model's questions, since what is learnt for one serves the next."""

    def __init__(self, logic: Logic, lemmas: list[Clause]) -> None:
        self._logic = logic
        self._solver = logic.solver(lemmas)
        self._sent = len(logic.clauses)
        self._questions_left = _EFFORT // (len(logic.clauses) + len(lemmas))
        self._levels: list[set[Cube]] = [set(), set()]  # each blocked up to its level; level 0 is rest itself
        self._switches = [0, logic.fresh()]
        self._reactions = [negated(step.needs) for step in logic.model.steps if step.kind == "self"]
        self._effects: dict[int, tuple[set[int], set[int]]] = {}  # the literals that each step makes true, and false
        self._into: dict[int, list[Step]] = {}  # the steps that can make each literal true
        for step in logic.model.steps:
            before = set(logic.needs(step))
            made = {number if value else -number for number, value in logic.effects(step).items()}
            self._effects[id(step)] = made, {-literal for literal in made}
            for literal in sorted(made):
                if literal > 0 or -literal in before:
                    self._into.setdefault(literal, []).append(step)

    def close(self) -> None:
        self._solver.delete()

    def _asking(self, goal: Guard) -> list[int]:
        literal = self._logic.holds(goal)
        self._solver.append_formula(self._logic.clauses[self._sent :])
        self._sent = len(self._logic.clauses)
        return [literal, self._logic.quiet]

    def rules_out(self, goal: Guard) -> bool:
        """Whether what is known for all time already excludes it."""
        return not self._solver.solve(assumptions=self._asking(goal))

    def example(self, goal: Guard) -> States | None:
        """A state in which it holds, and which nothing known so far excludes."""
        return None if self.rules_out(goal) else self._logic.state_in(self._solver)

    def way_to(self, goal: Guard) -> list[Step] | None:
        """Steps from rest to a state in which the goal holds, or None if there is no such state."""
        asked = self._asking(goal)
        if goal.holds(self._logic.model.rest):
            return []
        while not self.rules_out(goal):
            top = len(self._levels) - 1
            while self._solver.solve(assumptions=[*asked, *self._at(top)]):
                cube = self._cube([goal, *self._reactions], self._logic.state_in(self._solver))
                if (way := self._block(cube, top)) is not None:
                    return way
            self._advance()
        return None

    def _at(self, level: int) -> list[int]:
        return self._switches[level:] if level else list(self._logic.at_rest)

    def _cube(self, guards: list[Guard], states: States) -> Cube:
        return tuple(dict.fromkeys(literal for guard in guards for literal in self._reasons(guard, states)))

    def _reasons(self, guard: Guard, states: States) -> Iterator[int]:
        """The literals that make a true guard true."""
        if isinstance(guard, AllOf):
            for term in guard.terms:
                yield from self._reasons(term, states)
        elif isinstance(guard, AnyOf):
            yield from self._reasons(next(term for term in guard.terms if term.holds(states)), states)
        elif (pair := guard if isinstance(guard, Is) else guard.term).state in self._logic.model.values[pair.device]:
            yield self._logic.holds(guard)

    def _includes_rest(self, cube: Cube) -> bool:
        return not self._logic.holds_at_rest(tuple(-literal for literal in cube))

    def _way_in(self, cube: Cube, level: int, *, tracing: bool = False) -> Step | set[int]:
        """A step into the cube from outside it at this level, or else the literals that rule all such steps out."""
        solver, wanted, switch = self._solver, set[int](), self._logic.fresh()
        solver.add_clause([-switch, *(-literal for literal in cube)])
        found: Step | None = None
        given, literals = [switch, *self._at(level)], set(cube)
        for step in {id(step): step for literal in cube for step in self._into.get(literal, ())}.values():
            made, unmade = self._effects[id(step)]
            if undone := literals & unmade:
                wanted.add(min(undone))
                continue
            self._questions_left -= 1
            if self._questions_left < 0:
                raise UndecidedError
            if solver.solve(assumptions=[*given, *self._logic.needs(step), *(literals - made)]):
                found = step
                self._before = self._logic.state_in(solver) if tracing else {}
                break
            wanted.update(literals.intersection((*(solver.get_core() or ()), *made)))
        solver.add_clause([-switch])
        return found or wanted

    def _block(self, bad: Cube, top: int) -> list[Step] | None:
        order = count()
        queue: list[tuple[int, int, Cube, list[Step]]] = [(top, next(order), bad, [])]
        while queue:
            level, _, cube, onward = heapq.heappop(queue)
            if self._includes_rest(cube):
                return onward
            if not self._solver.solve(assumptions=[*self._at(level), *cube]):
                answer: Step | set[int] | None = None
            elif isinstance(answer := self._way_in(cube, level - 1, tracing=True), Step):
                guards: list[Guard] = [answer.needs, *([] if answer.kind == "self" else self._reactions)]
                kept = (literal for literal in cube if literal not in self._effects[id(answer)][0])
                before = tuple(dict.fromkeys((*self._cube(guards, self._before), *kept)))
                heapq.heappush(queue, (level - 1, -next(order), before, [answer, *onward]))
                heapq.heappush(queue, (level, -next(order), cube, onward))
                continue
            if isinstance(answer, set):
                self._learn(self._widened(cube, answer, level), level)
            if level < top:
                heapq.heappush(queue, (level + 1, -next(order), cube, onward))
        return None

    def _widened(self, cube: Cube, wanted: set[int], level: int) -> Cube:
        """With as few literals as still leave no way in."""
        smaller = tuple(literal for literal in cube if literal in wanted)
        if not self._includes_rest(smaller) and not isinstance(self._way_in(smaller, level - 1), Step):
            cube = smaller
        # Most literals do not matter, least of all those true at rest, so they are dropped many at a time.
        groups = [sorted(cube, key=lambda literal: not self._includes_rest((literal,)))]
        while groups:
            group = groups.pop()
            smaller = tuple(literal for literal in cube if literal not in group)
            if not self._includes_rest(smaller) and not isinstance(self._way_in(smaller, level - 1), Step):
                cube = smaller
            elif half := len(group) // 2:
                groups += [group[half:], group[:half]]
        return cube

    def _learn(self, cube: Cube, level: int) -> None:
        self._levels[level].add(cube)
        self._solver.add_clause([-self._switches[level], *(-literal for literal in cube)])

    def _advance(self) -> None:
        self._levels.append(set())
        self._switches.append(self._logic.fresh())
        for level in range(1, len(self._levels) - 1):
            for cube in sorted(self._levels[level]):
                if not isinstance(self._way_in(cube, level), Step):
                    self._levels[level].remove(cube)
                    self._learn(cube, level + 1)
            if not self._levels[level]:
                self._keep_for_ever(level)
                return

    def _keep_for_ever(self, level: int) -> None:
        for cube in sorted(cube for cubes in self._levels[level:] for cube in cubes):
            self._solver.add_clause([-literal for literal in cube])
        self._levels[level:] = [set()]
        self._switches[level:] = [self._logic.fresh()]
