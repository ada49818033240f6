"""What every monitor has: the ledger, the docket, and ways to choose its events and to set a duty a time."""

from collections.abc import Callable, Hashable
from functools import cache, partial
from typing import TypeVar

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.events import Began, Changed, Done, Event, Passed, Said
from scenarios.grading.docket import Docket
from scenarios.grading.ledger import Ledger
from scenarios.grading.milestones import Milestone

LATELY_S = 2 * settings.THINKING_S  # for so long after a hindrance, a seat may still be catching up
_RECHECK_S = 30
Subject = tuple[type, str]
_HandlerT = TypeVar("_HandlerT", bound=Callable[..., None])


def changes_of(*kinds: str) -> Callable[[_HandlerT], _HandlerT]:
    """An `on_changed` that is called only for these kinds of device. Most changes concern few rules."""

    def marked(handler: _HandlerT) -> _HandlerT:
        vars(handler)["kinds"] = kinds
        return handler

    return marked


# The same for `on_began`, `on_done` and `on_said` with these verbs, and for `on_passed` with these kinds of mark.
actions_of = marks_of = changes_of


def subject_of(event: Event | Milestone) -> Subject:
    """All that decides which handlers are called."""
    if type(event) is Changed:
        return Changed, kind_of(event.device)
    if type(event) is Began or type(event) is Done or type(event) is Said:
        return type(event), event.action.verb
    return type(event), event.kind if type(event) is Passed else ""


@cache
def handler_names(monitors: tuple[type, ...], subject: Subject) -> list[tuple[int, str]]:
    """The position of each of these monitors that takes events with this subject, and its method for them."""
    return [(index, name) for index, monitor in enumerate(monitors) if (name := _handler_name(monitor, subject))]


def _handler_name(monitor: type, subject: Subject) -> str:
    event, kind = subject
    if event is Began and hasattr(monitor, name := f"began_{kind.replace('-', '_')}"):
        return name
    handler = getattr(monitor, name := f"on_{event.__name__.lower()}", None)
    return name if handler and kind in getattr(handler, "kinds", (kind,)) else ""


class Monitor:
    """A group of rules. An event of type `Said` goes to `on_said`, if there is one, and so on.

    When one of our own seats begins a `call-on`, the action goes to `began_call_on` instead of `on_began`.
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

    def handler(self, name: str) -> Callable[..., None] | None:
        """The method of this name, as it is to be called with an event."""
        method: Callable[..., None] = getattr(self, name)
        return partial(self._if_ours, method) if name.startswith("began_") else method

    def _if_ours(self, judge: Callable[[Action], None], event: Began) -> None:
        if event.action.seat in self.site.seats:
            judge(event.action)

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
