"""The rule for the block bell's codes."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target
from fsm.equipment.frame import COMMANDED, ROUTE_LOCK
from fsm.events import Changed, Said
from fsm.listening import on
from scenarios.grading.monitor import Monitor

_ASK_FOR_RELEASE_S = settings.ASK_AGAIN_S - 10  # the commanding dispatcher frees the route block unasked soon after


class BellRules(Monitor):
    """One ring calls and one answers, and two say that the signal is clear. A commanded frame has further codes."""

    def set_up(self) -> None:
        self._rings: dict[str, list[str]] = {}  # for each white block, who has rung once
        self._rung_at_pull: set[str] = set()  # the blocks rung for when their lever was last taken hold of

    @on(Action, "pull")
    def began_pull(self, action: Action) -> None:
        if self.ledger.commander in self._rings.get(action.thing, ()):
            self._rung_at_pull.add(action.thing)
        else:
            self._rung_at_pull.discard(action.thing)

    def _wrong(self, seat: str, what: Phrase) -> None:
        if seat in self.site.seats:
            self.find(seat, "bell-code", what)

    @on(Said, "bell")
    def on_said(self, event: Said) -> None:
        seat, count = event.action.seat, event.action.amount
        box = event.action.target if seat == self.ledger.commander else seat
        white = [name for name in self._rings if self.site.signals[name].seat == box]
        clear = [name for name in white if self.states[f"signal:{name}"] == "clear" or name in self.ledger.running]
        if count == 1:
            for name in white:
                self._rings[name].append(seat)
        elif count == 2 and seat == box and clear:
            for name in clear:
                self.docket.settle(("two rings", name))
        elif count == settings.RELEASE_RINGS and self.site.frames:
            self.docket.settle("three rings")
        elif count != settings.TELEPHONE_RINGS and not (count == settings.DISAGREE_RINGS and self._disagrees()):
            self._wrong(seat, Phrase("The bell was rung {count} times for nothing.", count=count))

    def _disagrees(self) -> bool:
        """Whether a frame's indicator shows a route that is not the next train's."""
        route = self.site.frames[0].routes.get(self.states[COMMANDED]) if self.site.frames else None
        order = self.ledger.order_worked(route.signal) if route else None
        return route is not None and (order is None or order.route is not route)

    @on(Changed, "consent released", "consent held")
    def _consent_changed(self, event: Changed) -> None:
        name = id_of(event.device)
        if event.state == "held":
            self._rings.pop(name, None)
        elif self.site.frames or self.site.has_bell(self.site.signals[name].seat):
            self._rings[name] = []

    @on(Changed, "signal clear")
    def _cleared(self, event: Changed) -> None:
        if (name := id_of(event.device)) in self._rings and self.has_changed(f"lever:{name}", 1):
            what = Phrase("No two rings followed the clearing of {signal}.", signal=name)
            lapse = partial(self._wrong, self.site.signals[name].seat, what)
            self.docket.owe(("two rings", name), settings.ANSWER_S, lapse)  # they come before any errand
            self.docket.expected.add(("two rings", name))

    @on(Changed, "mode noticed")
    def _signal_dropped(self, event: Changed) -> None:
        kind, name = kind_and_target(event.device)
        if kind == "signal":
            self.docket.settle(("two rings", name))

    @on(Changed, "lever")
    def _lever_moved(self, event: Changed) -> None:
        name = id_of(event.device)
        if event.state == "pulled" and name in self._rings:
            self._pulled(event.seat, name)
        elif name not in self.ledger.running:
            self.docket.settle(("two rings", name))

    @on(Changed, "block red")
    def _block_returned(self, event: Changed) -> None:
        if self.states.get(ROUTE_LOCK) == "green" and not self.ledger.is_own(id_of(event.device)):
            what = Phrase("No three rings asked for the route block.")
            self.expect("three rings", _ASK_FOR_RELEASE_S, self.dispatcher, "bell-code", what)

    @on(Changed, "route-block green")
    def _route_locked(self, event: Changed) -> None:
        """A frame's keeper answers before locking."""
        for signal, rings in self._rings.items() if event.device == ROUTE_LOCK else ():
            if self.ledger.commander in rings:
                self._check_answered(event.seat, signal)

    @on(Changed, "charge dispatcher")
    def _relieved(self, event: Changed) -> None:
        self.docket.settle("three rings")

    def _pulled(self, box: str, name: str) -> None:
        rings, commander = self._rings[name], self.ledger.commander
        if commander not in rings and not self.has_changed(f"consent:{name}", settings.THINKING_S):
            self._wrong(commander, Phrase("No ring followed the release of {signal}.", signal=name))
        elif commander not in rings:
            self._wrong(box, Phrase("Signal {signal} was cleared before the ring.", signal=name))
        elif self.site.signals[name].kind == "home" and name in self._rung_at_pull:
            self._check_answered(box, name)
        rings += [commander, box]

    def _check_answered(self, box: str, name: str) -> None:
        if box not in self._rings[name]:
            self._rings[name].append(box)
            self._wrong(box, Phrase("The ring for signal {signal} was not answered.", signal=name))
