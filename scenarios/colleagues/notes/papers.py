"""The written orders and hand signals that a seat and its fellows have given to drivers."""

from fsm.events import Done, Said
from fsm.listening import on
from scenarios.colleagues.colleague import Duty

AHEAD = " ahead"  # marks a form that was sent to the neighbour, and is only for the way in


class Papers(Duty):
    def set_up(self) -> None:
        self._given: set[tuple[str, str]] = set()  # trains, each with a form, or the thing that an order is about

    @on(Done, "write", "write-signal", "write-points", "hand-signal")
    def _written(self, event: Done) -> None:
        seat, train, seats = event.action.seat, event.action.train, self.site.seats
        if seat == self.seat or (self.seat in seats and (seat in seats or event.action.thing)):
            sender = self.site.speaker_for(self.services[train].origin)
            ahead = seat in seats and self.train_state(train) == "due" and sender not in ("", seat)
            self._given.add(
                (train, event.action.thing or (event.action.remark or event.action.verb) + AHEAD * bool(ahead))
            )

    @on(Said, "withdraw", "object")
    def _called_off(self, event: Said) -> None:
        self._given.discard((event.action.train, "Z"))

    def has(self, train: str, paper: str) -> bool:
        return (train, paper) in self._given

    def holders(self, paper: str) -> list[str]:
        return [train for train, given in self._given if given == paper]
