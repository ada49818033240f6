"""A hub's locking, all of it as moves with guards: points, the boxes' frames, the panel, and the signals."""

from fsm.core import settings
from fsm.core.guards import ALWAYS, AllOf, Guard, Is, Not, all_of, any_of, negated
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import FITTING
from fsm.equipment import frame, tables
from fsm.equipment.apparatus import Move, Step, following
from fsm.hub import tables as machines
from fsm.hub.layout import Part
from fsm.hub.tables import NO_ROUTE, on
from fsm.running.track import LEGS
from stations.building.hub.lines import LineEquipment
from stations.building.hub.moves import LockingBuilder, lying, vacant
from stations.schema import StationConfig

Run = tuple[Part, ...]  # from one main signal to the next
_RUNNING_S = {"motor": settings.MOTOR_S, "lever": settings.LEVER_S, "hand": settings.SECOND_SIGNALLER_S}


class Locking:
    def __init__(
        self, config: StationConfig, builder: LockingBuilder, runs: dict[str, list[Run]], dispatcher: str
    ) -> None:
        self._config, self._builder, self._hub, self._runs = config, builder, builder.hub, runs
        self._dispatcher = dispatcher
        self._panel_routes = [part for part in builder.hub.parts.values() if not part.line]
        self.lines = LineEquipment(config, builder)
        self._add_devices()
        for group in dict.fromkeys(points.group for points in self._hub.points.values() if points.works != "locked"):
            self._points(group)
        self._lone_derailers()
        for line in self._hub.lines:
            self._frame(line)
        for part in self._panel_routes:
            self._panel_route(part)
        for name, signal in config.signals.items():
            if signal.kind == "distant":
                builder.moves += following(name, Is(f"signal:{signal.announces}", "clear"))
            elif signal.kind != "shunt":
                self._signal(name)
        for part in self._hub.shunts.values():
            self._shunt_route(part)
        self.lines.build()

    def _add_devices(self) -> None:
        builder, hub = self._builder, self._hub
        for name in dict.fromkeys(piece.circuit for pieces in builder.ground.pieces.values() for piece in pieces):
            builder.add(f"circuit:{name}", tables.CIRCUIT)
        for name, points in hub.points.items():
            builder.add(f"points:{name}", tables.POINTS, *[points.seat] * (points.works != "locked"))
            if points.works == "motor":
                builder.add(f"detection:{name}", machines.DETECTION)
        for name, derailer in self._config.derailers.items():
            builder.add(f"derailer:{name}", tables.DERAILER, *derailer.seats * (derailer.works != "locked"))
        for name, signal in self._config.signals.items():
            if signal.kind != "shunt":
                builder.add(f"signal:{name}", tables.LIGHT_SIGNAL)
            if name in self._runs and builder.seat_of[name] != hub.panel:
                builder.add(f"lever:{name}", tables.LEVER, builder.seat_of[name])
            if routes := [part.name for part in hub.shunts.values() if part.signal == name]:
                builder.add(f"shunting:{name}", machines.selector("shunting signal", routes), builder.seat_of[name])
        for part in self._panel_routes:
            builder.add(part.locked.device, machines.panel_route(len(builder.sections(part))), hub.panel)
        for seat in dict.fromkeys(points.seat for points in hub.points.values()):
            cranks = builder.add(f"cranks:{seat}", machines.CRANKS, hub.panel)
            builder.by(hub.panel, "issue-cranks", builder.step(cranks, "issue", "sealed"))
            builder.by(hub.panel, "seal-cranks", builder.step(cranks, "seal", "issued"))
            if seat != hub.panel:
                watch = builder.add(f"watch:{seat}", machines.WATCH, seat)
                builder.itself(watch, "arrive", "walking", ALWAYS, settings.SECOND_SIGNALLER_S)
                for verb, trigger, source in (
                    ("guard-points", "post", "indoors"),
                    *(("recall", "recall", source) for source in ("walking", "posted")),
                ):
                    step = builder.step(watch, trigger, source)
                    builder.moves.append(Move(seat, verb, "", "", (step,), ALWAYS, settings.LEVER_S))

    def _fittings(self, name: str, seat: str, outdoors: str) -> list[Guard]:
        """The portable lock, and in a box the pin on the lever. Returns what holds while they are off."""
        builder, at_rest = self._builder, any_of(*(Is(f"points:{name}", leg) for leg in LEGS))
        kinds = [("clamp", outdoors, settings.CLAMP_S)] + [("pin", seat, settings.LEVER_S)] * (seat != self._hub.panel)
        for verb, who, seconds in kinds:
            device = builder.add(f"{verb}:{name}", FITTING, who)
            builder.moves.append(Move(who, verb, name, "", (builder.step(device, "put_on", "off"),), at_rest, seconds))
            builder.moves.append(
                Move(who, f"un{verb}", name, "", (builder.step(device, "take_off", "on"),), ALWAYS, seconds)
            )
        return [Is(f"{verb}:{name}", "off") for verb, _, _ in kinds]

    def _points(self, group: tuple[str, ...]) -> None:
        builder, names = self._builder, [id_of(device) for device in group if kind_of(device) == "points"]
        seat, works = self._hub.points[names[0]][:2]
        outdoors = self._dispatcher if seat == self._hub.panel else seat  # who goes out to them
        loose = all_of(*(off for name in names for off in self._fittings(name, seat, outdoors)))
        holds = [hold.absent for hold in builder.holds if not hold.points.isdisjoint(names)]
        powered = ALWAYS
        if works == "motor":
            circuits = dict.fromkeys(self._hub.points[name].circuit for name in names)
            powered = all_of(vacant(circuits), *(Is(f"detection:{name}", "detected") for name in names))
        for position, source in (LEGS, LEGS[::-1]):
            steps = [builder.step(device, f"throw_{position}", source) for device in group]
            for index, device in enumerate(group):
                words, led = (id_of(device), position), (steps[index], *steps[:index], *steps[index + 1 :])
                builder.moves.append(
                    Move(seat, "throw", *words, led, all_of(loose, powered, *holds), settings.BUTTON_S)
                )
                if works == "motor":
                    guard = all_of(Is(f"cranks:{seat}", "issued"), loose, *holds)
                    builder.moves.append(Move(outdoors, "crank", *words, led, guard, settings.CRANK_S))
            going = tuple(builder.step(device, "settle", f"going_{position}") for device in group)
            all_going = all_of(*(Is(step.device, step.source) for step in going))
            builder.moves.append(Move("", "settle", names[0], "", going, all_going, _RUNNING_S[works]))
            callers = [part for part in self._panel_routes if (names[0], position) in part.held]
            if callers and seat == self._hub.panel:
                called = any_of(*(Is(part.locked.device, "setting") for part in callers))
                locked = [absent for absent in holds if absent.term.state != "setting"]
                guard = all_of(called, Is(group[0], source), loose, powered, *locked)
                builder.moves.append(Move("", "throw", names[0], position, tuple(steps), guard))

    def _lone_derailers(self) -> None:
        """Those that move with no set of points have a lever or a switch of their own."""
        builder, coupled = self._builder, {device for points in self._hub.points.values() for device in points.group}
        for name, derailer in self._config.derailers.items():
            if derailer.works == "locked" or (device := f"derailer:{name}") in coupled:
                continue
            for position, source in (LEGS, LEGS[::-1]):
                step = builder.step(device, f"throw_{position}", source)
                builder.moves.append(
                    Move(derailer.seats[0], "throw", name, position, (step,), ALWAYS, settings.BUTTON_S)
                )
                builder.itself(device, "settle", f"going_{position}", ALWAYS, _RUNNING_S[derailer.works])

    def _frame(self, line: str) -> None:
        """The sequence of pattern 5007, once for each line."""
        builder, panel, box, home = (
            self._builder,
            self._hub.panel,
            self._config.lines[line].box,
            self._hub.lines[line].home,
        )
        parts = [part for part in self._hub.parts.values() if part.line == line]
        command = builder.add(f"command:{home}", frame.command(part.name for part in parts), panel)
        lever = builder.add(f"route-lever:{home}", machines.selector("route lever", (part.name for part in parts)), box)
        block, lock = (
            builder.add(f"block:{home}", tables.BLOCK, box),
            builder.add(f"route-block:{home}", frame.ROUTE_BLOCK, box),
        )
        stop, rail = builder.add(f"block-stop:{home}", frame.BLOCK_STOP), f"circuit:{home}"
        released, unlocked = Is(block, "white"), Is(lock, "white")
        for part in parts:
            name = part.name
            builder.by(panel, "command", Step(command, f"command:{name}", NO_ROUTE, name), thing=name)
            builder.by(panel, "restore", Step(command, "uncommand", name, NO_ROUTE), all_of(Is(block, "red"), unlocked))
            ready = all_of(Is(command, name), released, builder.proved(part), builder.unopposed(part))
            builder.by(box, "pull", Step(lever, f"set:{name}", NO_ROUTE, name), ready, thing=name)
            builder.by(box, "replace", Step(lever, "put_back", name, NO_ROUTE), unlocked, thing=name)
        at_stop = all_of(*(any_of(Not(part.locked), Is(f"lever:{part.signal}", "normal")) for part in parts))
        builder.by(
            panel, "release", builder.step(block, "release", "red"), all_of(Not(Is(command, NO_ROUTE)), unlocked)
        )
        builder.by(box, "lock", builder.step(lock, "lock_route", "white"), all_of(released, Not(Is(lever, NO_ROUTE))))
        builder.by(
            box, "return", builder.step(block, "return", "white"), at_stop, builder.step(stop, "return", "white")
        )
        builder.by(panel, "unlock", builder.step(lock, "unlock_route", "green"), Is(block, "red"))
        builder.by(panel, "force", builder.step(lock, "force_route", "green"), at_stop)
        builder.itself(stop, "tread", "black", all_of(released, Is(rail, "occupied")))
        builder.itself(stop, "clear_rail", "trodden", Is(rail, "free"))
        for source in ("black", "trodden"):
            builder.by(panel, "free-stop", builder.step(stop, "free_stop", source), all_of(released, at_stop))

    def _panel_route(self, part: Part) -> None:
        builder, panel, device, sections = (
            self._builder,
            self._hub.panel,
            part.locked.device,
            self._builder.sections(part),
        )
        clear = vacant(part.circuits)
        builder.by(
            panel, "set-route", builder.step(device, "set_route", "free"), all_of(clear, builder.unopposed(part))
        )
        builder.itself(device, "lock", "setting", all_of(builder.proved(part), clear))
        builder.itself(device, "advance", "locked", Is(f"circuit:{sections[0]}", "occupied"))
        for index, section in enumerate(sections):
            ahead = (Is(f"circuit:{name}", "occupied") for name in sections[index + 1 : index + 2])
            builder.itself(device, "advance", on(index), all_of(vacant([section]), *ahead))
        # A box's signal that leads onto this route must be put back first.
        feeders = dict.fromkeys(run[0] for runs in self._runs.values() for run in runs if part in run[1:])
        unfed = all_of(*(any_of(Not(box.locked), Not(Is(f"signal:{box.signal}", "clear"))) for box in feeders))
        builder.by(panel, "cancel-route", builder.step(device, "cancel_route", "setting"))
        builder.by(panel, "cancel-route", builder.step(device, "cancel_route", "locked"), unfed)
        for source in ("locked", *map(on, range(len(sections)))):
            builder.by(panel, "force-release", builder.step(device, "force_release", source), unfed)

    def _is_safe(self, run: Run) -> AllOf:
        """All that a signal needs in order to stay clear for this route."""
        builder, first = self._builder, run[0]
        terms: list[Guard] = [part.locked for part in run]
        if first.line:
            home = self._hub.lines[first.line].home
            terms += [Is(f"route-block:{home}", "green"), Is(f"block:{home}", "white"), self.lines.allows(first)]
        return all_of(*terms, *(builder.proved(part) for part in run), *(vacant(part.circuits) for part in run))

    def _signal(self, name: str) -> None:
        builder, signal, seat, runs = (
            self._builder,
            f"signal:{name}",
            self._builder.seat_of[name],
            self._runs.get(name, []),
        )
        if name not in self._hub.without_calling_on:
            for source in ("stop", "dropped"):  # a button that no lock holds
                builder.by(seat, "call-on", builder.step(signal, "call_on", source))
            builder.by(seat, "end-call", builder.step(signal, "end_call", "calling_on"))
        if not runs:
            return
        safe = [self._is_safe(run) for run in runs]
        fresh = (all_of(each, self.lines.unused(run[0])) for each, run in zip(safe, runs, strict=True))
        asked: Guard = any_of(*(run[0].locked for run in runs))
        if seat != self._hub.panel:
            lever, ready = f"lever:{name}", []
            asked = Is(lever, "pulled")
            for part in dict.fromkeys(run[0] for run in runs):
                home = self._hub.lines[part.line].home
                windows = Is(f"route-block:{home}", "green"), Is(f"block:{home}", "white")
                ready.append(all_of(part.locked, *windows, Is(f"block-stop:{home}", "black")))
            builder.by(seat, "pull", builder.step(lever, "pull", "normal"), any_of(*ready))
            builder.by(seat, "replace", builder.step(lever, "replace", "pulled"))
        builder.itself(signal, "clear", "stop", all_of(asked, any_of(*fresh)))
        builder.itself(signal, "pass", "clear", negated(all_of(asked, any_of(*safe))))
        builder.itself(signal, "drop", "dropped", negated(asked))

    def _shunt_route(self, part: Part) -> None:
        builder, device, name = self._builder, part.locked.device, part.name
        ready = all_of(lying(part.held), builder.unopposed(part))
        builder.by(part.seat, "set-shunt", Step(device, f"set:{name}", NO_ROUTE, name), ready, thing=name)
        builder.by(part.seat, "end-shunt", Step(device, "put_back", name, NO_ROUTE), thing=name)
