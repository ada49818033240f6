"""The rule for which of two trains is let in first."""

from collections.abc import Iterator

from fsm.categories import goes_first
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.hub.layout import Journey
from fsm.listening import on
from fsm.running.timings import running_time_ms
from fsm.timetable import Service
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.milestones import Given, Ordering
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import Way
from scenarios.timetable.tracks import fit_tracks


class _Priority(Monitor):
    """Priority goes by the kind of train, and then by the line. A subclass says when it is decided, and among whom."""

    def _check(self, seat: str, train: str, way: Way) -> None:
        ours = self.ledger.services[train]
        for other, line in self._rivals(way):
            theirs = self.ledger.services[other]
            by_kind = goes_first(theirs.category, ours.category) and self._come_together(theirs, ours)
            by_line = line == self.site.priority and not goes_first(ours.category, theirs.category)
            if line != way.line and (by_kind or (by_line and self._line_decides(theirs, ours))):
                what = Phrase(
                    "Train {train} was let in before {other} from {line}.", train=train, other=other, line=line
                )
                self.find(seat, "priority", what)
                return

    def _rivals(self, way: Way) -> Iterator[tuple[str, str]]:
        """The trains that could be let in instead, each with its line."""
        raise NotImplementedError

    def _come_together(self, theirs: Service, ours: Service) -> bool:
        raise NotImplementedError

    def _line_decides(self, theirs: Service, ours: Service) -> bool:
        return self._come_together(theirs, ours)


class PriorityAtRelease(_Priority):
    """Where only one train may come in at a time, the release of a home signal decides."""

    @on(Given)
    def on_given(self, event: Given) -> None:
        ledger, order = self.ledger, event.order
        # With something failed, neither train keeps the time that was announced.
        on_time = not (ledger.modes or any(ledger.cut_ms.values()))
        if order and order.way.kind == "arrival" and order.train in ledger.inbound and on_time:
            self._check(event.seat, order.train, order.way)

    def _rivals(self, way: Way) -> Iterator[tuple[str, str]]:
        free = set(self.site.running_tracks) - {way.track, *self.ledger.on_track.values()}
        for train, agreed in self.ledger.inbound.items():
            if not free.isdisjoint(fit_tracks(self.site, self.ledger.services[train])):
                yield train, agreed.line

    def _come_together(self, theirs: Service, ours: Service) -> bool:
        first, second = (self.ledger.inbound[s.number].time_ms + running_time_ms(self.site, s) for s in (theirs, ours))
        return abs(first - second) <= settings.TOGETHER_S * SECOND


class PriorityAtOrder(_Priority):
    """Where trains come in side by side, the order decides, among those whose ways cross."""

    ledger: PanelLedger

    @on(Ordering)
    def on_ordering(self, event: Ordering) -> None:
        if event.action.origin and not self.ledger.modes:
            self._check(event.action.seat, event.action.train, event.ways[0])

    def _way_in(self, train: str, line: str) -> Journey | None:
        return self.ledger.hub.journeys.get(("arrival", line, self.ledger.tracks.get(train, "")))

    def _rivals(self, way: Way) -> Iterator[tuple[str, str]]:
        ledger = self.ledger
        for line, train in ledger.to_order.items():
            theirs, service = self._way_in(train, line), ledger.services[train]
            undisturbed = ledger.fault_ms < ledger.since_ms.get(f"train:{train}", 0) and not service.via
            if theirs and theirs.clashes(way.journey) and undisturbed and not self._is_outranked(service, theirs):
                yield train, line

    def _is_outranked(self, service: Service, journey: Journey) -> bool:
        """Whether the train must itself wait for one of a higher kind, so that nobody need wait for it."""
        for line in self.site.lines:
            way = self._way_in(train := self.ledger.coming_by(line), line)
            unordered = train not in self.ledger.arrived and (train, "arrival") not in self.ledger.orders
            clashes = way is not None and unordered and way.clashes(journey)
            if clashes and goes_first(self.ledger.services[train].category, service.category):
                return True
        return False

    def _come_together(self, theirs: Service, ours: Service) -> bool:
        set_out_ms, now_ms = self.ledger.set_out_ms, self.docket.now_ms
        first, second = (set_out_ms.get(s.number, now_ms) + running_time_ms(self.site, s) for s in (theirs, ours))
        return first <= second + settings.TOGETHER_S * SECOND

    def _line_decides(self, theirs: Service, ours: Service) -> bool:
        return theirs.stops == ours.stops  # only between trains of one kind
