"""What each kind of place does in its own way. Each imports its own, for a quick start."""

from typing import NamedTuple

from fsm.running.traffic import Traffic
from fsm.telephone import Telephones
from fsm.working.instruments import Instruments
from fsm.working.messages import Messages
from fsm.working.work import Working


class Kind(NamedTuple):
    own: tuple[type[Working], ...] = ()  # their `do_` methods come before the general ones
    traffic: type[Traffic] = Traffic
    instruments: type[Instruments] = Instruments
    messages: type[Messages] = Messages
    telephones: type[Telephones] = Telephones


def _junction() -> Kind:
    from fsm.junction.drivers import JunctionDrivers
    from fsm.junction.messages import JunctionMessages
    from fsm.junction.sections import JunctionTelephones

    return Kind((JunctionMessages, JunctionDrivers), telephones=JunctionTelephones)


def _siding() -> Kind:
    from fsm.siding.drivers import SidingDrivers
    from fsm.siding.instruments import SidingInstruments
    from fsm.siding.messages import SidingMessages
    from fsm.siding.traffic import SidingTraffic
    from fsm.siding.yard import SidingYard

    return Kind((SidingYard, SidingDrivers), SidingTraffic, SidingInstruments, SidingMessages)


def _hub() -> Kind:
    from fsm.hub.drivers import HubDrivers
    from fsm.hub.instruments import HubInstruments
    from fsm.hub.messages import HubMessages
    from fsm.hub.traffic import HubTraffic

    return Kind((HubDrivers,), HubTraffic, HubInstruments, HubMessages)


def kind_named(name: str) -> Kind:
    return {"junction": _junction, "siding": _siding, "hub": _hub}[name]() if name != "station" else Kind()
