"""A level crossing with warning lights, worked by the trains themselves.

It has three machines: what the road sees, its health, and the button that closes it by hand.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fsm.core import settings
from fsm.core.guards import Guard, Is, Not, all_of, any_of, negated
from fsm.core.machine import table
from fsm.equipment.apparatus import Device, Move, Step

# It is shut once the warning time has run, and cancelling while a train that has passed draws away.
LIGHTS = table(
    "light crossing",
    ("start", "open|cancelling", "warning"),
    ("settle", "warning", "shut"),
    ("reach", "shut", "passing"),
    ("cancel", "passing", "cancelling"),
    ("open", "warning|shut|cancelling", "open"),
    ("go_dark", "open|warning|shut|passing|cancelling", "dark"),
    ("light_up", "dark", "open"),
)
HEALTH = table(
    "crossing health",
    ("lose_mains", "healthy", "emergency"),
    ("fail", "healthy|emergency", "failed"),
    ("mend", "emergency|failed", "healthy"),
)
HAND_CLOSING = table("closing by hand", ("close", "released", "pressed"), ("reopen", "pressed", "released"))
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
WARNING = ("warning", "shut", "passing")


class LightCrossing(NamedTuple):
    """One crossing with lights, as the guards that start and end its warning."""

    name: str
    km: float
    seat: str  # who can close it by hand
    approached: Guard
    reached: Guard  # a train is at the road
    works: Guard  # else it is cut out, and takes no notice of trains
    warning_s: int

    def moves(self) -> Iterator[Move]:
        hand, failed = Is(f"closing:{self.name}", "pressed"), Is(f"health:{self.name}", "failed")
        at_hand = any_of(hand, all_of(self.works, self.reached))
        called = any_of(at_hand, all_of(self.works, self.approached))
        guards: dict[tuple[str, str], Guard] = {
            ("start", "open"): called,
            ("start", "cancelling"): at_hand,
            ("settle", "warning"): called,
            ("reach", "shut"): self.reached,
            ("cancel", "passing"): all_of(negated(self.reached), Not(hand)),
            ("light_up", "dark"): Not(failed),
        }
        lights = f"crossing:{self.name}"
        for trigger, source, dest in LIGHTS.rows:
            guard = failed if dest == "dark" else guards.get((trigger, source), negated(called))
            seconds = self.warning_s if trigger == "settle" else 0
            yield Move("", trigger, self.name, "", (Step(lights, trigger, source, dest),), guard, seconds)
        for row in HAND_CLOSING.rows:
            guard = Not(failed) if row.trigger == "close" else all_of()
            yield Move(self.seat, row.trigger, self.name, "", (Step(hand.device, *row),), guard, settings.BUTTON_S)


def devices_of(name: str, seat: str) -> dict[str, Device]:
    return {
        f"crossing:{name}": Device(LIGHTS, "open", (seat,)),
        f"health:{name}": Device(HEALTH, "healthy"),
        f"closing:{name}": Device(HAND_CLOSING, "released"),
    }
