"""The signaller of one end of a hub."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.clock import DAY, MINUTE
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, mode
from fsm.events import Changed, Done, Event, Looked, TailSeen
from fsm.live_view import LiveView
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.hub.notes import HubColleague, Order

_FITTINGS = {"pin": "on", "clamp": "on", "closing": "pressed", "lever": "pulled", "watch": "walking", "shunting": ""}
_UNDONE_BY = {"pin": "unpin", "clamp": "unclamp", "closing": "reopen", "lever": "replace"}


class BoxSignaller(HubColleague):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self._lines = [name for name, line in self.site.lines.items() if line.box == view.seat]
        self._crossings = [name for line in self._lines for name in self.hub.lines[line].crossings]
        kinds = ("command", "block", "route-block", "block-stop")
        self.watched = {f"{kind}:{self.hub.lines[line].home}" for line in self._lines for kind in kinds}
        self.watched |= {f"watch:{view.seat}", *(f"alarm:{name}" for name in self._crossings)}
        self._off_rest: dict[str, None] = {}  # what this seat has put on, pressed or pulled
        self._to_enter: list[Action] = []
        self._objected_ms: dict[str, int] = {}

    def _changed(self, event: Changed) -> bool:
        if event.seat == self.seat and (kind := event.device.partition(":")[0]) in _FITTINGS:
            if event.state == _FITTINGS[kind] or (kind == "shunting" and event.state != "none"):
                self._off_rest[event.device] = None
            else:
                self._off_rest.pop(event.device, None)
        return super()._changed(event)

    def other(self, event: Event) -> bool:
        if type(event) is TailSeen and event.seat == self.seat and (order := self.orders.get((event.train, "arrival"))):
            order.done.add("tail")
        elif type(event) is Looked and event.seat == self.seat:
            for order in self.orders.values():
                tracks = order.journey.tracks if order.journey.kind == "arrival" else ()
                taken = any(track in tracks and train != order.train for track, train in event.occupied)
                (order.done.add if taken else order.done.discard)("taken")
        return False

    def hear(self, action: Action) -> None:
        if action.seat == self.seat and action.verb == "report" and self.knows("recorder"):
            self._to_enter.append(action)
        elif action.seat == self.seat and action.verb == "object":
            self._objected_ms[action.train] = self.now_ms

    def _done(self, event: Done) -> bool:
        if (event.action.seat, event.action.verb) == (self.seat, "enter"):
            self._to_enter = [report for report in self._to_enter if report.train != event.action.train]
        for key in [key for key, order in self.orders.items() if self._is_finished(order)]:
            del self.orders[key]
        return super()._done(event)

    def _is_finished(self, order: Order) -> bool:
        if order.journey.box != self.seat:
            return order.over
        seen = order.journey.kind == "departure" or "tail" in order.done
        return order.through and seen and (not order.by_hand or (self.seat, "complete") in order.said)

    def duties(self) -> Iterator[Advice]:
        yield from self.announcements()
        for order in self.orders.values():
            if order.journey.box == self.seat and order.through:
                yield from self._see_in(order)
        yield from self._restore()
        for order in self.orders.values():
            if order.journey.box == self.seat and (self.seat, "read-back") not in order.said and not order.through:
                why = Phrase("Repeat the order, so that a slip is caught.")
                yield self.act("read-back", why, "read-back", **order.words)
            if not order.through and self._must_wait(order):
                continue
            if order.journey.box == self.seat:
                yield from () if order.through else self._prepare(order)
            elif not order.over:
                yield from self._help_with(order)
        yield from self._alarms()
        for report in self._to_enter:
            why = Phrase("With the recorder out, each report is written down.")
            yield self.act(
                "enter",
                why,
                "entry-missing",
                train=report.train,
                remark="set",
                time_ms=self.now_ms // MINUTE * MINUTE % DAY,
            )

    def _must_wait(self, order: Order) -> bool:
        """Of two orders that want the same points or track, the one that has got further goes first."""
        if len(self.orders) == 1:
            return False
        rivals = [o for o in self.orders.values() if o is order or (not o.through and self._contend(o, order))]
        first = max(rivals, key=self._progress)
        if first is not order:
            self.await_(
                Phrase("Train {train} must wait for the route of {other}.", train=order.train, other=first.train)
            )
            self.blocked = True
        return first is not order

    def _contend(self, one: Order, other: Order) -> bool:
        """Where only the middle area's parts cross, the panel keeps them apart."""
        if not one.journey.clashes(other.journey):
            return False
        ours, theirs = one.journey.box_part, other.journey.box_part
        if one.by_hand or other.by_hand or not (ours and theirs):
            return True
        return ours.footprint.clashes(theirs.footprint) or ours.seat != theirs.seat

    def _progress(self, order: Order) -> tuple[bool, ...]:
        part = order.journey.box_part
        commanded = part is not None and self.states[f"command:{self.hub.lines[part.line].home}"] == part.name
        locked = any(part.locked.holds(self.states) for part in order.journey.parts if part.seat == self.seat)
        return bool(order.passed), (self.seat, "report") in order.said, locked, commanded

    def _see_in(self, order: Order) -> Iterator[Advice]:
        if order.journey.kind == "arrival" and "tail" not in order.done:
            if self.is_failed("tail-missing", order.train):
                self.await_(Phrase("Train {train} is being examined.", train=order.train))
            else:
                yield self.act(
                    "tail", Phrase("See that the whole train has come in."), "tail-unseen", train=order.train
                )
        elif order.by_hand and (self.seat, "complete") not in order.said:
            why = Phrase("No block tells the dispatcher that this train is through.")
            yield self.act("complete", why, "complete-unreported", train=order.train)

    def _wanted(self) -> set[str]:
        """The fittings and levers that a train still needs."""
        wanted: set[str] = set()
        for order in self.orders.values():
            journey = order.journey
            if not order.over:
                wanted.update(f"pin:{name}" for name, at in journey.pins if self.states[f"points:{name}"] == at)
            if journey.box == self.seat and not order.through:
                wanted.update(f"lever:{part.signal}" for part in journey.parts if part.locked.holds(self.states))
                wanted.update(f"closing:{name}" for name in journey.tied if order.by_hand)
                wanted.update([f"watch:{self.seat}"] * bool(journey.guarded))
        return wanted

    def _restore(self) -> Iterator[Advice]:
        why = Phrase("No train needs it any more.")
        yield from self.end_calls()
        wanted = self._wanted() if self._off_rest else set()
        for device in self._off_rest:
            kind, _, name = device.partition(":")
            if kind == "shunting":
                yield from self.end_shunting([device])
            elif device not in wanted and not (kind == "clamp" and self.needs_clamp(name)):
                yield self.act(_UNDONE_BY.get(kind, "recall"), why, "not-restored", thing=name * (kind != "watch"))
        for line in self._lines:
            home = self.hub.lines[line].home
            if self.states[f"route-lever:{home}"] == "none" and self.states[f"block:{home}"] == "red":
                continue
            orders = [order for order in self.orders.values() if order.journey.line == line and order.journey.box]
            awaited = [order for order in orders if not order.through]
            if self.states[f"block:{home}"] == "white" and self.states[f"block-stop:{home}"] == "white":
                unseen = any(o.through and o.journey.kind == "arrival" and "tail" not in o.done for o in orders)
                commanded = (
                    o for o in awaited if (part := o.journey.box_part) and part.name == self.states[f"command:{home}"]
                )
                if not (unseen or any(commanded)):
                    yield from self.possible(
                        self.act("return", Phrase("The train is through."), "not-restored", thing=home)
                    )
            lever = self.states[f"route-lever:{home}"]
            in_use = any(order.journey.box_part and order.journey.box_part.name == lever for order in awaited)
            if lever != "none" and self.states[f"route-block:{home}"] == "white" and not in_use:
                yield self.act("replace", why, "not-restored", thing=lever)

    def _clamps(self, order: Order) -> Iterator[Advice]:
        for name in self.to_clamp(order, self.seat):
            if self.states[f"clamp:{name}"] == "off":
                why = Phrase("Nothing else holds points {name} for this train.", name=name)
                yield self.act("clamp", why, "points-unclamped", thing=name)

    def _help_with(self, order: Order) -> Iterator[Advice]:
        """A shunting move, or a route at the other end."""
        journey, why = order.journey, Phrase("Train {train} is coming in from the other end.", train=order.train)
        if journey.kind == "departure":
            why = Phrase("Train {train} is leaving by the other end.", train=order.train)
        lie = journey.settings + journey.pins
        if not any(self.hub.points[name].seat == self.seat for name, _ in lie):
            return
        if journey.kind == "shunt":
            yield from self.shunting(order)
        elif wrong := self.lies_wrong(lie, self.seat):
            yield from self.set_points(wrong, why)
        else:
            for name, _ in journey.pins:
                if self.states[f"pin:{name}"] == "off":
                    yield self.act("pin", why, "flank-unpinned", thing=name)
            yield from self._clamps(order)
            if self.seat in journey.far_boxes and (self.seat, "understood") not in order.said:
                why = Phrase("The dispatcher waits to hear that this end is safe.")
                yield self.act("understood", why, "release-unreported", train=order.train)

    def _prepare(self, order: Order) -> Iterator[Advice]:
        journey, seat = order.journey, self.seat
        if not any(self.site.signals[name].seat == seat for name in order.ahead):
            return
        if journey.guarded and self.states[f"watch:{seat}"] == "indoors":
            yield self.act("guard-points", Phrase("No lock holds the hand points on this route."), "points-unguarded")
        if wrong := self.lies_wrong(journey.settings, seat):
            why = Phrase("Set the road for train {train} and track {track}.", train=order.train, track=journey.label)
            yield from self.set_points(wrong, why)
            return
        if "look" not in order.done:
            yield self.act("look", Phrase("See that the route is clear."), "no-look")
        if "taken" in order.done:
            yield from self._object(order)
        elif (order.by_hand or journey.spoken) and (seat, "report") not in order.said:
            yield from self._report(order)
        elif order.by_hand:
            yield from self._call_on(order)
        else:
            yield from self._signal(order)

    def _object(self, order: Order) -> Iterator[Advice]:
        if (self.seat, "object") not in order.said:
            yield self.act(
                "object",
                Phrase("Something stands on that track."),
                "track-occupied",
                train=order.train,
                remark="occupied",
            )
        self.await_(Phrase("Something stands on that track."))
        self.blocked = True
        if not any(
            set(seen.tracks()) & order.journey.tracks for seen in self.view.trains() if seen.number != order.train
        ):
            yield self.act("look", Phrase("See that the route is clear."), "no-look")

    def _report(self, order: Order) -> Iterator[Advice]:
        journey = order.journey
        tied = [name for name in journey.tied if order.by_hand and self.states[f"crossing:{name}"] != "dark"]
        yield from self._clamps(order)
        for name in tied:
            if self.states[f"closing:{name}"] == "released":
                yield self.act("close", Phrase("No signal will close this crossing."), "crossing-unclosed", thing=name)
        if order.by_hand and "check-points" not in order.done:
            yield self.act("check-points", Phrase("No locking proves these points."), "points-unchecked")
        if journey.guarded and self.states[f"watch:{self.seat}"] != "posted":
            self.await_(Phrase("The second signaller is on the way to the hand points."))
        elif any(self.states[f"crossing:{name}"] not in ("shut", "passing") for name in tied):
            self.blocked = True
            self.await_(Phrase("The crossings' warning time is running."))
        else:
            yield self.act("report", Phrase("This route needs a spoken report."), "release-unreported", **order.words)

    def _call_on(self, order: Order) -> Iterator[Advice]:
        if (self.hub.panel, "authorise") not in order.said:
            self.await_(Phrase("The dispatcher has yet to authorise calling-on."))
            return
        yield from self.call_on(order, Phrase("The dispatcher has authorised it."))

    def _signal(self, order: Order) -> Iterator[Advice]:
        part = order.journey.box_part
        assert part
        home = self.hub.lines[part.line].home
        if (self.states[f"command:{home}"], self.states[f"block:{home}"]) != (part.name, "white"):
            self.await_(Phrase("The indicator does not yet show {route} with a white window.", route=part.name))
        elif not part.locked.holds(self.states):
            why = Phrase("The indicator agrees with the order.")
            yield from self.possible(self.act("pull", why, "command-unordered", thing=part.name))
        elif order.journey.guarded and self.states[f"watch:{self.seat}"] != "posted":
            self.await_(Phrase("The second signaller is on the way to the hand points."))
        elif self.states[f"route-block:{home}"] == "white":
            yield self.act("lock", Phrase("Locking the route block is your report."), "false-report", thing=home)
        elif self.states[f"lever:{part.signal}"] == "normal":
            yield from self.possible(self.act("pull", Phrase("The route is locked."), "delay", thing=part.signal))

    def _alarms(self) -> Iterator[Advice]:
        for name in self._crossings:
            if (alarm := self.states[f"alarm:{name}"]) == "ringing":
                yield self.act("silence", Phrase("The bell rings for a fault."), "alarm-ignored", thing=name)
            elif alarm == "ringing_again":
                yield self.act(
                    "unsilence", Phrase("The bell rings again after the repair."), "alarm-ignored", thing=name
                )
        for name, state in self.faults.items():
            if name.startswith(mode("crossing-stuck")) and state == KNOWN[0]:
                crossing = id_of(name).partition(" ")[2]
                line, self.blocked = self.hub.crossings[crossing][0], True
                ordered = any(order.journey.line == line for order in self.orders.values())
                # The section's lamp on the crossing's board shows whether a train has been agreed.
                if (
                    not ordered
                    and self.states[f"section:{line}"] == "free"
                    and self.states[f"permit:{line}"] == "stored"
                ):
                    yield self.act(
                        "hold-open",
                        Phrase("No train is near, so let the road traffic over."),
                        "road-shut",
                        thing=crossing,
                    )
