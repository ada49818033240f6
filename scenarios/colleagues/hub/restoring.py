"""The station dispatcher's work between trains: putting the instruments back, and working the line blocks."""

from collections.abc import Iterator

from fsm.core.phrase import Phrase
from fsm.equipment.parts import Part
from fsm.events import Changed, Event
from fsm.live_view import LiveView
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.duties.line_block import LineBlockEnd
from scenarios.colleagues.hub.notes import Order
from scenarios.colleagues.hub.orders import OrderGiver


class Restorer(OrderGiver):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self._shunting_signals = self.own("shunting")
        self._routes: dict[str, None] = {}  # those of the panel that are not free
        self._issued: dict[str, None] = {}
        self._blocks = {line: LineBlockEnd(self, block) for line, block in self.site.line_blocks.items()}

    def _changed(self, event: Changed) -> bool:
        kind, _, name = event.device.partition(":")
        if kind in ("route", "cranks"):
            held = self._routes if kind == "route" else self._issued
            if event.state in ("free", "sealed"):
                held.pop(name, None)
            else:
                held[name] = None
        if kind in ("route", "command", "route-lever", "signal"):
            self._close_orders()
        return super()._changed(event) or (kind == "route" and event.state in ("free", "locked"))

    def _close_orders(self) -> None:
        """An order holds its route against all others until everything of it is at rest."""
        for key in [key for key, order in self.orders.items() if order.over and self._is_at_rest(order)]:
            del self.orders[key]

    def _is_at_rest(self, order: Order) -> bool:
        journey = order.journey
        if journey.kind == "shunt":
            return not any(part.locked.holds(self.states) for part in journey.parts)
        home = self.hub.lines[journey.line].home
        if order.by_hand and (journey.box, "complete") not in order.said:
            return False
        used = (part.name in self._routes and not self._is_stood_on(part) for part in journey.parts if not part.line)
        return self.states[f"command:{home}"] == "none" and not any(used)

    def _is_stood_on(self, part: Part) -> bool:
        """By a train that will release it when it runs on."""
        under_way = self.states[part.locked.device].startswith("on_")
        standing = ((train, place) for train, place in self.places.items() if train not in self.to_shunt)
        return under_way and any(self.hub.runs_on_over(self.services[train], place, part) for train, place in standing)

    def notice(self, event: Event) -> bool:
        if woken := super().notice(event):
            self._close_orders()
        return woken

    def _in_need_of_cranks(self) -> dict[str, None]:
        lies = (
            lie
            for order in self.orders.values()
            if not order.over
            for lie in (*order.journey.settings, *order.journey.pins)
        )
        return {
            self.hub.points[n].seat: None for n, at in lies if self.needs_crank(n) and self.states[f"points:{n}"] != at
        }

    def _restore(self) -> Iterator[Advice]:
        why = Phrase("No train needs it any more.")
        for name, line in self.hub.lines.items():
            if (command := self.states[f"command:{line.home}"]) == "none":
                continue
            orders = [
                o
                for o in self.orders.values()
                if o.journey.line == name and (p := o.journey.box_part) and p.name == command
            ]
            if any(not order.through for order in orders):
                continue
            if self.states[f"block:{line.home}"] == "red":
                verb = "unlock" if self.states[f"route-block:{line.home}"] == "green" else "restore"
                yield self.act(verb, why, "not-restored", thing=line.home)
            elif self.states[f"block-stop:{line.home}"] != "white" and all(o.by_hand or self.faults for o in orders):
                cause = Phrase("No train will free this block stop.")
                yield from self.possible(self.act("free-stop", cause, "not-restored", thing=line.home))
        if self._routes:
            needed = {part.name for order in self.orders.values() if not order.over for part in order.journey.parts}
            for name in (name for name in self._routes if name not in needed):
                yield from self._release(self.hub.parts[name])
        yield from self.end_calls()
        yield from self.end_shunting(self._shunting_signals)
        self.blocked |= bool(self._issued)  # until the points have gone over
        for seat in self._issued:
            if seat not in self._in_need_of_cranks():
                yield from self.possible(self.act("seal-cranks", why, "not-restored", thing=seat))

    def _release(self, part: Part) -> Iterator[Advice]:
        """A route that a train is still on releases itself."""
        why = Phrase("No train needs it any more.")
        if self.states[part.locked.device] in ("setting", "locked"):
            yield from self.possible(self.act("cancel-route", why, "not-restored", thing=part.name))
            return
        self.blocked = True
        running = any(
            o.journey.kind == "arrival" and part in o.journey.parts and not o.through for o in self.orders.values()
        )
        moving = any(
            self.states[f"train:{o.train}"] == "leaving"
            for o in self.orders.values()
            if part in o.journey.parts and o.journey.kind == "arrival"
        )
        failed = any(self.knows("track-circuit", name) for name in part.circuits)
        vacant = all(self.states[f"circuit:{name}"] == "free" for name in part.circuits if name not in self.site.tracks)
        if not (running or self._is_stood_on(part)) and (not moving or failed or vacant):
            cause = Phrase("No train will release this route behind it.")
            yield from self.possible(self.act("force-release", cause, "not-restored", thing=part.name, remark="asdf"))

    def _line_blocks(self) -> Iterator[Advice]:
        for name, end in self._blocks.items():
            if end.awaits_clear_back:
                arrivals = (o for o in self.orders.values() if (o.journey.kind, o.journey.line) == ("arrival", name))
                coming = any(self.services[train].origin == name for train in self.coming)
                yield from (
                    end.clear_back() if not coming and all(o.through and self._is_seen_in(o) for o in arrivals) else ()
                )
            yield from end.follow_the_agreement()

    def _is_seen_in(self, order: Order) -> bool:
        if order.by_hand:
            return (order.journey.box, "complete") in order.said
        return self.states[f"block:{self.hub.lines[order.journey.line].home}"] == "red"
