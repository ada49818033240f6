"""A simulated colleague, and the duties that it is made of.

A colleague follows the events that reach its seat, and says what to do next. Advising changes nothing, and the notes
follow whoever really works the seat. So one object is both the colleague and the trainee's hint, and can take over at
any moment.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import IntEnum, auto
from typing import Any, ClassVar, NamedTuple, TypeAlias, TypeVar

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import NEVER, SECOND
from fsm.core.phrase import Phrase, Value
from fsm.events import Abandoned, Done, Event, Said
from fsm.listening import Handlers, Subject, marked_methods, subject_of
from fsm.live_view import LiveView
from scenarios.fault_parser import Mistake

ASK_AGAIN_MS = settings.ASK_AGAIN_S * SECOND


class Advice(NamedTuple):
    """A next step, with its reason."""

    action: Action
    why: Value
    rule: str = ""  # the grading rule whose article stands behind it


Steps: TypeAlias = Iterator[Advice]
STAND_BY = Advice(Action("", "wait"), "")  # nothing that is less urgent is to be begun


class Urgency(IntEnum):
    """The order in which a colleague goes through its work, the most pressing first."""

    WATCH = auto()  # what will not be there to be seen later
    ALARM = auto()
    STAY = auto()
    PROTECT = auto()
    ANSWER = auto()
    FINISH = auto()  # behind a train
    ROUTE = auto()  # for an order in hand
    MEND = auto()
    LINE = auto()
    YARD = auto()
    BEGIN = auto()  # on the next train
    TIDY = auto()
    BOOKS = auto()
    IDLE = auto()


_Step = TypeVar("_Step", bound=Callable[..., Steps])
_Duty = TypeVar("_Duty", bound="Duty")


def step(urgency: Urgency) -> Callable[[_Step], _Step]:
    """Mark a duty's method as one that the colleague asks for advice."""

    def marked(method: _Step) -> _Step:
        vars(method)["urgency"] = urgency
        return method

    return marked


class Duty:
    """One procedure's share of a seat's work, or some notes that several duties need.

    Its methods that are marked with `on` are given the events that the seat perceives, and those that are marked
    with `step` are asked for advice. The colleague thinks again after any event that a duty takes or wakes for.
    """

    WAKES_FOR: ClassVar[tuple[Subject, ...]] = ()

    def __init__(self, me: "Colleague") -> None:
        view = me.view
        self.me, self.view, self.seat, self.site = me, view, view.seat, view.site
        self.states, self.services, self.trains = view.states, view.services, view.orders.trains
        self.uses, self.due = me.uses, me.due

    def set_up(self) -> None:
        """Make the duty's own notes, and find the duties that it uses."""

    def is_roused_by(self, event: Event) -> bool:
        """A neighbour is choosy, because a recorded script depends on the very second in which it speaks."""
        return True

    def spoil(self, steps: Steps) -> Steps:
        """Only a scripted mistake changes what the other duties advise."""
        return steps

    @property
    def now_ms(self) -> int:
        return self.view.now_ms

    def act(self, verb: str, why: Value = "", rule: str = "", **words: Any) -> Advice:
        return Advice(Action(self.seat, verb, **words), why, rule)

    def await_(self, what: Phrase, *, watching: bool = False) -> None:
        """Say why nothing can be done. With `watching`, think again after any change in the equipment."""
        self.me.waiting_for = self.me.waiting_for or what
        self.me.watching |= watching

    def possible(self, advice: Advice, *, or_await: bool = False) -> Steps:
        """The step, if the equipment allows it now."""
        if (reason := self.view.refusal(advice.action)) is None:
            yield advice
        elif or_await:
            self.await_(reason)
        self.me.watching |= reason is not None

    def look_again(self, seconds: int = 5) -> None:
        """Think again shortly, for something that no event will tell this seat of."""
        self.due(self.now_ms + seconds * SECOND)

    def train_state(self, train: str) -> str:
        return self.states.get(f"train:{train}", "")


class Colleague:
    """Whoever works one seat, or speaks for one neighbour."""

    def __init__(
        self, view: LiveView, duties: Sequence[type[Duty]], *, keeps_books: bool, mistakes: Iterable[Mistake] = ()
    ) -> None:
        self.seat, self.view, self.keeps_books, self.mistakes = view.seat, view, keeps_books, tuple(mistakes)
        self.alarm_ms = NEVER  # when to think again if nothing happens
        self.waiting_for: Phrase | None = None
        self.watching = False  # the equipment holds it up, so that any change there is worth a thought
        self._own = duties
        self._made: dict[type[Duty], Duty] = {}
        own = [self.uses(duty) for duty in duties]
        steps = [(rank, getattr(d, name)) for d in own for name, rank in marked_methods(d, "urgency").items()]
        self._steps: list[Callable[[], Steps]] = [method for _, method in sorted(steps, key=lambda each: each[0])]
        self._slips = [duty for duty in own if type(duty).spoil is not Duty.spoil]
        self._is_roused_by = (own[-1 - len(self._slips)] if own else Duty(self)).is_roused_by
        self._handlers = Handlers(self._made.values())
        self._wakes_for = {subject for duty in self._made.values() for subject in duty.WAKES_FOR}

    def uses(self, duty: type[_Duty]) -> _Duty:
        """The seat's one duty of this class. If the seat has no such duty, it takes notes and gives no advice."""
        chosen = next((own for own in self._own if issubclass(own, duty)), duty)
        if chosen not in self._made:
            self._made[chosen] = chosen(self)
            self._made[chosen].set_up()
            self._made[chosen] = self._made.pop(chosen)  # so that it hears of each event after the duties that it uses
        made = self._made[chosen]
        assert isinstance(made, duty)
        return made

    def heeds(self, event: Event) -> bool:
        """False only if no event of this one's topic concerns the colleague."""
        if not self.view.is_within_reach(event):
            return False
        if isinstance(event, Said) or (isinstance(event, Done | Abandoned) and event.action.seat == self.seat):
            return True
        subject = subject_of(event)
        return bool(self._handlers.of(subject)) or any(subject[:words] in self._wakes_for for words in (1, 2, 3))

    def notice(self, event: Event) -> bool:
        """Take in an event that it heeds, and say whether that is worth thinking again for."""
        if not self.view.shows(event):
            return False
        self._handlers.take(event)
        return self._is_roused_by(event)

    def all_advice(self) -> Steps:
        """What there is to do, the most pressing first."""
        self.alarm_ms, self.waiting_for, self.watching = NEVER, None, False
        steps = self._sound_advice()
        for slip in self._slips:
            steps = slip.spoil(steps)
        return steps

    def _sound_advice(self) -> Steps:
        for ask in self._steps:
            for advice in ask():
                if advice is STAND_BY:
                    return
                yield advice

    def advise(self) -> Advice | None:
        return next(self.all_advice(), None)

    def due(self, time_ms: int) -> bool:
        """Whether the time has come. If not, the colleague thinks again when it does."""
        if time_ms <= self.view.now_ms:
            return True
        if time_ms < self.alarm_ms:
            self.alarm_ms = time_ms
        return False
