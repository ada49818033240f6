"""Hanging a tag on what has failed, and taking it down again."""

from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, SAFETY_TAG
from fsm.events import Changed
from fsm.listening import on
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step
from scenarios.colleagues.notes.faults import KnownFaults


class Tags(Duty):
    def set_up(self) -> None:
        self._faults = self.uses(KnownFaults)
        self._up: set[str] = set()

    @on(Changed, "tag")
    def _hung(self, event: Changed) -> None:
        if event.seat == self.seat:
            (self._up.add if event.state == "on" else self._up.discard)(event.device.partition(" ")[2])

    @step(Urgency.YARD)
    def hang(self) -> Steps:
        if not (self._faults.modes or self._up):
            return
        why, apparatus = Phrase("A warning tag on the block reminds you that it has failed."), self.site.apparatus
        wanted = dict.fromkeys(self._faults.of("block-instrument", *KNOWN), why)
        for points in (f"points:{name}" for name in self._faults.of("points", *KNOWN)):
            if points in apparatus.devices and self.seat in (self.site.track_keeper, apparatus.keeper(points)):
                why = Phrase("The safety tag on your desk reminds you that people are working on the track.")
                wanted[SAFETY_TAG] = why
        for name, why in wanted.items():
            if self.states.get(f"tag:{self.seat} {name}") == "off":
                yield self.act("tag", why, "tags", thing=name)
        for name in sorted(self._up - wanted.keys()):
            yield self.act("untag", Phrase("What the tag warned of is over."), "tags", thing=name)
