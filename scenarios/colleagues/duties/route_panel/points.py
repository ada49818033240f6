"""What every seat does with its own points and signals, where a route panel orders the journeys."""

from fsm.core.guards import ALWAYS, Guard, all_of
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase, Value
from fsm.degraded.tables import mode
from fsm.equipment.parts import Lie
from fsm.equipment.tables import PROCEED
from fsm.events import Changed, Halted, Passed
from fsm.listening import on, subjects
from fsm.orders.journeys import JourneyBook, JourneyOrder, signals_ahead
from scenarios.colleagues.colleague import Advice, Duty, Steps
from scenarios.colleagues.duties.interlocking import Interlocking
from scenarios.colleagues.notes.faults import KnownFaults


def words_of(order: JourneyOrder) -> dict[str, str]:
    words = order.words
    return {"train": words.train, "origin": words.origin, "destination": words.destination, "track": words.track}


class PanelDuty(Duty):
    """Any duty at a station with a route panel."""

    def set_up(self) -> None:
        book = self.view.orders
        assert isinstance(book, JourneyBook)
        self.hub, self.book, self.orders, self.faults = self.site.as_hub, book, book.orders, self.uses(KnownFaults)
        self._gear = self.uses(Interlocking)

    def knows(self, kind: str, target: str = "") -> bool:
        """Whether this fault has been found, and has not been ended."""
        return bool(self.faults.modes) and mode(kind, target) in self.faults.modes

    def when_able(self, advice: Advice) -> Steps:
        return self.possible(advice, or_await=True)

    def needs_crank(self, name: str) -> bool:
        """Its motor, or that of the points coupled to it, will not run."""
        group = [device.partition(":")[2] for device in self.hub.points[name].group if device.startswith("points:")]
        return any(
            self.faults.has("points", n) or self.faults.has("track-circuit", self.hub.points[n].circuit) for n in group
        )

    def to_clamp(self, order: JourneyOrder, seat: str) -> list[str]:
        """On calling-on, points that have no detection are locked on the spot, and so are hand points."""
        if not order.by_hand:
            return []
        hand = order.route.guarded if order.route.exceptional else ()
        lie = (name for name, _ in order.route.settings if self.hub.points[name].seat == seat)
        return [name for name in lie if name in hand or self.knows("points", name)]

    def needs_clamp(self, name: str) -> bool:
        """A lock that is on stays on, even after the repair, while a train on calling-on wants the points so."""
        lie = name, self.states[f"points:{name}"]
        return any(order.by_hand and not order.over and lie in order.route.settings for order in self.orders.values())

    def clamp(self, names: list[str]) -> Steps:
        for name in (name for name in names if self.states[f"clamp:{name}"] == "off"):
            why = Phrase("Nothing else holds points {name} for this train.", name=name)
            yield self.act("clamp", why, "points-unclamped", thing=name)

    def lies_wrong(self, lie: Lie, seat: str) -> list[tuple[str, str]]:
        points = self.hub.points
        return [(name, at) for name, at in lie if points[name].seat == seat and self.states[f"points:{name}"] != at]

    def _unlocked(self, name: str) -> Guard:
        return (
            all_of(*map(self.site.apparatus.unlocked, self.hub.points[name].group))
            if self.site.apparatus.keys
            else ALWAYS
        )

    def set_points(self, wrong: list[tuple[str, str]], why: Value, *, cranks: bool = True) -> Steps:
        for name, position in wrong:
            if self.states[f"points:{name}"].startswith("going"):
                self.await_(Phrase("Points {name} are running.", name=name), watching=True)
            elif not (free := self._unlocked(name)).holds(self.states):
                yield from self._gear.toward(free, Phrase("Unlock points {name}.", name=name), "wrong-track")
            elif not (self.faults.modes and self.needs_crank(name)):
                yield from self.when_able(self.act("throw", why, "wrong-track", thing=name, target=position))
            elif cranks:
                by_crank = Phrase("The motor of points {name} will not run.", name=name)
                yield from self.when_able(self.act("crank", by_crank, "points-unclamped", thing=name, target=position))
            else:
                self.await_(Phrase("Points {name} are to be cranked over.", name=name), watching=True)


class SignalDuty(PanelDuty):
    """That of a seat which has signals of its own."""

    WAKES_FOR = (*subjects(Passed, "signal", "track-out", "platform tail", "boundary tail"), *subjects(Halted))

    def set_up(self) -> None:
        super().set_up()
        self._calling: dict[str, None] = {}  # this seat's signals that show calling-on

    @on(Changed, "signal calling_on")
    def _called_on(self, event: Changed) -> None:
        self._calling |= {id_of(event.device): None} if event.seat == self.seat else {}

    def shunting(self, order: JourneyOrder) -> Steps:
        """This seat's share of a shunting move. Whoever has its first signal calls it."""
        journey = order.route
        why = Phrase(
            "Train {train} is to go from track {origin} to {track}.",
            train=order.train,
            origin=journey.line,
            track=journey.track,
        )
        if any(verb == "move-onto" for _, verb in order.steps) or self.states[f"train:{order.train}"] == "shunt_move":
            return
        if wrong := self.lies_wrong(journey.settings, self.seat):
            yield from self.set_points(wrong, why, cranks=self.seat != self.hub.panel)
            return
        unset = [part for part in journey.parts if not part.locked.holds(self.states)]
        for part in unset:
            if part.seat == self.seat:
                yield from self.when_able(self.act("set-shunt", why, "shunt-against-train", thing=part.name))
        self.me.watching |= bool(unset)
        if not unset and journey.parts[0].seat == self.seat:
            yield from self.when_able(self.act("move-onto", why, train=order.train, thing=journey.track))

    def call_on(self, order: JourneyOrder, why: Phrase) -> Steps:
        """At each of this seat's signals that the train has yet to pass."""
        for name in signals_ahead(order):
            callable_ = self.site.signals[name].seat == self.seat and name not in self.hub.without_calling_on
            if callable_ and self.states[f"signal:{name}"] not in PROCEED:
                yield self.act("call-on", why, "unauthorised", thing=name)

    def end_calls(self) -> Steps:
        self._calling = {name: None for name in self._calling if self.states[f"signal:{name}"] == "calling_on"}
        for name in self._calling:
            if not any(name in signals_ahead(o) and o.has(self.hub.panel, "authorise") for o in self.orders.values()):
                yield self.act("end-call", Phrase("No train needs it any more."), "unauthorised", thing=name)

    def end_shunting(self, signals: list[str]) -> Steps:
        for name in (self.states[device] for device in signals if self.states[device] != "none"):
            moves = (order.route for order in self.orders.values() if order.route.kind == "shunt" and not order.over)
            if all(part.name != name for move in moves for part in move.parts):
                yield self.act("end-shunt", Phrase("The move has been made."), "not-restored", thing=name)
