"""What each track may be used for, and where sets of vehicles can be shunted and stabled."""

from dataclasses import dataclass, field
from typing import NamedTuple


class TrackUse(NamedTuple):
    """What one track offers a train."""

    platform_m: float = 0
    passengers: str = "yes"  # or no; or emergency, if its platform is only for when no other can be had
    wired: bool = True


@dataclass(frozen=True, eq=False)
class Stabling:
    """Where a place can put sets away."""

    sidings: tuple[str, ...] = ()  # the handiest first; a running track with no platform can be one
    # From each track to each that a set can be shunted to: the longest set that can make the move, in metres.
    moves: dict[str, dict[str, float]] = field(default_factory=dict)
    # For each siding, those that lie before or behind it: a set in the one would be in the way of a set in the other.
    in_line: dict[str, set[str]] = field(default_factory=dict)

    def allows(self, origin: str, destination: str, length_m: float) -> bool:
        return length_m <= self.moves.get(origin, {}).get(destination, 0)
