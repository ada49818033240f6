"""The dispatcher: orders routes, releases the signals and starts the trains."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND, hhmm
from fsm.core.guards import Is
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.equipment.frame import NO_COMMAND
from fsm.equipment.tables import PROCEED, with_seat
from fsm.events import Changed, Done, Event
from fsm.live_view import LiveView
from fsm.running.routes import Route
from scenarios.colleagues.clerk import Clerk
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice
from scenarios.colleagues.duties.box_work import BoxWork
from scenarios.colleagues.fault_work import FaultWork
from scenarios.colleagues.line_work import LineWork
from scenarios.colleagues.local import LocalColleague
from scenarios.colleagues.permit_work import PermitWork
from scenarios.colleagues.register import OrderedRoute, TrainNotes, TrainRecord
from scenarios.colleagues.regulator import Regulator

_ORDER_ARRIVAL_MS = 6 * MINUTE  # before it is due
_STOP_HOPING_MS = 4 * MINUTE  # a through train not yet accepted ahead is then let in to stop
_ORDER_DEPARTURE_MS = 200 * SECOND
_LOOK_IS_FRESH_MS = 200 * SECOND
_TRUST_THE_ARM_MS = 30 * SECOND  # with no two rings, the signal itself is believed


def _may_shunt(entry: TrainRecord) -> bool:
    return bool(entry.service.siding) or entry.service.is_set


class Dispatcher(LocalColleague):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self.overlook_the_background()
        self._register = TrainNotes(view)
        self._regulator = Regulator(view, self._register)
        self._fault_work = FaultWork(self, self._register)
        self._box = self.box = BoxWork(self)  # idle, unless this seat works the signals of some line in person
        self._has_box = view.seat in self.site.boxes
        self._intended: list[Route] = []  # of its own routes, those that the present advice is preparing
        self._line_work = LineWork(self, self._register, self._regulator, self._fault_work, self._box.book)
        self._permit_work = PermitWork(self, self._register, self._regulator)
        self._clerk = Clerk(self, self.known_faults)
        self._shunted_ms = -self.site.shunting_ends_ms
        own = (route for route in self.site.routes.values() if self._is_own(route))
        set_for_trains = {f"points:{name}" for route in own for name, _ in route.points}
        self._frames = self.apparatus.ids_of("command")  # by their home signals
        self._sidings_shut = self.apparatus.at_rest(
            name for name in self.site.to_restore(view.seat, "points", "derailer") if name not in set_for_trains
        )

    def note(self, event: Event) -> None:
        self._register.note(event)
        self._regulator.closures.note(event)
        self._fault_work.note(event)
        self._clerk.note(event)
        self._line_work.note(event)
        if type(event) is Done:
            self._permit_work.note(event)
        if isinstance(event, Changed) and event.device.startswith("shunt:"):
            self._shunted_ms = event.time_ms
        if self._has_box:
            self._box.book.note(event)
            for train, route in self._box.take_on(self._register.train_for):
                self._register.take_on(train, route, event.time_ms)

    def _is_own(self, route: Route) -> bool:
        return self.site.box_of(route) == self.seat

    def duties(self) -> Iterator[Advice]:
        moves, box, self._intended = self._register.moves(), self._box, []
        if self._has_box:
            yield from box.watch_for_tails()
        if self.known_faults.modes:
            yield from self.known_faults.announcements()
        if self._has_box:
            if any(map(box.errands.stays_with_the_train, box.book.orders)):
                return
            yield from box.lower_for_trains()
        yield from self._fault_work.urgent()
        for train in self._register.stray_orders:
            why = Phrase("Train {train} is not waiting for a route.", train=train)
            yield self.act("withdraw", why, "wrong-message", train=train)
        for entry, move in moves:
            yield from self._carry_on(entry, move)
        if self._has_box:
            yield from box.finish_routes()
        yield from self._line_work.messages()
        yield from self._free_the_frames()
        yield from self._fault_work.duties()
        yield from self._permit_work.duties()
        yield from self.known_faults.tagging()
        if self._borrowed:
            yield from super().duties()
        if shunts := any(_may_shunt(entry) for entry in self._register.entries.values()):
            yield from self._let_shunt()
        arriving = any(move.route.kind == "arrival" and not move.unreported for _, move in moves)
        if not (shunting := shunts and self._is_shunting()):
            if not (arriving or self._has_box):
                yield from self.restore()
            for entry in self._regulator.in_hand():
                yield from self._order_arrival(entry)
                yield from self._order_departure(entry)
        if self._has_box:
            routes = [*self._intended, *(route for _, route in box.active)]
            yield from box.put_signals_back(routes)
            yield from box.raise_barriers(routes)
            if not (routes or arriving or shunting):
                yield from box.tidy()
        yield from self._clerk.duties()
        if self._has_box and not box.active:
            yield from box.errands.when_idle()
        for entry, move in moves:
            yield from () if self._is_own(move.route) else self._ask_again(entry, move)

    def _free_the_frames(self) -> Iterator[Advice]:
        """Release each route block and put its command back, once no train holds that frame's signals."""
        for home in self._frames:
            line = self.site.signals[home].line
            if not any(move.released and move.route.neighbour == line for _, move in self._register.moves()):
                why = Phrase("No train needs it any more.")
                if self.known_faults.has("block-instrument", home) and self.states[f"block:{home}"] == "white":
                    yield from self.possible(self.act("force", why, "not-restored", thing=home))
                else:
                    yield from self.toward(Is(f"command:{home}", NO_COMMAND), why, "not-restored")

    def _shunts(self, state: str) -> list[TrainRecord]:
        entries = self._register.entries.values()
        return [e for e in entries if _may_shunt(e) and self.states[f"shunt:{e.service.number}"] == state]

    def _is_shunting(self) -> bool:
        return bool(self._shunts("allowed"))

    def _let_shunt(self) -> Iterator[Advice]:
        for entry in self._shunts("allowed"):
            for shunter in self.site.with_role("shunter")[:1]:
                for key in (key for key in self._keys_for(shunter) if key not in entry.keys_handed):
                    purpose = Phrase("The shunter needs the keys of the sidings.")
                    yield from self.toward(Is(f"key:{key}", with_seat(shunter)), purpose, "keys-not-kept")
            self.await_(Phrase("The shunter will report when the sidings are locked again."))
            return
        coming = any(e.service.origin and not e.is_in and self._may_come_in(e) for e in self._regulator.in_hand())
        going = self._has_box and any(e.leave_ms is not None and e.left_ms is None for e in self._regulator.in_hand())
        for entry in self._shunts("requested") if not (coming or going or self._register.moves()) else ():
            if self._has_box:  # the shunter counts on them, and a panel leaves them as they lie
                own = self.apparatus.at_rest(self.apparatus.kept_by(self.seat, "points"))
                yield from self.toward(own, Phrase("Put everything back to rest."), "not-restored")
            if self.rest.holds(self.states) and entry.halted_ms is not None and self._regulator.can_shunt(entry):
                why = Phrase("No train is due, so the siding can be worked.")
                yield self.act("allow-shunt", why, "shunt-unallowed", train=entry.service.number)

    def _keys_for(self, shunter: str) -> list[str]:
        """The key rings, and the dispatcher's loose keys that fit a lock which the shunter works."""
        apparatus, in_hand = self.apparatus, with_seat(self.seat)
        rings = [name for name, lock in apparatus.locks.items() if lock.kind == "ring"]
        loose = (name for name in apparatus.keys if apparatus.devices[f"key:{name}"].rest == in_hand)
        worked = {
            id_of(name)
            for name, device in apparatus.devices.items()
            if kind_of(name) == "lock" and shunter in device.seats
        }
        return rings + [
            name for name in loose if name not in rings and not worked.isdisjoint(apparatus.keys[name].fits)
        ]

    def _may_come_in(self, entry: TrainRecord) -> bool:
        return entry.on_its_way and (
            self._register.has_block(entry.service.origin) or bool(self._regulator.track_for(entry))
        )

    def _end_is_free(self, line: str) -> bool:
        consents = [f"consent:{signal}" for signal in self.site.signals_on(line, "home", "starter")]
        idle = not any(self.site.at_one_end(move.route.neighbour, line) for _, move in self._register.moves())
        return idle and all(self.states[consent] == "held" for consent in consents)

    def _has_line(self, entry: TrainRecord) -> bool:
        return entry.leave_ms is not None or self._permit_work.may_send(entry)

    def _order(self, entry: TrainRecord, origin: str, destination: str, track: str) -> Iterator[Advice]:
        train, routes = entry.service.number, self.site.routes_for(origin, destination, track)
        if not (all(self._end_is_free(route.neighbour) for route in routes) and self.due(entry.not_before_ms)):
            return
        if self.in_the_way(train, routes):
            self.look_again()
            return
        if not self._sidings_shut.holds(self.states):
            return
        if routes and self._is_own(routes[0]):
            yield from self._set_in_person(entry, routes[0])
            return
        yield from self._look()
        why = Phrase("The block cannot show which track you mean, so the boxes get the route by telephone.")
        yield self.act("order", why, "no-order", train=train, origin=origin, destination=destination, track=track)

    def _look(self) -> Iterator[Advice]:
        looked_ms = self._register.looked_ms
        if looked_ms is None or self.now_ms - looked_ms > _LOOK_IS_FRESH_MS:
            why = Phrase("Before each order, see for yourself that your part of the track is clear.")
            yield self.act("look", why, "no-look")

    def _set_in_person(self, entry: TrainRecord, route: Route) -> Iterator[Advice]:
        """With no box to prepare the route meanwhile, nothing is begun until the signal may be given."""
        train = entry.service.number
        busy = [*self._intended, *(own for _, own in self._box.active)]
        if any(self.site.at_one_end(route.neighbour, other.neighbour) for other in busy):
            return
        if not self._may_release(entry, OrderedRoute(route, Action(self.seat, "order"), [], 0, [])):
            self.await_(Phrase("Train {train} must wait its turn for the signal.", train=train))
            return
        self._intended.append(route)
        if not route.circuits or self.known_faults.hinders(route):
            yield from self._look()
        yield from self._box.give_in_person(train, route)

    def _has_own_end(self, entry: TrainRecord) -> bool:
        ends = (self.site.lines.get(line) for line in (entry.service.origin, entry.service.destination))
        return self._has_box and any(line and line.box == self.seat for line in ends)

    def _order_arrival(self, entry: TrainRecord) -> Iterator[Advice]:
        service = entry.service
        if entry.due_ms is None or entry.is_in or entry.halted_ms or "arrival" in entry.moves or not entry.on_its_way:
            return
        through = not service.stops and entry.leave_ms is not None and "departure" not in entry.moves
        order_ms = entry.due_ms - (_ORDER_ARRIVAL_MS if service.stops or through else _STOP_HOPING_MS)
        if not self.due(order_ms):
            what = Phrase(
                "The route for train {train} is to be ordered at {time}.", train=service.number, time=hhmm(order_ms)
            )
            self.await_(what)
        elif self._regulator.first_on_its_line(entry) and (track := self._regulator.track_for(entry)):
            yield from self._order(
                entry, service.origin, service.destination * (through and not self._has_own_end(entry)), track
            )

    def _order_departure(self, entry: TrainRecord) -> Iterator[Advice]:
        service, arrival = entry.service, entry.moves.get("arrival")
        if entry.left_ms is not None or "departure" in entry.moves or not self._has_line(entry):
            return
        apart = service.stops or self._has_own_end(entry)  # else its two routes are ordered together
        on_its_way_in = apart and (entry.is_in or (arrival is not None and arrival.cleared_ms is not None))
        if entry.halted_ms is None and not on_its_way_in:
            return
        order_ms = self._start_ms(entry) - _ORDER_DEPARTURE_MS
        if self.due(order_ms):
            yield from self._order(entry, "", service.destination, entry.track)
        self.await_(
            Phrase("The route for train {train} is to be ordered at {time}.", train=service.number, time=hhmm(order_ms))
        )

    def _start_ms(self, entry: TrainRecord) -> int:
        earliest_ms = (entry.leave_ms or 0) - settings.EARLY_DEPARTURE_S * SECOND
        if entry.leave_ms is None:
            earliest_ms = self._permit_work.earliest_ms(entry.service.destination)
        return max(self._regulator.can_leave_ms(entry) - settings.START_S * SECOND, earliest_ms)

    def _is_clear(self, move: OrderedRoute) -> bool:
        if move.by_hand:
            signal = move.route.signal
            return not self.site.has_calling_on(signal) or self.states[f"signal:{signal}"] in PROCEED
        announced = move.announced or not self._rings(move.route)
        return move.cleared_ms is not None and (announced or self.due(move.cleared_ms + _TRUST_THE_ARM_MS))

    def _rings(self, route: Route) -> bool:
        return self.site.has_bell(self.site.box_of(route))

    def _may_release(self, entry: TrainRecord, move: OrderedRoute) -> bool:
        departure, route = entry.moves.get("departure"), move.route
        guarded = [n for n in self._fault_work.unwarned(entry, route.neighbour) if self._guards(route, n)]
        if guarded or (route.kind == "departure" and self._fault_work.holds(entry.service.number)):
            return False
        if move.route.kind == "departure":
            arrival = entry.moves.get("arrival")
            agreed = self._has_line(entry) and route.track == entry.track
            agreed = agreed and (self.known_faults.hinders(route) or not self._line_work.is_held_back(route.neighbour))
            return agreed and not (arrival and arrival.unreported and not entry.service.stops)
        if departure and not entry.service.stops and not self._is_clear(departure):
            return False
        # A starter still clear from this track would let the train run on unaccepted.
        left_clear = any(
            other is not entry and m.route.kind == "departure" and m.route.track == move.route.track and m.released
            for other, m in self._register.moves()
        )
        another = any(m is not move and m.route.kind == "arrival" and m.released for _, m in self._register.moves())
        if left_clear or another or not self.due(self._shunted_ms + self.site.shunting_ends_ms):
            return False
        return self._regulator.next_to_let_in() in (entry, None)

    def _guards(self, route: Route, crossing: str) -> bool:
        return route.kind == "departure" or self.site.is_inside(crossing, route.neighbour)

    def _mend(self, entry: TrainRecord, move: OrderedRoute) -> Advice | None:
        """What to do about an order that should not stand."""
        train, route = entry.service.number, move.route
        if route.kind == "arrival":
            unfit = entry.on_track or entry.due_ms is None or not self._regulator.first_on_its_line(entry)
            if move.cleared_ms is not None or not (unfit or self._regulator.is_misplaced(entry)):
                return None
            why = Phrase("Train {train} is not to come onto track {track} now.", train=train, track=route.track)
        elif route.track != entry.track or (entry.is_out and entry.left_ms is not None):
            why = Phrase("Train {train} will not be leaving from track {track}.", train=train, track=route.track)
        elif entry.left_ms is None and not self._has_line(entry):
            why = Phrase("The next station has not accepted train {train}.", train=train)
        else:
            return None
        if self._is_own(route):
            return None if self._box.may_be_trusted(train, route) else next(self._box.put_back(route.signal), None)
        arrival = entry.moves.get("arrival")
        if arrival and arrival.cleared_ms is not None and not arrival.entered and not move.released:
            return None  # a withdrawal would take the home signal back too
        return self.act("withdraw", why, "wrong-message", train=train)

    def _carry_on(self, entry: TrainRecord, move: OrderedRoute) -> Iterator[Advice]:
        train, route = entry.service.number, move.route
        if move.entered:
            self.await_(Phrase("The box will return the block when train {train} is complete.", train=train))
        elif mend := self._mend(entry, move):
            yield mend
        elif self._is_own(route):
            for order, _ in (each for each in self._box.active if each[1] is route):
                yield from self._box.work_the_signal(order, route)
            yield from self._start(entry, move) if self._is_clear(move) else ()
        elif move.misheard:
            why = Phrase("The box has not repeated what you said. Give the order again.")
            yield Advice(move.words, why, "read-back")
        elif move.unreported:
            self.await_(Phrase("The boxes are preparing the route for train {train}.", train=train))
        elif not move.by_hand and move.cleared_ms is None and self._box.is_hindered(route):
            if self._may_release(entry, move) and not self.in_the_way(train, [route]):
                why = Phrase("Signal {signal} cannot be cleared, so your word takes its place.", signal=route.signal)
                yield self.act("authorise", why, "unauthorised", train=train, thing=route.signal)
            self.await_(Phrase("Train {train} must wait its turn for the signal.", train=train))
        elif move.by_hand:
            yield from self._start(entry, move) if self._is_clear(move) else ()
        elif not move.released:
            if self._may_release(entry, move) and not self.in_the_way(train, [route]):
                purpose = Phrase("Every report is in: give the box signal {signal}.", signal=route.signal)
                yield from self.toward(route.released, purpose, "release-unreported")
            self.await_(Phrase("Train {train} must wait its turn for the signal.", train=train))
        elif not move.rung and move.cleared_ms is None and self._rings(route):
            why = Phrase("One ring asks the box to work the signal.")
            yield self.act("bell", why, "bell-code", target=self.site.box_of(route), amount=1)
        elif not self._is_clear(move):
            self.await_(Phrase("The box will ring twice when signal {signal} is clear.", signal=route.signal))
        else:
            yield from self._start(entry, move)

    def _start(self, entry: TrainRecord, move: OrderedRoute) -> Iterator[Advice]:
        train = entry.service.number
        seen = self.sighting(train)
        standing = seen is not None and seen.state == "standing" and move.route.kind == "departure"
        if standing:
            yield from self._papers(entry, move)
        fit = not (self._fault_work.holds(train) or self._fault_work.unwarned(entry, move.route.neighbour))
        if (seen and seen.state == "overran") or (standing and fit and self.due(self._start_ms(entry))):
            why = Phrase("Its time has come, and its signals are clear.")
            if len({route.track for route in self.site.routes.values() if route.signal == move.route.signal}) > 1:
                why = Phrase("One signal serves both tracks, so the driver waits for your baton as well.")
            yield self.act("dispatch", why, "start-against-signal", train=train)
        self.await_(Phrase("The road is set for train {train}. Wait for it.", train=train))

    def _papers(self, entry: TrainRecord, move: OrderedRoute) -> Iterator[Advice]:
        train = entry.service.number
        if entry.service.kind == "pmd" and "V-PMD" not in entry.forms:
            why = Phrase("The order tells the driver how far to go, and when to be back.")
            yield self.act("write", why, "no-written-order", train=train, remark="V-PMD")
        if entry.leave_ms is None:
            yield from self._permit_work.papers(entry)
        if move.by_hand and "Z" not in entry.forms and not self.site.has_calling_on(move.route.signal):
            why = Phrase("No driver leaves past a signal at stop without this order.")
            yield self.act("write", why, "unauthorised", train=train, remark="Z")

    def _ask_again(self, entry: TrainRecord, move: OrderedRoute) -> Iterator[Advice]:
        box, patience_ms = self.site.box_of(move.route), ASK_AGAIN_MS
        if move.unanswered and not move.entered:
            box, awaited = move.unanswered[0], "read-back"
        elif move.unreported and not move.entered:
            box, awaited, patience_ms = move.unreported[0], "report", 2 * ASK_AGAIN_MS
        elif move.released and (move.complete or (move.entered and self._regulator.is_locked_in(entry))):
            awaited = "block"
        elif move.released and move.cleared_ms is None and not (move.entered or move.by_hand):
            awaited = "signal"
        else:
            return
        if self.due(max(move.heard_ms + patience_ms, self.view.away_ms(box) - MINUTE)):
            why = Phrase("The box has been silent for a while. Ask.")
            yield self.act("remind", why, train=entry.service.number, target=box, remark=awaited)
