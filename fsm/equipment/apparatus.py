"""A station's equipment as data: its devices, and every move that can be made on them."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

from fsm.core.guards import ALWAYS, AllOf, Guard, Is, Not, States, all_of, any_of, devices_in, negated
from fsm.core.machine import Table, id_of, kind_of
from fsm.equipment.tables import in_lock


class Device(NamedTuple):
    """One piece of equipment: its machine, its state at rest, and who works it."""

    table: Table
    rest: str
    seats: tuple[str, ...] = ()  # who may work it; the first is its keeper
    km: float | None = None  # where it stands, if not at its keeper's desk


class Step(NamedTuple):
    """One device's transition within a move."""

    device: str
    trigger: str
    source: str
    dest: str  # where it ends, after settling


class Move(NamedTuple):
    """Transitions that happen together or not at all. With no seat, the move makes itself."""

    seat: str
    verb: str
    thing: str
    target: str
    steps: tuple[Step, ...]
    guard: Guard
    seconds: int = 0
    km: float | None = None  # where the person must stand; None for anywhere
    settles: bool = False  # the device is between positions for the whole time

    @property
    def needs(self) -> AllOf:
        return _needs(self.steps, self.guard)


@lru_cache(maxsize=8192)
def _needs(steps: tuple[Step, ...], guard: Guard) -> AllOf:
    return all_of(*(Is(step.device, step.source) for step in steps), guard)


class Key(NamedTuple):
    """A key, and the locks that it fits."""

    type: str
    tag: str
    fits: tuple[str, ...]


class Lock(NamedTuple):
    """Anything that holds keys. `kind` is plain, central, ring, electric, or opened (by a key of its own)."""

    kind: str
    keys: tuple[str, ...]  # a plain lock's own key comes first
    on: str = ""  # the device that it holds still
    position: str = ""  # the position that it holds it in
    frees: tuple[str, ...] = ()  # a central lock's result keys


