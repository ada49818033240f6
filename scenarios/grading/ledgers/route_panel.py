"""What the events tell where a route panel commands the boxes: journeys in parts, and what the office has agreed."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of
from fsm.events import Changed, Event, Halted, Passed
from scenarios.grading.ledger import Ledger
from scenarios.grading.milestones import Through
from scenarios.grading.orders import Ordered, Running, Way, way_of


class PanelLedger(Ledger):
    """The ledger of a place with a route panel. No consent is kept, so an order stands until its train has run it."""

    def set_up(self) -> None:
        self.hub = self.site.as_hub
        self.states["footway:"] = "idle"
        self.last_run: dict[str, Running] = {}  # by line, once it is complete
        self.tracks: dict[str, str] = {}  # as named for each train; empty if there was no room
        self.consented: set[str] = set()
        self.fault_ms = -1  # when anything last failed or was ended
        self.freed_ms = 0  # when a train last ran its journey, or an order was withdrawn
        self.set_out_ms: dict[str, int] = {}  # when each train was reported away from its neighbour
        self.to_order: dict[str, str] = {}  # by line: the train that is known to be on its way

    def is_working(self, line: str) -> bool:
        moving = (s for s in self.services.values() if self.train_state(s.number) not in ("due", "gone", "stabled"))
        running = any(
            (s.origin == line and s.number not in self.arrived)
            or (s.destination == line and s.number in self.consented)
            for s in moving
        )
        return (
            running
            or self.states[f"permit:{line}"] in ("coming", "going")
            or self.states[f"section:{line}"] == "accepted"
        )

    def was_in_use(self, line: str, now_ms: int) -> bool:
        devices = f"section:{line}", f"permit:{line}", f"circuit:{self.hub.lines[line].short}"
        return max(self.since_ms.get(device, 0) for device in devices) > now_ms - 2 * settings.THINKING_S * SECOND

    def awaits_box(self, train: str) -> bool:
        return train not in self.whole

    def may_not_clear(self, name: str, modes: dict[str, str]) -> bool:
        return True  # the need for calling-on is judged when it is ordered

    def coming_by(self, line: str) -> str:
        """The train that this neighbour offered, unless one of ours has been offered since."""
        return "" if self.offered_by_us.get(line, True) else self.offered[line]

    def ways_in(self, words: Action) -> list[Way]:
        if words.verb == "shunt":
            return [way_of(self.site, self.hub.journeys["shunt", words.thing, words.target])]
        journey = self.hub.journey_for(*words.route_words[1:])
        return [way_of(self.site, journey)] if journey else []

    def routes(self) -> Iterator[Ordered]:
        """The orders for trains, without those for shunting moves."""
        return (order for order in self.orders.values() if order.way.kind != "shunt")

    def relying_on(self, seat: str, verb: str) -> list[Ordered]:
        """The orders whose trains still count on this answer of this box."""
        return [order for order in self.routes() if order.has(seat, verb) and not order.complete]

    def with_part(self, name: str) -> Ordered | None:
        return next((o for o in self.routes() if any(part.name == name for part in o.journey.parts)), None)

    def understood(self, action: Action) -> list[Ordered]:
        return [o for o in self.routes() if o.train == action.train and action.seat in o.journey.far_boxes][:1]

    def to_withdraw(self, train: str) -> list[Ordered]:
        """The train's latest order that it has not begun to run."""
        return [order for order in self.orders.values() if order.train == train and not order.passed][-1:]

    def order_for(self, signal: str) -> Ordered | None:
        return None  # a journey has several signals, and several journeys may share one

    def called_on_at(self, signal: str) -> str:
        return next((order.train for order in self.routes() if order.authorised and signal in order.way.signals), "")

    def has_authority(self, train: str, signal: str) -> bool:
        """It is given for the whole journey."""
        return any(order.authorised and order.train == train for order in self.routes())

    def starter_of(self, action: Action) -> str | None:
        if self.train_state(action.train) != "standing":
            return None
        order = self.orders.get((action.train, "departure"))
        return order.way.signal if order else ""

    def keeper_of(self, points: str) -> str:
        return self.hub.points[points].seat

    def is_loose(self, points: str) -> bool:
        return False  # its hand points are guarded instead

    def needs_clamp(self, order: Ordered, points: str) -> bool:
        unlocked = order.journey.exceptional and points in order.journey.guarded
        return order.by_hand and (unlocked or self.is_known("points", points))

    def promised(self, points: str) -> Iterator[tuple[Ordered, str]]:
        group = {id_of(device) for device in self.hub.points[points].group} if points in self.hub.points else set()
        for order in (order for order in self.routes() if not order.complete):
            journey = order.journey
            loose = group if order.by_hand else group.intersection(journey.guarded)
            if loose and (order.authorised or any(p.line and p.locked.holds(self.states) for p in journey.parts)):
                yield from ((order, lie) for name, lie in journey.settings if name in loose)

    def run_of(self, order: Ordered) -> Running:
        """The run as far as it has got. Only an arrival's tail signal is looked for."""
        tail_seen = order.way.kind != "arrival" or order.train in self.whole
        return Running(order.train, order.way.line, complete=order.complete, tail_seen=tail_seen, order=order)

    def last_order(self, line: str) -> Ordered | None:
        """The order on which this line's last train has run."""
        return self.last_run[line].order if line in self.last_run else None

    def take(self, event: Event) -> None:
        if type(event) is Passed and event.kind == "line-in":  # an order V that we sent ahead was for the way in
            self.papers.discard((event.train, "V"))
        super().take(event)

    def _changed(self, event: Changed) -> None:
        if event.device.startswith("mode:"):
            self.fault_ms = event.time_ms

    def _tail_seen(self, train: str, seat: str = "") -> None:
        self.whole.add(train)
        for run in self.last_run.values():
            run.tail_seen |= run.train == train

    def _halted(self, event: Halted) -> None:
        if event.track:
            self.on_track[event.train], self.freed_ms = event.track, event.time_ms
            for kind in ("arrival", "shunt"):
                self.orders.pop((event.train, kind), None)
            if self.hub.stands[event.track].role == "depot":
                del self.on_track[event.train]

    def _said(self, action: Action) -> None:
        super()._said(action)
        verb, train = action.verb, action.train
        if verb in ("assign", "no-room"):
            self.tracks[train] = action.thing
        elif verb == "refuse":
            self.tracks.pop(train, None)
        elif verb == "consent":
            self.consented.add(train)
        elif verb == "departed" and action.seat in self.site.lines and (train, "arrival") not in self.orders:
            self.set_out_ms.setdefault(train, self.now_ms)
            self.to_order |= {action.seat: train} if train not in self.arrived else {}
        elif verb in ("order", "by-hand"):
            self.to_order.pop(action.origin, None)
        elif verb == "withdraw":
            self.freed_ms = self.now_ms
        elif verb == "complete":
            for run in self.last_run.values():
                if run.order and run.train == train:
                    run.order.steps.add((action.seat, verb))

    def _note(self, way: Way, words: Action) -> Ordered:
        order = super()._note(way, words)
        order.by_hand = order.journey.unsignalled
        return order

    def _passed(self, event: Passed) -> None:
        train = event.train
        if event.kind == "signal":
            if self.site.signals[event.id].kind == "starter":
                self.left.add(train)
            for kind in ("arrival", "departure"):
                if (order := self.orders.get((train, kind))) and event.id in order.way.signals:
                    order.passed.add(event.id)
        elif event.kind == "track-out":
            self.on_track.setdefault(train, event.id)
            if (order := self.orders.get((train, "arrival"))) and order.journey.track == event.id and order.complete:
                del self.orders[train, "arrival"]
        elif (event.end, event.kind) == ("tail", "platform"):
            self.arrive(train)
            self._has_run(self.orders.get((train, "arrival")))
        elif (event.end, event.kind) == ("tail", "boundary"):
            self.on_track.pop(train, None)
            self.orders.pop((train, "arrival"), None)
            self._has_run(self.orders.pop((train, "departure"), None))

    def _has_run(self, order: Ordered | None) -> None:
        self.freed_ms = self.now_ms
        if order and not order.complete:
            order.complete = True
            run = self.last_run[order.way.line] = self.run_of(order)
            self._reach(Through(self.hub.lines[run.line].home, run))
