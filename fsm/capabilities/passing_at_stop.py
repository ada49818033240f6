"""A box's consent to let a train past a signal: by its block window, or else by word of mouth and a hand signal."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.machine import id_of, table
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Changed
from fsm.running.train import Train

CONSENT = table(
    "consent",
    ("release", "held", "released"),
    ("authorise", "held|released", "by_hand"),
    ("return", "released", "held"),
    ("complete", "released|by_hand", "held"),
    ("withdraw", "by_hand", "held"),
)


class PassingAtStop(Capability):
    def set_up(self) -> None:
        self._authorised: dict[str, str] = {}  # the train that each consent by word of mouth was last given for
        for signal in self.site.apparatus.ids_of("block"):
            self.board.add(f"consent:{signal}", CONSENT, "held")
        self.on_train_action("hand-signal", self._call_on_by_hand)
        self.hooks.on_change("block", self._follow_the_window)
        self.hooks.on_message("authorise", self._authorise)
        self.hooks.on_message("complete", self._complete)
        self.hooks.on_message("withdraw", self._withdraw)

    def _follow_the_window(self, event: Changed) -> None:
        trigger = "release" if event.state == "white" else "return"
        self.board.fire_if_able(f"consent:{id_of(event.device)}", trigger, seat=event.seat)

    def _authorise(self, action: Action) -> None:
        self._authorised[action.thing] = action.train
        self.board.fire_if_able(f"consent:{action.thing}", "authorise", seat=action.seat)
        for kind in ("block-instrument", "signal"):
            self.faults.work_under(mode(kind, action.thing), action.seat)

    def _call_on_by_hand(self, action: Action, train: Train) -> Answer:
        name = self.traffic.driver.next_signal(train) if self.states[train.device] == "waiting" else ""
        signal = self.site.signals.get(name)
        if signal is None or (signal.kind, signal.seat) != ("home", action.seat):
            return Phrase("Train {train} is not standing at your home signal.", train=train.number)
        return PendingAction(signal.km, settings.START_S, partial(self.traffic.allow, train, name))

    def _complete(self, action: Action) -> None:
        own = [name for name, signal in self.site.signals.items() if signal.seat == action.seat]
        given = [name for name in own if self.states.get(f"consent:{name}", "held") != "held"]
        if (train := self.traffic.trains.get(action.train)) and len({self.site.signals[n].line for n in given}) > 1:
            given.sort(key=lambda name: name not in train.signals_passed)  # a box that works both ends
        for name in [name for name in given if self._authorised.get(name) == action.train] or given[:1]:
            self.board.fire_if_able(f"consent:{name}", "complete", seat=action.seat)

    def _withdraw(self, action: Action) -> None:
        train = self.traffic.trains.get(action.train)
        for signal, number in self._authorised.items():
            if number == action.train and not (train and signal in train.signals_passed):
                self.board.fire_if_able(f"consent:{signal}", "withdraw", seat=action.seat)
                if train:
                    self.traffic.revoke(train, signal)
