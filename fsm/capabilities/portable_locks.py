"""Help for key locks that have failed: a portable lock for points, and a spare for a bent key."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FITTING, KNOWN, mode
from fsm.equipment.apparatus import Device


class PortableLocks(Capability):
    def set_up(self) -> None:
        for name in self.site.apparatus.ids_of("points", "derailer"):
            self.board.add(f"clamp:{name}", FITTING, "off")
        self.hooks.on_action(("clamp", "unclamp"), self._fit_clamp)
        self.hooks.on_action("throw", self._why_not_throw)
        self.hooks.on_message("portable-lock", self._send_portable_lock)
        self.hooks.on_message("spare-key", self._send_spare_key)

    def _points(self, name: str) -> Device:
        devices = self.site.apparatus.devices
        return devices.get(f"points:{name}") or devices[f"derailer:{name}"]

    def _fit_clamp(self, action: Action) -> Answer:
        points, on = self._points(action.thing), action.verb == "clamp"
        if action.seat not in points.seats:
            return self.explainer.impossible(action.seat, "throw", action.thing, "")
        if on and self.states[mode("points", action.thing)] != "worked_under":
            return Phrase("You have no portable lock. The dispatcher sends one for points that have failed.")
        return self.fit(f"clamp:{action.thing}", action.seat, points.km, settings.CLAMP_S, on=on)

    def _why_not_throw(self, action: Action) -> Phrase | None:
        move = self.site.apparatus.move_for(action.seat, action.verb, action.thing, action.target, self.states)
        if move and self.states[f"clamp:{action.thing}"] == "on" and move.needs.holds(self.states):
            return Phrase("The portable lock holds points {name}.", name=action.thing)
        return None

    def _send_portable_lock(self, action: Action) -> None:
        # Damaged points out on the line wait for the maintainer.
        by_road = self.site.has("siding-service") and f"points:{action.thing}" in self.states
        seconds = settings.BY_ROAD_S if by_road else self._fetching_s(action.seat, self._points(action.thing))
        self._send(mode("points", action.thing), seconds)

    def _send_spare_key(self, action: Action) -> None:
        """The spare replaces the bent key, so no key is doubled. It is no help with a relay lock."""
        if self.site.apparatus.locks[action.thing].kind not in ("opened", "electric"):
            lock = self.site.apparatus.devices[f"lock:{action.thing}"]
            self._send(mode("lock", action.thing), self._fetching_s(action.seat, lock))

    def _fetching_s(self, sender: str, device: Device) -> int:
        """A runner takes it from the office, unless a guard carries it with him."""
        km = self.site.seats[device.seats[0]].km if device.km is None else device.km
        walk_m = 0 if self.site.has("siding-service") else abs(km - self.site.seats[sender].km) * 1000
        return settings.FETCH_S + round(walk_m / settings.WALK_MPS)

    def _send(self, name: str, seconds: int) -> None:
        if self.states.get(name) in KNOWN:
            self.faults.later(name, seconds, partial(self.faults.work_under, name))
