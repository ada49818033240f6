"""The degraded modes' machines, and those of the things that degraded working brings out.

A mode is named by its kind and its target, as in `mode:signal ML`. It fails unseen, and is noticed
by its symptom. One that is repaired before anyone notices needs no ending.
"""

from collections.abc import Iterable
from functools import cache

from fsm.core.machine import Table, table
from fsm.place_layout import PlaceLayout

FAULTY = ("failed", "noticed", "announced", "worked_under")
KNOWN = ("announced", "worked_under")
SOUND = ("sound", "ended")

# What shows that each kind of fault is being worked under.
WORKED_BY = {
    "box-phone": "report_in_person",
    "line-phone": "use_substitute",
    "no-contact": "pass_permit",
    "recorder": "enter_by_hand",
    "block-instrument": "authorise_by_telephone",
    "signal": "pass_at_stop",
    "crossing": "warn_driver",
    "points": "bring_portable_lock",
    "lock": "bring_spare_key",
    "power": "light_paraffin_lamps",
    "tail-missing": "examine_train",
    "block-stop": "free_by_hand",
    "dependence": "hand_to_dispatcher",
    "line-block": "use_telephone_block",
    "register": "write_on_paper",
    "track-circuit": "run_on_calling_on",
    "crossing-stuck": "hold_open",
    "crossing-emergency": "keep_watch",
    "overhead": "lower_pantographs",
    "closure": "keep_trains_off",
}
MODES: dict[str, Table] = {
    kind: table(
        f"mode: {kind}",
        ("fail", "sound|ended", "failed"),
        ("notice", "failed", "noticed"),
        ("announce", "noticed", "announced"),
        (work, "announced", "worked_under"),
        ("repair", "failed", "sound"),
        ("repair", "noticed|announced|worked_under", "repaired"),
        ("fail", "repaired", "noticed"),
        ("end", "repaired", "ended"),
    )
    for kind, work in WORKED_BY.items()
}
# A tag, a portable points lock, a box's paraffin lamps, or the chocks under vehicles.
FITTING = table("fitting", ("put_on", "off", "on"), ("take_off", "on", "off"))
SAFETY_TAG = "safety"


@cache
def mode(kind: str, target: str = "") -> str:
    return f"mode:{kind} {target}".strip()


def is_hidden(device: str, state: str, *, by_wire: bool = False) -> bool:
    """Whether this is a fault that nobody has noticed. With `by_wire`, those of the wires to a neighbour do show."""
    if state != "failed" or not device.startswith("mode:"):
        return False
    return not (by_wire and kind_and_target(device)[0] in ("line-phone", "no-contact", "box-phone", "dependence"))


def contact_mode(site: PlaceLayout, line: str) -> str:
    """The mode that says whether a line's ends have contact. One party line serves all of a place's lines."""
    return mode("no-contact", site.commanded_from or line)


def kind_and_target(name: str) -> tuple[str, str]:
    """From a mode's device, or from its id."""
    kind, _, target = name.removeprefix("mode:").partition(" ")
    return kind, target


def targets(site: PlaceLayout, trains: Iterable[str]) -> dict[str, list[str]]:
    """What each kind of fault can strike here."""
    ids_of = site.apparatus.ids_of

    def given(capability: str, names: Iterable[str] = ("",)) -> list[str]:
        return list(names) if site.has(capability) else []

    if hub := site.hub:
        signals = list(dict.fromkeys(route.signal for route in site.routes.values() if not route.exceptional))
        platforms = set(hub.stands)
    else:
        unworked = "distant" if site.has("lineside-faults") else "post"  # nobody here would come to know of these
        signals = [name for name, signal in site.signals.items() if signal.kind != unworked]
        platforms = {route.berth.track for route in site.routes.values()}
    return {
        "box-phone": given("route-orders", [site.track_keeper, *site.with_role("signaller")]),
        "line-phone": list(site.lines),
        # With no dispatcher to send out, a post has nobody who could hold its permits.
        "no-contact": list(site.lines) if site.has("relief") or not site.has("block-post") else [],
        "recorder": given("recorder"),
        "block-instrument": ids_of("block"),
        "signal": signals,
        "crossing": [*ids_of("barrier"), *site.light_crossings],
        "points": ids_of("detection") if site.has("route-panel") else ids_of("points", "derailer"),
        "lock": given("spare-keys", (name for name in ids_of("lock") if site.apparatus.locks[name].kind != "electric")),
        "power": given("paraffin-lamps") or given("lineside-faults"),
        "tail-missing": given("tail-signals", trains),
        "block-stop": given("commanded-frame", ids_of("block-stop")),
        "dependence": given("commanded-frame"),
        "line-block": list(site.line_blocks),
        "register": given("register"),
        "track-circuit": list(site.fallible_circuits),
        "crossing-stuck": ids_of("sticking"),
        "crossing-emergency": ids_of("sticking"),
        "overhead": list(hub.overhead) if hub else [],
        "closure": [track for track in site.running_tracks if track in platforms],
    }


def modes_at(site: PlaceLayout, trains: Iterable[str]) -> list[str]:
    """The degraded modes that a place has a machine for. Every line has one for its contact."""
    struck = targets(site, trains) | {"no-contact": list(site.lines)}
    return [mode(kind, target) for kind, names in struck.items() for target in names]
