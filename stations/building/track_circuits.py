"""Track circuits: those that the file lists, and those that its frames, panels, line blocks and light signals need."""

from collections.abc import Iterable, Iterator
from math import copysign

from fsm.place_layout import Span, Stretch
from fsm.running.track import Edge, Plan
from stations.building.line_block import line_blocks_of
from stations.presets import interlocking_of, is_up
from stations.schema import SignalConfig, StationConfig

Circuits = dict[str, tuple[Stretch, ...]]
_RAIL_KM = 0.025  # the length of the insulated rail behind a signal


def faces_rising(config: StationConfig, signal: SignalConfig) -> bool:
    """Whether the trains that obey it run toward higher kilometres."""
    outbound = signal.kind == "starter" or (signal.kind == "post" and signal.faces == "outbound")
    if signal.kind == "distant" and signal.announces:
        outbound = config.signals[signal.announces].kind == "starter"
    return is_up(config, config.neighbours[signal.line].km) == outbound


def home_of(config: StationConfig, line: str) -> str:
    return next((name for name, signal in config.signals.items() if (signal.kind, signal.line) == ("home", line)), "")


def throat_of(config: StationConfig, line: str) -> str:
    """The name of the circuit between the home signals and the tracks, at this line's end of the station."""
    end = is_up(config, config.neighbours[line].km)
    first = next(other for other in config.lines if is_up(config, config.neighbours[other].km) == end)
    return f"{home_of(config, first)}K"


def build_track_circuits(config: StationConfig, plan: Plan) -> Circuits:
    """A circuit that the file lists takes the place of an implied one of the same name."""
    listed = {
        name: _between((e for e in plan.edges if (e.track in c.tracks if c.tracks else not e.siding)), *c.between)
        for name, c in config.track_circuits.items()
    }
    return listed if config.kind in ("hub", "siding") else dict(_implied(config, plan)) | listed


def _between(edges: Iterable[Edge], from_km: float, to_km: float) -> tuple[Stretch, ...]:
    low_km, high_km = sorted((from_km, to_km))
    spans = ((e, Span(max(low_km, min(e.a_km, e.b_km)), min(high_km, max(e.a_km, e.b_km)))) for e in edges)
    return tuple(Stretch(edge, span) for edge, span in spans if span.low_km < span.high_km)


def _line_of(edge: Edge, config: StationConfig, *, up: bool) -> str:
    """The line that this edge leads to at one end of the place, if any."""
    lines = (port.node for port in (edge.a, edge.b) if port.leg == "line")
    return next((line for line in lines if is_up(config, config.neighbours[line].km) == up), "")


def _implied(config: StationConfig, plan: Plan) -> Iterator[tuple[str, tuple[Stretch, ...]]]:
    running = [edge for edge in plan.edges if not edge.siding]
    homes = {line: config.signals[home] for line in config.lines if (home := home_of(config, line))}
    for line, block in line_blocks_of(config, "").items():
        km = config.neighbours[line].km
        own = [edge for edge in running if _line_of(edge, config, up=is_up(config, km)) == line]
        yield block.short, _between(own, homes[line].km if line in homes else config.km, km)
    for name, signal in config.signals.items():
        if signal.kind in ("home", "starter") and not (config.kind == "junction" and config.frame):
            framed = signal.kind == "home" and interlocking_of(config, signal.line) == "lever-frame"
            if signal.light or framed:
                yield name, _rail(config, signal, running)
    on_a_panel = [line for line in homes if interlocking_of(config, line) == "route-panel"]
    for line in on_a_panel if config.kind == "station" else ():
        yield throat_of(config, line), _throat(config, homes, line, running)
        for name, track in config.tracks.items():
            if track.use == "running" and track.between:
                yield name, _between((edge for edge in running if edge.track == name), *track.between)


def _rail(config: StationConfig, signal: SignalConfig, edges: list[Edge]) -> tuple[Stretch, ...]:
    to_km = round(signal.km + copysign(_RAIL_KM, faces_rising(config, signal) - 0.5), 6)
    near = _between(edges, signal.km, to_km)
    on_its_tracks = [stretch for stretch in near if stretch.edge.track in signal.tracks]
    on_its_line = [stretch for stretch in near if signal.line in (stretch.edge.a.node, stretch.edge.b.node)]
    return tuple(on_its_tracks or on_its_line or near)


def _throat(config: StationConfig, homes: dict[str, SignalConfig], line: str, edges: list[Edge]) -> tuple[Stretch, ...]:
    up = is_up(config, config.neighbours[line].km)
    outer = max if up else min
    furthest_km = outer(home.km for home in homes.values())
    stretches: list[Stretch] = []
    for edge in edges:
        home, track = homes.get(_line_of(edge, config, up=up)), config.tracks.get(edge.track)
        inner_km = outer(track.between) if track and track.between else config.km
        stretches += _between([edge], inner_km, home.km if home else furthest_km)
    return tuple(stretches)
