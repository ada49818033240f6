"""What a journal holds besides the railway's events and observations: its header, and notes about the run."""

from datetime import datetime
from typing import NamedTuple, TypeAlias

from fsm.actions import Action
from fsm.core.phrase import Caption
from fsm.events import Event
from fsm.observations import Observation
from scenarios.grading.findings import Finding
from scenarios.result import Refusal

CLASS_EXERCISE = "class/"  # begins the id of one that an instructor wrote, as no file's stem can


class Header(NamedTuple):
    date: str  # ISO 8601, with the zone
    scenario_id: str
    title: Caption
    seed: int
    seats: tuple[str, ...]  # the people's; with none, colleagues or a script worked them all
    mode: str
    scenario: str
    station: str
    bundled: bool = False  # the scenario is an exercise of the course
    drawn_for: tuple[str, ...] | None = None  # the seats that the scenario was drawn for, if not `seats`
    taken_over_ms: int | None = None  # everything before this came from another journal
    exam: str = ""  # the id of the exam that an instructor set
    shared: bool = False  # other people could hold the other seats
    first_release: bool = True  # the scenario is to be read as that release read it

    @property
    def in_course(self) -> bool:
        return self.bundled or self.scenario_id.startswith(CLASS_EXERCISE)

    @property
    def drawn_seats(self) -> tuple[str, ...]:
        return self.seats if self.drawn_for is None else self.drawn_for

    def with_seat(self, seat: str) -> "Header":
        return self._replace(seats=tuple(dict.fromkeys((*self.seats, seat))), drawn_for=self.drawn_seats)

    @property
    def day_and_time(self) -> str:
        return datetime.fromisoformat(self.date).strftime("%Y-%m-%d %H:%M")


class Left(NamedTuple):
    """The run was kept for later."""

    time_ms: int
    date: str = ""  # by the wall clock. Format 1 does not have it


class Resumed(NamedTuple):
    """The run goes on from `time_ms`. Whatever the journal holds after that time no longer counts."""

    time_ms: int
    date: str
    since: str  # when it was left, or else when the journal was last written to


class SeatTaken(NamedTuple):
    """The person has taken one more seat, and is graded for it."""

    time_ms: int
    seat: str


class Hinted(NamedTuple):
    """The person asked for a hint, and was shown this step."""

    time_ms: int
    action: Action


class Graded(NamedTuple):
    """Every seat's findings so far, as they were given."""

    time_ms: int
    findings: tuple[Finding, ...]


class Ended(NamedTuple):
    """The run is over, and this is the grade that it was given."""

    time_ms: int
    score: int
    passed: bool


Note: TypeAlias = Left | Resumed | SeatTaken | Hinted | Graded | Ended | Refusal
Entry: TypeAlias = Event | Observation | Note
