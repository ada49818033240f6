"""The rules for being ready for a train before it is accepted: it has a track, and whoever must know of it does."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import nearest
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.events import Changed, Said
from fsm.listening import on
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.monitor import Monitor


class AcceptanceRules(Monitor):
    """For a dispatcher who chooses the track, and whose boxes work the crossings."""

    def set_up(self) -> None:
        self._told_ms: dict[tuple[str, str], int] = {}  # the expected departures that the boxes have

    @on(Said, "expect")
    def _box_told(self, event: Said) -> None:
        action, ledger = event.action, self.ledger
        if action.seat == self.dispatcher:
            self._told_ms[action.train, action.origin] = nearest(action.time_ms or 0, event.time_ms)
            if ledger.line_in(action.train) != action.origin or action.train in ledger.arrived:
                what = Phrase("Train {train} is not on its way from {line}.", train=action.train, line=action.origin)
                self.wrong_message(action.seat, what)

    @on(Said, "accept")
    def _accepted(self, event: Said) -> None:
        action, now_ms = event.action, event.time_ms
        if (action.seat, self.ledger.section_moved) != (self.dispatcher, "accepted"):
            return
        ledger, train, line = self.ledger, action.train, self.ledger.line_called(action)
        told_ms = self._told_ms.get((train, line))
        worked = any(c.line == line and c.seat != self.dispatcher for c in self.site.crossings.values())
        if worked and (told_ms is None or told_ms > nearest(action.time_ms or 0, now_ms)):
            what = Phrase("Train {train} was accepted before the box knew when it would leave.", train=train)
            self.find(action.seat, "expected-untold", what)
        # These can leave only by the line that the accepted train now holds, or not at all.
        accepted = [other for other, agreed in ledger.inbound.items() if agreed.spoken]
        stuck = [t for t in (*ledger.on_track, *accepted) if ledger.services[t].destination in (line, "")]
        stuck = [t for t in stuck if self.site.tracks.get(ledger.on_track.get(t, "")) != "siding"]
        if len(set(stuck) - ledger.left) >= len(self.site.running_tracks):
            self.find(action.seat, "no-room", Phrase("Train {train} was accepted with no track for it.", train=train))


class NamedTrackRules(Monitor):
    """For a line dispatcher, who must first have the track from the dispatcher of the routes."""

    ledger: PanelLedger

    @on(Action, "accept")
    def began_accept(self, action: Action) -> None:
        ledger, train = self.ledger, action.train
        stand = ledger.hub.stands.get(track := ledger.tracks.get(train, ""))
        if not track:
            what = Phrase("Train {train} was accepted with no track named for it.", train=train)
            self.find(action.seat, "no-room", what)
        elif stand and stand.role == "engines" and (train, "V") not in ledger.papers:
            what = Phrase(
                "The driver of {train} was not told that track {track} is a dead end.", train=train, track=track
            )
            self.find(action.seat, "dead-end-unwarned", what)

    @on(Said, "expect", "offer")
    def on_said(self, event: Said) -> None:
        line, train = event.action.seat, event.action.train
        unheard = line != self.dispatcher and self.site.track_keeper not in event.hearers
        if event.action.verb == "expect":
            self.docket.settle(("expect", train))
        elif unheard and self.ledger.since_ms.get(f"section:{line}") == event.time_ms:
            what = Phrase("The station dispatcher was not told of train {train}.", train=train)
            cut_off = partial(self.was_cut_off, line, settings.ANSWER_S)
            self.expect(("expect", train), settings.ANSWER_S, self.dispatcher, "expected-untold", what, cut_off)

    @on(Changed, "section", "permit")
    def on_changed(self, event: Changed) -> None:
        train = self.ledger.offered.get(id_of(event.device), "")
        refused = event.state == "free" and train not in self.ledger.arrived
        if refused or kind_of(event.device) == "permit":
            self.docket.settle(("expect", train))
