"""What must hold whatever anybody does."""

from fsm.actions import Action
from fsm.core.guards import States
from fsm.core.machine import kind_of
from fsm.equipment.tables import freed, in_lock, with_seat
from fsm.events import Changed, Event
from fsm.place_layout import PlaceLayout
from fsm.railway import Railway


class BrokenError(Exception):
    """An invariant does not hold."""


def check_keys(site: PlaceLayout, states: States) -> None:
    """Each key is in one place where it can be, and each lock's own machine agrees with where its keys are."""
    apparatus = site.apparatus
    for name, key in apparatus.keys.items():
        if states.get(f"key:{name}") not in (*map(in_lock, key.fits), *map(with_seat, [*site.seats, *site.neighbours])):
            raise BrokenError(f"Key {name} is lost: {states.get(f'key:{name}')}.")
    for name, lock in apparatus.locks.items():
        out = [key for key in lock.keys if states[f"key:{key}"] != in_lock(name)]
        if lock.kind == "plain":
            shown = {"open": [], "locked": [*lock.keys[:1]], "released": [*lock.keys[1:]]}[states[f"lock:{name}"]]
        elif lock.kind == "central":
            shown = [key for key in lock.frees if states[f"lock:{name}"] == freed(key)]
            out = [key for key in out if key in lock.frees]
        else:
            continue
        if shown != out:
            raise BrokenError(f"Lock {name} has given out {shown}, but {out} are out of it: a key is lost or doubled.")
        if lock.on and lock.keys[0] in out and states[lock.on] != lock.position:
            raise BrokenError(f"{lock.on} has moved to {states[lock.on]} while lock {name} held it.")


class Watch:
    """Listens to one railway."""

    def __init__(self, railway: Railway) -> None:
        self._railway = railway
        self._events = 0
        self._time_ms = railway.now_ms
        railway.listen(self._see)

    def _see(self, event: Event) -> None:
        if event.time_ms < self._time_ms:
            raise BrokenError(f"Time ran backward at {event}.")
        if isinstance(event, Changed) and kind_of(event.device) == "key" and not event.seat:
            raise BrokenError(f"A key moved by itself: {event}.")
        self._events += 1
        self._time_ms = event.time_ms

    def _everything(self) -> object:
        railway = self._railway
        seats = [(railway.free_ms(seat), railway.away_ms(seat)) for seat in railway.site.seats]
        return dict(railway.states), self._events, railway.next_ms, seats

    def perform(self, action: Action) -> bool:
        """Whether it was accepted."""
        before = self._everything()
        outcome = self._railway.perform(action)
        if not outcome.ok and not str(outcome.reason or ""):
            raise BrokenError(f"“{action}” was refused without a reason.")
        if not outcome.ok and self._everything() != before:
            raise BrokenError(f"“{action}” was refused, but changed something.")
        return outcome.ok
