"""Routes, found by walking the graph between each line and each running track."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from fsm.core.guards import ALWAYS, AllOf, Is, all_of
from fsm.running.track import LEGS, Berth, Edge, Mark, Plan, Port, Way

OTHER_LEG = dict(zip(LEGS, LEGS[::-1], strict=True))


class Route(NamedTuple):
    """A train's way from one main signal."""

    kind: str  # arrival or departure; or through, and then `track` is the line that it leaves by
    neighbour: str
    track: str
    signal: str
    points: tuple[tuple[str, str], ...]  # each with its position, in running order
    crossings: tuple[str, ...]
    complete_at: Mark  # the tail passes this to leave the route behind
    berth: Berth
    speed_mps: float  # the lowest on the way
    berth_way: Way  # the way on which the berth begins
    edges: frozenset[Edge]
    ends_km: tuple[float, float]  # between which it must be clear, the lower first
    flank: tuple[tuple[str, str], ...] = ()  # points beside it, each with the position that turns vehicles away
    exceptional: bool = False  # no signal clears for it, and nothing locks it: trains run on calling-on
    unlocked: tuple[str, ...] = ()  # hand points on it, which only a person guards
    locked: AllOf = ALWAYS  # holds while a route lever or a panel has it locked
    block: str = ""  # the block window by which the dispatcher gives it to its box, if one does
    released: AllOf = ALWAYS  # holds once the dispatcher has given its box the signal
    cleared: AllOf = ALWAYS  # holds once its box has set it, and has done all that clears its signal
    circuits: tuple[str, ...] = ()  # those that must be free for its signal to clear

    @property
    def lines(self) -> tuple[str, ...]:
        """The lines that it joins: one, or for a through route two."""
        return (self.neighbour, self.track) if self.kind == "through" and self.track else (self.neighbour,)

    @property
    def leads_to(self) -> str:
        """The line that it lets a train onto, if any."""
        return {"departure": self.neighbour, "through": self.track}.get(self.kind, "")

    @property
    def lie(self) -> AllOf:
        """Holds while the points lie for this route."""
        return all_of(*(Is(f"points:{name}", position) for name, position in self.points))

    @property
    def protected(self) -> AllOf:
        """Holds while the points lie for this route, and those beside it turn vehicles away."""
        return all_of(self.lie, *(Is(f"points:{name}", position) for name, position in self.flank))

    def ends_at(self, kind: str, name: str) -> bool:
        """Whether a tail that passes this mark has left the route behind, even on the wrong track."""
        return kind == self.complete_at.kind and (self.kind == "arrival" or name == self.complete_at.id)

    @property
    def room_m(self) -> float:
        """The longest train that can stand on the track and leave the way in behind it clear."""
        return self.berth.stop_m - self.berth.clear_m - 1


Serves = Callable[[str, str, str], bool]  # whether a signal is of this kind, and is valid for this track


class _Visit(NamedTuple):
    """A mark, as it is passed on a walk over the plan."""

    mark: Mark
    way: Way
    position: str  # at points


def _walks(plan: Plan, way: Way, until: str, skip_m: float = 0) -> Iterator[list[_Visit]]:
    """Every path off the sidings to the first mark of a kind, as the marks passed."""
    pending: list[tuple[Way, list[_Visit]]] = [(way, [])]
    while pending:
        way, before = pending.pop()
        visits = [_Visit(mark, way, "") for mark in way.marks if before or mark.at_m >= skip_m]
        if (last := next((i for i, visit in enumerate(visits) if visit.mark.kind == until), None)) is not None:
            yield before + visits[: last + 1]
            continue
        for position, onward in reversed(list(plan.branches(way))):
            if not onward.edge.siding and all(visit.way is not onward for visit in before):
                # The mark of the points themselves ends every way that leads into them.
                pending.append((onward, [*before, *visits[:-1], visits[-1]._replace(position=position)]))


def _ids(walk: list[_Visit], kind: str) -> tuple[str, ...]:
    return tuple(visit.mark.id for visit in walk if visit.mark.kind == kind)


