"""The orders at a place with a route panel, where a journey has several signals and several seats set its parts."""

from fsm.actions import Action
from fsm.events import Changed, Done, Halted, Looked, Passed, Said
from fsm.hub.layout import Journey
from fsm.listening import on
from fsm.orders.book import Order, OrderBook

JourneyOrder = Order[Journey]


def signals_ahead(order: JourneyOrder) -> list[str]:
    """Those that the train has yet to pass."""
    return [] if order.over else [name for name in order.route.signals if name not in order.passed]


class JourneyBook(OrderBook[Journey]):
    """An order holds its journey against all others until everything of it is at rest."""

    IN_AT, OUT_AT = "platform", "boundary"

    def routes_named(self, words: Action) -> list[Journey]:
        hub = self.site.as_hub
        if words.verb == "shunt":
            return [hub.journeys["shunt", words.thing, words.target]]
        journey = hub.journey_for(*words.route_words[1:])
        return [journey] if journey else []

    def at_box(self, box: str) -> list[JourneyOrder]:
        return [order for order in self.orders.values() if order.route.box == box and not order.through]

    def last_of(self, train: str) -> JourneyOrder | None:
        """The one that “withdraw” takes back."""
        return next((order for order in reversed(self.of(train)) if not (order.passed or order.over)), None)

    def _meant_by(self, action: Action) -> list[JourneyOrder]:
        """The train's oldest order that it could be about."""
        orders = filter(None, (self.orders.get((action.train, kind)) for kind in ("arrival", "shunt", "departure")))
        if action.verb == "authorise":
            return [order for order in orders if action.thing in order.route.signals][:1]
        if action.verb == "understood":
            return [order for order in orders if action.seat in order.route.far_boxes and not order.over][:1]
        own = [order for order in orders if order.route.box == action.seat]
        return sorted(own, key=lambda order: order.has(action.seat, action.verb))[:1]

    @on(Said, "order", "by-hand", "shunt")
    def _ordered(self, event: Said) -> None:
        """An order that is given again stands as it was, but must be answered again."""
        words = event.action
        for journey in self.routes_named(words):
            order = self.orders.get((words.train, journey.kind))
            if not order or order.route is not journey or order.over:
                order = self._open(words, journey, event.time_ms)
                order.by_hand = journey.unsignalled and journey.kind != "shunt"
            elif words.verb != "by-hand":
                order.forget("read-back")
            order.misheard = False
            if words.verb == "by-hand":  # it all has to be checked and reported afresh
                order.by_hand = True
                order.forget("look", "check-points", "report", "understood", "authorise")
            if journey.kind == "arrival" and not self.trains[words.train].on_track:
                self.trains[words.train].track = journey.track

    @on(Said, "withdraw")
    def _withdrawn(self, event: Said) -> None:
        if order := self.last_of(event.action.train):
            self._close(order)

    @on(Looked)
    def _saw_the_track(self, event: Looked) -> None:
        for order in self.orders.values():
            tracks = order.route.tracks if order.route.kind == "arrival" else ()
            taken = any(track in tracks and train != order.train for track, train in event.occupied)
            (order.steps.add if taken else order.steps.discard)((event.seat, "saw-it-taken"))

    @on(Done, "check-points", "throw", "crank")
    def _points_worked(self, event: Done) -> None:
        for order in self.orders.values():
            if event.action.verb == "check-points":
                order.steps.add((event.action.seat, "check-points"))
            elif event.action.thing in dict(order.route.settings):
                order.steps.discard((event.action.seat, "check-points"))

    @on(Passed, "signal", "track-out", "platform tail", "boundary tail")
    def _passed(self, event: Passed) -> None:
        for order in self.of(event.train):
            journey, arrives = order.route, order.route.kind == "arrival"
            if event.kind == "signal" and event.id in journey.signals and journey.kind != "shunt":
                order.passed.add(event.id)
                self._fire(order, "enter")
            elif arrives and event.kind == "platform":
                self._fire(order, "clear_the_points")
            elif arrives and (event.kind, event.id) == ("track-out", journey.track):
                order.steps.add(("", "ran-on"))
            elif (journey.kind, event.kind) == ("departure", "boundary"):
                self._fire(order, "finish")
            if order.state == "through" and order.has("", "ran-on"):
                self._fire(order, "finish")
        self._close_spent()

    @on(Halted)
    def _stopped(self, event: Halted) -> None:
        for order in self.of(event.train):
            if event.track and order.route.kind != "departure":
                self._fire(order, "finish")
        self._close_spent()

    @on(Changed, "route", "command", "shunting")
    @on(Said, "complete")
    def _close_spent(self, event: object = None) -> None:
        for order in [order for order in self.orders.values() if order.over and self._is_at_rest(order)]:
            self._close(order)

    def _is_at_rest(self, order: JourneyOrder) -> bool:
        hub, journey, states = self.site.as_hub, order.route, self.states
        if journey.kind == "shunt":
            return not any(part.locked.holds(states) for part in journey.parts)
        if states[f"command:{hub.lines[journey.line].home}"] != "none":
            return False
        if order.by_hand and not order.has(journey.box, "complete"):
            return False
        held = [part for part in journey.parts if not part.line and states[part.locked.device] != "free"]
        # A part that the train stands on is released as it runs on.
        stood_on = (states[p.locked.device].startswith("on_") and journey.kind == "arrival" for p in held)
        return all(stood_on) and all(hub.runs_on_over(self.services[order.train], journey.track, p) for p in held)
