"""The automatic or semi-automatic block of a single line. One end has the direction, and can give it to the other.

Each line's machines are named after the neighbour that it leads to, and `outbound` is toward that neighbour.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fsm.core import settings
from fsm.core.guards import ALWAYS, AllOf, Guard, Is, States, all_of
from fsm.core.machine import table
from fsm.equipment.apparatus import Device, Move, Step

DIRECTION = table("block direction", ("grant", "outbound", "inbound"), ("grant", "inbound", "outbound"))
REQUEST = table("request for the direction", ("ask", "idle", "asked"), ("answer", "asked", "idle"))
LINE_BLOCK = table("line block", ("fail", "healthy", "failed"), ("mend", "failed", "healthy"))
WORKING = table(
    "line working", ("telephone_block", "automatic", "telephone"), ("automatic_block", "telephone", "automatic")
)
# The relay semi-automatic block. One clearing of a starter bars a second until the train has been cleared back.
LINE_CLEAR = table(
    "semi-automatic block",
    ("bar", "clear", "barred"),
    ("enter", "clear|barred|arrived", "entered"),
    ("arrive", "entered", "arrived"),
    ("clear_back", "arrived", "clear"),
)
OPPOSITE = {"outbound": "inbound", "inbound": "outbound"}


class LineBlock(NamedTuple):
    """One line's block, as the guards that its buttons and its starting signals need."""

    line: str
    senders: dict[str, str]  # who sends trains in each direction
    first_sections: dict[str, AllOf]  # each holds while that direction's first section is free
    line_free: AllOf
    keys_home: Guard  # nobody holds a key that could unlock points on the line
    short: str  # what its buttons are named after
    automatic: bool = True  # else each train is cleared back by a button
    shares_cable: bool = False  # with the telephones, so that it fails when all of them do

    @property
    def healthy(self) -> Is:
        return Is(f"line-block:{self.line}", "healthy")

    @property
    def by_telephone(self) -> Is:
        return Is(f"working:{self.line}", "telephone")

    @property
    def unused(self) -> Guard:
        """What a starter needs besides `may_send` in order to clear, though not to stay clear."""
        return ALWAYS if self.automatic else Is(f"line-clear:{self.line}", "clear")

    def set_for(self, direction: str) -> Is:
        return Is(f"direction:{self.line}", direction)

    def may_send(self, direction: str) -> AllOf:
        """What the starting signal at that end needs."""
        return all_of(self.healthy, self.set_for(direction), self.first_sections[direction], self.keys_home)

    def moves(self) -> Iterator[Move]:
        request = f"request:{self.line}"
        for direction, seat in self.senders.items():
            ask, guard = Step(request, "ask", "idle", "asked"), all_of(self.healthy, self.set_for(OPPOSITE[direction]))
            yield Move(seat, "press", f"ask-{self.short}", "", (ask,), guard, settings.BUTTON_S)
            grant = Step(f"direction:{self.line}", "grant", direction, OPPOSITE[direction])
            steps = grant, Step(request, "answer", "asked", "idle")
            guard = all_of(self.healthy, self.line_free, self.keys_home)
            yield Move(seat, "press", f"grant-{self.short}", "", steps, guard, settings.BUTTON_S)


def by_telephone(line: str, states: States) -> bool:
    """Whether a line is worked by the telephone block, because it has no line block or has given it up."""
    return states.get(f"working:{line}", "telephone") == "telephone"


def devices_of(line: str) -> dict[str, Device]:
    return {
        f"direction:{line}": Device(DIRECTION, "outbound"),
        f"request:{line}": Device(REQUEST, "idle"),
        f"line-block:{line}": Device(LINE_BLOCK, "healthy"),
        f"working:{line}": Device(WORKING, "automatic"),
    }
