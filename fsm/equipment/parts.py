"""The part of a train's way that one seat locks with one machine: a route lever, a panel route or a block window."""

from dataclasses import dataclass
from typing import NamedTuple

from fsm.core.guards import Is
from fsm.running.track import Edge

Lie = tuple[tuple[str, str], ...]  # points, each with its position


class Footprint(NamedTuple):
    """Sets as bits: the pieces of track that are run over, and the points wanted each way."""

    track: int
    normal: int
    reverse: int

    def clashes(self, other: "Footprint") -> bool:
        return bool(self.track & other.track or self.normal & other.reverse or self.reverse & other.normal)


@dataclass(frozen=True, eq=False)
class Part:
    """One lockable route from one signal. At a small station it is a train's whole way in or out."""

    name: str
    seat: str
    signal: str  # a main signal, or a shunting one
    points: Lie
    flank: Lie
    held: Lie  # all that the locking holds: those two and whatever is coupled to them, but no hand points
    circuits: tuple[str, ...]  # beyond its signal, in running order
    footprint: Footprint
    locked: Is
    edges: frozenset[Edge]
    ends_km: tuple[float, float]  # in running order
    line: str = ""  # if a box locks it for a train
