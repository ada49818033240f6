"""The column of each thing in a hub's diagram.

On each line things keep the order of their kilometres, with room for their names. Within that, things at the
same kilometre stand as nearly one above another as they can.
"""

from collections import defaultdict
from itertools import groupby
from typing import NamedTuple


class Post(NamedTuple):
    """Something upright, from one line to another, that needs some columns to each side."""

    km: float
    top: int
    foot: int
    left: int
    right: int


class _Column(NamedTuple):
    """Posts that touch, with what they need to the left and right on each line."""

    km: float
    needs: dict[int, tuple[int, int]]


def _columns(posts: list[Post]) -> list[_Column]:
    columns: list[_Column] = []
    for km, top, foot, left, right in sorted(posts):
        if not columns or columns[-1].km != km or top > max(columns[-1].needs):
            columns.append(_Column(km, {}))
        needs = columns[-1].needs
        for y in range(top, foot + 1):
            had_left, had_right = needs.get(y, (0, 0))
            needs[y] = max(left, had_left), max(right, had_right)
    return columns


class Spacing:
    def __init__(self, posts: list[Post], gap: int) -> None:
        self._columns, self._gap = _columns(posts), gap
        self._from_right = self._rightmost()
        self.narrowest = 1 + max(
            behind + max(left for left, _ in column.needs.values())
            for column, behind in zip(self._columns, self._from_right, strict=True)
        )

    def _rightmost(self) -> list[int]:
        """For each column, how many more there must be to its right."""
        taken: dict[int, int] = defaultdict(int)
        found = []
        for _, needs in reversed(self._columns):
            found.append(behind := max(taken[y] + right for y, (_, right) in needs.items()))
            taken |= {y: behind + 1 + self._gap + left for y, (left, _) in needs.items()}
        return found[::-1]

    def _in_line(self) -> dict[float, float]:
        """Each kilometre's share of the width, if all the lines had one scale."""
        free: dict[int, int] = defaultdict(int)
        xs, x = {}, 0
        for km, group in groupby(self._columns, key=lambda column: column.km):
            needs = {y: need for column in group for y, need in column.needs.items()}
            x = xs[km] = max(x, *(free[y] + left for y, (left, _) in needs.items()))
            free |= {y: x + 1 + self._gap + right for y, (_, right) in needs.items()}
        return {km: x / max(free.values()) for km, x in xs.items()}

    def columns(self, width: int) -> dict[int, tuple[list[float], list[int]]]:
        """For each line, the kilometres at which something stands on it, and their columns."""
        shares, free = self._in_line(), defaultdict[int, int](int)
        found: dict[int, tuple[list[float], list[int]]] = defaultdict(lambda: ([], []))
        for (km, needs), behind in zip(self._columns, self._from_right, strict=True):
            x = max(min(round(shares[km] * width), width - 1 - behind), *(free[y] + needs[y][0] for y in needs))
            for y, (_, right) in needs.items():
                free[y] = x + 1 + self._gap + right
                found[y][0].append(km)
                found[y][1].append(x)
        return dict(found)
