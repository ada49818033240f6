"""What to do next with the wagons, for any job sheet.

The sidings are one road, filled from its inner end. A wagon that is in the way of the one
needed next is left on the line. Each step is worked out afresh from where the wagons stand.
"""

from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from fsm.timetable import IN_TRAIN


class Task(NamedTuple):
    """Go to the track. Leave this wagon there with those behind it or, if none is named, couple."""

    track: str
    wagon: str = ""


class Sorting:
    def __init__(
        self, standing: Mapping[str, Sequence[str]], consist: Sequence[str], wanted: Mapping[str, str]
    ) -> None:
        """`standing` has the line first, then the sidings inward. Each list begins furthest from the engine."""
        self._line, *sidings = standing
        self._on_line = standing[self._line]
        self._consist = consist
        self._inside = [(name, track) for track in reversed(sidings) for name in standing[track]]
        names = [*(name for name, _ in self._inside), *consist, *self._on_line]
        self._goals = {name: wanted.get(name, IN_TRAIN) for name in names}
        self._order = sorted(self._goals.values(), key=[*reversed(sidings), IN_TRAIN].index)

    @property
    def needs_the_line(self) -> bool:
        return bool(self._on_line) or list(self._goals.values()) != self._order

    @property
    def next_task(self) -> Task | None:
        if any(not track == self._goals[name] == self._order[i] for i, (name, track) in enumerate(self._inside)):
            return Task(self._inside[-1][1])
        track = next(iter(self._order[len(self._inside) :]), IN_TRAIN)
        if track == IN_TRAIN or track not in map(self._goals.get, self._consist):
            return Task(self._line) if self._on_line else None
        if ready := list(takewhile(lambda name: self._goals[name] == track, self._consist)):
            return Task(track, ready[-1])
        return Task(self._line, list(takewhile(lambda name: self._goals[name] != track, self._consist))[-1])