def _route(kind: str, neighbour: str, walk: list[_Visit], serves: Serves) -> Route | None:
    entry = next((visit for visit in walk if visit.mark.berth), None)
    if entry is None or (berth := entry.mark.berth) is None:
        return None
    wanted = "home" if kind == "arrival" else "starter"
    if (signal := next((name for name in _ids(walk, "signal") if serves(name, wanted, berth.track)), None)) is None:
        return None
    if kind == "arrival":
        complete_at = next(visit.mark for visit in walk if visit.mark.kind == "track-clear")
        ends = next(v.mark.km for v in walk if (v.mark.kind, v.mark.id) == ("signal", signal)), walk[-1].mark.km
    else:
        # A departure begins at the platform, so points behind it are no part of the route.
        walk = walk[next(i for i, visit in enumerate(walk) if visit.mark.kind == "platform") :]
        last = [v.mark for v in walk if v.mark.kind == "points" or (v.mark.kind, v.mark.id) == ("signal", signal)]
        complete_at = last[-1]
        ends = walk[0].mark.km, last[-1].km
    return Route(
        kind,
        neighbour,
        berth.track,
        signal,
        tuple((visit.mark.id, visit.position) for visit in walk if visit.position),
        _ids(walk, "crossing"),
        complete_at,
        berth,
        min(visit.way.edge.speed_mps for visit in walk),
        entry.way,
        frozenset(visit.way.edge for visit in walk),
        (min(ends), max(ends)),
    )


def find_routes(plan: Plan, neighbours: list[str], serves: Serves) -> dict[tuple[str, str, str], Route]:
    """For each line and track, the way in and the way out over the fewest diverging points."""
    found = [
        _route("arrival", neighbour, walk, serves)
        for neighbour in neighbours
        for walk in _walks(plan, plan.leaving(Port(neighbour, "line")), "track-out")
    ]
    found += [
        _route("departure", walk[-1].mark.id, walk, serves)
        for way in plan.ways
        for mark in way.marks
        if mark.berth
        for walk in _walks(plan, way, "line-out", mark.at_m)
    ]
    routes: dict[tuple[str, str, str], Route] = {}
    for route in sorted(filter(None, found), key=lambda r: sum(p == "reverse" for _, p in r.points)):
        routes.setdefault((route.kind, route.neighbour, route.track), route)
    return dict(sorted(routes.items()))


def flank_of(plan: Plan, points: tuple[tuple[str, str], ...]) -> tuple[tuple[str, str], ...]:
    """Wherever a route's unused leg leads to a leg of other points, those must lie the other way."""
    ends = (plan.leaving(Port(name, OTHER_LEG[position])).end for name, position in points)
    return tuple((node, OTHER_LEG[leg]) for node, leg in ends if leg in LEGS and node not in dict(points))


def beside(plan: Plan, route: Route, points: str) -> list[Is]:
    """What turns vehicles away from the leg of these points that the route does not use."""
    lies = dict(route.points)
    way = plan.leaving(Port(points, OTHER_LEG[lies[points]]))
    if derailer := next((mark for mark in way.marks if mark.kind == "derailer"), None):
        return [Is(f"derailer:{derailer.id}", "normal")]
    # What stands on a running track is held back by its signal, and is not to be turned away.
    signalled = any(mark.berth or mark.kind == "signal" for mark in (*way.marks, *way.back.marks))
    if way.end.leg not in LEGS or way.end.node in lies or signalled:
        return []
    # A crossover that lay reverse would only turn them onto another running line.
    if way.end.leg == "normal" and plan.leaving(Port(way.end.node, "reverse")).end.leg == "reverse":
        return []
    return [Is(f"points:{way.end.node}", OTHER_LEG[way.end.leg])]


def find_through_routes(plan: Plan, neighbours: list[str], homes: list[str]) -> dict[tuple[str, str, str], Route]:
    """From each line's home signal to every line that can be reached from it."""
    routes: dict[tuple[str, str, str], Route] = {}
    for origin in neighbours:
        for walk in _walks(plan, plan.leaving(Port(origin, "line")), "line-out"):
            signal = next((visit for visit in walk if visit.mark.kind == "signal" and visit.mark.id in homes), None)
            if signal is None:
                continue
            turnouts = [visit for visit in walk if visit.position]
            # With no points, it ends at the post itself, or at the signal if that stands beyond the post.
            last = (turnouts or [visit for visit in walk if visit is signal or visit.mark.kind == "place"])[-1].mark
            points, ends = tuple((v.mark.id, v.position) for v in turnouts), (signal.mark.km, last.km)
            routes["through", origin, walk[-1].mark.id] = Route(
                *("through", origin, walk[-1].mark.id, signal.mark.id, points, _ids(walk, "crossing")),
                complete_at=last,
                berth=Berth("", 0, 0, 0),
                speed_mps=min(visit.way.edge.speed_mps for visit in walk),
                berth_way=signal.way,
                edges=frozenset(visit.way.edge for visit in walk),
                ends_km=(min(ends), max(ends)),
                flank=flank_of(plan, points),
            )
    return routes
