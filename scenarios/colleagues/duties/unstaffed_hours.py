"""Locking a junction's points for the main line at the end of its hours, and opening it again."""

from fsm.core.guards import Is, all_of
from fsm.core.phrase import Phrase
from fsm.equipment.frame import IN_CHARGE, STAFFED
from fsm.equipment.tables import with_seat
from fsm.events import Notice
from fsm.listening import on
from scenarios.colleagues.colleague import STAND_BY, Duty, Steps, Urgency, step
from scenarios.colleagues.duties.commanded_frame import CommandedFrame
from scenarios.colleagues.duties.interlocking import Interlocking


class UnstaffedHours(Duty):
    def set_up(self) -> None:
        self._frame, self._toward = self.uses(CommandedFrame), self.uses(Interlocking).toward
        keys = [f"key:{key}" for key in self.site.apparatus.keys]
        self._keys_in = self.site.apparatus.at_rest(keys)
        self._keys_out = all_of(*(Is(key, with_seat(self.seat)) for key in keys))
        self._hours_over = False

    @on(Notice, "sign-off", "sign-on")
    def _hour_struck(self, event: Notice) -> None:
        self._hours_over = event.kind == "sign-off"

    def _agreed_trains(self) -> list[str]:
        return [booking.train for line in self.site.lines if (booking := self.view.booking(f"section:{line}"))]

    @step(Urgency.WATCH)
    def sign_on(self) -> Steps:
        if self.states[STAFFED] == "staffed":
            return
        if self._hours_over:
            self.await_(Phrase("The junction is unstaffed. Trains run from station to station."))
        elif all(self.train_state(train) == "waiting" for train in self._agreed_trains()):
            purpose = Phrase("Your hours begin, and no train is on its way to a clear signal.")
            yield from self._toward(Is(STAFFED, "staffed"), purpose, "unstaffed-hours")
        else:
            self.await_(Phrase("A train is running by the clear signals. Sign on once it has arrived."))
            self.look_again(10)
        yield STAND_BY

    @step(Urgency.IDLE)
    def sign_off(self) -> Steps:
        if not self._frame.levers_back.holds(self.states):
            return
        if self._hours_over and not self._agreed_trains():
            purpose = Phrase("Your hours are over. Lock the points for the main line, and sign off.")
            for goal in (self._keys_out, Is(STAFFED, "unstaffed")) if self.states[IN_CHARGE] == "keeper" else ():
                yield from self._toward(goal, purpose, "unstaffed-hours")
        else:
            yield from self._toward(self._keys_in, Phrase("Put everything back to rest."), "not-restored")
