"""The orders at a place that keeps a consent for each signal, so that one box sets each route."""

from fsm.actions import Action
from fsm.core.machine import id_of
from fsm.degraded.tables import kind_and_target
from fsm.events import Changed, Halted, Overran, Passed, Said, TailSeen
from fsm.listening import on
from fsm.orders.book import ANSWERS, Order, OrderBook
from fsm.running.routes import Route

RouteOrder = Order[Route]
_RINGS = ("bell-1", "bell-2")


class RouteBook(OrderBook[Route]):
    """An order stands until its train is through and its signal has been given back.

    A signal that its seat gives with no order stands for the next train on that route.
    """

    unworkable: tuple[tuple[Action, str], ...] = ()  # orders that no box can carry out, each with the cause

    def routes_named(self, words: Action) -> list[Route]:
        if not self.site.on_open_line:
            return self.site.routes_for(words.origin, words.destination, words.track)
        route = self.through_route(words.train)
        return [route] if route else []

    def through_route(self, train: str) -> Route | None:
        service = self.services.get(train)
        return self.site.routes.get(("through", service.origin, service.destination)) if service else None

    def live(self) -> list[RouteOrder]:
        """Those that have not been withdrawn, and are not merely waiting for a tail signal to be seen."""
        return [o for o in self.orders.values() if o.state != "withdrawn" and (o.given or not o.through)]

    def get(self, train: str, kind: str) -> RouteOrder | None:
        """The train's live order of this kind."""
        order = self.orders.get((train, kind))
        return order if order and order.state != "withdrawn" and (order.given or not order.through) else None

    def is_busy(self) -> bool:
        """Whether a train is being let in or shunted, for which points may have to stay as they are."""
        arriving = any(order.route.kind == "arrival" and not self.unreported(order) for order in self.live())
        return arriving or bool(self.shunting)

    def at_box(self, box: str) -> list[RouteOrder]:
        """The orders whose routes this box sets, until it has acknowledged a withdrawal."""
        orders = self.orders.values()
        return [o for o in orders if o.box == box and (o.state != "withdrawn" or not o.has(box, "understood"))]

    def boxes_for(self, words: Action) -> list[str]:
        """The signallers who must answer an order: all of them, unless it is only for one's departure."""
        signallers, line = self.site.with_role("signaller"), self.site.lines.get(words.destination)
        return [seat for seat in signallers if words.origin or line is None or line.box == seat]

    def unreported(self, order: RouteOrder) -> list[str]:
        return [box for box in self.site.reporters(order.route) if not order.has(box, "report")]

    def is_own(self, route: Route) -> bool:
        """Whether the seat that speaks for the place also works this route."""
        return self.site.box_of(route) == self.site.dispatcher

    @on(Said, "order")
    def _ordered(self, event: Said) -> None:
        words, routes = event.action, self.routes_named(event.action)
        if words.seat != self.commander or self.site.dispatcher not in event.hearers:
            return
        if not routes:
            self.unworkable += ((words, "wrong-track"),)
        for route in routes:
            old = self.orders.get((words.train, route.kind))
            if old and old.route is route and (old.words.route_words == words.route_words or self.is_own(route)):
                self._fire(old, "renew")
                old.forget(*ANSWERS[: 2 if old.entered else 3])
                old.words, old.spoken, old.misheard, old.heard_ms = words, True, False, event.time_ms
            elif old and old.given:
                self.unworkable += ((words, "route-busy"),)
            elif route.kind != "through" or self.trains[words.train].left_ms is None:
                self._open(words, route, event.time_ms)

    def _open(self, words: Action, route: Route, now_ms: int) -> RouteOrder:
        if route.kind == "arrival" and not self.trains[words.train].on_track:
            self.trains[words.train].track = route.track
        order = super()._open(words, route, now_ms)
        order.box = self.site.box_of(route)
        return order

    @on(Said, "withdraw", "object")
    def _called_off(self, event: Said) -> None:
        action, run = event.action, self.trains[event.action.train]
        self.unworkable = tuple(each for each in self.unworkable if each[0].train != action.train)
        for order in [order for order in self.of(action.train) if order.spoken and not order.entered]:
            if action.verb == "withdraw":
                self._fire(order, "withdraw")
                order.forget("read-back", "understood", "report")
            elif not self._outlives_objection(order, action.seat):
                self._close(order)
            elif order.state == "withdrawn":
                self._fire(order, "renew")
                order.steps |= {(box, "report") for box in self.site.reporters(order.route)}
        homes = (
            self.site.signals_on(self.services[action.train].origin, "home") if action.train in self.services else ()
        )
        if not (run.on_track or self.get(action.train, "arrival") or any(map(self._is_given, homes))):
            run.track = ""
        self._close_spent()

    def _outlives_objection(self, order: RouteOrder, objector: str) -> bool:
        """An objection ends a train's orders, except where a signal is clear or another box has the block."""
        signal = order.route.signal
        proof = "signal" if order.box == objector else "consent"
        return self.states[f"{proof}:{signal}"] in ("clear", "released") or order.by_hand

    def _is_given(self, signal: str) -> bool:
        return self.states.get(f"consent:{signal}", "held") != "held"

    @on(Said, "remind")
    def _reminded(self, event: Said) -> None:
        box, what = event.action.target, event.action.remark
        for order in self.of(event.action.train):
            order.heard_ms = event.time_ms
            asked = {"read-back": ANSWERS[:2], "report": ANSWERS[2:], "signal": _RINGS[1:]}.get(what, ())
            order.steps -= {(box, verb) for verb in asked}
            # Against the rules, but the only way on when a train that overhangs is locked in.
            if what == "block" and order.has(box, "tail") and self.states[f"train:{order.train}"] == "standing":
                self._fire(order, "clear_the_points")

    @on(Said, "bell")
    def _rung(self, event: Said) -> None:
        seat, target, rings = event.action.seat, event.action.target, event.action.amount
        answers = seat != self.commander and rings == 1
        given = [order for order in self.orders.values() if order.given and order.box in (seat, target)]
        # Two rings from a box with a route at each end speak only of the signal that has been cleared.
        cleared = [order for order in given if rings == 2 and (order.cleared_ms is not None or order.entered)]
        for order in cleared or given:
            if not answers or order.has(target, "bell-1"):
                order.steps.add((seat, f"bell-{rings}"))

    @on(Changed, "signal")
    def _signal_changed(self, event: Changed) -> None:
        for order in self.orders.values():
            if order.route.signal == id_of(event.device) and (order.given or event.state != "clear"):
                order.cleared_ms = event.time_ms if event.state == "clear" else None

    @on(Changed, "consent")
    def _consent_changed(self, event: Changed) -> None:
        orders = [o for o in self.orders.values() if o.route.signal == id_of(event.device)]
        waiting = [order for order in orders if order.given or (event.state != "held" and not order.through)]
        if order := min(waiting, key=lambda order: (not order.given, order.state == "withdrawn"), default=None):
            self._give(order, event.time_ms)
            if event.state == "held" and self.is_own(order.route) and not order.entered:
                self._close(order)
        self._imply(event)
        self._close_spent()

    def _give(self, order: RouteOrder, now_ms: int) -> None:
        signal, order.heard_ms = order.route.signal, now_ms
        order.given_ms = now_ms if self._is_given(signal) else None
        order.by_hand = self.states[f"consent:{signal}"] == "by_hand"
        order.cleared_ms = now_ms if order.given and self.states[f"signal:{signal}"] == "clear" else None
        order.forget(*_RINGS)

    @on(Said, "accept", "expect", "cancel")
    @on(Changed, "train approaching")
    @on(Halted)
    def _imply(self, event: Said | Changed | Halted) -> None:
        for name, signal in self.site.signals.items() if self.site.dispatcher in self.site.boxes else ():
            if signal.seat != self.site.dispatcher or not self._is_given(name):
                continue
            old = next((o for o in self.orders.values() if o.route.signal == name and o.given), None)
            if old and (old.spoken or old.entered or old.by_hand):
                continue
            train, route = self._next_at(name, old)
            if route and not (old and old.train == train):
                if old:
                    self._close(old)
                self._give(order := self._open_unspoken(train, route, event.time_ms), event.time_ms)
                order.steps |= old.steps if old else set()

    def _open_unspoken(self, train: str, route: Route, now_ms: int) -> RouteOrder:
        order = self._open(Action(self.commander, "order", train=train), route, now_ms)
        order.spoken = False
        return order

    def _next_at(self, signal: str, old: RouteOrder | None) -> tuple[str, Route | None]:
        """The train that a signal given with no order must be meant for, and its route."""
        if self.site.on_open_line:
            trains = self.coming(self.site.signals[signal].line)
            return next(((train, route) for train in trains if (route := self.through_route(train))), ("", None))
        if (route := self.site.route_as_set(signal, self.states)) is None:
            return "", None
        if route.kind == "arrival":
            trains = self.coming(route.neighbour)
        else:
            here = (train for train, run in self.trains.items() if (run.track, run.left_ms) == (route.track, None))
            trains = [t for t in here if t in self.services and self.services[t].destination == route.neighbour]
        return next(((t, route) for t in trains if self.orders.get((t, route.kind)) in (None, old)), ("", None))

    @on(Passed, "signal front")
    def _entered(self, event: Passed) -> None:
        route = self.through_route(event.train)
        if route and route.signal == event.id and (event.train, "through") not in self.orders:
            self._open_unspoken(event.train, route, event.time_ms)
        for order in self.of(event.train):
            if order.route.signal == event.id:
                self._fire(order, "enter")

    @on(Changed, "mode repaired")
    def _examined(self, event: Changed) -> None:
        kind, train = kind_and_target(id_of(event.device))
        for seat in self.site.seats if kind == "tail-missing" else ():
            self._is_whole(train, seat)

    @on(Overran)
    def _overran(self, event: Overran) -> None:
        for order in self.of(event.train):
            if order.route.signal == event.signal and order.route.kind != "through":
                self._fire(order, "overrun")

    @on(Changed, "train leaving")
    def _moved_on(self, event: Changed) -> None:
        """After an overrun, the starter is behind the train already."""
        train = id_of(event.device)
        if self.trains[train].left_ms is not None and (order := self.orders.get((train, "departure"))):
            self._fire(order, "enter")

    @on(Passed, "track-clear tail", "points tail", "signal tail", "place tail")
    def _cleared_the_points(self, event: Passed) -> None:
        for order in self.of(event.train):
            # A departure's tail can end its route only after the train has set out on it.
            begun = order.route.kind == "arrival" or self.trains[event.train].left_ms is not None
            if begun and order.route.ends_at(event.kind, event.id):
                self._is_through(order, event.time_ms)

    @on(Halted)
    def _ended_here(self, event: Halted) -> None:
        """A train that ends on a junction's trap siding stands there in full view."""
        if event.track and (order := self.orders.get((event.train, "through"))):
            order.steps.add((self.site.dispatcher, "tail"))
            self._is_through(order, event.time_ms)

    def _is_through(self, order: RouteOrder, now_ms: int) -> None:
        self._fire(order, "clear_the_points")
        order.heard_ms = now_ms
        self.trains[order.train].is_in |= order.route.kind == "through"
        self._close_spent()

    @on(Said, "understood")
    @on(Changed, "train gone", "mode repaired")
    @on(TailSeen)
    def _close_spent(self, event: object = None) -> None:
        for order in list(self.orders.values()):
            box, gone = order.box, self.states.get(f"train:{order.train}") == "gone"
            if order.state == "withdrawn":
                spent = all(order.has(seat, "understood") for seat in self.boxes_for(order.words))
            else:  # whoever works the route in person has no block to say that the tail was seen
                vouched = not self.is_own(order.route) or order.has(box, "tail") or gone
                spent = order.through and vouched and not order.given
            if spent:
                self._close(order)
