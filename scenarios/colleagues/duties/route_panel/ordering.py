"""Which order the station dispatcher gives next. One that could not be run to its end is withdrawn."""

from fsm.capabilities.footway import FOOTWAY_DEVICE
from fsm.categories import goes_first
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.events import Changed, Passed, Said
from fsm.hub.layout import Journey
from fsm.listening import on, subjects
from fsm.orders.book import Order
from fsm.orders.journeys import JourneyOrder, signals_ahead
from fsm.running.timings import running_time_ms
from fsm.timetable import Service
from scenarios.colleagues.colleague import Advice, Steps, Urgency, step
from scenarios.colleagues.duties.overhead_line import OverheadLine
from scenarios.colleagues.duties.permit import Permits
from scenarios.colleagues.duties.route_panel.points import PanelDuty, words_of
from scenarios.colleagues.duties.route_panel.setting import PanelRoutes
from scenarios.colleagues.planning.platforms import PlatformPlanner
from scenarios.timetable.tracks import why_unfit

_ORDER_AHEAD_MS = 100 * SECOND  # of a departure's time
_TOGETHER_MS = (settings.TOGETHER_S + 45) * SECOND  # a little more than the rule asks
_LEAVES_WITHIN_MS = 60 * SECOND  # of the agreed time


class JourneyOrders(PanelDuty):
    WAKES_FOR = subjects(Changed, "section")

    def set_up(self) -> None:
        super().set_up()
        self._plan, self._setting = self.uses(PlatformPlanner), self.uses(PanelRoutes)
        self._wires, self._permits = self.uses(OverheadLine), self.uses(Permits)
        self.consented: dict[str, None] = {}
        self._objections: dict[JourneyOrder, Phrase | None] = {}  # to each standing order, as it was first given

    @on(Said, "consent", "cancel")
    def _consent_spoken_of(self, event: Said) -> None:
        self.consented.pop(event.action.train, None)
        self.consented |= {event.action.train: None} if event.action.verb == "consent" else {}

    @on(Passed, "boundary tail")
    def _gone(self, event: Passed) -> None:
        self.consented.pop(event.train, None)

    @on(Said, "order", "by-hand", "shunt")
    def _judge(self, event: Said) -> None:
        orders, judged = list(self.orders.values()), self._objections
        self._objections = {
            order: judged[order] if order in judged else self._objection(order.train, order.route, orders[:index])
            for index, order in enumerate(orders)
        }

    def _objection(self, train: str, journey: Journey, others: list[JourneyOrder]) -> Phrase | None:
        service, place, state = self.services[train], self._plan.places.get(train), self.states[f"train:{train}"]
        if journey.kind == "shunt":
            wanted = train in self._plan.to_shunt and (place, self._plan.goal(train)) == (journey.line, journey.track)
            wanted |= service.is_set and place == journey.line and self._may_shunt_set(service, journey)
            if not wanted or self._is_taken(train, journey.track):
                return Phrase("Train {train} has no such move to make.", train=train)
        elif journey.line != (service.origin if journey.kind == "arrival" else service.destination):
            return Phrase("Train {train} does not run to {line}.", train=train, line=journey.line)
        elif journey.kind == "arrival":
            if not self._plan.is_outside(train) or (state == "due" and not self._has_line(train, journey.line, True)):
                return Phrase("Train {train} is not on its way.", train=train)
            way = self._plan.kept.get(train)
            if (
                not way
                or way.track != journey.track
                or service.length_m > journey.room_m
                or self._is_blocked(train, journey)
                or not self._suits(service, journey)
            ):
                return Phrase("Track {track} is not fit for train {train}.", train=train, track=journey.track)
        elif not self._may_leave(service):
            return Phrase("Train {train} has no consent to leave.", train=train)
        elif not self._is_for_track(service, journey.track):
            return Phrase("Train {train} does not stand on track {track}.", train=train, track=journey.track)
        if other := next((o for o in others if not o.over and o.route.clashes(journey)), None):
            return Phrase("Train {train} must wait for the route of {other}.", train=train, other=other.train)
        return None

    def _may_shunt_set(self, service: Service, journey: Journey) -> bool:
        """A person may move a set that the plan would leave alone, if the way is free and leads somewhere."""
        train, served = service.number, self.hub.served_tracks
        leads_on = journey.line in served.get(journey.track, ()) or journey.track in served.get(journey.line, ())
        fits = service.length_m <= self.hub.stands[journey.track].room_m
        free = self._plan.taken(train).isdisjoint(self.hub.stands[journey.track].tracks)
        return leads_on and fits and free and train not in self.consented

    def _suits(self, service: Service, journey: Journey) -> bool:
        closed = (
            self.site.edges_of(track) for track in self._plan.closures.tracks if self.faults.has("closure", track)
        )
        unfit = why_unfit(self.site, service, journey.track) and journey.track not in self._plan.fit_tracks(service)
        return not unfit and all(journey.tracks.isdisjoint(edges) for edges in closed)

    def _is_blocked(self, train: str, journey: Journey) -> bool:
        return any(self._is_taken(train, track) for track in journey.tracks if track in self.hub.stands)

    def _is_taken(self, train: str, track: str) -> bool:
        tracks = self.hub.stands[track].tracks
        standing = (self.hub.stands[place] for other, place in self._plan.places.items() if other != train)
        return any(stand.role != "depot" and not tracks.isdisjoint(stand.tracks) for stand in standing)

    def _has_line(self, train: str, line: str, inbound: bool) -> bool:
        booking = self.view.booking(section := f"section:{line}")
        return booking is not None and booking[:2] == (train, inbound) and self.states[section] != "offered"

    def _may_leave(self, service: Service) -> bool:
        train = service.number
        agreed = self._permits.carrier(service.destination) == train or self._has_line(
            train, service.destination, False
        )
        return train in self.consented and agreed

    def _is_for_track(self, service: Service, track: str) -> bool:
        """Whether it stands there, or has been ordered in to run through."""
        train = service.number
        if train in self._plan.places:
            return self._plan.places[train] == track and (train, "shunt") not in self.orders
        arrival = self.orders.get((train, "arrival"))
        return arrival is not None and arrival.route.track == track and not self.hub.reverses(service)

    @step(Urgency.ANSWER)
    def think_again(self) -> Steps:
        """Once a train has set off under an order, it is let run."""
        for order in self.orders.values():
            train, why = order.train, self._objections.get(order)
            if order.route.kind == "departure" and not (why or self._is_still_good(order)):
                why = Phrase("Train {train} has no consent to leave.", train=train)
            if why and not self._is_relied_on(order) and self.book.last_of(train):
                yield self.act("withdraw", why, "delay", train=train)
            elif order.misheard:
                why = Phrase("The box has not repeated what you said. Give the order again.")
                yield Advice(order.words, why, "read-back")

    def _is_still_good(self, order: JourneyOrder) -> bool:
        service = self.services[order.train]
        return bool(order.passed) or (self._may_leave(service) and self._is_for_track(service, order.route.track))

    def _is_relied_on(self, order: JourneyOrder) -> bool:
        state = self.states[f"train:{order.train}"]
        cleared = any(self.states[f"signal:{name}"] == "clear" for name in signals_ahead(order) if order.route.box)
        return order.entered or state == "shunt_move" or (cleared and state in ("approaching", "leaving"))

    def _is_free_for(self, train: str, journey: Journey) -> bool:
        for order in self.orders.values():
            if order.route.clashes(journey):
                self.await_(Phrase("Train {train} must wait for the route of {other}.", train=train, other=order.train))
                return False
        if journey.over_footway and self.states[FOOTWAY_DEVICE] != "idle":
            self.await_(Phrase("An escort is crossing the tracks."))
            return False
        if objection := self._objection(train, journey, []):
            self.await_(objection)
        return objection is None

    def _order(self, train: str, journey: Journey, why: Phrase, rule: str) -> Advice:
        """A route that is known to need calling-on is ordered so at once."""
        end = "origin" if journey.kind == "arrival" else "destination"
        advice = self.act("order", why, rule, train=train, track=journey.label, **{end: journey.line})
        order = Order(advice.action, journey, self.now_ms)
        if self.faults.modes and not journey.unsignalled and (cause := self._setting.cause_for_calling_on(order)):
            return self.act("by-hand", cause, "unauthorised", **words_of(order))
        return advice

    @step(Urgency.BEGIN)
    def give_orders(self) -> Steps:
        if self._plan.coming:
            yield from self._arrivals()
        for train in self.consented:
            if (train, "departure") not in self.orders and (way := self._plan.kept.get(train)) and way.departure:
                yield from self._departure(self.services[train], way.tracks, way.departure)
        for train in self._plan.to_shunt:
            place, to = self._plan.places[train], self._plan.goal(train)
            if (train, "shunt") in self.orders or (train, "arrival") in self.orders:
                continue
            promised = (
                self._plan.goal(other) for other in self._plan.kept if self._plan.places.get(other) == self.hub.depot
            )
            if place != self.hub.depot and self.hub.stands[place].role != "headshunt" and to in promised:
                continue
            if (journey := self.hub.journeys.get(("shunt", place, to))) and self._is_free_for(train, journey):
                why = Phrase("Engines reach the depot and leave it by way of a headshunt.")
                if self.services[train].is_set:
                    why = Phrase("A set goes from one track to another by way of a headshunt.")
                elif not self.services[train].depot:
                    why = Phrase("No route leads on from its track, so it must be shunted to another.")
                yield self.act("shunt", why, "shunt-against-train", train=train, thing=place, target=to)

    def _arrivals(self) -> Steps:
        first = {self.services[train].origin: train for train in reversed(self._plan.coming)}
        in_turn = [*reversed(first.items())]
        for _, train in sorted(in_turn, key=lambda item: item[0] != self.site.priority):
            way = self._plan.kept.get(train)
            if not (way and way.arrival):
                continue
            if self._wires.is_dead(self.services[train], way.arrival.tracks):
                yield from self._wires.send_for_a_pilot(train)
            elif other := self._gives_way_to(self.services[train], way.arrival):
                self.await_(Phrase("Train {train} must wait for the route of {other}.", train=train, other=other))
            elif self._is_free_for(train, way.arrival):
                why = Phrase("Train {train} is on its way.", train=train)
                yield self._order(train, way.arrival, why, "delay")

    def _due_ms(self, service: Service) -> int | None:
        """When a train will be here, if it has been accepted and has yet to be ordered in."""
        train, booking = service.number, self.view.booking(f"section:{service.origin}")
        if train in self._plan.coming:
            return self._plan.set_out_ms[train] + running_time_ms(self.site, service)
        unordered = self._plan.is_outside(train) and (train, "arrival") not in self.orders
        if booking and unordered and self._has_line(train, service.origin, True):
            late = booking.time_ms + _LEAVES_WITHIN_MS < self.now_ms  # something holds it at the neighbour
            self.due(booking.time_ms + _LEAVES_WITHIN_MS + SECOND)
            return None if late else booking.time_ms + running_time_ms(self.site, service)
        return None

    def _gives_way_to(self, service: Service, journey: Journey) -> str:
        """The train that must be let in before this one: by its kind, or among trains of one kind by its line."""
        for train, way in self._plan.kept.items():
            other = self.services[train]
            if not (way.arrival and other.origin not in ("", service.origin) and way.arrival.clashes(journey)):
                continue
            if goes_first(service.category, other.category) or (due_ms := self._due_ms(other)) is None:
                continue
            together = due_ms <= (self._due_ms(service) or 0) + _TOGETHER_MS
            by_line = other.origin == self.site.priority and train in self._plan.coming
            if (goes_first(other.category, service.category) and together) or (by_line and self._is_next(other)):
                return train
        return ""

    def _is_next(self, service: Service) -> bool:
        """Whether no train of a higher kind holds this one up, so that another may wait for it in turn."""
        way = self._plan.kept[service.number].arrival
        return way is not None and not self._gives_way_to(service, way)

    def _departure(self, service: Service, tracks: frozenset[str], journey: Journey) -> Steps:
        train = service.number
        if not self._is_for_track(service, journey.track) or self.states[f"train:{train}"] == "leaving":
            return
        if self._wires.is_dead(service, journey.tracks | tracks, journey.line):
            yield from self._wires.send_for_a_pilot(train)
        elif (not service.stops or self.due(service.depart_ms - _ORDER_AHEAD_MS)) and self._is_free_for(train, journey):
            why = Phrase("The line dispatcher has consented, and its time is near.")
            yield self._order(train, journey, why, "no-consent")
