"""Holding points that have failed with a portable lock."""

from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.running.routes import Route
from scenarios.colleagues.colleague import Duty, Steps
from scenarios.colleagues.notes.faults import KnownFaults


class PortableLocks(Duty):
    def set_up(self) -> None:
        self._faults = self.uses(KnownFaults)
        self._points = [id_of(name) for name in self.site.apparatus.kept_by(self.seat, "points")]

    def loose(self, route: Route) -> list[str]:
        """The seat's failed points on this route that have no lock on."""
        failed = (name for name, _ in route.points if name in self._points and self._faults.has("points", name))
        return [name for name in failed if self.states[f"clamp:{name}"] == "off"] if self._faults.modes else []

    def fit(self, names: list[str]) -> Steps:
        for name in names:
            if name in self._faults.found("points", "worked_under"):
                why, rule = (
                    Phrase("Points that were levered over could spring back under the train."),
                    "points-unclamped",
                )
                if f"derailer:{name}" in self.states:
                    why, rule = Phrase("A locked scotch must do the damaged derailer's work."), "derailer-unscotched"
                yield self.act("clamp", why, rule, thing=name)
            self.await_(Phrase("That has failed. Wait for help, or for the repair."))

    def remove(self) -> Steps:
        for name in self._points:
            if self.states[f"clamp:{name}"] == "on" and not self._faults.has("points", name):
                yield self.act("unclamp", Phrase("The portable lock has done its work."), "not-restored", thing=name)
