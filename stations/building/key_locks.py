"""Keys and locks: where each key can be, and what lets it in and out."""

from collections.abc import Iterator

from fsm.core import settings
from fsm.core.guards import ALWAYS, Guard, Is, Not, all_of
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.equipment import tables
from fsm.equipment.apparatus import Device, Key, Lock, Move, Step, holding
from fsm.equipment.tables import freed, in_lock, with_seat
from stations.files.problems import Problems
from stations.schema import CentralLockConfig, LockConfig, StationConfig


class KeyLocks:
    """Adds a device for each key and lock to `devices`, and lists their moves."""

    def __init__(self, config: StationConfig, devices: dict[str, Device], problems: Problems) -> None:
        self._config = config
        self._devices = devices
        self._problems = problems
        self.locks: dict[str, Lock] = {}
        for name, lock in config.locks.items():
            self.locks[name] = Lock("plain", tuple(filter(None, (lock.key, lock.takes))), lock.on, lock.position)
        for name, central in config.central_locks.items():
            keys = [key for groups in central.frees.values() for group in groups for key in group]
            held = [key for key in dict.fromkeys(keys) if key not in central.frees]
            self.locks[name] = Lock("central", (*held, *central.frees), frees=tuple(central.frees))
        for name, relay_lock in config.relay_locks.items():
            self.locks[name] = Lock("opened" if relay_lock.opened_by else "electric", tuple(relay_lock.keys))
        for name, key in config.keys.items():
            if key.carries:
                self.locks[name] = Lock("ring", key.carries)
        self.keys = {
            name: Key(key.type, key.tag, tuple(n for n, lock in self.locks.items() if name in lock.keys))
            for name, key in config.keys.items()
        }
        for name in config.keys:
            self._add_key(name)
        problems.raise_any()
        self.moves = [
            *(move for name, lock in config.locks.items() for move in self._plain(name, lock)),
            *(move for name, central in config.central_locks.items() for move in self._central(name, central)),
            *self._rings(),
            *self._handovers(),
        ]

    def _add_key(self, name: str) -> None:
        fits, rest = self.keys[name].fits, self._config.keys[name].rest
        if not fits:
            self._problems.add(("keys", name), Phrase("Key {key} fits no lock.", key=name))
        elif rest and rest not in fits and rest not in self._config.seats:
            self._problems.add(("keys", name), Phrase("Key {key} cannot rest in {lock}.", key=name, lock=rest))
        else:
            own = next((lock for lock in fits if self.locks[lock].keys[0] == name), fits[0])
            state = with_seat(rest) if rest in self._config.seats else in_lock(rest or own)
            self._devices[f"key:{name}"] = Device(tables.key(fits, list(self._config.seats)), state)

    def _rests_in(self, key: str, lock: str) -> bool:
        return self._devices[f"key:{key}"].rest == in_lock(lock)

    def _in_and_out(
        self, key: str, lock: str, out: Guard, turn: tuple[str, str, str, str] | None = None
    ) -> Iterator[Move]:
        """`turn` is the lock's own transition: its two triggers, and its state with the key in and out."""
        device = self._devices[f"lock:{lock}"]
        ring_is_full = holding(key, [(carried,) for carried in self._config.keys[key].carries])
        for seat in device.seats:
            take = [Step(f"key:{key}", f"take:{seat}", in_lock(lock), with_seat(seat))]
            insert = [Step(f"key:{key}", f"insert:{lock}", with_seat(seat), in_lock(lock))]
            if turn:
                take.append(Step(f"lock:{lock}", turn[0], turn[2], turn[3]))
                insert.append(Step(f"lock:{lock}", turn[1], turn[3], turn[2]))
            km = self._config.seats[seat].km if device.km is None else device.km
            yield Move(seat, "take", key, "", tuple(take), out, settings.KEY_S, km)
            yield Move(seat, "insert", key, lock, tuple(insert), ring_is_full, settings.KEY_S, km)

    def _plain(self, name: str, lock: LockConfig) -> Iterator[Move]:
        held = self._devices.get(lock.on)
        own_in, other_in = self._rests_in(lock.key, name), not lock.takes or self._rests_in(lock.takes, name)
        if not own_in and not (other_in and (held is None or held.rest == lock.position)):
            self._problems.add(("locks", name), Phrase("Key {key} cannot be out of this lock at rest.", key=lock.key))
        self._devices[f"lock:{name}"] = Device(
            tables.TWO_KEY_LOCK if lock.takes else tables.LOCK,
            "locked" if not own_in else "open" if other_in else "released",
            lock.seats or (held.seats if held else ()),
            held.km if held and kind_of(lock.on) in ("points", "derailer") else None,
        )
        out = Is(lock.on, lock.position) if held else ALWAYS
        yield from self._in_and_out(lock.key, name, out, ("take_own", "insert_own", "open", "locked"))
        if lock.takes:
            yield from self._in_and_out(lock.takes, name, ALWAYS, ("take_other", "insert_other", "open", "released"))

    def _central(self, name: str, central: CentralLockConfig) -> Iterator[Move]:
        device = f"lock:{name}"
        self._devices[device] = Device(tables.central_lock(list(central.frees)), "closed", (central.seat,))
        for key in self.locks[name].keys:
            if key not in central.frees:
                traps = [result for result, groups in central.frees.items() if any(key in g for g in groups)]
                yield from self._in_and_out(key, name, all_of(*(Not(Is(device, freed(r))) for r in traps)))
                continue
            if not self._rests_in(key, name):
                self._problems.add(("keys", key), Phrase("Key {key} cannot be out of this lock at rest.", key=key))
            turn = (f"take:{key}", f"insert:{key}", "closed", freed(key))
            yield from self._in_and_out(key, name, holding(name, central.frees[key]), turn)

    def _rings(self) -> Iterator[Move]:
        for ring, config in self._config.keys.items():
            for key in config.carries:
                for seat in self._config.seats:
                    in_hand = Is(f"key:{ring}", with_seat(seat))
                    take = Step(f"key:{key}", f"take:{seat}", in_lock(ring), with_seat(seat))
                    insert = Step(f"key:{key}", f"insert:{ring}", with_seat(seat), in_lock(ring))
                    yield Move(seat, "take", key, "", (take,), in_hand, settings.KEY_S)
                    yield Move(seat, "insert", key, ring, (insert,), in_hand, settings.KEY_S)

    def _handovers(self) -> Iterator[Move]:
        seats = self._config.seats
        for key in self.keys:
            for giver in seats:
                for taker, seat in seats.items():
                    if taker != giver:
                        step = Step(f"key:{key}", f"give:{taker}", with_seat(giver), with_seat(taker))
                        yield Move(giver, "give", key, taker, (step,), ALWAYS, settings.KEY_S, seat.km)
