"""What a person does alone at a seat: looking over its area, and waiting."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Capability, PendingAction
from fsm.core import settings
from fsm.core.clock import DAY, SECOND
from fsm.events import Looked
from fsm.sight import sightings


class Lookout(Capability):
    def set_up(self) -> None:
        self.hooks.on_action("look", lambda action: PendingAction(None, settings.LOOK_S, partial(self._look, action)))
        self.hooks.on_action("wait", self._wait)

    def _look(self, action: Action) -> None:
        seat, now_ms = self.site.seats[action.seat], self.clock.now_ms
        seen = sightings(self.site, self.traffic.on_track, self.states, action.seat, now_ms)
        occupied = [(track, train.number) for train in seen for track in train.tracks(seat.area or seat.view)]
        self.emit(Looked(now_ms, action.seat, tuple(occupied)))

    def _wait(self, action: Action) -> PendingAction:
        seconds = action.amount if action.time_ms is None else (action.time_ms - self.clock.now_ms) % DAY // SECOND
        # A time that has just gone by means no wait, not one until tomorrow.
        gone_by = action.time_ms is not None and seconds * SECOND > DAY // 2
        return PendingAction(None, 1 if gone_by else max(seconds, 1))
