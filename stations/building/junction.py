"""What only a junction has: one keeper, and a frame whose locking follows from the routes."""

from collections.abc import Iterable, Iterator

from fsm.core import settings
from fsm.core.guards import ALWAYS, Guard, Is, Not, all_of, any_of
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.equipment import frame as machines
from fsm.equipment import tables
from fsm.equipment.apparatus import Apparatus, Device, Move, Step, following
from fsm.equipment.frame import COMMANDED, IN_CHARGE, NO_COMMAND, ROUTE_LOCK, STAFFED, Frame
from fsm.place_layout import Line
from fsm.running.routes import Route, find_through_routes
from fsm.running.track import LEGS, Plan
from stations.building.instruments import throws, trackside, windings
from stations.building.interlocking import Equipment, plain_signals
from stations.building.key_locks import KeyLocks
from stations.building.line_block import add_line_block, line_blocks_of
from stations.building.moves import LockingBuilder
from stations.building.relays import RelayEquipment, add_devices
from stations.building.track_circuits import build_track_circuits, home_of
from stations.files.problems import Problems
from stations.schema import StationConfig

_Routes = dict[tuple[str, str, str], Route]


def check(config: StationConfig, problems: Problems) -> None:
    if [seat.role for seat in config.seats.values()] != ["keeper"]:
        problems.add(("seats",), Phrase("A junction has one seat, with the role “keeper”."))
    assert config.frame
    main = [name for name, line in config.lines.items() if line.working != "D3"]
    if len(main) != 2 or config.frame.command not in main:
        cause = Phrase("A junction lies between two stations, one of which commands it. Any other line is under D3.")
        problems.add(("lines",), cause)
    elif not any({*main, *config.seats} <= set(circuit) for circuit in config.circuits):
        problems.add(("circuits",), Phrase("One circuit must join the keeper and both stations."))
    for name, signal in config.signals.items():
        if signal.kind not in ("home", "distant"):
            problems.add(("signals", name), Phrase("A place of kind “{kind}” has no such signal.", kind=config.kind))
    unknown = [key for key in ("derailers", "central_locks") if getattr(config, key)]
    for key in unknown + ["posts"] * any(line.posts for line in config.lines.values()):
        problems.add((key,), Phrase("A place of kind “{kind}” has no “{key}”.", kind=config.kind, key=key))
    for name, lock in config.locks.items():
        if kind_of(lock.on) != "points" or lock.takes:
            problems.add(("locks", name), Phrase("A junction's locks are plain ones, on its points."))


def frames(config: StationConfig, routes: _Routes) -> tuple[Frame, ...]:
    if (frame := config.frame) is None or config.kind != "junction":
        return ()

    def short(line: str) -> str:
        return config.neighbours[line].short or line

    named = {
        f"{short(origin)}-{short(destination)}": route
        for (_, origin, destination), route in routes.items()
        if destination
    }
    branches = tuple(name for name, line in config.lines.items() if line.working == "D3")
    bolts = {points: f"bolt-{points}" for points in frame.bolts}
    return (Frame(frame.command, named, bolts, frame.rail, frame.trap, frame.rings, branches),)


def equip(config: StationConfig, lines: dict[str, Line], plan: Plan, problems: Problems) -> Equipment:
    homes = [name for name, signal in config.signals.items() if signal.kind == "home"]
    routes = find_through_routes(plan, list(lines), homes)
    (frame,) = frames(config, routes)
    for line in (line for line in lines if line != frame.command):
        if not (frame.name_of(line, frame.command) and frame.name_of(frame.command, line)):
            cause = Phrase("This line needs a route to and from {name}, each with its signal.", name=frame.command)
            problems.add(("lines", line), cause)
    if len(frame.routes) < len(routes):
        problems.add(("neighbours",), Phrase("Each neighbour needs a “short” of its own."))
    problems.raise_any()
    for way in (way for way in plan.ways if (way.edge.track, way.end.leg) == (frame.trap, "buffer")):
        for route in (
            r for r in frame.routes.values() if r.neighbour in frame.branches and way.start.node in dict(r.points)
        ):
            lie = (*route.points[: [name for name, _ in route.points].index(way.start.node)], way.start)
            routes["through", route.neighbour, ""] = route._replace(track="", points=lie, flank=())
    signals = plain_signals(config, lines)
    signals |= {
        name: signals[name]._replace(given=Is(f"block:{name}", "white"), instruments=(f"lever:{name}", f"block:{name}"))
        for name in homes
    }
    builder = _Builder(config, frame, homes, build_track_circuits(config, plan), problems)
    return Equipment(builder.apparatus(), routes, signals, builder.blocks, builder.relays.light_crossings)


