"""The rules for preparing a hub's routes, by signal and on calling-on."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.equipment.tables import PROCEED
from fsm.events import Said
from fsm.hub.layout import Journey
from scenarios.grading.hub.ledger import HubRules, Ordered


class _Checks(HubRules):
    def check_look(self, seat: str, order: Ordered) -> None:
        if self.ledger.looked_ms[seat] < order.since_ms:
            self.find(seat, "no-look", Phrase("Nobody looked over the route of train {train}.", train=order.train))

    def wrong_points(self, seat: str, order: Ordered) -> list[str]:
        lie = (*order.journey.settings, *order.journey.pins)
        return [name for name, at in lie if self.hub.points[name].seat == seat and self.states[f"points:{name}"] != at]

    def check_clamps(self, seat: str, order: Ordered) -> None:
        journey = order.journey
        for name, _ in journey.settings if order.by_hand else ():
            loose = self.ledger.is_known("points", name) or (journey.exceptional and name in journey.guarded)
            if loose and self.hub.points[name].seat == seat and self.states[f"clamp:{name}"] == "off":
                what = Phrase("Nothing held points {name} for train {train}.", name=name, train=order.train)
                self.find(seat, "points-unclamped", what)

    def check_taken_back(self, seat: str, signal: str) -> None:
        train = self.ledger.trusted.get(signal, "")
        if self.states.get(f"signal:{signal}") == "clear" and self.ledger.train_state(train) in (
            "approaching",
            "leaving",
        ):
            what = Phrase("Signal {name} was taken back in the face of train {train}.", name=signal, train=train)
            self.find(seat, "route-taken-back", what)

    def standing_in_the_way(self, train: str, journey: Journey) -> str:
        others = (
            other for other, track in self.ledger.places.items() if self.hub.stands[track].tracks & journey.tracks
        )
        return next((other for other in others if other != train), "") if journey.kind == "arrival" else ""


class OrderRules(_Checks):
    """The station dispatcher's."""

    def began_order(self, action: Action) -> None:
        ledger, train, seat = self.ledger, action.train, action.seat
        journey, service = self.hub.journey_for(*action.route_words[1:]), ledger.services[train]
        assert journey
        if journey.line != (service.origin if action.origin else service.destination):
            self.find(
                seat, "wrong-message", Phrase("Train {train} does not run to {line}.", train=train, line=journey.line)
            )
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
        line = self.site.priority
        first = self.ledger.to_order.get(line, "") if action.origin and journey.line != line else ""
        theirs = self.hub.journeys.get(("arrival", line, self.ledger.tracks.get(first, "")))
        if theirs and theirs.clashes(journey) and not self.ledger.modes and not self.ledger.services[first].via:
            alike = self.ledger.services[first].stops == self.ledger.services[action.train].stops
            if alike and self.ledger.fault_ms < self.ledger.since_ms.get(f"train:{first}", 0):
                what = Phrase(
                    "Train {train} was let in before {other} from {line}.", train=action.train, other=first, line=line
                )
                self.find(action.seat, "priority", what)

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


