"""Written orders to drivers: to run on sight, to pass a signal at stop, or to take care at a crossing or points."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.running.train import Train


class WrittenOrders(Capability):
    def set_up(self) -> None:
        self.on_train_action(("write", "write-signal", "write-points"), self._write)

    def _write(self, action: Action, train: Train) -> Answer:
        state = self.states[train.device]
        if state in ("gone", "stabled"):
            return Phrase("Train {train} has finished its journey.", train=train.number)
        # The guard takes an order down for a driver who is shunting.
        if self.traffic.is_moving(train.number) and not (train.service.serves and state == "shunt_move"):
            return Phrase("Train {train} is moving. Stop it first.", train=train.number)
        if action.remark == "Z" and (refusal := self._why_not_form_z(train)):
            return refusal
        return PendingAction(None, settings.WRITE_S, partial(self._deliver, action, train))

    def _why_not_form_z(self, train: Train) -> Phrase | None:
        if self.site.on_open_line:
            return Phrase("That is not done at {place}.", place=self.site.name)
        if train not in self.traffic.on_track:
            return Phrase("Train {train} is not standing at a signal here.", train=train.number)
        # Where a box can call a train past the home signal, the form is only for leaving.
        leaving = self.states[train.device] in ("standing", "started", "held")
        return self.traffic.not_at_hand(train) if self.site.has("passing-at-stop") and not leaving else None

    def _deliver(self, action: Action, train: Train) -> Phrase | None:
        if (line := self._dictated_over(action.seat, train)) and (dead := self.faults.dead_line(line)):
            return self.faults.notice(dead, action.seat)
        if action.remark == "Z":
            self.traffic.allow(train, self._signal_ahead(train))
        elif action.verb == "write-signal":
            self.faults.work_under(mode("signal", action.thing), action.seat)
            self.traffic.allow(train, action.thing)
        elif action.thing:
            train.authority.warn_of(action.thing)
            if action.verb == "write":
                self.faults.work_under(mode("crossing", action.thing), action.seat)
        else:
            train.authority.run_on_sight(True)
        return None

    def _dictated_over(self, seat: str, train: Train) -> str:
        """The line whose telephone must carry the order, if the writer cannot hand it up."""
        origin, state = train.service.origin, self.states[train.device]
        if train.service.serves and state in ("standing", "shunt_move"):
            return self.site.goods_siding.base
        if state != "due" or train in self.traffic.on_track or self.traffic.is_sent_by(train, seat):
            return ""
        return seat if self.site.speaker_for(origin) in self.site.seats else origin

    def _signal_ahead(self, train: Train) -> str:
        """The next main signal. If the points lead to another line's starter, the train's own."""
        name, service = self.traffic.driver.next_signal(train), train.service
        signal = self.site.signals.get(name)
        if signal and (
            signal.kind != "starter"
            or name in self.site.signals_on(service.destination, "starter")
            or self.site.has("route-panel")
        ):
            return name
        return self.site.starter_for(service.destination, train.berth[0].track if train.berth else "")
