"""Guards: conditions over machines' states, kept as data.

One guard decides a move, explains a refusal, prints the locking table and feeds the planner.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

States: TypeAlias = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Is:
    """Holds while a device is in this state."""

    device: str
    state: str

    def holds(self, states: States) -> bool:
        return states[self.device] == self.state


@dataclass(frozen=True, slots=True)
class Not:
    """Holds while a device is in any other state."""

    term: Is

    def holds(self, states: States) -> bool:
        return not self.term.holds(states)


@dataclass(frozen=True, slots=True)
class AllOf:
    """Holds while every one of its terms does."""

    terms: "tuple[Guard, ...]"
    _hash: list[int] = field(default_factory=list, init=False, repr=False, compare=False)

    def holds(self, states: States) -> bool:
        # Asked more often than anything else, so the plain terms are read here, with no call for each.
        for term in self.terms:
            if type(term) is Is:
                if states[term.device] != term.state:
                    return False
            elif not term.holds(states):
                return False
        return True

    def __hash__(self) -> int:
        if not self._hash:
            self._hash.append(hash(self.terms))
        return self._hash[0]


@dataclass(frozen=True, slots=True)
class AnyOf:
    """Holds while at least one of its terms does."""

    terms: "tuple[Guard, ...]"

    def holds(self, states: States) -> bool:
        return any(term.holds(states) for term in self.terms)


Guard: TypeAlias = Is | Not | AllOf | AnyOf

ALWAYS = AllOf(())


def all_of(*terms: Guard) -> AllOf:
    """A flat conjunction, in the order given: the planner works through it in that order."""
    flat: list[Guard] = []
    for term in terms:
        flat.extend(term.terms if isinstance(term, AllOf) else (term,))
    return AllOf(tuple(flat))


def any_of(*terms: Guard) -> Guard:
    return terms[0] if len(terms) == 1 else AnyOf(terms)


def negated(guard: Guard) -> Guard:
    if isinstance(guard, Is):
        return Not(guard)
    if isinstance(guard, Not):
        return guard.term
    terms = tuple(map(negated, guard.terms))
    return AnyOf(terms) if isinstance(guard, AllOf) else all_of(*terms)


def devices_in(guard: Guard) -> Iterator[str]:
    if isinstance(guard, Is):
        yield guard.device
    elif isinstance(guard, Not):
        yield guard.term.device
    else:
        for term in guard.terms:
            yield from devices_in(term)
