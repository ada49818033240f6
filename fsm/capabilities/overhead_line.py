"""A dead section of the overhead line, and the diesel pilot that draws an electric train out from under it."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Capability
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.running.train import Train


class OverheadLine(Capability):
    def set_up(self) -> None:
        self.on_train_action("dispatch", self._why_not_start)
        self.on_train_action("haul", self._why_not_haul)
        self.hooks.on_message("haul", self._send_pilot)
        self.hooks.on_message("lower-pantographs", self._lower_pantographs)
        self.hooks.on_fault("overhead", self._show_fault)

    def _show_fault(self, section: str, state: str) -> None:
        self.faults.show(mode("overhead", section), self.site.track_keeper)

    def _lower_pantographs(self, action: Action) -> None:
        self.faults.work_under(mode("overhead", action.thing), action.seat)

    def _why_not_start(self, action: Action, train: Train) -> Phrase | None:
        ready = (self.states[train.device], self.states[train.brake]) == ("standing", "free")
        if ready and train in self.traffic.on_track and self._has_no_power(train):
            return Phrase(
                "Train {train} stands under a dead overhead line. It needs a diesel pilot.", train=train.number
            )
        return None

    def _has_no_power(self, train: Train) -> bool:
        if self.states.get(f"pilot:{train.number}", "coupled") == "coupled":
            return False
        track = train.legs[-1].way.edge.track
        over_it = (section for section, tracks in self.site.as_hub.overhead.items() if track in tracks)
        return any(self.faults.is_faulty(mode("overhead", section)) for section in over_it)

    def _why_not_haul(self, action: Action, train: Train) -> Phrase | None:
        if self.states.get(f"pilot:{train.number}") != "none":
            return Phrase("Train {train} needs no diesel pilot, or has been sent one.", train=train.number)
        return None

    def _send_pilot(self, action: Action) -> None:
        self.board.fire(pilot := f"pilot:{action.train}", "send_for", seat=action.seat)
        self.clock.after(settings.PILOT_S, partial(self.board.fire, pilot, "couple"))
