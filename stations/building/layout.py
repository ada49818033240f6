"""The track graph, with every mark that a train passes."""

from collections import Counter
from math import copysign

from fsm.core import settings
from fsm.core.names import find, fold
from fsm.core.phrase import Phrase
from fsm.running.track import LEGS, Berth, Edge, Plan, Port, Way
from stations.building.track_circuits import build_track_circuits, faces_rising
from stations.files.problems import Place, Problems
from stations.schema import NO_DOUBLE_TRACK, StationConfig, TrackConfig

_BEYOND_NEIGHBOUR_KM = 2.0  # room for the longest train to stand there
_ENDS = ("toe", *LEGS)


def kilometre(text: str) -> float | None:
    try:
        km = float(fold(text))
    except ValueError:
        return None
    return km if 0 <= km <= 9999 else None


def check_ends(config: StationConfig, problems: Problems) -> None:
    """Every end of a line and of points has one stretch. An end that cannot be read excuses one that is loose."""
    texts = [(("plan", i), text) for i, stretch in enumerate(config.plan) for text in (stretch.from_, stretch.to)]
    if any(problems.is_spoilt((section,)) for section in ("lines", "points", "plan")):
        return
    ports = [_port(config, text, place, problems) if text else None for place, text in texts]
    used = Counter(ports)
    wanted: list[tuple[Place, Port]] = [(("lines", name), Port(name, "line")) for name in config.lines]
    wanted += [(("points", name), Port(name, end)) for name in config.points for end in _ENDS]
    excused = sum(not used[port] for _, port in wanted) <= used[None]
    for place, port in wanted:
        if used[port] > 1 or not (used[port] or excused):
            cause = Phrase("The plan must use “{end}” once, not {count} times.", end=" ".join(port), count=used[port])
            if port.leg == "line" and used[port] == 2:
                cause = Phrase("The plan has two tracks to {line}. {mend}", line=port.node, mend=NO_DOUBLE_TRACK)
            with problems.apart() as own:  # it is the plan that is at fault, although the end's line is shown
                own.add(place, cause)
            problems.spoil(("plan",))


def build_plan(config: StationConfig, problems: Problems) -> Plan:
    plan = bare_plan(config, problems)
    _Marker(config, plan, problems).mark_all()
    return plan


def bare_plan(config: StationConfig, problems: Problems) -> Plan:
    """With no marks yet. Its edges are in the order of the file."""
    check_ends(config, problems)
    problems.raise_any()
    edges = [edge for i in range(len(config.plan)) if (edge := _edge(config, i, problems))]
    problems.raise_any()
    plan = Plan(edges, {name: points.fouling for name, points in config.points.items()})
    for way in plan.ways:
        onward = [other.rising for _, other in plan.branches(way)]
        if any(rising != way.rising for rising in onward):
            cause = Phrase("The toe and the legs of points {name} must lie on opposite sides.", name=way.end.node)
            problems.add(("points", way.end.node), cause)
    return plan


def _edge(config: StationConfig, index: int, problems: Problems) -> Edge | None:
    stretch, place = config.plan[index], ("plan", index)
    first, second = (_end(config, text, place, problems) for text in (stretch.from_, stretch.to))
    if first is None or second is None:
        return None
    if first[1] == second[1]:
        problems.add(place, Phrase("This stretch has no length."))
        return None
    speeds = [config.lines[port.node].speed for port, _ in (first, second) if port.leg == "line"]
    track = config.tracks.get(stretch.track)
    speed = track.speed if track else max(speeds or [line.speed for line in config.lines.values()])
    siding = track is not None and track.use == "siding"
    return Edge(first[0], second[0], first[1], second[1], stretch.track, speed / 3.6, siding)


def _port(config: StationConfig, text: str, place: Place, problems: Problems) -> Port | None:
    head, _, last = text.rpartition(" ")
    if line := find(text, config.lines):
        return Port(line, "line")
    if fold(head) == "buffer" and kilometre(last) is not None:
        return Port(f"buffer {place[-1]} {last}", "buffer")
    if (points := find(head, config.points)) and (leg := find(last, _ENDS)):
        return Port(points, leg)
    ends = [*config.lines, *(f"{name} {end}" for name in config.points for end in _ENDS)]
    problems.name(place, text, ends, Phrase("track end"))
    problems.spoil(place)
    return None


def _end(config: StationConfig, text: str, place: Place, problems: Problems) -> tuple[Port, float] | None:
    if (port := _port(config, text, place, problems)) is None:
        return None
    if port.leg == "line":
        km = config.neighbours[port.node].km
        return port, km + copysign(_BEYOND_NEIGHBOUR_KM, km - config.km)
    return port, config.points[port.node].km if port.leg in _ENDS else kilometre(text.rpartition(" ")[2]) or 0.0


