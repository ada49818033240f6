"""A train: its machine, and where its body lies on the track."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import table
from fsm.running.authority import Authority
from fsm.running.motion import traction_for
from fsm.running.track import LEGS, Berth, Mark, Way
from fsm.timetable import Service

TRAIN = table(
    "train",
    ("enter", "due", "approaching"),
    ("halt", "approaching", "waiting"),
    ("proceed", "waiting", "approaching"),
    ("run_through", "approaching", "leaving"),
    ("berth", "approaching|leaving", "standing"),
    ("terminate", "approaching", "stabled"),
    ("start", "standing", "started"),
    ("proceed", "started|held", "leaving"),
    ("halt", "leaving", "held"),
    ("overrun", "approaching|leaving", "overrunning"),
    ("halt", "overrunning", "overran"),
    ("move_in", "overran", "approaching"),
    ("move_out", "overran", "leaving"),
    ("leave", "leaving|overrunning", "gone"),
    ("shunt", "standing|shunting|stabled", "shunt_move"),
    ("form", "due", "standing"),
    ("park", "standing", "shunting"),
    ("halt", "shunt_move", "shunting"),
    ("berth", "shunt_move", "standing"),
    ("set_down", "due|gone", "stabled"),
    ("stable", "shunt_move", "stabled"),
    ("pick_up", "stabled", "gone"),
    ("wreck", "due|approaching|waiting|standing|started|leaving|held|overrunning|overran|stabled", "wrecked"),
    ("wreck", "shunting|shunt_move", "wrecked"),
)
PILOT = table("diesel pilot", ("send_for", "none", "awaited"), ("couple", "awaited", "coupled"))
BRAKE = table("emergency stop", ("stop", "free", "stopped"), ("let_go", "stopped", "free"))
MOVING = ("approaching", "leaving", "overrunning")


class Leg(NamedTuple):
    """A way that the train is on, and the train's odometer at that way's start."""

    way: Way
    start_m: float

    @property
    def end_m(self) -> float:
        return self.start_m + self.way.length_m


class Cover(NamedTuple):
    """The part of one way that a train covers."""

    way: Way
    from_m: float
    to_m: float

    def fouls(self, points: str, fouling_m: float) -> Iterator[str]:
        """The legs of these points on which it is inside the fouling mark."""
        way = self.way
        for port, distance_m in ((way.start, self.from_m), (way.end, way.length_m - self.to_m)):
            if port.node == points and port.leg in LEGS and distance_m <= fouling_m + 0.01:
                yield port.leg


def covers_of(legs: Iterable[Leg], front_m: float, length_m: int) -> Iterator[Cover]:
    for way, start_m in legs:
        from_m = max(0.0, front_m - length_m - start_m)
        to_m = min(way.length_m, front_m - start_m)
        if from_m <= to_m:
            yield Cover(way, from_m, to_m)


class Train:
    """A train, or a group of wagons. Positions are odometer readings: metres along the train's own path."""

    def __init__(self, service: Service) -> None:
        self.service = service
        self.number = service.number
        self.device = f"train:{service.number}"
        self.brake = f"brake:{service.number}"
        self.traction = traction_for(service.length_m)
        self.legs: deque[Leg] = deque()
        self.front_m = 0.0  # as at `since_ms`
        self.speed_mps = 0.0
        self.acceleration = 0.0
        self.since_ms = 0
        self.phase_end_m = 0.0
        self.plan_number = 0  # queued events of an older plan are void
        self.before_front: deque[tuple[float, Mark]] = deque()  # on the front's own way
        self.before_tail: deque[tuple[float, Mark]] = deque()
        self.berth: tuple[Berth, float] | None = None  # with the odometer at its entry
        self.trusted: set[str] = set()  # signals ahead that the driver takes to be clear
        self.tail_shown_to: set[str] = set()
        self.signals_passed: list[str] = []  # the main ones
        self.is_in = False  # its tail has been clear of the way in
        self.follows = False  # on sight behind a train that has yet to finish with the home signal
        self.authority = Authority()
        self.reversed = False  # while shunting, with its tail leading
        self.shunt_to: tuple[float, str] = 0.0, ""  # the odometer at the move's end, and the track to berth on
        self.shunt_mps = settings.SHUNT_KMH / 3.6
        self.ready_ms = 0

    def motion_at(self, time_ms: int) -> tuple[float, float]:
        """The front's position and the speed."""
        if not (self.speed_mps or self.acceleration):
            return min(self.front_m, self.phase_end_m), 0.0
        seconds = (time_ms - self.since_ms) / SECOND
        front_m = self.front_m + self.speed_mps * seconds + self.acceleration * seconds**2 / 2
        return min(front_m, self.phase_end_m), max(0.0, self.speed_mps + self.acceleration * seconds)

    def lay(self, legs: list[Leg], front_m: float) -> None:
        """Put the train down at a stand on these legs, given from tail to front."""
        tail_m = front_m - self.service.length_m
        self.legs = deque(leg for leg in legs if leg.end_m > tail_m and leg.start_m < front_m)
        self.front_m = self.phase_end_m = front_m
        marks = [(leg.start_m + mark.at_m, mark) for leg in self.legs for mark in leg.way.marks]
        self.before_front = deque(item for item in marks if item[0] >= front_m)
        self.before_tail = deque(item for item in marks if tail_m < item[0] < front_m)
        self.trusted, self.tail_shown_to = set(), set()

    def enter(self, way: Way) -> None:
        leg = Leg(way, self.legs[-1].end_m)
        self.legs.append(leg)
        self.before_front.extend((leg.start_m + mark.at_m, mark) for mark in way.marks)

    def turn(self) -> None:
        """Change ends: the tail becomes the front."""
        legs = [Leg(leg.way.back, -leg.end_m) for leg in reversed(self.legs)]
        self.lay(legs, self.service.length_m - self.front_m)

    def covers(self, time_ms: int) -> Iterator[Cover]:
        """From tail to front."""
        return covers_of(self.legs, self.motion_at(time_ms)[0], self.service.length_m)

    def stands_on(self, kind: str, name: str) -> bool:
        return any(mark.kind == kind and mark.id == name for _, mark in self.before_tail)
