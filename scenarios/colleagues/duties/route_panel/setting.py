"""Setting each ordered journey at the command instrument and the panel, and starting its train."""

from fsm.core.phrase import Phrase
from fsm.equipment.parts import Part
from fsm.equipment.tables import PROCEED
from fsm.events import Changed, Done, Overran, Ready, Said
from fsm.listening import on, subjects
from fsm.orders.journeys import JourneyOrder, signals_ahead
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Steps, Urgency, step
from scenarios.colleagues.duties.overhead_line import OverheadLine
from scenarios.colleagues.duties.route_panel.points import SignalDuty, words_of
from scenarios.colleagues.duties.written_orders import DriverWarnings
from scenarios.colleagues.notes.papers import Papers

_LAMPS = ("block", "route-block", "route-lever", "route free", "route locked", "shunting", "clamp", "train overran")


class PanelRoutes(SignalDuty):
    WAKES_FOR = (*SignalDuty.WAKES_FOR, *subjects(Changed, *_LAMPS, "signal clear", "signal dropped"))

    def set_up(self) -> None:
        super().set_up()
        self._wires, self._papers, self._warnings = (
            self.uses(OverheadLine),
            self.uses(Papers),
            self.uses(DriverWarnings),
        )
        self._to_pass_on: list[str] = []
        self._ready: set[str] = set()
        self._overran: dict[str, None] = {}
        self._with_order_z: set[JourneyOrder] = set()

    @on(Said, "complete", "train-in")
    def _reported_in(self, event: Said) -> None:
        seat, train = event.action.seat, event.action.train
        order = self.orders.get((train, "departure"))
        leaving = order and order.has(seat, "complete") and order.through
        self._to_pass_on = [other for other in self._to_pass_on if other != train or event.action.verb == "complete"]
        if event.action.verb == "complete" and not leaving and self.train_state(train) != "gone":
            self._to_pass_on += [train] * (self.trains[train].is_in and not self.trains[train].is_out)

    @on(Ready)
    def _is_ready(self, event: Ready) -> None:
        if self.train_state(event.train) != "due":
            self._ready.add(event.train)

    @on(Overran)
    def _ran_past(self, event: Overran) -> None:
        self._overran[event.train] = None

    @on(Done, "write")
    def _written(self, event: Done) -> None:
        if event.action.remark == "Z" and (order := self.orders.get((event.action.train, "departure"))):
            self._with_order_z.add(order)

    @step(Urgency.ROUTE)
    def work(self) -> Steps:
        for order in self.orders.values():
            if order.route.kind == "shunt":
                yield from () if order.over else self.shunting(order)
            elif signals_ahead(order):
                yield from self._work_route(order)
        self._overran = {t: None for t in self._overran if self.train_state(t) in ("overrunning", "overran")}
        for train in (train for train in self._overran if self.train_state(train) == "overran"):
            why = Phrase("The signal dropped in its face, and its route is still set.")
            yield self.act("dispatch", why, "delay", train=train)
        for train, since_ms in self._warnings.stopped_ms.items():
            if self.due(since_ms + ASK_AGAIN_MS) and not self.faults.has("tail-missing", train):
                yield self.act("dispatch", Phrase("Nothing now calls for it to stand."), "delay", train=train)

    @step(Urgency.LINE)
    def pass_on(self) -> Steps:
        for train in self._to_pass_on:
            yield self.act("train-in", Phrase("The clear-back waits for this."), "complete-unreported", train=train)

    def cause_for_calling_on(self, order: JourneyOrder) -> Phrase | None:
        journey, home = order.route, self.hub.lines[order.route.line].home
        at_stop = [name for name in signals_ahead(order) if self.states[f"signal:{name}"] != "clear"]
        if not at_stop:
            return None
        if self.faults.modes:
            things = [("signal", name) for name in at_stop] + [("block-instrument", home)]
            things += [("points", name) for part in journey.parts for name, _ in part.held]
            things += [("track-circuit", name) for name in journey.circuits] + [
                ("crossing", name) for name in journey.tied
            ]
            things += [("crossing", name) for name in self.site.crossings_of(journey.line) if self.site.is_tied(name)]
            things += [("line-block", journey.line)] * (journey.kind == "departure")
            stiff = any(self.needs_crank(name) for name, _ in self.lies_wrong(journey.settings, self.seat))
            if stiff or any(self.knows(*thing) for thing in things):
                return Phrase("A fault keeps a signal of this route at stop.")
        part, barred = journey.box_part, self.states.get(f"line-clear:{journey.line}") == "barred"
        commanded = part and part.signal in at_stop and self.states[f"command:{home}"] == part.name
        spent = commanded and (self.states[f"block-stop:{home}"] != "black" or (journey.kind == "departure" and barred))
        dropped = any(
            self.states[f"signal:{name}"] == "dropped" for name in at_stop if self.site.signals[name].seat != self.seat
        )
        stuck = any(
            self.states[p.locked.device].startswith("on_") or self.states.get(f"signal:{p.signal}") == "dropped"
            for p in self._panel_parts(order)
        )
        return Phrase("A signal of this route cannot be cleared again.") if spent or dropped or stuck else None

    def _panel_parts(self, order: JourneyOrder) -> list[Part]:
        """Those whose signal is still ahead. A part that has no main signal goes with the one before or after it."""
        parts, main = [], order.route.signals[0]
        for part in order.route.parts:
            main = part.signal if part.signal in order.route.signals else main
            first = part is order.route.parts[0] and part.signal != main
            moved_off = first and self.train_state(order.train) == "leaving"
            parts += [part] * (not part.line and main not in order.passed and not moved_off)
        return parts

    def _is_reported(self, order: JourneyOrder) -> bool:
        journey = order.route
        wanted = {(journey.box, "report" if order.by_hand or journey.spoken else "read-back")}
        wanted |= {(seat, "understood") for seat in journey.far_boxes}
        for seat in (self.site.name_of(seat) for seat, _ in sorted(wanted - order.steps)):
            self.await_(Phrase("{seat} has yet to answer for train {train}.", seat=seat, train=order.train))
        return wanted <= order.steps

    def _work_route(self, order: JourneyOrder) -> Steps:
        journey = order.route
        if order.by_hand:
            yield from self._by_hand(order)
        elif cause := self.cause_for_calling_on(order):
            yield self.act("by-hand", cause, "unauthorised", **words_of(order))
        else:
            yield from self._by_signal(order)
        if journey.kind == "departure" and order.train in self._ready and self.train_state(order.train) == "standing":
            yield from self._start(order)

    def _by_signal(self, order: JourneyOrder) -> Steps:
        part = order.route.box_part
        assert part
        home = self.hub.lines[part.line].home
        if part.signal not in order.passed and self._is_reported(order):
            if self.states[f"command:{home}"] == "none":
                yield self.act("command", Phrase("Show the box its route."), "command-unordered", thing=part.name)
            elif (self.states[f"command:{home}"], self.states[f"block:{home}"]) == (part.name, "red"):
                yield from self.when_able(
                    self.act("release", Phrase("Every answer is in."), "release-unreported", thing=home)
                )
        for own in self._panel_parts(order):
            if self.states[own.locked.device] == "free":
                why = Phrase("This part of the route is yours to set.")
                yield from self.when_able(self.act("set-route", why, "wrong-track", thing=own.name))

    def _by_hand(self, order: JourneyOrder) -> Steps:
        journey, why = order.route, Phrase("On calling-on, each set of points is thrown by itself.")
        if order.has(self.seat, "authorise"):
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
            if not order.has(self.seat, "look"):
                yield self.act("look", Phrase("See that the route is clear."), "no-look")
            signal = next(name for name in journey.signals if self.site.signals[name].seat == journey.box)
            why = Phrase("The whole route has been checked.")
            yield self.act("authorise", why, "unauthorised", train=order.train, thing=signal)

    def _is_unwarned(self, train: str, crossing: str) -> bool:
        return self.faults.has("crossing", crossing) and not self._papers.has(train, crossing)

    def _start(self, order: JourneyOrder) -> Steps:
        service, journey = self.services[order.train], order.route
        barred = [name for name in signals_ahead(order) if self.states[f"signal:{name}"] not in PROCEED]
        unlocked = not order.by_hand and any(not part.locked.holds(self.states) for part in journey.parts)
        if self._wires.is_dead(service, journey.tracks | self.hub.stands[journey.track].tracks, journey.line):
            yield from self._wires.send_for_a_pilot(order.train)
        elif any(self._is_unwarned(order.train, name) for name in self.site.hazards_on(journey.line)):
            self.await_(Phrase("The driver must be warned of a crossing that does not work."))
        elif self.faults.has("tail-missing", order.train):
            self.await_(Phrase("Train {train} is being examined.", train=order.train))
        elif (
            any(name not in self.hub.without_calling_on or order not in self._with_order_z for name in barred)
            or unlocked
        ):
            self.await_(Phrase("The signals for train {train} are not all clear yet.", train=order.train))
        elif not order.by_hand or order.has(self.seat, "authorise"):
            why = Phrase("Its time has come, and its signals are clear.")
            yield from self.when_able(self.act("dispatch", why, "delay", train=order.train))
