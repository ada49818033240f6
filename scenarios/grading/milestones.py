"""The moments in a train's journey that the rules hang on, whatever equipment shows them.

The monitor of that equipment says which of its events they are, through `Docket.reach`.
Other monitors take them as they take events.
"""

from collections.abc import Iterable
from typing import NamedTuple

from fsm.actions import Action
from scenarios.grading.orders import Ordered, Running, Way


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


class Ordering(NamedTuple):
    """One of our seats gives an order for these ways. There are none if the place has no such way."""

    action: Action
    ways: list[Way]


class Prepared(NamedTuple):
    """A box vouches that the orders' ways are set and clear: by its report, or else by locking the named route."""

    seat: str
    train: str
    orders: list[Ordered]
    locked: str = ""


class Given(NamedTuple):
    """Whoever decides has given a signal to a train: by releasing its block, or else for calling-on."""

    seat: str
    signal: str
    order: Ordered | None
    train: str
    by_hand: bool


class Cleared(NamedTuple):
    """A driver is shown that the way beyond a signal is set: by the signal itself, or else with it at stop."""

    seat: str
    signal: str
    order: Ordered | None
    train: str
    at_stop: bool


class LetPast(NamedTuple):
    """A seat calls a train past a signal at stop. The train is empty if the equipment names none."""

    action: Action
    signal: str
    train: str


class TakenBack(NamedTuple):
    """A seat puts a signal back, or has it put back."""

    seat: str
    signal: str


class Through(NamedTuple):
    """The whole train has left the way from this signal behind. The ledger reaches it, and has taken it in."""

    signal: str
    run: Running


class Returned(NamedTuple):
    """A box says that the train is through, complete: by returning this block, or in words."""

    seat: str
    signal: str
    run: Running | None


class Unfounded(NamedTuple):
    """A box says in words that a train is through, though no run of that train has ended there."""

    seat: str
    train: str


class CalledIn(NamedTuple):
    """A box has first said that a train which came in on calling-on is complete."""

    train: str


class LastWord(NamedTuple):
    """This seat's last chance to warn a driver of these crossings and points, should they have failed."""

    seat: str
    train: str
    hazards: Iterable[str]


class Relied(NamedTuple):
    """A seat leaves these failed points for trains to run over."""

    seat: str
    points: Iterable[str]


class Slipped(NamedTuple):
    """A colleague has said this by a mistake that the scenario gave it, for another seat to catch."""

    action: Action


_OnTheLine = Authorised | Sent | Complete | ClearedBack | ClearedAhead | BlockLapsed | CalledIn | LastWord
_OnTheWay = Ordering | Prepared | Given | Cleared | LetPast | TakenBack | Through | Returned | Unfounded | Relied
Milestone = _OnTheLine | _OnTheWay | Slipped
