"""The moments in a train's journey that the lines' rules hang on, whatever equipment shows them.

Each place says which of its events they are, through `Docket.reach`. Monitors take them as they take events.
"""

from typing import NamedTuple


class Authorised(NamedTuple):
    """Our end has let the train have the line."""

    train: str
    line: str
    seat: str


class Sent(NamedTuple):
    """The train has entered the line from our end."""

    train: str
    line: str


class Complete(NamedTuple):
    """This seat now knows that the whole train has come off the line, and owes its clear-back."""

    train: str
    line: str
    seat: str


class ClearedBack(NamedTuple):
    """A seat has given the clear-back in some other way than by the message of that name."""

    train: str
    line: str
    seat: str


class ClearedAhead(NamedTuple):
    """Our end has come to know that a train which it sent is off the line."""

    train: str


class BlockLapsed(NamedTuple):
    """The line's way of working has changed, so whatever was still to be said on it no longer is."""

    line: str


Milestone = Authorised | Sent | Complete | ClearedBack | ClearedAhead | BlockLapsed
