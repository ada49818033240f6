"""A hub, put together."""

from dataclasses import replace

from fsm.core.guards import all_of
from fsm.core.phrase import Phrase
from fsm.equipment.apparatus import Apparatus
from fsm.equipment.parts import Part
from fsm.hub.layout import Hub, HubLine, Journey, Points
from fsm.place_layout import Crossing, PlaceLayout, Signal, Span, Stretch
from fsm.running.routes import Route
from fsm.running.track import Berth, Mark
from stations.building.hub.ground import Ground
from stations.building.hub.journeys import Journeys
from stations.building.hub.locking import HubLocking, Run
from stations.building.hub.moves import HubBuilder
from stations.building.hub.names import resolved
from stations.files.problems import Problems
from stations.schema import StationConfig


def completed(site: PlaceLayout, config: StationConfig, problems: Problems) -> PlaceLayout:
    """`site` has its seats and its neighbours, and nothing else yet."""
    config = resolved(config, problems)
    problems.raise_any()
    ground, panel = Ground(config, site.neighbours, problems), site.with_role("panel")[0]
    points = _points(config, ground, problems)
    problems.raise_any()
    journeys = Journeys(config, ground, points, panel, problems)
    for line in config.lines:
        if len({kind for (kind, name, _), journey in journeys.found.items() if name == line and journey.parts}) < 2:
            problems.add(("lines", line), Phrase("This line needs a route in and a route out, each with its signal."))
    for part in (part for part in journeys.parts.values() if not (part.circuits or part.line)):
        cause = Phrase("Route {name} is on the panel, so it needs a track circuit.", name=part.name)
        problems.add(("signals", part.signal), cause)
    for part in (part for part in journeys.parts.values() if part.line and config.signals[part.signal].kind == "shunt"):
        problems.add(("signals", part.signal), Phrase("A box's part of a train's route must begin at a main signal."))
    problems.raise_any()
    hub = _hub(config, ground, journeys, points, panel)
    runs, routes = _routes(hub, ground, journeys)
    builder = HubBuilder(hub, ground, journeys)
    locking = HubLocking(config, builder, runs, site.dispatcher, problems)
    problems.raise_any()
    kms = ground.crossing_km
    lights = {name: each._replace(km=kms[name]) for name, each in locking.relays.light_crossings.items()}
    circuits: dict[str, tuple[Stretch, ...]] = {}
    for edge, pieces in ground.pieces.items():
        for low_km, high_km, name in pieces:
            circuits[name] = (*circuits.get(name, ()), Stretch(edge, Span(low_km, high_km)))
    return replace(
        site,
        signals={
            name: Signal(
                s.kind, s.km, s.line, s.sight, journeys.seat_of[name], s.announces, True, needs=locking.conditions[name]
            )
            for name, s in config.signals.items()
        },
        apparatus=Apparatus(builder.devices, locking.locks.keys, locking.locks.locks, builder.moves),
        plan=ground.plan,
        routes=routes,
        track_circuits=circuits,
        fallible_circuits=hub.circuits,
        line_blocks=locking.lines.blocks,
        light_crossings=locking.lines.crossings | lights,
        crossings={name: _placed(crossing, kms[name], ground, site) for name, crossing in site.crossings.items()},
        hub=hub,
    )


def _placed(crossing: Crossing, km: float, ground: Ground, site: PlaceLayout) -> Crossing:
    """Its line may count its own kilometres."""
    return crossing._replace(km=km, protected=abs(km - site.km) < abs(ground.home_km(crossing.line) - site.km))


def _points(config: StationConfig, ground: Ground, problems: Problems) -> dict[str, Points]:
    groups: dict[str, tuple[str, ...]] = {name: (f"points:{name}",) for name in config.points}
    for name, points in config.points.items():
        if not (other := points.with_):
            continue
        partner = config.points.get(other) or config.derailers[other]
        paired = len(groups[name]) > 1 or len(groups.get(other, ())) > 1 or other == name
        if paired or (partner.seats, partner.works) != (points.seats, points.works):
            problems.add(("points", name, "with"), Phrase("Coupled points are two, worked in one way from one seat."))
        groups[name] = groups[other] = (
            f"points:{name}",
            f"{'points' if other in config.points else 'derailer'}:{other}",
        )
    for name, points in config.points.items():
        role = config.seats[points.seats[0]].role
        if role == "dispatcher" or (role == "panel" and points.works != "motor"):
            problems.add(("points", name), Phrase("Points belong to a box, or else have a motor and are on the panel."))
    return {
        name: Points(points.seats[0], points.works, groups[name], ground.points_circuit.get(name, ""))
        for name, points in config.points.items()
    }


