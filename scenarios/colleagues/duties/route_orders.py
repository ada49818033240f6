"""The dispatcher's side of each route: ordering it, giving its signal, and starting the train."""

from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND, hhmm
from fsm.core.guards import Is
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.equipment.frame import NO_COMMAND
from fsm.equipment.tables import PROCEED
from fsm.events import Changed, Overran, Passed, Ready
from fsm.listening import on, subjects
from fsm.orders.routes import RouteOrder
from fsm.running.routes import Route
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice, Duty, Steps, Urgency, step
from scenarios.colleagues.duties.degraded_working import FaultMeasures
from scenarios.colleagues.duties.interlocking import Interlocking
from scenarios.colleagues.duties.lookout import Lookout
from scenarios.colleagues.duties.own_tracks import OwnTracks, PermitWorking
from scenarios.colleagues.duties.signals import LET_IT_DRAW_ON, Signals, road_is_set
from scenarios.colleagues.duties.written_orders import DriverWarnings
from scenarios.colleagues.notes.faults import KnownFaults
from scenarios.colleagues.notes.papers import Papers
from scenarios.colleagues.notes.trains import TrainNotes, TrainRecord
from scenarios.colleagues.planning.regulator import Regulator

_ORDER_ARRIVAL_MS = 6 * MINUTE  # before it is due
_STOP_HOPING_MS = 4 * MINUTE  # a through train not yet accepted ahead is then let in to stop
_ORDER_DEPARTURE_MS = 200 * SECOND
_TRUST_THE_ARM_MS = 30 * SECOND  # with no two rings, the signal itself is believed


