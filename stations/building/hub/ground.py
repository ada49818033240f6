"""A hub's ground: the lines' edges, the stands, the track circuits, and every mark that a train passes."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from fsm.core.names import find
from fsm.core.phrase import Phrase
from fsm.hub.layout import MARGIN_M, Stand
from fsm.place_layout import Neighbour
from fsm.running.track import LEGS, Berth, Edge, Plan, Port, Way
from stations.building.layout import bare_plan, kilometre
from stations.files.problems import Place, Problems
from stations.schema import SignalConfig, StationConfig

_POINTS_CIRCUIT_KM = 0.015  # it reaches this far along each track
_FOULING_M = 12.0


class Piece(NamedTuple):
    low_km: float
    high_km: float
    circuit: str


def span_of(edge: Edge) -> tuple[float, float]:
    return min(edge.a_km, edge.b_km), max(edge.a_km, edge.b_km)


def road_circuit(crossing: str) -> str:
    return f"at-{crossing}"


class Ground:
    def __init__(self, config: StationConfig, neighbours: dict[str, Neighbour], problems: Problems) -> None:
        self._config, self._problems, self.neighbours = config, problems, neighbours
        bare = bare_plan(config, problems)
        self.line_of = {edge: line for line in config.lines for edge in self._line_edges(bare, line)}
        edges = [edge._replace(speed_mps=self._speed(edge) / 3.6) for edge in bare.edges]
        self.line_of = {
            new: self.line_of[old] for old, new in zip(bare.edges, edges, strict=True) if old in self.line_of
        }
        self.plan = Plan(edges, dict.fromkeys(config.points, _FOULING_M))
        self.stretch_of = dict(zip(edges, config.plan, strict=True))
        self.homes = {signal.line: name for name, signal in config.signals.items() if signal.kind == "home"}
        self.stands = dict(self._stands())
        self.points_circuit = {
            name: f"V{points.slip or name}" for name, points in config.points.items() if points.works == "motor"
        }
        self.pieces = {edge: list(self._pieces(edge)) for edge in edges}
        self.reach: dict[str, str] = {}  # the track circuit that works each watched crossing
        self.crossing_km: dict[str, float] = {}
        self.crossing_line: dict[str, str] = {}  # of those that the `hub` section does not list
        self._mark_all()
        problems.raise_any()
        self._cuts: dict[Edge, tuple[int, list[float]]] = {}
        bits = 0
        for way in self.plan.ways[::2]:
            kms = {*span_of(way.edge), *(mark.km for mark in (*way.marks, *way.back.marks))}
            self._cuts[way.edge], bits = (bits, sorted(kms)), bits + len(kms)

    def bits(self, edge: Edge, low_km: float, high_km: float) -> int:
        """The pieces of an edge between two of its marks."""
        first, kms = self._cuts[edge]
        low, high = bisect_left(kms, low_km - 1e-7), bisect_left(kms, high_km - 1e-7)
        return ((1 << high - low) - 1) << first + low

    def short(self, line: str) -> str:
        return self._config.neighbours[line].short or line

    def leaves_rising(self, line: str) -> bool:
        return self._config.neighbours[line].km > self._config.km

    def faces_up(self, signal: SignalConfig) -> bool:
        return signal.faces == "up" if signal.faces in ("up", "down") else not self.leaves_rising(signal.line)

    def _line_edges(self, plan: Plan, line: str) -> Iterator[Edge]:
        """As far as the first points that are worked."""
        way = plan.leaving(Port(line, "line"))
        yield way.edge
        while way.end.node in self._config.points and self._config.points[way.end.node].works == "locked":
            way = next(plan.branches(way))[1]
            yield way.edge

    def _speed(self, edge: Edge) -> float:
        if edge in self.line_of:
            return self._config.lines[self.line_of[edge]].speed
        return self._config.tracks[edge.track].speed if edge.track else self._config.hub.speed

    def _stands(self) -> Iterator[tuple[str, Stand]]:
        for name, track in self._config.tracks.items():
            if track.between:
                low_km, high_km = sorted(track.between)
                span_m = round((high_km - low_km) * 1000) - 2 * MARGIN_M
                room_m = min(span_m, round(track.length or span_m))
                role = track.role or ("siding" if track.use == "siding" else "")
                yield name, Stand(low_km, high_km, frozenset(track.over or [name]), room_m, role, track.platform)

    def _pieces(self, edge: Edge) -> Iterator[Piece]:
        """Powered points have a circuit that reaches into each edge. The rest is the track's, or the line's."""
        (low_km, low_end), (high_km, high_end) = sorted(((edge.a_km, edge.a), (edge.b_km, edge.b)))
        low, high = (
            self.points_circuit.get(port.node, "") if port.leg in ("toe", *LEGS) else "" for port in (low_end, high_end)
        )
        half_km = (high_km - low_km) / 2
        reach_km = half_km if low and high and not edge.track else min(half_km, _POINTS_CIRCUIT_KM)
        if low:
            yield Piece(low_km, low_km := round(low_km + reach_km, 6), low)
        if high:
            yield Piece(inner_km := round(high_km - reach_km, 6), high_km, high)
            high_km = inner_km
        if line := self.line_of.get(edge):
            home_km, far_km = self.home_km(line), self._config.neighbours[line].km
            for name, ends in ((self.homes[line], (self._config.km, home_km)), (self.short(line), (home_km, far_km))):
                yield from _within(low_km, high_km, ends, name)
        elif edge.track and not edge.siding and self._config.tracks[edge.track].circuit and low_km < high_km:
            yield Piece(low_km, high_km, self.stretch_of[edge].circuit or edge.track)

    def _ways(self, place: Place, km: float, line: str = "", tracks: tuple[str, ...] = (), by: str = "") -> list[Way]:
        if by:
            ends = [f"{name} {leg}" for name in self._config.points for leg in ("toe", *LEGS)]
            if (end := find(by, ends)) is None:
                self._problems.name((*place, "by"), by, ends, Phrase("track end"))
                return []
            way = self.plan.leaving(Port(*end.rsplit(" ", 1)))
            ways = [way, way.back]
        elif tracks:
            ways = [way for way in self.plan.ways if way.edge.track in tracks]
        else:
            ways = [way for way in self.plan.ways if self.line_of.get(way.edge) == line]
        if not (ways := [way for way in ways if way.edge.covers(km) and way.metres_to(km) > 0]):
            self._problems.add(place, Phrase("No track runs through km {km} here.", km=f"{km:.3f}"))
        return ways

    def _mark_all(self) -> None:
        config = self._config
        for name, signal in config.signals.items():
            for way in self._ways(("signals", name), signal.km, signal.line, signal.tracks, signal.by):
                if way.rising != self.faces_up(signal):
                    if signal.kind == "home":
                        way.mark(signal.km, "boundary", signal.line)
                elif signal.kind != "shunt" or not signal.announces:  # a repeater governs nothing
                    way.mark(signal.km, "shunt-signal" if signal.kind == "shunt" else "signal", name)
        for name, derailer in config.derailers.items():
            for way in self._ways(("derailers", name), derailer.km, "", (derailer.track,), derailer.by):
                way.mark(derailer.km, "derailer", name)
        for name, stand in self.stands.items():
            berth = Berth(name, 0, 0, round((stand.high_km - stand.low_km) * 1000, 3))
            for km, entered_rising in ((stand.low_km, True), (stand.high_km, False)):
                for way in self._ways(("tracks", name), km, "", tuple(stand.tracks)):
                    entered = way.rising == entered_rising
                    way.mark(km, "platform" if entered else "track-out", name, None if entered else berth)
        for name, seat in config.seats.items():
            for way in self.plan.ways_at(seat.km) if seat.role == "signaller" else ():
                if way.metres_to(seat.km) > 0:
                    way.mark(seat.km, "seat", name)
        for name in config.hub.crossings:
            self._mark_crossing(name)
        self._mark_what_any_place_may_have()
        for way in self.plan.ways:
            for low_km, high_km, circuit in self.pieces[way.edge]:
                way.mark(low_km if way.rising else high_km, "on", circuit)
                way.mark(high_km if way.rising else low_km, "off", circuit)
        for line in config.lines:
            for way in self._ways(("neighbours", line), km := config.neighbours[line].km, line):
                way.mark(km, "line-out" if way.rising == self.leaves_rising(line) else "line-in", line)
        for way in self.plan.ways:  # last, so that a train passes everything on a way before it takes the next
            if way.end.leg != "line":
                at_buffer = way.end.leg == "buffer"
                end_km = way.edge.b_km if way.end == way.edge.b else way.edge.a_km
                way.mark(end_km, "buffer" if at_buffer else "points", way.edge.track if at_buffer else way.end.node)

    def _mark_what_any_place_may_have(self) -> None:
        """Barriers, lights that the file gives by conditions, and the file's own track circuits."""
        config = self._config
        lines = {name: [crossing.line] for name, crossing in config.crossings.items()}
        for name, lights in config.light_crossings.items():
            lines[name] = [line for line, each in config.lines.items() if each.box == lights.seat] or [*config.lines]
        for name, candidates in lines.items():
            kms = {line: self.neighbours[line].on_axis(kilometre(name) or 0.0) for line in candidates}
            covering = (line for edge, line in self.line_of.items() if line in kms and edge.covers(kms[line]))
            line = self.crossing_line[name] = next(covering, candidates[0])
            self.crossing_km[name] = kms[line]
            for way in self._ways(
                ("crossings" if name in config.crossings else "light-crossings", name), kms[line], line
            ):
                way.mark(kms[line], "crossing", name)
        for name, circuit in config.track_circuits.items():
            for edge in (e for e in self.pieces if (e.track in circuit.tracks if circuit.tracks else not e.siding)):
                self.pieces[edge] += _within(*span_of(edge), circuit.between, name)

    def home_km(self, line: str) -> float:
        return self._config.signals[self.homes[line]].km

    def _mark_crossing(self, name: str) -> None:
        crossing, place = self._config.hub.crossings[name], ("hub", "crossings", name)
        if (posted_km := kilometre(name)) is None:
            self._problems.add(place, Phrase("A crossing is named by its kilometre."))
            return
        on_axis = self.neighbours[crossing.line].on_axis
        km = self.crossing_km[name] = on_axis(posted_km)
        ways = self._ways(place, km, crossing.line)
        if not (crossing.reach and ways):
            return
        if not min(crossing.reach) < posted_km < max(crossing.reach):
            self._problems.add((*place, "reach"), Phrase("A crossing must lie within its own “reach”."))
            return
        for way in ways:
            way.mark(km, "crossing", name)
        self.pieces[ways[0].edge].append(Piece(km, km, road_circuit(name)))
        others = self._config.hub.crossings
        shared = (
            c for n, c in self.reach.items() if (others[n].line, others[n].reach) == (crossing.line, crossing.reach)
        )
        self.reach[name] = next(shared, own := f"to-{name}")
        for edge in (edge for edge, line in self.line_of.items() if line == crossing.line and self.reach[name] == own):
            low_km, high_km = map(on_axis, crossing.reach)
            self.pieces[edge] += _within(*span_of(edge), (low_km, high_km), own)


def _within(low_km: float, high_km: float, ends: tuple[float, float], circuit: str) -> Iterator[Piece]:
    if (low_km := max(low_km, min(ends))) < (high_km := min(high_km, max(ends))):
        yield Piece(low_km, high_km, circuit)
