"""The rules for a box's report that a route is set and clear."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.phrase import Phrase, series
from fsm.equipment.frame import ROUTE_LOCK
from fsm.events import Looked
from fsm.listening import on
from scenarios.grading.milestones import Prepared, Unfounded
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import Ordered


class RouteReportRules(Monitor):
    """Holds each report against the order, the points, the tracks and the barriers."""

    def set_up(self) -> None:
        self._seen: dict[str, set[str]] = {}  # the trains in each seat's area at its last look

    @on(Looked)
    def on_looked(self, event: Looked) -> None:
        self._seen[event.seat] = {train for _, train in event.occupied}

    @on(Action, "report")
    def began_report(self, action: Action) -> None:
        dead = any(self.ledger.is_known("box-phone", end) for end in (action.seat, self.dispatcher))
        if dead and not action.remark and self.site.has("reminders"):  # where the box is a short walk away
            what = Phrase("Train {train} was reported from the box.", train=action.train)
            self.find(action.seat, "report-not-in-person", what)

    @on(Unfounded)
    def on_unfounded(self, event: Unfounded) -> None:
        self._false(event.seat, Phrase("Train {train} was not through.", train=event.train))

    @on(Prepared)
    def on_prepared(self, event: Prepared) -> None:
        seat, train = event.seat, event.train
        if not (event.orders or event.locked):
            self._false(seat, Phrase("The report for train {train} was not of the route ordered.", train=train))
        for order in event.orders if self.states.get(ROUTE_LOCK) == "white" else ():
            if self.states[f"consent:{order.way.signal}"] == "released":
                self._false(seat, Phrase("Train {train}'s route was reported ready, but was not locked.", train=train))
        if flaws := [flaw for order in event.orders for flaw in self._flaws(seat, order)][:4]:
            what = Phrase("Train {train}'s route was reported ready, but {flaws}.", train=train, flaws=series(flaws))
            self._false(seat, what)

    def _false(self, seat: str, what: Phrase) -> None:
        self.find(seat, "false-report", what)

    def _flaws(self, seat: str, order: Ordered) -> Iterator[Phrase]:
        ledger, way = self.ledger, order.way
        # The far box answers only for its own area, as does one whose route runs on into a panel's.
        whole_way = way.box == seat and not self.site.has("route-panel")
        for other in ledger.occupants(way, order.train):
            if whole_way or other in self._seen.get(seat, ()):
                yield Phrase("train {train} was on it", train=other)
        wrong = ledger.lying_wrong(way, seat)
        yield from (Phrase("points {name} lay wrong", name=name) for name in wrong)
        for name, _ in way.held:
            if name not in wrong and ledger.keeper_of(name) == seat and ledger.is_loose(name):
                yield Phrase("points {name} were not locked", name=name)
        if not whole_way:
            return
        if way.kind == "departure" and (track := ledger.on_track.get(order.train, way.track)) != way.track:
            yield Phrase("the train stood on track {track}", track=track)
        for name in order.route.crossings:
            tied = self.site.is_tied(name) and ledger.mode("crossing", name) in ("sound", "failed")
            if tied and self.states[f"barrier:{name}"] != "down":
                yield Phrase("barriers {name} were up", name=name)
