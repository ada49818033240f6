"""What every monitor has: the ledger, the docket, and ways to set a duty a time."""

from collections.abc import Callable, Hashable

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from scenarios.grading.docket import Docket
from scenarios.grading.ledger import Ledger

LATELY_S = 2 * settings.THINKING_S  # for so long after a hindrance, a seat may still be catching up
_RECHECK_S = 30


class Monitor:
    """A group of rules. Its methods ask for events and milestones with `fsm.listening.on`.

    `@on(Action, "call-on")` asks for the action itself, as one of the place's own seats begins it.
    """

    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        self.ledger = ledger
        self.site = ledger.site
        self.states = ledger.states
        self.dispatcher = ledger.site.dispatcher
        self.docket = docket
        self.find, self.reach = docket.find, docket.reach
        self.set_up()

    def set_up(self) -> None:
        """Make the monitor's own notes."""

    def wrong_message(self, seat: str, what: Phrase) -> None:
        """Find a message false or pointless, whichever procedure it belongs to."""
        self.find(seat, "wrong-message", what)

    def needless(self, action: Action) -> None:
        """Find that a measure against a fault had no fault behind it."""
        self.find(action.seat, "needless-measure", Phrase("There was no cause for “{action}”.", action=action.words()))

    def expect(
        self,
        duty: Hashable,
        within_s: int,
        seat: str,
        rule: str,
        what: Phrase,
        excused: Callable[[], bool] = bool,
        void: Callable[[], bool] = bool,
    ) -> None:
        """Find against the seat unless it settles the duty in time. An excuse or an errand earns it the time again."""

        def once_the_excuse_is_gone() -> None:
            self.docket.owe(duty, *((_RECHECK_S, once_the_excuse_is_gone) if excused() else (within_s, lapse)))

        def lapse() -> None:
            if void():
                return
            if excused():
                once_the_excuse_is_gone()
            elif more_s := self.time_left_s(seat, within_s):
                self.docket.owe(duty, more_s, lapse)
            else:
                self.find(seat, rule, what)

        self.docket.expected.add(duty)
        self.docket.owe(duty, within_s, lapse)

    def expect_word(self, duty: Hashable, seat: str, rule: str, what: Phrase, train: str = "") -> None:
        """Expect a message within the place. It waits for a dead telephone, and for this train to be examined.

        A keeper who has since been cut off owes it no longer.
        """
        ledger, since_ms = self.ledger, self.docket.now_ms

        def excused() -> bool:
            return ledger.mode("tail-missing", train) != "sound" or ledger.is_jammed("box-phone")

        self.expect(duty, settings.ANSWER_S, seat, rule, what, excused, void=lambda: ledger.deaf_ms >= since_ms)

    def time_left_s(self, seat: str, within_s: int) -> int:
        """Of the time for a duty, counted afresh from the end of the seat's last errand."""
        until_ms = self.ledger.hindered_ms.get(seat, 0)
        return max(0, (until_ms - self.docket.now_ms) // SECOND + within_s) if until_ms else 0

    def is_recent(self, time_ms: int, within_s: int) -> bool:
        return bool(time_ms) and time_ms > self.docket.now_ms - within_s * SECOND

    def has_changed(self, device: str, within_s: int) -> bool:
        return self.is_recent(self.ledger.since_ms.get(device, 0), within_s)

    def was_cut_off(self, line: str, within_s: int) -> bool:
        return self.ledger.is_cut_off(line) or self.is_recent(self.ledger.cut_ms[line], within_s)
