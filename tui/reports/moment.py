"""How the signals, points and trains stood at one moment of a run."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from fsm.core.clock import hhmmss
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, Value, series
from fsm.equipment.refusals import state_word
from scenarios.journal.devices import as_stored
from tui.viewer import Viewer
from tui.words.sights import is_wagons
from tui.words.steps import TRAIN_STATES


class TrainAt(NamedTuple):
    number: str
    km: float  # of its front
    state: str
    place: str


class Standing(NamedTuple):
    """Each signal and set of points is given by its name, with its state."""

    time_ms: int
    signals: dict[str, str]
    points: dict[str, str]
    trains: list[TrainAt]

    def as_json(self) -> dict[str, Any]:
        """In the journal's words, which no later release changes. A signal that has dropped shows stop."""
        signals = {name: as_stored("signal:", state)[1] for name, state in self.signals.items()}
        return {
            "time": hhmmss(self.time_ms),
            "signals": {name: "stop" if state == "dropped" else state for name, state in signals.items()},
            "points": {name: as_stored("points:", state)[1] for name, state in self.points.items()},
            "trains": [train._asdict() | {"state": as_stored("train:", train.state)[1]} for train in self.trains],
        }


def _devices(viewer: Viewer, kind: str) -> dict[str, str]:
    """On a line, a name that two places use gets the place's id in front, as a seat's does."""
    found = [
        (place, id_of(device), state)
        for place, knowledge in viewer.places.items()
        for device, state in knowledge.states.items()
        if kind_of(device) == kind
    ]
    uses = Counter(name for _, name, _ in found)
    return {name if uses[name] == 1 else f"{place}-{name}": state for place, name, state in found}


def moment_of(viewer: Viewer, time_ms: int) -> Standing:
    """A train that is on the track of two places is given at the nearer one."""
    found = [
        (abs((km := motion.km_at(viewer.now_ms)) - knowledge.site.km), train, km, place)
        for place, knowledge in viewer.places.items()
        for train, motion in knowledge.place.motions.items()
        if train in knowledge.services and not is_wagons(knowledge.services[train])
    ]
    trains = {
        train: TrainAt(train, round(km, 3), viewer.places[place].states[f"train:{train}"], place)
        for _, train, km, place in sorted(found, reverse=True)
    }
    return Standing(time_ms, _devices(viewer, "signal"), _devices(viewer, "points"), sorted(trains.values()))


def _by_state(devices: dict[str, str]) -> Iterator[Value]:
    for state in dict.fromkeys(devices.values()):
        yield series(("  ", state_word(state), ": ", series(name for name in devices if devices[name] == state)), "")


def moment_in_words(moment: Standing) -> Iterator[Value]:
    yield hhmmss(moment.time_ms)
    yield Phrase("Signals")
    yield from _by_state(moment.signals)
    yield Phrase("Points")
    yield from _by_state(moment.points)
    yield Phrase("Trains") if moment.trains else Phrase("No train is on the track.")
    for number, km, state, _ in moment.trains:
        yield series(("  ", number, ": km ", f"{km:.3f}", ", ", TRAIN_STATES[state]), "")
