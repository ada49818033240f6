"""The station dispatcher's work between trains: putting the instruments back, and working the line blocks."""

from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.parts import Part
from fsm.events import Changed
from fsm.listening import on
from fsm.orders.journeys import JourneyOrder
from scenarios.colleagues.colleague import Steps, Urgency, step
from scenarios.colleagues.duties.line_block import LAMPS, LineBlockEnd
from scenarios.colleagues.duties.route_panel.points import SignalDuty
from scenarios.colleagues.planning.platforms import PlatformPlanner


class PanelRestoring(SignalDuty):
    WAKES_FOR = LAMPS

    def set_up(self) -> None:
        super().set_up()
        self._plan, devices = self.uses(PlatformPlanner), self.site.apparatus.devices.items()
        self._shunting_signals = [n for n, device in devices if n.startswith("shunting:") and self.seat in device.seats]
        self._routes: dict[str, None] = {}  # those of the panel that are not free
        self._issued: dict[str, None] = {}
        self._blocks = {line: LineBlockEnd(self, block) for line, block in self.site.line_blocks.items()}

    @on(Changed, "route free", "route setting", "route locked", "cranks")
    def _held_or_freed(self, event: Changed) -> None:
        held = self._issued if event.device.startswith("cranks") else self._routes
        held[id_of(event.device)] = None
        if event.state in ("free", "sealed"):
            del held[id_of(event.device)]

    def _is_stood_on(self, part: Part) -> bool:
        """By a train that will release it when it runs on."""
        under_way = self.states[part.locked.device].startswith("on_")
        standing = ((train, place) for train, place in self._plan.places.items() if train not in self._plan.to_shunt)
        return under_way and any(self.hub.runs_on_over(self.services[train], place, part) for train, place in standing)

    @step(Urgency.PROTECT)
    def issue_cranks(self) -> Steps:
        for seat in self._in_need_of_cranks() if self.faults.modes else ():
            if seat not in self._issued:
                yield self.act("issue-cranks", Phrase("Points on an ordered route will not run."), "delay", thing=seat)

    def _in_need_of_cranks(self) -> dict[str, None]:
        lies = (lie for o in self.orders.values() if not o.over for lie in (*o.route.settings, *o.route.pins))
        return {
            self.hub.points[n].seat: None for n, at in lies if self.needs_crank(n) and self.states[f"points:{n}"] != at
        }

    @step(Urgency.ROUTE)
    def restore(self) -> Steps:
        why = Phrase("No train needs it any more.")
        for name, line in self.hub.lines.items():
            if (command := self.states[f"command:{line.home}"]) == "none":
                continue
            on_the_line = (order for order in self.orders.values() if order.route.line == name)
            orders = [order for order in on_the_line if (part := order.route.box_part) and part.name == command]
            if any(not order.through for order in orders):
                continue
            if self.states[f"block:{line.home}"] == "red":
                verb = "unlock" if self.states[f"route-block:{line.home}"] == "green" else "restore"
                yield self.act(verb, why, "not-restored", thing=line.home)
            elif self.states[f"block-stop:{line.home}"] != "white" and all(
                o.by_hand or self.faults.modes for o in orders
            ):
                cause = Phrase("No train will free this block stop.")
                yield from self.when_able(self.act("free-stop", cause, "not-restored", thing=line.home))
        if self._routes:
            needed = {part.name for order in self.orders.values() if not order.over for part in order.route.parts}
            for name in (name for name in self._routes if name not in needed):
                yield from self._release(self.hub.parts[name])
        yield from self.end_calls()
        yield from self.end_shunting(self._shunting_signals)
        self.me.watching |= bool(self._issued)  # until the points have gone over
        for seat in self._issued:
            if seat not in self._in_need_of_cranks():
                yield from self.when_able(self.act("seal-cranks", why, "not-restored", thing=seat))

    def _release(self, part: Part) -> Steps:
        """A route that a train is still on releases itself."""
        why = Phrase("No train needs it any more.")
        if self.states[part.locked.device] in ("setting", "locked"):
            yield from self.when_able(self.act("cancel-route", why, "not-restored", thing=part.name))
            return
        self.me.watching = True
        arrivals = [o for o in self.orders.values() if o.route.kind == "arrival" and part in o.route.parts]
        running = any(not order.through for order in arrivals)
        moving = any(self.train_state(order.train) == "leaving" for order in arrivals)
        failed = any(self.knows("track-circuit", name) for name in part.circuits)
        vacant = all(self.states[f"circuit:{name}"] == "free" for name in part.circuits if name not in self.site.tracks)
        if not (running or self._is_stood_on(part)) and (not moving or failed or vacant):
            cause = Phrase("No train will release this route behind it.")
            yield from self.when_able(self.act("force-release", cause, "not-restored", thing=part.name, remark="asdf"))

    @step(Urgency.MEND)
    def work_the_line_blocks(self) -> Steps:
        for name, end in self._blocks.items():
            if end.awaits_clear_back:
                arrivals = (o for o in self.orders.values() if (o.route.kind, o.route.line) == ("arrival", name))
                coming = any(self.services[train].origin == name for train in self._plan.coming)
                if not coming and all(order.through and self._is_seen_in(order) for order in arrivals):
                    yield from end.clear_back()
            yield from end.follow_the_agreement()

    def _is_seen_in(self, order: JourneyOrder) -> bool:
        if order.by_hand:
            return order.has(order.route.box, "complete")
        return self.states[f"block:{self.hub.lines[order.route.line].home}"] == "red"
