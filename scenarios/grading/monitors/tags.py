"""The rule for reminder tags."""

from functools import partial

from fsm.core import settings
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, SAFETY_TAG, kind_and_target
from fsm.events import Changed
from fsm.listening import on
from scenarios.grading.monitor import Monitor


class TagRules(Monitor):
    """A tag hangs at each seat that a failed block or failed points concern, for as long as the fault lasts."""

    @on(Changed, "tag")
    def _tag_moved(self, event: Changed) -> None:
        self._owe(event.device, up=event.device in self._wanted(self.ledger.modes), is_up=event.state == "on")

    @on(Changed, "mode")
    def _mode_changed(self, event: Changed) -> None:
        wanted = self._wanted(self.ledger.modes | {event.device: event.state})
        for tag in sorted(wanted ^ self._wanted(self.ledger.modes)):
            self._owe(tag, up=tag in wanted, is_up=self.states.get(tag) == "on")

    def _wanted(self, modes: dict[str, str]) -> set[str]:
        wanted = set()
        for kind, target in (kind_and_target(name) for name, state in modes.items() if state in KNOWN):
            if kind == "block-instrument":
                wanted |= {f"tag:{seat} {target}" for seat in (self.site.track_keeper, self.site.signals[target].seat)}
            elif kind == "points" and (points := f"points:{target}") in self.site.apparatus.devices:
                seats = {self.site.track_keeper, self.site.apparatus.keeper(points)} - {*self.site.with_role("guard")}
                wanted |= {f"tag:{seat} {SAFETY_TAG}" for seat in seats}
        return wanted

    def _owe(self, tag: str, *, up: bool, is_up: bool) -> None:
        seat, _, name = id_of(tag).partition(" ")
        self.docket.settle(tag)
        if up != is_up:
            missing, stale = Phrase("Tag {name} was missing.", name=name), Phrase("Tag {name} was left up.", name=name)
            excused = partial(self.ledger.has_orders, seat)
            self.expect(tag, settings.FAULT_DUTY_S, seat, "tags", missing if up else stale, excused)
