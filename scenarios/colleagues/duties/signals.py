"""Working a box's points and signals for the orders in hand, whoever sits in that box."""

from fsm.core.guards import ALWAYS, AllOf, Is, all_of, devices_in
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.equipment.apparatus import Move
from fsm.equipment.tables import PROCEED
from fsm.events import Changed, Halted, Overran, Passed
from fsm.listening import subjects
from fsm.orders.routes import RouteOrder
from fsm.running.routes import Route
from fsm.running.train import MOVING
from scenarios.colleagues.colleague import STAND_BY, Duty, Steps, Urgency, step
from scenarios.colleagues.duties.barriers import Barriers
from scenarios.colleagues.duties.bells import Bells
from scenarios.colleagues.duties.interlocking import Interlocking
from scenarios.colleagues.duties.lookout import Lookout
from scenarios.colleagues.duties.paraffin_lamps import ParaffinLamps
from scenarios.colleagues.duties.portable_locks import PortableLocks
from scenarios.colleagues.duties.tail_signals import TailWatch
from scenarios.colleagues.notes.faults import KnownFaults

LET_IT_DRAW_ON = Phrase("The train has run past the signal. With its road set, let it draw on.")
_BY_THE_BOX_KM = 0.05  # from any further, the tail of a train at the other end could be missed


def watch_it_go_by(train: str) -> Phrase:
    return Phrase("Watch train {train} go by, until its last vehicle is clear.", train=train)


def road_is_set(train: str) -> Phrase:
    return Phrase("The road is set for train {train}. Wait for it.", train=train)


def cannot_be_cleared(signal: str) -> Phrase:
    return Phrase("Signal {signal} cannot be cleared. Wait for the dispatcher's word.", signal=signal)


