"""A colleague for every seat of a railway."""

from fsm.railway import Railway
from scenarios.colleagues.colleague import Colleague
from scenarios.colleagues.dispatcher import Dispatcher
from scenarios.colleagues.keeper import Keeper
from scenarios.colleagues.neighbours import NeighbourStation, Post
from scenarios.colleagues.signaller import Signaller
from scenarios.scenario import Scenario

_BY_ROLE: dict[str, type[Colleague]] = {
    "station": NeighbourStation,
    "post": Post,
    "dispatcher": Dispatcher,
    "signaller": Signaller,
    "shunter": Keeper,
}


def staff(railway: Railway, scenario: Scenario) -> dict[str, Colleague]:
    """The neighbours come first, because they act first when several are ready in one second."""
    site = railway.site
    roles = {name: party.role for name, party in site.neighbours.items()}
    roles |= {name: seat.role for name, seat in site.seats.items()}
    return {name: _BY_ROLE[role](name, railway) for name, role in roles.items()}