class BoxRules(_Checks):
    def on_said(self, event: Said) -> None:
        action = event.action
        if action.verb == "order" and (journey := self.hub.journey_for(*action.route_words[1:])):
            what = Phrase("The order for train {train} was not read back.", train=action.train)
            duty = (action.train, journey.kind)
            self.expect(
                duty, settings.ANSWER_S, journey.box, "read-back", what, lambda: self.ledger.is_jammed("box-phone")
            )
        elif action.verb == "read-back" and (order := self.ledger.named(action)):
            self.docket.settle((action.train, order.journey.kind))
        elif action.verb == "read-back" and self.ledger.orders.keys() & {
            (action.train, "arrival"),
            (action.train, "departure"),
        }:
            self.find(
                action.seat,
                "read-back",
                Phrase("The order for train {train} was read back wrongly.", train=action.train),
            )
        elif action.verb == "withdraw" and (order := self.ledger.to_withdraw(action.train)):
            self.docket.settle((action.train, order.journey.kind))

    def _check_route(self, seat: str, order: Ordered) -> None:
        self.check_look(seat, order)
        if order.journey.guarded and self.states[f"watch:{seat}"] != "posted":
            what = Phrase("Nobody guarded the hand points for train {train}.", train=order.train)
            self.find(seat, "points-unguarded", what)
        # What stands beyond the box's area is for the dispatcher to know.
        tracks = order.journey.tracks if order.journey.kind == "arrival" else ()
        seen = (train for track, train in self.ledger.seen.get(seat, ()) if track in tracks and train != order.train)
        if (other := self.standing_in_the_way(order.train, order.journey)) in seen:
            what = Phrase("The route of train {train} was not clear of {other}.", train=order.train, other=other)
            self.find(seat, "false-report", what)
        for name in self.wrong_points(seat, order)[:1]:
            self.find(
                seat, "false-report", Phrase("Points {name} lay wrong for train {train}.", name=name, train=order.train)
            )

    def began_lock(self, action: Action) -> None:
        if order := self.ledger.with_part(name := self.states[f"route-lever:{action.thing}"]):
            self._check_route(action.seat, order)
        else:
            self.find(action.seat, "no-order", Phrase("No order names route {name}.", name=name))

    def began_report(self, action: Action) -> None:
        seat, train = action.seat, action.train
        if (order := self.ledger.named(action)) is None:
            self.find(seat, "false-report", Phrase("No such route was ordered for train {train}.", train=train))
            return
        self._check_route(seat, order)
        if not order.by_hand:
            return
        self.check_clamps(seat, order)
        own = (name for name, _ in order.journey.settings if self.hub.points[name].seat == seat)
        if self.ledger.checked_ms[seat] < max(
            [order.since_ms, *(self.ledger.since_ms.get(f"points:{n}", 0) for n in own)]
        ):
            self.find(seat, "points-unchecked", Phrase("The points were not checked for train {train}.", train=train))
        for name in order.journey.tied:
            if self.states[f"closing:{name}"] != "pressed" and self.states[f"crossing:{name}"] != "dark":
                self.find(
                    seat,
                    "crossing-unclosed",
                    Phrase("Crossing {name} was not closed for train {train}.", name=name, train=train),
                )

    def began_understood(self, action: Action) -> None:
        if (order := self.ledger.understood(action)) is None:
            return
        unpinned = [name for name, _ in order.journey.pins if self.states[f"pin:{name}"] == "off"]
        for name in (unpinned + self.wrong_points(action.seat, order))[:1]:
            self._unpinned(action.seat, name, order.train)
        self.check_clamps(action.seat, order)

    def _unpinned(self, seat: str, name: str, train: str) -> None:
        self.find(
            seat, "flank-unpinned", Phrase("Points {name} did not protect train {train}.", name=name, train=train)
        )

    def began_unpin(self, action: Action) -> None:
        for order in self.ledger.routes():
            if (
                action.thing in dict(order.journey.pins)
                and (action.seat, "understood") in order.answers
                and not order.through
            ):
                self._unpinned(action.seat, action.thing, order.train)

    def _relying(self, seat: str) -> list[Ordered]:
        return [order for order in self.ledger.routes() if (seat, "report") in order.answers and not order.through]

    def began_recall(self, action: Action) -> None:
        for order in (order for order in self._relying(action.seat) if order.journey.guarded):
            self.find(
                action.seat,
                "points-unguarded",
                Phrase("Nobody guarded the hand points for train {train}.", train=order.train),
            )

    def began_reopen(self, action: Action) -> None:
        for order in (o for o in self._relying(action.seat) if o.by_hand and action.thing in o.journey.tied):
            what = Phrase("Crossing {name} was not closed for train {train}.", name=action.thing, train=order.train)
            self.find(action.seat, "crossing-reopened", what)

    def began_replace(self, action: Action) -> None:
        """If its order no longer stands, the dispatcher has answered for that."""
        parts = (part for order in self.ledger.routes() for part in order.journey.parts)
        if any(part.signal == action.thing and part.locked.holds(self.states) for part in parts):
            self.check_taken_back(action.seat, action.thing)

    def began_return(self, action: Action) -> None:
        line = self.hub.line_at[action.thing]
        order = self.ledger.with_part(self.states[f"command:{action.thing}"])
        run = self.ledger.last_run.get(line)
        if order and not order.through and order.passed and order.journey.line == line:
            what = Phrase(
                "Block {name} was returned with train {train} still on the points.",
                name=action.thing,
                train=order.train,
            )
            self.find(action.seat, "block-returned-early", what)
        elif run and run.journey.kind == "arrival":
            self._check_tail(action.seat, run.train)

    def began_complete(self, action: Action) -> None:
        runs = (
            run for run in self.ledger.last_run.values() if run.train == action.train and run.journey.box == action.seat
        )
        if (run := next(runs, None)) is None:
            self.find(action.seat, "false-report", Phrase("Train {train} was not through.", train=action.train))
        elif run.journey.kind == "arrival":
            self._check_tail(action.seat, run.train)

    def _check_tail(self, seat: str, train: str) -> None:
        if train not in self.ledger.tails_seen:
            self.find(seat, "tail-unseen", Phrase("Nobody saw the tail signal of train {train}.", train=train))

    def began_hold_open(self, action: Action) -> None:
        line = self.hub.crossings[action.thing][0]
        ordered = any(
            order.journey.line == line and (order.authorised or order.passed) and not order.through
            for order in self.ledger.routes()
        )
        if ordered or self.states[f"circuit:{self.hub.lines[line].short}"] == "occupied":
            self.find(
                action.seat,
                "opened-unsafely",
                Phrase("Crossing {name} was held open with a train near.", name=action.thing),
            )
        elif self.ledger.mode("crossing-stuck", action.thing) == "sound":
            self.find(
                action.seat, "needless-measure", Phrase("There was no cause for “{action}”.", action=action.words())
            )
