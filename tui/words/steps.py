"""An action as an instruction, and the names of things that the screens share."""

from fsm.actions import VERBS, Action
from fsm.core.clock import hhmm
from fsm.core.phrase import Phrase, Value, series
from fsm.equipment.refusals import STATE_WORDS
from fsm.railway import Railway
from fsm.timetable import Service

MODE_NAMES = {"lesson": Phrase("lesson"), "practice": Phrase("practice"), "exam": Phrase("exam")}
SEVERITY_NAMES = {"danger": Phrase("danger"), "major": Phrase("major"), "minor": Phrase("minor")}
FIELD_NAMES = {
    "train": Phrase("train"),
    "origin": Phrase("from"),
    "destination": Phrase("to"),
    "track": Phrase("track"),
    "time_ms": Phrase("time"),
    "target": Phrase("to whom"),
    "thing": Phrase("what"),
    "amount": Phrase("how many"),
    "remark": Phrase("remark"),
}
TRAIN_STATES = {
    "approaching": Phrase("coming in"),
    "waiting": Phrase("at the signal"),
    "standing": Phrase("standing"),
    "started": Phrase("started"),
    "leaving": Phrase("leaving"),
    "held": Phrase("at the signal"),
    "overrunning": Phrase("past a signal"),
    "overran": Phrase("past a signal"),
    "stabled": Phrase("ended here"),
    "wrecked": Phrase("wrecked"),
}
SECTION_STATES = {
    "free": Phrase("free"),
    "offered": Phrase("offered"),
    "accepted": Phrase("accepted"),
    "occupied": Phrase("occupied"),
}


def instruction(action: Action, railway: Railway) -> Value:
    """What to do, without a full stop."""
    thing, name_of = action.thing, railway.site.name_of
    match action.verb:
        case "take":
            return Phrase("Take key {key}, which is {place}", key=thing, place=railway.explainer.where(thing))
        case "insert":
            return Phrase("Put key {key} into {lock}", key=thing, lock=_lock_name(action.target, railway))
        case "give":
            return Phrase("Carry key {key} to {seat}", key=thing, seat=name_of(action.target))
        case "throw":
            return Phrase("Throw {name} to {position}", name=thing, position=STATE_WORDS[action.target])
        case "pull":
            return Phrase("Pull lever {name}", name=thing)
        case "replace":
            return Phrase("Put lever {name} back", name=thing)
        case "release":
            return Phrase("Release block {name}", name=thing)
        case "return":
            return Phrase("Return block {name}", name=thing)
        case "lower":
            return Phrase("Lower barriers {name}", name=thing)
        case "raise":
            return Phrase("Raise barriers {name}", name=thing)
        case "bell":
            return Phrase("Ring the bell {count}× to {seat}", count=action.amount, seat=name_of(action.target))
    return series(filter(None, (VERBS[action.verb].summary, _particulars(action, railway))), ": ")


def _lock_name(lock: str, railway: Railway) -> Phrase:
    kind = railway.site.apparatus.locks[lock].kind
    if kind == "central":
        return Phrase("the central lock")
    return Phrase("the key ring") if kind == "ring" else Phrase("lock {name}", name=lock)


def _particulars(action: Action, railway: Railway) -> Value:
    parts: list[Value] = [
        action.train,
        Phrase("from {place}", place=action.origin) if action.origin else "",
        Phrase("to {place}", place=action.destination) if action.destination else "",
        Phrase("track {track}", track=action.track) if action.track else "",
        railway.site.name_of(action.target) if action.target else "",
        "" if action.time_ms is None else hhmm(action.time_ms),
    ]
    return series(filter(None, parts)) if any(parts) else ""


def booked_times(service: Service) -> Value:
    if not service.stops:
        return Phrase("pass {time}", time=hhmm(service.arrive_ms))
    if not service.origin:
        return Phrase("dep. {time}", time=hhmm(service.depart_ms))
    if not service.destination:
        return Phrase("arr. {time}", time=hhmm(service.arrive_ms))
    return f"{hhmm(service.arrive_ms)}–{hhmm(service.depart_ms)}"


def booked_ends(service: Service) -> str:
    return f"{service.origin}→{service.destination}"
