"""The telephone block: the sections of each line, and the train that each is booked for.

A section's machine is the agreement that stands between the two ends, as their books would show
it. It follows what was said, not where the trains are: a message in the wrong words or at the
wrong time leaves it unmoved, and a false clear-back frees it with the train still inside.
"""

from typing import NamedTuple

from fsm.actions import Action
from fsm.core.clock import nearest
from fsm.core.machine import Board, table
from fsm.place_layout import PlaceLayout

SECTION = table(
    "block section",
    ("offer", "free|offered", "offered"),
    ("accept", "offered", "accepted"),
    ("amend", "accepted", "accepted"),
    ("refuse", "offered", "free"),
    ("cancel", "offered|accepted|occupied", "free"),
    ("enter", "free|offered|accepted", "occupied"),
    ("clear_back", "accepted|occupied", "free"),
    ("turn", "free|offered|accepted|occupied", "occupied"),
    ("wipe", "offered|accepted|occupied", "free"),
)


class Booking(NamedTuple):
    """The train that a section is promised to or taken by."""

    train: str
    inbound: bool
    time_ms: int  # when it was said to leave


class BlockSections:
    """The sections of a station's lines."""

    def __init__(self, site: PlaceLayout, board: Board) -> None:
        self._site = site
        self._board = board
        self._bookings: dict[str, Booking] = {}
        self._passed: set[tuple[str, str, bool]] = set()
        for line in site.lines.values():
            for section in line.sections:
                board.add(section, SECTION, "free")

    def booking(self, section: str) -> Booking | None:
        return None if self._board.states[section] == "free" else self._bookings[section]

    def may_offer(self, line: str, *, inbound: bool) -> bool:
        """Whether the first section is free and nothing opposing is on the line or promised it."""
        sections = self._site.lines[line].sections
        first = sections[-1 if inbound else 0]
        bookings = [booking for section in sections if (booking := self.booking(section))]
        return self.booking(first) is None and all(booking.inbound == inbound for booking in bookings)

    def hear(self, action: Action, now_ms: int) -> None:
        """Move the sections as this line message requires."""
        name = self._site.line_of(action.seat if action.seat in self._site.neighbours else action.target)
        line = self._site.lines[name]
        speaker, listener = line.parties.index(action.seat), line.parties.index(action.target)
        inward = speaker > listener
        near = line.sections[speaker - 1 if inward else speaker]
        far = line.sections[0 if inward else -1]
        said = Booking(action.train, inward, now_ms if action.time_ms is None else nearest(action.time_ms, now_ms))
        if action.verb == "offer":
            self._offer(name, near, said)
        elif action.verb in ("accept", "refuse"):
            offered = self.booking(far)
            same_time = action.verb == "refuse" or (offered and offered.time_ms == said.time_ms)
            if self._booked(far, action.train, not inward) and same_time:
                self._board.fire_if_able(far, action.verb)
        elif action.verb == "cancel" and self._booked(near, action.train, inward):
            self._board.fire(near, "cancel")
        elif action.verb == "departed":
            promised = self.booking(near) if self._board.states[near] == "accepted" else None
            if not promised or promised.train == said.train or promised.inbound != inward:
                self._enter(near, said)
        elif action.verb == "clear-back":
            if self._booked(near, action.train, not inward):
                self._board.fire_if_able(near, "clear_back")
            # A post's clear-back also puts the train in the next section, but only when it is news.
            if 0 < speaker < len(line.sections) and (action.seat, action.train, inward) not in self._passed:
                self._passed.add((action.seat, action.train, inward))
                self._enter(line.sections[speaker if inward else speaker - 1], said._replace(inbound=not inward))
            # A slow post's own clear-back is no news after this one.
            self._passed.add((line.parties[speaker - 1 if inward else speaker + 1], action.train, inward))

    def turn(self, line: str, train: str, now_ms: int) -> None:
        """A PMD keeps its section while it turns back."""
        section = self._site.lines[line].sections[0]
        self._bookings[section] = Booking(train, True, now_ms)
        self._board.fire(section, "turn")

    def wipe(self, line: str) -> None:
        """Both ends have established that the line is empty."""
        for section in self._site.lines[line].sections:
            self._board.fire_if_able(section, "wipe")

    def _booked(self, section: str, train: str, inbound: bool) -> bool:
        booking = self.booking(section)
        return booking is not None and (booking.train, booking.inbound) == (train, inbound)

    def _offer(self, line: str, section: str, said: Booking) -> None:
        state = self._board.states[section]
        if state == "accepted" and self._booked(section, said.train, said.inbound):
            self._bookings[section] = said
            self._board.fire(section, "amend")
        elif self.may_offer(line, inbound=said.inbound) or (
            state == "offered" and self._bookings[section].inbound == said.inbound
        ):
            # Of two offers that cross, the one finished first stands.
            self._bookings[section] = said
            self._board.fire(section, "offer")

    def _enter(self, section: str, said: Booking) -> None:
        if self._board.states[section] != "occupied":
            self._bookings[section] = said
            self._board.fire(section, "enter")
