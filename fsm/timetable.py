"""One train of the timetable, or one group of vehicles."""

from typing import NamedTuple

from fsm.categories import CATEGORIES, PASSENGERS
from fsm.core import settings
from fsm.core.clock import SECOND

IN_TRAIN = "train"


class Wagon(NamedTuple):
    """A line of a job sheet. Each place is a track, or the train."""

    name: str
    origin: str
    destination: str
    length_m: int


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
    kind: str = "train"  # or pmd, wagons, or set-down for wagons that a train has yet to leave
    siding: str = ""  # where it shunts
    wagons_m: int = 0  # picked up there, or set down if negative
    turn_km: float = 0.0  # a PMD is two services, out to here and back
    returns_as: str = ""
    unmarked: bool = False  # a vehicle without the mark “A”, which track circuits do not notice
    serves: str = ""  # the way in which it serves a goods siding, from which it turns back
    wagons: tuple[Wagon, ...] = ()  # its job there; `length_m` leaves them out
    via: str = ""  # at a hub: what tells its variant or exceptional route from the basic one
    depot: bool = False  # an engine that comes from the depot or goes to it, at whichever end has no neighbour
    engine: bool = False
    electric: bool = False
    category: str = ""  # its kind, such as Os
    becomes: str = ""  # for a train that ends here: the train that its set leaves as
    onward: str = ""  # and the neighbour that it leaves for
    formed_from: str = ""  # for a train that starts here: the train that brings its set
    stabled_on: str = ""  # or else the siding where its set stands at first, if that is not `track`
    reverses: bool = False  # it leaves for another line at the end that it came in by

    @property
    def carries_passengers(self) -> bool:
        return bool(self.category) and CATEGORIES[self.category].carries == PASSENGERS

    @property
    def is_set(self) -> bool:
        """Whether it starts or ends on a track here, so that its vehicles may be put away in the meantime."""
        return self.kind == "train" and not (self.depot or (self.origin and self.destination))

    @property
    def turns_back(self) -> bool:
        return bool(self.origin) and self.origin == self.destination

    @property
    def changes_ends(self) -> bool:
        return self.turns_back or self.reverses

    @property
    def first_state(self) -> str:
        if self.kind == "wagons":
            return "stabled"
        return "due" if self.origin or self.formed_from or self.kind == "set-down" else "standing"

    @property
    def dwell_ms(self) -> int:
        """The shortest stop that it can make."""
        return (settings.TURN_BACK_S if self.changes_ends else settings.DWELL_S) * SECOND if self.stops else 0


def wagons_on(track: str) -> str:
    """Vehicles have no train number, so they go by their track."""
    return f"W{track}"
