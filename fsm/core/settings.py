"""Every time and speed that no station file gives, each with where it comes from."""

from typing import NamedTuple, TypeVar

_Number = TypeVar("_Number", int, float)


class Setting(NamedTuple):
    """One of the timings or limits that the manual lists."""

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
ON_SIGHT_KMH = _rule(40, "km/h", "Running on sight")
WARNED_KMH = _rule(10, "km/h", "A warned train over a failed crossing")
WARNED_FROM_M = _rule(60, "m", "It keeps that speed from this far before the crossing")
TRAFFIC_CHANGE_S = _rule(900, "s", "Time to pass on a change in the traffic")
RELEASE_RINGS = _rule(3, "rings", "The bell code for “release the route block”")
TELEPHONE_RINGS = _rule(4, "rings", "The bell code for “come to the telephone”")
DISAGREE_RINGS = _rule(5, "rings", "The bell code for “the indicator disagrees”")
FOLLOWING_S = _assumed(600, "s", "Trains that follow under a permit leave at least this far apart")
ENTRY_DUE_S = _assumed(480, "s", "Time to make an entry in a book, or to hand over the shift")
ENTRY_WITHIN_S = _assumed(120, "s", "An entered time may be this far from the true one")
FAULT_DUTY_S = _assumed(300, "s", "Time to announce a fault, take its first measure, or end it after the repair")
LAMPS_DUE_S = _assumed(1800, "s", "Time to light the paraffin lamps, if no train comes first")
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
ENTRY_S = _assumed(4, "s", "Making an entry in a book")
WRITE_S = _assumed(20, "s", "Giving a driver a written order")
SUBSTITUTE_S = _assumed(40, "s", "Trying the substitute connections")
NEIGHBOUR_GIVES_UP_S = _assumed(300, "s", "A neighbour with no contact takes out the permit after this long")
MESSENGER_S = _assumed(1200, "s", "Taking the permit to the next station by road")
RELIEF_S = _assumed(900, "s", "A dispatcher's journey to take over a junction")
HANG_UP_S = _assumed(120, "s", "Someone who has been rung stays on the line this long")
FETCH_S = _assumed(60, "s", "Getting out a spare key or a portable lock, before the walk with it")
BAR_OVER_S = _assumed(90, "s", "Levering failed points over")
CLAMP_S = _assumed(30, "s", "Fitting or removing a portable lock")
LAMP_S = _assumed(30, "s", "Lighting one paraffin lamp")
EXAMINE_S = _assumed(180, "s", "Checking a train against its list, and fitting a tail signal")
COUPLE_S = _assumed(30, "s", "Coupling, uncoupling, or laying or lifting chocks")
HAND_OVER_S = _assumed(30, "s", "Handing over the shift")

BUTTON_S = _assumed(2, "s", "Pressing a button")
PROTECT_S = _assumed(60, "s", "Putting out a stop signal, or posting someone at a crossing")
BY_ROAD_S = _assumed(900, "s", "A guard's or a maintainer's journey to a siding by road")
WAGON_M = _assumed(14, "m", "Length of a wagon whose length is not given")
WARNING_S = _assumed(30, "s", "A light crossing's warning time, unless the station file says otherwise")
SHUT_IN_S = _assumed(1200, "s", "Time to shut a train into a siding when nobody can be told of a fault")

MOTOR_S = _assumed(4, "s", "A points motor's run")
CRANK_S = _assumed(90, "s", "Going out to powered points and cranking them over")
SECOND_SIGNALLER_S = _assumed(45, "s", "The second signaller's walk to hand points, to throw or to guard them")
TOWN_WARNING_S = _assumed(20, "s", "A light crossing's warning time at a hub")
HOLD_OPEN_S = _assumed(30, "s", "Holding a crossing's emergency opening button")
ESCORT_S = _assumed(120, "s", "Escorting a passenger over the tracks")
PILOT_S = _assumed(600, "s", "Bringing a diesel pilot to an electric train")
ENGINE_OUT_S = _assumed(600, "s", "An engine is ready in the depot this long before it leaves")
ENGINE_M = _assumed(20, "m", "Length of a light engine whose length is not given")

SHUNT_KMH = _assumed(15, "km/h", "Shunting")
DRAW_PAST_M = _assumed(10, "m", "A shunting move stops this far beyond the points")
DWELL_S = _assumed(30, "s", "The shortest booked stop")
TURN_BACK_S = _assumed(180, "s", "Changing ends to turn back")
LAYOVER_S = _assumed(2700, "s", "A set that is not wanted for this long may be put away in a siding")
WORKS_NOTICE_S = _assumed(1200, "s", "Word of a track's closure comes this long before it")
PUNCTUAL_S = _assumed(300, "s", "A train is punctual if it is at most this late")
SIGHT_M = _assumed(300, "m", "A driver sees a signal from this far, unless the station file says otherwise")
STOP_SHORT_M = _assumed(5, "m", "A train stops this far short of a signal or fouling mark")
TRAIN_LENGTH_M = _assumed(45, "m", "Length of a train whose length is not given")
HEAVY_FROM_M = _assumed(200, "m", "A longer train than this runs as a heavy one")
LIGHT_ACCELERATION = _assumed(0.5, "m/s²", "Acceleration of a light train")
HEAVY_ACCELERATION = _assumed(0.2, "m/s²", "Acceleration of a heavy train")
LIGHT_BRAKING = _assumed(0.55, "m/s²", "Service braking of a light train")
HEAVY_BRAKING = _assumed(0.35, "m/s²", "Service braking of a heavy train")
EMERGENCY_FACTOR = _assumed(1.6, "×", "Emergency braking, against service braking")
