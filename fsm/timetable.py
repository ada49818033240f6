"""One train of the timetable."""

from typing import NamedTuple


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