class Signals(Duty):
    """The work on the equipment. What a signaller says to the dispatcher about it is in `RouteReports`."""

    WAKES_FOR = (
        *subjects(Changed, "consent", "block", "block-stop", "route-block", "route", "signal dropped", "brake"),
        *subjects(Passed, "track-in front"),
        *subjects(Halted),
        *subjects(Overran),
    )

    def set_up(self) -> None:
        self._faults, self.gear, self._book = self.uses(KnownFaults), self.uses(Interlocking), self.view.routes
        self._barriers, self._bells, self._tails = self.uses(Barriers), self.uses(Bells), self.uses(TailWatch)
        self._lamps, self._clamps = self.uses(ParaffinLamps), self.uses(PortableLocks)
        self._apparatus, self._in_person = self.site.apparatus, self.seat == self.site.dispatcher
        self._lookout = self.uses(Lookout) if self._in_person else None
        own = (name for name, signal in self.site.signals.items() if signal.seat == self.seat and signal.given)
        self._at_rest = {name: self._signal_at_rest(name) for name in own}
        self._with_distants = {route[:3]: self._with_its_distants(route) for route in self.site.routes.values()}
        self.intended: list[Route] = []  # those that the present advice is preparing, with no order
        self._barriers.routes_in_use = self._routes_in_use
        self.gear.objections.append(self._keeps_from)

    def _with_its_distants(self, route: Route) -> AllOf:
        levers = (f"lever:{name}" for name in self.site.distants_of(route.signal))
        return all_of(route.cleared, *(Is(lever, "pulled") for lever in levers if lever in self._apparatus.devices))

    def _signal_at_rest(self, signal: str) -> AllOf:
        lever, locks, instruments = f"lever:{signal}", self._apparatus.locks, self.site.signals[signal].instruments
        keys = [f"key:{locks[name].keys[0]}" for name in self._apparatus.locks_on.get(lever, ())]
        distants = [name for distant in self.site.distants_of(signal) if (name := f"lever:{distant}") in self.states]
        first, rest = (instruments[:1], instruments[1:]) if lever in instruments else (distants, instruments)
        return self._apparatus.at_rest([*first, *keys, *rest])

    @property
    def active(self) -> list[RouteOrder]:
        """The first unfinished order for each of this box's lines."""
        first: dict[str, RouteOrder] = {}
        for order in self._book.at_box(self.seat) if self._book.orders else ():
            if order.given or not order.through or self._tails.is_awaited(order):
                first.setdefault(order.route.neighbour, order)
        return list(first.values())

    def _routes_in_use(self) -> list[Route]:
        return [*self.intended, *(o.route for o in self.active if not (o.through and self.site.frames))]

    def _keeps_from(self, move: Move) -> Phrase | None:
        """Whoever works both ends does not turn to one while a train is signalled at the other."""
        if move.verb == "raise" and not self.site.on_open_line:
            passing = (o for o in self.active if o.entered and self._tails.is_awaited(o))
            order = next((o for o in passing if move.thing not in o.route.crossings), None)
            return watch_it_go_by(order.train) if order else None
        if move.km is None or abs(move.km - self.site.seats[self.seat].km) <= _BY_THE_BOX_KM:
            return None
        up, neighbours = move.km > self.site.km, self.site.neighbours
        if any(o.given and (neighbours[o.route.neighbour].km > self.site.km) != up for o in self.active):
            return Phrase("Stay in the box until the train at the other end is through.")
        return None

    @step(Urgency.STAY)
    def stay_with_the_train(self) -> Steps:
        """After a hand signal, going back to the box would mean missing the tail."""
        self.intended = []
        for order in self._book.orders.values():
            if order.has(self.seat, "hand-signal") and not (order.through or order.has(self.seat, "tail")):
                self.await_(watch_it_go_by(order.train))
                seen = self.view.sighting(order.train) if order.box == self.seat else None
                if seen and seen.state in MOVING and self.states[f"brake:{order.train}"] == "free":
                    yield STAND_BY

    @step(Urgency.FINISH)
    def finish_routes(self) -> Steps:
        if any(order.through for order in self._book.orders.values()):
            for order in (order for order in self.active if order.through):
                yield from self._finish(order)
        yield from () if self._in_person else self._put_unused_back()  # a dispatcher may be about to use one

    def _finish(self, order: RouteOrder) -> Steps:
        """Put the signal back, and say that the train is complete: by the block if it can, else by telephone."""
        train, route, tail_seen = order.train, order.route, order.has(self.seat, "tail")
        if (lever := f"lever:{route.signal}") in self.site.signals[route.signal].instruments:
            yield from self.gear.toward(Is(lever, "normal"), Phrase("The signal has done its work."), "not-restored")
        if self._tails.is_in_doubt(train) and not tail_seen:
            self.await_(Phrase("Train {train} is not known to be complete until it has been examined.", train=train))
            return
        unseen = not tail_seen and (seen := self.view.sighting(train)) and seen.state in MOVING and not seen.tail_shown
        if unseen or self.states.get(f"block-stop:{route.block}") == "trodden":
            self.await_(watch_it_go_by(train))
            return
        by_word = (
            order.by_hand or self.services[train].kind == "pmd" or self._faults.has("block-instrument", route.block)
        )
        if by_word and not self._in_person:
            why = Phrase("The block cannot say it this time, so say it yourself.")
            yield self.act("complete", why, "complete-unreported", train=train)
        yield from self.put_back(route.signal)

    def _put_unused_back(self) -> Steps:
        for signal, at_rest in self._at_rest.items():
            if not at_rest.holds(self.states) or self.states[f"signal:{signal}"] == "calling_on":
                in_use = (self.site.signals[route.signal].instruments for route in self._routes_in_use())
                if all(map(set(self.site.signals[signal].instruments).isdisjoint, in_use)):
                    yield from self.put_back(signal)

    def put_back(self, signal: str) -> Steps:
        if self.states[f"signal:{signal}"] == "calling_on":
            yield self.act("end-call", Phrase("No train is to pass this signal now."), "not-restored", thing=signal)
        if not self._at_rest[signal].holds(self.states) and not self._releases_itself(signal):
            yield from self.gear.toward(self._at_rest[signal], Phrase("The signal has done its work."), "not-restored")

    def _releases_itself(self, signal: str) -> bool:
        """Whether a train is still on its panel route, and will free it."""
        routes = (route for route in self.site.routes.values() if route.signal == signal and route.circuits)
        used = [route for route in routes if any(self.states[d].startswith("on_") for d in devices_in(route.locked))]
        return any(not self._faults.has("track-circuit", route.circuits[0]) for route in used)

    @step(Urgency.TIDY)
    def tidy(self) -> Steps:
        """With no route in hand, everything goes back to rest."""
        yield from self._put_unused_back() if self._in_person else ()
        if not (self.intended or self.active or (self._in_person and self._book.is_busy())):
            yield from self._clamps.remove()
            yield from self.gear.restore()

    def may_be_trusted(self, order: RouteOrder) -> bool:
        """Whether the signal is clear, with the train in view and free to act on it."""
        route, seen = order.route, self.view.sighting(order.train)
        moving = seen is not None and seen.state in (*MOVING, "started")
        for_it = route.kind == "arrival" or self.trains[order.train].track in ("", route.track)
        return moving and for_it and self.states[f"signal:{route.signal}"] == "clear"

    def set_road(self, train: str, route: Route) -> Steps:
        """Everything short of clearing the signal: the points, their keys, and the barriers."""
        purpose = Phrase("Set the route for track {track}.", track=route.track)
        yield from self._lamps.light()
        if route.locked != ALWAYS or self._in_person or self._cannot_be_cleared_yet(route):
            yield from self.gear.toward(self._points_goal(route), purpose, "wrong-track")
        else:  # the lever's key waits for the dispatcher
            for move in (self.gear.plan(route.cleared) or ())[:1]:
                last = move.verb == "pull" or (move.verb == "take" and move.thing in self._apparatus.result_keys)
                if not (last and self._is_set_and_locked(route)):
                    yield from self.gear.toward(route.cleared, purpose, "wrong-track")
        yield from self._barriers.shut_for(train, route)

    def _cannot_be_cleared_yet(self, route: Route) -> bool:
        """Whether a line block, or another train's signal, keeps this one at stop however the points are set."""
        if (plan := self.gear.plan(route.cleared)) is None:
            return route.neighbour in self.site.line_blocks
        given = {order.route.signal for order in self.active if order.given and order.route is not route}
        return any(move.verb in ("replace", "return") and move.thing in given for move in plan)

    def _own_points(self, route: Route) -> list[Is]:
        devices = self._apparatus.devices
        return [Is(f"points:{name}", lie) for name, lie in route.points if self.seat in devices[f"points:{name}"].seats]

    def _points_goal(self, route: Route) -> AllOf:
        beside = (t for t in route.cleared.terms if isinstance(t, Is) and kind_of(t.device) in ("points", "derailer"))
        lies = dict.fromkeys((*self._own_points(route), *beside))
        return all_of(*lies, *(self._apparatus.locked_at(lie.device, lie.state) for lie in lies))

    def _is_set_and_locked(self, route: Route) -> bool:
        own, is_loose = self._own_points(route), self._apparatus.is_loose
        return all(lie.holds(self.states) and not is_loose(lie.device, lie.state, self.states) for lie in own)

    def is_ready(self, route: Route) -> bool:
        """Whether its points are set and locked, and the barriers that its signal needs are down."""
        return self._is_set_and_locked(route) and self._barriers.are_down_for(route)

    def give_in_person(self, train: str, route: Route) -> Steps:
        """Set a route and clear its signal, as someone who needs nobody's word for it."""
        hindered = self._faults.hinders(route)
        failed = any(self._faults.has("points", name) for name, _ in route.points)
        self.intended.append(route)
        if self._lookout and (hindered or not route.circuits):
            yield from self._lookout.look()
        if self._lamps.is_dark:
            yield from self._lamps.light()
            return
        self.look_again()
        if route.circuits and not (hindered or failed):  # the panel throws its points itself
            yield from self._barriers.shut_for(train, route)
        else:
            yield from self.set_road(train, route)
            yield from self._clamps.fit(loose := self._clamps.loose(route))
            if loose or not self.is_ready(route):
                return
        if self._barriers.road_has_cleared(route):
            why = Phrase("Clear signal {signal}.", signal=route.signal)
            yield from self.call_on(train, route) if hindered else self.gear.toward(route.cleared, why, "delay")

    def call_on(self, train: str, route: Route) -> Steps:
        """Let a train past the signal at stop: by its calling-on light, or else by hand or in writing."""
        signal = route.signal
        if self._apparatus.move_for(self.seat, "call-on", signal, "", self.states):
            why = Phrase("Signal {signal} cannot be cleared.", signal=signal)
            yield self.act("call-on", why, "unauthorised", thing=signal)
        elif self.states[f"signal:{signal}"] in PROCEED:
            return
        elif route.kind != "departure" and self.trains[train].waits_at == signal:
            why = Phrase("These signals have no calling-on light. Go to the signal and call the train in by hand.")
            yield from self._barriers.shut_for_all()
            yield from self.possible(self.act("hand-signal", why, "unauthorised", train=train))
        elif route.kind == "departure" and self._in_person and self.states[f"consent:{signal}"] != "by_hand":
            why = Phrase("No driver leaves past a signal at stop without this order.")
            yield from self.possible(self.act("write", why, "unauthorised", train=train, remark="Z"))

    def work_the_signal(self, order: RouteOrder) -> Steps:
        """For an order whose signal has been given."""
        train, route = order.train, order.route
        hindered = self.states[f"signal:{route.signal}"] in ("stop", "dropped") and self._faults.hinders(route)
        if hindered and self._in_person and not (order.by_hand or self.site.has_calling_on(route.signal)):
            yield from self.put_back(route.signal)  # or a repair would clear it while nobody is in the box
        elif order.by_hand or (hindered and self._in_person):
            yield from self.set_road(train, route) if self._in_person else ()
            yield from self._barriers.shut_for(train, route)
            yield from () if order.has(self.seat, "hand-signal") else self.call_on(train, route)
            self.await_(road_is_set(train))
        elif hindered:
            self.await_(cannot_be_cleared(route.signal), watching=True)
        elif (yield from self._bells.answer(order)):
            yield from self._clear_signal(order)

    def _clear_signal(self, order: RouteOrder) -> Steps:
        route, goal = order.route, self._with_distants[order.route[:3]]
        yield from self._barriers.shut_for(order.train, route)
        stiff = (self._faults.has("points", name) and self.states[f"points:{name}"] != at for name, at in route.points)
        if route.circuits and any(stiff):  # the panel's route is cancelled, so that they can be put over by hand
            yield from self.put_back(route.signal)
        if route.cleared.holds(self.states) or not self._is_past_mending(order):
            yield from self.gear.toward(goal, Phrase("Clear signal {signal}.", signal=route.signal), "no-order")
        if goal.holds(self.states) and self.states[f"signal:{route.signal}"] == "clear":
            yield from self._bells.announce(order)
        self.await_(road_is_set(order.train))

    def _is_past_mending(self, order: RouteOrder) -> bool:
        """A train signalled onto the wrong track is safer left to run there, if that track is free."""
        route = order.route
        as_set = [r for r in self.site.routes.values() if r.signal == route.signal and r.lie.holds(self.states)]
        free = route.kind == "arrival" and bool(as_set) and not self.view.in_the_way(order.train, as_set)
        return free and self.may_be_trusted(order)
