"""Lemmas that hold in every reachable state: guess many, and keep those that no step can break together.

The guesses say that two devices which meet in a step are never in some two states at once, and that
what a step needed stays so while its result lasts. A large place would have too many of those, so
there the guesses are only about devices that lock each other out, or move together.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise, product

from pysat.solvers import Solver

from fsm.core.guards import AllOf, AnyOf, Guard, Not, devices_in
from fsm.proof.logic import Clause, Logic
from fsm.proof.model import States, Step

_MOST_CLAUSES = 16  # of one guard
_LARGE = 300  # devices


def _clauses(logic: Logic, guard: Guard) -> list[Clause]:
    if isinstance(guard, AllOf):
        return [clause for term in guard.terms for clause in _clauses(logic, term)]
    if not isinstance(guard, AnyOf):
        return [(logic.holds(guard),)]
    found: list[Clause] = [()]
    for term in guard.terms:
        found = [a + b for a, b in product(found, _clauses(logic, term))][:_MOST_CLAUSES]
    return found


def _guesses(logic: Logic) -> Iterator[Clause]:
    met: set[tuple[str, str]] = set()
    for step in logic.model.steps:
        changed = dict(step.sets)
        for name, other in product(changed, (*changed, *devices_in(step.needs))):
            if name != other:
                met.add((min(name, other), max(name, other)))
        for clause in _clauses(logic, step.needs):
            if len(clause) > 1 and max(map(abs, clause)) < len(logic.pairs):
                for name, state in step.sets:
                    yield (-logic.variable[name, state], *clause)
                    yield (logic.variable[name, logic.model.rest[name]], *clause)
    for name, other in sorted(met):
        yield from _never_together(logic, name, other)


def _never_together(logic: Logic, *devices: str) -> Iterator[Clause]:
    return product(*([-number for number in logic.of_device[device]] for device in sorted(devices)))


def _exclusions(logic: Logic) -> Iterator[Clause]:
    barred: dict[tuple[str, str], set[int]] = {}  # the states of the second in which the first cannot move
    for step in logic.model.steps:
        for (name, _), (other, _) in pairwise(step.sets):  # those that move together
            yield from _never_together(logic, name, other)
        for term in step.needs.terms:
            if isinstance(term, Not) and (number := logic.variable.get((term.term.device, term.term.state))):
                barred.setdefault((step.sets[0][0], term.term.device), set()).add(-number)
    for (name, other), literals in barred.items():
        if name < other:
            yield from product(sorted(barred.get((other, name), ())), sorted(literals))


def _true_in_all(logic: Logic, guesses: Iterable[Clause], seen: list[States]) -> list[Clause]:
    where = [0] * len(logic.pairs)  # for each variable, a bit for each state in which it is true
    for index, states in enumerate(seen):
        for pair in states.items():
            where[logic.variable[pair]] |= 1 << index
    everywhere, kept = (1 << len(seen)) - 1, []
    for clause in dict.fromkeys(guesses):
        true_in = 0
        for literal in clause:
            true_in |= where[literal] if literal > 0 else everywhere ^ where[-literal]
        if true_in == everywhere:
            kept.append(clause)
    return kept


def lemmas(logic: Logic, seen: list[States]) -> list[Clause]:
    """`seen` are reachable states, the one at rest among them. They only save the solver work."""
    guesses = _exclusions(logic) if len(logic.of_device) > _LARGE else _guesses(logic)
    alive = dict.fromkeys(_true_in_all(logic, guesses, seen))
    containing: dict[int, list[Clause]] = {}
    for clause in alive:
        for literal in clause:
            containing.setdefault(literal, []).append(clause)
    while True:
        count = len(alive)
        with logic.solver(alive) as solver:
            for step in logic.model.steps:
                for clause in _broken_by(step, logic, solver, containing, alive):
                    del alive[clause]
        if len(alive) == count:
            return list(alive)


def _broken_by(
    step: Step, logic: Logic, solver: Solver, containing: dict[int, list[Clause]], alive: dict[Clause, None]
) -> list[Clause]:
    effects, needs = logic.effects(step), logic.needs(step)
    given = set(needs)
    exposed: dict[Clause, Clause] = {}  # each with the literals that would have to hold it up
    for number, value in effects.items():
        falsified = -number if value else number
        if not value and number not in given:
            continue  # it was false already: a step names the state that it starts from
        for clause in containing.get(falsified, ()):
            if clause in alive and not any(effects.get(abs(literal)) == (literal > 0) for literal in clause):
                rest = tuple(literal for literal in clause if abs(literal) not in effects)
                if given.isdisjoint(rest):
                    exposed[clause] = rest
    broken: list[Clause] = []
    while exposed:
        clause, rest = exposed.popitem()
        if solver.solve(assumptions=[*needs, *(-literal for literal in rest)]):
            model = solver.get_model()
            fallen = [other for other, held_by in exposed.items() if all(model[abs(x) - 1] != x for x in held_by)]
            broken += [clause, *fallen]
            for other in fallen:
                del exposed[other]
    return broken
