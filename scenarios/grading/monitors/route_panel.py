"""What the commands of a route panel and its boxes mean, and the rules for commanding routes and for calling-on."""

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.events import Done
from fsm.listening import on
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.milestones import Given, LetPast, Ordering, Prepared, Returned, TakenBack, Unfounded
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import Ordered


class RoutePanelRules(Monitor):
    """Several seats work at once, so each step is judged as it begins, by what its seat could know then."""

    ledger: PanelLedger

    def set_up(self) -> None:
        self._checked_ms = dict.fromkeys(self.site.seats, -1)  # when each seat last checked how its points lie

    @on(Action, "order")
    def began_order(self, action: Action) -> None:
        self.reach(Ordering(action, ways := self.ledger.ways_in(action)))
        if not self.ledger.named(action) and (replaced := self.ledger.orders.get((action.train, ways[0].kind))):
            self._called_off(action.seat, replaced)

    @on(Action, "withdraw")
    def began_withdraw(self, action: Action) -> None:
        for order in self.ledger.to_withdraw(action.train):
            self._called_off(action.seat, order)

    def _called_off(self, seat: str, order: Ordered) -> None:
        if order.way.box:
            self.reach(*(TakenBack(seat, signal) for signal in order.way.signals))

    @on(Action, "by-hand")
    def began_by_hand(self, action: Action) -> None:
        ledger, orders = self.ledger, self.ledger.named(action)
        if not orders:
            self.began_order(action)
        since_ms = orders[0].time_ms if orders else self.docket.now_ms
        journey = ledger.ways_in(action)[0].journey
        # Once a block has been released, much can keep its signal from clearing a second time.
        spent = any(ledger.since_ms.get(f"signal:{name}", -1) >= since_ms for name in journey.signals)
        spent |= self.states[f"block-stop:{ledger.hub.lines[journey.line].home}"] != "black"
        spent |= self.states.get(f"line-clear:{journey.line}") == "barred"
        if not (journey.unsignalled or spent or ledger.modes or ledger.fault_ms >= since_ms):
            self.needless(action)

    @on(Action, "command", "set-route")
    def began_command(self, action: Action) -> None:
        if not self.ledger.with_part(action.thing):
            self.find(action.seat, "command-unordered", Phrase("No order names route {name}.", name=action.thing))

    @on(Action, "release")
    def began_release(self, action: Action) -> None:
        order = self.ledger.with_part(self.states[f"command:{action.thing}"])
        if order and not order.by_hand:
            self.reach(Given(action.seat, action.thing, order, order.train, by_hand=False))

    @on(Action, "lock")
    def began_lock(self, action: Action) -> None:
        order = self.ledger.with_part(name := self.states[f"route-lever:{action.thing}"])
        self.reach(Prepared(action.seat, order.train if order else "", [order] if order else [], locked=name))

    @on(Action, "report")
    def began_report(self, action: Action) -> None:
        ledger, seat, train = self.ledger, action.seat, action.train
        self.reach(Prepared(seat, train, orders := ledger.named(action)))
        for order in (order for order in orders if order.by_hand):
            own = (name for name, _ in order.way.held if ledger.keeper_of(name) == seat)
            if self._checked_ms[seat] < max([order.time_ms, *(ledger.since_ms.get(f"points:{n}", 0) for n in own)]):
                what = Phrase("The points were not checked for train {train}.", train=train)
                self.find(seat, "points-unchecked", what)

    @on(Done, "check-points")
    def on_done(self, event: Done) -> None:
        self._checked_ms[event.action.seat] = event.time_ms

    @on(Action, "authorise")
    def began_authorise(self, action: Action) -> None:
        ledger, train = self.ledger, action.train
        order = next((o for o in ledger.routes() if o.train == train and action.thing in o.way.signals), None)
        self.reach(Given(action.seat, action.thing, order, train, by_hand=True))
        for other in ledger.orders.values():
            live = other.authorised or any(part.locked.holds(self.states) for part in other.journey.parts)
            crosses = order and other.train != train and other.journey.footprint.clashes(order.journey.footprint)
            if crosses and live and not other.complete:
                what = Phrase(
                    "Train {train} was called on across the route of {other}.", train=train, other=other.train
                )
                self.find(action.seat, "conflicting-call-on", what)

    @on(Action, "call-on")
    def began_call_on(self, action: Action) -> None:
        self.reach(LetPast(action, action.thing, self.ledger.called_on_at(action.thing)))

    @on(Action, "write")
    def began_write(self, action: Action) -> None:
        if action.remark == "Z":
            self.reach(LetPast(action, "", action.train))

    @on(Action, "cancel-route", "force-release")
    def began_cancel_route(self, action: Action) -> None:
        self.reach(TakenBack(action.seat, self.ledger.hub.parts[action.thing].signal))

    @on(Action, "replace")
    def began_replace(self, action: Action) -> None:
        """If its order no longer stands, the dispatcher has answered for that."""
        parts = (part for order in self.ledger.routes() for part in order.journey.parts)
        if any(part.signal == action.thing and part.locked.holds(self.states) for part in parts):
            self.reach(TakenBack(action.seat, action.thing))

    @on(Action, "return")
    def began_return(self, action: Action) -> None:
        ledger, line = self.ledger, self.ledger.hub.line_at[action.thing]
        order = ledger.with_part(self.states[f"command:{action.thing}"])
        if order and order.passed and not order.complete and order.way.line == line:
            self.reach(Returned(action.seat, action.thing, ledger.run_of(order)))
        elif line in ledger.last_run:
            self.reach(Returned(action.seat, action.thing, ledger.last_run[line]))

    @on(Action, "complete")
    def began_complete(self, action: Action) -> None:
        runs = (r for r in self.ledger.last_run.values() if r.order and r.order.way.box == action.seat)
        run = next((run for run in runs if run.train == action.train), None)
        self.reach(Returned(action.seat, "", run) if run else Unfounded(action.seat, action.train))
