"""The station dispatcher of a hub, at the command instrument, the line blocks and the panel."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.capabilities.footway import FOOTWAY_DEVICE
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target
from fsm.equipment.parts import Part
from fsm.equipment.tables import PROCEED
from fsm.events import Changed, Done, Event, Overran, Ready
from fsm.live_view import LiveView
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice
from scenarios.colleagues.hub.notes import Order
from scenarios.colleagues.hub.restoring import Restorer

COUNTED = ("call-on", "force", "free-stop", "force-release")
_LAMPS = ("block", "route-block", "route-lever", "direction", "request", "line-clear", "footway", "pilot", "shunting")


class StationDispatcher(Restorer):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        devices = (*self.site.apparatus.devices, FOOTWAY_DEVICE)
        self.watched = {name for name in devices if name.partition(":")[0] in (*_LAMPS, "signal")}
        self.watched |= {f"section:{line}" for line in self.site.lines}
        self.watched -= {f"signal:{name}" for name, signal in self.site.signals.items() if signal.kind == "distant"}
        self._to_note = 0
        self._to_pass_on: list[str] = []
        self._ready: set[str] = set()
        self._warned: set[tuple[str, str]] = set()  # trains, each with a crossing
        self._overran: dict[str, None] = {}
        self._stopped_ms: dict[str, int] = {}  # by an emergency call

    def _changed(self, event: Changed) -> bool:
        if not event.device.startswith("brake:"):
            return super()._changed(event)
        self._stopped_ms[train := id_of(event.device)] = event.time_ms
        if event.state == "free":
            del self._stopped_ms[train]
        return True

    def hear(self, action: Action) -> None:
        super().hear(action)
        if action.verb == "complete" and self.states[f"train:{action.train}"] != "gone":
            order = self.order_meant(action)
            self._to_pass_on += [action.train] * bool(order and order.journey.kind == "arrival")
        elif action.verb == "train-in" and action.train in self._to_pass_on:
            self._to_pass_on.remove(action.train)

    def other(self, event: Event) -> bool:
        if type(event) is Ready and self.states[f"train:{event.train}"] != "due":
            self._ready.add(event.train)
        elif type(event) is Overran:
            self._overran[event.train] = None
        return super().other(event)

    def _done(self, event: Done) -> bool:
        action = event.action
        if action.verb in COUNTED:
            self._to_note += 1
        elif action.verb == "note-counter":
            self._to_note = 0
        elif (
            action.verb == "write" and action.remark == "Z" and (order := self.orders.get((action.train, "departure")))
        ):
            order.done.add("order Z")
        elif action.verb == "write":
            self._warned.add((action.train, action.thing))
        elif action.verb == "dispatch" and self.states[f"train:{action.train}"] not in ("overrunning", "overran"):
            self._overran.pop(action.train, None)
        return super()._done(event) or action.verb in (*COUNTED, "write", "clamp")

    def duties(self) -> Iterator[Advice]:
        if self.faults:
            yield from self.announcements()
            yield from self._measures()
        yield from self.second_thoughts()
        for order in self.orders.values():
            if order.journey.kind == "shunt":
                yield from () if order.over else self.shunting(order)
            elif order.ahead:
                yield from self._work_route(order)
        for train in self._overran:
            if self.states[f"train:{train}"] == "overran":
                why = Phrase("The signal dropped in its face, and its route is still set.")
                yield self.act("dispatch", why, "delay", train=train)
        for train, since_ms in self._stopped_ms.items():
            if self.due(since_ms + ASK_AGAIN_MS) and not self.is_failed("tail-missing", train):
                yield self.act("dispatch", Phrase("Nothing now calls for it to stand."), "delay", train=train)
        yield from self._restore()
        yield from self._line_blocks()
        for train in self._to_pass_on:
            yield self.act("train-in", Phrase("The clear-back waits for this."), "complete-unreported", train=train)
        yield from self.name_tracks()
        if self.states[FOOTWAY_DEVICE] == "asked" and not any(o.journey.over_footway for o in self.orders.values()):
            yield self.act("allow-crossing", Phrase("No move is ordered over the footway."), "escort")
        yield from self.give_orders()
        yield from self.move_sets()
        if self._to_note:
            yield self.act("note-counter", Phrase("Each use of a counted button is written down."), "counter-unnoted")

    def _measures(self) -> Iterator[Advice]:
        for name, state in self.faults.items():
            kind, target = kind_and_target(name)
            if (kind, state) == ("overhead", "announced"):
                why = Phrase("No pantograph may bridge the dead section.")
                yield self.act("lower-pantographs", why, "fault-unmeasured", thing=target)
        for seat in self._in_need_of_cranks():
            if seat not in self._issued:
                yield self.act("issue-cranks", Phrase("Points on an ordered route will not run."), "delay", thing=seat)

    def cause_for_calling_on(self, order: Order) -> Phrase | None:
        journey, home = order.journey, self.hub.lines[order.journey.line].home
        at_stop = [name for name in order.ahead if self.states[f"signal:{name}"] != "clear"]
        if not at_stop:
            return None
        if self.faults:
            things = [("signal", name) for name in at_stop] + [("block-instrument", home)]
            things += [("points", name) for part in journey.parts for name, _ in part.held]
            things += [("track-circuit", name) for name in journey.circuits] + [
                ("crossing", name) for name in journey.tied
            ]
            things += [("line-block", journey.line)] * (journey.kind == "departure")
            stiff = any(self.needs_crank(name) for name, _ in self.lies_wrong(journey.settings, self.seat))
            if stiff or any(self.knows(*thing) for thing in things):
                return Phrase("A fault keeps a signal of this route at stop.")
        part = journey.box_part
        spent = (
            part
            and part.signal in at_stop
            and self.states[f"command:{home}"] == part.name
            and (
                self.states[f"block-stop:{home}"] != "black"
                or (journey.kind == "departure" and self.states.get(f"line-clear:{journey.line}") == "barred")
            )
        )
        dropped = any(
            self.states[f"signal:{name}"] == "dropped" for name in at_stop if self.site.signals[name].seat != self.seat
        )
        stuck = any(
            self.states[p.locked.device].startswith("on_") or self.states.get(f"signal:{p.signal}") == "dropped"
            for p in self._panel_parts(order)
        )
        return Phrase("A signal of this route cannot be cleared again.") if spent or dropped or stuck else None

    def _panel_parts(self, order: Order) -> list[Part]:
        """Those whose signal is still ahead. A part that has no main signal goes with the one before or after it."""
        parts, main = [], order.journey.signals[0]
        for part in order.journey.parts:
            main = part.signal if part.signal in order.journey.signals else main
            moved_off = (
                part is order.journey.parts[0]
                and part.signal != main
                and self.states[f"train:{order.train}"] == "leaving"
            )
            parts += [part] * (not part.line and main not in order.passed and not moved_off)
        return parts

    def _is_reported(self, order: Order) -> bool:
        journey = order.journey
        wanted = {(journey.box, "report" if order.by_hand or journey.spoken else "read-back")}
        wanted |= {(seat, "understood") for seat in journey.far_boxes}
        for seat, _ in sorted(wanted - order.said):
            self.await_(
                Phrase("{seat} has yet to answer for train {train}.", seat=self.site.name_of(seat), train=order.train)
            )
        return wanted <= order.said

    def _work_route(self, order: Order) -> Iterator[Advice]:
        journey = order.journey
        if order.by_hand:
            yield from self._by_hand(order)
        elif cause := self.cause_for_calling_on(order):
            yield self.act("by-hand", cause, "unauthorised", **order.words)
        else:
            yield from self._by_signal(order)
        if (
            journey.kind == "departure"
            and order.train in self._ready
            and self.states[f"train:{order.train}"] == "standing"
        ):
            yield from self._start(order)

    def _by_signal(self, order: Order) -> Iterator[Advice]:
        part = order.journey.box_part
        assert part
        home = self.hub.lines[part.line].home
        if part.signal not in order.passed and self._is_reported(order):
            if self.states[f"command:{home}"] == "none":
                yield self.act("command", Phrase("Show the box its route."), "command-unordered", thing=part.name)
            elif (self.states[f"command:{home}"], self.states[f"block:{home}"]) == (part.name, "red"):
                yield from self.possible(
                    self.act("release", Phrase("Every answer is in."), "release-unreported", thing=home)
                )
        for own in self._panel_parts(order):
            if own.name not in self._routes:
                why = Phrase("This part of the route is yours to set.")
                yield from self.possible(self.act("set-route", why, "wrong-track", thing=own.name))

    def _by_hand(self, order: Order) -> Iterator[Advice]:
        journey, why = order.journey, Phrase("On calling-on, each set of points is thrown by itself.")
        if (self.seat, "authorise") in order.said:
            yield from self.call_on(order, Phrase("The whole route has been checked."))
            return
        for part in self._panel_parts(order):
            if self.states[part.locked.device] == "setting":
                yield self.act("cancel-route", why, "not-restored", thing=part.name)
        if wrong := self.lies_wrong(journey.settings, self.seat):
            yield from self.set_points(wrong, why, cranks=False)
        elif any(self.states[f"clamp:{name}"] == "off" for name in self.to_clamp(order, self.seat)):
            self.await_(Phrase("The line dispatcher is fitting a portable lock."))
        elif self._is_reported(order) or (journey.box_part and journey.box_part.signal in order.passed):
            if "look" not in order.done:
                yield self.act("look", Phrase("See that the route is clear."), "no-look")
            signal = next(name for name in journey.signals if self.site.signals[name].seat == journey.box)
            yield self.act(
                "authorise",
                Phrase("The whole route has been checked."),
                "unauthorised",
                train=order.train,
                thing=signal,
            )

    def _is_unwarned(self, train: str, crossing: str) -> bool:
        return self.is_failed("crossing", crossing) and (train, crossing) not in self._warned

    def _start(self, order: Order) -> Iterator[Advice]:
        service, journey = self.services[order.train], order.journey
        barred = [name for name in order.ahead if self.states[f"signal:{name}"] not in PROCEED]
        unlocked = not order.by_hand and any(not part.locked.holds(self.states) for part in journey.parts)
        if self.is_dead(service, journey.tracks | self.hub.stands[journey.track].tracks, journey.line):
            yield from self.pilot(order.train)
        elif any(self._is_unwarned(order.train, name) for name in self.hub.lines[journey.line].crossings):
            self.await_(Phrase("The driver must be warned of a crossing that does not work."))
        elif self.is_failed("tail-missing", order.train):
            self.await_(Phrase("Train {train} is being examined.", train=order.train))
        elif any(name not in self.hub.without_calling_on or "order Z" not in order.done for name in barred) or unlocked:
            self.await_(Phrase("The signals for train {train} are not all clear yet.", train=order.train))
        elif not order.by_hand or (self.seat, "authorise") in order.said:
            yield from self.possible(
                self.act(
                    "dispatch", Phrase("Its time has come, and its signals are clear."), "delay", train=order.train
                )
            )
