"""Writing in the books. The books are the record of these actions: see `fsm.books`."""

from functools import partial

from fsm.actions import Action
from fsm.books import ENTRIES
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode


class Books(Capability):
    def set_up(self) -> None:
        self.hooks.on_action("enter", self._enter)
        self.hooks.on_action("log", lambda action: PendingAction(None, settings.ENTRY_S))

    def _enter(self, action: Action) -> Answer:
        if self.site.seats[action.seat].role not in ENTRIES[action.remark].columns:
            return Phrase("Your book has no column for that.")
        if action.remark in ("reported", "told") and mode("recorder") in self.states:
            return PendingAction(None, settings.ENTRY_S, partial(self.faults.work_under, mode("recorder"), action.seat))
        return PendingAction(None, settings.ENTRY_S)
