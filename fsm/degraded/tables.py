"""The degraded modes' machines, and those of the things that degraded working brings out.

A mode is named by its kind and its target, as in `mode:signal ML`. It fails unseen, and is noticed
by its symptom. One that is repaired before anyone notices needs no ending.
"""

from collections.abc import Iterable
from functools import cache

from fsm.core.machine import Table, id_of, kind_of, table
from fsm.site import Site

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
# Whether a box may let a train past a signal: by its block, or else by word of mouth.
CONSENT = table(
    "consent",
    ("release", "held", "released"),
    ("authorise", "held|released", "by_hand"),
    ("return", "released", "held"),
    ("complete", "released|by_hand", "held"),
    ("withdraw", "by_hand", "held"),
)
PERMIT = table(
    "permit",
    ("take_out", "stored", "with_neighbour"),
    ("bring", "stored", "here"),
    ("send", "with_neighbour", "coming"),
    ("arrive", "coming", "here"),
    ("send", "here", "going"),
    ("arrive", "going", "with_neighbour"),
    ("store", "with_neighbour|coming|here|going", "stored"),
)
# A tag, a portable points lock, a box's paraffin lamps, or the chocks under vehicles.
FITTING = table("fitting", ("put_on", "off", "on"), ("take_off", "on", "off"))
SAFETY_TAG = "safety"


@cache
def mode(kind: str, target: str = "") -> str:
    return f"mode:{kind} {target}".strip()


def kind_and_target(name: str) -> tuple[str, str]:
    """From a mode's device, or from its id."""
    kind, _, target = name.removeprefix("mode:").partition(" ")
    return kind, target


def targets(site: Site, trains: Iterable[str]) -> dict[str, list[str]]:
    """What each kind of fault can strike here."""

    def devices(kind: str) -> list[str]:
        return [id_of(name) for name in site.apparatus.devices if kind_of(name) == kind]

    if hub := site.hub:
        return {kind: list[str]() for kind in WORKED_BY} | {
            **{kind: list(site.lines) for kind in ("line-phone", "no-contact")},
            **{kind: list(site.light_crossings) for kind in ("crossing", "crossing-stuck", "crossing-emergency")},
            **{kind: [""] for kind in ("recorder", "register")},
            "box-phone": [hub.panel, *site.with_role("signaller")],
            "line-block": list(site.line_blocks),
            "block-instrument": devices("block"),
            "signal": list(dict.fromkeys(route.signal for route in site.routes.values() if not route.exceptional)),
            "points": devices("detection"),
            "track-circuit": list(hub.circuits),
            "overhead": list(hub.overhead),
            "closure": [track for track in site.running_tracks if track in hub.stands],
            "tail-missing": list(trains),
        }
    if site.siding:
        return {kind: list[str]() for kind in WORKED_BY} | {
            "line-phone": list(site.lines),
            "no-contact": list(site.lines),
            "line-block": list(site.line_blocks),
            "signal": [name for name, signal in site.signals.items() if signal.kind != "distant"],
            "crossing": list(site.light_crossings),
            "points": devices("points") + devices("derailer"),
            "lock": [name for name, lock in site.apparatus.locks.items() if lock.kind in ("plain", "opened")],
            "power": [""],
        }
    return {kind: list[str]() for kind in WORKED_BY} | {
        "box-phone": [site.dispatcher, *site.with_role("signaller")],
        "line-phone": list(site.lines),
        "no-contact": list(site.lines),
        "recorder": [""] * (site.kind != "junction"),
        "block-instrument": devices("block"),
        "signal": [name for name, signal in site.signals.items() if signal.kind != "post"],
        "crossing": devices("barrier"),
        "points": devices("points") + devices("derailer"),
        "lock": devices("lock") * (site.kind != "junction"),
        "power": [""] * (site.kind != "junction"),
        "tail-missing": list(trains),
        "block-stop": devices("block-stop"),
        "dependence": devices("command"),
        "closure": [
            track for track in site.running_tracks if any(r.berth.track == track for r in site.routes.values())
        ],
    }


def modes_at(site: Site, trains: Iterable[str]) -> list[str]:
    return [mode(kind, target) for kind, names in targets(site, trains).items() for target in names]
