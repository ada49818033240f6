"""The class of each capability that has one. The others only add verbs or faults."""

from fsm.capabilities.barriers import Barriers
from fsm.capabilities.base import Capability
from fsm.capabilities.bells import Bells
from fsm.capabilities.block_post import BlockPost
from fsm.capabilities.books import Books
from fsm.capabilities.commanded_frame import CommandedFrame
from fsm.capabilities.degraded_working import DegradedWorking
from fsm.capabilities.dispatching import Dispatching
from fsm.capabilities.footway import Footway
from fsm.capabilities.handover import Handover
from fsm.capabilities.light_crossings import LightCrossings
from fsm.capabilities.line_block import LineBlocks
from fsm.capabilities.lineside_faults import LinesideFaults
from fsm.capabilities.lineside_telephone import LinesideTelephone
from fsm.capabilities.lookout import Lookout
from fsm.capabilities.named_wagons import NamedWagons
from fsm.capabilities.overhead_line import OverheadLine
from fsm.capabilities.paraffin_lamps import ParaffinLamps
from fsm.capabilities.party_line import PartyLine
from fsm.capabilities.passing_at_stop import PassingAtStop
from fsm.capabilities.permit import Permit
from fsm.capabilities.portable_locks import PortableLocks
from fsm.capabilities.register import Register
from fsm.capabilities.relief import Relief
from fsm.capabilities.route_panel import RoutePanel
from fsm.capabilities.shunting import Shunting
from fsm.capabilities.siding_service import SidingService
from fsm.capabilities.signals import Signals
from fsm.capabilities.tags import Tags
from fsm.capabilities.tail_signals import TailSignals
from fsm.capabilities.telephones import Telephones
from fsm.capabilities.track_circuits import TrackCircuits
from fsm.capabilities.wagons import Wagons
from fsm.capabilities.written_orders import WrittenOrders

# The general come before the particular: a later one is asked first about an action, and hears of an event last.
CAPABILITIES: dict[str, type[Capability]] = {
    "signals": Signals,
    "telephones": Telephones,
    "party-line": PartyLine,
    "lineside-telephone": LinesideTelephone,
    "bells": Bells,
    "lookout": Lookout,
    "degraded-working": DegradedWorking,
    "dispatching": Dispatching,
    "written-orders": WrittenOrders,
    "line-block": LineBlocks,
    "permit": Permit,
    "passing-at-stop": PassingAtStop,
    "tail-signals": TailSignals,
    "barriers": Barriers,
    "light-crossings": LightCrossings,
    "portable-locks": PortableLocks,
    "tags": Tags,
    "paraffin-lamps": ParaffinLamps,
    "books": Books,
    "handover": Handover,
    "shunting": Shunting,
    "wagons": Wagons,
    "block-post": BlockPost,
    "commanded-frame": CommandedFrame,
    "relief": Relief,
    "named-wagons": NamedWagons,
    "lineside-faults": LinesideFaults,
    "siding-service": SidingService,
    "route-panel": RoutePanel,
    "track-circuits": TrackCircuits,
    "overhead-line": OverheadLine,
    "footway": Footway,
    "register": Register,
}
