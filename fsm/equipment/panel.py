"""A route panel: a route that calls its own points, locks, and is released behind the train by its track circuits."""

from functools import cache

from fsm.core.machine import Table, table

DETECTION = table("detection", ("lose", "detected", "lost"), ("regain", "lost", "detected"))
CRANKS = table("hand cranks", ("issue", "sealed", "issued"), ("seal", "issued", "sealed"))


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