class Apparatus:
    """A place's devices and moves, with the indexes that the railway and the planner need."""

    def __init__(
        self, devices: dict[str, Device], keys: dict[str, Key], locks: dict[str, Lock], moves: Iterable[Move]
    ) -> None:
        self.devices = devices
        self.keys = keys
        self.locks = locks
        self.moves = tuple(moves)
        self._keepers: dict[str, str] = {}
        self._by_words: dict[tuple[str, str, str, str], list[Move]] = {}
        for move in self.moves:
            self._by_words.setdefault(move[:4], []).append(move)

    def move_for(self, seat: str, verb: str, thing: str, target: str, states: States) -> Move | None:
        """The move that these words mean while the thing is where it is."""
        for move in self._by_words.get((seat, verb, thing, target), ()):
            if states[move.steps[0].device] == move.steps[0].source:
                return move
        return None

    def ids_of(self, *kinds: str) -> list[str]:
        """The ids of the devices of these kinds."""
        return [id_of(name) for kind in kinds for name in self.devices if kind_of(name) == kind]

    @cached_property
    def seats_by_verb(self) -> dict[str, dict[str, None]]:
        """For each verb that moves something here, the parties that have such a move."""
        index: dict[str, dict[str, None]] = {}
        for move in self.moves:
            if move.seat:
                index.setdefault(move.verb, {})[move.seat] = None
        return index

    @cached_property
    def moves_of(self) -> dict[str, list[tuple[Step, Move]]]:
        """For each device, the moves that change it."""
        index: dict[str, list[tuple[Step, Move]]] = {name: [] for name in self.devices}
        for move in self.moves:
            for step in move.steps:
                index[step.device].append((step, move))
        return index

    @cached_property
    def reactions_to(self) -> dict[str, list[Move]]:
        """For each device, the self-acting moves that hang on it."""
        index: dict[str, list[Move]] = {}
        for move in self.moves:
            if not move.seat:
                for name in dict.fromkeys(devices_in(move.needs)):
                    index.setdefault(name, []).append(move)
        return index

    def is_outside(self, device: str) -> bool:
        """Whether it is trains and faults that change it, as they do a track circuit."""
        return not self.moves_of[device] and kind_of(device) not in ("signal", "points", "derailer")

    def halfway(self, move: Move) -> str:
        """The state that a move first puts its device in."""
        lead = move.steps[0]
        return self.devices[lead.device].table.dest(lead.trigger, lead.source) or lead.dest

    def supposing(self, device: str, state: str, states: States) -> tuple[str, list[tuple[str, str]]]:
        """The seat and the triggers for what a train or a fault would do, or for either half of a slow move."""
        slow = [move for step, move in self.moves_of[device] if move.settles and step is move.steps[0]]
        for move in slow:
            if self.halfway(move) == state and move.needs.holds(states):
                return move.seat, [(step.device, step.trigger) for step in move.steps]
        outside = self.is_outside(device)
        for trigger, *ends in self.devices[device].table.rows:
            if ends == [states[device], state] and (outside or (slow and trigger == "settle")):
                return "", [(device, trigger)]
        return "", []

    @cached_property
    def locks_on(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for name, lock in self.locks.items():
            index.setdefault(lock.on, []).append(name)
        return index

    def unlocked(self, device: str) -> AllOf:
        """Holds while every lock on the device has its own key in."""
        names = self.locks_on.get(device, ())
        return all_of(*(Is(f"key:{self.locks[name].keys[0]}", in_lock(name)) for name in names))

    def locked_at(self, device: str, position: str) -> AllOf:
        """Holds while each lock that the device has for this position has had its key taken out."""
        locks = (name for name in self.locks_on.get(device, ()) if self.locks[name].position == position)
        return all_of(*(Not(Is(f"key:{self.locks[name].keys[0]}", in_lock(name))) for name in locks))

    def is_loose(self, device: str, position: str, states: States) -> bool:
        """Whether a device that has a lock for this position could be moved, because every key is in."""
        return self.locked_at(device, position) != ALWAYS and self.unlocked(device).holds(states)

    def keeper(self, device: str) -> str:
        """Who answers for a device. A key's keeper is whoever keeps the place where it rests."""
        if device not in self._keepers:
            self._keepers[device] = self._keeper(device)
        return self._keepers[device]

    def _keeper(self, device: str) -> str:
        seats, rest = self.devices[device].seats, self.devices[device].rest
        if kind_of(device) != "key":
            return seats[0] if seats else ""
        how, _, holder = rest.partition(":")
        if how == "with":
            return holder
        return self.keeper(f"key:{holder}" if self.locks[holder].kind == "ring" else f"lock:{holder}")

    def kept_by(self, seat: str, *kinds: str) -> list[str]:
        return [name for kind in kinds for name in self.devices if kind_of(name) == kind and self.keeper(name) == seat]

    def at_rest(self, devices: Iterable[str]) -> AllOf:
        return all_of(*(Is(name, self.devices[name].rest) for name in devices))

    @cached_property
    def result_keys(self) -> frozenset[str]:
        return frozenset(key for lock in self.locks.values() for key in lock.frees)


def following(signal: str, clears: Guard) -> tuple[Move, Move]:
    """A signal's own moves: it is clear just while the guard holds."""
    device = f"signal:{signal}"
    return (
        Move("", "clear", signal, "", (Step(device, "clear", "stop", "clear"),), clears),
        Move("", "drop", signal, "", (Step(device, "drop", "clear", "stop"),), negated(clears)),
    )


def settled(apparatus: Apparatus) -> Apparatus:
    """With each device at rest where the self-acting moves would leave it."""
    states = {name: device.rest for name, device in apparatus.devices.items()}
    own = [m for m in apparatus.moves if not m.seat and all(name in states for name in devices_in(m.guard))]
    for _ in own:  # a bound, in case two of them undo each other
        if (move := next((move for move in own if move.needs.holds(states)), None)) is None:
            break
        states |= {step.device: step.dest for step in move.steps}
    devices = {name: device._replace(rest=states[name]) for name, device in apparatus.devices.items()}
    return Apparatus(devices, apparatus.keys, apparatus.locks, apparatus.moves)


def holding(lock: str, wanted: Iterable[Iterable[str]]) -> AllOf:
    """Holds while the lock has one key from each group in it."""
    return all_of(*(any_of(*(Is(f"key:{key}", in_lock(lock)) for key in group)) for group in wanted))
