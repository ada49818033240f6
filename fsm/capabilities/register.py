"""An electronic train register. It keeps itself from the line messages, and is kept on paper when it fails."""

from functools import partial

from fsm.actions import SPOKEN, VERBS, Action
from fsm.capabilities.base import Capability, PendingAction, no_such_train
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, mode


class Register(Capability):
    def set_up(self) -> None:
        self.hooks.on_action((name for name, verb in VERBS.items() if verb.group in SPOKEN), self._check_the_number)
        self.hooks.on_action("enter", self._enter_on_paper)
        self.hooks.on_message("inform", lambda action: self.faults.work_under(mode("recorder"), action.seat))
        self.hooks.on_fault(("register", "line-phone", "no-contact"), self._show_faults)

    def _check_the_number(self, action: Action) -> Phrase | None:
        return no_such_train(action.train) if action.train and action.train not in self.traffic.trains else None

    def _enter_on_paper(self, action: Action) -> PendingAction:
        return PendingAction(None, settings.ENTRY_S, partial(self.faults.work_under, mode("register"), action.seat))

    def _show_faults(self, line: str, state: str) -> None:
        """It runs over the same wires as the line telephones, and shows their state."""
        if state != "failed":
            return
        phone = mode("line-phone", line)
        self.faults.show(phone if line else mode("register"), self.site.dispatcher)
        if self.states.get(phone) in KNOWN:
            self.faults.show(mode("no-contact", line), self.site.dispatcher)
