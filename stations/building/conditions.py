"""The station file's conditions, such as `key A in B` or `circuit joint not occupied`."""

from fsm.core.guards import AllOf, Guard, Is, Not, all_of, any_of
from fsm.core.machine import id_of, kind_of
from fsm.core.names import find, fold, resolve
from fsm.core.phrase import InputError, Phrase
from fsm.equipment.apparatus import Device
from stations.files.problems import Place, Problems

_KINDS = (
    "key",
    "circuit",
    "relay",
    "signal",
    "points",
    "derailer",
    "crossing",
    "barrier",
    "direction",
    "line-block",
    "working",
    "health",
)


class ConditionReader:
    def __init__(self, devices: dict[str, Device], problems: Problems, *, anything: bool = False) -> None:
        """With `anything`, every kind of device and every passing state can be named."""
        self._anything = anything
        self._devices = devices
        self._problems = problems

    def __call__(self, place: Place, conditions: tuple[tuple[str, ...], ...]) -> AllOf:
        """A condition that cannot be read is noted and left out."""
        groups = []
        for index, texts in enumerate(conditions):
            try:
                groups.append(any_of(*map(self.term, texts or [""])))
            except InputError as error:
                self._problems.add((*place, index), error.phrase)
        return all_of(*groups)

    def term(self, text: str) -> Guard:
        word, *words = text.split() or [""]
        if (sole := f"{fold(word)}:") in self._devices and words:  # the only one of its kind has no name
            return self._in_state(sole, words)
        if len(words) < 2:
            cause = Phrase("“{text}” is not a condition. Write a kind, a name and a state.", text=text[:80])
            raise InputError(cause)
        kinds = list(dict.fromkeys(map(kind_of, self._devices))) if self._anything else _KINDS
        kind = resolve(word, kinds, Phrase("kind of thing"))
        names = [id_of(name) for name in self._devices if kind_of(name) == kind]
        used = next((n for n in range(len(words) - 1, 1, -1) if find(" ".join(words[:n]), names)), 1)
        return self._in_state(f"{kind}:{resolve(' '.join(words[:used]), names, Phrase('name'))}", words[used:])

    def _in_state(self, device: str, rest: list[str]) -> Guard:
        denied = fold(rest[0]) == "not"
        states = {state.replace(":", " "): state for state in self._devices[device].table.states}
        states = {words: state for words, state in states.items() if self._anything or not state.startswith("going_")}
        term = Is(device, states[resolve(" ".join(rest[denied:]), states, Phrase("state"))])
        return Not(term) if denied else term
