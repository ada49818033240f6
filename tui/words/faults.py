"""Faults by name, and the word that comes as each is found and mended."""

from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target

FAULT_STATES = {
    "noticed": Phrase("found"),
    "announced": Phrase("announced"),
    "worked_under": Phrase("worked round"),
    "repaired": Phrase("repaired"),
}


def fault_name(fault: str) -> Phrase:
    """From a mode's device, or from its id. Nobody can tell whose telephone has killed the boxes' circuit."""
    kind, target = kind_and_target(fault)
    return {
        "box-phone": Phrase("box telephone"),
        "line-phone": Phrase("telephone to {name}", name=target),
        "no-contact": Phrase("no contact with {name}", name=target),
        "recorder": Phrase("recorder"),
        "block-instrument": Phrase("block {name}", name=target),
        "signal": Phrase("signal {name}", name=target),
        "crossing": Phrase("crossing {name}", name=target),
        "points": Phrase("points {name}", name=target),
        "lock": Phrase("lock {name}", name=target),
        "line-block": Phrase("the line block"),
        "power": Phrase("power supply"),
        "block-stop": Phrase("block stop {name}", name=target),
        "dependence": Phrase("link to the command instrument"),
        "tail-missing": Phrase("no tail signal on {train}", train=target),
        "register": Phrase("electronic register"),
        "track-circuit": Phrase("track circuit {name}", name=target),
        "crossing-stuck": Phrase("lasting warning at {name}", name=target),
        "crossing-emergency": Phrase("emergency state at {name}", name=target),
        "overhead": Phrase("overhead section {name}", name=target),
        "closure": Phrase("closure of track {name}", name=target),
    }[kind]


def word_of_repair(fault: str) -> tuple[Phrase, Phrase]:
    """Who says that it is over, and what they say."""
    kind, target = kind_and_target(fault)
    if kind == "tail-missing":
        return Phrase("Driver"), Phrase("Train {train} is whole, and has a tail signal again.", train=target)
    if kind == "closure":
        return Phrase("Maintainer"), Phrase("The works on track {name} are finished.", name=target)
    if kind == "no-contact":
        return Phrase("Maintainer"), Phrase("{name} can be reached again.", name=target)
    return Phrase("Maintainer"), Phrase("Repaired: {fault}.", fault=fault_name(fault))


def word_of_help(fault: str) -> Phrase | None:
    """What the runner from the office says, for the faults that one is sent to."""
    kind, target = kind_and_target(fault)
    return {
        "lock": Phrase("The spare key for lock {name} is here. Try again.", name=target),
        "points": Phrase("A crowbar and the portable lock are at points {name}. Try again.", name=target),
    }.get(kind)
