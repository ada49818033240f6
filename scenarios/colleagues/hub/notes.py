"""What everyone at a hub keeps notes of: the orders that they have heard, and the faults that they know."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from fsm.actions import Action
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase, Value
from fsm.degraded.tables import mode
from fsm.equipment.parts import Lie
from fsm.equipment.tables import PROCEED
from fsm.events import Abandoned, Changed, Done, Event, Halted, Passed, Said
from fsm.hub.layout import Journey
from fsm.live_view import LiveView
from scenarios.colleagues.colleague import Advice, Colleague
from scenarios.colleagues.known_faults import KnownFaults


@dataclass(eq=False)
class Order:
    """A route or a shunting move that has been ordered, and how far it has got."""

    train: str
    journey: Journey
    by_hand: bool
    said: set[tuple[str, str]] = field(default_factory=set)  # seats, each with a verb that it has spoken for it
    done: set[str] = field(default_factory=set)  # this seat's own steps
    passed: set[str] = field(default_factory=set)  # signals
    through: bool = False  # the train's tail has left the box's points
    over: bool = False  # and it has stopped on its track, or gone on from there

    objection: Phrase | None = None  # the station dispatcher's, to one that should not have been given

    @property
    def begun(self) -> bool:
        return bool(self.passed) or self.over

    @property
    def words(self) -> dict[str, str]:
        end = "origin" if self.journey.kind == "arrival" else "destination"
        return {"train": self.train, end: self.journey.line, "track": self.journey.label}

    @property
    def ahead(self) -> list[str]:
        """The signals that the train has yet to pass."""
        return [] if self.over else [name for name in self.journey.signals if name not in self.passed]


class HubColleague(Colleague):
    """Anyone who works at a hub."""

    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self.hub = view.site.as_hub
        self.orders: dict[tuple[str, str], Order] = {}  # by train and kind
        self.known_faults = KnownFaults(self)
        self.faults = self.known_faults.modes
        self.is_failed, self.announcements = self.known_faults.has, self.known_faults.announcements
        self._calling: dict[str, None] = {}  # this seat's signals that show calling-on
        self.blocked = False  # by the equipment, so that any change in it is worth a thought
        self.watched: set[str] = set()  # the devices whose changes always are
        self._handlers: dict[type, Callable[[Any], bool]] = {
            Changed: self._changed,
            Said: self._said,
            Passed: self._passed,
            Halted: self._halted,
            Done: self._done,
            Abandoned: lambda event: event.action.seat == view.seat,
        }

    def notice(self, event: Event) -> bool:
        handler = self._handlers.get(type(event))
        return handler(event) if handler else self.other(event)

    def other(self, event: Event) -> bool:
        return False

    def advise(self) -> Advice | None:
        self.blocked = False
        return super().advise()

    def _changed(self, event: Changed) -> bool:
        if event.device.startswith("mode:"):
            return self.known_faults.note(event)
        if event.state == "calling_on" and event.seat == self.seat:
            self._calling[event.device] = None
        elif event.device in self._calling:
            del self._calling[event.device]
        return self.blocked or event.device in self.watched

    def _said(self, event: Said) -> bool:
        if self.seat not in event.hearers:
            return False
        action = event.action
        if action.verb == "withdraw":
            if order := self.last_order(action.train):
                del self.orders[order.train, order.journey.kind]
        elif action.verb == "shunt":
            journey = self.hub.journeys["shunt", action.thing, action.target]
            self._note(Order(action.train, journey, False))
        elif action.verb in ("order", "by-hand"):
            self._ordered(action)
        elif order := self.order_meant(action):
            order.said.add((action.seat, action.verb))
        self.hear(action)
        return True

    def _ordered(self, action: Action) -> None:
        journey = self.hub.journey_for(*action.route_words[1:])
        assert journey
        order = self.orders.get(key := (action.train, journey.kind))
        if action.verb == "order" or not (order and order.journey is journey):
            self._note(Order(action.train, journey, journey.unsignalled))
        order = self.orders[key]
        if action.verb == "by-hand":  # it all has to be checked and reported afresh
            order.by_hand, order.done = True, order.done - {"look", "check-points"}
            order.said = {said for said in order.said if said[1] not in ("report", "understood", "authorise")}

    def _note(self, order: Order) -> None:
        """An order that is given again stands as it was, but must be answered again."""
        key = order.train, order.journey.kind
        if (old := self.orders.get(key)) and old.journey is order.journey and not old.over:
            old.said.discard((old.journey.box, "read-back"))
            return
        self.orders.pop(key, None)
        self.orders[key] = order

    def last_order(self, train: str) -> Order | None:
        """The one that “withdraw” takes back."""
        return next((o for o in reversed(self.orders.values()) if o.train == train and not o.begun), None)

    def order_meant(self, action: Action) -> Order | None:
        """A message that names no route is about the train's oldest order that it could be about."""
        orders = [
            order for kind in ("arrival", "shunt", "departure") if (order := self.orders.get((action.train, kind)))
        ]
        if action.track:
            journey = self.hub.journey_for(*action.route_words[1:])
            return next((order for order in orders if order.journey is journey), None)
        if action.verb == "authorise":
            return next((order for order in orders if action.thing in order.journey.signals), None)
        if action.verb == "understood":
            return next((order for order in orders if action.seat in order.journey.far_boxes and not order.over), None)
        return next((order for order in orders if order.journey.box == action.seat), None)

    def hear(self, action: Action) -> None:
        """Anything said in this seat's hearing."""

    def _passed(self, event: Passed) -> bool:
        if event.kind in ("points", "crossing") or not self.orders:
            return False
        arrival, departure = self.orders.get((event.train, "arrival")), self.orders.get((event.train, "departure"))
        if event.kind == "signal":
            for order in (arrival, departure):
                if order and event.id in order.journey.signals:
                    order.passed.add(event.id)
        elif arrival and event.kind == "track-out" and event.id == arrival.journey.track:
            arrival.over = True
        elif arrival and (event.end, event.kind) == ("tail", "platform"):
            arrival.through = True
        elif departure and (event.end, event.kind) == ("tail", "boundary"):
            departure.through = departure.over = True
        else:
            return False
        return bool(arrival or departure)

    def _halted(self, event: Halted) -> bool:
        for kind in ("arrival", "shunt"):
            if event.track and (order := self.orders.get((event.train, kind))):
                order.through = order.over = True
        return True

    def _done(self, event: Done) -> bool:
        if event.action.verb == "move-onto" and (moved := self.orders.get((event.action.train, "shunt"))):
            moved.done.add("move")
        if event.action.seat != self.seat:
            return False
        if event.action.verb in ("look", "check-points"):
            for order in self.orders.values():
                order.done.add(event.action.verb)
        elif event.action.verb in ("throw", "crank"):
            for order in self.orders.values():
                if event.action.thing in dict(order.journey.settings):
                    order.done.discard("check-points")
        return True

    def knows(self, kind: str, target: str = "") -> bool:
        return bool(self.faults) and mode(kind, target) in self.faults

    def possible(self, advice: Advice) -> Iterator[Advice]:
        """The step, if the equipment allows it now."""
        if reason := self.view.refusal(advice.action):
            self.blocked = True
            self.await_(reason)
        else:
            yield advice

    def needs_crank(self, name: str) -> bool:
        """Its motor, or that of the points coupled to it, will not run."""
        group = [device.partition(":")[2] for device in self.hub.points[name].group if device.startswith("points:")]
        return any(
            self.is_failed("points", n) or self.is_failed("track-circuit", self.hub.points[n].circuit) for n in group
        )

    def to_clamp(self, order: Order, seat: str) -> list[str]:
        """On calling-on, points that have no detection are locked on the spot, and so are hand points."""
        if not order.by_hand:
            return []
        hand = order.journey.guarded if order.journey.exceptional else ()
        lie = (name for name, _ in order.journey.settings if self.hub.points[name].seat == seat)
        return [name for name in lie if name in hand or self.knows("points", name)]

    def needs_clamp(self, name: str) -> bool:
        """A lock that is on stays on, even after the repair, while a train on calling-on wants the points so."""
        lie = name, self.states[f"points:{name}"]
        return any(order.by_hand and not order.over and lie in order.journey.settings for order in self.orders.values())

    def lies_wrong(self, lie: Lie, seat: str) -> list[tuple[str, str]]:
        points = self.hub.points
        return [(name, at) for name, at in lie if points[name].seat == seat and self.states[f"points:{name}"] != at]

    def set_points(self, wrong: list[tuple[str, str]], why: Value, *, cranks: bool = True) -> Iterator[Advice]:
        for name, position in wrong:
            if self.states[f"points:{name}"].startswith("going"):
                self.blocked = True
                self.await_(Phrase("Points {name} are running.", name=name))
            elif not (self.faults and self.needs_crank(name)):
                yield from self.possible(self.act("throw", why, "wrong-track", thing=name, target=position))
            elif cranks:
                by_crank = Phrase("The motor of points {name} will not run.", name=name)
                yield from self.possible(self.act("crank", by_crank, "points-unclamped", thing=name, target=position))
            else:
                self.blocked = True
                self.await_(Phrase("Points {name} are to be cranked over.", name=name))

    def shunting(self, order: Order) -> Iterator[Advice]:
        """This seat's share of a shunting move. Whoever has its first signal calls it."""
        journey = order.journey
        why = Phrase(
            "Train {train} is to go from track {origin} to {track}.",
            train=order.train,
            origin=journey.line,
            track=journey.track,
        )
        if "move" in order.done or self.states[f"train:{order.train}"] == "shunt_move":
            return
        if wrong := self.lies_wrong(journey.settings, self.seat):
            yield from self.set_points(wrong, why, cranks=self.seat != self.hub.panel)
            return
        unset = [part for part in journey.parts if not part.locked.holds(self.states)]
        for part in unset:
            if part.seat == self.seat:
                yield from self.possible(self.act("set-shunt", why, "shunt-against-train", thing=part.name))
        self.blocked |= bool(unset)
        if not unset and journey.parts[0].seat == self.seat:
            yield from self.possible(self.act("move-onto", why, train=order.train, thing=journey.track))

    def call_on(self, order: Order, why: Phrase) -> Iterator[Advice]:
        """At each of this seat's signals that the train has yet to pass."""
        for name in order.ahead:
            callable_ = self.site.signals[name].seat == self.seat and name not in self.hub.without_calling_on
            if callable_ and self.states[f"signal:{name}"] not in PROCEED:
                yield self.act("call-on", why, "unauthorised", thing=name)

    def end_calls(self) -> Iterator[Advice]:
        for name in map(id_of, self._calling):
            if not any(name in o.ahead and (self.hub.panel, "authorise") in o.said for o in self.orders.values()):
                yield self.act("end-call", Phrase("No train needs it any more."), "unauthorised", thing=name)

    def end_shunting(self, signals: list[str]) -> Iterator[Advice]:
        for device in signals:
            if (name := self.states[device]) != "none":
                wanted = (
                    p.name
                    for o in self.orders.values()
                    if o.journey.kind == "shunt" and not o.over
                    for p in o.journey.parts
                )
                if name not in wanted:
                    yield self.act("end-shunt", Phrase("The move has been made."), "not-restored", thing=name)

    def own(self, kind: str) -> list[str]:
        """The devices of one kind that this seat works."""
        devices = self.site.apparatus.devices.items()
        return [name for name, device in devices if name.startswith(f"{kind}:") and self.seat in device.seats]
