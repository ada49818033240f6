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
from stations.building.hub.moves import Workshop, lying, vacant
from stations.sheet import StationSheet

Run = tuple[Part, ...]  # from one main signal to the next
_RUNNING_S = {"motor": settings.MOTOR_S, "lever": settings.LEVER_S, "hand": settings.SECOND_SIGNALLER_S}


class Locking:
    def __init__(self, sheet: StationSheet, shop: Workshop, runs: dict[str, list[Run]], dispatcher: str) -> None:
        self._sheet, self._shop, self._hub, self._runs = sheet, shop, shop.hub, runs
        self._dispatcher = dispatcher
        self._panel_routes = [part for part in shop.hub.parts.values() if not part.line]
        self.lines = LineEquipment(sheet, shop)
        self._add_devices()
        for group in dict.fromkeys(points.group for points in self._hub.points.values() if points.works != "locked"):
            self._points(group)
        self._lone_derailers()
        for line in self._hub.lines:
            self._frame(line)
        for part in self._panel_routes:
            self._panel_route(part)
        for name, signal in sheet.signals.items():
            if signal.kind == "distant":
                shop.moves += following(name, Is(f"signal:{signal.announces}", "clear"))
            elif signal.kind != "shunt":
                self._signal(name)
        for part in self._hub.shunts.values():
            self._shunt_route(part)
        self.lines.build()

    def _add_devices(self) -> None:
        shop, hub = self._shop, self._hub
        for name in dict.fromkeys(piece.circuit for pieces in shop.ground.pieces.values() for piece in pieces):
            shop.add(f"circuit:{name}", tables.CIRCUIT)
        for name, points in hub.points.items():
            shop.add(f"points:{name}", tables.POINTS, *[points.seat] * (points.works != "locked"))
            if points.works == "motor":
                shop.add(f"detection:{name}", machines.DETECTION)
        for name, derailer in self._sheet.derailers.items():
            shop.add(f"derailer:{name}", tables.DERAILER, *derailer.seats * (derailer.works != "locked"))
        for name, signal in self._sheet.signals.items():
            if signal.kind != "shunt":
                shop.add(f"signal:{name}", tables.LIGHT_SIGNAL)
            if name in self._runs and shop.seat_of[name] != hub.panel:
                shop.add(f"lever:{name}", tables.LEVER, shop.seat_of[name])
            if routes := [part.name for part in hub.shunts.values() if part.signal == name]:
                shop.add(f"shunting:{name}", machines.selector("shunting signal", routes), shop.seat_of[name])
        for part in self._panel_routes:
            shop.add(part.locked.device, machines.panel_route(len(shop.sections(part))), hub.panel)
        for seat in dict.fromkeys(points.seat for points in hub.points.values()):
            cranks = shop.add(f"cranks:{seat}", machines.CRANKS, hub.panel)
            shop.by(hub.panel, "issue-cranks", shop.step(cranks, "issue", "sealed"))
            shop.by(hub.panel, "seal-cranks", shop.step(cranks, "seal", "issued"))
            if seat != hub.panel:
                watch = shop.add(f"watch:{seat}", machines.WATCH, seat)
                shop.itself(watch, "arrive", "walking", ALWAYS, settings.SECOND_SIGNALLER_S)
                for verb, trigger, source in (
                    ("guard-points", "post", "indoors"),
                    *(("recall", "recall", source) for source in ("walking", "posted")),
                ):
                    step = shop.step(watch, trigger, source)
                    shop.moves.append(Move(seat, verb, "", "", (step,), ALWAYS, settings.LEVER_S))

    def _fittings(self, name: str, seat: str, outdoors: str) -> list[Guard]:
        """The portable lock, and in a box the pin on the lever. Returns what holds while they are off."""
        shop, at_rest = self._shop, any_of(*(Is(f"points:{name}", leg) for leg in LEGS))
        kinds = [("clamp", outdoors, settings.CLAMP_S)] + [("pin", seat, settings.LEVER_S)] * (seat != self._hub.panel)
        for verb, who, seconds in kinds:
            device = shop.add(f"{verb}:{name}", FITTING, who)
            shop.moves.append(Move(who, verb, name, "", (shop.step(device, "put_on", "off"),), at_rest, seconds))
            shop.moves.append(Move(who, f"un{verb}", name, "", (shop.step(device, "take_off", "on"),), ALWAYS, seconds))
        return [Is(f"{verb}:{name}", "off") for verb, _, _ in kinds]

    def _points(self, group: tuple[str, ...]) -> None:
        shop, names = self._shop, [id_of(device) for device in group if kind_of(device) == "points"]
        seat, works = self._hub.points[names[0]][:2]
        outdoors = self._dispatcher if seat == self._hub.panel else seat  # who goes out to them
        loose = all_of(*(off for name in names for off in self._fittings(name, seat, outdoors)))
        holds = [hold.absent for hold in shop.holds if not hold.points.isdisjoint(names)]
        powered = ALWAYS
        if works == "motor":
            circuits = dict.fromkeys(self._hub.points[name].circuit for name in names)
            powered = all_of(vacant(circuits), *(Is(f"detection:{name}", "detected") for name in names))
        for position, source in (LEGS, LEGS[::-1]):
            steps = [shop.step(device, f"throw_{position}", source) for device in group]
            for index, device in enumerate(group):
                words, led = (id_of(device), position), (steps[index], *steps[:index], *steps[index + 1 :])
                shop.moves.append(Move(seat, "throw", *words, led, all_of(loose, powered, *holds), settings.BUTTON_S))
                if works == "motor":
                    guard = all_of(Is(f"cranks:{seat}", "issued"), loose, *holds)
                    shop.moves.append(Move(outdoors, "crank", *words, led, guard, settings.CRANK_S))
            going = tuple(shop.step(device, "settle", f"going_{position}") for device in group)
            all_going = all_of(*(Is(step.device, step.source) for step in going))
            shop.moves.append(Move("", "settle", names[0], "", going, all_going, _RUNNING_S[works]))
            callers = [part for part in self._panel_routes if (names[0], position) in part.held]
            if callers and seat == self._hub.panel:
                called = any_of(*(Is(part.locked.device, "setting") for part in callers))
                locked = [absent for absent in holds if absent.term.state != "setting"]
                guard = all_of(called, Is(group[0], source), loose, powered, *locked)
                shop.moves.append(Move("", "throw", names[0], position, tuple(steps), guard))

    def _lone_derailers(self) -> None:
        """Those that move with no set of points have a lever or a switch of their own."""
        shop, coupled = self._shop, {device for points in self._hub.points.values() for device in points.group}
        for name, derailer in self._sheet.derailers.items():
            if derailer.works == "locked" or (device := f"derailer:{name}") in coupled:
                continue
            for position, source in (LEGS, LEGS[::-1]):
                step = shop.step(device, f"throw_{position}", source)
                shop.moves.append(Move(derailer.seats[0], "throw", name, position, (step,), ALWAYS, settings.BUTTON_S))
                shop.itself(device, "settle", f"going_{position}", ALWAYS, _RUNNING_S[derailer.works])

    def _frame(self, line: str) -> None:
        """The sequence of pattern 5007, once for each line."""
        shop, panel, box, home = self._shop, self._hub.panel, self._sheet.lines[line].box, self._hub.lines[line].home
        parts = [part for part in self._hub.parts.values() if part.line == line]
        command = shop.add(f"command:{home}", frame.command(part.name for part in parts), panel)
        lever = shop.add(f"route-lever:{home}", machines.selector("route lever", (part.name for part in parts)), box)
        block, lock = (
            shop.add(f"block:{home}", tables.BLOCK, box),
            shop.add(f"route-block:{home}", frame.ROUTE_BLOCK, box),
        )
        stop, rail = shop.add(f"block-stop:{home}", frame.BLOCK_STOP), f"circuit:{home}"
        released, unlocked = Is(block, "white"), Is(lock, "white")
        for part in parts:
            name = part.name
            shop.by(panel, "command", Step(command, f"command:{name}", NO_ROUTE, name), thing=name)
            shop.by(panel, "restore", Step(command, "uncommand", name, NO_ROUTE), all_of(Is(block, "red"), unlocked))
            ready = all_of(Is(command, name), released, shop.proved(part), shop.unopposed(part))
            shop.by(box, "pull", Step(lever, f"set:{name}", NO_ROUTE, name), ready, thing=name)
            shop.by(box, "replace", Step(lever, "put_back", name, NO_ROUTE), unlocked, thing=name)
        at_stop = all_of(*(any_of(Not(part.locked), Is(f"lever:{part.signal}", "normal")) for part in parts))
        shop.by(panel, "release", shop.step(block, "release", "red"), all_of(Not(Is(command, NO_ROUTE)), unlocked))
        shop.by(box, "lock", shop.step(lock, "lock_route", "white"), all_of(released, Not(Is(lever, NO_ROUTE))))
        shop.by(box, "return", shop.step(block, "return", "white"), at_stop, shop.step(stop, "return", "white"))
        shop.by(panel, "unlock", shop.step(lock, "unlock_route", "green"), Is(block, "red"))
        shop.by(panel, "force", shop.step(lock, "force_route", "green"), at_stop)
        shop.itself(stop, "tread", "black", all_of(released, Is(rail, "occupied")))
        shop.itself(stop, "clear_rail", "trodden", Is(rail, "free"))
        for source in ("black", "trodden"):
            shop.by(panel, "free-stop", shop.step(stop, "free_stop", source), all_of(released, at_stop))

    def _panel_route(self, part: Part) -> None:
        shop, panel, device, sections = self._shop, self._hub.panel, part.locked.device, self._shop.sections(part)
        clear = vacant(part.circuits)
        shop.by(panel, "set-route", shop.step(device, "set_route", "free"), all_of(clear, shop.unopposed(part)))
        shop.itself(device, "lock", "setting", all_of(shop.proved(part), clear))
        shop.itself(device, "advance", "locked", Is(f"circuit:{sections[0]}", "occupied"))
        for index, section in enumerate(sections):
            ahead = (Is(f"circuit:{name}", "occupied") for name in sections[index + 1 : index + 2])
            shop.itself(device, "advance", on(index), all_of(vacant([section]), *ahead))
        # A box's signal that leads onto this route must be put back first.
        feeders = dict.fromkeys(run[0] for runs in self._runs.values() for run in runs if part in run[1:])
        unfed = all_of(*(any_of(Not(box.locked), Not(Is(f"signal:{box.signal}", "clear"))) for box in feeders))
        shop.by(panel, "cancel-route", shop.step(device, "cancel_route", "setting"))
        shop.by(panel, "cancel-route", shop.step(device, "cancel_route", "locked"), unfed)
        for source in ("locked", *map(on, range(len(sections)))):
            shop.by(panel, "force-release", shop.step(device, "force_release", source), unfed)

    def _is_safe(self, run: Run) -> AllOf:
        """All that a signal needs in order to stay clear for this route."""
        shop, first = self._shop, run[0]
        terms: list[Guard] = [part.locked for part in run]
        if first.line:
            home = self._hub.lines[first.line].home
            terms += [Is(f"route-block:{home}", "green"), Is(f"block:{home}", "white"), self.lines.allows(first)]
        return all_of(*terms, *(shop.proved(part) for part in run), *(vacant(part.circuits) for part in run))

    def _signal(self, name: str) -> None:
        shop, signal, seat, runs = self._shop, f"signal:{name}", self._shop.seat_of[name], self._runs.get(name, [])
        if name not in self._hub.without_calling_on:
            for source in ("stop", "dropped"):  # a button that no lock holds
                shop.by(seat, "call-on", shop.step(signal, "call_on", source))
            shop.by(seat, "end-call", shop.step(signal, "end_call", "calling_on"))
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
            shop.by(seat, "pull", shop.step(lever, "pull", "normal"), any_of(*ready))
            shop.by(seat, "replace", shop.step(lever, "replace", "pulled"))
        shop.itself(signal, "clear", "stop", all_of(asked, any_of(*fresh)))
        shop.itself(signal, "pass", "clear", negated(all_of(asked, any_of(*safe))))
        shop.itself(signal, "drop", "dropped", negated(asked))

    def _shunt_route(self, part: Part) -> None:
        shop, device, name = self._shop, part.locked.device, part.name
        ready = all_of(lying(part.held), shop.unopposed(part))
        shop.by(part.seat, "set-shunt", Step(device, f"set:{name}", NO_ROUTE, name), ready, thing=name)
        shop.by(part.seat, "end-shunt", Step(device, "put_back", name, NO_ROUTE), thing=name)
