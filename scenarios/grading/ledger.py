"""What has really happened, rebuilt from the events. The rules read it just before it takes each one in."""

from dataclasses import dataclass, field

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.guards import ALWAYS
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import kind_and_target
from fsm.events import Began, Changed, Done, Event, Halted, Looked, Passed, Renumbered, Said, TailSeen
from fsm.place_layout import PlaceLayout
from fsm.running.routes import Route
from fsm.timetable import Service, wagons_on
from scenarios.grading.facts import Facts


@dataclass
class Ordered:
    """A route that has been ordered and not yet given up."""

    train: str
    route: Route
    words: Action
    answered: set[str] = field(default_factory=set)
    looked: set[str] = field(default_factory=set)
    reported: set[str] = field(default_factory=set)
    withdrawn: bool = False
    time_ms: int = 0


@dataclass
class Running:
    """A train that has passed a home signal or a starter, until that signal's block is returned."""

    train: str
    line: str
    past_signal: bool = False
    complete: bool = False
    tail_seen: bool = False
    returned_by: str = ""  # whoever returned the block before the train was complete


class Ledger(Facts):
    """At a station."""

    def __init__(self, site: PlaceLayout, timetable: tuple[Service, ...]) -> None:
        super().__init__(site, timetable)
        self.dispatcher, self.now_ms = site.dispatcher, 0
        self.whole: set[str] = set()  # trains whose tail signal has been seen
        self.authorised: dict[str, str] = {}  # the train last given each signal by word of mouth
        self.orders: dict[tuple[str, str], Ordered] = {}  # by train and kind
        self.running: dict[str, Running] = {}  # by signal
        self.on_track: dict[str, str] = {}  # by train
        self.in_throat: dict[str, set[str]] = {name: set() for name in site.lines}
        self.given_up_ms: dict[tuple[str, str, str, str], int] = {}  # by an order's words
        self._objected: dict[tuple[str, str], tuple[Ordered, str]] = {}  # given up on this box's word
        self._begun_for: dict[str, Ordered | None] = {}  # by signal

    def awaits_box(self, train: str) -> bool:
        return self.ran_in(train) is not None

    def misled_by(self, train: str) -> str:
        """A returned block is the box's word that the train is in, and the dispatcher may take it."""
        running = self.ran_in(train)
        return running.returned_by if running else ""

    def has_shunting_to_do(self, train: str) -> bool:
        siding = self.services[train].siding
        return bool(siding) and self.train_state(wagons_on(siding)) == self.services[wagons_on(siding)].first_state

    def order_for(self, signal: str) -> Ordered | None:
        """The oldest order that stands for this signal. One whose train has run through is spent."""
        running = self.running.get(signal)
        spent = running.train if running and running.complete else ""
        orders = (order for order in self.orders.values() if order.route.signal == signal)
        return next((order for order in orders if not order.withdrawn and order.train != spent), None)

    def order_worked(self, signal: str) -> Ordered | None:
        """The order behind a release or a pull. It counts even if it was called off with the hand already moving."""
        return self.order_for(signal) or self._begun_for.get(signal) or self.implied_order(signal)

    def ran_in(self, train: str) -> Running | None:
        """The train's run past a home signal, until it is complete and the block is back."""
        return next(
            (r for s, r in self.running.items() if (r.train, self.site.signals[s].kind) == (train, "home")), None
        )

    def is_through(self, train: str) -> bool:
        return train in self.services and not self.services[train].stops

    def route_as_set(self, signal: str) -> Route | None:
        return self.site.route_as_set(signal, self.states)

    def is_own(self, signal: str) -> bool:
        """Whether the dispatcher works this signal in person, and so gives no order for it."""
        return self.site.signals[signal].seat == self.dispatcher and not self.site.frames

    def next_for(self, route: Route) -> str:
        """The train that a route set with no order must be meant for."""
        if route.kind == "arrival":
            trains = [
                t for t, agreed in self.inbound.items() if agreed.line == route.neighbour and t not in self.on_track
            ]
        else:
            ordered_in = {o.train: o.route.track for o in self.orders.values() if o.route.kind == "arrival"}
            trains = [
                t for t, track in (self.on_track | ordered_in).items() if track == route.track and t not in self.left
            ]
        return next(iter(trains), "")

    def implied_order(self, signal: str, train: str = "") -> Ordered | None:
        """The order that the dispatcher's own signal stands for, as its route is set."""
        route = self.route_as_set(signal) if self.is_own(signal) else None
        if route is None or not (train := train or self.next_for(route)):
            return None
        return Ordered(train, route, Action(self.dispatcher, "order", train=train), time_ms=self.now_ms)

    def _imply_order(self, signal: str, train: str = "") -> None:
        if not self.order_for(signal) and (order := self.implied_order(signal, train)):
            self.orders[order.train, order.route.kind] = order

    def has_a_train_near(self) -> bool:
        return bool(self.inbound or self.on_track.keys() - self.left)

    def is_coming_by(self, train: str, line: str) -> bool:
        return train in self.inbound

    def occupants(self, route: Route, train: str) -> list[str]:
        """Other trains on the route."""
        found = set(self.in_throat[route.neighbour])
        if route.kind == "arrival":
            found |= {other for other, track in self.on_track.items() if track == route.track}
        return sorted(found - {train})

    def is_loose(self, points: str) -> bool:
        """Whether every key is in their locks. A frame may bolt them instead, where they lie with no lock."""
        apparatus, routes = self.site.apparatus, self.site.routes.values()
        if any(route.locked != ALWAYS and id_of(points) in dict(route.points) for route in routes):
            return apparatus.is_loose(points, self.states[points], self.states)
        return points in apparatus.locks_on and apparatus.unlocked(points).holds(self.states)

    def is_working(self, line: str) -> bool:
        return any(order.route.neighbour == line for order in self.orders.values())

    def take(self, event: Event) -> None:
        super().take(event)
        self.now_ms = event.time_ms
        if type(event) is Changed:
            self._changed(event)
        elif type(event) is Done:
            return
        elif type(event) is Began and event.action.seat in self.site.seats:
            self._began(event)
        elif type(event) is Renumbered:
            self.on_track.pop(event.train, None)
        elif type(event) is Said:
            self._said(event)
        elif type(event) is Passed:
            self._passed(event)
        elif type(event) is Looked:
            for order in (*self.orders.values(), *(order for order, _ in self._objected.values())):
                order.looked.add(event.seat)
        elif type(event) is TailSeen:
            self.whole.add(event.train)
            for signal, running in self.running.items():
                running.tail_seen |= running.train == event.train and self.site.signals[signal].seat == event.seat
        elif type(event) is Halted and event.track:
            self.on_track[event.train] = event.track

    def _began(self, event: Began) -> None:
        action = event.action
        if action.verb in ("release", "pull", "authorise"):
            for name, signal in self.site.signals.items():
                if action.thing in (name, *signal.blocks):
                    self._begun_for[name] = self.order_for(name)

    def _changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind in ("key", "lock"):
            return
        if name.startswith("tail-missing ") and event.state == "repaired":  # examined, and all there
            self.whole.add(kind_and_target(name)[1])
            for each in self.running.values():
                each.tail_seen |= each.train == kind_and_target(name)[1]
        elif (kind, event.state) == ("consent", "held") and (running := self.running.get(name)):
            running.returned_by = event.seat
            self._give_up(name, running)
        elif (kind, event.state) == ("consent", "held"):
            own = self.is_own(name)
            self.orders = {
                k: o for k, o in self.orders.items() if not ((o.withdrawn or own) and o.route.signal == name)
            }
        elif kind == "consent":
            self._imply_order(name)

    def _give_up(self, signal: str, running: Running) -> None:
        if running.complete:
            del self.running[signal]
            self.orders = {k: o for k, o in self.orders.items() if (o.train, o.route.signal) != (running.train, signal)}

    def _said(self, event: Said) -> None:
        action, dispatcher = event.action, self.site.dispatcher
        if action.verb == "authorise":
            self.authorised[action.thing] = action.train
        elif action.verb == "order" and action.seat == dispatcher:
            for route in self._routes_in(action):
                self._ordered(route, action, event.time_ms)
        for key, order in list(self.orders.items()):
            if order.train != action.train:
                continue
            same = order.words.route_words == action.route_words
            # A box that sets any part of the route must repeat the order.
            sets_it = any(self.site.box_of(route) == action.seat for route in self._routes_in(order.words))
            if (action.verb == "understood" and not sets_it) or (action.verb == "read-back" and same):
                order.answered.add(action.seat)
            elif action.verb == "report" and same:
                order.reported.add(action.seat)
            elif action.verb == "withdraw" or (action.verb == "object" and action.seat != dispatcher):
                self._called_off(key, action.seat, event.time_ms)

    def _ordered(self, route: Route, words: Action, now_ms: int) -> None:
        key = words.train, route.kind
        if old := self.orders.get(key):
            if old.words.route_words == words.route_words and not old.withdrawn:
                return
            self.given_up_ms[self.orders.pop(key).words.route_words] = now_ms
        order = self.orders[key] = Ordered(words.train, route, words, time_ms=now_ms)
        # One box's objection does not undo what the other has done, if the same order follows at once.
        objected, objector = self._objected.pop(key, (None, ""))
        if objected and objected.words.route_words == words.route_words and self.just_given_up(words, now_ms):
            order.answered, order.looked = objected.answered - {objector}, objected.looked - {objector}

    def _called_off(self, key: tuple[str, str], seat: str, now_ms: int) -> None:
        order, by_dispatcher = self.orders[key], seat == self.site.dispatcher
        if not self.is_released(order.route):
            self.given_up_ms[self.orders.pop(key).words.route_words] = now_ms
            if not by_dispatcher:
                self._objected[key] = order, seat
        elif by_dispatcher:
            order.withdrawn = True
        elif order.withdrawn:
            order.withdrawn = False  # the box has said that it is too late
        else:
            order.reported.discard(seat)  # the box has taken its report back

    def just_given_up(self, words: Action, now_ms: int) -> bool:
        """Whether an order in these words has only just been given up or replaced."""
        ended_ms = self.given_up_ms.get(words.route_words)
        return ended_ms is not None and now_ms - ended_ms <= settings.ANSWER_S * SECOND

    def _routes_in(self, words: Action) -> list[Route]:
        return self.site.routes_for(words.origin, words.destination, words.track)

    def is_released(self, route: Route) -> bool:
        return self.states[f"consent:{route.signal}"] != "held"

    def _passed(self, event: Passed) -> None:
        train, service = event.train, self.services[event.train]
        if event.kind == "signal" and (kind := self.site.signals[event.id].kind) in ("home", "starter"):
            if event.end == "front":
                if event.id in self.running:  # the block was never returned behind the train before
                    self._give_up(event.id, self.running[event.id])
                self._imply_order(event.id, train)
                self.running[event.id] = Running(train, line := self.site.line_beyond(event.id, self.states))
                self.in_throat[line].add(train)
                if kind == "starter":
                    self.left.add(train)
            elif event.id in self.running:
                self.running[event.id].past_signal = True
        elif event.kind == "track-in":
            if event.end == "front":
                self.on_track[train] = event.id
            elif service.origin and train not in self.arrived:
                self.in_throat[service.origin].discard(train)
        elif (event.kind, event.end) == ("track-out", "tail"):
            self.on_track.pop(train, None)
        elif (event.kind, event.end) == ("track-clear", "tail"):
            self.arrive(train)
        if event.end == "tail":
            self._completed(event)

    def _completed(self, event: Passed) -> None:
        for signal, running in list(self.running.items()):
            routes = (route for route in self.site.routes.values() if route.signal == signal)
            if running.train == event.train and any(route.ends_at(event.kind, event.id) for route in routes):
                running.complete = True
                if self.site.signals[signal].kind == "starter" or self.site.on_open_line:
                    self.in_throat[running.line].discard(event.train)
                if self.states[f"consent:{signal}"] == "held":
                    self._give_up(signal, running)
