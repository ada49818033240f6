"""What a siding adds to a site: its standing room, its keys' parts, and who works it."""

from typing import NamedTuple

from fsm.core.guards import AllOf, Guard, Is
from fsm.running.track import Way

LOCK_IN, RETURN = "lock-in", "return"


class Road(NamedTuple):
    """Where wagons may stand on one track, in metres along a way that leads away from the base."""

    way: Way
    inner_m: float  # wagons are pushed up to here
    outer_m: float
    derailers: tuple[str, ...]  # between it and the entry points, its own last

    @property
    def room_m(self) -> float:
        return self.outer_m - self.inner_m


class Siding(NamedTuple):
    """A goods siding on the open line: its roads, its keys and its ends."""

    guard: str  # the seat
    base: str  # the neighbour that serves it
    far_end: str  # the other neighbour
    entry: str  # the points of the first move and the last
    line_track: str
    roads: dict[str, Road]  # the line's first, then the sidings from the entry inward
    line_points: tuple[str, ...]  # those that trains run over
    joint: str  # the track circuit that a standing train must be clear of
    signal: str  # the first on the way home
    way_home: tuple[str, ...]  # the crossings between the siding and the base
    keys: dict[str, str]  # the key that the guard is given for each way of serving it
    out_kmh: float  # the limit from the siding onto an empty line
    locked_in: AllOf
    line_released: Guard  # trains may pass a train that is locked in

    @property
    def sidings(self) -> list[str]:
        return list(self.roads)[1:]

    def guard_is(self, where: str) -> Is:
        return Is(f"whereabouts:{self.guard}", where)
