"""Every time and speed that no station file gives, each with where it comes from."""

from typing import NamedTuple, TypeVar

_Number = TypeVar("_Number", int, float)


class Setting(NamedTuple):
    value: float
    unit: str
    assumed: bool
    meaning: str


LISTED: list[Setting] = []


def _rule(value: _Number, unit: str, meaning: str) -> _Number:
    LISTED.append(Setting(value, unit, False, meaning))
    return value


def _assumed(value: _Number, unit: str, meaning: str) -> _Number:
    LISTED.append(Setting(value, unit, True, meaning))
    return value


OFFER_EARLIEST_S = _rule(600, "s", "A train is offered at most this long before it leaves")
OFFER_LATEST_S = _rule(60, "s", "A train is offered at least this long before it leaves")
EARLY_DEPARTURE_S = _rule(180, "s", "A train leaves at most this long before the announced time")
BARRIERS_DOWN_S = _assumed(30, "s", "Barriers are fully down this long before the train")
ROAD_SHUT_S = _assumed(300, "s", "The road may stay shut this long with no train due")
TOGETHER_S = _assumed(120, "s", "Two trains approach together when they are due within this of each other")
LOOK_LASTS_S = _assumed(300, "s", "The dispatcher's look counts for an order given within this time")
RESTORE_S = _assumed(300, "s", "Time to put the equipment back to rest after a train")
ANSWER_S = _assumed(180, "s", "Time to pass on a message: a departure, a clear-back or its read-back")
THINKING_S = _assumed(60, "s", "A seat may stand idle this long over one step before delay is charged")
ASK_AGAIN_S = _assumed(120, "s", "A colleague asks again after this long a silence")

WALK_MPS = _assumed(1.4, "m/s", "Walking pace")
KEY_S = _assumed(3, "s", "Taking, inserting or handing over a key")
POINTS_S = _assumed(6, "s", "Throwing hand points or a derailer")
LEVER_S = _assumed(3, "s", "Moving a signal lever")
BLOCK_S = _assumed(4, "s", "Working a block")
BARRIER_S = _assumed(20, "s", "Winding barriers down or up")
BELL_S = _assumed(2, "s", "Ringing the bell")
SPEECH_S = _assumed(6, "s", "Saying one telephone message")
LOOK_S = _assumed(8, "s", "Looking over one's area")
TAIL_S = _assumed(2, "s", "Looking for a tail signal")
START_S = _assumed(8, "s", "Starting a train with the baton")

DWELL_S = _assumed(30, "s", "The shortest booked stop")
TURN_BACK_S = _assumed(180, "s", "Changing ends to turn back")
SIGHT_M = _assumed(300, "m", "A driver sees a signal from this far, unless the station file says otherwise")
STOP_SHORT_M = _assumed(5, "m", "A train stops this far short of a signal or fouling mark")
TRAIN_LENGTH_M = _assumed(45, "m", "Length of a train whose length is not given")
HEAVY_FROM_M = _assumed(200, "m", "A longer train than this runs as a heavy one")
LIGHT_ACCELERATION = _assumed(0.5, "m/s²", "Acceleration of a light train")
HEAVY_ACCELERATION = _assumed(0.2, "m/s²", "Acceleration of a heavy train")
LIGHT_BRAKING = _assumed(0.55, "m/s²", "Service braking of a light train")
HEAVY_BRAKING = _assumed(0.35, "m/s²", "Service braking of a heavy train")
EMERGENCY_FACTOR = _assumed(1.6, "×", "Emergency braking, against service braking")
