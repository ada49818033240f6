"""What only a goods siding has: a guard who travels, and one road of sidings off a line with automatic block."""

from dataclasses import replace
from math import inf

from fsm.core.guards import Is, all_of
from fsm.core.phrase import Phrase
from fsm.equipment.apparatus import Apparatus, Device, Move, settled
from fsm.equipment.tables import SIGNAL
from fsm.place_layout import Line, PlaceLayout
from fsm.running.track import LEGS, Plan, Port, Way
from fsm.siding.layout import LOCK_IN, RETURN, Road, Siding
from fsm.siding.tables import WHEREABOUTS
from stations.building.instruments import throws, trackside
from stations.building.interlocking import Equipment, plain_signals
from stations.building.key_locks import KeyLocks
from stations.building.relays import RelayEquipment, add_devices
from stations.files.problems import Problems
from stations.schema import StationConfig

_CLEAR_M = 10  # wagons stand this far from a toe, a buffer stop, a derailer or the insulated joint
_LEAST_ROOM_M = 20


def _seat(config: StationConfig, role: str) -> str:
    return next(name for name, seat in config.seats.items() if seat.role == role)


def check(config: StationConfig, problems: Problems) -> None:
    seats = sorted((seat.role, bool(seat.at)) for seat in config.seats.values())
    if seats != [("dispatcher", True), ("guard", False)] or len(config.lines) != 2 or len(config.neighbours) != 2:
        cause = Phrase("A siding lies between two stations, and has a guard, and a dispatcher “at” one of them.")
        problems.add(("seats",), cause)
        return
    base, guard = config.seats[_seat(config, "dispatcher")].at, _seat(config, "guard")
    if list(config.line_blocks) != (far_end := [name for name in config.lines if name != base]):
        problems.add(("line_blocks",), Phrase("A siding needs one line block, named {name}.", name=far_end[0]))
    if config.siding is None:
        problems.add((), Phrase("“{key}” is missing.", key="siding"))
    for key in ("crossings", "central_locks"):
        if getattr(config, key):
            cause = Phrase("A place of kind “{kind}” has no “{key}”.", kind=config.kind, key=key.replace("_", "-"))
            problems.add((key,), cause)
    for name, signal in config.signals.items():
        if signal.kind not in ("block", "distant"):
            problems.add(("signals", name), Phrase("A place of kind “{kind}” has no such signal.", kind=config.kind))
    for name, lock in config.locks.items():
        if not lock.on.startswith(("points:", "derailer:")):
            problems.add(("locks", name), Phrase("At a siding, a plain lock is on points or a derailer."))
    for section in ("points", "derailers"):
        for name, points in getattr(config, section).items():
            if points.seats != (guard,):
                problems.add((section, name), Phrase("At a siding, only the guard works the points."))


def equip(config: StationConfig, lines: dict[str, Line], plan: Plan, problems: Problems) -> Equipment:
    guard, devices = _seat(config, "guard"), trackside(config)
    locking = KeyLocks(config, devices, problems)
    devices |= {f"signal:{name}": Device(SIGNAL, "stop") for name in config.signals}
    add_devices(config, devices, problems)
    problems.raise_any()
    devices[f"whereabouts:{guard}"] = Device(WHEREABOUTS, "at_base")

    def within_reach(move: Move) -> Move:
        if move.verb == "give":
            return move._replace(guard=Is(f"whereabouts:{guard}", "at_base"), km=None)
        there = Is(f"whereabouts:{guard}", "at_siding")
        return move._replace(guard=all_of(there, move.guard)) if move.seat == guard else move

    keys_only = Apparatus(devices, locking.keys, locking.locks, ())
    relays = RelayEquipment(config, devices, _seat(config, "dispatcher"), problems)
    moves = map(within_reach, (*locking.moves, *throws(keys_only), *relays.moves(automatic_signals=True)))
    apparatus = settled(Apparatus(devices, locking.keys, locking.locks, moves))
    return Equipment(apparatus, {}, plain_signals(config, lines), relays.line_blocks, relays.light_crossings)


def completed(site: PlaceLayout, config: StationConfig, problems: Problems) -> PlaceLayout:
    assert config.siding
    relays, keys = RelayEquipment(config, site.apparatus.devices, site.dispatcher, problems), config.siding
    base, rest = site.seats[site.dispatcher].at, {name: device.rest for name, device in site.apparatus.devices.items()}
    home = _walk(site.plan, site.plan.leaving(Port(keys.entry, "normal")), rest)
    signals = [m.id for way in home for m in way.marks if m.kind == "signal" and site.signals[m.id].kind == "block"]
    roads = _roads(site, home[0].back, keys.entry, keys.joint, rest)
    if home[-1].end != Port(base, "line") or not signals or len(roads) < 2 or not home[0].edge.track:
        cause = Phrase(
            "From points {name}, a named track must lead past a signal to {base}, and the other leg into a siding.",
            name=keys.entry,
            base=base,
        )
        problems.add(("siding", "entry"), cause)
    for track, road in roads.items():
        if track and road.room_m < _LEAST_ROOM_M:
            problems.add(("tracks", track), Phrase("Track {track} has no room for a wagon.", track=track))
    siding = Siding(
        guard=_seat(config, "guard"),
        base=base,
        far_end=next(iter(config.line_blocks)),
        entry=keys.entry,
        line_track=home[0].edge.track,
        roads=roads,
        line_points=(keys.entry, *(way.end.node for way in home[:-1])),
        joint=keys.joint,
        signal=next(iter(signals), ""),
        way_home=tuple(mark.id for way in home for mark in way.marks if mark.kind == "crossing"),
        keys={LOCK_IN: keys.lock_in, RETURN: keys.return_},
        out_kmh=keys.out_speed,
        locked_in=relays.read(("siding", "locked_in_when"), keys.locked_in_when),
        line_released=relays.read(("siding", "line_released_when"), keys.line_released_when),
    )
    problems.raise_any()
    return replace(site, siding=siding)


def _walk(plan: Plan, way: Way, states: dict[str, str]) -> list[Way]:
    """To the end of the track, as the points lie at rest."""
    ways = [way]
    while onward := plan.onward(ways[-1], states):
        ways.append(onward)
    return ways


def _roads(site: PlaceLayout, line: Way, entry: str, joint: str, rest: dict[str, str]) -> dict[str, Road]:
    def margin_m(port: Port) -> float:
        return site.plan.fouling_m[port.node] if port.leg in LEGS else _CLEAR_M

    joints_m = [m.at_m + _CLEAR_M for m in line.marks if (m.kind, m.id) == ("joint", joint)]
    roads = {
        line.edge.track: Road(line, max(margin_m(line.start), 0, *joints_m), line.length_m - margin_m(line.end), ())
    }
    derailers: list[str] = []
    for inward in _walk(site.plan, site.plan.leaving(Port(entry, "reverse")), rest):
        if not inward.edge.siding:
            break
        way = inward.back
        own = [mark for mark in reversed(way.marks) if mark.kind == "derailer"]
        derailers += [mark.id for mark in own]
        outer_m = min([way.length_m - margin_m(way.end), *(mark.at_m - _CLEAR_M for mark in own)])
        road = Road(way, margin_m(way.start), outer_m, tuple(derailers))
        if road.room_m > (roads[way.edge.track].room_m if way.edge.track in roads else -inf):
            roads[way.edge.track] = road
    return roads
