"""The rules that keep shunting and trains apart."""

from fsm.actions import Action
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Changed
from fsm.listening import on
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.milestones import Given, Ordering
from scenarios.grading.monitor import Monitor


class ShuntConsentRules(Monitor):
    """Where shunting takes the whole station: it needs the dispatcher's consent, and no signal is given meanwhile."""

    @on(Changed, "train shunt_move")
    def _moved(self, event: Changed) -> None:
        if self.states[f"shunt:{(train := id_of(event.device))}"] != "allowed":
            self.find(event.seat, "shunt-unallowed", Phrase("Train {train} was shunted without consent.", train=train))

    @on(Changed, "shunt allowed")
    def _allowed(self, event: Changed) -> None:
        ledger = self.ledger
        for signal in [o.way.signal for o in ledger.orders.values() if ledger.is_released(o.way.signal)][:1]:
            self._clash(event.seat, signal)

    @on(Given)
    def on_given(self, event: Given) -> None:
        if self.ledger.is_shunting():
            self._clash(event.seat, event.signal)

    def _clash(self, seat: str, signal: str) -> None:
        self.find(seat, "shunt-unallowed", Phrase("Signal {signal} was given with shunting allowed.", signal=signal))


class ShuntRouteRules(Monitor):
    """Where shunting has routes of its own: each move is ordered, and keeps within the limits that trains set."""

    ledger: PanelLedger

    @on(Action, "move-onto")
    def began_move_onto(self, action: Action) -> None:
        order = self.ledger.orders.get((action.train, "shunt"))
        if order is None or order.way.track != action.thing:
            what = Phrase("Nobody ordered {train} shunted to track {track}.", train=action.train, track=action.thing)
            self.find(action.seat, "shunt-unallowed", what)

    @on(Ordering)
    def on_ordering(self, event: Ordering) -> None:
        if any(self.states.get(f"shunting:{name}", "none") != "none" for name in event.ways[0].journey.bars):
            self._not_stopped(event.action.seat, event.action.train)

    @on(Action, "set-shunt")
    def began_set_shunt(self, action: Action) -> None:
        part = self.ledger.hub.shunts[action.thing]
        for order in (order for order in self.ledger.routes() if not order.complete):
            if part.signal in order.journey.bars or part.footprint.track & order.journey.footprint.track:
                self._not_stopped(action.seat, order.train)

    def _not_stopped(self, seat: str, train: str) -> None:
        self.find(seat, "shunt-against-train", Phrase("Shunting was not stopped for train {train}.", train=train))
