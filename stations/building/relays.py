"""Equipment whose locking the file gives as conditions: relay locks, relays, signals, line blocks and crossings."""

from collections.abc import Iterator

from fsm.core import settings
from fsm.core.guards import Guard, Is, all_of, devices_in, negated
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.equipment import light_crossing, line_block
from fsm.equipment.apparatus import Device, Move, Step, following
from fsm.equipment.light_crossing import LightCrossing
from fsm.equipment.line_block import LineBlock
from fsm.equipment.refusals import device_name
from fsm.equipment.tables import in_lock, with_seat
from fsm.siding.tables import RELAY, holding, keyhole
from stations.building.conditions import ConditionReader
from stations.building.layout import kilometre
from stations.files.problems import Problems
from stations.schema import RelayConfig, RelayLockConfig, SignalConfig, StationConfig


def add_devices(config: StationConfig, devices: dict[str, Device], problems: Problems) -> None:
    """The keys are among the devices already."""
    for name in config.relays:
        devices[f"relay:{name}"] = Device(RELAY, "resting")
    for name in config.line_blocks:
        devices |= line_block.devices_of(name)
    for name, crossing in config.light_crossings.items():
        devices |= light_crossing.devices_of(name, crossing.seat)
    for name, lock in config.relay_locks.items():
        turning = lock.opened_by or tuple(lock.keys)
        resting = [key for key in turning if devices[f"key:{key}"].rest == in_lock(name)]
        if not turning or len(resting) > 1 or not set(turning) <= set(lock.keys):
            cause = Phrase("A relay lock needs keys, and its keyhole holds only one of them at rest.")
            problems.add(("relay_locks", name), cause)
        else:
            state = holding(resting[0]) if resting else "empty"
            devices[f"lock:{name}"] = Device(keyhole(turning), state, (lock.seat,))


class RelayEquipment:
    """The relay locks, relays, line blocks and light crossings that the file gives by conditions."""

    def __init__(self, config: StationConfig, devices: dict[str, Device], head: str, problems: Problems) -> None:
        self._config = config
        self._problems = problems
        self.read = read = ConditionReader(devices, problems)
        self.line_blocks: dict[str, LineBlock] = {}
        for name, block in config.line_blocks.items():
            firsts = {"outbound": block.outbound, "inbound": block.inbound}
            self.line_blocks[name] = LineBlock(
                name,
                {"outbound": head, "inbound": name},
                {way: all_of(*(Is(f"circuit:{c}", "free") for c in circuits)) for way, circuits in firsts.items()},
                all_of(*(Is(f"circuit:{c}", "free") for c in dict.fromkeys((*block.outbound, *block.inbound)))),
                read(("line_blocks", name, "keys_home"), block.keys_home),
                short=name,
            )
        self.light_crossings: dict[str, LightCrossing] = {}
        for name, crossing in config.light_crossings.items():
            fields = ("approached_when", "reached_when", "works_when")
            approached, reached, works = (read(("light_crossings", name, f), getattr(crossing, f)) for f in fields)
            self._check_self_acting(("light_crossings", name), approached, reached, works)
            self.light_crossings[name] = LightCrossing(
                name, kilometre(name) or 0.0, crossing.seat, approached, reached, works, max(crossing.warning, 1)
            )

    def _check_self_acting(self, place: tuple[str, str], *guards: Guard) -> None:
        """Signals follow crossings, and crossings follow relays. Never the other way, so nothing can chatter."""
        barred = {"light_crossings": ("signal", "crossing"), "signals": ("signal",)}
        kinds = barred.get(place[0], ("signal", "crossing", "relay"))
        for device in (device for guard in guards for device in devices_in(guard) if kind_of(device) in kinds):
            self._problems.add(place, Phrase("This cannot follow {thing} by itself.", thing=device_name(device)))

    def moves(self, *, automatic_signals: bool = False) -> Iterator[Move]:
        for name, lock in self._config.relay_locks.items():
            yield from self._lock(name, lock)
        for name, relay in self._config.relays.items():
            yield from self._relay(name, relay)
        for name, signal in self._config.signals.items() if automatic_signals else ():
            yield from self._signal(name, signal)
        for block in self.line_blocks.values():
            yield from block.moves()
        for crossing in self.light_crossings.values():
            yield from crossing.moves()

    def _lock(self, name: str, lock: RelayLockConfig) -> Iterator[Move]:
        seat, km = lock.seat, self._config.seats[lock.seat].km
        for key, hole in lock.keys.items():
            take = [Step(f"key:{key}", f"take:{seat}", in_lock(name), with_seat(seat))]
            insert = [Step(f"key:{key}", f"insert:{name}", with_seat(seat), in_lock(name))]
            if key in (lock.opened_by or lock.keys):
                take.append(Step(f"lock:{name}", f"take:{key}", holding(key), "empty"))
                insert.append(Step(f"lock:{name}", f"insert:{key}", "empty", holding(key)))
            place = ("relay_locks", name, "keys", key)
            comes_out, goes_in = self.read((*place, "out"), hole.out), self.read((*place, "in"), hole.in_)
            yield Move(seat, "take", key, "", tuple(take), comes_out, settings.KEY_S, km)
            yield Move(seat, "insert", key, name, tuple(insert), goes_in, settings.KEY_S, km)

    def _relay(self, name: str, relay: RelayConfig) -> Iterator[Move]:
        place, device = ("relays", name), f"relay:{name}"
        picks = self.read((*place, "picks_when"), relay.picks_when)
        drops = self.read((*place, "drops_when"), relay.drops_when) if relay.drops_when else negated(picks)
        if bool(relay.button) != bool(relay.seat):
            self._problems.add(place, Phrase("“{key}” is missing.", key="seat" if relay.button else "button"))
        pick, drop = Step(device, "pick", "resting", "picked"), Step(device, "drop", "picked", "resting")
        if relay.button:
            yield Move(relay.seat, "press", relay.button, "", (pick,), picks, settings.BUTTON_S)
        else:
            self._check_self_acting(place, picks, drops)
            yield Move("", "pick", name, "", (pick,), all_of(picks, negated(drops)), relay.after)
        yield Move("", "drop", name, "", (drop,), drops)

    def _signal(self, name: str, signal: SignalConfig) -> Iterator[Move]:
        if signal.kind == "distant":
            yield from following(name, Is(f"signal:{signal.announces}", "clear"))
            return
        place = ("signals", name)
        clear, drop = following(name, self.read((*place, "clear_when"), signal.clear_when))
        clear = clear._replace(guard=all_of(clear.guard, self.read((*place, "clears_after"), signal.clears_after)))
        self._check_self_acting(place, clear.guard)
        yield from (clear, drop)
