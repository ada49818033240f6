"""Keeping electric trains away from where they would find no power."""

from fsm.core.phrase import Phrase
from fsm.timetable import Service
from scenarios.colleagues.colleague import Steps, Urgency, step
from scenarios.colleagues.duties.route_panel.points import PanelDuty


class OverheadLine(PanelDuty):
    @step(Urgency.PROTECT)
    def lower_pantographs(self) -> Steps:
        for name in self.faults.of("overhead", "announced") if self.faults.modes else ():
            why = Phrase("No pantograph may bridge the dead section.")
            yield self.act("lower-pantographs", why, "fault-unmeasured", thing=name)

    def is_dead(self, service: Service, tracks: frozenset[str], line: str = "") -> bool:
        """Whether the train would find no power on these tracks, or on this line."""
        if not service.electric or self.states[f"pilot:{service.number}"] == "coupled":
            return False
        unwired = line in self.site.unwired_lines or not all(self.site.uses[track].wired for track in tracks if track)
        return unwired or any(
            self.knows("overhead", name) and not tracks.isdisjoint(dead) for name, dead in self.hub.overhead.items()
        )

    def send_for_a_pilot(self, train: str) -> Steps:
        if self.states[f"pilot:{train}"] == "none":
            yield self.act("haul", Phrase("It would find no power on its way."), "dead-section", train=train)
        self.await_(Phrase("A diesel pilot is on its way to train {train}.", train=train), watching=True)
