"""One state of a model as a problem for the SAT solver.

A step changes a few devices to known states, so the state after it needs no variables of its own:
whether a clause survives a step is a question about the state before.
"""

from collections.abc import Iterable

from pysat.solvers import Solver

from fsm.core.guards import AllOf, Guard, Is, Not, negated
from fsm.proof.model import Model, Step

Clause = tuple[int, ...]


class Logic:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.pairs = [("", ""), *((name, state) for name, states in model.values.items() for state in states)]
        self.variable = {pair: number for number, pair in enumerate(self.pairs)}
        self.of_device = {n: [self.variable[n, state] for state in states] for n, states in model.values.items()}
        self.clauses: list[Clause] = []
        self._last = len(self.pairs) - 1
        self._guards: dict[Guard, int] = {}
        self._never = self.fresh()
        self.clauses.append((-self._never,))
        for numbers in self.of_device.values():
            self.clauses += [tuple(numbers), *((-a, -b) for a in numbers for b in numbers if a < b)]
        # Nobody acts, and nothing is judged, until all that acts by itself has done so.
        self.quiet = self.fresh()
        self.clauses += [(-self.quiet, self.holds(negated(s.needs))) for s in model.steps if s.kind == "self"]
        self.at_rest = frozenset(self.variable[pair] for pair in model.rest.items())
        self._needs = {id(step): self._conditions(step) for step in model.steps}

    def fresh(self) -> int:
        self._last += 1
        return self._last

    def holds(self, guard: Guard) -> int:
        """A literal that is true only if the guard holds."""
        if isinstance(guard, Is):
            return self.variable.get((guard.device, guard.state), self._never)
        if isinstance(guard, Not):
            return -self.holds(guard.term)
        if (known := self._guards.get(guard)) is None:
            terms = [self.holds(term) for term in guard.terms]
            known = self._guards[guard] = self.fresh()
            self.clauses += [(-known, term) for term in terms] if isinstance(guard, AllOf) else [(-known, *terms)]
        return known

    def _conditions(self, step: Step) -> list[int]:
        return [*map(self.holds, step.needs.terms), *([] if step.kind == "self" else [self.quiet])]

    def needs(self, step: Step) -> list[int]:
        return self._needs[id(step)]

    def effects(self, step: Step) -> dict[int, bool]:
        """The value that the step gives each variable of the devices that it changes."""
        return {n: self.pairs[n][1] == state for name, state in step.sets for n in self.of_device[name]}

    def holds_at_rest(self, clause: Clause) -> bool:
        return any((abs(literal) in self.at_rest) == (literal > 0) for literal in clause)

    def solver(self, lemmas: Iterable[Clause]) -> Solver:
        solver = Solver(name="minisat22")
        for clause in (*self.clauses, *lemmas):
            solver.add_clause(clause)
        return solver

    def state_in(self, solver: Solver) -> dict[str, str]:
        return dict(self.pairs[number] for number in solver.get_model()[: len(self.pairs) - 1] if number > 0)
