"""The signaller: answers the dispatcher's orders, reports each route, and works the box."""

from collections.abc import Iterator

from fsm.core.clock import MINUTE
from fsm.core.phrase import Phrase
from fsm.events import Event
from fsm.live_view import LiveView
from fsm.running.routes import Route
from fsm.running.train import MOVING
from scenarios.colleagues.clerk import Clerk
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice
from scenarios.colleagues.duties.box_work import BoxWork
from scenarios.colleagues.local import LocalColleague
from scenarios.colleagues.route_book import Order

_OVERDUE_MS = 12 * MINUTE


class Signaller(LocalColleague):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self.overlook_the_background()
        self._box = self.box = BoxWork(self)
        self._book, self._errands = self._box.book, self._box.errands
        self._clerk = Clerk(self, self.known_faults)

    def note(self, event: Event) -> None:
        self._book.note(event)
        self._clerk.note(event)

    def duties(self) -> Iterator[Advice]:
        box, orders, active = self._box, self._book.orders, self._box.active
        if orders:
            yield from box.watch_for_tails()
        if self.known_faults.modes:
            yield from self.known_faults.announcements()
        if any(self._errands.stays_with_the_train(order) for order, _ in active):
            return
        for order, _ in active:
            if order.entered:
                yield from box.announce(order)
        if self._book.passages:
            yield from box.lower_for_trains()
        for order in orders:
            if order.withdrawn or order.reported_ms is None or not order.answered:
                yield from self._answer(order)
        for order in orders:
            if order.own is None:
                yield from self._report(order)
        if active:
            yield from box.finish_routes()
        yield from box.put_signals_back([route for _, route in active])
        for order, route in active:
            if not order.complete:
                yield from self._work(order, route)
        yield from box.raise_barriers([route for _, route in active])
        yield from self.known_faults.tagging()
        if self._borrowed:
            yield from super().duties()
        if not active:
            yield from box.tidy()
        yield from self._clerk.duties()
        if not active:
            yield from self._errands.when_idle()
        yield from self._ask_again(active[0][0] if active else None)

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
        for seen in self.view.trains():
            if seen.number == order.train:
                if seen.state == "standing" and (words.origin or words.track not in seen.tracks()):
                    return "wrong-track"
            elif seen.number in self._book.waiting_ms and self.services[seen.number].origin == leaves_to:
                return "line-busy"
        return "occupied" if any(s.state not in MOVING for s in self.in_the_way(order.train, order.routes)) else ""

    def _answer(self, order: Order) -> Iterator[Advice]:
        train = order.train
        if order.withdrawn:
            if order.own and self._box.may_be_trusted(train, order.own):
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

    def _report(self, order: Order) -> Iterator[Advice]:
        if self._box.is_clear(order):
            yield from self._look(order)
            yield from self._errands.report(order)

    def _work(self, order: Order, route: Route) -> Iterator[Advice]:
        if order.entered:
            self.await_(Phrase("Watch train {train} go by, until its last vehicle is clear.", train=order.train))
        elif earlier := self._box.ahead_of(order, route):
            self.await_(Phrase("Train {train} must wait for the route of {other}.", train=order.train, other=earlier))
        elif self._box.is_clear(order):
            if order.reported_ms is None:
                yield from self._prepare(order, route)
            elif order.released_ms is None:
                self.await_(Phrase("The dispatcher will release block {signal}.", signal=route.signal))
            else:
                yield from self._box.work_the_signal(order, route)

    def _prepare(self, order: Order, route: Route) -> Iterator[Advice]:
        yield from self._look(order)
        yield from self._box.set_road(order.train, route)
        parts = [other.own for other in self._book.orders if other.own and other.is_for(order.words)]
        if all(map(self._box.is_ready, parts)):
            yield from self._errands.clamp(route)
            if all(map(self._errands.is_clamped, parts)):
                yield from self._report(order)
        else:
            self.await_(Phrase("The route cannot be locked until its keys are back with you."))
            self.look_again()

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
