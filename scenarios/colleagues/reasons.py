"""What a move on the equipment achieves, for someone who has never seen a key lock."""

from functools import lru_cache

from fsm.core.phrase import Phrase
from fsm.equipment.apparatus import Move
from fsm.equipment.refusals import device_name
from fsm.place_layout import PlaceLayout

_BY_VERB = {
    "give": Phrase("Keys travel only in somebody's hand."),
    "throw": Phrase("Every lock on the points has its key in, so they can be thrown."),
    "pull": Phrase("The lever pulls a wire that moves the signal's arm."),
    "replace": Phrase("A signal goes back to stop behind every train, the distant first."),
    "release": Phrase("A white window lets the box work this one signal."),
    "return": Phrase("The red window tells the dispatcher that you have finished."),
    "lower": Phrase("Nothing lowers the barriers but you."),
    "raise": Phrase("Road users are waiting."),
    "lock-route": Phrase("The green window holds the route lever, and only the dispatcher can release it."),
    "force-route": Phrase("As the dispatcher here, you may release the route block under seal."),
    "free-stop": Phrase("No train will free this block stop."),
    "sign-off": Phrase("The key goes to the dispatcher, as proof that the points cannot move."),
    "sign-on": Phrase("You bring the key back with you."),
    "lock": Phrase("The green window holds the route lever, and only the dispatcher can release it."),
    "command": Phrase("Show the box its route."),
    "restore": Phrase("The command has done its work."),
    "unlock": Phrase("The box has returned its block, so its route lever may be freed."),
    "force": Phrase("The block cannot be returned, so the route block is released under seal."),
    "set-route": Phrase("The panel throws the points, locks them, and clears the signal."),
    "cancel-route": Phrase("No train needs it any more."),
    "force-release": Phrase("No train will release this route behind it."),
    "crank": Phrase("The motor will not run, so the points are wound over by hand."),
    "issue-cranks": Phrase("The hand cranks are kept under seal."),
    "seal-cranks": Phrase("The hand cranks are kept under seal."),
    "press": Phrase("The button works only when everything before it has been done."),
}
_AT_A_FRAME = {
    ("throw", "points"): Phrase("The lever throws the points by wire. Watch them go over."),
    ("pull", "bolt"): Phrase("The bolt goes in only if the blades are fully home, and then holds them."),
    ("pull", "route"): Phrase("The route lever moves only with the points right, and then locks their levers."),
    ("pull", "signal"): Phrase("The signal clears. The train itself will put it back to stop."),
    ("replace", "bolt"): Phrase("The points cannot move while the bolt is in."),
    ("replace", "route"): Phrase("With the route block white, the route lever is free."),
    ("replace", "signal"): Phrase("The block cannot be returned until this lever is back."),
}


def _part_at_a_frame(move: Move, site: PlaceLayout) -> str:
    """What the move works, if that is one of a frame's levers."""
    if move.verb == "throw":
        return "points" if site.frames or not move.settles else ""
    if move.thing in site.signals:
        return "signal" if site.signals[move.thing].light else ""
    return "bolt" if any(move.thing in frame.bolts.values() for frame in site.frames) else "route"


@lru_cache(maxsize=4096)
def reason_for(move: Move, site: PlaceLayout) -> Phrase:
    apparatus = site.apparatus
    if move.verb not in ("take", "insert"):
        return _AT_A_FRAME.get((move.verb, _part_at_a_frame(move, site))) or _BY_VERB[move.verb]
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
    if lock.kind == "opened":
        if len(move.steps) > 1 and taking:
            return Phrase("With the keys of the points back, the central lock lets this one go.")
        if len(move.steps) > 1:
            return Phrase("This key opens the central lock.")
        return Phrase("The central lock keeps this key while it is not in use.")
    if lock.kind == "electric":
        if taking:
            return Phrase("The electric lock lets its key go only while that is safe.")
        return Phrase("The electric lock tells the signals that this key is safely in.")
    if lock.kind == "ring":
        return Phrase("The ring keeps these keys together.")
    if move.thing != lock.keys[0] or not lock.on:
        return Phrase("This lock holds two keys, and lets one out only while the other is in.")
    if taking:
        return Phrase("Taking the key out locks {thing}. The key is the proof.", thing=device_name(lock.on))
    return Phrase("Until this key is in, the lock holds {thing} still.", thing=device_name(lock.on))
