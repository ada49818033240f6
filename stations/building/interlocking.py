"""A station's or a block post's equipment, put together line by line from what its file asks for."""

from collections.abc import Iterable
from typing import NamedTuple

from fsm.core import settings
from fsm.core.guards import ALWAYS, AllOf, Guard, Is, Not, all_of, any_of, devices_in
from fsm.core.machine import id_of, kind_of
from fsm.equipment import tables
from fsm.equipment.apparatus import Apparatus, Device, Move, Step, following, settled
from fsm.equipment.light_crossing import LightCrossing
from fsm.equipment.line_block import LineBlock
from fsm.equipment.panel import on, panel_route
from fsm.equipment.parts import Part
from fsm.place_layout import Line, Signal
from fsm.running.routes import Route
from fsm.running.track import Plan
from stations.building.instruments import throws, trackside, windings
from stations.building.key_locks import KeyLocks
from stations.building.lever_frame import add_frame, add_own_frame, lever_is_free
from stations.building.light_signals import add_aspects, add_calling_on
from stations.building.line_block import add_line_block, line_blocks_of
from stations.building.moves import LockingBuilder, vacant
from stations.building.parts import part_of
from stations.building.relays import RelayEquipment, add_devices
from stations.building.route_panel import add_cranks, add_panel_route, add_remote_points
from stations.building.track_circuits import build_track_circuits, home_of, throat_of
from stations.files.problems import Problems
from stations.presets import head_of, interlocking_of
from stations.schema import SignalConfig, StationConfig

Routes = dict[tuple[str, str, str], Route]


class Equipment(NamedTuple):
    """The apparatus of a place, and what it adds to the routes and signals."""

    apparatus: Apparatus
    routes: Routes
    signals: dict[str, Signal]
    line_blocks: dict[str, LineBlock]
    light_crossings: dict[str, LightCrossing]


def plain_signals(config: StationConfig, lines: dict[str, Line]) -> dict[str, Signal]:
    """Those that stand on a line, before any equipment has been built for them."""
    return {
        name: Signal(s.kind, s.km, s.line, s.sight, "" if s.kind == "post" else lines[s.line].box, s.announces, s.light)
        for name, s in config.signals.items()
        if s.line
    }


