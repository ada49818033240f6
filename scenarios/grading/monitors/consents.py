"""What consents, signal levers and hand signals mean, at a place that keeps a consent for each signal."""

from fsm.actions import Action
from fsm.core.machine import id_of
from fsm.events import Changed, Done, Said
from fsm.listening import on
from scenarios.grading.milestones import Cleared, Given, LetPast, Ordering, Prepared, Returned, TakenBack
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import Ordered


class Consents(Monitor):
    """Reaches the milestones of a route's preparation. It raises no rule."""

    def set_up(self) -> None:
        self._begun_for: dict[str, Ordered | None] = {}  # by signal

    def _order_worked(self, signal: str) -> Ordered | None:
        """An order counts even if it was called off with the hand already moving."""
        return self.ledger.order_worked(signal) or self._begun_for.get(signal)

    @on(Action, "release", "pull", "authorise")
    def began_release(self, action: Action) -> None:
        for name, signal in self.site.signals.items():
            if action.thing in (name, *signal.blocks) and signal.seat != self.dispatcher:
                self._begun_for[name] = self.ledger.order_for(name)

    @on(Said, "order", "report")
    def on_said(self, event: Said) -> None:
        action, ledger = event.action, self.ledger
        orders = ledger.named(action)
        if action.verb == "report" and (orders or not ledger.just_given_up(action, event.time_ms)):
            self.reach(Prepared(action.seat, action.train, orders))
        elif (action.verb, action.seat) == ("order", self.dispatcher) and all(order.withdrawn for order in orders):
            self.reach(Ordering(action, ledger.ways_in(action)))

    @on(Changed, "route")
    def _route_changed(self, event: Changed) -> None:
        signal = next(name for name, signal in self.site.signals.items() if event.device in signal.instruments)
        if event.state == "locked":
            self._cleared(self.site.apparatus.keeper(event.device), signal, at_stop=False)
        elif event.state == "free" and event.seat:
            self.reach(TakenBack(event.seat, signal))

    @on(Changed, "lever")
    def _lever_moved(self, event: Changed) -> None:
        if (name := id_of(event.device)) in self.site.signals and self.site.signals[name].kind != "distant":
            if event.state == "pulled":
                self._cleared(event.seat, name, at_stop=False)
            else:
                self.reach(TakenBack(event.seat, name))

    @on(Changed, "consent")
    def _consent_changed(self, event: Changed) -> None:
        signal = id_of(event.device)
        ledger, box = self.ledger, self.site.signals[signal].seat
        if not ledger.is_released(signal):
            if event.seat in self.site.seats:  # else it is the commanding station's doing
                order = self._order_worked(signal)
                self.reach(Given(event.seat, signal, order, order.train if order else "", event.state == "by_hand"))
        elif (event.state, event.seat) == ("held", box) and not ledger.is_own(signal):
            self.reach(Returned(box, signal, ledger.running.get(signal)))

    def _cleared(self, seat: str, signal: str, *, at_stop: bool) -> None:
        order = self._order_worked(signal)
        self.reach(Cleared(seat, signal, order, order.train if order else "", at_stop))

    @on(Done, "hand-signal", "call-on", "write")
    def on_done(self, event: Done) -> None:
        """These do the signal's work, with none of its locks."""
        action = event.action
        if action.seat in self.site.seats and (signal := self._signal_passed(action)):
            self.reach(LetPast(action, signal, action.train or self.ledger.called_on_at(signal) or "?"))
            self._cleared(action.seat, signal, at_stop=True)

    def _signal_passed(self, action: Action) -> str:
        if action.verb == "call-on":
            return action.thing
        ledger, service = self.ledger, self.ledger.services[action.train]
        if action.remark == "Z":
            return self.site.starter_for(service.destination, ledger.on_track.get(action.train, ""))
        home = next(iter(self.site.signals_on(service.origin, "home")), "")
        by_order_v = bool(self.site.frames) and home in ledger.authorised
        return home if action.verb == "hand-signal" or by_order_v else ""
