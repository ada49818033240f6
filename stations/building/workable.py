"""Locking that is well formed but cannot be worked: a key that never comes free, a route that cannot be set."""

from collections.abc import Iterable

from fsm.core.guards import ALWAYS, AllOf, Guard, Is, Not, all_of, any_of
from fsm.core.phrase import Phrase, series
from fsm.equipment.apparatus import Apparatus
from fsm.equipment.planner import Planner
from fsm.equipment.tables import in_lock
from fsm.running.routes import Route
from stations.files.problems import Problems

_Reach = dict[str, set[str]]


def check_workable(apparatus: Apparatus, routes: Iterable[Route], problems: Problems) -> None:
    reach = _reach(apparatus)
    for key in apparatus.keys:
        if len(reach[f"key:{key}"]) == 1:
            problems.add(("keys", key), _why_trapped(key, apparatus, reach))
    rest = {name: device.rest for name, device in apparatus.devices.items()}
    planner = Planner(apparatus, "")
    for route in (route for route in routes if route.locked == ALWAYS):  # a frame or a panel has no keys to get wrong
        clear = any_of(*(m.guard for step, m in apparatus.moves_of[f"signal:{route.signal}"] if step.dest == "clear"))
        if planner.plan(all_of(route.lie, clear), rest) is None:
            problems.add(("signals", route.signal), _why_unsettable(route, clear, planner, rest))


def _reach(apparatus: Apparatus) -> _Reach:
    """Every state that each device could have if no move ever undid another. What is not here is never reached."""
    moved = [name for name, moves in apparatus.moves_of.items() if moves or name.startswith("key:")]
    reach = {name: {apparatus.devices[name].rest} for name in moved}
    waiting = [(move.needs, move.steps) for move in apparatus.moves]
    while True:
        left = []
        for needs, steps in waiting:
            if _may_hold(needs, reach):
                for step in steps:
                    reach[step.device].add(step.dest)
            else:
                left.append((needs, steps))
        if len(left) == len(waiting):
            return reach
        waiting = left


def _may_hold(guard: Guard, reach: _Reach) -> bool:
    """A device that no move changes is worked by trains, and may be in any state."""
    if isinstance(guard, Is):
        return guard.state in reach.get(guard.device, (guard.state,))
    if isinstance(guard, Not):
        return reach.get(guard.term.device) != {guard.term.state}
    return (all if isinstance(guard, AllOf) else any)(_may_hold(term, reach) for term in guard.terms)


def _why_trapped(key: str, apparatus: Apparatus, reach: _Reach) -> Phrase:
    name = apparatus.devices[f"key:{key}"].rest.partition(":")[2]
    fellows = apparatus.locks[name].keys if name in apparatus.locks else ()
    if absent := [other for other in fellows if in_lock(name) not in reach[f"key:{other}"]]:
        return Phrase(
            "Key {key} can never come out of {lock}, because these keys can never get in: {keys}. "
            "Check where each rests, and which lock takes it.",
            key=key,
            lock=name,
            keys=series(absent),
        )
    return Phrase(
        "Key {key} can never come out of {lock}. Check the lock's “position”, and the other locks on the same thing.",
        key=key,
        lock=name,
    )


def _why_unsettable(route: Route, clear: Guard, planner: Planner, rest: dict[str, str]) -> Phrase:
    if route.kind == "arrival":
        name = Phrase("from {line} to track {track}", line=route.neighbour, track=route.track)
    else:
        name = Phrase("from track {track} to {line}", line=route.neighbour, track=route.track)
    if planner.plan(clear, rest) is None:
        cause = Phrase(
            "Signal {signal} can never be cleared. Check the keys that its lever needs.", signal=route.signal
        )
    else:
        barred = [p for p, lie in route.points if planner.plan(all_of(Is(f"points:{p}", lie), clear), rest) is None]
        cause = Phrase(
            "Signal {signal} cannot be cleared with points {points} lying for it. They need a lock for that position, "
            "whose key the central lock accepts.",
            signal=route.signal,
            points=series(barred or dict(route.points)),
        )
    return Phrase("The route {route} cannot be set. {cause}", route=name, cause=cause)