def _hub(config: StationConfig, ground: Ground, journeys: Journeys, points: dict[str, Points], panel: str) -> Hub:
    lines = {
        name: HubLine(
            *(ground.homes[name], ground.short(name), line.working, ground.leaves_rising(name)),
            limit_km=None if line.limit is None else ground.neighbours[name].on_axis(line.limit),
            crossings=tuple(crossing for crossing in ground.reach if config.hub.crossings[crossing].line == name),
        )
        for name, line in config.lines.items()
    }
    inside = (circuit for journey in journeys.found.values() if journey.box for circuit in sorted(journey.circuits))
    return Hub(
        *(panel, lines, ground.stands, points, journeys.found, journeys.parts, journeys.shunts),
        circuits=tuple(dict.fromkeys(inside)),
        without_calling_on=frozenset(name for name, signal in config.signals.items() if not signal.calling_on),
        overhead={name: frozenset(tracks) for name, tracks in config.hub.overhead.items()},
        told_of_recorder=config.hub.told_of_recorder,
        footway_km=config.hub.footway.km if config.hub.footway else None,
        crossings={name: (crossing.line, crossing.type) for name, crossing in config.hub.crossings.items()},
    )


def _routes(
    hub: Hub, ground: Ground, journeys: Journeys
) -> tuple[dict[str, list[Run]], dict[tuple[str, str, str], Route]]:
    """Each main signal's routes as far as the next, and besides them the journeys that no signal clears for."""
    runs: dict[str, list[Run]] = {}
    routes: dict[tuple[str, str, str], Route] = {}
    for journey in (journey for journey in hub.journeys.values() if journey.box):
        if journey.unsignalled:
            routes[journey.kind, journey.line, journey.label] = _route(hub, ground, journey, ())
        starts = [index for index, part in enumerate(journey.parts) if part.signal in journey.signals]
        for start, end in zip(starts, [*starts[1:], len(journey.parts)], strict=False):
            run = journey.parts[start:end]
            if run not in runs.setdefault(run[0].signal, []):
                runs[run[0].signal].append(run)
                key = journey.kind if run[0].line else "route", run[0].line, " ".join(part.name for part in run)
                routes[key] = _route(hub, ground, journey, run)
    return runs, routes


def _crossings_on(journey: Journey, hub: Hub, ground: Ground) -> tuple[str, ...]:
    """Those inside the home signal, whether or not a signal depends on them, and those beyond it on which one does."""
    line = hub.lines[journey.line]
    on_the_line = (name for name, (its_line, _) in hub.crossings.items() if its_line == journey.line)
    inside = {name for name in on_the_line if (ground.crossing_km[name] < ground.home_km(journey.line)) == line.rising}
    others = (name for name, its_line in ground.crossing_line.items() if its_line == journey.line)
    return (*(name for name in hub.crossings if name in inside or name in journey.tied), *others)


def _route(hub: Hub, ground: Ground, journey: Journey, run: tuple[Part, ...]) -> Route:
    points = tuple(lie for part in run for lie in part.points) if run else journey.points
    flank = (lie for part in run for lie in part.flank) if run else (journey.settings)
    edges = frozenset(edge for part in run for edge in part.edges) if run else journey.edges
    ends_km = (run[0].ends_km[0], run[-1].ends_km[1]) if run else journey.ends_km
    on_the_line = not run or run[0].line
    way = next(
        way
        for way in ground.plan.ways
        if way.rising == journey.rising and way.edge.track in hub.stands[journey.track].tracks
    )
    return Route(
        *(journey.kind if on_the_line else "route", journey.line if on_the_line else "", journey.track),
        signal=run[0].signal if run else journey.signals[0],
        points=points,
        crossings=_crossings_on(journey, hub, ground) if on_the_line else (),
        complete_at=Mark(0, "platform" if journey.kind == "arrival" else "boundary", "", ends_km[1]),
        berth=Berth(journey.track, 0, 0, journey.room_m + 1),
        speed_mps=min(edge.speed_mps for edge in edges),
        berth_way=way,
        edges=edges,
        ends_km=(min(ends_km), max(ends_km)),
        flank=tuple(dict.fromkeys(lie for lie in flank if lie not in points)),
        exceptional=not run,
        unlocked=tuple(name for name, _ in points if hub.points[name].works == "hand"),
        locked=all_of(*(part.locked for part in run)),
    )
