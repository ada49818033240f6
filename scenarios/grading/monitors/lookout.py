"""The rule that a seat looks over its area before it vouches for it."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN
from fsm.events import Began, Changed, Looked, Passed
from fsm.listening import on
from scenarios.grading.ledgers.siding_service import SidingLedger
from scenarios.grading.milestones import Given, Ordering, Prepared
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import Ordered


class _Looks(Monitor):
    """The judgement that a look was made, and is still good."""

    def set_up(self) -> None:
        self._looked_ms: dict[str, int] = {}  # each seat's last look, until something spoils it

    @on(Looked)
    def on_looked(self, event: Looked) -> None:
        self._looked_ms[event.seat] = event.time_ms

    def _check(self, seat: str, since_ms: int, what: Phrase) -> None:
        if seat not in self._looked_ms or self._looked_ms[seat] < since_ms:
            self.find(seat, "no-look", what)


class LookRules(_Looks):
    """A look before each order, report and signal."""

    @on(Began, "hand-signal", "order", "pull", "set-route", "call-on")
    def on_began(self, event: Began) -> None:
        """A look does not go stale on the walk out to the signal or back, which leads along the route."""
        if event.action.seat == self.dispatcher in self._looked_ms:
            self._looked_ms[self.dispatcher] += event.until_ms - event.time_ms

    @on(Ordering)
    def on_ordering(self, event: Ordering) -> None:
        if not self.site.has("route-panel"):  # whose lamps show the tracks
            self._check_fresh(Phrase("The route for train {train} was ordered unseen.", train=event.action.train))

    @on(Prepared)
    def on_prepared(self, event: Prepared) -> None:
        seat, train = event.seat, event.train
        what = Phrase("The route for train {train} was reported clear unseen.", train=train)
        for order in event.orders[:1]:
            if event.locked:
                self._check_since(order, seat, Phrase("Nobody looked over the route of train {train}.", train=train))
            elif seat == self.dispatcher:  # a keeper may have looked on word of the train, before the order
                self._check_fresh(what)
            elif not order.has(seat, "report"):
                self._check_since(order, seat, what)

    @on(Given)
    def on_given(self, event: Given) -> None:
        if (order := event.order) is None:
            return
        what = Phrase("The road for train {train} was given unseen.", train=event.train)
        if self.site.has("route-panel"):
            if event.by_hand:
                self._check_since(order, event.seat, what)
        elif order.way.box == self.dispatcher and (event.by_hand or not order.route.circuits):
            self._check_fresh(what)

    def _check_since(self, order: Ordered, seat: str, what: Phrase) -> None:
        if not order.has(seat, "look"):
            self._check(seat, order.time_ms + 1, what)

    def _check_fresh(self, what: Phrase) -> None:
        """A look serves one route. At a commanded frame it serves until a train passes."""
        self._check(self.dispatcher, self.docket.now_ms - settings.LOOK_LASTS_S * SECOND, what)
        if not self.site.frames:
            self._looked_ms.pop(self.dispatcher, None)

    @on(Passed, "signal front")
    def on_passed(self, event: Passed) -> None:
        if self.site.frames and self.site.signals[event.id].kind == "home":
            self._looked_ms.clear()


class JamLookRules(_Looks):
    """A look at the locks, after the last key has moved, before leaving a siding whose central lock is jammed."""

    ledger: SidingLedger

    @on(Changed, "key")
    def on_changed(self, event: Changed) -> None:
        self._looked_ms.pop(event.seat, None)

    @on(Action, "leaving")
    def began_leaving(self, action: Action) -> None:
        if self.ledger.is_stuck(KNOWN):
            self._check(action.seat, 0, Phrase("The locks were not checked again after the jam."))
