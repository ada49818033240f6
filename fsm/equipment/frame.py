"""A lever frame of pattern 5007: its machines, and what it works.

The dispatcher commands a route and releases its signal block. The box sets the points, pulls the route
lever, and locks the route block, which only the dispatcher can release. The signal block goes back only
after the train has freed the block stop, so one release serves one train.
"""

from collections.abc import Iterable
from typing import NamedTuple

from fsm.core.guards import States
from fsm.core.machine import Table, table
from fsm.running.routes import Route

ROUTE_BLOCK = table(
    "route block",
    ("lock_route", "white", "green"),
    ("unlock_route", "green", "white"),
    ("force_route", "green", "white"),
)
BLOCK_STOP = table(
    "block stop",
    ("tread", "black", "trodden"),
    ("clear_rail", "trodden", "white"),
    ("free_stop", "black|trodden", "white"),
    ("return", "white", "black"),
)
# Who answers for the place: its keeper, or a dispatcher who has been sent out to it.
CHARGE = table(
    "charge",
    ("send_dispatcher", "keeper", "awaited"),
    ("arrive", "awaited", "relief_here"),
    ("hand_over", "relief_here", "dispatcher"),
    ("resume", "awaited|relief_here|dispatcher", "keeper"),
)
SERVICE = table("service", ("sign_off", "staffed", "unstaffed"), ("sign_on", "unstaffed", "staffed"))
# The second signaller, who goes out to guard hand points.
WATCH = table(
    "guarding",
    ("post", "indoors", "walking"),
    ("arrive", "walking", "posted"),
    ("recall", "walking|posted", "indoors"),
)
RECEIVER = table("receiver", ("pick_up", "on_hook|listening", "listening"), ("hang_up", "listening", "on_hook"))

# A frame has one of each, so they need no id.
COMMANDED, ROUTE_LOCK, IN_CHARGE, STAFFED = "command:", "route-block:", "charge:", "service:"
NO_COMMAND = NO_ROUTE = "none"


def is_unstaffed(states: States) -> bool:
    """Whether the keeper has signed off. A place that keeps no hours is always staffed."""
    return states.get(STAFFED) == "unstaffed"


def command(routes: Iterable[str]) -> Table:
    """The dispatcher's track knob and direction lever, which the box's indicator repeats."""
    rows = []
    for route in routes:
        rows += [(f"command:{route}", NO_COMMAND, route), ("uncommand", route, NO_COMMAND)]
    return table("command", *rows)


def selector(kind: str, positions: Iterable[str]) -> Table:
    """A lever with a position for each route, so that only one of them can be locked at a time."""
    rows = []
    for position in positions:
        rows += [(f"set:{position}", NO_ROUTE, position), ("put_back", position, NO_ROUTE)]
    return table(kind, *rows)


class Frame(NamedTuple):
    """A junction's frame, which a neighbouring station commands."""

    command: str  # the neighbour whose dispatcher commands it
    routes: dict[str, Route]  # by the name of their lever
    bolts: dict[str, str]  # the lever for each bolted set of points
    rail: str  # the track circuit that works the block stops
    trap: str
    rings: dict[str, int]  # each party's calling code on the line telephone
    branches: tuple[str, ...]  # the lines that the commanding dispatcher works by radio, under D3

    def name_of(self, origin: str, destination: str) -> str:
        ends = (origin, destination)
        return next((name for name, route in self.routes.items() if (route.neighbour, route.track) == ends), "")
