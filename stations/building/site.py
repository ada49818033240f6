"""The whole site, from a config whose names have been resolved."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from fsm.core.clock import MINUTE
from fsm.core.names import find
from fsm.core.phrase import Phrase
from fsm.equipment.apparatus import Apparatus
from fsm.place_layout import Crossing, Line, Neighbour, PlaceLayout, Seat, Span
from fsm.running.routes import Route
from fsm.running.track import Plan
from fsm.track_use import TrackUse
from stations.building import junction, siding, station
from stations.building.gaps import with_gaps
from stations.building.hub import names as hub_names
from stations.building.interlocking import Equipment
from stations.building.layout import build_plan, kilometre
from stations.building.stabling import stabling_at
from stations.building.track_circuits import build_track_circuits
from stations.files.problems import Problems
from stations.presets import capabilities_of, head_of, role_of
from stations.schema import StationConfig

_Check = Callable[[StationConfig, Problems], None]
_Equip = Callable[[StationConfig, dict[str, Line], Plan, Problems], Equipment]


def _unequipped(config: StationConfig, lines: dict[str, Line], plan: Plan, problems: Problems) -> Equipment:
    """A hub's equipment is built with its plan, once the rest of the site stands."""
    return Equipment(Apparatus({}, {}, {}, ()), {}, {}, {}, {})


def _builders(config: StationConfig) -> tuple[_Check, _Equip]:
    """What checks this config, and what builds its equipment and routes."""
    if config.kind == "hub":
        return hub_names.check, _unequipped
    if config.kind == "siding":
        return siding.check, siding.equip
    if config.kind == "junction":
        return (junction.check, junction.equip) if config.frame else (station.check_post, station.equip)
    return station.check, station.equip


def check_config(config: StationConfig, problems: Problems) -> None:
    _check_in_general(config, problems)
    _builders(config)[0](config, problems)


def _commanded_from(config: StationConfig) -> str:
    """A block post with no frame answers to the station of its first line."""
    if config.kind != "junction":
        return ""
    return config.frame.command if config.frame else next(iter(config.lines), "")


def lines_of(config: StationConfig) -> dict[str, Line]:
    head = head_of(config)
    command = _commanded_from(config)  # it keeps its own line's permit, and sends out the others
    return {
        name: Line(
            (head, *line.posts, name),
            line.box or head,
            line.speed / 3.6,
            abs(config.neighbours[name].km - config.km) * 1e3,
            permit_here=name != command if command else line.permit == "here",
        )
        for name, line in config.lines.items()
    }


def build_site(config: StationConfig, problems: Problems) -> PlaceLayout:
    check_config(config, problems)
    problems.raise_any()
    lines, equip = lines_of(config), _builders(config)[1]
    plan = Plan([], {}) if config.kind == "hub" else build_plan(config, problems)
    apparatus, routes, signals, line_blocks, light_crossings = equip(config, lines, plan, problems)
    problems.raise_any()
    frames = junction.frames(config, routes)
    site = PlaceLayout(
        name=config.name,
        km=config.km,
        seats={
            name: Seat(
                role_of(config, name),
                s.name,
                s.km,
                Span(*sorted(s.view)),
                Span(*sorted(s.area)) if s.area else None,
                s.at,
            )
            for name, s in config.seats.items()
        },
        neighbours={name: _neighbour(config, name) for name in config.neighbours},
        lines=lines,
        circuits=tuple(config.circuits),
        bells=(*config.bells, *((lines[frame.command].parties[0], frame.command) for frame in frames)),
        tracks={name: track.use for name, track in config.tracks.items()},
        signals=signals,
        crossings={name: _crossing(config, name) for name in config.crossings},
        apparatus=apparatus,
        plan=plan,
        routes=routes,
        priority=config.working.priority,
        shunting_ends_ms=round(config.working.shunting_ends * MINUTE),
        kind=config.kind,
        commanded_from=_commanded_from(config),
        frames=frames,
        track_circuits=build_track_circuits(config, plan),
        fallible_circuits=_fallible_circuits(config, routes.values()),
        line_blocks=line_blocks,
        light_crossings=light_crossings,
        uses={name: TrackUse(track.platform, track.passengers, track.wires) for name, track in config.tracks.items()},
        unwired_lines=frozenset(name for name, line in config.lines.items() if not line.wires),
        beyond=config.beyond,
    )
    if config.kind == "hub":
        from stations.building.hub import site as hub  # no other place waits for this

        site = hub.completed(site, config, problems)
    elif config.kind == "siding":
        site = siding.completed(site, config, problems)
    site = replace(site, stabling=stabling_at(site, config), capabilities=capabilities_of(site, config))
    return with_gaps(site, config, problems)