class _Builder:
    """Builds the apparatus of a frame that a neighbour commands."""

    def __init__(
        self, config: StationConfig, frame: Frame, homes: list[str], circuits: Iterable[str], problems: Problems
    ) -> None:
        self._config, self._frame, self._homes = config, frame, homes
        self._keeper = keeper = next(iter(config.seats))
        self._devices = devices = trackside(config, circuits)
        for name in (*frame.bolts.values(), *frame.routes, *homes):
            devices[f"lever:{name}"] = Device(tables.LEVER, "normal", (keeper,))
        for name, signal in config.signals.items():
            devices[f"signal:{name}"] = Device(tables.LIGHT_SIGNAL if signal.light else tables.SIGNAL, "stop")
        for name in config.crossings:
            devices[f"barrier:{name}"] = Device(tables.BARRIER, "up", (keeper,))
        for name in homes:
            devices[f"block:{name}"] = Device(tables.BLOCK, "red", (keeper,))
            devices[f"block-stop:{name}"] = Device(machines.BLOCK_STOP, "black")
        devices[COMMANDED] = Device(machines.command(frame.routes), NO_COMMAND)
        devices[ROUTE_LOCK] = Device(machines.ROUTE_BLOCK, "white", (keeper,))
        devices[IN_CHARGE] = Device(machines.CHARGE, "keeper")
        devices[STAFFED] = Device(machines.SERVICE, "staffed", (keeper,))
        self.blocks, self._lines = line_blocks_of(config, keeper), LockingBuilder(())
        self._lines.devices = devices
        for line, block in self.blocks.items():
            onto = [(Is(f"lever:{name}", "pulled"), r.signal) for name, r in frame.routes.items() if r.track == line]
            add_line_block(self._lines, block, home_of(config, line), onto)
        self._locking = KeyLocks(config, devices, problems)
        for name, key in self._locking.keys.items():  # it spends the unstaffed hours with the dispatcher
            devices[f"key:{name}"] = devices[f"key:{name}"]._replace(
                table=tables.key(key.fits, [keeper, frame.command])
            )
        add_devices(config, devices, problems)
        problems.raise_any()
        self.relays = RelayEquipment(config, devices, keeper, problems)
        self._conditions = {
            n: self.relays.read(("signals", n, "clear_when"), config.signals[n].clear_when) for n in homes
        }

    def apparatus(self) -> Apparatus:
        locking = self._locking
        keys_only = Apparatus(self._devices, locking.keys, locking.locks, ())
        moves = [*locking.moves, *self._points(keys_only), *windings(self._config, keys_only, self._conditions)]
        moves += (*self.relays.moves(), *self._lines.moves)
        moves += [*self._route_levers(), *self._command(), *self._hours()]
        for name in self._homes:
            moves += [*self._signal(name), *self._blocks(name)]
        for name, signal in self._config.signals.items():
            moves += following(name, Is(f"signal:{signal.announces}", "clear")) if signal.kind == "distant" else ()
        return Apparatus(self._devices, locking.keys, locking.locks, moves)

    def _move(self, seat: str, device: str, verb: str, source: str, guard: Guard, *more: Step) -> Move:
        trigger = verb.replace("-", "_")
        step = Step(device, trigger, source, self._devices[device].table.dest(trigger, source) or source)
        km = self._config.seats[seat].km if seat in self._config.seats else None
        seconds = (settings.LEVER_S if kind_of(device) == "lever" else settings.BLOCK_S) if seat else 0
        return Move(seat, verb, id_of(device), "", (step, *more), guard, seconds, km)

    def _lever(self, name: str, pulled_when: Guard, replaced_when: Guard) -> Iterator[Move]:
        yield self._move(self._keeper, f"lever:{name}", "pull", "normal", all_of(pulled_when, Is(STAFFED, "staffed")))
        yield self._move(self._keeper, f"lever:{name}", "replace", "pulled", replaced_when)

    def _all(self, kind: str, names: "list[str] | dict[str, Route]", state: str) -> Guard:
        return all_of(*(Is(f"{kind}:{name}", state) for name in names))

    def _holding(self, points: str) -> list[str]:
        return [name for name, route in self._frame.routes.items() if points in dict(route.points + route.flank)]

    def _points(self, keys_only: Apparatus) -> Iterator[Move]:
        for move in throws(keys_only):
            bolts = [lever for points, lever in self._frame.bolts.items() if points == move.thing]
            free = self._all("lever", [*self._holding(move.thing), *bolts], "normal")
            guard = all_of(free, move.guard, Is(STAFFED, "staffed"))
            yield move._replace(guard=guard, km=self._config.seats[self._keeper].km)
        for points, lever in self._frame.bolts.items():
            home = any_of(*(Is(f"points:{points}", leg) for leg in LEGS))
            yield from self._lever(lever, home, self._all("lever", self._holding(points), "normal"))

    def _route_levers(self) -> Iterator[Move]:
        routes = self._frame.routes
        for name, route in routes.items():
            bolts = [lever for points, lever in self._frame.bolts.items() if points in dict(route.points)]
            ready = all_of(
                *(Is(COMMANDED, name), Is(f"block:{route.signal}", "white")),
                self._all("lever", [other for other in routes if other != name], "normal"),
                *(route.protected, self._all("lever", bolts, "pulled")),
            )
            yield from self._lever(name, ready, Is(ROUTE_LOCK, "white"))
        some_route = any_of(*(Is(f"lever:{name}", "pulled") for name in routes))
        yield self._move(self._keeper, ROUTE_LOCK, "lock-route", "white", some_route)

    def _in_command(self) -> Iterator[tuple[str, Guard]]:
        """A dispatcher who has taken the junction over may break the seals there."""
        yield self._frame.command, ALWAYS
        yield self._keeper, Is(IN_CHARGE, "dispatcher")

    def _command(self) -> Iterator[Move]:
        office, all_red = self._frame.command, self._all("block", self._homes, "red")
        for name in self._frame.routes:
            step = Step(COMMANDED, f"command:{name}", NO_COMMAND, name)
            yield Move(office, "command", name, "", (step,), Is(STAFFED, "staffed"), settings.LEVER_S)
            yield self._move(office, COMMANDED, "uncommand", name, all_of(all_red, Is(ROUTE_LOCK, "white")))
        yield self._move(office, ROUTE_LOCK, "unlock-route", "green", all_red)
        for seat, entitled in self._in_command():
            at_stop = self._all("lever", self._homes, "normal")
            yield self._move(seat, ROUTE_LOCK, "force-route", "green", all_of(entitled, at_stop))

    def _blocks(self, name: str) -> Iterator[Move]:
        block, stop, rail = f"block:{name}", f"block-stop:{name}", f"circuit:{self._frame.rail}"
        commanded = any_of(*(Is(COMMANDED, n) for n, route in self._frame.routes.items() if route.signal == name))
        yield self._move(self._frame.command, block, "release", "red", all_of(commanded, Is(ROUTE_LOCK, "white")))
        at_stop, reset = Is(f"lever:{name}", "normal"), Step(stop, "return", "white", "black")
        yield self._move(self._keeper, block, "return", "white", at_stop, reset)
        yield self._move("", stop, "tread", "black", all_of(Is(block, "white"), Is(rail, "occupied")))
        yield self._move("", stop, "clear-rail", "trodden", Is(rail, "free"))
        for seat, entitled in self._in_command():
            for source in ("black", "trodden"):
                yield self._move(seat, stop, "free-stop", source, all_of(entitled, Is(block, "white"), at_stop))

    def _is_set(self, name: str, route: Route) -> Guard:
        """Holds while the route is locked, and any line block beyond it would take a train."""
        pulled, block = Is(f"lever:{name}", "pulled"), self.blocks.get(route.track)
        return all_of(pulled, block.may_send("outbound"), block.unused) if block else pulled

    def _signal(self, name: str) -> Iterator[Move]:
        signal, lever, frame = f"signal:{name}", f"lever:{name}", self._frame
        routes = {n: route for n, route in frame.routes.items() if route.signal == name}
        route_set = any_of(*(self._is_set(n, route) for n, route in routes.items()))
        ready = (Is(f"block:{name}", "white"), Is(f"block-stop:{name}", "black"), route_set, Is(ROUTE_LOCK, "green"))
        yield from self._lever(name, all_of(*ready, self._conditions[name]), ALWAYS)
        main = [r for r in routes.values() if {r.neighbour, r.track}.isdisjoint(frame.branches)]
        by_itself = (Is(STAFFED, "unstaffed") for _ in main if not (self._config.crossings or self.blocks))
        yield from following(name, any_of(Is(lever, "pulled"), *by_itself))
        if not self._config.signals[name].light:
            return
        yield self._move(
            "", signal, "pass", "clear", all_of(Is(lever, "pulled"), Is(f"circuit:{frame.rail}", "occupied"))
        )
        yield self._move("", signal, "drop", "dropped", Is(lever, "normal"))
        # Calling-on is a button that no lock holds.
        for source in ("stop", "dropped"):
            yield self._move(self._keeper, signal, "call-on", source, Is(STAFFED, "staffed"))
        yield self._move(self._keeper, signal, "end-call", "calling_on", ALWAYS)

    def _hours(self) -> Iterator[Move]:
        keeper, office = self._keeper, self._frame.command
        levers = [
            name for name in self._devices if kind_of(name) in ("lever", "block", "points", "route-block", "command")
        ]
        if self._config.crossings or self.blocks:
            return  # nobody would work them
        at_rest = all_of(*(Is(name, self._devices[name].rest) for name in levers), Not(Is(IN_CHARGE, "dispatcher")))
        for verb, source, giver, taker in (
            ("sign-off", "staffed", keeper, office),
            ("sign-on", "unstaffed", office, keeper),
        ):
            keys = [Step(f"key:{key}", f"give:{taker}", f"with:{giver}", f"with:{taker}") for key in self._locking.keys]
            move = self._move(keeper, STAFFED, verb, source, at_rest if verb == "sign-off" else ALWAYS, *keys)
            yield move._replace(seconds=settings.HAND_OVER_S)
