"""The alarms of the crossings that a box watches, and opening one that has stuck."""

from fsm.core.phrase import Phrase
from fsm.events import Changed
from fsm.listening import subjects
from scenarios.colleagues.colleague import Steps, Urgency, step
from scenarios.colleagues.duties.route_panel.points import PanelDuty


class CrossingAlarms(PanelDuty):
    WAKES_FOR = subjects(Changed, "alarm")

    def set_up(self) -> None:
        super().set_up()
        own = (line for name, line in self.hub.lines.items() if self.site.lines[name].box == self.seat)
        self._crossings = [name for line in own for name in line.crossings]

    @step(Urgency.MEND)
    def answer_alarms(self) -> Steps:
        for name in self._crossings:
            if (alarm := self.states[f"alarm:{name}"]) == "ringing":
                yield self.act("silence", Phrase("The bell rings for a fault."), "alarm-ignored", thing=name)
            elif alarm == "ringing_again":
                yield self.act(
                    "unsilence", Phrase("The bell rings again after the repair."), "alarm-ignored", thing=name
                )
        for name in self.faults.of("crossing-stuck", "announced") if self.faults.modes else ():
            line, self.me.watching = self.hub.crossings[name][0], True
            # The section's lamp on the crossing's board shows whether a train has been agreed.
            agreed = (self.states[f"section:{line}"], self.states[f"permit:{line}"]) != ("free", "stored")
            if name in self._crossings and not (agreed or any(o.route.line == line for o in self.orders.values())):
                why = Phrase("No train is near, so let the road traffic over.")
                yield self.act("hold-open", why, "road-shut", thing=name)
