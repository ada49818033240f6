"""A hub's own machines. Its frames, signals, line blocks and crossings are the general ones."""

from collections.abc import Iterable
from functools import cache

from fsm.core.machine import Table, table

NO_ROUTE = "none"

DETECTION = table("detection", ("lose", "detected", "lost"), ("regain", "lost", "detected"))
CRANKS = table("hand cranks", ("issue", "sealed", "issued"), ("seal", "issued", "sealed"))
# The second signaller, who goes out to guard hand points.
WATCH = table(
    "guarding",
    ("post", "indoors", "walking"),
    ("arrive", "walking", "posted"),
    ("recall", "walking|posted", "indoors"),
)
# The relay semi-automatic block. One clearing of a starter bars a second until the train has been cleared back.
LINE_CLEAR = table(
    "semi-automatic block",
    ("bar", "clear", "barred"),
    ("enter", "clear|barred|arrived", "entered"),
    ("arrive", "entered", "arrived"),
    ("clear_back", "arrived", "clear"),
)
# The bell rings for a fault until its button is pushed in, and after the repair until it is pulled out.
ALARM = table(
    "crossing alarm",
    ("ring", "quiet", "ringing"),
    ("silence", "ringing", "silenced"),
    ("hush", "ringing", "quiet"),
    ("ring_again", "silenced", "ringing_again"),
    ("fail_again", "ringing_again", "silenced"),
    ("unsilence", "ringing_again", "quiet"),
)
STICKING = table("lasting warning", ("stick", "sound", "stuck"), ("unstick", "stuck", "sound"))
OPENING = table("emergency opening", ("hold_open", "released", "pressed"), ("settle", "pressed", "released"))
PILOT = table("diesel pilot", ("send_for", "none", "awaited"), ("couple", "awaited", "coupled"))


def selector(kind: str, positions: Iterable[str]) -> Table:
    """A lever with a position for each route, so that only one of them can be locked at a time."""
    rows = []
    for position in positions:
        rows += [(f"set:{position}", NO_ROUTE, position), ("put_back", position, NO_ROUTE)]
    return table(kind, *rows)


def on(section: int) -> str:
    return f"on_{section + 1}"


@cache
def panel_route(sections: int) -> Table:
    """In `on_2` the train has reached the second section, and the first has been released behind it."""
    under_way = [on(section) for section in range(sections)]
    return table(
        "panel route",
        ("set_route", "free", "setting"),
        ("lock", "setting", "locked"),
        ("cancel_route", "setting|locked", "free"),
        *(("advance", *pair) for pair in zip(["locked", *under_way], [*under_way, "free"], strict=True)),
        ("force_release", "|".join(["locked", *under_way]), "free"),
    )
