"""The signaller of one end of a station whose routes are ordered from a panel."""

from collections.abc import Generator

from fsm.core.guards import all_of
from fsm.core.phrase import Phrase
from fsm.events import Changed
from fsm.listening import on, subjects
from fsm.orders.journeys import JourneyOrder, signals_ahead
from fsm.running.routes import Route
from scenarios.colleagues.colleague import Advice, Steps, Urgency, step
from scenarios.colleagues.duties.barriers import Barriers
from scenarios.colleagues.duties.route_panel.points import SignalDuty, words_of

_FITTINGS = {"pin": "on", "clamp": "on", "closing": "pressed", "lever": "pulled", "watch": "walking", "shunting": ""}
_UNDONE_BY = {"pin": "unpin", "clamp": "unclamp", "closing": "reopen", "lever": "replace"}


class BoxRoutes(SignalDuty):
    WAKES_FOR = (*SignalDuty.WAKES_FOR, *subjects(Changed, "command", "block", "route-block", "block-stop"))

    def set_up(self) -> None:
        super().set_up()
        self._lines = [name for name, line in self.site.lines.items() if line.box == self.seat]
        self._barriers = self.uses(Barriers) if self.site.crossings else None
        self._routes = {(route.kind, route.neighbour): route for route in self.site.routes.values()}  # one for each way
        if self._barriers:
            self._barriers.routes_in_use = lambda: map(self._route_for, self.book.at_box(self.seat))
        self._off_rest: dict[str, None] = {}  # what this seat has put on, pressed or pulled

    def _route_for(self, order: JourneyOrder) -> Route:
        """One that runs over the same crossings."""
        return self._routes[order.route.kind, order.route.line]

    @on(Changed, *_FITTINGS)
    def _fitted(self, event: Changed) -> None:
        kind = event.device.partition(":")[0]
        if event.seat != self.seat:
            return
        if event.state == _FITTINGS[kind] or (kind == "shunting" and event.state != "none"):
            self._off_rest[event.device] = None
        else:
            self._off_rest.pop(event.device, None)

    @step(Urgency.ROUTE)
    def work(self) -> Steps:
        for order in self.orders.values():
            mine = order.route.box == self.seat
            if order.through and (mine or order.over):
                continue
            if mine and not order.has(self.seat, "read-back"):
                why = Phrase("Repeat the order, so that a slip is caught.")
                yield self.act("read-back", why, "read-back", **words_of(order))
            if order.through or not self._must_wait(order):
                yield from self._prepare(order) if mine else self._help_with(order)

    def _must_wait(self, order: JourneyOrder) -> bool:
        """Of two orders that want the same points or track, the one that has got further goes first."""
        if len(self.orders) == 1:
            return False
        rivals = [o for o in self.orders.values() if o is order or (not o.through and self._contend(o, order))]
        first = max(rivals, key=self._progress)
        if first is not order:
            what = Phrase("Train {train} must wait for the route of {other}.", train=order.train, other=first.train)
            self.await_(what, watching=True)
        return first is not order

    def _contend(self, one: JourneyOrder, other: JourneyOrder) -> bool:
        """Where only the middle area's parts cross, the panel keeps them apart."""
        if not one.route.clashes(other.route):
            return False
        ours, theirs = one.route.box_part, other.route.box_part
        if one.by_hand or other.by_hand or not (ours and theirs):
            return True
        return ours.footprint.clashes(theirs.footprint) or ours.seat != theirs.seat

    def _progress(self, order: JourneyOrder) -> tuple[bool, ...]:
        part = order.route.box_part
        commanded = part is not None and self.states[f"command:{self.hub.lines[part.line].home}"] == part.name
        locked = any(part.locked.holds(self.states) for part in order.route.parts if part.seat == self.seat)
        return bool(order.passed), order.has(self.seat, "report"), locked, commanded

    @step(Urgency.FINISH)
    def see_trains_through(self) -> Steps:
        for order in (order for order in self.orders.values() if order.through and order.route.box == self.seat):
            train = order.train
            if order.route.kind == "arrival" and not order.has(self.seat, "tail"):
                if self.faults.has("tail-missing", train):
                    self.await_(Phrase("Train {train} is being examined.", train=train))
                else:
                    yield self.act("tail", Phrase("See that the whole train has come in."), "tail-unseen", train=train)
            elif order.by_hand and not order.has(self.seat, "complete"):
                why = Phrase("No block tells the dispatcher that this train is through.")
                yield self.act("complete", why, "complete-unreported", train=train)

    def _wanted(self) -> set[str]:
        """The fittings and levers that a train still needs."""
        wanted: set[str] = set()
        for order in self.orders.values():
            journey = order.route
            if not order.over:
                wanted.update(f"pin:{name}" for name, at in journey.pins if self.states[f"points:{name}"] == at)
            if journey.box == self.seat and not order.through:
                wanted.update(f"lever:{part.signal}" for part in journey.parts if part.locked.holds(self.states))
                wanted.update(f"closing:{name}" for name in journey.tied if order.by_hand)
                wanted.update([f"watch:{self.seat}"] * bool(journey.guarded))
        return wanted

    @step(Urgency.FINISH)
    def restore(self) -> Steps:
        why = Phrase("No train needs it any more.")
        yield from self.end_calls()
        wanted = self._wanted() if self._off_rest else set()
        for device in self._off_rest:
            kind, _, name = device.partition(":")
            if kind == "shunting":
                yield from self.end_shunting([device])
            elif device not in wanted and not (kind == "clamp" and self.needs_clamp(name)):
                yield self.act(_UNDONE_BY.get(kind, "recall"), why, "not-restored", thing=name * (kind != "watch"))
        for line in self._lines:
            home = self.hub.lines[line].home
            if self.states[f"route-lever:{home}"] == "none" and self.states[f"block:{home}"] == "red":
                continue
            orders = [order for order in self.orders.values() if order.route.line == line and order.route.box]
            awaited = [order for order in orders if not order.through]
            if self.states[f"block:{home}"] == "white" and self.states[f"block-stop:{home}"] == "white":
                unseen = any(o.through and o.route.kind == "arrival" and not o.has(self.seat, "tail") for o in orders)
                commanded = (
                    o for o in awaited if (part := o.route.box_part) and part.name == self.states[f"command:{home}"]
                )
                if not (unseen or any(commanded)):
                    yield from self.when_able(
                        self.act("return", Phrase("The train is through."), "not-restored", thing=home)
                    )
            lever = self.states[f"route-lever:{home}"]
            in_use = any(order.route.box_part and order.route.box_part.name == lever for order in awaited)
            if lever != "none" and self.states[f"route-block:{home}"] == "white" and not in_use:
                yield self.act("replace", why, "not-restored", thing=lever)

    def _help_with(self, order: JourneyOrder) -> Steps:
        """A shunting move, or a route at the other end."""
        journey, why = order.route, Phrase("Train {train} is coming in from the other end.", train=order.train)
        if journey.kind == "departure":
            why = Phrase("Train {train} is leaving by the other end.", train=order.train)
        lie = journey.settings + journey.pins
        if not any(self.hub.points[name].seat == self.seat for name, _ in lie):
            return
        if journey.kind == "shunt":
            yield from self.shunting(order)
        elif wrong := self.lies_wrong(lie, self.seat):
            yield from self.set_points(wrong, why)
        else:
            for name, _ in journey.pins:
                if self.states[f"pin:{name}"] == "off":
                    yield self.act("pin", why, "flank-unpinned", thing=name)
            yield from self.clamp(self.to_clamp(order, self.seat))
            if self.seat in journey.far_boxes and not order.has(self.seat, "understood"):
                why = Phrase("The dispatcher waits to hear that this end is safe.")
                yield self.act("understood", why, "release-unreported", train=order.train)

    def _prepare(self, order: JourneyOrder) -> Steps:
        journey, seat = order.route, self.seat
        if not any(self.site.signals[name].seat == seat for name in signals_ahead(order)):
            return
        if journey.guarded and self.states[f"watch:{seat}"] == "indoors":
            yield self.act("guard-points", Phrase("No lock holds the hand points on this route."), "points-unguarded")
        if wrong := self.lies_wrong(journey.settings, seat):
            why = Phrase("Set the road for train {train} and track {track}.", train=order.train, track=journey.label)
            yield from self.set_points(wrong, why)
            return
        if not (yield from self._secure(order)):
            return
        if not order.has(self.seat, "look"):
            yield self.act("look", Phrase("See that the route is clear."), "no-look")
        if order.has(self.seat, "saw-it-taken"):
            yield from self._object(order)
        elif (order.by_hand or journey.spoken) and not order.has(seat, "report"):
            yield from self._report(order)
        elif order.by_hand and order.has(self.hub.panel, "authorise"):
            yield from self.call_on(order, Phrase("The dispatcher has authorised it."))
        elif order.by_hand:
            self.await_(Phrase("The dispatcher has yet to authorise calling-on."))
        else:
            yield from self._signal(order)

    def _secure(self, order: JourneyOrder) -> Generator[Advice, None, bool]:
        """Work the key locks and the barriers, if the box has any. Returns whether the route may then be given."""
        apparatus, why = self.site.apparatus, Phrase("Set the route for track {track}.", track=order.route.label)
        if apparatus.keys:
            locked = all_of(*(apparatus.locked_at(f"points:{name}", at) for name, at in order.route.settings))
            yield from self._gear.toward(locked, why, "points-unlocked")
        if self._barriers:
            yield from self._barriers.shut_for(order.train, route := self._route_for(order))
            if not (self._barriers.are_down_for(route) and self._barriers.road_has_cleared(route)):
                return False
        for name in () if order.by_hand else signals_ahead(order):
            yield from self._gear.toward(self.site.signals[name].needs, why, "delay")
        return True

    def _object(self, order: JourneyOrder) -> Steps:
        why = Phrase("Something stands on that track.")
        if not order.has(self.seat, "object"):
            yield self.act("object", why, "track-occupied", train=order.train, remark="occupied")
        self.await_(why, watching=True)
        if not any(
            set(seen.tracks()) & order.route.tracks for seen in self.view.trains() if seen.number != order.train
        ):
            yield self.act("look", Phrase("See that the route is clear."), "no-look")

    def _report(self, order: JourneyOrder) -> Steps:
        journey = order.route
        tied = [name for name in journey.tied if order.by_hand and self.states[f"crossing:{name}"] != "dark"]
        yield from self.clamp(self.to_clamp(order, self.seat))
        for name in tied:
            if self.states[f"closing:{name}"] == "released":
                yield self.act("close", Phrase("No signal will close this crossing."), "crossing-unclosed", thing=name)
        if order.by_hand and not order.has(self.seat, "check-points"):
            yield self.act("check-points", Phrase("No locking proves these points."), "points-unchecked")
        if journey.guarded and self.states[f"watch:{self.seat}"] != "posted":
            self.await_(Phrase("The second signaller is on the way to the hand points."))
        elif any(self.states[f"crossing:{name}"] not in ("shut", "passing") for name in tied):
            self.await_(Phrase("The crossings' warning time is running."), watching=True)
        else:
            yield self.act(
                "report", Phrase("This route needs a spoken report."), "release-unreported", **words_of(order)
            )

    def _signal(self, order: JourneyOrder) -> Steps:
        part = order.route.box_part
        assert part
        home = self.hub.lines[part.line].home
        if (self.states[f"command:{home}"], self.states[f"block:{home}"]) != (part.name, "white"):
            self.await_(Phrase("The indicator does not yet show {route} with a white window.", route=part.name))
        elif not part.locked.holds(self.states):
            why = Phrase("The indicator agrees with the order.")
            yield from self.when_able(self.act("pull", why, "command-unordered", thing=part.name))
        elif order.route.guarded and self.states[f"watch:{self.seat}"] != "posted":
            self.await_(Phrase("The second signaller is on the way to the hand points."))
        elif self.states[f"route-block:{home}"] == "white":
            yield self.act("lock", Phrase("Locking the route block is your report."), "false-report", thing=home)
        elif self.states[f"lever:{part.signal}"] == "normal":
            yield from self.when_able(self.act("pull", Phrase("The route is locked."), "delay", thing=part.signal))
