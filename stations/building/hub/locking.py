"""A hub's locking, all of it as moves with guards: points, the boxes' frames, the panel, and the signals."""

from fsm.core import settings
from fsm.core.guards import ALWAYS, AllOf, Guard, Is, Not, all_of, any_of
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import FITTING
from fsm.equipment import frame, tables
from fsm.equipment.apparatus import Apparatus, Move, Step, following
from fsm.equipment.frame import NO_ROUTE
from fsm.equipment.panel import DETECTION, panel_route
from fsm.equipment.parts import Part
from fsm.running.track import LEGS
from stations.building.hub.lines import LineEquipment
from stations.building.hub.moves import HubBuilder
from stations.building.instruments import windings
from stations.building.key_locks import KeyLocks
from stations.building.lever_frame import add_frame, lever_is_free, windows_allow
from stations.building.light_signals import add_aspects, add_calling_on
from stations.building.moves import vacant
from stations.building.relays import RelayEquipment, add_devices
from stations.building.route_panel import add_cranks, add_panel_route, add_remote_points
from stations.files.problems import Problems
from stations.schema import StationConfig

Run = tuple[Part, ...]  # from one main signal to the next


class HubLocking:
    """Adds every device and move of a hub to its builder."""

    def __init__(
        self,
        config: StationConfig,
        builder: HubBuilder,
        runs: dict[str, list[Run]],
        dispatcher: str,
        problems: Problems,
    ) -> None:
        self._config, self._builder, self._hub, self._runs = config, builder, builder.hub, runs
        self._dispatcher = dispatcher
        self._panel_routes = [part for part in builder.hub.parts.values() if not part.line]
        self.lines = LineEquipment(config, builder)
        self._add_devices()
        self.locks = KeyLocks(config, builder.devices, problems)
        add_devices(config, builder.devices, problems)
        problems.raise_any()
        self._keys = Apparatus(builder.devices, self.locks.keys, self.locks.locks, ())
        self.relays = RelayEquipment(config, builder.devices, dispatcher, problems)
        self.conditions = {
            n: self.relays.read(("signals", n, "clear_when"), s.clear_when) for n, s in config.signals.items()
        }
        builder.moves += (*self.locks.moves, *windings(config, self._keys, self.conditions), *self.relays.moves())
        for group in dict.fromkeys(points.group for points in self._hub.points.values() if points.works != "locked"):
            self._points(group)
        self._lone_derailers()
        for name, line in self._hub.lines.items():
            parts = [part for part in self._hub.parts.values() if part.line == name]
            add_frame(builder, line.home, parts, self._hub.panel, config.lines[name].box)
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
                builder.add(f"detection:{name}", DETECTION)
        for name, derailer in self._config.derailers.items():
            builder.add(f"derailer:{name}", tables.DERAILER, *derailer.seats * (derailer.works != "locked"))
        for name, signal in self._config.signals.items():
            if signal.kind != "shunt":
                builder.add(f"signal:{name}", tables.LIGHT_SIGNAL)
            if name in self._runs and builder.seat_of[name] != hub.panel:
                builder.add(f"lever:{name}", tables.LEVER, builder.seat_of[name])
            if routes := [part.name for part in hub.shunts.values() if part.signal == name]:
                builder.add(f"shunting:{name}", frame.selector("shunting signal", routes), builder.seat_of[name])
        for name, crossing in self._config.crossings.items():
            builder.add(f"barrier:{name}", tables.BARRIER, self._config.lines[crossing.line].box)
        for part in self._panel_routes:
            builder.add(part.locked.device, panel_route(len(builder.sections(part))), hub.panel)
        for seat in dict.fromkeys(points.seat for points in hub.points.values()):
            add_cranks(builder, seat, hub.panel)
            if seat != hub.panel:
                watch = builder.add(f"watch:{seat}", frame.WATCH, seat)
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
        fittings = (off for name in names for off in self._fittings(name, seat, outdoors))
        loose = all_of(*fittings, *map(self._keys.unlocked, group))
        if works != "motor":
            add_remote_points(builder, group, works, loose=loose)
            return
        circuits = dict.fromkeys(self._hub.points[name].circuit for name in names)
        powered = all_of(vacant(circuits), *(Is(f"detection:{name}", "detected") for name in names))
        callers = self._panel_routes if seat == self._hub.panel else ()
        add_remote_points(builder, group, works, loose=loose, powered=powered, cranked_by=outdoors, callers=callers)

    def _lone_derailers(self) -> None:
        """Those that move with no set of points have a lever or a switch of their own."""
        coupled = {device for points in self._hub.points.values() for device in points.group}
        for name, derailer in self._config.derailers.items():
            if derailer.works != "locked" and (device := f"derailer:{name}") not in coupled:
                add_remote_points(self._builder, [device], derailer.works, loose=self._keys.unlocked(device))

    def _panel_route(self, part: Part) -> None:
        # A box's signal that leads onto this route must be put back first.
        feeders = dict.fromkeys(run[0] for runs in self._runs.values() for run in runs if part in run[1:])
        unfed = all_of(*(any_of(Not(box.locked), Not(Is(f"signal:{box.signal}", "clear"))) for box in feeders))
        add_panel_route(self._builder, part, self._builder.sections(part), unfed)

    def _is_safe(self, run: Run) -> AllOf:
        """All that a signal needs in order to stay clear for this route."""
        builder, first = self._builder, run[0]
        terms: list[Guard] = [*(part.locked for part in run), self.conditions[first.signal]]
        if first.line:
            terms += [windows_allow(self._hub.lines[first.line].home), self.lines.allows(first)]
        return all_of(*terms, *(builder.proved(part) for part in run), *(vacant(part.circuits) for part in run))

    def _signal(self, name: str) -> None:
        builder, seat, runs = self._builder, self._builder.seat_of[name], self._runs.get(name, [])
        if name not in self._hub.without_calling_on:
            add_calling_on(builder, name, seat)
        if not runs:
            return
        safe = [self._is_safe(run) for run in runs]
        fresh = (all_of(each, self.lines.unused(run[0])) for each, run in zip(safe, runs, strict=True))
        asked: Guard = any_of(*(run[0].locked for run in runs))
        if seat != self._hub.panel:
            asked = Is(lever := f"lever:{name}", "pulled")
            ready = (lever_is_free(p, self._hub.lines[p.line].home) for p in dict.fromkeys(run[0] for run in runs))
            builder.by(seat, "pull", builder.step(lever, "pull", "normal"), any_of(*ready))
            builder.by(seat, "replace", builder.step(lever, "replace", "pulled"))
        add_aspects(builder, name, asked=asked, fresh=any_of(*fresh), safe=any_of(*safe))

    def _shunt_route(self, part: Part) -> None:
        builder, device, name = self._builder, part.locked.device, part.name
        ready = all_of(builder.lying(part.held), builder.unopposed(part))
        builder.by(part.seat, "set-shunt", Step(device, f"set:{name}", NO_ROUTE, name), ready, thing=name)
        builder.by(part.seat, "end-shunt", Step(device, "put_back", name, NO_ROUTE), thing=name)
