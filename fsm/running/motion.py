"""The arithmetic of movement under constant acceleration, in metres and seconds."""

from collections.abc import Iterable
from math import inf, sqrt
from typing import NamedTuple

from fsm.core import settings

NEAR_M = 1e-3
_NEAR_MPS = 1e-4


class Traction(NamedTuple):
    """How a kind of train speeds up and brakes."""

    acceleration: float
    braking: float

    @property
    def emergency(self) -> float:
        return self.braking * settings.EMERGENCY_FACTOR


def traction_for(length_m: float) -> Traction:
    if length_m > settings.HEAVY_FROM_M:
        return Traction(settings.HEAVY_ACCELERATION, settings.HEAVY_BRAKING)
    return Traction(settings.LIGHT_ACCELERATION, settings.LIGHT_BRAKING)


class Target(NamedTuple):
    """A speed to be down to, this far ahead."""

    distance_m: float
    speed_mps: float


class Phase(NamedTuple):
    """An acceleration to hold over a distance, and the speed at its end."""

    acceleration: float
    distance_m: float
    end_mps: float


def next_phase(speed: float, limit: float, targets: Iterable[Target], traction: Traction) -> Phase:
    """Run as fast as the limit allows, and brake as late as the targets allow."""
    push, brake = traction
    target, reach = None, inf  # reach: where the governing braking curve comes down to zero
    for candidate in targets:
        if (end := candidate.distance_m + candidate.speed_mps**2 / (2 * brake)) < reach:
            target, reach = candidate, end
    spare = reach - speed**2 / (2 * brake)
    if target and spare <= NEAR_M and speed > target.speed_mps + _NEAR_MPS:
        shed = speed**2 - target.speed_mps**2
        needed = shed / (2 * max(target.distance_m, NEAR_M))
        if needed <= traction.emergency:
            return Phase(-needed, target.distance_m, target.speed_mps)
        return Phase(-traction.emergency, shed / (2 * traction.emergency), target.speed_mps)
    if speed > limit + _NEAR_MPS:
        return Phase(-brake, (speed**2 - limit**2) / (2 * brake), limit)
    if speed < limit - _NEAR_MPS:
        distance = min((limit**2 - speed**2) / (2 * push), max(spare, NEAR_M) * brake / (push + brake))
        return Phase(push, distance, sqrt(speed**2 + 2 * push * distance))
    return Phase(0.0, max(spare, NEAR_M), speed)


def speed_after(speed: float, acceleration: float, distance_m: float) -> float:
    return sqrt(max(0.0, speed**2 + 2 * acceleration * distance_m))


def closing_time(gap_m: float, speed: float, acceleration: float) -> float:
    """Seconds until a gap is gone, given how fast it is closing. Infinite if it never is."""
    if gap_m <= 0:
        return 0.0
    square = speed**2 + 2 * acceleration * gap_m
    if square < 0 or (rate := speed + sqrt(square)) <= 0:
        return inf
    return 2 * gap_m / rate


def running_time_s(distance_m: float, line_mps: float, track_mps: float, length_m: float, *, stops: bool) -> float:
    """A fair estimate of the run from a stand at the neighbour to the platform."""
    push, brake = traction_for(length_m)
    seconds = distance_m / line_mps + line_mps / (2 * push)
    if track_mps < line_mps:
        slow_m = 600  # about how far the platform lies beyond the first points
        seconds += slow_m * (1 / track_mps - 1 / line_mps) + (line_mps - track_mps) ** 2 / (2 * brake * line_mps)
    if stops:
        seconds += track_mps / (2 * brake) + length_m / 2 / track_mps
    return seconds
