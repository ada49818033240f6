"""The dispatcher: orders routes, releases the signals and starts the trains."""

from collections.abc import Iterator

from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND, hhmm
from fsm.core.guards import Is
from fsm.core.phrase import Phrase
from fsm.events import Event
from fsm.railway import Railway
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice
from scenarios.colleagues.keeper import Keeper
from scenarios.colleagues.line_work import LineWork
from scenarios.colleagues.register import Entry, Movement, Register
from scenarios.colleagues.regulator import Regulator

_ORDER_ARRIVAL_MS = 6 * MINUTE  # before it is due
_STOP_HOPING_MS = 4 * MINUTE  # a through train not yet accepted ahead is then let in to stop
_ORDER_DEPARTURE_MS = 200 * SECOND
_LOOK_IS_FRESH_MS = 200 * SECOND
_TRUST_THE_ARM_MS = 30 * SECOND  # with no two rings, the signal itself is believed


class Dispatcher(Keeper):
    def __init__(self, seat: str, railway: Railway) -> None:
        super().__init__(seat, railway)
        self._register = Register(seat, railway)
        self._regulator = Regulator(railway, self._register)
        self._line_work = LineWork(self, self._register, self._regulator)
        self._sidings_shut = self.apparatus.at_rest(self.apparatus.kept_by(seat, "points", "derailer"))

    def note(self, event: Event) -> None:
        self._register.note(event)

    def duties(self) -> Iterator[Advice]:
        moves = self._register.moves()
        for train in self._register.stray_orders:
            why = Phrase("Train {train} is not waiting for a route.", train=train)
            yield self.act("withdraw", why, "wrong-message", train=train)
        for entry, move in moves:
            yield from self._carry_on(entry, move)
        yield from self._line_work.messages()
        yield from super().duties()
        if not any(move.route.kind == "arrival" and not move.unreported for _, move in moves):
            yield from self.restore()
        for entry in self._regulator.in_hand():
            yield from self._order_arrival(entry)
            yield from self._order_departure(entry)
        for entry, move in moves:
            yield from self._ask_again(entry, move)

    def _end_is_free(self, line: str) -> bool:
        blocks = [f"block:{signal}" for signal in self.site.signals_on(line, "home", "starter")]
        idle = all(move.route.neighbour != line for _, move in self._register.moves())
        return idle and all(self.states[block] == "red" for block in blocks)

    def _order(self, entry: Entry, origin: str, destination: str, track: str) -> Iterator[Advice]:
        train, routes = entry.service.number, self.site.routes_for(origin, destination, track)
        if not (all(self._end_is_free(route.neighbour) for route in routes) and self.due(entry.not_before_ms)):
            return
        if self.in_the_way(train, routes):
            self.due(self.now_ms + 5 * SECOND)
            return
        if not self._sidings_shut.holds(self.states):
            return
        looked_ms = self._register.looked_ms
        if looked_ms is None or self.now_ms - looked_ms > _LOOK_IS_FRESH_MS:
            why = Phrase("Before each order, see for yourself that your part of the track is clear.")
            yield self.act("look", why, "no-look")
        why = Phrase("The block cannot show which track you mean, so the boxes get the route by telephone.")
        yield self.act("order", why, "no-order", train=train, origin=origin, destination=destination, track=track)

    def _order_arrival(self, entry: Entry) -> Iterator[Advice]:
        service = entry.service
        if entry.due_ms is None or entry.is_in or entry.halted_ms or "arrival" in entry.moves:
            return
        through = not service.stops and entry.leave_ms is not None and "departure" not in entry.moves
        order_ms = entry.due_ms - (_ORDER_ARRIVAL_MS if service.stops or through else _STOP_HOPING_MS)
        if not self.due(order_ms):
            what = Phrase(
                "The route for train {train} is to be ordered at {time}.", train=service.number, time=hhmm(order_ms)
            )
            self.await_(what)
        elif self._regulator.first_on_its_line(entry) and (track := self._regulator.track_for(entry)):
            yield from self._order(entry, service.origin, service.destination if through else "", track)

    def _order_departure(self, entry: Entry) -> Iterator[Advice]:
        service, arrival = entry.service, entry.moves.get("arrival")
        if entry.leave_ms is None or entry.left_ms is not None or "departure" in entry.moves:
            return
        on_its_way_in = service.stops and (entry.is_in or (arrival is not None and arrival.cleared_ms is not None))
        if entry.halted_ms is None and not on_its_way_in:
            return
        order_ms = self._start_ms(entry) - _ORDER_DEPARTURE_MS
        if self.due(order_ms):
            yield from self._order(entry, "", service.destination, entry.track)
        self.await_(
            Phrase("The route for train {train} is to be ordered at {time}.", train=service.number, time=hhmm(order_ms))
        )

    def _start_ms(self, entry: Entry) -> int:
        earliest_ms = (entry.leave_ms or 0) - settings.EARLY_DEPARTURE_S * SECOND
        return max(self._regulator.can_leave_ms(entry) - settings.START_S * SECOND, earliest_ms)

    def _is_clear(self, move: Movement) -> bool:
        return move.cleared_ms is not None and (move.announced or self.due(move.cleared_ms + _TRUST_THE_ARM_MS))

    def _may_release(self, entry: Entry, move: Movement) -> bool:
        departure = entry.moves.get("departure")
        if move.route.kind == "departure":
            arrival = entry.moves.get("arrival")
            agreed = entry.leave_ms is not None and move.route.track == entry.track
            return agreed and not (arrival and arrival.unreported and not entry.service.stops)
        if departure and not entry.service.stops and not self._is_clear(departure):
            return False
        # A starter still clear from this track would let the train run on unaccepted.
        left_clear = any(
            other is not entry and m.route.kind == "departure" and m.route.track == move.route.track and m.released
            for other, m in self._register.moves()
        )
        return not left_clear and self._regulator.next_to_let_in() in (entry, None)

    def _mend(self, entry: Entry, move: Movement) -> Advice | None:
        """What to do about an order that should not stand."""
        train, route = entry.service.number, move.route
        if route.kind == "arrival":
            unfit = entry.on_track or entry.due_ms is None or not self._regulator.first_on_its_line(entry)
            if move.cleared_ms is not None or not (unfit or self._regulator.is_misplaced(entry)):
                return None
            why = Phrase("Train {train} is not to come onto track {track} now.", train=train, track=route.track)
        elif route.track != entry.track or entry.is_out:
            why = Phrase("Train {train} will not be leaving from track {track}.", train=train, track=route.track)
        elif entry.leave_ms is None and entry.left_ms is None:
            why = Phrase("The next station has not accepted train {train}.", train=train)
        else:
            return None
        arrival = entry.moves.get("arrival")
        if arrival and arrival.cleared_ms is not None and not arrival.entered and not move.released:
            return None  # a withdrawal would take the home signal back too
        return self.act("withdraw", why, "wrong-message", train=train)

    def _carry_on(self, entry: Entry, move: Movement) -> Iterator[Advice]:
        train, route = entry.service.number, move.route
        if move.entered:
            self.await_(Phrase("The box will return the block when train {train} is complete.", train=train))
        elif mend := self._mend(entry, move):
            yield mend
        elif move.misheard:
            why = Phrase("The box has not repeated what you said. Give the order again.")
            yield Advice(move.words, why, "read-back")
        elif move.unreported:
            self.await_(Phrase("The boxes are preparing the route for train {train}.", train=train))
        elif not move.released:
            if self._may_release(entry, move) and not self.in_the_way(train, [route]):
                purpose = Phrase("Every report is in: give the box signal {signal}.", signal=route.signal)
                yield from self.toward(Is(f"block:{route.signal}", "white"), purpose, "release-unreported")
            self.await_(Phrase("Train {train} must wait its turn for the signal.", train=train))
        elif not move.rung and move.cleared_ms is None:
            why = Phrase("One ring asks the box to work the signal.")
            yield self.act("bell", why, "bell-code", target=self.site.box_of(route), amount=1)
        elif not self._is_clear(move):
            self.await_(Phrase("The box will ring twice when signal {signal} is clear.", signal=route.signal))
        else:
            yield from self._start(entry, move)

    def _start(self, entry: Entry, move: Movement) -> Iterator[Advice]:
        train = entry.service.number
        seen = self.sighting(train)
        standing = seen is not None and seen.state == "standing" and move.route.kind == "departure"
        if (seen and seen.state == "overran") or (standing and self.due(self._start_ms(entry))):
            why = Phrase("One signal serves both tracks, so the driver waits for your baton as well.")
            yield self.act("dispatch", why, "start-against-signal", train=train)
        self.await_(Phrase("The road is set for train {train}. Wait for it.", train=train))

    def _ask_again(self, entry: Entry, move: Movement) -> Iterator[Advice]:
        box, patience_ms = self.site.box_of(move.route), ASK_AGAIN_MS
        if move.unanswered and not move.entered:
            box, awaited = move.unanswered[0], "read-back"
        elif move.unreported and not move.entered:
            box, awaited, patience_ms = move.unreported[0], "report", 2 * ASK_AGAIN_MS
        elif move.released and (move.complete or (move.entered and self._regulator.is_locked_in(entry))):
            awaited = "block"
        elif move.released and move.cleared_ms is None and not move.entered:
            awaited = "signal"
        else:
            return
        if self.due(move.heard_ms + patience_ms):
            why = Phrase("The box has been silent for a while. Ask.")
            yield self.act("remind", why, train=entry.service.number, target=box, remark=awaited)
