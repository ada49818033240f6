"""Every journey through a hub, found by walking its graph, and the parts into which each is cut."""

from collections.abc import Iterator
from itertools import pairwise

from fsm.core.guards import Is
from fsm.core.phrase import Phrase
from fsm.equipment.parts import Lie, Part
from fsm.hub.layout import MARGIN_M, Journey, Points
from fsm.running.track import Mark, Port, Way
from stations.building.hub.ground import Ground
from stations.building.hub.paths import Path, Protection, onward
from stations.files.problems import Problems
from stations.schema import StationConfig

_SIGNALS = ("signal", "shunt-signal")


class Journeys:
    """Finds a hub's journeys, and cuts them into parts."""

    def __init__(
        self, config: StationConfig, ground: Ground, points: dict[str, Points], panel: str, problems: Problems
    ) -> None:
        self._config, self._ground, self._points, self._panel, self._problems = config, ground, points, panel, problems
        self.protection = Protection(ground, points)
        self.seat_of = {name: signal.seat or config.lines[signal.line].box for name, signal in config.signals.items()}
        self.found: dict[tuple[str, str, str], Journey] = {}
        self.parts: dict[str, Part] = {}
        self.shunts: dict[str, Part] = {}
        self.paths: dict[Part, Path] = {}
        self._away: dict[tuple[str, str], str] = {}
        self._sidings = {name for name, stand in ground.stands.items() if stand.role == "siding"}
        for line in config.lines:
            self._along(line)
        for name, stand in ground.stands.items():
            if stand.role == "headshunt":
                self._from_headshunt(name)
        self._spare_shunts()

    def _ends(self, ways: tuple[Way, ...]) -> Iterator[tuple[str, float]]:
        """The stands whose far end is on the last way."""
        return ((mark.id, mark.km) for mark in ways[-1].marks if mark.kind == "track-out")

    def _is_whole(self, path: Path, track: str) -> bool:
        return any(mark.id == track for mark in path.marks("platform"))

    def _own(self, path: Path, line: str) -> frozenset[str]:
        """The points that the line's box works, as the table of exceptional routes names them."""
        box, config = self._config.lines[line].box, self._config
        return frozenset(config.points[name].slip or name for name, _ in path.points if self._points[name].seat == box)

    def _along(self, line: str) -> None:
        ground, home = self._ground, self._config.signals[self._ground.homes[line]]
        reaching: dict[str, list[Path]] = {}
        for ways in onward(ground, ground.plan.leaving(Port(line, "line"))):
            for track, km in self._ends(ways) if not ways[-1].edge.siding else ():
                reaching.setdefault(track, []).append(Path(ways, home.km, km))
        exceptional = self._exceptional(line, reaching)
        unsignalled = {self._own(path, line) for paths in exceptional.values() for path in paths}
        for track in (track for track in ground.stands if track in reaching):
            by_way: dict[tuple[str, ...], Path] = {}
            for path in sorted(reaching[track], key=lambda path: path.cost):
                if self._is_whole(path, track) and self._own(path, line) not in unsignalled:
                    by_way.setdefault(path.tracks, path)
            basic = next(iter(by_way), ())
            for tracks, path in by_way.items():
                self._both_ways(line, track, "/".join([track, *(t for t in tracks if t not in basic)]), path, False)
            for number, path in enumerate(exceptional.get(track, ()), 1):
                self._both_ways(line, track, f"{track}/x{number}", path, True)

    def _exceptional(self, line: str, reaching: dict[str, list[Path]]) -> dict[str, list[Path]]:
        found: dict[str, list[Path]] = {}
        for index, row in enumerate(self._config.hub.exceptional):
            for track in row.tracks if row.line == line else ():
                fitting = [path for path in reaching.get(track, ()) if self._own(path, line) >= set(row.points)]
                if fitting:
                    best = min(fitting, key=lambda p: (len(self._own(p, line)), not self._is_whole(p, track), p.cost))
                    found.setdefault(track, []).append(best)
                else:
                    cause = Phrase("No path leads over these points to track {track}.", track=track)
                    self._problems.add(("hub", "exceptional", index), cause)
        return found

    def _both_ways(self, line: str, track: str, label: str, path: Path, exceptional: bool) -> None:
        stand, valid_for = self._ground.stands[track], self._config.signals[self._ground.homes[line]].valid_for
        whole = self._is_whole(path, track)
        if track in (valid_for or [track]) and (exceptional or not self._passes_an_end(path)):
            signalled = not exceptional and stand.role != "engines"
            self._add(self._journey("arrival", line, track, label, path, signalled, exceptional))
        out = path.cut(path.from_km, stand.low_km if path.rising else stand.high_km).turned()
        if whole and out.marks("signal") and not self._passes_an_end(out):
            self._add(self._journey("departure", line, track, label, out, not exceptional, exceptional))

    def _passes_an_end(self, path: Path) -> bool:
        """A route signal that the panel does not work never clears for a train."""
        signals = self._config.signals
        return any(signals[m.id].kind == "route" and self.seat_of[m.id] != self._panel for m in path.marks("signal"))

    def _add(self, journey: Journey) -> None:
        self.found[journey.kind, journey.line, journey.label] = journey

    def _journey(
        self, kind: str, line: str, track: str, label: str, path: Path, signalled: bool, exceptional: bool
    ) -> Journey:
        config, stand, shunt = self._config, self._ground.stands[track], kind == "shunt"
        box = "" if shunt else config.lines[line].box
        parts = tuple(
            self._shunt_parts(path) if shunt else self._train_parts(kind, line, label, path) if signalled else ()
        )
        flank = [lie for part in parts for lie in part.flank] if parts else self.protection.flank(path)
        settings = tuple(dict.fromkeys((*path.points, *flank)))
        pins = () if shunt else self._pins(kind, box, track, label)
        answerable = dict.fromkeys(self._points[name].seat for name, _ in pins + settings * (kind == "arrival"))
        midway = kind == "arrival" and not self._is_whole(path, track)
        joined_km = config.points[path.points[-1][0]].km if midway else 0.0
        footway, tracks = config.hub.footway, {track, *path.tracks}
        return Journey(
            *(kind, line, track, label, path.rising, path.points, settings, parts),
            signals=tuple(mark.id for mark in path.marks(*_SIGNALS[: 1 + shunt])),
            circuits=frozenset(path.circuits(self._ground, path.from_km)),
            tracks=frozenset(path.tracks),
            edges=path.edges,
            ends_km=(path.from_km, path.to_km),
            footprint=self.protection.footprint(path, settings + pins),
            room_m=round(abs(path.to_km - joined_km) * 1000) - 5 * MARGIN_M if midway else stand.room_m,
            box=box,
            tied=tuple(name for name, c in config.hub.crossings.items() if c.line == line and kind in c.tied),
            pins=pins,
            far_boxes=tuple(seat for seat in answerable if seat not in (box, self._panel)),
            guarded=tuple(name for name, _ in path.points if self._points[name].works == "hand"),
            spoken=kind == "departure" and track in config.hub.spoken.get(box, ()),
            exceptional=exceptional,
            joins_midway=midway,
            bars=frozenset(
                signal
                for bar in config.hub.shunting_bars
                if (bar.route, bar.box) == (kind, box) and not tracks.isdisjoint(bar.tracks)
                for signal in bar.signals
            ),
            over_footway=footway is not None
            and path.low_km < footway.km < path.high_km
            and any(way.edge.track in footway.tracks and way.edge.covers(footway.km) for way in path.ways),
        )

    def _pins(self, kind: str, near: str, track: str, label: str) -> Lie:
        boxes = self._config.hub.pins if kind == "arrival" else self._config.hub.departure_pins
        tables = [table for box, table in boxes.items() if box != near]
        names = [name for table in tables for name in table.get(label) or table.get(track, ())]
        if (over := label.partition("/")[2]) in self._ground.stands and any(label in table for table in tables):
            track = over  # a variant that has a row of its own is protected where it differs
        for name in names:
            if (name, track) not in self._away:
                self._away[name, track] = self.protection.away_from(name, self._ground.stands[track].tracks)
        return tuple((name, self._away[name, track]) for name in names)

    def _pieces(self, path: Path, starts: list[Mark]) -> Iterator[tuple[Mark, Path, str]]:
        """Each with its signal, and the signal or track at which it ends. The first begins where the path does."""
        last = [m.id for m in path.ways[-1].marks if m.kind in _SIGNALS and abs(m.km - path.to_km) < 1e-7]
        kms = [path.from_km, *(mark.km for mark in starts[1:]), path.to_km]
        ends = [*(mark.id for mark in starts[1:]), *last, path.ways[-1].edge.track]
        return zip(starts, (path.cut(*pair) for pair in pairwise(kms)), ends, strict=False)

    def _train_parts(self, kind: str, line: str, label: str, path: Path) -> Iterator[Part]:
        starts: list[Mark] = []
        for mark in path.marks(*_SIGNALS):
            if mark.kind == "signal" or not starts or self.seat_of[mark.id] != self.seat_of[starts[-1].id]:
                starts.append(mark)
        short, home = self._ground.short(line), self._ground.homes[line]
        for mark, piece, end in self._pieces(path, starts):
            if self.seat_of[mark.id] == self._panel:
                name = f"{mark.id}-{end}"
                yield self._part(self.parts, name, mark, piece, Is(f"route:{name}", "locked"))
                continue
            # The box sees only the number of the link that joins its part to the panel's.
            shown = next((track for track in piece.tracks if self._config.tracks[track].role == "link"), label)
            name = f"{short}-{shown}" if kind == "arrival" else f"{shown}-{short}"
            yield self._part(self.parts, name, mark, piece, Is(f"route-lever:{home}", name), line)

    def _shunt_parts(self, path: Path) -> Iterator[Part]:
        for mark, piece, end in self._pieces(path, path.marks(*_SIGNALS)):
            # Under a group signal, the track tells one route from another.
            name = f"{mark.id if mark.km == piece.from_km else piece.tracks[0]}-{end}"
            yield self._part(self.shunts, name, mark, piece, Is(f"shunting:{mark.id}", name))

    def _part(self, known: dict[str, Part], name: str, start: Mark, path: Path, locked: Is, line: str = "") -> Part:
        if name in known:
            if known[name].points == path.points:
                return known[name]
            other = f"{name}+"  # a second way between the same ends
            device = f"route:{other}" if locked.state == "locked" else locked.device
            return self._part(
                known, other, start, path, Is(device, other if device == locked.device else "locked"), line
            )
        flank = () if known is self.shunts else self.protection.flank(path)
        lie = self.protection.coupled(path.points + flank)
        known[name] = part = Part(
            *(name, self.seat_of[start.id], start.id, path.points, flank),
            held=tuple((points, at) for points, at in lie if self._points[points].works != "hand"),
            circuits=path.circuits(self._ground, start.km),
            footprint=self.protection.footprint(path, lie),
            locked=locked,
            edges=path.edges,
            ends_km=(path.from_km, path.to_km),
            line=line,
        )
        self.paths[part] = path
        return part

    def _from_headshunt(self, name: str) -> None:
        """Engines go from track to track by way of a headshunt."""
        ground, stand = self._ground, self._ground.stands[name]
        inward = stand.low_km < self._config.km
        near_km, far_km = (stand.high_km, stand.low_km)[:: 1 if inward else -1]
        best: dict[str, Path] = {}
        for way in (way for way in ground.plan.ways_at(near_km, (name,)) if way.rising == inward):
            for ways in onward(ground, way, self._sidings):
                for track, km in self._ends(ways):
                    path = Path(ways, near_km, km)
                    fit = (
                        ground.stands[track].role != "headshunt"
                        and self._is_whole(path, track)
                        and not self._passes_an_end(path)
                    )
                    if fit and (track not in best or path.cost < best[track].cost):
                        best[track] = path
        for track, path in best.items():
            entry_km = ground.stands[track].low_km if inward else ground.stands[track].high_km
            back = Path(path.ways, far_km, entry_km).turned()
            for origin, to, way_there in ((name, track, path), (track, name, back)):
                if way_there.marks(*_SIGNALS):
                    self._add(self._journey("shunt", origin, to, to, way_there, True, False))

    def _spare_shunts(self) -> None:
        """A shunting signal that no such journey uses has routes to the next signals and tracks all the same."""
        moves = (j for j in self.found.values() if j.kind == "shunt" and j.line not in self._sidings)
        used = {part.signal for journey in moves for part in journey.parts}
        for way in self._ground.plan.ways:
            for start in (m for m in way.marks if m.kind == "shunt-signal" and m.id not in used):
                best: dict[str, Path] = {}
                for ways in onward(self._ground, way):
                    end = next((m for m in ways[-1].marks if m.kind in (*_SIGNALS, "track-out", "boundary")), None)
                    if end and len(ways) > 1 and (path := Path(ways, start.km, end.km)).marks(*_SIGNALS) == [start]:
                        to = self._ground.short(end.id) if end.kind == "boundary" else end.id
                        best[to] = min(path, best.get(to, path), key=lambda path: path.cost)
                for to, path in best.items():
                    if all(self._points[points].works != "hand" for points, _ in path.points):
                        name = f"{start.id}-{to}"
                        self._part(self.shunts, name, start, path, Is(f"shunting:{start.id}", name))
