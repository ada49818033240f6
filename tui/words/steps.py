"""An action as an instruction, and the names of things that the screens share."""

from fsm.actions import VERBS, Action, Slot
from fsm.books import ENTRIES, LOGGED
from fsm.core.clock import hhmm
from fsm.core.phrase import Phrase, Value, series
from fsm.degraded.tables import SAFETY_TAG
from fsm.equipment.refusals import STATE_WORDS
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from fsm.view import SeatView
from tui.words.faults import fault_name
from tui.words.route_steps import at_a_station

MODE_NAMES = {"lesson": Phrase("lesson"), "practice": Phrase("practice"), "exam": Phrase("exam")}
SEVERITY_NAMES = {"danger": Phrase("danger"), "major": Phrase("major"), "minor": Phrase("minor")}
_FIELD_NAMES = {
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
_KIND_NAMES = {
    "fault": Phrase("fault"),
    "entry": Phrase("entry"),
    "matter": Phrase("entry"),
    "form": Phrase("written order"),
    "count": Phrase("faults not ended"),
    "crossing": Phrase("crossing"),
    "points": Phrase("points"),
    "keyhole": Phrase("lock"),
    "block": Phrase("signal"),
    "route": Phrase("route"),
    "panel-route": Phrase("route"),
    "button": Phrase("button"),
    "lights": Phrase("crossing"),
    "main-signal": Phrase("signal"),
    "line-points": Phrase("points"),
    "wagon": Phrase("wagon"),
    "lever": Phrase("lever"),
    "section": Phrase("section"),
    "km/h": Phrase("km/h"),
    "track": Phrase("track"),
}
_ORDERS = {
    "V": Phrase("run on sight"),
    "Op": Phrase("run on sight"),
    "Z": Phrase("leave past the signal at stop"),
    "V-PMD": Phrase("go out onto the line and come back"),
}
TRAIN_STATES = {
    "due": Phrase("at work on the line"),
    "approaching": Phrase("coming in"),
    "waiting": Phrase("at the signal"),
    "standing": Phrase("standing"),
    "started": Phrase("started"),
    "leaving": Phrase("leaving"),
    "held": Phrase("at the signal"),
    "overrunning": Phrase("past a signal"),
    "overran": Phrase("past a signal"),
    "shunting": Phrase("awaits a call"),
    "shunt_move": Phrase("on the move"),
    "stabled": Phrase("ended here"),
    "wrecked": Phrase("wrecked"),
}
SECTION_STATES = {
    "free": Phrase("free"),
    "offered": Phrase("offered"),
    "accepted": Phrase("accepted"),
    "occupied": Phrase("occupied"),
}


def field_name(slot: Slot) -> Phrase:
    if slot.kind == "seat" and slot.optional:
        return Phrase("box")
    return _KIND_NAMES.get(slot.kind) or _FIELD_NAMES[slot.field]


def value_name(kind: str, value: str, site: PlaceLayout) -> Value:
    """A slot's value, in words where it has any."""
    match kind:
        case "seat" | "party":
            return site.name_of(value)
        case "fault" if value.startswith("line-block ") and len(site.line_blocks) > 1 and not site.hub:
            return series((fault_name(value), value.partition(" ")[2]))
        case "fault" if value:
            return fault_name(value)
        case "entry":
            return ENTRIES[value].summary
        case "matter":
            return LOGGED[value]
        case "tag":
            return Phrase("safety tag") if value == SAFETY_TAG else Phrase("warning tag on block {name}", name=value)
        case "in-person" if value:
            return Phrase("in person")
    return value


def instruction(action: Action, view: SeatView) -> Value:
    """What to do, without a full stop."""
    thing, name_of = action.thing, view.site.name_of
    if view.site.hub:
        from tui.words.hub_steps import at_a_hub

        if step := at_a_hub(action, view.site):
            return step
    elif not (view.site.siding or view.site.frames) and (step := at_a_station(action, view.site)):
        return step
    match action.verb:
        case "take":
            return Phrase("Take key {key}, which is {place}", key=thing, place=view.explainer.where(thing))
        case "insert":
            return Phrase("Put key {key} into {lock}", key=thing, lock=_lock_name(action.target, view))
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
        case "press":
            return Phrase("Press button {name}", name=thing)
        case "protect":
            return Phrase("Go out and protect {name}", name=thing)
        case "ring":
            return Phrase("Ring {count}× on the line telephone", count=action.amount)
        case "bell":
            return Phrase("Ring the bell {count}× to {seat}", count=action.amount, seat=name_of(action.target))
    general = series(filter(None, (VERBS[action.verb].summary, _particulars(action, view))), ": ")
    return _with_drivers(action) or _on_paper(action, view) or general


def _with_drivers(action: Action) -> Phrase | None:
    train, thing = action.train, action.thing
    match action.verb:
        case "authorise":
            return Phrase("Authorise train {train} to pass {signal} at stop", train=train, signal=thing)
        case "write":
            what = Phrase("crawl over crossing {km}", km=thing) if thing else _ORDERS[action.remark]
            return Phrase("Write order {form} for train {train}: {what}", form=action.remark, train=train, what=what)
        case "stop" if not train:
            return Phrase("Call on every train to stop")
        case "move-past":
            return Phrase("Call train {train} past points {name}", train=train, name=thing)
        case "move-onto":
            return Phrase("Call train {train} onto track {track}", train=train, track=thing)
        case "detach":
            return Phrase("Uncouple wagon {wagon}, and leave it with those behind it", wagon=thing)
        case "write-signal":
            return Phrase("Write order V for train {train}: pass {signal} at stop", train=train, signal=thing)
        case "write-points":
            return Phrase("Write order V for train {train}: slowly over points {name}", train=train, name=thing)
        case "secure":
            return Phrase("Lay chocks on track {track}", track=thing)
        case "unsecure":
            return Phrase("Lift the chocks on track {track}", track=thing)
    return None


def _on_paper(action: Action, view: SeatView) -> Value | None:
    match action.verb:
        case "enter":
            what = series((ENTRIES[action.remark].summary, _particulars(action, view)))
            return Phrase("Write down: {what}", what=what)
        case "log":
            what = series(filter(None, (LOGGED[action.remark], action.thing and fault_name(action.thing))))
            return Phrase("In the telephone book: {what}", what=what)
        case "hand-over":
            return Phrase("Hand over the shift; faults not ended: {count}", count=action.amount)
        case "report" if action.remark:
            return Phrase("Walk over and report set and clear: {route}", route=_particulars(action, view))
    return None


def _thing(action: Action, site: PlaceLayout) -> Value:
    slot = next((slot for slot in VERBS[action.verb].slots if slot.field == "thing"), None)
    if slot is None or not action.thing:
        return ""
    name = value_name(slot.kind, action.thing, site)
    return name if slot.kind in ("fault", "tag") else series((field_name(slot), name), " ")


def _lock_name(lock: str, view: SeatView) -> Phrase:
    kind = view.site.apparatus.locks[lock].kind
    if kind in ("central", "opened"):
        return Phrase("the central lock")
    return Phrase("the key ring") if kind == "ring" else Phrase("lock {name}", name=lock)


def _particulars(action: Action, view: SeatView) -> Value:
    parts: list[Value] = [
        action.train,
        _thing(action, view.site),
        Phrase("from {place}", place=action.origin) if action.origin else "",
        Phrase("to {place}", place=action.destination) if action.destination else "",
        Phrase("track {track}", track=action.track) if action.track else "",
        view.site.name_of(action.target) if action.target else "",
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


def particulars(service: Service) -> str:
    """A train's kind and length, and the train that its set comes as or leaves as, for a list of trains."""
    link = f"→{service.becomes}" if service.becomes else f"←{service.formed_from}" if service.formed_from else ""
    return " ".join(filter(None, (service.category, f"{service.length_m} m", link)))


def booked_ends(service: Service, place: str, depot: str = "") -> str:
    here = depot if service.depot else ""
    return f"{service.origin or here}→{place if service.serves else service.destination or here}"