class RouteOrders(Duty):
    WAKES_FOR = (
        *subjects(Changed, "consent", "signal", "block", "route-block", "route-lever", "permit", "section"),
        *subjects(Changed, "train overran"),
        *subjects(Passed, "track-in front", "track-clear tail", "track-out tail"),
        *subjects(Ready),
        *subjects(Overran),
    )

    def set_up(self) -> None:
        site, uses, self._book = self.site, self.uses, self.view.routes
        self._faults, self._gear, self._notes = uses(KnownFaults), uses(Interlocking), uses(TrainNotes)
        self._plan, self._lines, self._permit = uses(Regulator), uses(OwnTracks), uses(PermitWorking)
        self._warnings, self._papers, self._lookout = uses(DriverWarnings), uses(Papers), uses(Lookout)
        self._has_box = self.seat in site.boxes
        self._shunted_ms = -site.shunting_ends_ms
        set_for_trains = {f"points:{n}" for r in site.routes.values() if self._book.is_own(r) for n, _ in r.points}
        sidings = (name for name in site.to_restore(self.seat, "points", "derailer") if name not in set_for_trains)
        self._sidings_shut, self._frames = site.apparatus.at_rest(sidings), site.apparatus.ids_of("command")
        uses(FaultMeasures).in_use.append(self._is_leaving_by)
        if self._has_box:
            self._signals = uses(Signals)

    @on(Changed, "shunt")
    def _shunted(self, event: Changed) -> None:
        self._shunted_ms = event.time_ms

    def _is_leaving_by(self, line: str) -> bool:
        return any((order.route.kind, order.route.neighbour) == ("departure", line) for order in self._book.live())

    @step(Urgency.ROUTE)
    def carry_on(self) -> Steps:
        for order in self._book.live():
            if entry := self._notes.entries.get(order.train):
                yield from self._carry_on(entry, order)
            elif order.spoken and not order.entered:
                why = Phrase("Train {train} is not waiting for a route.", train=order.train)
                yield self.act("withdraw", why, "wrong-message", train=order.train)

    @step(Urgency.ROUTE)
    def move_on_overruns(self) -> Steps:
        """A train can come to a stand so far past its starter that its order is spent."""
        for train, entry in self._notes.entries.items():
            accepted_and_gone = entry.leave_ms is not None and entry.seen.left_ms is not None
            if accepted_and_gone and self.train_state(train) == "overran" and not self._book.of(train):
                yield self.act("dispatch", LET_IT_DRAW_ON, "delay", train=train)

    @step(Urgency.YARD)
    def free_the_frames(self) -> Steps:
        """Release each route block and put its command back, once no train holds that frame's signals."""
        for home in self._frames:
            if not any(o.given and o.route.neighbour == self.site.signals[home].line for o in self._book.live()):
                why = Phrase("No train needs it any more.")
                if self._faults.has("block-instrument", home) and self.states[f"block:{home}"] == "white":
                    yield from self.possible(self.act("force", why, "not-restored", thing=home))
                else:
                    yield from self._gear.toward(Is(f"command:{home}", NO_COMMAND), why, "not-restored")

    @step(Urgency.BEGIN)
    def order_routes(self) -> Steps:
        if not (self._has_box or self._book.is_busy()):
            yield from self._gear.restore()
        for entry in () if self._book.shunting else self._plan.in_hand():
            yield from self._order_arrival(entry)
            yield from self._order_departure(entry)

    def _end_is_free(self, line: str) -> bool:
        consents = (f"consent:{signal}" for signal in self.site.signals_on(line, "home", "starter"))
        idle = not any(self.site.at_one_end(order.route.neighbour, line) for order in self._book.live())
        return idle and all(self.states[consent] == "held" for consent in consents)

    def _has_line(self, entry: TrainRecord) -> bool:
        return entry.leave_ms is not None or self._permit.may_send(entry)

    def _order(self, entry: TrainRecord, origin: str, destination: str, track: str) -> Steps:
        train, routes = entry.train, self.site.routes_for(origin, destination, track)
        if not (
            routes and all(self._end_is_free(route.neighbour) for route in routes) and self.due(entry.not_before_ms)
        ):
            return
        if self.view.in_the_way(train, routes):
            self.look_again()
        elif not self._sidings_shut.holds(self.states):
            self.me.watching = True
        elif self._book.is_own(routes[0]):
            yield from self._set_in_person(entry, routes[0])
        else:
            yield from self._lookout.look()
            why = Phrase("The block cannot show which track you mean, so the boxes get the route by telephone.")
            yield self.act("order", why, "no-order", train=train, origin=origin, destination=destination, track=track)

    def _set_in_person(self, entry: TrainRecord, route: Route) -> Steps:
        """With no box to prepare the route meanwhile, nothing is begun until the signal may be given."""
        busy = [*self._signals.intended, *(order.route for order in self._signals.active if order.train != entry.train)]
        if not any(self.site.at_one_end(route.neighbour, o.neighbour) for o in busy) and self._may_give(entry, route):
            yield from self._signals.give_in_person(entry.train, route)

    def _has_own_end(self, entry: TrainRecord) -> bool:
        ends = (self.site.lines.get(line) for line in (entry.service.origin, entry.service.destination))
        return self._has_box and any(line and line.box == self.seat for line in ends)

    def _is_time_to_order(self, entry: TrainRecord, order_ms: int) -> bool:
        if not (due := self.due(order_ms)):
            time = hhmm(order_ms)
            self.await_(Phrase("The route for train {train} is to be ordered at {time}.", train=entry.train, time=time))
        return due

    def _order_arrival(self, entry: TrainRecord) -> Steps:
        service, seen = entry.service, entry.seen
        if entry.due_ms is None or seen.is_in or seen.halted_ms or self._book.get(entry.train, "arrival"):
            return
        through = not service.stops and entry.leave_ms is not None and not self._book.get(entry.train, "departure")
        order_ms = entry.due_ms - (_ORDER_ARRIVAL_MS if service.stops or through else _STOP_HOPING_MS)
        is_time = entry.on_its_way and self._is_time_to_order(entry, order_ms)
        if is_time and self._plan.first_on_its_line(entry) and not self._plan.gives_way(entry):
            onward = service.destination * (through and not self._has_own_end(entry))
            yield from self._order(entry, service.origin, onward, self._plan.track_for(entry))

    def _order_departure(self, entry: TrainRecord) -> Steps:
        service, seen, arrival = entry.service, entry.seen, self._book.get(entry.train, "arrival")
        if seen.left_ms is not None or self._book.get(entry.train, "departure") or not self._has_line(entry):
            return
        apart = service.stops or self._has_own_end(entry)  # else its two routes are ordered together
        on_its_way_in = apart and (seen.is_in or (arrival is not None and arrival.cleared_ms is not None))
        here = seen.halted_ms is not None or on_its_way_in
        if here and self._is_time_to_order(entry, self._start_ms(entry) - _ORDER_DEPARTURE_MS):
            yield from self._order(entry, "", service.destination, seen.track)

    def _start_ms(self, entry: TrainRecord) -> int:
        earliest_ms = (entry.leave_ms or 0) - settings.EARLY_DEPARTURE_S * SECOND
        if entry.leave_ms is None:
            earliest_ms = self._permit.next_ms(entry.service.destination)
        return max(self._plan.can_leave_ms(entry) - settings.START_S * SECOND, earliest_ms)

    def _is_clear(self, order: RouteOrder) -> bool:
        signal, box = order.route.signal, order.box
        if order.by_hand:
            return not self.site.has_calling_on(signal) or self.states[f"signal:{signal}"] in PROCEED
        announced = order.has(box, "bell-2") or not self.site.has_bell(box)
        return order.cleared_ms is not None and (announced or self.due(order.cleared_ms + _TRUST_THE_ARM_MS))

    def _is_held(self, train: str) -> bool:
        """Whether the train must stand until its tail has been accounted for."""
        return mode("tail-missing", train) in self._faults.modes

    def _may_give(self, entry: TrainRecord, route: Route) -> bool:
        if not (may := self._is_its_turn(entry, route) and not self.view.in_the_way(entry.train, [route])):
            self.await_(Phrase("Train {train} must wait its turn for the signal.", train=entry.train), watching=True)
        return may

    def _is_its_turn(self, entry: TrainRecord, route: Route) -> bool:
        train, line, leaves = entry.train, route.neighbour, route.kind == "departure"
        if any(leaves or self.site.is_inside(name, line) for name in self._warnings.unwarned(train, line)):
            return False
        other_end = self._book.get(train, "arrival" if leaves else "departure")
        if leaves:
            agreed = self._has_line(entry) and route.track == entry.seen.track and not self._is_held(train)
            agreed = agreed and (self._faults.hinders(route) or not self._lines.is_held_back(line))
            return agreed and not (other_end and self._book.unreported(other_end) and not entry.service.stops)
        if other_end and not entry.service.stops and not self._is_clear(other_end):
            return False
        # One train comes in at a time, and a starter still clear from this track would let it run on unaccepted.
        given = (order.route for order in self._book.live() if order.given and order.train != train)
        if any(other.kind == "arrival" or other.track == route.track for other in given):
            return False
        return self.due(self._shunted_ms + self.site.shunting_ends_ms) and self._plan.next_to_let_in() in (entry, None)

    def _mend(self, entry: TrainRecord, order: RouteOrder) -> Advice | None:
        """What to do about an order that should not stand."""
        train, route, seen = entry.train, order.route, entry.seen
        if route.kind == "arrival":
            unfit = seen.on_track or entry.due_ms is None or not self._plan.first_on_its_line(entry)
            unfit = unfit or (not order.given and self._plan.gives_way(entry))
            if order.cleared_ms is not None or not (unfit or self._plan.is_misplaced(entry)):
                return None
            why = Phrase("Train {train} is not to come onto track {track} now.", train=train, track=route.track)
        elif self.train_state(train) in ("overrunning", "overran") and seen.left_ms is not None:
            return None  # it is past its signal, and needs the route more than ever
        elif route.track != seen.track or (seen.is_out and seen.left_ms is not None):
            why = Phrase("Train {train} will not be leaving from track {track}.", train=train, track=route.track)
        elif seen.left_ms is None and not self._has_line(entry):
            why = Phrase("The next station has not accepted train {train}.", train=train)
        else:
            return None
        if self._book.is_own(route) and order.given:
            return None if self._signals.may_be_trusted(order) else next(self._signals.put_back(route.signal), None)
        arrival = self._book.get(train, "arrival")
        if arrival and arrival.cleared_ms is not None and not arrival.entered and not order.given:
            return None  # a withdrawal would take the home signal back too
        too_late = order.cleared_ms is not None and order.has(self.site.box_of(route), "object")
        return None if too_late else self.act("withdraw", why, "wrong-message", train=train)

    def _carry_on(self, entry: TrainRecord, order: RouteOrder) -> Steps:
        train, route, box = entry.train, order.route, order.box
        if order.entered:
            self.await_(Phrase("The box will return the block when train {train} is complete.", train=train))
        elif mend := self._mend(entry, order):
            yield mend
        elif box == self.seat:
            yield from self._signals.work_the_signal(order) if order.given else self._set_in_person(entry, route)
            yield from self._start(entry, order) if self._is_clear(order) else ()
        elif order.misheard:
            yield Advice(
                order.words, Phrase("The box has not repeated what you said. Give the order again."), "read-back"
            )
        elif self._book.unreported(order):
            self.await_(Phrase("The boxes are preparing the route for train {train}.", train=train))
        elif order.by_hand:
            yield from self._start(entry, order) if self._is_clear(order) else ()
        elif order.cleared_ms is None and self._faults.hinders(route):
            if self._may_give(entry, route):
                why = Phrase("Signal {signal} cannot be cleared, so your word takes its place.", signal=route.signal)
                yield self.act("authorise", why, "unauthorised", train=train, thing=route.signal)
        elif not order.given:
            if self._may_give(entry, route):
                purpose = Phrase("Every report is in: give the box signal {signal}.", signal=route.signal)
                yield from self._gear.toward(route.released, purpose, "release-unreported")
        elif not order.has(self.seat, "bell-1") and order.cleared_ms is None and self.site.has_bell(box):
            yield self.act(
                "bell", Phrase("One ring asks the box to work the signal."), "bell-code", target=box, amount=1
            )
        elif self._is_clear(order):
            yield from self._start(entry, order)
        else:
            self.await_(Phrase("The box will ring twice when signal {signal} is clear.", signal=route.signal))

    def _start(self, entry: TrainRecord, order: RouteOrder) -> Steps:
        train, route, seen = entry.train, order.route, self.view.sighting(entry.train)
        standing = seen is not None and seen.state == "standing" and route.kind == "departure"
        if standing:
            yield from self._write_orders(entry, order)
        fit = not (self._is_held(train) or self._warnings.unwarned(train, route.neighbour))
        # With no signal to work, the box may still be on its way back from a report, and miss the tail.
        back_ms = self.view.away_ms(order.box) - MINUTE if order.by_hand else 0
        if (seen and seen.state == "overran") or (standing and fit and self.due(max(self._start_ms(entry), back_ms))):
            why = Phrase("Its time has come, and its signals are clear.")
            if len({other.track for other in self.site.routes.values() if other.signal == route.signal}) > 1:
                why = Phrase("One signal serves both tracks, so the driver waits for your baton as well.")
            yield self.act("dispatch", why, "start-against-signal", train=train)
        self.await_(road_is_set(train))

    def _write_orders(self, entry: TrainRecord, order: RouteOrder) -> Steps:
        train = entry.train
        if entry.service.kind == "pmd" and not self._papers.has(train, "V-PMD"):
            why = Phrase("The order tells the driver how far to go, and when to be back.")
            yield self.act("write", why, "no-written-order", train=train, remark="V-PMD")
        if entry.leave_ms is None:
            yield from self._permit.papers(entry)
        if order.by_hand and not (self._papers.has(train, "Z") or self.site.has_calling_on(order.route.signal)):
            why = Phrase("No driver leaves past a signal at stop without this order.")
            yield self.act("write", why, "unauthorised", train=train, remark="Z")

    @step(Urgency.IDLE)
    def ask_again(self) -> Steps:
        for order in self._book.live():
            box, patience_ms, entry = order.box, ASK_AGAIN_MS, self._notes.entries.get(order.train)
            unreported = [] if order.entered else self._book.unreported(order)
            if unanswered := [seat for seat in unreported if not order.is_answered_by(seat)]:
                box, awaited = unanswered[0], "read-back"
            elif unreported:
                box, awaited, patience_ms = unreported[0], "report", 2 * ASK_AGAIN_MS
            elif box == self.seat or not order.given:
                continue
            elif order.through or (order.entered and entry and self._plan.is_locked_in(entry)):
                awaited = "block"
            elif order.cleared_ms is None and not (order.entered or order.by_hand):
                awaited = "signal"
            else:
                continue
            if self.due(max(order.heard_ms + patience_ms, self.view.away_ms(box) - MINUTE)):
                why = Phrase("The box has been silent for a while. Ask.")
                yield self.act("remind", why, train=order.train, target=box, remark=awaited)
