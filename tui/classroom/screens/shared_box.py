"""The signal box in a shared run, where an action takes its time and the clock is everyone's."""

from fsm.actions import Action
from fsm.core.clock import hhmmss
from fsm.core.phrase import Phrase, Value, series
from scenarios.colleagues.colleague import Advice
from tui.box.dialogs import Option
from tui.classroom.shift import STOPPED, SharedSitting, Shift
from tui.screens.box import BoxScreen
from tui.words.report import Paragraph


def crew(shift: Shift) -> Value:
    """Who has which seat."""
    seats = [
        series(
            (
                shift.run.scenario.name_of(seat),
                name if seat in shift.run.held else Phrase("{name} (away)", name=name),
            ),
            ": ",
        )
        for seat, name in shift.holders.items()
    ]
    return series(seats, " · ")


class SharedBox(BoxScreen):
    sitting: SharedSitting

    @property
    def _holds_clock(self) -> bool:
        return False

    def tick(self, real_s: float) -> bool:
        if ended := self.sitting.shift.shares is not None and self.stack.front is self:
            self._end()
        return ended or super().tick(real_s)

    def _take_stock(self) -> None:
        sitting = self.sitting
        if (action := sitting.in_hand) and not sitting.busy:
            sitting.in_hand = None
            super()._acted(action, sitting.failure_of(action))
        super()._take_stock()
        if sitting.shift.shares is not None:
            self._end()

    def _acted(self, action: Action, reason: Value | None) -> None:
        """It has only begun, so how it ends is told later."""
        if reason:
            self._tell(reason)
        else:
            self._hint_asked = False

    def _guidance(self, advice: Advice | None, guided: bool) -> list[Paragraph]:
        sitting, shift = self.sitting, self.sitting.shift
        awaited, me = shift.awaited(), shift.holders[sitting.seat]
        lines = super()._guidance(advice, guided)
        if sitting.pace.paused and not sitting.pace.frozen:
            lines = [*(notice for notice in self._notices if notice.text != STOPPED), Paragraph(STOPPED, "hint")]
        elif sitting.busy and not sitting.pace.frozen:
            until = Phrase("You are busy until {time}.", time=hhmmss(sitting.railway.free_ms(sitting.seat)))
            lines = [*self._notices, Paragraph(until, "hint")]
        if not sitting.pace.stands and awaited and me not in awaited:
            lines = [
                *lines,
                Paragraph(Phrase("The clock hurries once these wait too: {names}.", names=series(awaited))),
            ]
        elif not sitting.pace.stands and awaited == [me] and len(shift.people_present) > 1:
            lines = [*lines, Paragraph(Phrase("The others are waiting for you."), "strong")]
        return [*lines, Paragraph(crew(shift), "dim")]

    def _ways_out(self) -> list[Option]:
        ways = [
            Option(Phrase("Leave the seat to a colleague"), self._keep),
            Option(Phrase("Leave it, and quit"), self.stack.quit),
        ]
        return [*ways, Option(Phrase("End it for everyone"), self._end_if_alone)]

    def _end_if_alone(self) -> None:
        self.dialog = None
        if len(self.sitting.shift.people_present) > 1:
            self._tell(Phrase("Others are still at work. Only the last one here can end the run."))
        else:
            self._end()
