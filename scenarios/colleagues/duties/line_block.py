"""Working either end of an automatic or semi-automatic block: its direction, and its clear-back button."""

from fsm.core.phrase import Phrase
from fsm.equipment.line_block import LineBlock
from fsm.events import Changed
from fsm.listening import subjects
from scenarios.colleagues.colleague import Duty, Steps

LAMPS = subjects(Changed, "direction", "request", "line-clear", "line-block", "working", "section", "circuit")


class LineBlockEnd:
    """One seat's end of one line's block."""

    def __init__(self, me: Duty, block: LineBlock) -> None:
        self._me, self.block = me, block
        self.direction = "inbound" if me.seat == block.line else "outbound"  # of the trains that this end sends

    @property
    def works(self) -> bool:
        """False while it has failed, and until the telephone block that took its place has been given up."""
        return self.block.healthy.holds(self._me.states) and not self.block.by_telephone.holds(self._me.states)

    @property
    def has_direction(self) -> bool:
        return self.block.set_for(self.direction).holds(self._me.states)

    @property
    def holds_back(self) -> bool:
        """Whether it works, and keeps this end from sending a train now."""
        return self.works and not self.block.may_send(self.direction).holds(self._me.states)

    def _press(self, button: str, why: Phrase, rule: str = "delay") -> Steps:
        return self._me.possible(self._me.act("press", why, rule, thing=f"{button}-{self.block.short}"))

    def ask(self, why: Phrase) -> Steps:
        """A semi-automatic block has no button for this: the acceptance does the asking."""
        if self.block.automatic and not self.has_direction:
            yield from self._press("ask", why)

    def give(self, why: Phrase) -> Steps:
        if self.has_direction:
            yield from self._press("grant" if self.block.automatic else "consent", why)

    def follow_the_agreement(self) -> Steps:
        """Get the direction to the end whose train has been accepted."""
        section = f"section:{self.block.line}"
        booking = self._me.view.booking(section)
        if booking and self.works and self._me.states[section] == "accepted":
            why = Phrase("Train {train} has been agreed, and needs the line's direction.", train=booking.train)
            yield from (self.ask if booking.inbound == (self.direction == "inbound") else self.give)(why)

    def follow_a_post(self) -> Steps:
        """At a block post, a train that has been agreed on one line needs the direction on both."""
        me = self._me
        for line in me.site.lines if self.works else ():
            booking = me.view.booking(f"section:{line}") if me.states[f"section:{line}"] != "offered" else None
            service = me.services.get(booking.train) if booking and booking.inbound else None
            if service and not me.trains[service.number].past_home and self.block.line in (line, service.destination):
                sends = (line == self.block.line) == (self.direction == "inbound")
                why = Phrase("Train {train} has been agreed, and needs the line's direction.", train=service.number)
                yield from (self.ask if sends else self.give)(why)

    @property
    def awaits_clear_back(self) -> bool:
        """Whether a train has come off the line, and the button is this end's to press."""
        booking = self._me.view.booking(f"section:{self.block.line}")
        sent_by_us = self.has_direction and booking and booking.inbound == (self.direction == "inbound")
        return self.works and self._me.states.get(f"line-clear:{self.block.line}") == "arrived" and not sent_by_us

    def clear_back(self) -> Steps:
        return self._press("clear-back", Phrase("The train has come in complete."), "clear-back-missing")
