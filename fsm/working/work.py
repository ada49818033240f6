"""What every group of verbs is made from."""

from collections.abc import Callable
from typing import NamedTuple

from fsm.actions import Action
from fsm.core.clock import Clock
from fsm.core.machine import Board
from fsm.core.phrase import Phrase
from fsm.degraded.faults import Faults
from fsm.events import Event
from fsm.running.traffic import Traffic
from fsm.running.train import Train
from fsm.site import Site
from fsm.telephone import Telephones


class Work(NamedTuple):
    """An action that is possible now. An effect that returns a phrase came to nothing, for that reason."""

    km: float | None  # where it is done; None for anywhere
    seconds: int
    effect: Callable[[], object] = lambda: None
    settles: str = ""  # the device that moves for the whole time
    walks_back: bool = False


class Parts(NamedTuple):
    site: Site
    board: Board
    clock: Clock
    emit: Callable[[Event], None]
    traffic: Traffic
    telephones: Telephones
    faults: Faults


class Working:
    """A method `do_hand_signal` answers for the verb `hand-signal`, with its work or why it is refused."""

    def __init__(self, parts: Parts) -> None:
        self.site, self.board, self.clock, self.emit, self.traffic, self.telephones, self.faults = parts
        self.states = parts.board.states

    def refuses(self, action: Action) -> Phrase | None:
        """Why this kind of place does not let that seat do it at all."""
        return None

    def see(self, event: Event) -> None:
        """Do whatever follows by itself from an event."""

    def desk_km(self, seat: str) -> float | None:
        return self.site.seats[seat].km if seat in self.site.seats else None

    def train(self, number: str) -> Train | Phrase:
        train = self.traffic.trains.get(number)
        return train or Phrase("There is no train {train} in the timetable.", train=number)

    def turn(self, device: str, trigger: str, seat: str, km: float | None, seconds: int) -> Work | Phrase:
        """Put a fitting on, or take it off."""
        if self.states[device] == ("on" if trigger == "put_on" else "off"):
            return Phrase("That has been done already.")
        return Work(km, seconds, lambda: self.board.fire(device, trigger, seat=seat))
