"""A station whose routes are commanded from a panel: the orders for them, and its points' detection.

The routes' machines are in `fsm.equipment.panel`, and they are set by moves of the interlocking.
"""

from typing import TYPE_CHECKING

from fsm.actions import Action
from fsm.capabilities.base import Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode

if TYPE_CHECKING:
    from fsm.hub.traffic import HubTraffic


class RoutePanel(Capability):
    traffic: "HubTraffic"

    def set_up(self) -> None:
        self._hub, hooks = self.site.as_hub, self.hooks
        hooks.on_action(("order", "by-hand"), self._why_not_order)
        hooks.on_action("check-points", lambda action: PendingAction(None, settings.LOOK_S))
        hooks.on_action("note-counter", lambda action: PendingAction(None, settings.ENTRY_S))
        hooks.on_message(("order", "by-hand"), self._tell_the_driver)
        hooks.on_message("by-hand", self._work_round_faults)
        hooks.on_fault("points", self._follow_detection)

    def _why_not_order(self, action: Action) -> Phrase | None:
        if action.origin and action.destination:
            return Phrase("Order the way in and the way out one at a time.")
        if not self._hub.journey_for(*action.route_words[1:]):
            line = action.origin or action.destination
            return Phrase("No route joins {line} and track {track}.", line=line, track=action.track)
        return None

    def _tell_the_driver(self, action: Action) -> None:
        if action.origin:
            self.traffic.tell(action.train, action.track.partition("/")[0])

    def _work_round_faults(self, action: Action) -> None:
        if journey := self._hub.journey_for(*action.route_words[1:]):
            self.faults.work_under(mode("block-instrument", self._hub.lines[journey.line].home), action.seat)
            for circuit in sorted(journey.circuits):
                self.faults.work_under(mode("track-circuit", circuit), action.seat)

    def _follow_detection(self, points: str, state: str) -> None:
        name = mode("points", points)
        self.board.fire_if_able(f"detection:{points}", "lose" if self.faults.is_faulty(name) else "regain")
        self.faults.show(name, self._hub.points[points].seat)
