"""What all colleagues share.

A colleague keeps notes from the events that reach its seat, and from those notes says what to do
next. Advising changes nothing, and the notes follow whoever really works the seat. So one object
is both the colleague and the trainee's hint, and can take over at any moment.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import NEVER, SECOND
from fsm.core.phrase import Phrase, Value
from fsm.events import Event
from fsm.live_view import LiveView

ASK_AGAIN_MS = settings.ASK_AGAIN_S * SECOND


class Advice(NamedTuple):
    """A next step, with its reason."""

    action: Action
    why: Value
    rule: str = ""  # the grading rule whose article stands behind it


class Colleague:
    """Whoever works one seat, or speaks for one neighbour."""

    def __init__(self, view: LiveView) -> None:
        self.seat = view.seat
        self.view = view
        self.site = view.site
        self.states = view.states
        self.services = view.services
        self.keeps_books = True
        self.alarm_ms = NEVER  # when to think again if nothing happens
        self.waiting_for: Phrase | None = None

    @property
    def now_ms(self) -> int:
        return self.view.now_ms

    def notice(self, event: Event) -> bool:
        """Note the event if this seat perceives it, and say whether it does."""
        raise NotImplementedError

    def heeds(self, event: Event) -> bool:
        """False only if `notice` would do nothing with any event of this one's topic."""
        return True

    def __init_subclass__(cls) -> None:
        # Whoever notices in a way of their own must say for themselves what they can do without.
        if "heeds" not in vars(cls) and {"notice", "_perceives"} & vars(cls).keys():
            cls.heeds, cls.has_news = Colleague.heeds, Colleague.has_news  # type: ignore[method-assign]

    def duties(self) -> Iterator[Advice]:
        """What there is to do, the most pressing first. Only the first is asked for."""
        raise NotImplementedError

    def has_news(self) -> bool:
        """False only if its last advice was to do nothing, and would be so again."""
        return True

    def advise(self) -> Advice | None:
        self.alarm_ms, self.waiting_for = NEVER, None
        return next(self.duties(), None)

    def due(self, time_ms: int) -> bool:
        """Whether the time has come. If not, the colleague thinks again when it does."""
        if time_ms <= self.view.now_ms:
            return True
        if time_ms < self.alarm_ms:
            self.alarm_ms = time_ms
        return False

    def await_(self, what: Phrase) -> None:
        self.waiting_for = self.waiting_for or what

    def act(self, verb: str, why: Value = "", rule: str = "", **words: Any) -> Advice:
        return Advice(Action(self.seat, verb, **words), why, rule)

    def possible(self, advice: Advice) -> Iterator[Advice]:
        """The step, if the equipment allows it now."""
        if self.view.refusal(advice.action) is None:
            yield advice

    def look_again(self, seconds: int = 5) -> None:
        """Think again shortly, for something that no event will tell this seat of."""
        self.due(self.now_ms + seconds * SECOND)
