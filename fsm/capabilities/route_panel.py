"""A station whose routes are commanded from a panel: the orders for them, and its points' detection.

The routes' machines are in `fsm.equipment.panel`, and they are set by moves of the interlocking.
"""

from typing import TYPE_CHECKING

from fsm.actions import Action
from fsm.capabilities.base import Capability, PendingAction
from fsm.core import settings
from fsm.core.guards import AllOf, AnyOf
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode

if TYPE_CHECKING:
    from fsm.hub.traffic import HubTraffic


class RoutePanel(Capability):
    traffic: "HubTraffic"

    def set_up(self) -> None:
        self._hub, hooks = self.site.as_hub, self.hooks
        hooks.on_action(("order", "by-hand"), self._why_not_order)
        hooks.on_action("pull", self._why_not_pull)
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

    def _why_not_pull(self, action: Action) -> Phrase | None:
        """A signal's lever serves dozens of routes, so only the one that is set is spoken of."""
        move = self.site.apparatus.move_for(action.seat, action.verb, action.thing, action.target, self.states)
        if move is None or kind_of(move.steps[0].device) != "lever" or move.needs.holds(self.states):
            return None
        for way in move.guard.terms if isinstance(move.guard, AnyOf) else (move.guard,):
            if isinstance(way, AllOf) and way.terms[0].holds(self.states):
                return self.explainer.held(move._replace(guard=way))
        return Phrase("Lever {name} will not move until the lever of one of its routes is pulled.", name=move.thing)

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
