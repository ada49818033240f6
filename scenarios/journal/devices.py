"""The words that a journal uses for devices and their states. They never change once they are released.

Each keyword below is a stored kind, with `_` for `-`. Beside it stand the engine's name for that kind, and its stored
states. So a kind that is renamed in the engine is renamed in that one string, and a state that the engine renames is
written `stored=engine`. A state in angle brackets stands for a name from the station file.
"""

from functools import lru_cache
from typing import NamedTuple


class DeviceKind(NamedTuple):
    engine_name: str
    states: str
    meaning: str


def _kinds(**kinds: tuple[str, str, str]) -> dict[str, DeviceKind]:
    return {stored.replace("_", "-"): DeviceKind(*kind) for stored, kind in kinds.items()}


_LIES = "normal going_reverse reverse going_normal"
_TRAIN = "due approaching waiting standing started leaving held overrunning overran shunt_move shunting stabled gone"
DEVICE_KINDS = _kinds(
    alarm=("alarm", "quiet ringing silenced ringing_again", "A light crossing's alarm"),
    barrier=("barrier", "up lowering down raising", "Hand-wound barriers"),
    block=("block", "red white", "A signal block's windows"),
    block_stop=("block-stop", "black trodden white", "A block stop"),
    brake=("brake", "free stopped", "An emergency stop call to a train"),
    charge=("charge", "keeper awaited relief_here dispatcher", "Who has charge of a junction"),
    chocks=("chocks", "off on", "A track's chocks"),
    circuit=("circuit", "free occupied", "A track circuit"),
    clamp=("clamp", "off on", "A portable lock on points"),
    closing=("closing", "released pressed", "The button that closes a light crossing"),
    command=("command", "none <route>", "A command instrument"),
    consent=("consent", "held released by_hand", "Whether a box may let a train past a signal"),
    cranks=("cranks", "sealed issued", "A seat's hand cranks"),
    crossing=("crossing", "open warning shut passing cancelling dark", "A light crossing"),
    derailer=("derailer", _LIES, "A derailer"),
    detection=("detection", "detected lost", "The detection of powered points"),
    direction=("direction", "outbound inbound", "A line block's direction"),
    footway=("footway", "idle asked allowed", "An escorted crossing of the tracks"),
    hand_brake=("hand-brake", "off on", "A wagon's hand brake"),
    health=("health", "healthy emergency failed", "A light crossing's health"),
    key=("key", "in:<lock> with:<seat>", "A key"),
    lamps=("lamps", "off on", "A seat's paraffin lamps"),
    lever=("lever", "normal pulled", "A signal lever"),
    line_block=("line-block", "healthy failed", "A line block's health"),
    line_clear=("line-clear", "clear barred entered arrived", "A semi-automatic block"),
    lock=("lock", "open locked released closed empty freed:<key> holding:<key>", "A lock"),
    mode=("mode", "sound failed noticed announced worked_under repaired ended", "A fault, by its kind and target"),
    opening=("opening", "released pressed", "The button that holds a light crossing open"),
    permit=("permit", "stored with_neighbour coming here going", "A line's permit"),
    pilot=("pilot", "none awaited coupled", "A train's diesel pilot"),
    pin=("pin", "off on", "The pin that holds points"),
    points=("points", _LIES, "Points"),
    protection=("protection", "off on", "The protection of points or a crossing on the line"),
    receiver=("receiver", "on_hook listening", "A receiver on a line telephone"),
    relay=("relay", "resting picked", "A relay"),
    request=("request", "idle asked", "A request for a line's direction"),
    route=("route", "free setting locked on_<number>", "A panel route"),
    route_block=("route-block", "white green", "A route block"),
    route_lever=("route-lever", "none <route>", "A route lever"),
    section=("section", "free offered accepted occupied", "A block section, as its two ends have agreed it"),
    service=("service", "staffed unstaffed", "A junction's staffing"),
    shunt=("shunt", "idle requested allowed", "The consent to shunt a train"),
    shunting=("shunting", "none <route>", "A shunting signal"),
    signal=("signal", "stop clear dropped calling_on", "A signal. One that has dropped shows stop"),
    sticking=("sticking", "sound stuck", "A light crossing's lasting warning"),
    tag=("tag", "off on", "A tag at a seat"),
    train=("train", f"{_TRAIN} wrecked", "A train, or wagons"),
    wagon=("wagon", "coupled on:<track>", "A named wagon"),
    watch=("watch", "indoors walking posted", "The second signaller, who guards hand points"),
    whereabouts=("whereabouts", "at_base riding at_siding going_out going_home", "Where a guard is"),
    working=("working", "automatic telephone", "How a line with a line block is worked"),
)
_STORED_KINDS = {kind.engine_name: stored for stored, kind in DEVICE_KINDS.items()}


def _renamed_states(stored_kind: str) -> dict[str, str]:
    states = DEVICE_KINDS[stored_kind].states.split() if stored_kind in DEVICE_KINDS else ()
    return dict(state.split("=") for state in states if "=" in state)


@lru_cache(maxsize=8192)
def as_stored(device: str, state: str = "") -> tuple[str, str]:
    """A device and its state in the journal's words."""
    kind, colon, name = device.partition(":")
    kind = _STORED_KINDS.get(kind, kind)
    state = next((stored for stored, ours in _renamed_states(kind).items() if ours == state), state)
    return kind + colon + name, state


@lru_cache(maxsize=8192)
def in_engine(device: str, state: str = "") -> tuple[str, str]:
    """A stored device and its state in the engine's words."""
    kind, colon, name = device.partition(":")
    ours = DEVICE_KINDS[kind].engine_name if kind in DEVICE_KINDS else kind
    return ours + colon + name, _renamed_states(kind).get(state, state)
