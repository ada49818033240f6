"""The machines of a siding's working."""

from collections.abc import Sequence

from fsm.core.machine import Table, table

RELAY = table("relay", ("pick", "resting", "picked"), ("drop", "picked", "resting"))
# The base is the station that serves the siding.
WHEREABOUTS = table(
    "guard's whereabouts",
    ("board", "at_base|at_siding", "riding"),
    ("reach_siding", "riding|at_base", "at_siding"),
    ("reach_base", "riding|at_siding", "at_base"),
    ("travel", "at_base", "going_out"),
    ("settle", "going_out", "at_siding"),
    ("travel", "at_siding", "going_home"),
    ("settle", "going_home", "at_base"),
)
COUPLED = "coupled"


def holding(key: str) -> str:
    return f"holding:{key}"


def keyhole(keys: Sequence[str]) -> Table:
    """It takes any one of these keys, and only one at a time."""
    rows = []
    for key in keys:
        rows += [(f"insert:{key}", "empty", holding(key)), (f"take:{key}", holding(key), "empty")]
    return table("relay lock", *rows)


def on_track(track: str) -> str:
    return f"on:{track}"


def wagon(tracks: Sequence[str]) -> Table:
    rows = []
    for track in tracks:
        rows += [(f"leave:{track}", COUPLED, on_track(track)), ("couple", on_track(track), COUPLED)]
    return table("wagon", *rows)
