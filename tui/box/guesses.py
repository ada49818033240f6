"""The values that a form offers, and those that it opens with. Both come from what the seat knows."""

from collections.abc import Iterable
from typing import Any

from fsm.actions import VERBS, Action, Slot
from fsm.books import ENTRIES
from fsm.core.clock import DAY, MINUTE, round_up
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import SAFETY_TAG, kind_and_target
from fsm.equipment.tables import with_seat
from fsm.events import Said
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from tui.box.siding import goods_in_hand
from tui.box.yard import job_in_hand, points_for
from tui.equipment import named_routes
from tui.viewer import Viewer

_RECENT_MESSAGES = 40
_OFFER_AHEAD_MS = 3 * MINUTE
_MOST_FAULTS = 20
# The kinds of fault that each verb is a measure against.
_AGAINST = {
    "substitute": ("line-phone",),
    "send-permit": ("no-contact",),
    "authorise": ("signal", "block-instrument"),
    "spare-key": ("lock",),
    "portable-lock": ("points",),
    "clamp": ("points",),
    "crank": ("points",),
    "tag": ("block-instrument",),
    "write": ("crossing",),
    "write-signal": ("signal",),
    "write-points": ("points",),
    "protect": ("points", "crossing"),
}
# The verbs whose kind of name also takes in things that they cannot move.
_BY_ITS_MOVES = (
    "command",
    "force",
    "free-stop",
    "force-release",
    "call-on",
    "end-call",
    "crank",
    "issue-cranks",
    "seal-cranks",
)
_ANSWERS = {
    "allow-leave": "leaving",
    "allow-shunt": "request-shunt",
    "authorise": "report",
}  # the message that each one follows
# The messages whose time is copied into the books. Any other entry opens with the time now.
_TIME_SPOKEN_IN = {"expected": ("offer", "accept", "expect"), "announced": ("offer", "accept"), "left": ("departed",)}


def slots_of(action: Action, site: PlaceLayout) -> list[Slot]:
    """The slots that mean something, given the rest of the action."""
    idle: dict[str, bool] = {}
    if action.verb == "enter":
        entry = ENTRIES.get(action.remark)
        placed, by_line = bool(entry and entry.with_track), bool(site.commanded_from)
        idle = {"target": action.remark != "reported", "track": by_line or not placed}
        idle["destination"] = not (placed and by_line)
    elif action.verb in ("write", "log"):
        idle = {"thing": action.remark not in ("Op", "fault", "ended")}
    return [slot for slot in VERBS[action.verb].slots if not idle.get(slot.field)]


def _first(preferred: Iterable[Any], options: list[Any]) -> list[Any]:
    return list(dict.fromkeys([*(option for option in preferred if option in options), *options]))


