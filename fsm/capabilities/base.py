"""What a capability is, and the hooks by which it joins a railway."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple, TypeVar

from fsm.actions import Action
from fsm.block_sections import BlockSections
from fsm.core.clock import Clock
from fsm.core.machine import Board, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.faults import Faults
from fsm.degraded.tables import kind_and_target
from fsm.equipment.refusals import Explainer
from fsm.events import Changed, Event, Said
from fsm.place_layout import PlaceLayout
from fsm.running.traffic import Traffic
from fsm.running.train import Train


class PendingAction(NamedTuple):
    """An action that is possible now. If its effect returns a phrase, it came to nothing for that reason."""

    km: float | None  # where it is done; None for anywhere
    seconds: int
    effect: Callable[[], object] = lambda: None
    settles: str = ""  # the device that moves for the whole time
    walks_back: bool = False


Answer = PendingAction | Phrase  # a phrase is a refusal
Handler = Callable[[Action], Answer | None]
_Event = TypeVar("_Event", bound=Event)


class Hooks:
    """The handlers that a railway's capabilities have registered."""

    def __init__(self) -> None:
        self._handlers: dict[str, list[Handler]] = defaultdict(list)
        self._objections: dict[str, list[Callable[[Action], Phrase | None]]] = defaultdict(list)
        self._on_message: dict[str, list[Callable[[Action], object]]] = defaultdict(list)
        self._on_change: dict[str, list[Callable[[Changed], object]]] = defaultdict(list)
        self._on_fault: dict[str, list[Callable[[str, str], object]]] = defaultdict(list)
        self._on_event: dict[type, list[Callable[[Any], object]]] = defaultdict(list)

    def on_action(self, verbs: str | Iterable[str], handler: Handler) -> None:
        """Answer for a verb. The latest handler is asked first, and returns None to leave it to the one before."""
        for verb in _each(verbs):
            self._handlers[verb].insert(0, handler)

    def on_call(self, verb: str, objection: Callable[[Action], Phrase | None]) -> None:
        """Let the other end object to a message once the call is through. The message then counts as not said."""
        self._objections[verb].append(objection)

    def on_message(self, verbs: str | Iterable[str], react: Callable[[Action], object]) -> None:
        for verb in _each(verbs):
            self._on_message[verb].append(react)

    def on_change(self, device_kinds: str | Iterable[str], react: Callable[[Changed], object]) -> None:
        for kind in _each(device_kinds):
            self._on_change[kind].append(react)

    def on_fault(self, fault_kinds: str | Iterable[str], react: Callable[[str, str], object]) -> None:
        """Follow a degraded mode. `react` is given its target and its new state."""
        for kind in _each(fault_kinds):
            self._on_fault[kind].append(react)

    def on_event(self, event_type: type[_Event], react: Callable[[_Event], object]) -> None:
        self._on_event[event_type].append(react)

    def answer(self, action: Action) -> Answer:
        for handler in self._handlers[action.verb]:
            if (answer := handler(action)) is not None:
                return answer
        raise KeyError(f"no capability answers for {action.verb}")

    def objection(self, action: Action) -> Phrase | None:
        return next(filter(None, (objection(action) for objection in self._objections[action.verb])), None)

    def notify(self, event: Event) -> None:
        if type(event) is Changed:
            for on_change in self._on_change[kind := kind_of(event.device)]:
                on_change(event)
            if kind == "mode":
                kind, target = kind_and_target(event.device)
                for on_fault in self._on_fault[kind]:
                    on_fault(target, event.state)
        elif type(event) is Said:
            for on_message in self._on_message[event.action.verb]:
                on_message(event.action)
        for on_event in self._on_event[type(event)]:
            on_event(event)


def _each(names: str | Iterable[str]) -> Iterable[str]:
    return (names,) if isinstance(names, str) else names


class Context(NamedTuple):
    """The parts of one railway that its capabilities share."""

    site: PlaceLayout
    board: Board
    clock: Clock
    emit: Callable[[Event], None]
    traffic: Traffic
    sections: BlockSections
    faults: Faults
    explainer: Explainer
    hooks: Hooks


class Capability:
    """One thing that a place can have: a kind of equipment, or a procedure.

    Capabilities do not call one another. Each moves its own machines, and follows the others' through the hooks.
    """

    def __init__(self, context: Context) -> None:
        self.site, self.board, self.clock, self.emit, self.traffic, self.sections, *_ = context
        self.faults, self.explainer, self.hooks = context.faults, context.explainer, context.hooks
        self.states = self.board.states
        self.set_up()

    def set_up(self) -> None:
        """Add its machines to the board, and its handlers to the hooks."""
        raise NotImplementedError

    def on_train_action(self, verbs: str | Iterable[str], handler: Callable[[Action, Train], Answer | None]) -> None:
        """Answer for a verb that names a train, which must be in the timetable."""
        self.hooks.on_action(verbs, partial(self._with_train, handler))

    def _with_train(self, handler: Callable[[Action, Train], Answer | None], action: Action) -> Answer | None:
        train = self.traffic.trains.get(action.train)
        return handler(action, train) if train else no_such_train(action.train)

    def desk_km(self, seat: str) -> float | None:
        return self.site.seats[seat].km if seat in self.site.seats else None

    def fit(self, device: str, seat: str, km: float | None, seconds: int, *, on: bool) -> Answer:
        """Put a fitting on, or take it off."""
        if (self.states[device] == "on") == on:
            return Phrase("That has been done already.")
        return PendingAction(km, seconds, partial(self.board.fire, device, "put_on" if on else "take_off", seat=seat))


def no_such_train(number: str) -> Phrase:
    return Phrase("There is no train {train} in the timetable.", train=number)
