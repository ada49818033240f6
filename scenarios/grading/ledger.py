"""What has really happened, rebuilt from the events. The monitors read it just before it takes each one in."""

from collections.abc import Callable, Iterator

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.guards import ALWAYS
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import kind_and_target
from fsm.events import Changed, Event, Halted, Looked, Passed, Renumbered, Said, TailSeen
from fsm.place_layout import PlaceLayout
from fsm.running.routes import Route
from fsm.timetable import Service, wagons_on
from scenarios.grading.facts import Facts
from scenarios.grading.milestones import Through
from scenarios.grading.orders import Ordered, Running, Way, way_of


class Ledger(Facts):
    """The facts, with every order that stands and every train's run past a signal."""

    def __init__(self, site: PlaceLayout, timetable: tuple[Service, ...], reach: Callable[[Through], None]) -> None:
        super().__init__(site, timetable)
        self.dispatcher, self.now_ms, self._reach = site.dispatcher, 0, reach
        self.commander = site.commanded_from or site.track_keeper  # who gives the orders
        self.whole: set[str] = set()  # trains whose tail signal has been seen
        self.authorised: dict[str, str] = {}  # the train that has each signal by word of mouth
        self.orders: dict[tuple[str, str], Ordered] = {}  # by train and kind
        self.running: dict[str, Running] = {}  # by signal
        self.on_track: dict[str, str] = {}  # by train
        self.in_throat: dict[str, set[str]] = {name: set() for name in site.lines}
        self._given_up_ms: dict[tuple[str, str, str, str], int] = {}  # by an order's words
        self._objected: dict[tuple[str, str], tuple[Ordered, str]] = {}  # given up on this box's word
        self.set_up()

    def set_up(self) -> None:
        """Make what a capability adds to the ledger."""

    def awaits_box(self, train: str) -> bool:
        return self._ran_in(train) is not None

    def misled_by(self, train: str) -> str:
        """A returned block is the box's word that the train is in, and the dispatcher may take it."""
        running = self._ran_in(train)
        return running.returned_by if running else ""

    def _ran_in(self, train: str) -> Running | None:
        """The train's run past a home signal, until it is complete and the block is back."""
        return next(
            (r for s, r in self.running.items() if (r.train, self.site.signals[s].kind) == (train, "home")), None
        )

    def is_working(self, line: str) -> bool:
        return any(order.way.line == line for order in self.orders.values())

    def has_orders(self, box: str) -> bool:
        return any(order.way.box == box for order in self.orders.values())

    def has_shunting_to_do(self, train: str) -> bool:
        siding = self.services[train].siding
        return bool(siding) and self.train_state(wagons_on(siding)) == self.services[wagons_on(siding)].first_state

    def is_shunting(self) -> bool:
        return any(self.states[f"shunt:{train}"] == "allowed" for train in self.on_track)

    def is_through(self, train: str) -> bool:
        return train in self.services and not self.services[train].stops

    def has_a_train_near(self) -> bool:
        return bool(self.inbound or self.on_track.keys() - self.left)

    def is_coming_by(self, train: str, line: str) -> bool:
        return train in self.inbound

    def ways_in(self, words: Action) -> list[Way]:
        """The ways that an order names."""
        routes = self.site.routes_for(words.origin, words.destination, words.track)
        return [way_of(self.site, route) for route in routes]

    def named(self, action: Action) -> list[Ordered]:
        """The orders that have this message's own words."""
        words = action.route_words
        return [order for order in self.orders.values() if order.words.route_words == words]

    def understood(self, action: Action) -> list[Ordered]:
        """The orders that a far box means, though it names only the train. One that sets any part must repeat it."""
        orders = (order for order in self.orders.values() if order.train == action.train)
        return [order for order in orders if all(way.box != action.seat for way in self.ways_in(order.words))]

    def to_withdraw(self, train: str) -> list[Ordered]:
        return [order for order in self.orders.values() if order.train == train]

    def just_given_up(self, words: Action, now_ms: int) -> bool:
        """Whether an order in these words has only just been given up or replaced."""
        ended_ms = self._given_up_ms.get(words.route_words)
        return ended_ms is not None and now_ms - ended_ms <= settings.ANSWER_S * SECOND

    def order_for(self, signal: str) -> Ordered | None:
        """The oldest order that stands for this signal. One whose train has run through is spent."""
        running = self.running.get(signal)
        spent = running.train if running and running.complete else ""
        orders = (order for order in self.orders.values() if signal in order.way.signals)
        return next((order for order in orders if not order.withdrawn and order.train != spent), None)

    def order_worked(self, signal: str) -> Ordered | None:
        """The order behind a release or a clearing, spoken or not."""
        return self.order_for(signal) or self.implied_order(signal)

    def implied_order(self, signal: str, train: str = "") -> Ordered | None:
        """The order that the dispatcher's own signal stands for, as its route is set."""
        route = self.route_as_set(signal) if self.is_own(signal) else None
        return self._unspoken(train or self._next_for(route), route) if route else None

    def _unspoken(self, train: str, route: Route) -> Ordered | None:
        words = Action(self.dispatcher, "order", train=train)
        return Ordered(train, way_of(self.site, route), words, self.now_ms) if train else None

    def _next_for(self, route: Route) -> str:
        """The train that a route set with no order must be meant for."""
        if route.kind == "arrival":
            trains = [
                t for t, agreed in self.inbound.items() if agreed.line == route.neighbour and t not in self.on_track
            ]
        else:
            ordered_in = {o.train: o.route.track for o in self.orders.values() if o.way.kind == "arrival"}
            trains = [
                t for t, track in (self.on_track | ordered_in).items() if track == route.track and t not in self.left
            ]
        return next(iter(trains), "")

    def route_as_set(self, signal: str) -> Route | None:
        return self.site.route_as_set(signal, self.states)

    def is_own(self, signal: str) -> bool:
        """Whether the dispatcher works this signal in person, and so needs nobody's word for it."""
        return self.site.signals[signal].seat == self.dispatcher

    def is_released(self, signal: str) -> bool:
        return self.states[f"consent:{signal}"] != "held"

    def called_on_at(self, signal: str) -> str:
        """The train that this signal's calling-on light is for."""
        return self.authorised.get(signal, "")

    def has_authority(self, train: str, signal: str) -> bool:
        return self.authorised.get(signal) == train

    def starter_of(self, action: Action) -> str | None:
        """The signal that must be clear for this start. None if it starts no train from a signal."""
        train = action.train
        if train not in self.on_track or self.states.get(f"brake:{train}") == "stopped":
            return None  # this only lifts the emergency stop
        if self.train_state(train) == "overran" and train not in self.left:
            return None  # a train that overran the home signal is only being called on in
        route = self.site.routes.get(("departure", self.services[train].destination, self.on_track[train]))
        return route.signal if route else None

    def standing_in(self, way: Way, train: str) -> list[str]:
        """Other trains on the way's tracks."""
        tracks = self.on_track.items() if way.tracks else ()
        return [other for other, track in tracks if other != train and self.site.edges_of(track) & way.tracks]

    def occupants(self, way: Way, train: str) -> list[str]:
        """Other trains anywhere on the way."""
        return sorted({*self.in_throat[way.line], *self.standing_in(way, train)} - {train})

    def beyond(self, signal: str, train: str) -> list[str]:
        """Other trains on the way from this signal, as it is set."""
        route = self.route_as_set(signal)
        return self.occupants(way_of(self.site, route), train) if route else []

    def keeper_of(self, points: str) -> str:
        """A derailer fails and is clamped as points are."""
        apparatus, device = self.site.apparatus, f"points:{points}"
        return apparatus.keeper(device if device in apparatus.devices else f"derailer:{points}")

    def lying_wrong(self, way: Way, seat: str = "") -> list[str]:
        """The way's points that lie wrong: all of them, or this seat's."""
        wrong = (name for name, lie in way.points if self.states[f"points:{name}"] != lie)
        return [name for name in wrong if not seat or self.keeper_of(name) == seat]

    def is_loose(self, points: str) -> bool:
        """Whether every key is in their locks. A frame may bolt them instead, where they lie with no lock."""
        apparatus, routes, device = self.site.apparatus, self.site.routes.values(), f"points:{points}"
        if any(route.locked != ALWAYS and points in dict(route.points) for route in routes):
            return apparatus.is_loose(device, self.states[device], self.states)
        return device in apparatus.locks_on and apparatus.unlocked(device).holds(self.states)

    def needs_clamp(self, order: Ordered, points: str) -> bool:
        return self.is_known("points", points)

    def promised(self, points: str) -> Iterator[tuple[Ordered, str]]:
        """The orders whose trains have been promised these points with no locking, each with how they must stay."""
        for signal in self.site.signals:
            order = self.order_worked(signal) if self.states.get(f"signal:{signal}") == "calling_on" else None
            if order and points in dict(order.way.points):
                yield order, self.states[f"points:{points}"]

    def take(self, event: Event) -> None:
        super().take(event)
        self.now_ms = event.time_ms
        if type(event) is Changed:
            self._changed(event)
        elif type(event) is Passed:
            self._passed(event)
        elif type(event) is Said:
            self._said(event.action)
        elif type(event) is Halted:
            self._halted(event)
        elif type(event) is Renumbered:
            self.on_track.pop(event.train, None)
        elif type(event) is Looked:
            for order in (*self.orders.values(), *(order for order, _ in self._objected.values())):
                order.steps.add((event.seat, "look"))
        elif type(event) is TailSeen:
            self._tail_seen(event.train, event.seat)

    def _halted(self, event: Halted) -> None:
        if event.track:
            self.on_track[event.train] = event.track

    def _tail_seen(self, train: str, seat: str = "") -> None:
        self.whole.add(train)
        for signal, running in self.running.items():
            running.tail_seen |= running.train == train and seat in ("", self.site.signals[signal].seat)

    def _changed(self, event: Changed) -> None:
        kind = kind_of(event.device)
        if kind == "consent":
            self._consent_changed(id_of(event.device), event)
        elif (kind, event.state) == ("mode", "repaired") and kind_and_target(event.device)[0] == "tail-missing":
            self._tail_seen(kind_and_target(event.device)[1])  # examined, and all there

    def _consent_changed(self, signal: str, event: Changed) -> None:
        if event.state != "held":
            self._imply_order(signal)
            return
        self.authorised.pop(signal, None)
        if running := self.running.get(signal):
            running.returned_by = event.seat
            self._give_up(signal, running)
        else:
            own = self.is_own(signal)
            self.orders = {
                k: o for k, o in self.orders.items() if not ((o.withdrawn or own) and o.way.signal == signal)
            }

    def _imply_order(self, signal: str, train: str = "") -> None:
        if self.is_own(signal) and not self.order_for(signal) and (order := self.implied_order(signal, train)):
            self.orders[order.train, order.way.kind] = order

    def _give_up(self, signal: str, running: Running) -> None:
        if running.complete:
            del self.running[signal]
            self.orders = {k: o for k, o in self.orders.items() if (o.train, o.way.signal) != (running.train, signal)}

    def _said(self, action: Action) -> None:
        verb, seat = action.verb, action.seat
        if verb in ("order", "by-hand", "shunt") and seat == self.commander:
            for way in self.ways_in(action):
                self._ordered(way, action)
        elif verb in ("read-back", "report", "understood"):
            for order in self.understood(action) if verb == "understood" else self.named(action):
                order.steps.add((seat, verb))
        elif verb == "authorise":
            self.authorised[action.thing] = action.train
            for order in self.orders.values():
                order.authorised |= order.train == action.train and action.thing in order.way.signals
        elif verb == "withdraw" or (verb == "object" and seat != self.commander):
            for order in self.to_withdraw(action.train):
                self._called_off(order, seat)

    def _ordered(self, way: Way, words: Action) -> None:
        """An order that is given again stands as it was."""
        key = words.train, way.kind
        order = self.orders.get(key)
        if not order or order.withdrawn or order.way.plan is not way.plan or order not in self.named(words):
            order = self._note(way, words)
        if words.verb == "by-hand":  # all but the read-back must be done again
            order.by_hand, order.authorised, order.time_ms = True, False, self.now_ms
            order.steps = {step for step in order.steps if step[1] == "read-back"}

    def _note(self, way: Way, words: Action) -> Ordered:
        key = words.train, way.kind
        if key in self.orders:
            self._given_up_ms[self.orders.pop(key).words.route_words] = self.now_ms
        order = self.orders[key] = Ordered(words.train, way, words, self.now_ms)
        # One box's objection does not undo what the other has done, if the same order follows at once.
        objected, objector = self._objected.pop(key, (None, ""))
        if objected and objected.words.route_words == words.route_words and self.just_given_up(words, self.now_ms):
            order.steps = {(seat, verb) for seat, verb in objected.steps if seat != objector and verb != "report"}
        return order

    def _called_off(self, order: Ordered, seat: str) -> None:
        key = order.train, order.way.kind
        if not self.is_released(order.way.signal):
            self._given_up_ms[self.orders.pop(key).words.route_words] = self.now_ms
            if seat != self.commander:
                self._objected[key] = order, seat
        elif seat == self.commander:
            order.withdrawn = True
        elif order.withdrawn:
            order.withdrawn = False  # the box has said that it is too late
        else:
            order.steps.discard((seat, "report"))  # the box has taken its report back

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
        for signal, running in list(self.running.items()) if event.end == "tail" else ():
            if running.train == train and not running.complete and self._ends_the_run(signal, event):
                self._completed(signal, running)

    def _ends_the_run(self, signal: str, tail: Passed) -> bool:
        return any(route.signal == signal and route.ends_at(tail.kind, tail.id) for route in self.site.routes.values())

    def _completed(self, signal: str, running: Running) -> None:
        running.complete = True
        self._reach(Through(signal, running))
        if self.site.signals[signal].kind == "starter" or self.site.on_open_line:
            self.in_throat[running.line].discard(running.train)
        if not self.is_released(signal):
            self._give_up(signal, running)
