"""Which monitors and which ledger a place has, by its capabilities."""

from pkgutil import resolve_name

from fsm.place_layout import PlaceLayout
from scenarios.grading.ledger import Ledger
from scenarios.grading.monitor import Monitor
from scenarios.grading.monitors.delays import DelayRules

# Each monitor, with the capabilities that a place must have for it, and after a minus those that it must lack.
# Only those that a place has are imported, for the first frame's sake.
MONITORS: dict[str, str] = {
    "telephone_block:OfferRules": "telephone-block -block-post",
    "telephone_block:ReportRules": "telephone-block",
    "permit:PermitRules": "permit",
    "line_ends:LineEndRules": "passing-at-stop -block-post",
    "acceptance:AcceptanceRules": "passing-at-stop -block-post",
    "acceptance:NamedTrackRules": "shared-office",
    "shared_office:SharedOfficeRules": "shared-office",
    "block_post:BlockPostRules": "block-post",
    "block_change:BlockChangeRules": "block-change",
    "consents:Consents": "passing-at-stop",
    "commanded_frame:FrameWorking": "commanded-frame",
    "commanded_frame:HoursRules": "commanded-frame",
    "route_panel:RoutePanelRules": "route-panel",
    "lookout:LookRules": "-siding-service",
    "lookout:JamLookRules": "lineside-faults",
    "read_backs:ReadBackRules": "route-orders",
    "route_orders:OrderRules": "-siding-service",
    "route_reports:RouteReportRules": "route-orders",
    "priority:PriorityAtRelease": "passing-at-stop -block-post",
    "priority:PriorityAtOrder": "route-panel",
    "tracks:TrackRules": "-siding-service -block-post",
    "bells:BellRules": "bells",
    "signals:SignalRules": "signals",
    "signals:StartRules": "dispatching -block-post",
    "tail_signals:TailRules": "tail-signals",
    "restoring:SeatRestoring": "passing-at-stop",
    "restoring:DeviceRestoring": "route-panel",
    "restoring:KeyRestoring": "siding-service",
    "points:PointsRules": "route-panel",
    "points:PathRules": "passing-at-stop",
    "points:LockedPartRules": "route-panel",
    "hand_points:HandPointsRules": "route-panel",
    "key_locks:KeyLockRules": "passing-at-stop spare-keys",
    "portable_locks:PortableLockRules": "degraded-working",
    "counters:CounterRules": "route-panel",
    "footway:FootwayRules": "footway",
    "overhead_line:OverheadLineRules": "overhead-line",
    "barriers:BarrierRules": "barriers",
    "light_crossings:WatchedCrossingRules": "route-panel",
    "light_crossings:LinesideCrossingRules": "lineside-faults",
    "written_orders:WarningRules": "written-orders",
    "faults:FaultRules": "degraded-working",
    "lineside_faults:DamageRules": "lineside-faults",
    "lineside_faults:LinesideOrders": "lineside-faults",
    "paraffin_lamps:LampRules": "paraffin-lamps",
    "tags:TagRules": "tags",
    "shunting:ShuntConsentRules": "shunting-consent passing-at-stop",
    "shunting:ShuntRouteRules": "route-panel",
    "wagons:WagonRules": "wagons -named-wagons",
    "wagons:NamedWagonRules": "named-wagons",
    "siding_service:KeyRules": "siding-service",
    "siding_service:MoveRules": "siding-service",
    "handover:HandoverRules": "handover",
    "traffic_changes:TrafficChangeRules": "traffic-changes",
    "register:RegisterRules": "register",
    "books:BookRules": "books",
}
# The first of these capabilities that a place has says how its trains are let go.
_LETTING_GO: dict[str, tuple[str, str]] = {
    "route-panel": ("ledgers.route_panel:PanelLedger", "waits.route_panel:PanelWaits"),
    "siding-service": ("ledgers.siding_service:SidingLedger", "waits.siding_service:SidingWaits"),
    "block-post": ("ledgers.block_post:PostLedger", "waits.block_post:PostWaits"),
    "passing-at-stop": ("ledger:Ledger", "waits.consents:ConsentWaits"),
}


def ledger_and_waits(site: PlaceLayout) -> tuple[type[Ledger], type[DelayRules]]:
    ledger, waits = next(pair for capability, pair in _LETTING_GO.items() if site.has(capability))
    return resolve_name(f"{__package__}.{ledger}"), resolve_name(f"{__package__}.{waits}")


def monitors_for(site: PlaceLayout, *, books: bool = True) -> list[type[Monitor]]:
    """A scenario may leave the books out, but not the paper that stands in for a register which keeps itself."""
    chosen = (name for name, needs in MONITORS.items() if needs != "books" or books or site.has("register"))
    return [resolve_name(f"{__package__}.monitors.{name}") for name in chosen if site.meets(MONITORS[name])]