class Guesses:
    def __init__(self, viewer: Viewer, seat: str) -> None:
        self._viewer = viewer
        self._site = viewer.site
        self._states = viewer.view.states
        self._knowledge = viewer.knowledge
        self._seat = seat
        self._names = viewer.parser(seat).names
        self._faults = viewer.knowledge.faults[seat]
        heard = reversed(viewer.heard_by(seat, _RECENT_MESSAGES))
        self._heard = [said.action for said in heard if isinstance(said, Said)]

    def options(self, action: Action, slot: Slot) -> list[Any]:
        verb = VERBS[action.verb]
        options = self._options(action, slot)
        struck = [
            target for kind, target in map(kind_and_target, self._faults) if kind in _AGAINST.get(action.verb, ())
        ]
        options = _first(reversed(struck), options)
        needed = not slot.optional or slot.kind in ("time", "count") or action.verb in ("enter", "log")
        if needed or (slot.kind == "neighbour" and verb.neighbour_is):
            return options
        return [*options, ""] if action.verb == "write" else ["", *options]

    def _options(self, action: Action, slot: Slot) -> list[Any]:
        site, seat, states = self._site, self._seat, self._states
        options: list[Any] = list(self._names.get(slot.kind, ()))
        if slot.field == "thing" and action.verb in _BY_ITS_MOVES and not site.frames:
            return self._things_moved(action)
        match slot.kind:
            case "rings":
                return [1, 2, 3, 4, 5]
            case "km/h":
                return [15, 20, 30, 40, 5, 10]
            case "form" if site.siding:
                return ["V", "Op"]
            case "neighbour" if site.siding and action.verb not in ("locked-in", "substitute"):
                return [site.siding.far_end]
            case "count":
                return list(range(_MOST_FAULTS + 1))
            case "train" if action.verb in ("change", "relay"):
                return list(dict.fromkeys([*self._knowledge.changes(seat), *options]))
            case "track" if site.commanded_from:
                return ["", *(frame.trap for frame in site.frames if frame.trap)]
            case "track" if slot.field == "track":
                return list(site.running_tracks)
            case "neighbour" if action.verb == "relay":
                return _first((name for name in options if name not in site.lines), options)
            case "neighbour" if slot.field != "target" or not VERBS[action.verb].neighbour_is:
                return list(site.lines)
            case "key":
                return [key for key in options if states[f"key:{key}"] == with_seat(seat)] or options
            case "seat" if action.verb == "enter":
                return list(site.with_role("signaller"))
            case "seat" if action.verb == "remind":
                return site.with_role("signaller") if seat == site.dispatcher else [site.dispatcher]
            case "seat" | "party":
                wired = {party for pair in site.bells if seat in pair for party in pair}
                return [name for name in options if name != seat and (name in wired or action.verb == "give")]
            case "entry":
                return [name for name in options if site.seats[seat].role in ENTRIES[name].columns]
            case "fault":
                return self._fault_options(action, options)
            case "tag":
                up = [name for name in options if states.get(f"tag:{seat} {name}") == "on"]
                own = _first([SAFETY_TAG], [name for name in options if f"tag:{seat} {name}" in states])
                return _first(up, own) if action.verb == "untag" else [*(name for name in own if name not in up), *up]
            case "crossing" if action.verb == "inspect":
                own = [name for name, crossing in site.crossings.items() if crossing.seat == seat]
                return sorted(own, key=lambda name: -abs(site.crossings[name].km - site.km))
            case "points" if action.verb != "portable-lock":
                worked = [n for n, device in site.apparatus.devices.items() if seat in device.seats]
                own = [id_of(name) for name in worked if kind_of(name) in ("points", "derailer")]
                return _first((name for name in own if states[f"clamp:{name}"] == "on"), own)
        return options

    def _things_moved(self, action: Action) -> list[str]:
        """What this seat has such a move for, with what can be moved now first."""
        moves = [m for m in self._site.apparatus.moves if (m.seat, m.verb) == (self._seat, action.verb)]
        possible = (move.thing for move in moves if move.needs.holds(self._states))
        return _first(possible, list(dict.fromkeys(move.thing for move in moves)))

    def _route_to_command(self, other: str) -> str:
        """The last that was ordered on the same line as this other one, or else that one."""
        routes = named_routes(self._site)
        names = {named.route[:3]: name for name, named in routes.items()}
        orders = (said for said in self._heard if said.verb == "order")
        ordered = (route for said in orders for route in self._site.routes_for(*said.route_words[1:]))
        return next((names[route[:3]] for route in ordered if route.neighbour == routes[other].route.neighbour), other)

    def _fault_options(self, action: Action, every: list[str]) -> list[str]:
        """Anything can be said to have failed. What is known to have comes first."""
        ended, awaited = self._knowledge.ended, "repaired" if action.verb == "resume" else "noticed"
        latest = [*reversed(self._faults)]
        known = _first((fault for fault in latest if self._faults[fault] == awaited), latest)
        options = _first([*ended, *known] if action.remark == "ended" else [*known, *ended], every)
        circuit = [fault for fault in options if kind_and_target(fault)[0] == "box-phone"]
        return [fault for fault in options if fault not in circuit[1:] or fault in known or fault in ended]

    def train_in_hand(self) -> str:
        """The last one spoken of, or else the next."""
        known = self._names["train"]
        spoken = [said.train for said in self._heard if said.train in known]
        return next(iter([*spoken, *(service.number for service in self._knowledge.to_come(self._seat)), *known]), "")

    def _train_for(self, verb: str) -> str:
        likely: list[str] = []
        if verb == "stop":
            return ""
        if verb in ("change", "relay"):
            likely = self._knowledge.changes(self._seat)
        elif verb == "examine":
            likely = [target for kind, target in map(kind_and_target, self._faults) if kind == "tail-missing"]
        elif verb in _ANSWERS:
            likely = [said.train for said in self._heard if said.verb == _ANSWERS[verb]]
        elif self._site.siding and (goods := goods_in_hand(self._knowledge, self._seat)):
            likely = [goods.number] * (self._seat == self._site.siding.guard)
        elif _is_a_shunters(verb) and (job := job_in_hand(self._knowledge, self._seat)):
            likely = [job.number]
        return likely[0] if likely else self.train_in_hand()

    def filled(self, action: Action, train: str = "") -> Action:
        """Fill it from the timetable and from what was last said. Its remark is kept, if it has one."""
        slots, verb = VERBS[action.verb].slots, action.verb
        fields = {slot.field for slot in slots}
        values: dict[str, Any] = {slot.field: next(iter(self.options(action, slot)), None) for slot in slots}
        if "train" in fields:
            values["train"] = train = train or self._train_for(verb)
        if "time_ms" in fields:
            ahead_ms = 0 if verb in ("departed", "enter") else _OFFER_AHEAD_MS
            values["time_ms"] = round_up(self._viewer.now_ms + ahead_ms - MINUTE + 1, MINUTE) % DAY
        if service := self._viewer.view.services.get(train):
            values |= self._booked(action, service)
        if _is_a_shunters(verb) and (job := job_in_hand(self._knowledge, self._seat)):
            values["thing"] = (verb == "move-past" and points_for(job, self._site)) or job.siding
        if verb in _BY_ITS_MOVES and action.thing:  # chosen at the desk
            values["thing"] = self._route_to_command(action.thing) if verb == "command" else action.thing
        if verb == "crank":
            values["target"] = "normal" if self._states.get(f"points:{values['thing']}") == "reverse" else "reverse"
        if verb == "ring":
            values["amount"] = self._code_to_ring()
        if action.remark:
            values["remark"] = action.remark
        action = action._replace(**{name: v for name, v in values.items() if v is not None and name in fields})
        idle = fields - {slot.field for slot in slots_of(action, self._site)}
        return action._replace(**dict.fromkeys(idle, ""))  # type: ignore[arg-type]

    def _code_to_ring(self) -> int:
        """For the place that the train in hand has come from."""
        service, frame = self._viewer.view.services.get(self.train_in_hand()), self._site.frames[0]
        return frame.rings.get(service.origin if service else "", frame.rings.get(frame.command, 1))

    def _booked(self, action: Action, service: Service) -> dict[str, Any]:
        verb, site = VERBS[action.verb], self._site
        heard = [said for said in self._heard if said.train == service.number]
        values: dict[str, Any] = {"track": service.track or site.running_tracks[0]}
        arrived = self._states[f"train:{service.number}"] not in ("due", "approaching", "waiting")
        if verb.neighbour_is:
            line = getattr(service, verb.neighbour_is) or next(iter(site.lines))
            next_post = action.verb in ("clear-back", "confirm", "query")
            values |= {"origin": line, "target": site.lines[line].parties[1] if next_post else line}
        else:
            values["origin"] = "" if arrived and service.destination else service.origin
            values["destination"] = service.destination if arrived or not service.stops else ""
        if site.siding:
            values |= {"target": site.siding.far_end} if verb.neighbour_is else {}
        if site.commanded_from:
            values |= {"track": service.track} | ({} if verb.neighbour_is else {"origin": service.origin})
            values["destination"] = service.destination
        offers = [said.time_ms for said in heard if said.verb == "offer"]
        if offers and verb.neighbour_is == "origin":
            values["time_ms"] = offers[0]
        if action.verb == "enter":
            values |= self._copied(action.remark, heard)
        elif action.verb == "authorise":
            starters, homes = self._starters_for(service), site.signals_on(service.origin, "home")
            signals = starters + homes if arrived or not service.stops else homes + starters
            struck = (target for kind, target in map(kind_and_target, self._faults) if kind in _AGAINST["authorise"])
            values["thing"] = _first(struck, signals)[0] if signals else self._names["block"][0]
        elif action.verb == "write":
            values["remark"] = self._form_for(service)
        elif action.verb == "offer" and service.kind == "pmd":
            values["remark"] = "pmd"
        return values

    def _copied(self, matter: str, heard: list[Action]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for said in reversed(heard):
            ours = (said.seat == self._site.dispatcher) == (said.verb == "offer")
            # An offer of ours and the neighbour's acceptance are about the way out.
            other_way = said.verb in ("offer", "accept") and ours != (matter == "announced")
            own_departure = said.verb == "departed" and said.seat == self._site.dispatcher
            if said.verb in _TIME_SPOKEN_IN.get(matter, ()) and not (other_way or own_departure):
                values["time_ms"] = said.time_ms
            if said.verb == "order":
                values["track"] = said.track
            elif said.verb == "report":
                values["target"] = said.seat
        return values

    def _form_for(self, service: Service) -> str:
        failed = [kind_and_target(fault) for fault, state in self._faults.items() if state != "repaired"]
        if service.kind == "pmd" and not self._site.on_open_line:
            return "V-PMD"
        if any(kind == "crossing" for kind, _ in failed):
            return "Op"
        return "Z" if any(target in self._starters_for(service) for _, target in failed) else "V"

    def _starters_for(self, service: Service) -> list[str]:
        """Those toward its line, with the one for its track first."""
        own = self._site.starter_for(service.destination, self._knowledge.tracks_stood_on.get(service.number, ""))
        return sorted(self._site.signals_on(service.destination, "starter"), key=lambda name: name != own)


def _is_a_shunters(verb: str) -> bool:
    return any("shunter" in group for group in VERBS[verb].roles)
