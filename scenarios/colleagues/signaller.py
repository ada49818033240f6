"""The signaller: answers orders, sets routes, works the signals and the crossings."""

from collections.abc import Iterator

from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND, hhmm
from fsm.core.guards import AllOf, Is, all_of
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.equipment.apparatus import Move
from fsm.events import Event
from fsm.railway import Railway
from fsm.running.routes import Route
from fsm.running.train import MOVING
from scenarios.colleagues.clerk import Clerk
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice
from scenarios.colleagues.errands import Errands
from scenarios.colleagues.keeper import Keeper
from scenarios.colleagues.route_book import LONG_WALK_KM, Order, RouteBook

_NOT_WORTH_RAISING_MS = 70 * SECOND
_OVERDUE_MS = 12 * MINUTE


class Signaller(Keeper):
    def __init__(self, seat: str, railway: Railway, *, keeps_books: bool) -> None:
        super().__init__(seat, railway)
        self.overlook_the_background()
        self._book = RouteBook(seat, self.site, self.states, self.services.values())
        self._clerk = Clerk(self, self.known_faults, keeps_books=keeps_books)
        self._errands = Errands(self, self._book)
        self._signals = [id_of(block) for block in self.apparatus.kept_by(seat, "block")]
        self._crossings = {id_of(barrier): barrier for barrier in self.apparatus.kept_by(seat, "barrier")}
        self._put_back = {signal: self._signal_at_rest(signal) for signal in self._signals}
        self._goals = {route[:3]: self._goals_for(route) for route in self.site.routes.values()}

    def _goals_for(self, route: Route) -> tuple[AllOf, AllOf]:
        """The route set with its signal clear; and with its distants clear too."""
        signalled = all_of(*self._own_points(route), Is(f"lever:{route.signal}", "pulled"))
        return signalled, all_of(signalled, *(Is(f"lever:{d}", "pulled") for d in self.site.distants_of(route.signal)))

    def _signal_at_rest(self, signal: str) -> AllOf:
        lever, locks = f"lever:{signal}", self.apparatus.locks
        keys = [f"key:{locks[name].keys[0]}" for name in self.apparatus.locks_on.get(lever, ())]
        return self.apparatus.at_rest([lever, *keys, f"block:{signal}"])

    def note(self, event: Event) -> None:
        self._book.note(event)
        self._clerk.note(event)

    def before(self, move: Move) -> Iterator[Advice]:
        """Before a long walk to the points, the road is shut for any train that is expected."""
        if move.km is not None and abs(move.km - self.site.seats[self.seat].km) > LONG_WALK_KM:
            yield from self._errands.shut_roads()
        yield from super().before(move)

    def duties(self) -> Iterator[Advice]:
        orders, in_hand = self._book.orders, self._book.in_hand()
        active = [(order, order.own) for order in in_hand if order.own]
        if orders:
            yield from self._watch_for_tails()
        if self.known_faults.modes:
            yield from self.known_faults.announcements()
        if in_hand and any(map(self._errands.stays_with_the_train, in_hand)):
            return
        for order in in_hand:
            if order.entered and not order.announced:
                yield from self._announce(order)
        if self._book.passages:
            yield from self._lower_for_trains()
        for order in orders:
            if order.withdrawn or order.reported_ms is None or not order.answered:
                yield from self._answer(order)
        for order in orders:
            if order.own is None:
                yield from self._report(order)
        for order, route in active:
            if order.complete:
                yield from self._finish(order, route)
        worked = [route.signal for _, route in active]
        for signal in self._signals:
            if signal not in worked and not self._put_back[signal].holds(self.states):
                yield from self.toward(self._put_back[signal], Phrase("The signal has done its work."), "not-restored")
        for order, route in active:
            if not order.complete:
                yield from self._work(order, route)
        yield from self._raise_barriers([route for _, route in active])
        yield from self.known_faults.tagging()
        if self._borrowed:
            yield from super().duties()
        if not active:
            yield from self._errands.remove_clamps()
            yield from self.restore()
        yield from self._clerk.duties()
        if not active:
            yield from self._errands.when_idle()
        yield from self._ask_again(in_hand[0] if in_hand else None)

    def _finish(self, order: Order, route: Route) -> Iterator[Advice]:
        """Put the signal back, and say that the train is complete: by the block if it can, else by telephone."""
        train, goal, purpose = order.train, self._put_back[route.signal], Phrase("The signal has done its work.")
        yield from self.toward(Is(f"lever:{route.signal}", "normal"), purpose, "not-restored")
        if mode("tail-missing", train) in self.known_faults.modes and not order.tail_seen:
            self.await_(Phrase("Train {train} is not known to be complete until it has been examined.", train=train))
            return
        if not order.tail_seen and (seen := self.sighting(train)) and seen.state in MOVING and not seen.tail_shown:
            self.await_(Phrase("Watch train {train} go by, until its last vehicle is clear.", train=train))
            return
        is_pmd = self.services[train].kind == "pmd"
        if order.by_hand or is_pmd or self.known_faults.has("block-instrument", route.signal):
            why = Phrase("The block cannot say it this time, so say it yourself.")
            yield self.act("complete", why, "complete-unreported", train=train)
        yield from self.toward(goal, purpose, "not-restored")

    def _watch_for_tails(self) -> Iterator[Advice]:
        for order in self._book.orders:
            if mode("tail-missing", order.train) in self.known_faults.modes:
                continue
            if order.entered and not order.tail_seen and (seen := self.sighting(order.train)) and seen.tail_shown:
                why = Phrase("The tail signal on the last vehicle is the only proof that no wagon was left behind.")
                yield self.act("tail", why, "tail-unseen", train=order.train)

    def _lower_for_trains(self) -> Iterator[Advice]:
        for (train, _), passage in self._book.passages.items():
            for name, lower_ms in passage.lower_ms.items():
                if self.states[f"barrier:{name}"] == "down":
                    continue
                if self.due(lower_ms):
                    purpose = Phrase("Train {train} is on its way, and no signal guards this crossing.", train=train)
                    yield from self.toward(Is(f"barrier:{name}", "down"), purpose, "crossing-open")
                else:
                    self.await_(
                        Phrase("Train {train} is expected. Barriers at {time}.", train=train, time=hhmm(lower_ms))
                    )

    def _objection(self, order: Order) -> str:
        words, service = order.words, self.services.get(order.train)
        if service is None or order.train in self._book.went_out:
            return "unknown-train"
        ends = ((words.origin, service.origin), (words.destination, service.destination))
        turns = words.origin == words.destination or self.site.at_one_end(words.origin, words.destination)
        if not order.routes or turns or any(said not in ("", end) for said, end in ends):
            return "wrong-track"
        if not words.origin and self._book.tracks.get(order.train, words.track) != words.track:
            return "wrong-track"
        earlier = self._book.orders[: self._book.orders.index(order)]
        if order.own and any(o.own and o.own.neighbour == order.own.neighbour and not o.entered for o in earlier):
            return "route-busy"
        leaves_to = order.own.neighbour if order.own and order.own.kind == "departure" else None
        for seen in self.railway.sightings(self.seat):
            if seen.number == order.train:
                if seen.state == "standing" and (words.origin or words.track not in seen.tracks()):
                    return "wrong-track"
            elif seen.number in self._book.waiting_ms and self.services[seen.number].origin == leaves_to:
                return "line-busy"
        return "occupied" if any(s.state not in MOVING for s in self.in_the_way(order.train, order.routes)) else ""

    def _may_be_trusted(self, train: str, route: Route) -> bool:
        """Whether the signal is clear, with the train in view and free to act on it."""
        seen = self.sighting(train)
        moving = seen is not None and seen.state in (*MOVING, "started")
        for_it = route.kind == "arrival" or self._book.tracks.get(train, route.track) == route.track
        return moving and for_it and self.states[f"signal:{route.signal}"] == "clear"

    def _answer(self, order: Order) -> Iterator[Advice]:
        train = order.train
        if order.withdrawn:
            if order.own and self._may_be_trusted(train, order.own):
                why = Phrase("The driver may have seen the signal clear. It is too late to take the route back.")
                yield self.act("object", why, "route-taken-back", train=train, remark="route-busy")
            yield self.act("understood", Phrase("The order has been withdrawn. Say that you have heard."), train=train)
        if order.reported_ms is None and not order.entered and (cause := self._objection(order)):
            why = Phrase("This order cannot safely be carried out. Say so.")
            yield self.act("object", why, "track-occupied", train=train, remark=cause)
        if not order.answered and order.own:
            why = Phrase("The dispatcher has ordered a route. Repeat the order, so that a mishearing is caught now.")
            yield Advice(order.words._replace(seat=self.seat, verb="read-back"), why, "read-back")
        if not order.answered:
            why = Phrase("The other box sets this route, but it reaches into your area. Say that you understand.")
            yield self.act("understood", why, "read-back", train=train)

    def _look(self, order: Order) -> Iterator[Advice]:
        if not order.looked:
            why = Phrase("Nothing here detects a train. Only your own eyes can tell that the track is clear.")
            yield self.act("look", why, "no-look")

    def _is_clear(self, order: Order) -> bool:
        if in_the_way := self.in_the_way(order.train, order.routes):
            self.await_(Phrase("Train {train} is still in the way.", train=in_the_way[0].number))
            self.due(self.now_ms + 5 * SECOND)
        return not in_the_way

    def _report(self, order: Order) -> Iterator[Advice]:
        if self._is_clear(order):
            yield from self._look(order)
            yield from self._errands.report(order)

    def _own_points(self, route: Route) -> list[Is]:
        devices = self.apparatus.devices
        return [Is(f"points:{name}", lie) for name, lie in route.points if self.seat in devices[f"points:{name}"].seats]

    def _signalled(self, route: Route) -> AllOf:
        return self._goals[route[:3]][0]

    def _work(self, order: Order, route: Route) -> Iterator[Advice]:
        train = order.train
        if order.entered:
            self.await_(Phrase("Watch train {train} go by, until its last vehicle is clear.", train=train))
        elif self._is_clear(order):
            if order.reported_ms is None:
                yield from self._prepare(order, route)
            elif order.released_ms is None:
                self.await_(Phrase("The dispatcher will release block {signal}.", signal=route.signal))
            elif order.by_hand:
                yield from self._shut_crossings(order, route)
                yield from self._errands.call_on(order, route)
            elif self.states[f"signal:{route.signal}"] == "stop" and self.known_faults.hinders(route):
                self.await_(
                    Phrase("Signal {signal} cannot be cleared. Wait for the dispatcher's word.", signal=route.signal)
                )
            else:
                yield from self._clear_signal(order, route, order.released_ms)

    def _shut_crossings(self, order: Order, route: Route) -> Iterator[Advice]:
        expected = self._book.passages.get((order.train, True)) if route.kind == "arrival" else None
        for name in route.crossings:
            if expected is None or self.site.crossings[name].protected:
                if self.states[f"barrier:{name}"] == "down":
                    continue
                purpose = Phrase("Train {train} will run over this crossing.", train=order.train)
                yield from self.toward(Is(f"barrier:{name}", "down"), purpose, "crossing-open")

    def _prepare(self, order: Order, route: Route) -> Iterator[Advice]:
        """Everything short of taking the lever's key, which waits for the dispatcher."""
        yield from self._look(order)
        if self.known_faults.modes:
            yield from self._errands.light_lamps()
        goal = self._signalled(route)
        for move in self.plan(goal)[:1]:
            last_steps = move.verb == "pull" or (move.verb == "take" and move.thing in self.apparatus.result_keys)
            if not (last_steps and self._is_set_and_locked(route)):
                yield from self.toward(
                    goal, Phrase("Set the route for track {track}.", track=route.track), "wrong-track"
                )
        yield from self._shut_crossings(order, route)
        parts = [other.own for other in self._book.orders if other.own and other.is_for(order.words)]
        if all(self._is_set_and_locked(part) and self._roads_are_ready(part) for part in parts):
            yield from self._errands.clamp(route)
            if all(map(self._errands.is_clamped, parts)):
                yield from self._report(order)
        else:
            self.await_(Phrase("The route cannot be locked until its keys are back with you."))
            self.due(self.now_ms + 5 * SECOND)

    def _roads_are_ready(self, route: Route) -> bool:
        tied = [name for name in route.crossings if f"barrier:{name}" in self.apparatus.locks_on]
        return all(self.states[f"barrier:{name}"] == "down" or self.known_faults.has("crossing", name) for name in tied)

    def _is_set_and_locked(self, route: Route) -> bool:
        own = self._own_points(route)
        loose = [self.apparatus.unlocked(lie.device) for lie in own if lie.device in self.apparatus.locks_on]
        return all(lie.holds(self.states) for lie in own) and not any(guard.holds(self.states) for guard in loose)

    def _clear_signal(self, order: Order, route: Route, released_ms: int) -> Iterator[Advice]:
        dispatcher = self.site.dispatcher
        if not order.rung and not self.due(released_ms + settings.THINKING_S * SECOND):
            self.await_(Phrase("The dispatcher will ring once."))
            return
        if order.rung and not order.acknowledged and route.kind == "arrival" and not order.announced:
            why = Phrase("The window is white, and one ring asked you to work the signal. Answer with one ring.")
            yield self.act("bell", why, "bell-code", target=dispatcher, amount=1)
        yield from self._shut_crossings(order, route)
        goal = self._goals[route[:3]][1]
        if self._signalled(route).holds(self.states) or not self._is_past_mending(order.train, route):
            yield from self.toward(goal, Phrase("Clear signal {signal}.", signal=route.signal), "no-order")
        if goal.holds(self.states):
            yield from self._announce(order)
        self.await_(Phrase("The road is set for train {train}. Wait for it.", train=order.train))

    def _is_past_mending(self, train: str, route: Route) -> bool:
        """A train signalled onto the wrong track is safer left to run there, if that track is free."""
        as_set = [r for r in self.site.routes.values() if r.signal == route.signal and r.lie.holds(self.states)]
        free = route.kind == "arrival" and bool(as_set) and not self.in_the_way(train, as_set)
        return free and self._may_be_trusted(train, route)

    def _announce(self, order: Order) -> Iterator[Advice]:
        if order.own and not order.announced and self.states[f"signal:{order.own.signal}"] == "clear":
            why = Phrase("Two rings tell the dispatcher that the signal is clear.")
            yield self.act("bell", why, "bell-code", target=self.site.dispatcher, amount=2)

    def _raise_barriers(self, routes: list[Route]) -> Iterator[Advice]:
        for name, barrier in self._crossings.items():
            if self.states[barrier] != "down" or any(name in route.crossings for route in routes):
                continue
            soon_ms = self.now_ms + _NOT_WORTH_RAISING_MS
            needed = [(t, p) for (t, _), p in self._book.passages.items() if p.lower_ms.get(name, soon_ms) < soon_ms]
            if not needed:
                yield from self.toward(Is(f"barrier:{name}", "up"), Phrase("Open the road again."), "road-shut")
            elif needed[0][1].gone_ms is not None:
                what = Phrase("The road stays shut until you are told that {train} is past.", train=needed[0][0])
                self.await_(what)

    def _ask_again(self, active: Order | None) -> Iterator[Advice]:
        book, quiet_ms = self._book, self._book.spoke_ms + ASK_AGAIN_MS
        awaited = [(train, since_ms + ASK_AGAIN_MS, "order") for train, since_ms in book.waiting_ms.items()]
        if active:
            seen = self.sighting(active.train)
            kept = seen and (seen.state == "waiting" or (seen.state == "standing" and seen.ready))
            unreleased = kept and active.released_ms is None and active.reported_ms is not None
            awaited = [(active.train, quiet_ms, "block")] if unreleased else []
        for (train, _), passage in book.passages.items():
            if passage.lower_ms and passage.gone_ms is not None and not self._errands.must_walk(train):
                awaited.append((train, passage.gone_ms + _OVERDUE_MS, "crossings"))
        for train, from_ms, what in awaited:
            if self.due(max(from_ms, quiet_ms)):
                why = Phrase("The dispatcher has been silent for a while. Ask.")
                yield self.act("remind", why, train=train, target=self.site.dispatcher, remark=what)
