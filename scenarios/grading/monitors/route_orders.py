"""The rules for ordering a route, and for giving its signal."""

from fsm.core.phrase import Phrase, series
from fsm.listening import on
from scenarios.grading.milestones import Cleared, Given, Ordering, Prepared
from scenarios.grading.monitor import Monitor


class OrderRules(Monitor):
    """An order names a way that the train can take, and a signal follows only an order that has been answered."""

    def set_up(self) -> None:
        self._had_starter: set[str] = set()  # clearing it again says nothing of the dispatcher's order of work

    @on(Ordering)
    def on_ordering(self, event: Ordering) -> None:
        ledger, action, train = self.ledger, event.action, event.action.train
        service, on_a_panel = ledger.services.get(train), self.site.has("route-panel")
        ends = [(action.origin, service.origin), (action.destination, service.destination)] if service else []
        # On a panel the order itself sets the points, so the wrong track is more than a wrong message.
        elsewhere = not (action.origin or on_a_panel) and ledger.on_track.get(train, action.track) != action.track
        if not (ends and event.ways) or elsewhere or any(said not in ("", end) for said, end in ends):
            what = Phrase("The order for train {train} named a way that it cannot take.", train=train)
            self.wrong_message(action.seat, what)
        for way in event.ways:
            for other in ledger.standing_in(way, train):
                if on_a_panel or ledger.train_state(other) != "leaving":  # else the boxes' reports will wait for it
                    what = Phrase("Track {track} was ordered with train {train} on it.", track=way.track, train=other)
                    self.find(action.seat, "track-occupied", what)

    @on(Prepared)
    def on_prepared(self, event: Prepared) -> None:
        if event.locked and not event.orders:
            self.find(event.seat, "no-order", Phrase("No order names route {name}.", name=event.locked))

    @on(Given)
    def on_given(self, event: Given) -> None:
        ledger, name = self.ledger, event.signal
        if self.site.signals[name].seat != self.dispatcher and (what := self._unreported(event)):
            self.find(event.seat, "release-unreported", what)
        if self.site.signals[name].kind == "home" and not ledger.is_released(name):
            for other in [o for o, s in self.site.signals.items() if s.kind == "home" and ledger.is_released(o)][:1]:
                what = Phrase("Signal {signal} was given while {other} was still out.", signal=name, other=other)
                self.find(event.seat, "two-arrivals", what)

    def _unreported(self, event: Given) -> Phrase | None:
        order, name = event.order, event.signal
        missing = order.unanswered() if order and name not in order.passed else []
        if event.by_hand and self.site.has("route-panel") and (missing or not (order and order.by_hand)):
            return Phrase("Calling-on was authorised for train {train} before every report.", train=event.train)
        if order is None:
            return Phrase("Block {signal} was released with no order.", signal=name)
        if not missing:
            return None
        boxes = series(map(self.site.name_of, missing))
        if all(order.way.answers[box] == "report" for box in missing):
            return Phrase("Block {signal} was released with no report from {boxes}.", signal=name, boxes=boxes)
        return Phrase("Block {name} was released before {seat} had answered.", name=name, seat=boxes)

    @on(Cleared)
    def on_cleared(self, event: Cleared) -> None:
        order, name = event.order, event.signal
        if order is None and self.site.signals[name].seat != self.dispatcher:
            self.find(event.seat, "no-order", Phrase("Signal {signal} was cleared with no order.", signal=name))
        elif order and order.way.kind == "departure" and order.train not in self._had_starter:
            self._had_starter.add(order.train)
            self._check_through(order.train, name)

    def _check_through(self, train: str, starter: str) -> None:
        ledger = self.ledger
        arrival = ledger.orders.get((train, "arrival"))
        if arrival is None or not ledger.is_through(train) or ledger.train_state(train) not in ("due", "approaching"):
            return
        if ledger.is_own(starter) or ledger.is_own(home := arrival.way.signal):
            return  # its two routes cannot be ordered together
        if ledger.is_released(home) and ledger.order_for(home) is arrival:
            what = Phrase("Train {train} was given its home signal before {signal}.", train=train, signal=starter)
            self.find(self.dispatcher, "through-order", what)
