"""A way through the equipment, as lines that the console plays."""

from collections.abc import Iterator, Sequence

from fsm.actions import Action
from fsm.core.machine import kind_of
from fsm.place_layout import PlaceLayout
from fsm.proof.model import Step


def script_of(steps: Sequence[Step], site: PlaceLayout) -> Iterator[str]:
    """A slow move that something must overlap is written as its two halves."""
    pending = list(steps)
    while pending:
        step = pending.pop(0)
        move, (device, state) = step.move, step.sets[0]
        whole = not (move and move.settles) or state != site.apparatus.halfway(move)
        if not whole and pending and (pending[0].kind, pending[0].sets[0][0]) == ("settle", device):
            whole = bool(pending.pop(0))
        if move and move.seat and whole:
            yield str(Action(move.seat, move.verb, move.thing, move.target))
        elif move and not move.seat:
            yield str(Action(site.dispatcher, "wait", amount=move.seconds))
        elif kind_of(device) != "whereabouts":  # a guard goes by himself to where the work is
            yield " ".join(("suppose", *filter(None, device.split(":", 1)), state))
