"""The equipment's machines.

A key is always in exactly one place, a lock or somebody's hand, so it cannot be lost or doubled.
A lock's machine says which of its keys may come out next. Everything else is a plain two-position
device, with a state between the two wherever a train could catch it half-way.
"""

from collections.abc import Sequence

from fsm.core.machine import Table, table

POINTS = table(
    "points",
    ("throw_reverse", "normal", "going_reverse"),
    ("settle", "going_reverse", "reverse"),
    ("throw_normal", "reverse", "going_normal"),
    ("settle", "going_normal", "normal"),
)
# Normal is on the rail, where it derails whatever comes.
DERAILER = Table("derailer", POINTS.rows)
BARRIER = table(
    "barrier",
    ("lower", "up", "lowering"),
    ("settle", "lowering", "down"),
    ("raise", "down", "raising"),
    ("settle", "raising", "up"),
)
LEVER = table("lever", ("pull", "normal", "pulled"), ("replace", "pulled", "normal"))
SIGNAL = table("signal", ("clear", "stop", "clear"), ("drop", "clear", "stop"))
# A train drops a light signal, and it cannot clear again until its lever has been put back.
LIGHT_SIGNAL = table(
    "light signal",
    ("clear", "stop", "clear"),
    ("drop", "clear|dropped", "stop"),
    ("pass", "clear", "dropped"),
    ("call_on", "stop|dropped", "calling_on"),
    ("end_call", "calling_on", "stop"),
)
PROCEED = ("clear", "calling_on")
CIRCUIT = table("track circuit", ("occupy", "free", "occupied"), ("vacate", "occupied", "free"))
BLOCK = table("block", ("release", "red", "white"), ("return", "white", "red"))
LOCK = table("lock", ("take_own", "open", "locked"), ("insert_own", "locked", "open"))
TWO_KEY_LOCK = table(
    "two-key lock",
    ("take_own", "open", "locked"),
    ("insert_own", "locked", "open"),
    ("take_other", "open", "released"),
    ("insert_other", "released", "open"),
)


def in_lock(lock: str) -> str:
    return f"in:{lock}"


def with_seat(seat: str) -> str:
    return f"with:{seat}"


def freed(key: str) -> str:
    return f"freed:{key}"


def central_lock(result_keys: Sequence[str]) -> Table:
    """A central lock gives out one result key at a time."""
    rows = []
    for key in result_keys:
        rows += [(f"take:{key}", "closed", freed(key)), (f"insert:{key}", freed(key), "closed")]
    return table("central lock", *rows)


def key(locks: Sequence[str], seats: Sequence[str]) -> Table:
    rows = []
    for seat in seats:
        for lock in locks:
            rows += [
                (f"take:{seat}", in_lock(lock), with_seat(seat)),
                (f"insert:{lock}", with_seat(seat), in_lock(lock)),
            ]
        rows += [(f"give:{other}", with_seat(seat), with_seat(other)) for other in seats if other != seat]
    return table("key", *rows)
