"""The capabilities of a place: those that its equipment and seats call for, and those that its `kind` stands for."""

from fsm.place_layout import PlaceLayout

_EVERYWHERE = "signals lookout dispatching telephone-block degraded-working written-orders permit"
PRESETS = {
    "station": "telephones route-orders passing-at-stop reminders traffic-changes tail-signals posts books handover"
    " recorder tags paraffin-lamps portable-locks spare-keys shunting shunting-consent wagons",
    "junction": "party-line block-post commanded-frame relief route-orders passing-at-stop tail-signals posts books"
    " handover portable-locks",
    "siding": "lineside-telephone siding-service lineside-faults block-change portable-locks spare-keys shunting"
    " shunting-consent wagons named-wagons",
    "hub": "telephones route-orders route-panel tail-signals books register recorder shunting overhead-line footway",
}


def capabilities_of(site: PlaceLayout, kind: str) -> frozenset[str]:
    called_for = {
        "bells": site.bells,
        "barriers": site.crossings,
        "light-crossings": site.light_crossings,
        "line-block": site.line_blocks,
        "shared-office": site.track_keeper != site.dispatcher,
    }
    return frozenset([*_EVERYWHERE.split(), *PRESETS[kind].split(), *filter(called_for.get, called_for)])
