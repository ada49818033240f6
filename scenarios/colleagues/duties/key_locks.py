"""Handing back the keys that another seat keeps."""

from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import with_seat
from fsm.events import Done
from fsm.listening import on
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step


class BorrowedKeys(Duty):
    def set_up(self) -> None:
        self._borrowed: list[str] = []

    @on(Done, "give", "take")
    def _key_moved(self, event: Done) -> None:
        key = f"key:{event.action.thing}"
        if self.states[key] == with_seat(self.seat) and self.site.apparatus.keeper(key) != self.seat:
            self._borrowed.append(key)

    @step(Urgency.YARD)
    def hand_back(self) -> Steps:
        self._borrowed = [key for key in self._borrowed if self.states[key] == with_seat(self.seat)]
        for key in self._borrowed:
            why = Phrase("This key is not yours to keep.")
            yield self.act("give", why, "keys-not-kept", thing=id_of(key), target=self.site.apparatus.keeper(key))
