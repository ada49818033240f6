"""A dispatcher's notes on each train in hand."""

from dataclasses import dataclass, field

from fsm.actions import VERBS, Action
from fsm.core.clock import DAY, SECOND, nearest
from fsm.core.machine import id_of
from fsm.equipment.line_block import by_telephone
from fsm.events import Changed, Done, Event, Halted, Looked, Overran, Passed, Renumbered, Said, Turned
from fsm.live_view import LiveView
from fsm.running.routes import Route
from fsm.running.timings import running_time_ms
from fsm.timetable import Service, wagons_on
from scenarios.colleagues.route_book import outlives_objection

_TRY_AGAIN_MS = 30 * SECOND


@dataclass
class OrderedRoute:
    """One ordered route: an arrival or a departure."""

    route: Route
    words: Action
    unreported: list[str]
    heard_ms: int  # when it last made progress, or was spoken of
    unanswered: list[str]
    misheard: bool = False
    released: bool = False  # by the block, or by hand
    by_hand: bool = False
    rung: bool = False
    cleared_ms: int | None = None
    announced: bool = False
    entered: bool = False
    complete: bool = False


@dataclass
class TrainRecord:
    """A train, from its offer until the last word about it."""

    service: Service
    told_ms: int | None = None  # the expected departure that the box knows
    due_ms: int | None = None  # set once it is accepted from the neighbour
    track: str = ""  # where it is to go, or stands
    on_track: bool = False
    halted_ms: int | None = None
    is_in: bool = False
    cleared_back: bool = False
    leave_ms: int | None = None  # as announced, once the neighbour ahead has accepted it
    left_ms: int | None = None
    is_out: bool = False
    clear_back_from: str = ""
    crossings_told: bool = False
    not_before_ms: int = 0  # after a refusal or an objection
    forms: set[str] = field(default_factory=set)  # the written orders that its driver has
    called_off: bool = False  # by the neighbour, and the box still expects it
    carries_permit: bool = False
    unannounced: bool = False
    keys_handed: set[str] = field(default_factory=set)  # to the shunter, for its job
    on_its_way: bool = True  # false for a PMD until it is called back
    moves: dict[str, OrderedRoute] = field(default_factory=dict)

    @property
    def finished(self) -> bool:
        return (
            self.is_out and self.cleared_back and bool(self.clear_back_from) and self.crossings_told and not self.moves
        )


