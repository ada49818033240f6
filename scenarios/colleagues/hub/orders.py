"""Which order the station dispatcher gives next. One that could not be run to its end is withdrawn."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.events import Done, Passed
from fsm.hub.layout import Journey
from fsm.hub.messages import FOOTWAY_DEVICE
from fsm.railway import Railway
from fsm.timetable import Service
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.hub.notes import Order
from scenarios.colleagues.hub.tracks import TrackPlanner

_ORDER_AHEAD_MS = 100 * SECOND  # of a departure's time


class OrderGiver(TrackPlanner):
    def __init__(self, seat: str, railway: Railway) -> None:
        super().__init__(seat, railway)
        self.consented: dict[str, None] = {}
        self._with_permit: set[str] = set()

    def hear(self, action: Action) -> None:
        super().hear(action)
        if action.verb == "consent":
            self.consented[action.train] = None
        elif action.verb == "cancel":
            self.consented.pop(action.train, None)
        elif action.verb in ("order", "by-hand", "shunt"):
            self._judge(action.train)

    def _done(self, event: Done) -> bool:
        if handed := (event.action.seat, event.action.verb) == (self.site.dispatcher, "hand-permit"):
            self._with_permit.add(event.action.train)
        return super()._done(event) or handed

    def _passed(self, event: Passed) -> bool:
        if (event.kind, event.end) == ("boundary", "tail"):
            self.consented.pop(event.train, None)
        return super()._passed(event)

    def _judge(self, train: str) -> None:
        earlier: list[Order] = []
        for order in self.orders.values():
            if order.train == train and "judged" not in order.done:
                order.done.add("judged")
                order.objection = self._objection(train, order.journey, earlier)
            earlier.append(order)

    def _objection(self, train: str, journey: Journey, others: list[Order]) -> Phrase | None:
        service, place, state = self.services[train], self.places.get(train), self.states[f"train:{train}"]
        if journey.kind == "shunt":
            wanted = train in self.to_shunt and (place, self.goal(train)) == (journey.line, journey.track)
            if not wanted or self._is_taken(train, journey.track):
                return Phrase("Train {train} has no such move to make.", train=train)
        elif journey.line != (service.origin if journey.kind == "arrival" else service.destination):
            return Phrase("Train {train} does not run to {line}.", train=train, line=journey.line)
        elif journey.kind == "arrival":
            if not self.is_outside(train) or (state == "due" and not self._has_line(train, journey.line, True)):
                return Phrase("Train {train} is not on its way.", train=train)
            way = self.kept.get(train)
            if (
                not way
                or way.track != journey.track
                or service.length_m > journey.room_m
                or self._is_blocked(train, journey)
            ):
                return Phrase("Track {track} is not fit for train {train}.", train=train, track=journey.track)
        elif not self._may_leave(service):
            return Phrase("Train {train} has no consent to leave.", train=train)
        elif not self._is_for_track(service, journey.track):
            return Phrase("Train {train} does not stand on track {track}.", train=train, track=journey.track)
        if other := next((o for o in others if not o.over and o.journey.clashes(journey)), None):
            return Phrase("Train {train} must wait for the route of {other}.", train=train, other=other.train)
        return None

    def _is_blocked(self, train: str, journey: Journey) -> bool:
        return any(self._is_taken(train, track) for track in journey.tracks if track in self.hub.stands)

    def _is_taken(self, train: str, track: str) -> bool:
        tracks = self.hub.stands[track].tracks
        standing = (self.hub.stands[place] for other, place in self.places.items() if other != train)
        return any(stand.role != "depot" and not tracks.isdisjoint(stand.tracks) for stand in standing)

    def _has_line(self, train: str, line: str, inbound: bool) -> bool:
        booking = self.railway.telephones.booking(section := f"section:{line}")
        return booking is not None and booking[:2] == (train, inbound) and self.states[section] != "offered"

    def _may_leave(self, service: Service) -> bool:
        train = service.number
        agreed = train in self._with_permit or self._has_line(train, service.destination, False)
        return train in self.consented and agreed

    def _is_for_track(self, service: Service, track: str) -> bool:
        """Whether it stands there, or has been ordered in to run through."""
        train = service.number
        if train in self.places:
            return self.places[train] == track and (train, "shunt") not in self.orders
        arrival = self.orders.get((train, "arrival"))
        return arrival is not None and arrival.journey.track == track and not self.hub.reverses(service)

    def second_thoughts(self) -> Iterator[Advice]:
        """Once a train has set off under an order, it is let run."""
        for order in self.orders.values():
            train = order.train
            if order.journey.kind == "departure" and not (order.objection or self._is_still_good(order)):
                why: Phrase | None = Phrase("Train {train} has no consent to leave.", train=train)
            else:
                why = order.objection
            if why and not self._is_relied_on(order) and self.last_order(train):
                yield self.act("withdraw", why, "delay", train=train)

    def _is_still_good(self, order: Order) -> bool:
        service = self.services[order.train]
        return bool(order.passed) or (self._may_leave(service) and self._is_for_track(service, order.journey.track))

    def _is_relied_on(self, order: Order) -> bool:
        state = self.states[f"train:{order.train}"]
        cleared = any(self.states[f"signal:{name}"] == "clear" for name in order.ahead if order.journey.box)
        return order.begun or state == "shunt_move" or (cleared and state in ("approaching", "leaving"))

    def pilot(self, train: str) -> Iterator[Advice]:
        if self.states[f"pilot:{train}"] == "none":
            yield self.act("haul", Phrase("Its way lies under the dead overhead line."), "dead-section", train=train)
        self.blocked = True
        self.await_(Phrase("A diesel pilot is on its way to train {train}.", train=train))

    def _is_free_for(self, train: str, journey: Journey) -> bool:
        for order in self.orders.values():
            if order.journey.clashes(journey):
                self.await_(Phrase("Train {train} must wait for the route of {other}.", train=train, other=order.train))
                return False
        if journey.over_footway and self.states[FOOTWAY_DEVICE] != "idle":
            self.await_(Phrase("An escort is crossing the tracks."))
            return False
        if objection := self._objection(train, journey, []):
            self.await_(objection)
        return objection is None

    def cause_for_calling_on(self, order: Order) -> Phrase | None:
        raise NotImplementedError

    def _order(self, train: str, journey: Journey, why: Phrase, rule: str) -> Advice:
        """A route that is known to need calling-on is ordered so at once."""
        order = Order(train, journey, False)
        if self.faults and not journey.unsignalled and (cause := self.cause_for_calling_on(order)):
            return self.act("by-hand", cause, "unauthorised", **order.words)
        return self.act("order", why, rule, **order.words)

    def give_orders(self) -> Iterator[Advice]:
        if self.coming:
            yield from self._arrivals()
        for train in self.consented:
            if (train, "departure") not in self.orders and (way := self.kept.get(train)) and way.departure:
                yield from self._departure(self.services[train], way.tracks, way.departure)
        for train in self.to_shunt:
            place, to = self.places[train], self.goal(train)
            if (train, "shunt") in self.orders or (train, "arrival") in self.orders:
                continue
            promised = (self.goal(other) for other in self.kept if self.places.get(other) == self.hub.depot)
            if place != self.hub.depot and self.hub.stands[place].role != "headshunt" and to in promised:
                continue
            if (journey := self.hub.journeys.get(("shunt", place, to))) and self._is_free_for(train, journey):
                why = Phrase("Engines reach the depot and leave it by way of a headshunt.")
                if not self.services[train].depot:
                    why = Phrase("No route leads on from its track, so it must be shunted to another.")
                yield self.act("shunt", why, "shunt-against-train", train=train, thing=place, target=to)

    def _arrivals(self) -> Iterator[Advice]:
        first = {self.services[train].origin: train for train in reversed(self.coming)}
        preferred = self.kept.get(first.get(self.site.priority, ""))
        in_turn = [*reversed(first.items())]
        for _, train in sorted(in_turn, key=lambda item: item[0] != self.site.priority):
            way = self.kept.get(train)
            if not (way and way.arrival):
                continue
            if self.is_dead(self.services[train], way.arrival.tracks):
                yield from self.pilot(train)
            elif way is not preferred and preferred and preferred.arrival and preferred.arrival.clashes(way.arrival):
                self.await_(Phrase("The train from {line} goes first.", line=self.site.priority))
            elif self._is_free_for(train, way.arrival):
                why = Phrase("Train {train} is on its way.", train=train)
                yield self._order(train, way.arrival, why, "delay")

    def _departure(self, service: Service, tracks: frozenset[str], journey: Journey) -> Iterator[Advice]:
        train = service.number
        if not self._is_for_track(service, journey.track) or self.states[f"train:{train}"] == "leaving":
            return
        if self.is_dead(service, journey.tracks | tracks):
            yield from self.pilot(train)
        elif (not service.stops or self.due(service.depart_ms - _ORDER_AHEAD_MS)) and self._is_free_for(train, journey):
            why = Phrase("The line dispatcher has consented, and its time is near.")
            yield self._order(train, journey, why, "no-consent")
