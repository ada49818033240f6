"""The work that takes a signaller out of the box when something has failed."""

from collections.abc import Iterator

from fsm.core.guards import Is
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN
from fsm.equipment.tables import PROCEED
from fsm.running.routes import Route
from fsm.running.train import MOVING
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.local import LocalColleague
from scenarios.colleagues.route_book import Order, RouteBook


class Errands:
    def __init__(self, signaller: LocalColleague, book: RouteBook) -> None:
        self._me = signaller
        self._site = signaller.site
        self._states = signaller.states
        self._known_faults = signaller.known_faults
        self._book = book
        self._points = [id_of(name) for name in signaller.apparatus.kept_by(signaller.seat, "points")]
        self._clamps = {name: f"clamp:{name}" for name in self._points}

    def _walk(self, errand: Advice) -> Iterator[Advice]:
        """Nobody leaves with a train signalled, or with the road open to one that is expected."""
        if any(order.own and order.released_ms is not None for order in self._book.orders):
            return
        yield from self.shut_roads()
        yield errand

    def shut_roads(self) -> Iterator[Advice]:
        for (train, _), passage in self._book.passages.items():
            for name in passage.lower_ms:
                purpose = Phrase("You will be away when train {train} comes.", train=train)
                yield from self._me.toward(Is(f"barrier:{name}", "down"), purpose, "crossing-open")

    def report(self, order: Order) -> Iterator[Advice]:
        me, report = self._me, order.words._replace(seat=self._me.seat, verb="report")
        if {me.seat, self._site.dispatcher}.isdisjoint(self._known_faults.of("box-phone", *KNOWN)):
            why = Phrase("Your part is done. The dispatcher may release the signal only after your report.")
            yield Advice(report, why, "release-unreported")
            return
        why = Phrase("With the telephone dead, the report must be made to the dispatcher's face. Walk over.")
        yield from self._walk(Advice(report._replace(remark="in-person"), why, "report-not-in-person"))

    @property
    def is_dark(self) -> bool:
        return bool(self._known_faults.of("power", *KNOWN)) and self._states.get(f"lamps:{self._me.seat}") == "off"

    def light_lamps(self) -> Iterator[Advice]:
        if self.is_dark:
            why = Phrase("The signals are dark. Take the paraffin lamps out to them.")
            yield from self._walk(self._me.act("lamps", why, "signals-unlit"))

    def must_walk(self, train: str) -> bool:
        """Whether no word can come that this departed train is past the crossings."""
        return self._me.services[train].destination in self._known_faults.of("no-contact", *KNOWN)

    def when_idle(self) -> Iterator[Advice]:
        if not self._known_faults.modes:
            return
        yield from self.light_lamps()
        here_km = self._site.seats[self._me.seat].km
        for (train, inbound), passage in self._book.passages.items():
            if not inbound and passage.lower_ms and passage.gone_ms is not None and self.must_walk(train):
                furthest = max(passage.lower_ms, key=lambda name: abs(self._site.crossings[name].km - here_km))
                why = Phrase("No clear-back will come. Go and see that the crossings are clear.")
                yield from self._walk(self._me.act("inspect", why, "crossing-reopened", thing=furthest))

    def _to_clamp(self, route: Route) -> list[str]:
        failed = [name for name, _ in route.points if name in self._points and self._known_faults.has("points", name)]
        return [name for name in failed if self._states[f"clamp:{name}"] == "off"]

    def is_clamped(self, route: Route) -> bool:
        return not self._to_clamp(route)

    def clamp(self, route: Route) -> Iterator[Advice]:
        for name in self._to_clamp(route):
            if name in self._known_faults.of("points", "worked_under"):
                why = Phrase("Points that were levered over could spring back under the train.")
                yield self._me.act("clamp", why, "points-unclamped", thing=name)
            self._me.await_(Phrase("That has failed. Wait for help, or for the repair."))

    def remove_clamps(self) -> Iterator[Advice]:
        for name, clamp in self._clamps.items():
            if self._states[clamp] == "on" and not self._known_faults.has("points", name):
                yield from self._me.unclamp(name)

    def call_on(self, train: str, route: Route) -> Iterator[Advice]:
        """Let a train past the signal at stop: by its calling-on light, or else by hand or in writing."""
        me, signal = self._me, route.signal
        if self._site.apparatus.move_for(me.seat, "call-on", signal, "", self._states):
            yield me.act(
                "call-on", Phrase("Signal {signal} cannot be cleared.", signal=signal), "unauthorised", thing=signal
            )
        elif self._states[f"signal:{signal}"] in PROCEED:
            return
        elif route.kind != "departure" and train in self._book.waiting_ms:
            why = Phrase("These signals have no calling-on light. Go to the signal and call the train in by hand.")
            yield from me.possible(me.act("hand-signal", why, "unauthorised", train=train))
        elif route.kind == "departure" and self._book.is_own and self._states[f"consent:{signal}"] != "by_hand":
            why = Phrase("No driver leaves past a signal at stop without this order.")
            yield from me.possible(me.act("write", why, "unauthorised", train=train, remark="Z"))

    def stays_with_the_train(self, order: Order) -> bool:
        """After a hand signal, going back to the box would mean missing the tail."""
        if not order.called_on or order.tail_seen or order.complete:
            return False
        seen = self._me.sighting(order.train)
        self._me.await_(Phrase("Watch train {train} go by, until its last vehicle is clear.", train=order.train))
        return seen is not None and seen.state in MOVING and self._states[f"brake:{order.train}"] == "free"
