"""Handing back the keys that another seat keeps."""

from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import with_seat
from fsm.events import Done
from fsm.listening import subjects
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step


class BorrowedKeys(Duty):
    WAKES_FOR = subjects(Done, "give")

    def set_up(self) -> None:
        keepers = {key: self.site.apparatus.keeper(key) for key in (f"key:{n}" for n in self.site.apparatus.keys)}
        self._keepers = {key: keeper for key, keeper in keepers.items() if keeper != self.seat}
        self._in_hand = with_seat(self.seat)

    @step(Urgency.YARD)
    def hand_back(self) -> Steps:
        for key, keeper in self._keepers.items():
            if self.states[key] == self._in_hand:
                why = Phrase("This key is not yours to keep.")
                yield self.act("give", why, "keys-not-kept", thing=id_of(key), target=keeper)
