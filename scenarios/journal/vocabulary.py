"""The journal's vocabulary: every kind of line, with its stored name and its fields in their stored order.

Nothing here is derived from a name in the code, so no renaming there changes what is stored. A released kind keeps
its fields. A new field goes last, with a default. docs/journal-format.md is generated from this table.
"""

from typing import Any, NamedTuple

from fsm import events, observations
from fsm.actions import VERBS, Action
from fsm.timetable import Service, Wagon
from scenarios.grading.findings import Finding
from scenarios.grading.rules import RULES
from scenarios.journal import entries
from scenarios.journal.codec import (
    CAPTION,
    FLAG,
    NUMBER,
    PHRASE,
    TEXT,
    WHOLE,
    Codec,
    Row,
    many,
    nullable,
    one_of,
    pair,
    record,
    words,
)
from scenarios.journal.devices import as_stored, in_engine
from scenarios.result import Refusal

_ANY_TEXT, _ANY_FLAG = TEXT.or_else(""), FLAG.or_else(False)
_ANY_WHOLE, _ANY_NUMBER = WHOLE.or_else(0), NUMBER.or_else(0.0)
_TEXTS, _TWO_TEXTS = many(TEXT), pair(TEXT, TEXT)

HEADER = Row(
    entries.Header,
    {
        "date": TEXT,
        "scenario_id": TEXT,
        "title": CAPTION,
        "seed": WHOLE,
        "seats": _TEXTS,
        "mode": TEXT,
        "scenario": TEXT,
        "station": TEXT,
        "bundled": _ANY_FLAG,
        "drawn_for": nullable(_TEXTS),
        "taken_over_ms": nullable(WHOLE),
        "exam": _ANY_TEXT,
        "shared": _ANY_FLAG,
        "first_release": FLAG.or_else(True),
    },
)
_ACTION = record(
    Action,
    seat=TEXT,
    verb=one_of(VERBS),
    thing=_ANY_TEXT,
    target=_ANY_TEXT,
    train=_ANY_TEXT,
    origin=_ANY_TEXT,
    destination=_ANY_TEXT,
    track=_ANY_TEXT,
    time_ms=nullable(WHOLE),
    amount=_ANY_WHOLE,
    remark=_ANY_TEXT,
)
_SERVICE = record(
    Service,
    number=TEXT,
    origin=TEXT,
    destination=TEXT,
    arrive_ms=WHOLE,
    depart_ms=WHOLE,
    stops=FLAG,
    length_m=WHOLE,
    track=_ANY_TEXT,
    late_ms=_ANY_WHOLE,
    kind=TEXT.or_else("train"),
    siding=_ANY_TEXT,
    wagons_m=_ANY_WHOLE,
    turn_km=_ANY_NUMBER,
    returns_as=_ANY_TEXT,
    unmarked=_ANY_FLAG,
    serves=_ANY_TEXT,
    wagons=many(record(Wagon, name=TEXT, origin=TEXT, destination=TEXT, length_m=WHOLE)).or_else(()),
    via=_ANY_TEXT,
    depot=_ANY_FLAG,
    engine=_ANY_FLAG,
    electric=_ANY_FLAG,
    category=_ANY_TEXT,
    becomes=_ANY_TEXT,
    onward=_ANY_TEXT,
    formed_from=_ANY_TEXT,
    stabled_on=_ANY_TEXT,
    reverses=_ANY_FLAG,
)
_FINDING = record(Finding, time_ms=WHOLE, seat=TEXT, rule=one_of(RULES), source=PHRASE, what=PHRASE, points=WHOLE)
_DEVICE = Codec(lambda data: in_engine(TEXT.read(data))[0], lambda device: as_stored(device)[0])
_DEVICE_STATE = Codec(lambda data: in_engine(*_TWO_TEXTS.read(data)), lambda both: as_stored(*both))
_MARK = words(
    line_in="line-in",
    line_out="line-out",
    post="post",
    boundary="boundary",
    signal="signal",
    shunt_signal="shunt-signal",
    crossing="crossing",
    points="points",
    derailer="derailer",
    fouling="fouling",
    buffer="buffer",
    seat="seat",
    place="place",
    track_in="track-in",
    track_clear="track-clear",
    platform="platform",
    track_out="track-out",
)
_NOTICE = words(
    change="change",
    closure="closure",
    escort="escort",
    handover="handover",
    order="order",
    sign_off="sign-off",
    sign_on="sign-on",
)


class LineKind(NamedTuple):
    type: type
    row: Row
    meaning: str


def _line(kind: type, meaning: str, /, **fields: Codec) -> LineKind:
    return LineKind(kind, Row(kind, {"time_ms": WHOLE, **fields}), meaning)


class _ChangedRow(Row):
    """A state's stored word depends on the kind of its device, so the two are translated together."""

    def __init__(self) -> None:
        super().__init__(self._in_engine, {"time_ms": WHOLE, "device": TEXT, "state": TEXT, "seat": _ANY_TEXT})

    @staticmethod
    def _in_engine(time_ms: int, device: str, state: str, seat: str) -> events.Changed:
        return events.Changed(time_ms, *in_engine(device, state), seat)

    def to_list(self, value: Any) -> list[Any]:
        time_ms, device, state, seat = value
        return super().to_list((time_ms, *as_stored(device, state), seat))


def _named(**kinds: LineKind) -> dict[str, LineKind]:
    return {name.replace("_", "-"): kind for name, kind in kinds.items()}


