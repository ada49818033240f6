"""Giving each event to the methods that ask for it."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from fsm.actions import Action
from fsm.core.machine import kind_of
from fsm.events import Abandoned, Began, Changed, Done, Notice, Passed, Said

Subject = tuple[object, ...]  # an event's type, and then the words that `subject_of` gives
Handler = Callable[[Any], object]
_Method = TypeVar("_Method", bound=Callable[..., object])
_ACTIONS = frozenset({Began, Done, Said, Abandoned})


def subject_of(event: Any) -> Subject:
    """What an event is about: a device's kind and state, an action's verb, a mark and an end, or a notice's kind."""
    sort = type(event)
    if sort is Changed:
        return sort, kind_of(event.device), event.state
    if sort in _ACTIONS:
        return sort, event.action.verb
    if sort is Action:
        return sort, event.verb
    if sort is Passed:
        return sort, event.kind, event.end
    return (sort, event.kind) if sort is Notice else (sort,)


def subjects(event_type: type, *patterns: str) -> tuple[Subject, ...]:
    """Each pattern has the first words of a subject, as in “signal” or “signal clear”. With none, all are meant."""
    return tuple((event_type, *pattern.split()) for pattern in patterns or [""])


def on(event_type: type, *patterns: str) -> Callable[[_Method], _Method]:
    """Mark a method as a handler of these subjects. One that overrides it is a handler of them too."""

    def marked(method: _Method) -> _Method:
        vars(method).setdefault("subjects", []).extend(subjects(event_type, *patterns))
        return method

    return marked


def marked_methods(owner: object, mark: str) -> dict[str, Any]:
    """The value of this mark on each method that has it, in the order of definition, a base class's first."""
    members = (member for base in reversed(type(owner).__mro__[:-1]) for member in vars(base).items())
    return {name: getattr(method, mark) for name, method in members if callable(method) and hasattr(method, mark)}


class Handlers:
    """The handlers of some objects. An event goes to them in the order of the objects, and then of their methods."""

    def __init__(self, listeners: Iterable[object]) -> None:
        self._asking: dict[Subject, list[tuple[int, Handler]]] = defaultdict(list)
        self._found: dict[Subject, list[Handler]] = {}
        methods = ((each, *item) for each in listeners for item in marked_methods(each, "subjects").items())
        for position, (listener, name, patterns) in enumerate(methods):
            for pattern in patterns:
                self._asking[pattern].append((position, getattr(listener, name)))

    def of(self, subject: Subject) -> list[Handler]:
        if (found := self._found.get(subject)) is None:
            asking = dict(each for words in range(len(subject)) for each in self._asking.get(subject[: words + 1], ()))
            found = self._found[subject] = [asking[position] for position in sorted(asking)]
        return found

    def take(self, event: object) -> None:
        for handler in self.of(subject_of(event)):
            handler(event)
