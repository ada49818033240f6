"""What can be seen of a railway besides its events: where the trains are, and who has each line.

Events say what happened. Observations add what is needed to draw any moment without running the railway.
"""

from typing import NamedTuple, TypeAlias

from fsm.core.clock import SECOND


class DeviceStates(NamedTuple):
    """The states of devices that no event has told of yet. With `afresh` it lists all, and no train is in view."""

    time_ms: int
    place: str
    states: tuple[tuple[str, str], ...]
    afresh: bool = False


class Motion(NamedTuple):
    """Where a train's front is, and how it moves until its next motion. With no `ways` it has left the track."""

    time_ms: int
    place: str
    train: str
    ways: tuple[str, ...] = ()  # from the tail to the front
    along_m: float = 0.0  # from the start of the first way
    km: float = 0.0
    rising: bool = False
    length_m: int = 0
    speed_mps: float = 0.0
    acceleration: float = 0.0
    ready_ms: int = 0
    tail_shown_to: tuple[str, ...] = ()

    def run_m(self, time_ms: int) -> float:
        """How far it has gone by then. A train that brakes comes to a stand, and does not roll back."""
        seconds = (time_ms - self.time_ms) / SECOND
        if self.acceleration < 0:
            seconds = min(seconds, self.speed_mps / -self.acceleration)
        return self.speed_mps * seconds + self.acceleration * seconds**2 / 2

    def km_at(self, time_ms: int) -> float:
        return self.km + self.run_m(time_ms) / (1000 if self.rising else -1000)


class Booked(NamedTuple):
    """The train that a block section is promised to or taken by, for as long as the section is not free."""

    time_ms: int
    place: str
    section: str
    train: str
    inbound: bool
    leaves_ms: int


class WagonOrder(NamedTuple):
    """The named wagons of a goods siding: on each track from the inner end, and in each train from the last."""

    time_ms: int
    place: str
    standing: tuple[tuple[str, tuple[str, ...]], ...]
    consists: tuple[tuple[str, tuple[str, ...]], ...]


Observation: TypeAlias = DeviceStates | Motion | Booked | WagonOrder
