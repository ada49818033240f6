"""What a light signal shows: the speed from here on, and what the next signal will say."""

from typing import NamedTuple

from fsm.core.guards import States
from fsm.core.phrase import Phrase
from fsm.place_layout import PlaceLayout


class Aspect(NamedTuple):
    """What a light signal shows, and what that means."""

    name: str  # as the rule book calls it
    meaning: Phrase
    lamps: tuple[str, ...]  # from the top; a flashing one ends in “*”


STOP = Aspect("Stůj", Phrase("stop"), ("red",))
CALLING_ON = Aspect("Přivolávací návěst", Phrase("calling-on: pass on sight"), ("red", "white*"))
# By whether the route is a slow one, and by what the next signal shows.
_PROCEED = {
    (False, "clear"): Aspect("Volno", Phrase("clear"), ("green",)),
    (False, "slow"): Aspect("Očekávej rychlost 40 km/h", Phrase("expect 40 km/h"), ("yellow*",)),
    (False, "stop"): Aspect("Výstraha", Phrase("caution: expect stop"), ("yellow",)),
    (True, "clear"): Aspect("Rychlost 40 km/h a volno", Phrase("40 km/h, then clear"), ("green", "yellow")),
    (True, "slow"): Aspect(
        "Rychlost 40 km/h a očekávej rychlost 40 km/h", Phrase("40 km/h, and expect 40 km/h"), ("yellow*", "yellow")
    ),
    (True, "stop"): Aspect("Rychlost 40 km/h a výstraha", Phrase("40 km/h, and expect stop"), ("yellow", "yellow")),
}


def _is_slow(site: PlaceLayout, states: States, name: str) -> bool:
    routes = (route for route in site.routes.values() if route.signal == name and route.lie.holds(states))
    return any(lie == "reverse" for route in routes for _, lie in route.points)


def aspect(site: PlaceLayout, states: States, name: str) -> Aspect:
    signal, state = site.signals[name], states[f"signal:{name}"]
    if signal.kind != "distant" and state != "clear":
        return CALLING_ON if state == "calling_on" else STOP
    ahead = "clear"
    if signal.announces and (state, states[f"signal:{signal.announces}"]) != ("clear", "clear"):
        ahead = "stop"
    elif signal.announces and _is_slow(site, states, signal.announces):
        ahead = "slow"
    return _PROCEED[_is_slow(site, states, name), ahead]