class _Marker:
    """Puts the file's signals, crossings, seats and tracks onto the plan as marks."""

    def __init__(self, config: StationConfig, plan: Plan, problems: Problems) -> None:
        self._config = config
        self._plan = plan
        self._problems = problems

    def _mark(
        self,
        place: Place,
        km: float,
        kind: str,
        name: str,
        tracks: tuple[str, ...] = (),
        rising: bool | None = None,
        line: str = "",
    ) -> list[Way]:
        # Where two ways meet, the mark belongs to the one that arrives.
        ways = [w for w in self._plan.ways_at(km, tracks) if rising in (None, w.rising) and w.metres_to(km) > 0]
        # Two lines may run side by side, through the same kilometres.
        ways = [way for way in ways if line in (way.start.node, way.end.node)] or ways
        if not ways:
            self._problems.add(place, Phrase("No track runs through km {km} here.", km=f"{km:.3f}"))
        for way in ways:
            way.mark(km, kind, name)
        return ways

    def mark_all(self) -> None:
        config = self._config
        for name, neighbour in config.neighbours.items():
            place, outward = ("neighbours", name), neighbour.km > config.km
            if name in config.lines:
                self._mark(place, neighbour.km, "line-out", name, rising=outward, line=name)
                self._mark(place, neighbour.km, "line-in", name, rising=not outward, line=name)
            else:
                self._mark(place, neighbour.km, "post", name)
        for name, signal in config.signals.items():
            self._mark(
                ("signals", name), signal.km, "signal", name, signal.tracks, faces_rising(config, signal), signal.line
            )
        for section in ("crossings", "light_crossings"):
            for name in getattr(config, section):
                if (km := kilometre(name)) is None:
                    self._problems.add((section, name), Phrase("A crossing is named by its kilometre."))
                else:
                    self._mark((section, name), km, "crossing", name)
        for name, derailer in config.derailers.items():
            self._mark(("derailers", name), derailer.km, "derailer", name, (derailer.track,))
        for name, seat in config.seats.items():
            self._mark(("seats", name), seat.km, "seat", name)
        for name, track in config.tracks.items():
            if track.use == "running" and config.kind == "station":
                self._mark_berths(name, track)
        if config.kind != "station":
            self._mark(("km",), config.km, "place", config.name)
        for name, stretches in build_track_circuits(config, self._plan).items():
            if not stretches and name in config.track_circuits:
                self._problems.add(("track_circuits", name), Phrase("No track lies between these kilometres."))
            for way in self._plan.ways:
                for km in (km for stretch in stretches if stretch.edge is way.edge for km in stretch.span):
                    way.mark(km, "joint", name)
        for way in self._plan.ways:
            self._mark_ends(way)

    def _mark_berths(self, name: str, track: TrackConfig) -> None:
        place, config = ("tracks", name), self._config
        if track.between is None:
            self._problems.add(place, Phrase("“{key}” is missing.", key="between"))
            return
        for entry_km, exit_km in (track.between, track.between[::-1]):
            rising, length_m = exit_km > entry_km, abs(exit_km - entry_km) * 1000
            sign = 1 if rising else -1
            starters_m = [
                (signal.km - entry_km) * sign * 1000
                for signal in config.signals.values()
                if signal.kind == "starter" and faces_rising(config, signal) == rising
            ]
            stop_m = min([length_m, *(m for m in starters_m if m > 0)]) - settings.STOP_SHORT_M
            clear_m = config.working.clear_by
            platform_m = min(max((config.km - entry_km) * sign * 1000, clear_m), stop_m)
            berth = Berth(name, clear_m, round(platform_m, 3), round(stop_m, 3))
            for way in self._mark(place, entry_km, "track-in", name, (name,), rising):
                way.marks[:] = [m._replace(berth=berth) if m.kind == "track-in" else m for m in way.marks]
            for kind, at_m in (("track-clear", clear_m), ("platform", platform_m), ("track-out", length_m)):
                self._mark(place, round(entry_km + sign * at_m / 1000, 6), kind, name, (name,), rising)

    def _mark_ends(self, way: Way) -> None:
        for port, from_end in ((way.start, False), (way.end, True)):
            if port.leg in LEGS and (fouling_m := self._plan.fouling_m[port.node]) < way.length_m:
                way.mark(way.km_at(way.length_m - fouling_m if from_end else fouling_m), "fouling", port.node)
        # Last, so that a train passes everything on a way before it takes the next.
        if way.end.leg == "buffer":
            way.mark(way.km_at(way.length_m), "buffer", way.edge.track)
        elif way.end.leg != "line":
            way.mark(way.km_at(way.length_m), "points", way.end.node)
