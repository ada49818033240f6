"""What must never be, worked out from the track alone. Nothing here reads the locking to learn what is right."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from fsm.core.guards import ALWAYS, AllOf, AnyOf, Guard, Is, Not, all_of, any_of, negated
from fsm.core.machine import kind_of
from fsm.place_layout import PlaceLayout
from fsm.proof.sections import authorities, conflict
from fsm.running.routes import OTHER_LEG, Route, beside


class Property(NamedTuple):
    """`kind` is route, points, flank, crossing, conflict or distant."""

    kind: str
    signal: str
    thing: str
    broken: Guard
    held: tuple[Is, ...] = ()  # the positions that it is about
    wrong: Guard = ALWAYS  # the part of `broken` that needs no further move to be seen


def _with_a_train(guard: Guard) -> Guard:
    """The guard as it reads once every track circuit is occupied."""
    if isinstance(guard, AllOf | AnyOf):
        return type(guard)(tuple(map(_with_a_train, guard.terms)))
    device = guard.device if isinstance(guard, Is) else guard.term.device
    if kind_of(device) != "circuit":
        return guard
    return ALWAYS if guard.holds({device: "occupied"}) else negated(ALWAYS)


class Properties:
    """All that is to be proved of one place."""

    def __init__(self, site: PlaceLayout) -> None:
        self._site = site
        self.authorities = authorities(site)
        self.routes = [route for authority in self.authorities.values() for route in authority.routes]
        self._chosen = {id(route): self._choice(route) for route in self.routes}

    def _choice(self, route: Route) -> Guard:
        """The lie that tells this route from its signal's others. Points that nothing locks tell nothing."""
        routes = self.authorities[route.signal].routes
        others = {lie for other in routes for lie in other.points if lie[0] not in other.unlocked}
        telling = (Is(f"points:{name}", lie) for name, lie in route.points if (name, OTHER_LEG[lie]) in others)
        # No lie tells it from one that ends part of the way along it.
        shorter = (other for other in routes if other.locked != ALWAYS and set(other.points) < set(route.points))
        return all_of(*telling, *(negated(other.locked) for other in shorter))

    def _given(self, route: Route) -> Guard:
        return all_of(self.authorities[route.signal].clear, self._chosen[id(route)])

    def _loose(self, wanted: Is) -> Guard:
        """Wrong, or free to be moved."""
        moves = (move for step, move in self._site.apparatus.moves_of[wanted.device] if step.source == wanted.state)
        return AnyOf((Not(wanted), *dict.fromkeys(move.needs for move in moves)))

    def __iter__(self) -> Iterator[Property]:
        for signal, (clear, routes) in self.authorities.items():
            if len(routes) > 1:
                yield Property("route", signal, "", all_of(clear, negated(any_of(*map(self._choice, routes)))))
            yield from self._things(signal, routes)
            for distant in self._site.distants_of(signal):
                yield Property("distant", distant, signal, all_of(Is(f"signal:{distant}", "clear"), negated(clear)))
        sections = [route for route in self.routes if route.kind == "block"]
        for (signal, ours), (other, theirs) in combinations(self.authorities.items(), 2):
            pairs = [(a, b) for a in ours.routes for b in theirs.routes if conflict(a, b, sections)]
            if pairs:
                clashes = (all_of(self._given(a), self._given(b)) for a, b in pairs)
                yield Property("conflict", signal, other, any_of(*clashes))

    def _things(self, signal: str, routes: list[Route]) -> Iterator[Property]:
        wanted: dict[tuple[str, str], list[tuple[Route, Is]]] = {}
        lit: dict[str, list[Route]] = {}
        for route in routes:
            for name, lie in route.points:
                wanted.setdefault(("points", name), []).append((route, Is(f"points:{name}", lie)))
                for term in beside(self._site.plan, route, name):
                    wanted.setdefault(("flank", name), []).append((route, term))
            for name in route.crossings:
                if f"barrier:{name}" in self._site.apparatus.devices:
                    wanted.setdefault(("crossing", name), []).append((route, Is(f"barrier:{name}", "down")))
                else:
                    lit.setdefault(name, []).append(route)
        for (kind, name), cases in wanted.items():
            broken = any_of(*(all_of(self._given(route), self._loose(term)) for route, term in cases))
            wrong = any_of(*(all_of(self._given(route), Not(term)) for route, term in cases))
            yield Property(kind, signal, name, broken, tuple(dict.fromkeys(term for _, term in cases)), wrong)
        for name, cases_lit in lit.items():
            unready = (all_of(self._given(route), negated(self._warns(name, route))) for route in cases_lit)
            yield Property("crossing", signal, name, any_of(*unready))

    def _warns(self, name: str, route: Route) -> Guard:
        if (crossing := self._site.light_crossings.get(name)) is None:  # nothing at this place works it
            return negated(ALWAYS)
        if not (
            self._site.hub and name in self._site.hub.crossings
        ):  # the trains work it, so it must only not be cut out
            return _with_a_train(all_of(crossing.works, crossing.approached))
        # At a hub the signal must wait for it. One short of the signal may be behind the train.
        short = (crossing.km < self._site.signals[route.signal].km) == route.berth_way.rising
        return any_of(*(Is(f"crossing:{name}", state) for state in ("shut", "passing", *["cancelling"] * short)))
