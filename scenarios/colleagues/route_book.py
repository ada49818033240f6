"""A signaller's notes: the orders in hand, and the trains that the crossings must be shut for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND, nearest
from fsm.core.guards import States
from fsm.degraded.tables import kind_and_target
from fsm.events import Changed, Done, Event, Halted, Inspected, Looked, Overran, Passed, Said, TailSeen, Turned
from fsm.place_layout import PlaceLayout
from fsm.running.routes import Route
from fsm.running.timings import leaves_neighbour_ms
from fsm.timetable import Service

_LOWER_AHEAD_MS = 150 * SECOND
LONG_WALK_KM = 0.25
_LINE_IS_FREE = (("section", "free"), ("permit", "stored"))


def outlives_objection(route: Route, objector: str, site: PlaceLayout, states: States) -> bool:
    """An objection ends a train's orders, except where a signal is clear or another box has the block."""
    proof = "signal" if site.box_of(route) == objector else "consent"
    return states[f"{proof}:{route.signal}"] in ("clear", "released") or states[f"consent:{route.signal}"] == "by_hand"


@dataclass
class Order:
    """An order that a box has in hand, and how far it has got."""

    words: Action
    routes: list[Route]
    own: Route | None  # the part that this box sets
    answered: bool = False
    looked: bool = False
    reported_ms: int | None = None
    withdrawn: bool = False
    released_ms: int | None = None
    by_hand: bool = False
    called_on: bool = False
    rung: bool = False
    acknowledged: bool = False
    announced: bool = False  # with two rings
    entered: bool = False
    tail_seen: bool = False
    complete: bool = False

    @property
    def train(self) -> str:
        return self.words.train

    def is_for(self, action: Action) -> bool:
        return action.route_words == self.words.route_words


@dataclass
class CrossingRun:
    """One train over one line's crossings: when to shut each that it still needs."""

    lower_ms: dict[str, int] = field(default_factory=dict)
    seen: bool = False
    gone_ms: int | None = None


