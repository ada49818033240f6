"""The rules for a hub's signal boxes, and for whoever moves points."""

from collections.abc import Iterator
from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Said
from scenarios.grading.hub.checks import RouteChecks
from scenarios.grading.hub.ledger import Ordered


class BoxRules(RouteChecks):
    def on_said(self, event: Said) -> None:
        action, ledger = event.action, self.ledger
        new = action.verb == "order" or (action.verb == "by-hand" and not ledger.named(action))
        stale = bool(action.origin) and action.train in ledger.arrived and ledger.named(action) is not None
        if new and not stale and (journey := self.hub.journey_for(*action.route_words[1:])):
            what = Phrase("The order for train {train} was not read back.", train=action.train)
            dead = partial(ledger.is_jammed, "box-phone")
            self.expect((action.train, journey.kind), settings.ANSWER_S, journey.box, "read-back", what, dead)
        elif action.verb in ("read-back", "withdraw"):
            order = ledger.named(action) if action.verb == "read-back" else ledger.to_withdraw(action.train)
            if order and action.seat in (order.journey.box, self.panel):
                self.docket.settle((action.train, order.journey.kind))

    def began_read_back(self, action: Action) -> None:
        if not self.ledger.named(action) and any(order.train == action.train for order in self.ledger.routes()):
            what = Phrase("The order for train {train} was read back wrongly.", train=action.train)
            self.find(action.seat, "read-back", what)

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

    def _counting_on(self, name: str) -> Iterator[tuple[Ordered, str]]:
        """The trains that have been promised these points, though no locking holds them, each with the position."""
        group = {id_of(device) for device in self.hub.points[name].group} if name in self.hub.points else set()
        for order in (order for order in self.ledger.routes() if not order.through):
            journey = order.journey
            promised = order.authorised or any(part.line and part.locked.holds(self.states) for part in journey.parts)
            loose = group if order.by_hand else group.intersection(journey.guarded)
            yield from ((order, at) for points, at in journey.settings if points in loose and promised)

    def began_throw(self, action: Action) -> None:
        for order, position in self._counting_on(action.thing):
            if position != action.target:
                what = Phrase("Points {name} lay wrong for train {train}.", name=action.thing, train=order.train)
                self.find(action.seat, "points-under-train", what)
                return

    began_crank = began_throw

    def began_unclamp(self, action: Action) -> None:
        for order, _ in self._counting_on(action.thing):
            if self.needs_clamp(order, action.thing):
                what = Phrase("Nothing held points {name} for train {train}.", name=action.thing, train=order.train)
                self.find(action.seat, "points-unclamped", what)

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