class InterlockingBuilder:
    """Builds key locks, a lever frame or a route panel for each line's box, and ties them all together."""

    def __init__(
        self, config: StationConfig, lines: dict[str, Line], plan: Plan, routes: Routes, problems: Problems
    ) -> None:
        self._config, self._lines, self._routes, self._head = config, lines, routes, head_of(config)
        self._sorts = {line: interlocking_of(config, line) for line in lines}
        self._main = {name: signal for name, signal in config.signals.items() if signal.kind in ("home", "starter")}
        self._parts = {k: part_of(config, plan, r, has_window=self._has_window(r.signal)) for k, r in routes.items()}
        self._leads_to = {self._parts[key]: route.leads_to for key, route in routes.items()}
        self._blocks = line_blocks_of(config, self._head)
        self._builder = LockingBuilder([lines[line].box for line, sort in self._sorts.items() if sort == "route-panel"])
        self._builder.devices = devices = trackside(config, build_track_circuits(config, plan))
        self._add_devices()
        self._locking = KeyLocks(config, devices, problems)
        add_devices(config, devices, problems)
        problems.raise_any()
        self._keys = Apparatus(devices, self._locking.keys, self._locking.locks, ())
        self._relays = RelayEquipment(config, devices, self._head, problems)
        self._conditions = {
            n: self._relays.read(("signals", n, "clear_when"), s.clear_when) for n, s in self._main.items()
        }

    def build(self) -> Equipment:
        builder, locking = self._builder, self._locking
        builder.moves += locking.moves
        self._add_points()
        builder.moves += windings(self._config, self._keys, self._conditions)
        for line in self._lines:
            self._add_line(line)
        for name, signal in self._config.signals.items():
            add = {"post": self._add_post_signal, "distant": self._add_distant}.get(signal.kind, self._add_main_signal)
            add(name, signal)
        builder.moves += self._relays.moves()
        apparatus = settled(Apparatus(builder.devices, locking.keys, locking.locks, map(self._placed, builder.moves)))
        signals = plain_signals(self._config, self._lines)
        signals |= {name: self._worked(name, signals[name]) for name in self._main}
        routes = {key: self._goals(route, self._parts[key]) for key, route in self._routes.items()}
        return Equipment(apparatus, routes, signals, self._blocks, self._relays.light_crossings)

    def _placed(self, move: Move) -> Move:
        """Whoever has gone out on foot must come back to the desk to work it. A crank is turned at its points."""
        if move.km is not None or move.seat not in self._config.seats or move.verb in ("take", "insert", "give"):
            return move
        outdoors = self._builder.devices[move.steps[0].device].km if move.verb == "crank" else None
        return move._replace(km=outdoors or self._config.seats[move.seat].km)

    def _parts_of(self, signal: str) -> list[Part]:
        return [part for part in self._parts.values() if part.signal == signal]

    def _is_commanded(self, line: str) -> bool:
        return self._sorts[line] == "lever-frame" and self._lines[line].box != self._head

    def _has_window(self, name: str) -> bool:
        """Whether a signal has a block window of its own. A frame has one for the whole line."""
        line = self._config.signals[name].line
        keyed = any(lock.on == f"block:{name}" for lock in self._config.locks.values())
        return not self._is_commanded(line) and (keyed or self._lines[line].box != self._head)

    def _add_devices(self) -> None:
        builder, config = self._builder, self._config
        for name, crossing in config.crossings.items():
            builder.add(f"barrier:{name}", tables.BARRIER, self._lines[crossing.line].box)
        for name, signal in config.signals.items():
            box, main = self._lines[signal.line].box, name in self._main
            table = tables.LIGHT_SIGNAL if signal.light and main else tables.SIGNAL
            builder.devices[f"signal:{name}"] = Device(table, "clear" if signal.kind == "post" else "stop")
            follows = signal.kind == "post" or (signal.light and not main)
            if not follows and self._sorts[signal.line] != "route-panel":
                builder.add(f"lever:{name}", tables.LEVER, box)
            if main and self._has_window(name):
                builder.add(f"block:{name}", tables.BLOCK, box)
        for part in self._parts.values():
            if self._sorts[part.line] == "route-panel":
                builder.add(part.locked.device, panel_route(1), part.seat)
                builder.hold(part, "setting", on(0))
            else:
                builder.hold(part)

    def _add_points(self) -> None:
        """A frame or a panel holds every set of points on its routes, and bolts even those that are thrown by hand."""
        builder, config = self._builder, self._config
        works = {f"points:{name}": points.works for name, points in config.points.items()}
        works |= {f"derailer:{name}": derailer.works for name, derailer in config.derailers.items()}
        for move in throws(self._keys):
            if works[move.steps[0].device] == "hand":
                builder.moves.append(move._replace(guard=all_of(move.guard, *builder.unheld([move.thing]))))
        for device, how in works.items():
            if how in ("lever", "motor"):
                self._add_remote_points(device, how)

    def _add_remote_points(self, device: str, works: str) -> None:
        builder, seat, loose = self._builder, self._keys.keeper(device), self._keys.unlocked(device)
        callers = [p for p in self._parts.values() if p.circuits and p.seat == seat and id_of(device) in dict(p.held)]
        if not (callers and works == "motor"):
            add_remote_points(builder, [device], works, loose=loose)
            return
        if f"cranks:{seat}" not in builder.devices:
            add_cranks(builder, seat, seat)
        throats = (throat_of(self._config, part.line) for part in callers)
        powered = vacant(name for name in dict.fromkeys(throats) if f"circuit:{name}" in builder.devices)
        add_remote_points(builder, [device], works, loose=loose, powered=powered, cranked_by=seat, callers=callers)

    def _at_desk(self, seat: str, step: Step, guard: Guard, seconds: int) -> Move:
        guard = all_of(self._keys.unlocked(step.device), guard)
        return Move(seat, step.trigger, id_of(step.device), "", (step,), guard, seconds, self._config.seats[seat].km)

    def _add_line(self, line: str) -> None:
        builder, home, box = self._builder, home_of(self._config, line), self._lines[line].box
        parts = [part for part in self._parts.values() if part.line == line]
        if parts and self._is_commanded(line):
            add_frame(builder, home, parts, self._head, box)
        elif parts and self._sorts[line] == "lever-frame":
            add_own_frame(builder, home, parts, box)
        for part in parts if self._sorts[line] == "route-panel" else ():
            add_panel_route(builder, part, part.circuits[:1])
        if line in self._blocks:
            departures = [(part.locked, part.signal) for part, leads_to in self._leads_to.items() if leads_to == line]
            add_line_block(builder, self._blocks[line], home, departures)

    def _lever(self, name: str, pulled_when: Guard) -> None:
        box, lever = self._lines[self._config.signals[name].line].box, f"lever:{name}"
        distants = (f"lever:{other}" for other, signal in self._config.signals.items() if signal.announces == name)
        back = all_of(*(Is(distant, "normal") for distant in distants if distant in self._builder.devices))
        self._builder.moves += [
            self._at_desk(box, Step(lever, "pull", "normal", "pulled"), pulled_when, settings.LEVER_S),
            self._at_desk(box, Step(lever, "replace", "pulled", "normal"), back, settings.LEVER_S),
        ]

    def _add_distant(self, name: str, signal: SignalConfig) -> None:
        """A light follows its main signal by itself, and an arm has a lever."""
        clears: Guard = Is(f"signal:{signal.announces}", "clear")
        if f"lever:{name}" in self._builder.devices:
            main = f"lever:{signal.announces}"
            self._lever(name, Is(main, "pulled") if main in self._builder.devices else clears)
            clears = all_of(Is(f"lever:{name}", "pulled"), clears)
        self._builder.moves += following(name, clears)

    def _add_post_signal(self, name: str, signal: SignalConfig) -> None:
        """A neighbouring post keeps its signal clear while the section beyond it is free, or no block is worked."""
        line = self._lines[signal.line]
        index = line.parties.index(signal.post)
        free = Is(line.sections[index if signal.faces == "outbound" else index - 1], "free")
        self._builder.moves += following(name, any_of(free, Not(Is(f"permit:{signal.line}", "stored"))))

    def _line_allows(self, name: str, *, to_clear: bool) -> Guard:
        """What a signal needs of the line block beyond whichever of its routes is set."""
        parts = {part: line for part in self._parts_of(name) if (line := self._leads_to[part])}
        needs: dict[str, Guard] = dict.fromkeys(parts.values(), ALWAYS)
        for line in needs.keys() & self._blocks.keys():
            needs[line] = all_of(
                self._blocks[line].may_send("outbound"), self._blocks[line].unused if to_clear else ALWAYS
            )
        if len(needs) < 2:
            return all_of(*needs.values())
        return any_of(*(all_of(self._builder.lying(part.points), needs[line]) for part, line in parts.items()))

    def _unopposed(self, name: str, *besides: str) -> AllOf:
        """Holds while no route is locked against any of this signal's, except by devices of these kinds."""
        terms = (term for part in self._parts_of(name) for term in self._builder.unopposed(part).terms)
        return all_of(*(term for term in dict.fromkeys(terms) if kind_of(next(iter(devices_in(term)))) not in besides))

    def _add_main_signal(self, name: str, signal: SignalConfig) -> None:
        builder, parts, sort = self._builder, self._parts_of(name), self._sorts[signal.line]
        window = Is(f"block:{name}", "white") if self._has_window(name) else ALWAYS
        needs = all_of(self._conditions[name], self._line_allows(name, to_clear=True))
        keeps = all_of(self._conditions[name], self._line_allows(name, to_clear=False))
        if sort == "route-panel":
            asked: Guard = all_of(any_of(*(part.locked for part in parts)), window)
            keeps = all_of(keeps, any_of(*(all_of(p.locked, builder.proved(p), vacant(p.circuits)) for p in parts)))
            put_back: Guard = all_of(*(Not(part.locked) for part in parts))
        else:
            self._lever(name, all_of(window, self._route_is_locked(name), needs))
            asked, put_back = Is(f"lever:{name}", "pulled"), Is(f"lever:{name}", "normal")
            keeps = all_of(keeps, vacant([name])) if signal.light else keeps
        if not signal.light:
            builder.moves += following(name, all_of(asked))
        else:
            add_aspects(builder, name, asked=asked, fresh=all_of(needs, keeps), safe=keeps)
            if signal.calling_on:
                add_calling_on(builder, name, self._lines[signal.line].box)
        if self._has_window(name):
            self._add_window(name, put_back)

    def _route_is_locked(self, name: str) -> Guard:
        """What a signal's lever needs besides its keys. Levers in one frame also hold one another."""
        line = self._main[name].line
        if self._sorts[line] == "key-locks":
            return ALWAYS if self._has_window(name) else self._unopposed(name)
        return any_of(*map(self._frees_the_lever, self._parts_of(name)))

    def _frees_the_lever(self, part: Part) -> Guard:
        return lever_is_free(part, home_of(self._config, part.line)) if self._is_commanded(part.line) else part.locked

    def _add_window(self, name: str, put_back: Guard) -> None:
        """Windows of one line hold one another. Those of two lines are left to the file's own keys."""
        line, block = self._main[name].line, f"block:{name}"
        fellows = (other for other, signal in self._main.items() if signal.line == line and other != name)
        unopposed = self._unopposed(name, "block") if self._sorts[line] == "key-locks" else ALWAYS
        red = all_of(*(Is(f"block:{other}", "red") for other in fellows if self._has_window(other)), unopposed)
        self._builder.moves += [
            self._at_desk(self._head, Step(block, "release", "red", "white"), red, settings.BLOCK_S),
            self._at_desk(self._lines[line].box, Step(block, "return", "white", "red"), put_back, settings.BLOCK_S),
        ]

    def _block(self, part: Part) -> str:
        if self._is_commanded(part.line):
            return home_of(self._config, part.line)
        return part.signal if self._has_window(part.signal) else ""

    def _released(self, part: Part) -> AllOf:
        block = self._block(part)
        commanded = Is(f"command:{block}", part.name) if self._is_commanded(part.line) else ALWAYS
        return all_of(commanded, Is(f"block:{block}", "white")) if block else ALWAYS

    def _goals(self, route: Route, part: Part) -> Route:
        builder, sort = self._builder, self._sorts[part.line]
        by_hand = (lie for lie in part.held or part.points if sort != "route-panel" or self._is_by_hand(lie[0]))
        own = [lie for lie in builder.lying(tuple(by_hand)).terms if self._works(part.seat, devices_in(lie))]
        locked = ALWAYS if sort == "key-locks" else all_of(part.locked)
        if sort != "key-locks":  # no central lock asks for these keys
            own += [self._keys.locked_at(lie.device, lie.state) for lie in own if isinstance(lie, Is)]
        if sort == "route-panel":
            cleared = all_of(*own, Not(Is(part.locked.device, "free")))
        else:
            cleared = all_of(*own, locked, Is(f"lever:{part.signal}", "pulled"))
        return route._replace(
            locked=locked,
            block=self._block(part),
            released=self._released(part),
            cleared=cleared,
            circuits=part.circuits,
        )

    def _is_by_hand(self, name: str) -> bool:
        return (self._config.points.get(name) or self._config.derailers[name]).works != "motor"

    def _works(self, seat: str, devices: Iterable[str]) -> bool:
        return all(seat in self._builder.devices[device].seats for device in devices)

    def _worked(self, name: str, signal: Signal) -> Signal:
        parts, devices = self._parts_of(name), self._builder.devices
        given: Guard = Is(f"lever:{name}", "pulled")
        if self._has_window(name):
            given = Is(f"block:{name}", "white")
        elif self._is_commanded(signal.line):
            given = any_of(*map(self._released, parts))
        elif self._sorts[signal.line] == "route-panel":
            given = any_of(*(Not(Is(part.locked.device, "free")) for part in parts))
        blocks = (f"block:{block}" for block in (name, *map(self._block, parts)))
        named = dict.fromkeys((f"lever:{name}", *blocks, *(part.locked.device for part in parts)))
        return signal._replace(given=given, instruments=tuple(device for device in named if device in devices))