class RouteBook:
    """One box's notes."""

    def __init__(self, seat: str, site: PlaceLayout, states: States, services: Mapping[str, Service]) -> None:
        self._services = services
        self.is_own = seat == site.dispatcher  # the box is the dispatcher's own, so it gets no orders
        self._used: set[str] = set()  # its own signals that have been given for a train, until they are back
        self._seat = seat
        self._states = states
        self._site = site
        self.lines = [name for name, line in site.lines.items() if line.box == seat]
        self.orders: list[Order] = []
        self.passages: dict[tuple[str, bool], CrossingRun] = {}  # by train, and whether inbound
        self.waiting_ms: dict[str, int] = {}  # trains standing at a home signal of this box
        self.tracks: dict[str, str] = {}  # where each train was ordered, or was seen to go
        self.came_in: set[str] = set()
        self.went_out: set[str] = set()
        self._struck_out: set[str] = set()
        self.spoke_ms = self.lowered_ms = 0
        kms = [device.km for device in site.apparatus.devices.values() if seat in device.seats and device.km]
        walk_km = max((abs(km - site.seats[seat].km) for km in kms), default=0)
        # Whoever may be out at far points needs the time to come back.
        self._ahead_ms = _LOWER_AHEAD_MS + (walk_km > LONG_WALK_KM) * round(walk_km * 1000 / settings.WALK_MPS) * SECOND

    def note(self, event: Event) -> None:
        if self.is_own and isinstance(event, Said | Turned | Changed):
            self._on_the_line(event)
        if type(event) is Said and not self.is_own:
            if event.action.verb == "object":
                self._objected(event.action)
            if event.action.seat == self._seat:
                self._spoke(event.action, event.time_ms)
            elif event.action.seat == self._site.dispatcher:
                self._heard(event.action, event.time_ms)
        elif type(event) is Passed:
            self._passed(event)
        elif type(event) is Looked:
            for order in self.orders:
                order.looked = True
        elif type(event) is TailSeen:
            self._is_whole(event.train)
        elif type(event) is Inspected:
            for train, inbound in self.passages:
                if not inbound and train not in event.trains and self.passages[train, False].gone_ms is not None:
                    self._reopen(train, False, "reported")
        elif type(event) is Done and event.action.verb == "lower":
            self.lowered_ms = event.time_ms
        elif type(event) is Done and event.action.verb == "hand-signal":
            for order in self._own_orders(event.action.train):
                order.called_on = True
        elif (
            type(event) is Changed
            and event.state == "ended"
            and (fault := kind_and_target(event.device))[0] == "tail-missing"
        ):
            self._is_whole(fault[1])
        elif type(event) is Changed:
            self._consent_changed(event)
        elif type(event) is Halted and event.track:
            self._seen_on(event.train, event.track)
        elif type(event) is Halted and self._site.signals[event.signal].seat == self._seat:
            self.waiting_ms[event.train] = event.time_ms
        elif type(event) is Overran:
            for order in self._own_orders(event.train):
                order.entered = False

    def _on_the_line(self, event: Said | Turned | Changed) -> None:
        """What a dispatcher would pass on to a box, its own box learns from the line itself."""
        if isinstance(event, Turned):
            back = self._services[event.returns_as]
            self._reopen(event.train, False, "reported")
            self._expect(back.number, back.origin, leaves_neighbour_ms(self._site, back))
        elif isinstance(event, Changed):
            kind, _, line = event.device.partition(":")
            for train, inbound in self.passages if (kind, event.state) in _LINE_IS_FREE else ():
                if self._services[train].destination == line and not inbound:
                    self._reopen(train, False, "reported")
        elif service := self._services.get((action := event.action).train):
            line = action.origin or action.target
            if (
                action.verb in ("accept", "expect")
                and line == service.origin in self.lines
                and action.time_ms is not None
            ):
                self._expect(action.train, line, nearest(action.time_ms, event.time_ms))
            elif (action.verb, action.target) == ("clear-back", self._seat):
                self._reopen(action.train, False, "reported")
            elif (action.verb, action.seat) == ("cancel", service.origin):
                self._forget_unseen(action.train, True)

    def given_for_nothing(self, signals: list[str]) -> list[str]:
        """Those of the box's own signals that have been given, and stand for no train yet."""
        self._used = {name for name in self._used if self._states[f"consent:{name}"] != "held"}
        return [name for name in signals if self._states[f"consent:{name}"] != "held" and name not in self._used]

    def take_on(self, train: str, route: Route, now_ms: int) -> None:
        """Note a route that has been given with no order. Nothing is owed for it on the telephone or the bell."""
        self._used.add(route.signal)
        by_hand = self._states[f"consent:{route.signal}"] == "by_hand"
        order = Order(Action(self._seat, "order", train=train), [route], route, True, True, now_ms)
        order.released_ms, order.by_hand = now_ms, by_hand
        order.rung = order.acknowledged = order.announced = True
        order.called_on = by_hand and self._states[f"signal:{route.signal}"] != "calling_on"
        self.orders.append(order)

    def strike_own(self, is_out_of_sight: Callable[[str], bool]) -> None:
        """Forget each such route once its signal is back, unless its train has yet to be seen complete."""
        for order in [order for order in self.orders if order.own and order.own.signal not in self._used]:
            if not order.entered or (order.complete and (order.tail_seen or is_out_of_sight(order.train))):
                self.orders.remove(order)
                if order.entered:
                    self._reopen(order.train, True, "complete")

    def _is_whole(self, train: str) -> None:
        self._reopen(train, True, "complete")
        for order in self._own_orders(train):
            order.tail_seen = order.entered

    def _seen_on(self, train: str, track: str) -> None:
        self.tracks[train] = track
        self.came_in.add(train)

    def _own_orders(self, train: str) -> list[Order]:
        return [order for order in self.orders if order.own and order.train == train]

    def _heard(self, action: Action, now_ms: int) -> None:
        mine = [order for order in self.orders if order.train == action.train]
        if action.verb == "order":
            self._ordered(action)
        elif action.verb == "expect" and action.origin in self.lines and action.time_ms is not None:
            self._expect(action.train, action.origin, nearest(action.time_ms, now_ms))
        elif action.verb == "passed":
            self._reopen(action.train, False, "reported")
        elif action.verb == "withdraw":
            for order in mine:
                order.withdrawn, order.answered = not order.entered, order.entered
            if not mine:
                self._forget_unseen(action.train, True)
        elif action.verb == "remind" and action.target == self._seat:
            for order in mine:
                order.answered &= action.remark != "read-back"
                order.announced &= action.remark != "signal" or not self._site.has_bell(self._seat)
                # Against the rules, but the only way on when a train that overhangs is locked in.
                stands = self._states.get(f"train:{order.train}") == "standing"
                order.complete |= action.remark == "block" and order.tail_seen and stands
                order.reported_ms = None if action.remark == "report" else order.reported_ms
        elif action.verb == "bell":
            for order in self.orders:
                order.rung |= order.released_ms is not None

    def _ordered(self, action: Action) -> None:
        if action.origin and action.train not in self.came_in:
            self.tracks[action.train] = action.track
        if not action.origin and action.destination not in self.lines and action.destination in self._site.lines:
            return
        if repeated := [order for order in self.orders if order.is_for(action)]:
            for order in repeated:
                order.answered, order.withdrawn = False, False
                order.reported_ms = order.reported_ms if order.entered else None
            return
        routes = self._site.routes_for(action.origin, action.destination, action.track)
        kinds = {route.kind for route in routes}
        # A new order for the same move replaces the old one, unless the signal has been given away.
        self.orders = [
            order
            for order in self.orders
            if order.train != action.train
            or order.released_ms is not None
            or kinds.isdisjoint(route.kind for route in order.routes)
        ]
        # A box that works both ends has two parts in a through run, and keeps a note of each.
        own: dict[str, Route | None] = {r.neighbour: r for r in routes[::-1] if r.neighbour in self.lines}
        self.orders += [Order(action, routes, route) for route in [*own.values()][::-1] or [None]]

    def in_hand(self) -> list[Order]:
        """The first order for each of this box's lines."""
        first: dict[str, Order] = {}
        for order in self.orders:
            if order.own:
                first.setdefault(order.own.neighbour, order)
        return list(first.values())

    def _spoke(self, action: Action, now_ms: int) -> None:
        self.spoke_ms = now_ms
        mine = [order for order in self.orders if order.train == action.train]
        for order in mine:
            if action.verb == "understood" and order.withdrawn:
                self.orders.remove(order)
            elif action.verb == "understood" or (action.verb == "read-back" and order.is_for(action)):
                order.answered = True
            elif action.verb == "report" and order.is_for(action):
                order.answered, order.reported_ms = True, now_ms
                if order.own is None:
                    self.orders.remove(order)
        if action.verb == "bell":
            for order in self.orders:
                order.acknowledged |= order.rung and action.amount == 1
                order.announced |= order.released_ms is not None and action.amount == 2

    def _objected(self, action: Action) -> None:
        for order in [order for order in self.orders if order.train == action.train and not order.entered]:
            if not (order.own and outlives_objection(order.own, action.seat, self._site, self._states)):
                self.orders.remove(order)
            elif order.withdrawn and action.seat == self._seat:
                order.withdrawn, order.answered = False, True

    def _forget_unseen(self, train: str, inbound: bool) -> None:
        if (passage := self.passages.get((train, inbound))) and not passage.seen:
            del self.passages[train, inbound]

    def _expect(self, train: str, line: str, leaves_ms: int) -> None:
        self._forget_unseen(train, True)
        self._strike_out()
        if train in self._struck_out:
            return
        passage = self.passages.setdefault((train, True), CrossingRun())
        from_km = (service.turn_km if (service := self._services.get(train)) else 0) or self._site.neighbours[line].km
        speed_mps = self._site.lines[line].speed_mps
        for name, crossing in self._site.crossings.items():
            if crossing.line == line and not crossing.protected and not passage.seen:
                run_ms = round(abs(crossing.km - from_km) * 1000 / speed_mps) * SECOND
                passage.lower_ms[name] = leaves_ms + run_ms - self._ahead_ms

    def _strike_out(self) -> None:
        """The notes on trains that have long gone, so that a long shift is no slower at its end."""
        for (train, inbound), passage in list(self.passages.items()):
            if passage.seen and not passage.lower_ms and self._states[f"train:{train}"] == "gone":
                del self.passages[train, inbound]
                self._struck_out.update([train] * inbound)

    def sees_coming(self, train: str, line: str, inbound: bool) -> None:
        """A train is here, whatever was said about it."""
        passage = self.passages.setdefault((train, inbound), CrossingRun())
        if not passage.seen:
            crossings = self._site.crossings.items()
            passage.lower_ms = {n: 0 for n, c in crossings if c.line == line and not (inbound and c.protected)}
            passage.seen = True

    def _passed(self, event: Passed) -> None:
        if (event.end, event.kind) == ("front", "track-in"):
            self._seen_on(event.train, event.id)
        elif (event.end, event.kind) == ("tail", "track-out"):
            self.went_out.add(event.train)
        if event.end == "tail" and event.kind == "crossing":
            for inbound in (True, False):
                self._reopen(event.train, inbound, "past", event.id)
        signal = self._site.signals[event.id] if event.kind == "signal" else None
        if signal and signal.seat == self._seat and event.end == "front":
            self.waiting_ms.pop(event.train, None)
            line = self._site.line_beyond(event.id, self._states)
            self.sees_coming(event.train, line, signal.kind != "starter")
            self._forget_crossings_behind(event)
            if through := signal.kind == "home" and self._site.on_open_line:
                self.sees_coming(event.train, self._services[event.train].destination, False)
            if signal.kind == "starter" or through:
                self.passages[event.train, False].gone_ms = event.time_ms
        for order in self._own_orders(event.train):
            if order.own and event.end == "front" and signal and event.id == order.own.signal:
                order.entered, order.withdrawn = True, False
            if order.own and event.end == "tail" and order.own.ends_at(event.kind, event.id):
                # A departure's tail can end its route only after the train has set out on it.
                order.complete = order.entered = order.entered or order.own.kind == "arrival"

    def _forget_crossings_behind(self, event: Passed) -> None:
        """A train that is first seen at a signal may be over some crossings already."""
        for name, crossing in self._site.crossings.items():
            tail_km = abs(event.km - self._site.km) + self._services[event.train].length_m / 1000
            if abs(crossing.km - self._site.km) > tail_km:
                self._reopen(event.train, True, "past", name)

    def _reopen(self, train: str, inbound: bool, when: str, only: str = "") -> None:
        if passage := self.passages.get((train, inbound)):
            for name in list(passage.lower_ms):
                crossing = self._site.crossings[name]
                if (crossing.reopen_inbound if inbound else crossing.reopen_outbound) == when and only in ("", name):
                    del passage.lower_ms[name]

    def _consent_changed(self, event: Changed) -> None:
        for order in list(self.orders):
            if order.own and event.device == f"consent:{order.own.signal}":
                order.by_hand = event.state == "by_hand"
                if event.state != "held":
                    order.released_ms = event.time_ms
                    if not self._site.has_bell(self._seat):
                        order.rung = order.acknowledged = order.announced = True
                elif self.is_own:
                    continue
                elif order.entered:
                    self.orders.remove(order)
                    self._reopen(order.train, True, "complete")
                else:
                    order.released_ms, order.rung, order.acknowledged, order.announced = None, False, False, False
                return
