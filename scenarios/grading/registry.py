"""Which monitors and which ledger a place has, by its capabilities."""

from fsm.place_layout import PlaceLayout
from scenarios.grading.ledger import Ledger
from scenarios.grading.ledgers.block_post import PostLedger
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.ledgers.siding_service import SidingLedger
from scenarios.grading.monitor import Monitor
from scenarios.grading.monitors.acceptance import AcceptanceRules, NamedTrackRules
from scenarios.grading.monitors.barriers import BarrierRules
from scenarios.grading.monitors.bells import BellRules
from scenarios.grading.monitors.block_change import BlockChangeRules
from scenarios.grading.monitors.block_post import BlockPostRules
from scenarios.grading.monitors.books import BookRules
from scenarios.grading.monitors.commanded_frame import FrameWorking, HoursRules
from scenarios.grading.monitors.consents import Consents
from scenarios.grading.monitors.counters import CounterRules
from scenarios.grading.monitors.delays import DelayRules
from scenarios.grading.monitors.faults import FaultRules
from scenarios.grading.monitors.footway import FootwayRules
from scenarios.grading.monitors.hand_points import HandPointsRules
from scenarios.grading.monitors.key_locks import KeyLockRules
from scenarios.grading.monitors.light_crossings import LinesideCrossingRules, WatchedCrossingRules
from scenarios.grading.monitors.line_ends import LineEndRules
from scenarios.grading.monitors.lineside_faults import DamageRules, LinesideOrders
from scenarios.grading.monitors.lookout import JamLookRules, LookRules
from scenarios.grading.monitors.office import OfficeRules
from scenarios.grading.monitors.overhead_line import OverheadLineRules
from scenarios.grading.monitors.paraffin_lamps import LampRules
from scenarios.grading.monitors.permit import PermitRules
from scenarios.grading.monitors.points import LockedPartRules, PathRules, PointsRules
from scenarios.grading.monitors.portable_locks import PortableLockRules
from scenarios.grading.monitors.priority import PriorityAtOrder, PriorityAtRelease
from scenarios.grading.monitors.read_backs import ReadBackRules
from scenarios.grading.monitors.register import RegisterRules
from scenarios.grading.monitors.restoring import DeviceRestoring, KeyRestoring, SeatRestoring
from scenarios.grading.monitors.route_orders import OrderRules
from scenarios.grading.monitors.route_panel import RoutePanelRules
from scenarios.grading.monitors.route_reports import RouteReportRules
from scenarios.grading.monitors.shared_office import SharedOfficeRules
from scenarios.grading.monitors.shunting import ShuntConsentRules, ShuntRouteRules
from scenarios.grading.monitors.siding_service import KeyRules, MoveRules
from scenarios.grading.monitors.signals import SignalRules, StartRules
from scenarios.grading.monitors.tags import TagRules
from scenarios.grading.monitors.tail_signals import TailRules
from scenarios.grading.monitors.telephone_block import OfferRules, ReportRules
from scenarios.grading.monitors.tracks import TrackRules
from scenarios.grading.monitors.wagons import NamedWagonRules, WagonRules
from scenarios.grading.monitors.written_orders import WarningRules
from scenarios.grading.waits.block_post import PostWaits
from scenarios.grading.waits.consents import ConsentWaits
from scenarios.grading.waits.route_panel import PanelWaits
from scenarios.grading.waits.siding_service import SidingWaits

# Each monitor, with the capabilities that a place must have for it, and after a minus those that it must lack.
# “routes” stands for any interlocked route.
MONITORS: dict[type[Monitor], str] = {
    OfferRules: "telephone-block -block-post",
    ReportRules: "telephone-block",
    PermitRules: "permit",
    LineEndRules: "passing-at-stop -block-post",
    AcceptanceRules: "passing-at-stop -block-post",
    NamedTrackRules: "shared-office",
    SharedOfficeRules: "shared-office",
    BlockPostRules: "block-post",
    BlockChangeRules: "block-change",
    Consents: "passing-at-stop",
    FrameWorking: "commanded-frame",
    HoursRules: "commanded-frame",
    RoutePanelRules: "route-panel",
    LookRules: "routes",
    JamLookRules: "lineside-faults",
    ReadBackRules: "route-orders",
    OrderRules: "routes",
    RouteReportRules: "route-orders",
    PriorityAtRelease: "passing-at-stop -block-post",
    PriorityAtOrder: "route-panel",
    TrackRules: "routes -block-post",
    BellRules: "bells",
    SignalRules: "signals",
    StartRules: "dispatching -block-post",
    TailRules: "tail-signals",
    SeatRestoring: "passing-at-stop",
    DeviceRestoring: "route-panel",
    KeyRestoring: "siding-service",
    PointsRules: "route-panel",
    PathRules: "passing-at-stop",
    LockedPartRules: "route-panel",
    HandPointsRules: "route-panel",
    KeyLockRules: "passing-at-stop spare-keys",
    PortableLockRules: "degraded-working",
    CounterRules: "route-panel",
    FootwayRules: "footway",
    OverheadLineRules: "overhead-line",
    BarrierRules: "barriers",
    WatchedCrossingRules: "route-panel",
    LinesideCrossingRules: "lineside-faults",
    WarningRules: "written-orders",
    FaultRules: "degraded-working",
    DamageRules: "lineside-faults",
    LinesideOrders: "lineside-faults",
    LampRules: "paraffin-lamps",
    TagRules: "tags",
    ShuntConsentRules: "shunting-consent passing-at-stop",
    ShuntRouteRules: "route-panel",
    WagonRules: "wagons -named-wagons",
    NamedWagonRules: "named-wagons",
    KeyRules: "siding-service",
    MoveRules: "siding-service",
    OfficeRules: "handover",
    RegisterRules: "register",
    BookRules: "books",
}
# The first of these capabilities that a place has says how its trains are let go.
_LETTING_GO: dict[str, tuple[type[Ledger], type[DelayRules]]] = {
    "route-panel": (PanelLedger, PanelWaits),
    "siding-service": (SidingLedger, SidingWaits),
    "block-post": (PostLedger, PostWaits),
    "passing-at-stop": (Ledger, ConsentWaits),
}


def ledger_and_waits(site: PlaceLayout) -> tuple[type[Ledger], type[DelayRules]]:
    return next(pair for capability, pair in _LETTING_GO.items() if site.has(capability))


def monitors_for(site: PlaceLayout, *, books: bool = True) -> list[type[Monitor]]:
    """A scenario may leave the books out, but not the paper that stands in for a register which keeps itself."""
    has = set(site.capabilities) | ({"routes"} if site.routes else set())
    if not (books or site.has("register")):
        has.discard("books")
    return [
        monitor
        for monitor, needs in MONITORS.items()
        if all(need[1:] not in has if need.startswith("-") else need in has for need in needs.split())
    ]