class TrainNotes:
    """The dispatcher's record of every train in hand."""

    def __init__(self, view: LiveView) -> None:
        self._seat = view.seat
        self._view = view
        self._site = view.site
        self.entries: dict[str, TrainRecord] = {}  # in the order of acceptance
        self.looked_ms: int | None = None  # since the last order
        self.stray_orders: list[str] = []  # trains that were given a route, but are gone or unknown
        self.last_left_ms: dict[str, int] = {}  # by line
        self.loose_offers: list[Action] = []  # heard while their line was taken
        self._closed: set[str] = set()

    def has_block(self, line: str) -> bool:
        """Whether the telephone block is being worked."""
        return not line or self._view.states[f"permit:{line}"] == "stored"

    def has_come(self, service: Service) -> bool:
        entry = self.entries.get(service.number)
        return service.number in self._closed or (entry is not None and entry.on_track)

    def must_shunt(self, entry: TrainRecord) -> bool:
        service, states = entry.service, self._view.states
        if service.is_set and not service.siding:
            return states[f"shunt:{service.number}"] != "idle" or self._site.tracks.get(entry.track) == "siding"
        if not service.siding or entry.track not in ("", service.track):
            return False
        wagons = self._view.services[wagons_on(service.siding)]
        return states[f"train:{wagons.number}"] == wagons.first_state or states[f"shunt:{service.number}"] != "idle"

    def _entry(self, train: str) -> TrainRecord | None:
        if train not in self.entries and train in self._view.services and train not in self._closed:
            self.entries[train] = TrainRecord(self._view.services[train])
        return self.entries.get(train)

    def moves(self) -> list[tuple[TrainRecord, OrderedRoute]]:
        return [(entry, move) for entry in self.entries.values() for move in entry.moves.values()]

    def note(self, event: Event) -> None:
        if type(event) is Looked:
            self.looked_ms = event.time_ms
        elif type(event) is Changed and event.device.startswith("permit:"):
            self._permit_moved(id_of(event.device), event.state)
        elif type(event) is Changed and event.device.startswith("section:"):
            self._cleared_by_the_block(id_of(event.device), event.state)
        elif type(event) is Changed and event.device.startswith("shunt:"):
            if event.state == "idle" and (entry := self.entries.get(id_of(event.device))):
                entry.keys_handed.clear()
        elif type(event) is Changed:
            self._instrument_changed(event)
        elif type(event) is Done and (entry := self.entries.get(event.action.train)):
            self._did(entry, event.action, event.time_ms)
        elif type(event) is Done and (event.action.seat, event.action.verb) == (self._seat, "give"):
            for entry in self.entries.values():
                if self._view.states[f"shunt:{entry.service.number}"] == "allowed":
                    entry.keys_handed.add(event.action.thing)
        elif type(event) is Renumbered and (entry := self.entries.get(event.train)):
            entry.is_out = entry.crossings_told = True  # only its clear-back may still be owed
            entry.clear_back_from = event.becomes
            self._close_if_finished(entry)
        elif type(event) is Turned:
            out = self.entries[event.train]
            out.clear_back_from = event.returns_as
            out.crossings_told |= self._site.lines[out.service.destination].box == self._seat
        elif type(event) is Said and event.action.verb == "bell":
            self._bell(event.action)
        elif type(event) is Said and (entry := self._entry(event.action.train)):
            said = self._on_line if VERBS[event.action.verb].group == "line" else self._to_boxes
            said(entry, event.action, event.time_ms)
            self._close_if_finished(entry)
        elif type(event) is Said and event.action.verb in ("order", "withdraw", "object"):
            self.stray_orders = [train for train in self.stray_orders if train != event.action.train]
            if (event.action.seat, event.action.verb) == (self._seat, "order"):
                self.looked_ms = None
                self.stray_orders.append(event.action.train)
        elif isinstance(event, (Passed, Halted, Overran)) and (entry := self._entry(event.train)):
            self._seen(entry, event)

    def _close_if_finished(self, entry: TrainRecord) -> None:
        if entry.finished:
            self._closed.add(self.entries.pop(entry.service.number).service.number)

    def _did(self, entry: TrainRecord, action: Action, now_ms: int) -> None:
        if action.verb == "write":
            entry.forms.add(action.remark)
        elif action.verb == "hand-permit":
            entry.carries_permit = True
        elif action.verb == "dispatch" and not entry.on_its_way:
            entry.on_its_way, entry.due_ms = True, now_ms + running_time_ms(self._site, entry.service)

    def _cleared_by_the_block(self, line: str, state: str) -> None:
        """A line block that frees its line has given the clear-back, and nobody repeats that."""
        if state == "free" and not by_telephone(line, self._view.states):
            for entry in list(self.entries.values()):
                entry.cleared_back |= entry.service.origin == line and entry.on_track
                if entry.service.destination == line and entry.left_ms is not None and not entry.clear_back_from:
                    entry.clear_back_from = line
                    entry.crossings_told |= not self._awaits_word(line)
                self._close_if_finished(entry)

    def _awaits_word(self, line: str) -> bool:
        """Whether a box keeps barriers down behind a train until the dispatcher tells it that the train is past."""
        crossings = (c for c in self._site.crossings.values() if c.line == line and c.seat != self._seat)
        return any(crossing.reopen_outbound == "reported" for crossing in crossings)

    def train_for(self, route: Route) -> str:
        """The train that a route set with no order must be meant for."""
        for entry in self.entries.values():
            service = entry.service
            if route.kind == "arrival":
                waits = service.origin == route.neighbour and entry.due_ms is not None and not entry.on_track
            else:
                waits = (service.destination, entry.track, entry.left_ms) == (route.neighbour, route.track, None)
            if waits and route.kind not in entry.moves and entry.on_its_way:
                return service.number
        return ""

    def take_on(self, train: str, route: Route, now_ms: int) -> None:
        """Note a route that the dispatcher has given in person."""
        entry, states = self.entries[train], self._view.states
        move = entry.moves[route.kind] = OrderedRoute(route, Action(self._seat, "order", train=train), [], now_ms, [])
        move.released, move.by_hand = True, states[f"consent:{route.signal}"] == "by_hand"
        move.cleared_ms = now_ms if states[f"signal:{route.signal}"] == "clear" else None
        entry.track, self.looked_ms = route.track, None

    def _permit_moved(self, line: str, state: str) -> None:
        """With the block worked again, both ends have established what left and what arrived."""
        for entry in list(self.entries.values()) if state == "stored" else ():
            entry.cleared_back |= entry.service.origin == line and entry.on_track
            if entry.service.destination == line and entry.left_ms is not None:
                entry.clear_back_from = entry.clear_back_from or line
                entry.crossings_told |= self._site.lines[line].box == self._seat
            elif entry.service.destination == line:
                entry.carries_permit, entry.leave_ms = False, None

    def _on_line(self, entry: TrainRecord, action: Action, now_ms: int) -> None:
        service, own = entry.service, action.seat == self._seat
        if not own and action.target != self._seat:
            return
        line = self._site.line_of(action.target if own else action.seat)
        section = self._site.lines[line].sections[-1 if own and action.verb == "accept" else 0]
        booking = self._view.booking(section)
        agreed = booking if booking and booking.train == action.train else None
        if action.verb in ("offer", "refuse", "accept"):
            self.loose_offers = [offer for offer in self.loose_offers if offer.train != action.train]
            far = self._view.booking(self._site.lines[line].sections[-1])
            if action.verb == "offer" and not own and not (far and far.train == action.train):
                self.loose_offers.append(action)
        if action.verb == "accept" and agreed and self._view.states[section] == "accepted":
            if agreed.inbound:
                entry.called_off = False
                entry.due_ms = agreed.time_ms + running_time_ms(self._site, service)
                self.entries[action.train] = self.entries.pop(action.train)
            else:
                entry.leave_ms = agreed.time_ms
                if back := self._entry(service.returns_as):  # its track is kept for it meanwhile
                    back.due_ms, back.on_its_way = back.service.arrive_ms + DAY, False
        elif action.verb == "refuse" and not own:
            entry.not_before_ms = now_ms + _TRY_AGAIN_MS
        elif action.verb == "cancel" and not own and line == service.origin:
            entry.due_ms, entry.called_off = None, entry.told_ms is not None
        elif action.verb == "cancel" and line == service.destination and not agreed and entry.left_ms is None:
            entry.leave_ms = None
            self.entries.pop(service.returns_as, None)
        elif action.verb == "clear-back" and own:
            entry.cleared_back |= line == service.origin and entry.is_in
        elif action.verb == "clear-back":
            entry.clear_back_from = action.seat
            entry.crossings_told |= not self._awaits_word(service.destination)

    def _to_boxes(self, entry: TrainRecord, action: Action, now_ms: int) -> None:
        if action.verb == "expect" and action.time_ms is not None and action.origin == entry.service.origin:
            entry.told_ms, entry.called_off = nearest(action.time_ms, now_ms), False
        elif action.verb == "passed":
            entry.crossings_told |= entry.left_ms is not None
        elif action.verb == "order" and action.seat == self._seat:
            self._ordered(entry, action, now_ms)
        elif action.verb in ("withdraw", "object"):
            if entry.called_off and "arrival" not in entry.moves:
                entry.told_ms, entry.called_off = None, False
            entry.not_before_ms = now_ms + _TRY_AGAIN_MS
            entry.moves = {kind: move for kind, move in entry.moves.items() if self._outlives(move, action)}
            entry.forms.discard("Z")
            if not entry.on_track and "arrival" not in entry.moves and not self._home_is_given_away(entry):
                entry.track = ""
        for move in entry.moves.values():
            if action.verb in ("read-back", "understood", "report") and action.seat in move.unreported:
                self._answered(entry, move, action)
            move.heard_ms = now_ms

    def _home_is_given_away(self, entry: TrainRecord) -> bool:
        homes = self._site.signals_on(entry.service.origin, "home")
        return any(self._view.states[f"consent:{signal}"] != "held" for signal in homes)

    def awaits_return(self, entry: TrainRecord) -> bool:
        """Whether the box has yet to return the block that this train came in on."""
        others = [move for _, move in self.moves() if move.released and move.route.neighbour == entry.service.origin]
        return "arrival" in entry.moves or (self._home_is_given_away(entry) and not others)

    def has_train_out(self, line: str) -> bool:
        """Whether one of ours is in the first section, whatever has been said since."""
        away = (entry for entry in self.entries.values() if entry.left_ms is not None and not entry.clear_back_from)
        return any(entry.service.destination == line for entry in away)

    def _outlives(self, move: OrderedRoute, action: Action) -> bool:
        objected = action.verb == "object"
        return move.entered or (objected and outlives_objection(move.route, action.seat, self._site, self._view.states))

    def _ordered(self, entry: TrainRecord, action: Action, now_ms: int) -> None:
        self.looked_ms = None
        for route in self._site.routes_for(action.origin, action.destination, action.track):
            boxes, old = self._site.reporters(route), entry.moves.get(route.kind)
            if old and old.words.route_words == action.route_words:
                old.misheard = False
            elif not (old and old.released):
                entry.moves[route.kind] = OrderedRoute(route, action, boxes, now_ms, list(boxes))
                entry.track = route.track if route.kind == "arrival" and not entry.on_track else entry.track

    def _answered(self, entry: TrainRecord, move: OrderedRoute, action: Action) -> None:
        if action.verb == "understood" or action.route_words == move.words.route_words:
            move.unanswered = [box for box in move.unanswered if box != action.seat]
            if action.verb == "report":
                move.unreported.remove(action.seat)
        elif all(action.route_words != other.words.route_words for other in entry.moves.values()):
            # An answer that names only the other end is late, not wrong.
            move.misheard |= bool(action.origin) == bool(move.words.origin) or len(entry.moves) > 1

    def _bell(self, action: Action) -> None:
        for _, move in self.moves():
            if move.released and self._site.box_of(move.route) in (action.seat, action.target):
                move.rung |= action.seat == self._seat and action.amount == 1
                move.announced |= action.seat != self._seat and action.amount == 2 and move.cleared_ms is not None

    def _instrument_changed(self, event: Changed) -> None:
        for entry, move in self.moves():
            if event.device == f"signal:{move.route.signal}":
                move.cleared_ms = event.time_ms if event.state == "clear" else None
            elif event.device == f"consent:{move.route.signal}" and (move.released or event.state != "held"):
                move.released, move.by_hand = event.state != "held", event.state == "by_hand"
                move.rung, move.announced, move.heard_ms = False, False, event.time_ms
                self._close_if_done(entry, move)
                return

    def _close_if_done(self, entry: TrainRecord, move: OrderedRoute) -> None:
        taken_back = self._site.box_of(move.route) == self._seat and not move.entered
        if (move.complete or taken_back) and not move.released:
            del entry.moves[move.route.kind]

    def _seen(self, entry: TrainRecord, event: Passed | Halted | Overran) -> None:
        if isinstance(event, Halted):
            if event.track:
                entry.track, entry.on_track, entry.halted_ms = event.track, True, event.time_ms
                entry.is_in |= not entry.service.origin
                entry.cleared_back |= not entry.service.origin
            elif entry.due_ms is None and self._site.signals[event.signal].kind == "home":
                entry.due_ms, entry.unannounced = event.time_ms, True
                self.entries[event.train] = self.entries.pop(event.train)
            return
        if isinstance(event, Overran):
            for move in entry.moves.values():
                move.entered &= move.route.signal != event.signal
            return
        if event.end == "front" and event.kind == "track-in":
            entry.track, entry.on_track = event.id, True
        elif event.end == "front" and event.kind == "signal" and self._site.signals[event.id].kind == "starter":
            entry.left_ms = self.last_left_ms[self._site.line_beyond(event.id, self._view.states)] = event.time_ms
        elif event.end == "tail" and event.kind == "track-clear":
            entry.is_in = True
        elif event.end == "tail" and event.kind == "track-out":
            entry.is_out = True
        for move in list(entry.moves.values()):
            if event.end == "front" and (event.kind, event.id) == ("signal", move.route.signal):
                move.entered = True
            elif event.end == "tail" and move.route.ends_at(event.kind, event.id):
                move.complete = move.entered = move.route.kind == "arrival" or entry.left_ms is not None
                move.heard_ms = event.time_ms
                self._close_if_done(entry, move)
