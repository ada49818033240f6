"""One train of the timetable."""

from typing import NamedTuple

from fsm.core import settings
from fsm.core.clock import SECOND


class Service(NamedTuple):
    """Times are booked times at the station; a passing train has the same time in both."""

    number: str
    origin: str  # a neighbour, or empty if it starts here
    destination: str  # a neighbour, or empty if it ends here
    arrive_ms: int
    depart_ms: int
    stops: bool
    length_m: int
    track: str = ""
    late_ms: int = 0

    @property
    def turns_back(self) -> bool:
        return self.origin == self.destination

    @property
    def dwell_ms(self) -> int:
        """The shortest stop that it can make."""
        return (settings.TURN_BACK_S if self.turns_back else settings.DWELL_S) * SECOND if self.stops else 0
