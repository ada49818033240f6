"""Letting an escort cross the tracks between moves."""

from fsm.capabilities.footway import FOOTWAY_DEVICE
from fsm.core.phrase import Phrase
from fsm.events import Changed
from fsm.listening import subjects
from scenarios.colleagues.colleague import Steps, Urgency, step
from scenarios.colleagues.duties.route_panel.points import PanelDuty


class Footway(PanelDuty):
    WAKES_FOR = subjects(Changed, "footway")

    @step(Urgency.YARD)
    def let_cross(self) -> Steps:
        if self.states[FOOTWAY_DEVICE] == "asked" and not any(o.route.over_footway for o in self.orders.values()):
            yield self.act("allow-crossing", Phrase("No move is ordered over the footway."), "escort")
