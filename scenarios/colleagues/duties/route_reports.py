"""A signaller's side of each route order: answering it, preparing the route, and reporting it set and clear."""

from itertools import takewhile

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.events import Ready, Said
from fsm.listening import on, subjects
from fsm.orders.routes import RouteOrder
from fsm.running.routes import Route
from fsm.running.train import MOVING
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice, Duty, Steps, Urgency, step
from scenarios.colleagues.duties.barriers import Barriers
from scenarios.colleagues.duties.portable_locks import PortableLocks
from scenarios.colleagues.duties.signals import Signals, watch_it_go_by
from scenarios.colleagues.notes.faults import KnownFaults


class RouteReports(Duty):
    WAKES_FOR = subjects(Ready)

    def set_up(self) -> None:
        self._faults, self._signals, self._book = self.uses(KnownFaults), self.uses(Signals), self.view.routes
        self._barriers, self._clamps = self.uses(Barriers), self.uses(PortableLocks)
        self._spoke_ms = 0

    @on(Said)
    def _said(self, event: Said) -> None:
        if event.action.seat == self.seat:
            self._spoke_ms = event.time_ms

    def _parts(self, words: Action) -> list[RouteOrder]:
        return [order for order in self._book.orders.values() if order.words is words]

    def _is_mine(self, order: RouteOrder) -> bool:
        return order.box == self.seat

    @step(Urgency.ANSWER)
    def answer(self) -> Steps:
        for words, cause in self._book.unworkable:
            if self.seat in self._book.boxes_for(words):
                yield self._object(words.train, cause if words.train in self.services else "unknown-train")
        for order in self._book.orders.values():
            if order.has(self.seat, "report") or not (order.spoken and self.seat in self._book.boxes_for(order.words)):
                continue
            # A box that sets one part of a through run answers for that part.
            if self._is_mine(order) or not any(map(self._is_mine, self._parts(order.words))):
                yield from self._answer_withdrawal(order) if order.state == "withdrawn" else self._answer(order)

    def _object(self, train: str, cause: str) -> Advice:
        why = Phrase("This order cannot safely be carried out. Say so.")
        return self.act("object", why, "track-occupied", train=train, remark=cause)

    def _answer_withdrawal(self, order: RouteOrder) -> Steps:
        train = order.train
        if order.has(self.seat, "understood"):
            return
        if self._is_mine(order) and self._signals.may_be_trusted(order):
            why = Phrase("The driver may have seen the signal clear. It is too late to take the route back.")
            yield self.act("object", why, "route-taken-back", train=train, remark="route-busy")
        yield self.act("understood", Phrase("The order has been withdrawn. Say that you have heard."), train=train)

    def _answer(self, order: RouteOrder) -> Steps:
        mine = self._is_mine(order)
        if not order.entered and (cause := self._objection(order)):
            yield self._object(order.train, cause)
        if not order.is_answered_by(self.seat) and mine:
            why = Phrase("The dispatcher has ordered a route. Repeat the order, so that a mishearing is caught now.")
            yield Advice(order.words._replace(seat=self.seat, verb="read-back"), why, "read-back")
        elif not order.is_answered_by(self.seat):
            why = Phrase("The other box sets this route, but it reaches into your area. Say that you understand.")
            yield self.act("understood", why, "read-back", train=order.train)
        if not mine and self._is_clear(order):
            yield from self._report(order)

    def _routes(self, order: RouteOrder) -> list[Route]:
        return [part.route for part in self._parts(order.words)]

    def _objection(self, order: RouteOrder) -> str:
        words, route, service, run = order.words, order.route, self.services.get(order.train), self.trains[order.train]
        if service is None or run.is_out:
            return "unknown-train"
        ends = ((words.origin, service.origin), (words.destination, service.destination))
        turns = words.origin == words.destination or self.site.at_one_end(words.origin, words.destination)
        if (
            turns
            or any(said not in ("", end) for said, end in ends)
            or not (words.origin or run.track in ("", words.track))
        ):
            return "wrong-track"
        earlier = takewhile(lambda other: other is not order, self._book.at_box(self.seat))
        if self._is_mine(order) and any(o.route.neighbour == route.neighbour and not o.entered for o in earlier):
            return "route-busy"
        leaves_to = route.neighbour if self._is_mine(order) and route.kind == "departure" else None
        for seen in self.view.trains():
            if seen.number == order.train:
                if seen.state == "standing" and (words.origin or words.track not in seen.tracks()):
                    return "wrong-track"
            elif seen.state == "waiting" and self.services[seen.number].origin == leaves_to:
                return "line-busy"
        standing = (seen.state not in MOVING for seen in self.view.in_the_way(order.train, self._routes(order)))
        return "occupied" if any(standing) else ""

    def _is_clear(self, order: RouteOrder) -> bool:
        if in_the_way := self.view.in_the_way(order.train, self._routes(order)):
            self.await_(Phrase("Train {train} is still in the way.", train=in_the_way[0].number))
            self.look_again()
        return not in_the_way

    def _look(self, order: RouteOrder) -> Steps:
        if not order.has(self.seat, "look"):
            why = Phrase("Nothing here detects a train. Only your own eyes can tell that the track is clear.")
            yield self.act("look", why, "no-look")

    def _report(self, order: RouteOrder) -> Steps:
        yield from self._look(order)
        report = order.words._replace(seat=self.seat, verb="report")
        if any(self._faults.is_known("box-phone", end) for end in (self.seat, self.site.dispatcher)):
            why = Phrase("With the telephone dead, the report must be made to the dispatcher's face. Walk over.")
            yield from self._barriers.go_out(Advice(report._replace(remark="in-person"), why, "report-not-in-person"))
        else:
            why = Phrase("Your part is done. The dispatcher may release the signal only after your report.")
            yield Advice(report, why, "release-unreported")

    @step(Urgency.ROUTE)
    def work(self) -> Steps:
        for index, order in enumerate(active := self._signals.active):
            train, route = order.train, order.route
            points = dict(route.points).keys()
            ahead = [o.train for o in active[:index] if o.train != train and points & dict(o.route.points)]
            if order.entered:
                self.await_(watch_it_go_by(train))
            elif ahead:
                self.await_(Phrase("Train {train} must wait for the route of {other}.", train=train, other=ahead[0]))
            elif order.state == "withdrawn" or not self._is_clear(order):
                continue
            elif not order.has(self.seat, "report"):
                yield from self._prepare(order)
            elif order.given:
                yield from self._signals.work_the_signal(order)
            else:
                self.await_(Phrase("The dispatcher will release block {signal}.", signal=route.signal))

    def _prepare(self, order: RouteOrder) -> Steps:
        yield from self._look(order)
        routes = [part.route for part in self._parts(order.words) if self._is_mine(part)]
        for route in routes:
            yield from self._signals.set_road(order.train, route)
        if not all(map(self._signals.is_ready, routes)):
            self.await_(Phrase("The route cannot be locked until its keys are back with you."))
            self.look_again()
        elif loose := [name for route in routes for name in self._clamps.loose(route)]:
            yield from self._clamps.fit(loose)
        else:
            yield from self._report(order)

    @step(Urgency.IDLE)
    def ask_again(self) -> Steps:
        awaited = [(train, from_ms, "crossings") for train, from_ms in self._barriers.overdue()]
        if order := next(iter(self._signals.active), None):
            seen = None if order.given or not order.has(self.seat, "report") else self.view.sighting(order.train)
            if seen and (seen.state == "waiting" or (seen.state == "standing" and seen.ready)):
                awaited.insert(0, (order.train, 0, "block"))
        for train, run in () if order else ((train, self.trains[train]) for train in self._book.approaching):
            if run.waits_at and self.site.signals[run.waits_at].seat == self.seat:
                awaited.insert(0, (train, run.waiting_ms + ASK_AGAIN_MS, "order"))
        for train, from_ms, what in awaited:
            if self.due(max(from_ms, self._spoke_ms + ASK_AGAIN_MS)):
                why = Phrase("The dispatcher has been silent for a while. Ask.")
                yield self.act("remind", why, train=train, target=self.site.dispatcher, remark=what)