def _fallible_circuits(config: StationConfig, routes: Iterable[Route]) -> tuple[str, ...]:
    """Those on a station's panel, and those that its file lists."""
    listed = config.track_circuits if config.kind == "station" else ()
    return tuple(dict.fromkeys((*listed, *(name for route in routes for name in route.circuits))))


def _neighbour(config: StationConfig, name: str) -> Neighbour:
    neighbour = Neighbour("station" if name in config.lines else "post", config.neighbours[name].km)
    if (own := find(config.neighbours[name].chainage, config.chainages)) is None:
        return neighbour
    chainage, sense = config.chainages[own], 1 if config.chainages[own].runs == "with" else -1
    return neighbour._replace(zero_km=chainage.km - sense * chainage.equals, sense=sense)


def _crossing(config: StationConfig, name: str) -> Crossing:
    crossing, km = config.crossings[name], kilometre(name) or 0.0
    homes = [s.km for s in config.signals.values() if s.kind == "home" and s.line == crossing.line]
    protected = all(abs(km - config.km) < abs(home_km - config.km) for home_km in homes)
    return Crossing(km, config.lines[crossing.line].box, crossing.line, crossing.inbound, crossing.outbound, protected)


def _check_in_general(config: StationConfig, problems: Problems) -> None:
    by_lines = config.kind != "siding"  # whose block has a section of the file to itself
    for section in ("line_blocks", "siding"):
        if config.kind != "siding" and getattr(config, section):
            key = section.replace("_", "-")
            problems.add((section,), Phrase("A place of kind “{kind}” has no “{key}”.", kind=config.kind, key=key))
    for name in config.neighbours:
        if sum(name in (other, *line.posts) for other, line in config.lines.items()) != 1:
            problems.add(("neighbours", name), Phrase("{name} must be on exactly one line.", name=name))
    if config.kind != "hub":
        _check_for_a_hubs_keys(config, problems, by_lines=by_lines)
    for name, signal in config.signals.items():
        if signal.kind == "distant" and not signal.announces:
            problems.add(("signals", name), Phrase("“{key}” is missing.", key="announces"))
        if signal.kind == "post" and signal.line and signal.post not in config.lines[signal.line].posts:
            problems.add(("signals", name), Phrase("“post” must name a post on this signal's line."))
    for section, table in (("points", config.points), ("derailers", config.derailers)):
        for name, points in table.items():
            if not points.seats:
                problems.add((section, name), Phrase("“{key}” is missing.", key="seats"))


def _check_for_a_hubs_keys(config: StationConfig, problems: Problems, *, by_lines: bool) -> None:
    if "hub" in config.model_fields_set:
        problems.add(("hub",), Phrase("A place of kind “{kind}” has no “{key}”.", kind=config.kind, key="hub"))
    for name, line in config.lines.items():
        if line.working in ("automatic", "semi-automatic") and not by_lines:
            cause = Phrase("A place of kind “{kind}” has no “{key}”.", kind=config.kind, key=line.working)
            problems.add(("lines", name, "working"), cause)
    for name, signal in config.signals.items():
        if signal.kind in ("route", "shunt") or (signal.faces in ("up", "down") and not signal.line):
            problems.add(("signals", name), Phrase("A place of kind “{kind}” has no such signal.", kind=config.kind))
        elif not signal.line:
            problems.add(("signals", name), Phrase("“{key}” is missing.", key="line"))
    problems.raise_any()