EVENTS = _named(
    began=_line(events.Began, "A seat's action was accepted", action=_ACTION, until_ms=WHOLE),
    done=_line(events.Done, "The action is finished", action=_ACTION),
    abandoned=_line(events.Abandoned, "The action could not be finished", action=_ACTION, reason=PHRASE),
    said=_line(events.Said, "A message or a bell reached these parties", action=_ACTION, hearers=_TEXTS),
    stray=_line(events.Stray, "A message from the next place fitted no train here", action=_ACTION, hearers=_TEXTS),
    changed=LineKind(events.Changed, _ChangedRow(), "A device changed, perhaps at a seat's hand"),
    looked=_line(
        events.Looked, "A seat found these pairs of a track and a train", seat=TEXT, occupied=many(_TWO_TEXTS)
    ),
    tail_seen=_line(events.TailSeen, "A seat saw a train's tail signal", seat=TEXT, train=TEXT),
    inspected=_line(
        events.Inspected, "A seat found these trains short of a crossing", seat=TEXT, crossing=TEXT, trains=_TEXTS
    ),
    notice=_line(
        events.Notice,
        "Word came from outside: `change`, `closure`, `escort`, `handover`, `order`, `sign-off` or `sign-on`",
        kind=_NOTICE,
        train=_ANY_TEXT,
        track=_ANY_TEXT,
        from_ms=_ANY_WHOLE,
    ),
    turned=_line(events.Turned, "A PMD turned back on the line", train=TEXT, returns_as=TEXT),
    renumbered=_line(events.Renumbered, "A set took its next number", train=TEXT, becomes=TEXT),
    passed=_line(
        events.Passed,
        "A train's `front` or `tail` passed a mark",
        train=TEXT,
        end=words(front="front", tail="tail"),
        kind=_MARK,
        id=TEXT,
        km=NUMBER,
    ),
    trusted=_line(events.Trusted, "A driver saw that a signal is clear", train=TEXT, signal=TEXT),
    halted=_line(events.Halted, "A train stopped on a track, or else at a signal", train=TEXT, track=TEXT, signal=TEXT),
    shunted=_line(
        events.Shunted,
        "A move at a goods siding ended, after running over these devices",
        train=TEXT,
        over=many(_DEVICE),
        inside=FLAG,
        speed_kmh=WHOLE,
    ),
    ready=_line(events.Ready, "A train's time to leave came", train=TEXT),
    overran=_line(events.Overran, "A train passed a signal at stop", train=TEXT, signal=TEXT),
    accident=_line(
        events.Accident,
        "There was a `collision`, a `derailment` or a `buffer-stop` accident",
        kind=words(collision="collision", derailment="derailment", buffer_stop="buffer-stop"),
        trains=_TEXTS,
        message=PHRASE,
    ),
    added=_line(
        events.Added,
        "An instructor added a train",
        service=_SERVICE,
        place=_ANY_TEXT,
        further=many(pair(_SERVICE, TEXT)).or_else(()),
    ),
    injected=_line(
        events.Injected,
        "An instructor caused a fault",
        kind=TEXT,
        target=TEXT,
        lasts_ms=nullable(WHOLE),
        place=_ANY_TEXT,
    ),
    mended=_line(events.Mended, "An instructor repaired a fault", kind=TEXT, target=TEXT, place=_ANY_TEXT),
    seated=_line(events.Seated, "A person took a seat, or left it", seat=TEXT, held=FLAG, person=_ANY_TEXT),
    at=_line(events.At, "The events that follow are this place's", place=TEXT),
)
OBSERVATIONS = _named(
    states=_line(
        observations.DeviceStates,
        "These pairs of a device and its state hold. With `afresh`, forget every earlier `motion` at that place",
        place=TEXT,
        states=many(_DEVICE_STATE),
        afresh=_ANY_FLAG,
    ),
    motion=_line(
        observations.Motion,
        "A train is here and moves so. With no `ways`, it has left the track",
        place=TEXT,
        train=TEXT,
        ways=_TEXTS.or_else(()),
        along_m=_ANY_NUMBER,
        km=_ANY_NUMBER,
        rising=_ANY_FLAG,
        length_m=_ANY_WHOLE,
        speed_mps=_ANY_NUMBER,
        acceleration=_ANY_NUMBER,
        ready_ms=_ANY_WHOLE,
        tail_shown_to=_TEXTS.or_else(()),
    ),
    booked=_line(
        observations.Booked,
        "A block section is this train's until it is free",
        place=TEXT,
        section=_DEVICE,
        train=TEXT,
        inbound=FLAG,
        leaves_ms=WHOLE,
    ),
    wagons=_line(
        observations.WagonOrder,
        "Each siding's wagons from its inner end, and each train's from the last",
        place=TEXT,
        standing=many(pair(TEXT, _TEXTS)),
        consists=many(pair(TEXT, _TEXTS)),
    ),
)
NOTES = _named(
    hint=_line(entries.Hinted, "The person asked for a hint, and was shown this action", action=_ACTION),
    seat_taken=_line(entries.SeatTaken, "The person took one more seat, which joins the header's `seats`", seat=TEXT),
    findings=_line(entries.Graded, "Every seat's findings so far, as they were given", findings=many(_FINDING)),
    left=_line(entries.Left, "The run was kept for later", date=_ANY_TEXT),
    resumed=_line(entries.Resumed, "The run goes on from this time, after a break", date=TEXT, since=TEXT),
    refusal=_line(Refusal, "A line of a script could not be done", line=WHOLE, action=_ACTION, reason=PHRASE),
    ended=_line(entries.Ended, "The run is over, with this grade", score=WHOLE, passed=FLAG),
)
LINE_KINDS = EVENTS | OBSERVATIONS | NOTES
