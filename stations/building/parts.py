"""What each route of a small place locks: its track, its points, and those beside it."""

from collections.abc import Iterable

from fsm.core.guards import Is
from fsm.core.machine import id_of
from fsm.equipment.parts import Footprint, Part
from fsm.running.routes import Route, beside
from fsm.running.track import Plan
from stations.building.line_block import short_name
from stations.building.track_circuits import faces_rising, home_of, throat_of
from stations.presets import interlocking_of, is_up
from stations.schema import StationConfig


def part_of(config: StationConfig, plan: Plan, route: Route, *, has_window: bool) -> Part:
    """Key locks know no routes, so under them every route of one signal is locked by its window or its lever."""
    line, interlocking = route.neighbour, interlocking_of(config, route.neighbour)
    ends = [short_name(config, line), short_name(config, route.track) if route.kind == "through" else route.track]
    name = "-".join(ends[::-1] if route.kind == "departure" else ends)
    flank = tuple(
        (id_of(term.device), term.state) for points, _ in route.points for term in beside(plan, route, points)
    )
    held = () if interlocking == "key-locks" else tuple(dict.fromkeys((*route.points, *flank)))
    locked = {
        "key-locks": Is(f"block:{route.signal}", "white") if has_window else Is(f"lever:{route.signal}", "pulled"),
        "lever-frame": Is(f"route-lever:{home_of(config, line)}", name),
        "route-panel": Is(f"route:{name}", "locked"),
    }[interlocking]
    circuits = _circuits(config, route) if interlocking == "route-panel" else ()
    footprint = _footprint(config, plan, route, held, whole_end=interlocking == "route-panel")
    box = config.lines[line].box
    return Part(
        name,
        box,
        route.signal,
        route.points,
        flank,
        held,
        circuits,
        footprint,
        locked,
        route.edges,
        route.ends_km,
        line,
    )


def _circuits(config: StationConfig, route: Route) -> tuple[str, ...]:
    """Those beyond its signal. A group starter stands beyond the points, and so has only its own rail ahead."""
    signal, between = (
        config.signals[route.signal],
        config.tracks[route.track].between if route.kind != "through" else None,
    )
    if between is None:
        return (route.signal,)
    if route.kind == "arrival":
        return throat_of(config, route.neighbour), route.track
    beyond = signal.km > max(between) if faces_rising(config, signal) else signal.km < min(between)
    return (route.signal,) if beyond else (throat_of(config, route.neighbour),)


def _footprint(
    config: StationConfig, plan: Plan, route: Route, held: Iterable[tuple[str, str]], *, whole_end: bool
) -> Footprint:
    """A panel has one track circuit for a whole end of the station, so each of its routes takes that end."""
    pieces: list[object] = [*plan.edges, *config.lines, "up", "down"]
    # A train leaves its track behind, so it may be signalled in and out at once.
    taken: set[object] = {e for e in route.edges if route.kind != "departure" or e.track != route.track}
    taken |= {
        route.neighbour,
        *(["up" if is_up(config, config.neighbours[route.neighbour].km) else "down"] * whole_end),
    }
    names = [*config.points, *config.derailers]
    normal, reverse = (sum(1 << names.index(n) for n, at in held if at == leg) for leg in ("normal", "reverse"))
    return Footprint(sum(1 << index for index, piece in enumerate(pieces) if piece in taken), normal, reverse)
