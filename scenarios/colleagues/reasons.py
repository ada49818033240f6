"""What a move on the equipment achieves, for someone who has never seen a key lock."""

from fsm.core.phrase import Phrase
from fsm.equipment.apparatus import Apparatus, Move
from fsm.equipment.refusals import device_name

_BY_VERB = {
    "give": Phrase("Keys travel only in somebody's hand."),
    "throw": Phrase("Every lock on the points has its key in, so they can be thrown."),
    "pull": Phrase("The lever pulls a wire that moves the signal's arm."),
    "replace": Phrase("A signal goes back to stop behind every train, the distant first."),
    "release": Phrase("A white window lets the box work this one signal."),
    "return": Phrase("The red window tells the dispatcher that you have finished."),
    "lower": Phrase("Nothing lowers the barriers but you."),
    "raise": Phrase("Road users are waiting."),
}


def reason_for(move: Move, apparatus: Apparatus) -> Phrase:
    if move.verb not in ("take", "insert"):
        return _BY_VERB[move.verb]
    taking = move.verb == "take"
    lock = apparatus.locks[move.steps[0].source.partition(":")[2] if taking else move.target]
    if move.thing in lock.frees:
        if taking:
            return Phrase("The central lock has every key it needs. It gives up the lever's key and traps the rest.")
        return Phrase("With the lever's key back, the central lock lets the other keys go.")
    if lock.kind == "central":
        if taking:
            return Phrase("The central lock keeps this key while it is not in use.")
        return Phrase("The central lock collects the keys that prove the route safe.")
    if lock.kind == "ring":
        return Phrase("The ring keeps these keys together.")
    if move.thing != lock.keys[0] or not lock.on:
        return Phrase("This lock holds two keys, and lets one out only while the other is in.")
    if taking:
        return Phrase("Taking the key out locks {thing}. The key is the proof.", thing=device_name(lock.on))
    return Phrase("Until this key is in, the lock holds {thing} still.", thing=device_name(lock.on))
