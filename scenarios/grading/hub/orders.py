"""The rules for a hub's station dispatcher: ordering routes, by signal and on calling-on."""

from fsm.actions import Action
from fsm.categories import goes_first
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.equipment.tables import PROCEED
from fsm.hub.layout import Journey
from fsm.running.timings import running_time_ms
from fsm.timetable import Service
from scenarios.grading.hub.checks import RouteChecks
from scenarios.grading.hub.ledger import Ordered


class OrderRules(RouteChecks):
    def began_order(self, action: Action) -> None:
        ledger, train, seat = self.ledger, action.train, action.seat
        journey, service = self.hub.journey_for(*action.route_words[1:]), ledger.services[train]
        assert journey
        if journey.line != (service.origin if action.origin else service.destination):
            self.wrong_message(seat, Phrase("Train {train} does not run to {line}.", train=train, line=journey.line))
        elif action.destination and train not in ledger.consented:
            self.find(seat, "no-consent", Phrase("Train {train} was ordered out with no consent.", train=train))
        elif (
            action.destination
            and ledger.places.get(train, journey.track) != journey.track
            and ledger.train_state(train) == "standing"
        ):
            self.find(
                seat,
                "wrong-track",
                Phrase("Train {train} does not stand on track {track}.", train=train, track=journey.track),
            )
        if other := self.standing_in_the_way(train, journey):
            what = Phrase("Train {train} was ordered onto the track of {other}.", train=train, other=other)
            self.find(seat, "track-occupied", what)
        dead_end = self.hub.stands[journey.track].role == "engines" and not service.engine
        if action.origin and (service.length_m > journey.room_m or dead_end):
            self.find(
                seat,
                "track-unfit",
                Phrase("Track {track} is not fit for train {train}.", train=train, track=journey.track),
            )
        if service.electric and self.states.get(f"pilot:{train}") != "coupled":
            for name in (
                n
                for n, tracks in self.hub.overhead.items()
                if tracks & journey.tracks and ledger.is_known("overhead", n)
            ):
                what = Phrase("Electric train {train} was ordered under dead section {name}.", train=train, name=name)
                self.find(seat, "dead-section", what)
        if journey.over_footway and self.states["footway:"] == "allowed":
            self.find(
                seat, "escort", Phrase("Train {train} was ordered over the footway with an escort on it.", train=train)
            )
        if any(self.states.get(f"shunting:{name}", "none") != "none" for name in journey.bars):
            what = Phrase("Shunting was not stopped for train {train}.", train=train)
            self.find(seat, "shunt-against-train", what)
        if not ledger.named(action):
            self._check_cancelled(seat, ledger.orders.get((train, journey.kind)))
        self._check_priority(action, journey)

    def _check_priority(self, action: Action, journey: Journey) -> None:
        """Priority goes by the kind of train, and then by the line."""
        ledger, service = self.ledger, self.ledger.services[action.train]
        for line, first in ledger.to_order.items() if action.origin and not ledger.modes else ():
            theirs, other = (
                self.hub.journeys.get(("arrival", line, ledger.tracks.get(first, ""))),
                ledger.services[first],
            )
            if line == journey.line or not (theirs and theirs.clashes(journey)) or other.via:
                continue
            if ledger.fault_ms >= ledger.since_ms.get(f"train:{first}", 0) or self._is_outranked(other, theirs):
                continue
            alike = other.stops == service.stops and not goes_first(service.category, other.category)
            if (line == self.site.priority and alike) or self._outranks(other, service):
                what = Phrase(
                    "Train {train} was let in before {other} from {line}.", train=action.train, other=first, line=line
                )
                self.find(action.seat, "priority", what)
                return

    def _due_ms(self, service: Service) -> int:
        return self.ledger.set_out_ms.get(service.number, self.docket.now_ms) + running_time_ms(self.site, service)

    def _outranks(self, service: Service, other: Service) -> bool:
        together = self._due_ms(service) <= self._due_ms(other) + settings.TOGETHER_S * SECOND
        return together and goes_first(service.category, other.category)

    def _is_outranked(self, service: Service, journey: Journey) -> bool:
        """Whether the train must itself wait for one of a higher kind, so that nobody need wait for it."""
        for line in self.hub.lines:
            train = self.ledger.coming_by(line)
            way = self.hub.journeys.get(("arrival", line, self.ledger.tracks.get(train, "")))
            unordered = train not in self.ledger.arrived and (train, "arrival") not in self.ledger.orders
            clashes = way is not None and unordered and way.clashes(journey)
            if clashes and goes_first(self.ledger.services[train].category, service.category):
                return True
        return False

    def began_by_hand(self, action: Action) -> None:
        if (order := self.ledger.named(action)) is None:
            self.began_order(action)
        since_ms = order.since_ms if order else self.docket.now_ms
        journey = self.hub.journey_for(*action.route_words[1:])
        assert journey
        home = self.hub.lines[journey.line].home
        # Once a block has been released, much can keep its signal from clearing a second time.
        spent = any(self.ledger.since_ms.get(f"signal:{name}", -1) >= since_ms for name in journey.signals)
        spent |= (
            self.states[f"block-stop:{home}"] != "black" or self.states.get(f"line-clear:{journey.line}") == "barred"
        )
        if not (journey.unsignalled or spent or self.ledger.modes or self.ledger.fault_ms >= since_ms):
            self.find(
                action.seat, "needless-measure", Phrase("There was no cause for “{action}”.", action=action.words())
            )

    def began_withdraw(self, action: Action) -> None:
        self._check_cancelled(action.seat, self.ledger.to_withdraw(action.train))

    def _check_cancelled(self, seat: str, order: Ordered | None) -> None:
        for signal in order.journey.signals if order and order.journey.box else ():
            self.check_taken_back(seat, signal)

    def began_command(self, action: Action) -> None:
        if not self.ledger.with_part(action.thing):
            self.find(action.seat, "command-unordered", Phrase("No order names route {name}.", name=action.thing))

    began_set_route = began_command

    def began_release(self, action: Action) -> None:
        order = self.ledger.with_part(self.states[f"command:{action.thing}"])
        for seat in self.ledger.unanswered(order) if order and not order.by_hand else ():
            what = Phrase(
                "Block {name} was released before {seat} had answered.", name=action.thing, seat=self.site.name_of(seat)
            )
            self.find(action.seat, "release-unreported", what)

    def began_authorise(self, action: Action) -> None:
        ledger, seat, train = self.ledger, action.seat, action.train
        order = next((o for o in ledger.routes() if o.train == train and action.thing in o.journey.signals), None)
        if order is None or not order.by_hand or (ledger.unanswered(order) and action.thing not in order.passed):
            what = Phrase("Calling-on was authorised for train {train} before every report.", train=train)
            self.find(seat, "release-unreported", what)
        if order is None:
            return
        self.check_look(seat, order)
        self.check_clamps(seat, order)
        for name in self.wrong_points(seat, order)[:1]:
            self.find(seat, "wrong-track", Phrase("Points {name} lay wrong for train {train}.", name=name, train=train))
        for other in ledger.orders.values():
            live = other.authorised or any(part.locked.holds(self.states) for part in other.journey.parts)
            if (
                other.train != train
                and live
                and not other.through
                and other.journey.footprint.clashes(order.journey.footprint)
            ):
                what = Phrase(
                    "Train {train} was called on across the route of {other}.", train=train, other=other.train
                )
                self.find(seat, "conflicting-call-on", what)

    def began_call_on(self, action: Action) -> None:
        if not any(order.authorised and action.thing in order.journey.signals for order in self.ledger.routes()):
            what = Phrase("Calling-on was lit on {name} with no authority.", name=action.thing)
            self.find(action.seat, "unauthorised", what)

    def began_write(self, action: Action) -> None:
        if action.remark == "Z" and not any(o.authorised and o.train == action.train for o in self.ledger.routes()):
            self.find(
                action.seat,
                "unauthorised",
                Phrase("Train {train} was given order Z with no authority.", train=action.train),
            )

    def began_dispatch(self, action: Action) -> None:
        ledger, train = self.ledger, action.train
        if ledger.train_state(train) != "standing":
            return
        order = ledger.orders.get((train, "departure"))
        first = order.journey.signals[0] if order else ""
        if not order or not (self.states[f"signal:{first}"] in PROCEED or (train, "Z") in ledger.papers):
            self.find(
                action.seat,
                "start-against-signal",
                Phrase("Train {train} was started against its signal.", train=train),
            )
        elif (
            not order.by_hand
            and order.journey.parts[0].signal != first
            and not order.journey.parts[0].locked.holds(self.states)
        ):
            what = Phrase("Nothing held points {name} for train {train}.", name=order.journey.points[0][0], train=train)
            self.find(action.seat, "points-unlocked", what)
        if ledger.is_known("tail-missing", train):
            self.find(
                action.seat, "incomplete-train", Phrase("Train {train} was started with no tail signal.", train=train)
            )

    def began_cancel_route(self, action: Action) -> None:
        self.check_taken_back(action.seat, self.hub.parts[action.thing].signal)

    def began_force_release(self, action: Action) -> None:
        self.began_cancel_route(action)
        self._check_forced(action, self.ledger.with_part(action.thing))

    def began_force(self, action: Action) -> None:
        self._check_forced(action, self.ledger.with_part(self.states[f"route-lever:{action.thing}"]))

    def _check_forced(self, action: Action, order: Ordered | None) -> None:
        if order and order.passed and not order.through:
            what = Phrase("The route of train {train} was released under it.", train=order.train)
            self.find(action.seat, "points-under-train", what)

    def began_allow_crossing(self, action: Action) -> None:
        if order := next((o for o in self.ledger.orders.values() if o.journey.over_footway and not o.through), None):
            self.find(
                action.seat, "escort", Phrase("An escort was let cross in front of train {train}.", train=order.train)
            )

    def began_set_shunt(self, action: Action) -> None:
        part = self.hub.shunts[action.thing]
        for order in self.ledger.routes():
            if not order.through and (
                part.signal in order.journey.bars or part.footprint.track & order.journey.footprint.track
            ):
                self.find(
                    action.seat,
                    "shunt-against-train",
                    Phrase("Shunting was not stopped for train {train}.", train=order.train),
                )

    def began_move_onto(self, action: Action) -> None:
        order = self.ledger.orders.get((action.train, "shunt"))
        if order is None or order.journey.track != action.thing:
            what = Phrase("Nobody ordered {train} shunted to track {track}.", train=action.train, track=action.thing)
            self.find(action.seat, "shunt-unallowed", what)
