"""Working a box's points, signals and barriers for the orders in hand, whoever sits in that box."""

from collections.abc import Callable, Iterator
from itertools import takewhile

from fsm.core import settings
from fsm.core.clock import SECOND, hhmm
from fsm.core.guards import ALWAYS, AllOf, Is, all_of, devices_in
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.equipment.apparatus import Move
from fsm.running.routes import Route
from fsm.running.train import MOVING
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.errands import Errands
from scenarios.colleagues.local import LocalColleague
from scenarios.colleagues.route_book import LONG_WALK_KM, Order, RouteBook

_NOT_WORTH_RAISING_MS = 70 * SECOND


class BoxWork:
    """The work on the equipment. What a signaller says to the dispatcher about it is in `Signaller`."""

    def __init__(self, me: LocalColleague) -> None:
        self._me, self._site, self._states, self._known_faults = me, me.site, me.states, me.known_faults
        self._apparatus = me.apparatus
        self.book = RouteBook(me.seat, me.site, me.states, me.services)
        self.errands = Errands(me, self.book)
        self._signals = [name for name, signal in me.site.signals.items() if signal.seat == me.seat and signal.given]
        self._crossings = {id_of(barrier): barrier for barrier in me.apparatus.kept_by(me.seat, "barrier")}
        self._put_back = {signal: self._signal_at_rest(signal) for signal in self._signals}
        self._with_distants = {route[:3]: self._with_its_distants(route) for route in me.site.routes.values()}

    def _with_its_distants(self, route: Route) -> AllOf:
        levers = (f"lever:{name}" for name in self._site.distants_of(route.signal))
        return all_of(route.cleared, *(Is(lever, "pulled") for lever in levers if lever in self._apparatus.devices))

    def _signal_at_rest(self, signal: str) -> AllOf:
        lever, locks, instruments = f"lever:{signal}", self._apparatus.locks, self._site.signals[signal].instruments
        keys = [f"key:{locks[name].keys[0]}" for name in self._apparatus.locks_on.get(lever, ())]
        distants = [name for distant in self._site.distants_of(signal) if (name := f"lever:{distant}") in self._states]
        first, rest = (instruments[:1], instruments[1:]) if lever in instruments else (distants, instruments)
        return self._apparatus.at_rest([*first, *keys, *rest])

    @property
    def active(self) -> list[tuple[Order, Route]]:
        """The first order for each of this box's lines, with the route that it sets."""
        return [(order, order.own) for order in self.book.in_hand() if order.own] if self.book.orders else []

    def take_on(self, train_for: Callable[[Route], str]) -> list[tuple[str, Route]]:
        """Note each signal that a dispatcher has given in person, with no order, as standing for the next train."""
        routes = (self._site.route_as_set(name, self._states) for name in self.book.given_for_nothing(self._signals))
        found = [(train, route) for route in routes if route and (train := train_for(route))]
        for train, route in found:
            self.book.take_on(train, route, self._me.now_ms)
        self.book.strike_own(lambda train: self._me.sighting(train) is None)
        return found

    def ahead_of(self, order: Order, route: Route) -> str:
        """The train of an earlier order, on another line, that has some of the same points."""
        earlier = takewhile(lambda pair: pair[0] is not order, self.active)
        return next(
            (o.train for o, r in earlier if o.train != order.train and dict(r.points).keys() & dict(route.points)), ""
        )

    def _is_far(self, move: Move) -> bool:
        return move.km is not None and abs(move.km - self._site.seats[self._me.seat].km) > LONG_WALK_KM

    def before(self, move: Move) -> Iterator[Advice]:
        """Before a long walk to the points, the road is shut for any train that is expected."""
        if self._is_far(move):
            yield from self.errands.shut_roads()

    def keeps_from(self, move: Move) -> bool:
        """Whoever works both ends does not walk out to one while a train is signalled at the other."""
        up, neighbours = (move.km or 0) > self._site.km, self._site.neighbours
        signalled = (route.neighbour for order, route in self.active if order.released_ms is not None)
        return self._is_far(move) and any((neighbours[line].km > self._site.km) != up for line in signalled)

    def finish_routes(self) -> Iterator[Advice]:
        for order, route in self.active:
            if order.complete:
                yield from self._finish(order, route)

    def put_signals_back(self, routes: list[Route]) -> Iterator[Advice]:
        """All that none of these routes needs."""
        in_use = {device for route in routes for device in self._site.signals[route.signal].instruments}
        for signal in self._signals:
            if in_use.isdisjoint(self._site.signals[signal].instruments):
                yield from self.put_back(signal)

    def put_back(self, signal: str) -> Iterator[Advice]:
        me, goal, purpose = self._me, self._put_back[signal], Phrase("The signal has done its work.")
        if self._states[f"signal:{signal}"] == "calling_on":
            yield me.act("end-call", Phrase("No train is to pass this signal now."), "not-restored", thing=signal)
        if not goal.holds(self._states) and not self._releases_itself(signal):
            yield from me.toward(goal, purpose, "not-restored")

    def _releases_itself(self, signal: str) -> bool:
        """Whether a train is still on its panel route, and will free it."""
        routes = (route for route in self._site.routes.values() if route.signal == signal and route.circuits)
        used = [route for route in routes if any(self._states[d].startswith("on_") for d in devices_in(route.locked))]
        return any(not self._known_faults.has("track-circuit", route.circuits[0]) for route in used)

    def _finish(self, order: Order, route: Route) -> Iterator[Advice]:
        """Put the signal back, and say that the train is complete: by the block if it can, else by telephone."""
        me, train, signal = self._me, order.train, self._site.signals[route.signal]
        if (lever := f"lever:{route.signal}") in signal.instruments:
            yield from me.toward(Is(lever, "normal"), Phrase("The signal has done its work."), "not-restored")
        if mode("tail-missing", train) in self._known_faults.modes and not order.tail_seen:
            me.await_(Phrase("Train {train} is not known to be complete until it has been examined.", train=train))
            return
        unseen = not order.tail_seen and (seen := me.sighting(train)) and seen.state in MOVING and not seen.tail_shown
        if unseen or self._states.get(f"block-stop:{route.block}") == "trodden":
            me.await_(Phrase("Watch train {train} go by, until its last vehicle is clear.", train=train))
            return
        by_word = order.by_hand or me.services[train].kind == "pmd"
        if not self.book.is_own and (by_word or self._known_faults.has("block-instrument", route.block)):
            why = Phrase("The block cannot say it this time, so say it yourself.")
            yield me.act("complete", why, "complete-unreported", train=train)
        yield from self.put_back(route.signal)

    def watch_for_tails(self) -> Iterator[Advice]:
        for order in self.book.orders:
            if mode("tail-missing", order.train) in self._known_faults.modes:
                continue
            if order.entered and not order.tail_seen and (seen := self._me.sighting(order.train)) and seen.tail_shown:
                why = Phrase("The tail signal on the last vehicle is the only proof that no wagon was left behind.")
                yield self._me.act("tail", why, "tail-unseen", train=order.train)

    def lower_for_trains(self) -> Iterator[Advice]:
        for (train, _), passage in self.book.passages.items():
            for name, lower_ms in passage.lower_ms.items():
                if self._states[f"barrier:{name}"] == "down":
                    continue
                if self._me.due(lower_ms):
                    purpose = Phrase("Train {train} is on its way, and no signal guards this crossing.", train=train)
                    yield from self._me.toward(Is(f"barrier:{name}", "down"), purpose, "crossing-open")
                else:
                    self._me.await_(
                        Phrase("Train {train} is expected. Barriers at {time}.", train=train, time=hhmm(lower_ms))
                    )

    def may_be_trusted(self, train: str, route: Route) -> bool:
        """Whether the signal is clear, with the train in view and free to act on it."""
        seen = self._me.sighting(train)
        moving = seen is not None and seen.state in (*MOVING, "started")
        for_it = route.kind == "arrival" or self.book.tracks.get(train, route.track) == route.track
        return moving and for_it and self._states[f"signal:{route.signal}"] == "clear"

    def is_clear(self, order: Order) -> bool:
        if in_the_way := self._me.in_the_way(order.train, order.routes):
            self._me.await_(Phrase("Train {train} is still in the way.", train=in_the_way[0].number))
            self._me.look_again()
        return not in_the_way

    def set_road(self, train: str, route: Route) -> Iterator[Advice]:
        """Everything short of clearing the signal: the points, their keys, and the barriers."""
        me, purpose = self._me, Phrase("Set the route for track {track}.", track=route.track)
        if self._known_faults.modes:
            yield from self.errands.light_lamps()
        if route.locked != ALWAYS or self.book.is_own:
            yield from me.toward(self._points_goal(route), purpose, "wrong-track")
        else:  # the lever's key waits for the dispatcher
            for move in me.plan(route.cleared)[:1]:
                last = move.verb == "pull" or (move.verb == "take" and move.thing in self._apparatus.result_keys)
                if not (last and self._is_set_and_locked(route)):
                    yield from me.toward(route.cleared, purpose, "wrong-track")
        yield from self.shut_crossings(train, route)

    def _own_points(self, route: Route) -> list[Is]:
        devices, seat = self._apparatus.devices, self._me.seat
        return [Is(f"points:{name}", lie) for name, lie in route.points if seat in devices[f"points:{name}"].seats]

    def _points_goal(self, route: Route) -> AllOf:
        beside = (t for t in route.cleared.terms if isinstance(t, Is) and kind_of(t.device) in ("points", "derailer"))
        lies = dict.fromkeys((*self._own_points(route), *beside))
        return all_of(*lies, *(self._apparatus.locked_at(lie.device, lie.state) for lie in lies))

    def _is_set_and_locked(self, route: Route) -> bool:
        own = self._own_points(route)
        return all(
            lie.holds(self._states) and not self._apparatus.is_loose(lie.device, lie.state, self._states) for lie in own
        )

    def is_ready(self, route: Route) -> bool:
        """Whether its points are set and locked, and the barriers that its signal needs are down."""
        tied = (name for name in route.crossings if self._site.is_tied(name) and name in self._crossings)
        shut = (self._states[f"barrier:{name}"] == "down" or self._known_faults.has("crossing", name) for name in tied)
        return self._is_set_and_locked(route) and all(shut)

    def shut_crossings(self, train: str, route: Route) -> Iterator[Advice]:
        """Those that an expected train reaches before the home signal are shut by the clock instead."""
        expected = route.kind != "departure" and (train, True) in self.book.passages
        for name in (name for name in route.crossings if self._states.get(f"barrier:{name}", "down") != "down"):
            crossing = self._site.crossings[name]
            if not expected or crossing.protected or crossing.line != route.neighbour:
                purpose = Phrase("Train {train} will run over this crossing.", train=train)
                yield from self._me.toward(Is(f"barrier:{name}", "down"), purpose, "crossing-open")

    def give_in_person(self, train: str, route: Route) -> Iterator[Advice]:
        """Set a route and clear its signal, as someone who needs nobody's word for it."""
        me, hindered = self._me, self._known_faults.hinders(route)
        failed = any(self._known_faults.has("points", name) for name, _ in route.points)
        if self.errands.is_dark:
            yield from self.errands.light_lamps()
            return
        if route.circuits and not (hindered or failed):  # the panel throws its points itself
            yield from self.shut_crossings(train, route)
        else:
            yield from self.set_road(train, route)
            yield from self.errands.clamp(route)
            if not (self.is_ready(route) and self.errands.is_clamped(route)):
                me.look_again()
                return
        if not self.road_has_cleared(route):
            return
        if hindered:
            yield from self.errands.call_on(train, route)
        else:
            yield from me.toward(route.cleared, Phrase("Clear signal {signal}.", signal=route.signal), "delay")
        me.look_again()

    def road_has_cleared(self, route: Route) -> bool:
        """Whether a train that stands at the signal could not reach barriers that have only just come down."""
        if early := bool(route.crossings) and not self._me.due(
            self.book.lowered_ms + settings.BARRIERS_DOWN_S * SECOND
        ):
            self._me.await_(Phrase("The barriers have only just come down. Let the road clear first."))
        return not early

    def work_the_signal(self, order: Order, route: Route) -> Iterator[Advice]:
        """For an order whose signal the dispatcher has given."""
        me, at_stop = self._me, self._states[f"signal:{route.signal}"] in ("stop", "dropped")
        hindered = at_stop and self.is_hindered(route)
        if order.by_hand or (hindered and self.book.is_own):
            yield from self.set_road(order.train, route) if self.book.is_own else ()
            yield from self.shut_crossings(order.train, route)
            yield from () if order.called_on else self.errands.call_on(order.train, route)
            me.await_(Phrase("The road is set for train {train}. Wait for it.", train=order.train))
        elif hindered:
            me.await_(Phrase("Signal {signal} cannot be cleared. Wait for the dispatcher's word.", signal=route.signal))
        else:
            yield from self._clear_signal(order, route)

    def is_hindered(self, route: Route) -> bool:
        """Whether a signal at stop will stay so: for a fault, or because it has dropped and its lever is still over."""
        return self._known_faults.hinders(route) or self._states[f"signal:{route.signal}"] == "dropped"

    def _clear_signal(self, order: Order, route: Route) -> Iterator[Advice]:
        me = self._me
        if not order.rung and not me.due((order.released_ms or 0) + settings.THINKING_S * SECOND):
            me.await_(Phrase("The dispatcher will ring once."))
            return
        if order.rung and not order.acknowledged and route.kind == "arrival" and not order.announced:
            why = Phrase("The window is white, and one ring asked you to work the signal. Answer with one ring.")
            yield me.act("bell", why, "bell-code", target=self._site.dispatcher, amount=1)
        yield from self.shut_crossings(order.train, route)
        yield from self._bar_over(route)
        goal = self._with_distants[route[:3]]
        if route.cleared.holds(self._states) or not self._is_past_mending(order.train, route):
            yield from me.toward(goal, Phrase("Clear signal {signal}.", signal=route.signal), "no-order")
        if goal.holds(self._states):
            yield from self.announce(order)
        me.await_(Phrase("The road is set for train {train}. Wait for it.", train=order.train))

    def _bar_over(self, route: Route) -> Iterator[Advice]:
        """A panel route whose points will not run is cancelled, so that they can be put over by hand."""
        failed = [
            name
            for name, lie in route.points
            if self._known_faults.has("points", name) and self._states[f"points:{name}"] != lie
        ]
        if failed and route.circuits:
            yield from self.put_back(route.signal)

    def _is_past_mending(self, train: str, route: Route) -> bool:
        """A train signalled onto the wrong track is safer left to run there, if that track is free."""
        as_set = [r for r in self._site.routes.values() if r.signal == route.signal and r.lie.holds(self._states)]
        free = route.kind == "arrival" and bool(as_set) and not self._me.in_the_way(train, as_set)
        return free and self.may_be_trusted(train, route)

    def announce(self, order: Order) -> Iterator[Advice]:
        if order.own and not order.announced and self._states[f"signal:{order.own.signal}"] == "clear":
            why = Phrase("Two rings tell the dispatcher that the signal is clear.")
            yield self._me.act("bell", why, "bell-code", target=self._site.dispatcher, amount=2)

    def raise_barriers(self, routes: list[Route]) -> Iterator[Advice]:
        for name, barrier in self._crossings.items():
            if self._states[barrier] != "down" or any(name in route.crossings for route in routes):
                continue
            soon_ms = self._me.now_ms + _NOT_WORTH_RAISING_MS
            needed = [(t, p) for (t, _), p in self.book.passages.items() if p.lower_ms.get(name, soon_ms) < soon_ms]
            if not needed:
                yield from self._me.toward(Is(f"barrier:{name}", "up"), Phrase("Open the road again."), "road-shut")
            elif needed[0][1].gone_ms is not None:
                what = Phrase("The road stays shut until you are told that {train} is past.", train=needed[0][0])
                self._me.await_(what)

    def tidy(self) -> Iterator[Advice]:
        """With no route in hand, everything goes back to rest."""
        yield from self.errands.remove_clamps()
        yield from self._me.restore()
