"""The rules for the choice of a track, at any place: length, platforms, wires and closures."""

from collections.abc import Iterable

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY
from fsm.listening import on
from fsm.timetable import Service
from scenarios.grading.milestones import Ordering
from scenarios.grading.monitor import Monitor
from scenarios.timetable.tracks import can_leave_from, fit_tracks, why_unfit
from scenarios.timetabling import no_wires


class TrackRules(Monitor):
    """An order is judged as it begins. One that is only repeated is not found again."""

    def set_up(self) -> None:
        self._judged: dict[tuple[str, str], str] = {}  # by train and line: the track of the last order

    @on(Action, "order", "by-hand", "shunt", "move-onto", "withdraw")
    def _track_named(self, action: Action) -> None:
        if (service := self.ledger.services.get(action.train)) is None:
            return
        if action.verb == "withdraw":
            self._judged = {key: track for key, track in self._judged.items() if key[0] != action.train}
        elif action.verb in ("shunt", "move-onto"):
            track = action.target or action.thing
            if self._is_new(action.train, "shunt", track):
                self._check_open(action, self.site.edges_of(track))
        elif (track := action.track.partition("/")[0]) in self.site.uses:
            if action.origin and self._is_new(action.train, "in", action.track):
                self._arrival(action, service, track)
            if action.destination and self._is_new(action.train, "out", action.track):
                self._departure(action, service, track)

    @on(Ordering)
    def on_ordering(self, event: Ordering) -> None:
        """A panel's journey may end at a signal short of the track's end, or at a buffer stop."""
        train, hub = event.action.train, self.site.hub
        if hub and event.action.origin:
            journey, service = event.ways[0].journey, self.ledger.services[train]
            if service.length_m > journey.room_m or (
                hub.stands[journey.track].role == "engines" and not service.engine
            ):
                what = Phrase("Track {track} is not fit for train {train}.", train=train, track=journey.track)
                self.find(event.action.seat, "track-unfit", what)

    def _is_new(self, train: str, way: str, track: str) -> bool:
        before, self._judged[train, way] = self._judged.get((train, way)), track
        return before != track

    def _arrival(self, action: Action, service: Service, track: str) -> None:
        journey = self.site.hub and self.site.hub.journey_for(action.origin, "", action.track)
        self._check_open(action, journey.tracks if journey else self.site.edges_of(track))
        self._check_fit(action.seat, service, track)

    def _departure(self, action: Action, service: Service, track: str) -> None:
        if not can_leave_from(self.site, service, track):
            self._check_fit(action.seat, service, track)
        if (
            service.electric
            and action.destination in self.site.unwired_lines
            and not self.ledger.is_hauled(service.number)
        ):
            self.find(action.seat, "no-wires", no_wires(action.train, action.destination))

    def _check_open(self, action: Action, edges: Iterable[str]) -> None:
        for track in self.ledger.faults("closure", FAULTY):
            if not self.site.edges_of(track).isdisjoint(edges):
                what = Phrase("Train {train} was sent onto closed track {track}.", train=action.train, track=track)
                self.find(action.seat, "track-closed", what)

    def _check_fit(self, seat: str, service: Service, track: str) -> None:
        """A train that no track suits may have the one that comes nearest."""
        use, service = (
            self.site.uses[track],
            service._replace(electric=service.electric and not self.ledger.is_hauled(service.number)),
        )
        if not (cause := why_unfit(self.site, service, track)) or track in (fit := fit_tracks(self.site, service)):
            return
        if service.electric and not use.wired:
            self.find(seat, "no-wires", cause)
        elif not (use.passengers == "emergency" and use.platform_m >= service.length_m and self._is_emergency(fit)):
            self.find(seat, "no-platform", cause)

    def _is_emergency(self, fit: Iterable[str]) -> bool:
        """Something has failed or is closed, and every proper platform is out of use or taken."""
        ledger = self.ledger
        ordered = (order.way.track for order in ledger.orders.values() if order.way.kind == "arrival")
        taken = {*ledger.faults("closure", FAULTY), *ledger.on_track.values(), *ordered}
        return bool(ledger.modes) and taken.issuperset(fit)
