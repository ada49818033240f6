"""A light main signal, which drops as soon as its conditions lapse, and its calling-on light."""

from fsm.core.guards import Guard, all_of, negated
from stations.building.moves import LockingBuilder


def add_calling_on(builder: LockingBuilder, name: str, seat: str) -> None:
    """Add the calling-on button, which no lock holds."""
    signal = f"signal:{name}"
    for source in ("stop", "dropped"):
        builder.by(seat, "call-on", builder.step(signal, "call_on", source))
    builder.by(seat, "end-call", builder.step(signal, "end_call", "calling_on"))


def add_aspects(builder: LockingBuilder, name: str, *, asked: Guard, fresh: Guard, safe: Guard) -> None:
    """Have it clear when `asked` and `fresh` hold, and drop unless `safe` does. It must then be asked anew."""
    signal = f"signal:{name}"
    builder.itself(signal, "clear", "stop", all_of(asked, fresh))
    builder.itself(signal, "pass", "clear", negated(all_of(asked, safe)))
    builder.itself(signal, "drop", "dropped", negated(asked))
