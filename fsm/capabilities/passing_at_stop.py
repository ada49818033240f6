"""A box's consent to let a train past a signal: by its block window, or else by word of mouth and a hand signal."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.guards import devices_in
from fsm.core.machine import kind_of, table
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Changed, Done, Passed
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
        self._guards = {name: signal.given for name, signal in self.site.signals.items() if signal.given}
        self._given: set[str] = set()  # the signals whose guard holds
        for signal in self._guards:
            self.board.add(f"consent:{signal}", CONSENT, "held")
        kinds = {kind_of(device) for guard in self._guards.values() for device in devices_in(guard)}
        self.on_train_action("hand-signal", self._call_on_by_hand)
        self.hooks.on_change(sorted(kinds), self._follow_the_equipment)
        if self.site.dispatcher in self.site.boxes and not self.site.frames:
            self.hooks.on_event(Done, self._own_word)
            self.hooks.on_event(Passed, self._own_train_passed)
        self.hooks.on_message("authorise", self._authorise)
        self.hooks.on_message("complete", self._complete)
        self.hooks.on_message("withdraw", self._withdraw)

    def _follow_the_equipment(self, event: Changed) -> None:
        for signal, guard in self._guards.items():
            if (given := guard.holds(self.states)) != (signal in self._given):
                self._given ^= {signal}
                self.board.fire_if_able(f"consent:{signal}", "release" if given else "return", seat=event.seat)

    def _own_word(self, event: Done) -> None:
        """A dispatcher who works the signal in person needs nobody's word to let a train past it."""
        action, train = event.action, self.traffic.trains.get(event.action.train)
        by_hand = train and (action.verb == "hand-signal" or (action.verb, action.remark) == ("write", "Z"))
        signal = self.traffic.driver.next_signal(train) if train and by_hand else action.thing
        if signal not in self._guards or not action.seat == self.site.signals[signal].seat == self.site.dispatcher:
            return
        if by_hand or action.verb == "call-on":
            self._authorise(action._replace(thing=signal))
        elif action.verb == "end-call":
            self.board.fire_if_able(f"consent:{signal}", "withdraw", seat=action.seat)

    def _own_train_passed(self, event: Passed) -> None:
        """Nor does that dispatcher report the train complete to anyone."""
        passed = self.traffic.trains[event.train].signals_passed
        for route in self.site.routes.values() if event.end == "tail" else ():
            own = self.site.box_of(route) == self.site.dispatcher and route.signal in passed
            if own and route.ends_at(event.kind, event.id) and self.states[f"consent:{route.signal}"] == "by_hand":
                self.board.fire(f"consent:{route.signal}", "complete", seat=self.site.dispatcher)

    def _authorise(self, action: Action) -> None:
        self._authorised[action.thing] = action.train
        self.board.fire_if_able(f"consent:{action.thing}", "authorise", seat=action.seat)
        for block in self.site.signals[action.thing].blocks:
            self.faults.work_under(mode("block-instrument", block), action.seat)
        self.faults.work_under(mode("signal", action.thing), action.seat)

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
            # A box that works both ends means the signal that the train passed first.
            given.sort(key=lambda name: [*train.signals_passed, name].index(name))
        for name in [name for name in given if self._authorised.get(name) == action.train] or given[:1]:
            self.board.fire_if_able(f"consent:{name}", "complete", seat=action.seat)

    def _withdraw(self, action: Action) -> None:
        train = self.traffic.trains.get(action.train)
        for signal, number in self._authorised.items():
            if number == action.train and not (train and signal in train.signals_passed):
                self.board.fire_if_able(f"consent:{signal}", "withdraw", seat=action.seat)
                if train:
                    self.traffic.revoke(train, signal)
