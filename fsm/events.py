"""Everything that happens, as typed events. Grader, colleagues and screens read only this stream."""

from typing import NamedTuple, TypeAlias

from fsm.actions import Action
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.timetable import Service


class Began(NamedTuple):
    """A seat's action was accepted and will take until `until_ms`."""

    time_ms: int
    action: Action
    until_ms: int


class Done(NamedTuple):
    """An action has been carried out."""

    time_ms: int
    action: Action


class Abandoned(NamedTuple):
    """An accepted action could not be finished, because something changed on the way or had failed."""

    time_ms: int
    action: Action
    reason: Phrase


class Said(NamedTuple):
    """A telephone message or a ring of the bell, and everyone it reached, the speaker included."""

    time_ms: int
    action: Action
    hearers: tuple[str, ...]


class Stray(NamedTuple):
    """A message from the next place of a line that fits no train here. It is heard, and nothing follows from it."""

    time_ms: int
    action: Action
    hearers: tuple[str, ...]


class Changed(NamedTuple):
    """A machine made a transition. `seat` is empty if nobody made it."""

    time_ms: int
    device: str
    state: str
    seat: str


class Looked(NamedTuple):
    """A seat looked over its area and found these (track, train) pairs in it."""

    time_ms: int
    seat: str
    occupied: tuple[tuple[str, str], ...]


class TailSeen(NamedTuple):
    """A seat has seen a train's tail signal."""

    time_ms: int
    seat: str
    train: str


class Inspected(NamedTuple):
    """A seat walked out to a crossing, and found these departed trains still on it or short of it."""

    time_ms: int
    seat: str
    crossing: str
    trains: tuple[str, ...]


class Notice(NamedTuple):
    """Word from outside: a `change` in the traffic about a train, the time for the `handover`, or a `closure`."""

    time_ms: int
    kind: str
    train: str = ""
    track: str = ""  # that is to be closed
    from_ms: int = 0  # and when


class Turned(NamedTuple):
    """A PMD has reached its place on the line, and its driver has said so. It comes back under another number."""

    time_ms: int
    train: str
    returns_as: str


class Renumbered(NamedTuple):
    """The set of a train that has ended here now stands as the train that it becomes."""

    time_ms: int
    train: str
    becomes: str


class Passed(NamedTuple):
    """A train's front or tail passed a mark on the track."""

    time_ms: int
    train: str
    end: str
    kind: str
    id: str
    km: float


class Trusted(NamedTuple):
    """A driver has seen that a signal is clear, and no longer brakes for it."""

    time_ms: int
    train: str
    signal: str


class Halted(NamedTuple):
    """A train came to a stand: at its place on a track, or else at or beyond a signal."""

    time_ms: int
    train: str
    track: str
    signal: str


class Shunted(NamedTuple):
    """A move at a siding has ended. It ran over these points and crossings, and may now be wholly inside."""

    time_ms: int
    train: str
    over: tuple[str, ...]
    inside: bool
    speed_kmh: int


class Ready(NamedTuple):
    """A train's time to leave has come, here or at the neighbour; from now on it is kept waiting."""

    time_ms: int
    train: str


class Overran(NamedTuple):
    """A train has passed a signal at stop with no authority."""

    time_ms: int
    train: str
    signal: str


class Accident(NamedTuple):
    """`kind` is collision, derailment or buffer-stop."""

    time_ms: int
    kind: str
    trains: tuple[str, ...]
    message: Phrase


class Added(NamedTuple):
    """An instructor put a train into the timetable. Word of it follows, as of any change in the traffic."""

    time_ms: int
    service: Service
    place: str = ""  # on a line of several
    further: tuple[tuple[Service, str], ...] = ()  # the same train at each other place on its way


class Injected(NamedTuple):
    """An instructor made something fail. With no length, the fault lasts."""

    time_ms: int
    kind: str
    target: str
    lasts_ms: int | None = None
    place: str = ""


class Mended(NamedTuple):
    """An instructor repaired a fault."""

    time_ms: int
    kind: str
    target: str
    place: str = ""


class Seated(NamedTuple):
    """A person took a seat, or left it to a colleague. Only a classroom knows them by name."""

    time_ms: int
    seat: str
    held: bool
    person: str = ""


class At(NamedTuple):
    """In the one stream of a line of several places: the events that follow are this place's."""

    time_ms: int
    place: str


# What is done to a run from outside. Like an action, it is done again when the run is resumed.
Intervention: TypeAlias = Added | Injected | Mended | Seated
Event: TypeAlias = (
    Began
    | Done
    | Abandoned
    | Said
    | Stray
    | Changed
    | Looked
    | TailSeen
    | Inspected
    | Notice
    | Turned
    | Renumbered
    | Passed
    | Trusted
    | Halted
    | Shunted
    | Ready
    | Overran
    | Accident
    | At
    | Intervention
)


def topic_of(event: Event) -> object:
    """All that tells who might care about an event. Those who never do need not be asked each time."""
    if type(event) is Changed:
        return kind_of(event.device), event.state
    if type(event) is Passed:
        return event[2:]
    if type(event) is Began or type(event) is Done or type(event) is Abandoned:
        return type(event), event.action[:2]
    if type(event) is Said:
        return Said, event.action.verb, event.hearers
    return (Notice, event.kind) if type(event) is Notice else type(event)
