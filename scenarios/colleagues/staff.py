"""A colleague for every seat and every neighbour of a railway."""

from collections.abc import Callable

from fsm.live_view import LiveView
from fsm.place_layout import PlaceLayout
from fsm.railway import Railway
from scenarios.colleagues.colleague import Colleague
from scenarios.colleagues.dispatcher import Dispatcher
from scenarios.colleagues.hub.box import BoxSignaller
from scenarios.colleagues.hub.lines import LineDispatcher
from scenarios.colleagues.hub.panel import StationDispatcher
from scenarios.colleagues.junction.controller import Controller
from scenarios.colleagues.junction.ends import BranchEnd, EndStation
from scenarios.colleagues.junction.keeper import JunctionKeeper
from scenarios.colleagues.junction.overseer import Overseer
from scenarios.colleagues.junction.post import SignallingKeeper
from scenarios.colleagues.neighbours import NeighbourStation, Post
from scenarios.colleagues.shunter import Shunter
from scenarios.colleagues.siding.dispatcher import BaseDispatcher
from scenarios.colleagues.siding.guard import TrainGuard
from scenarios.colleagues.siding.line_end import FarEnd
from scenarios.colleagues.signaller import Signaller
from scenarios.colleagues.slips import SLIPS
from scenarios.scenario import Scenario

# A party's role, a capability that the place must have, and who then does the work. The first that fits is taken.
_COLLEAGUES: tuple[tuple[str, str, Callable[[LiveView], Colleague]], ...] = (
    ("dispatcher", "siding-service", BaseDispatcher),
    ("dispatcher", "shared-office", LineDispatcher),
    ("dispatcher", "", Dispatcher),
    ("panel", "", StationDispatcher),
    ("signaller", "shared-office", BoxSignaller),
    ("signaller", "", Signaller),
    ("shunter", "", Shunter),
    ("guard", "", TrainGuard),
    ("keeper", "commanded-frame", JunctionKeeper),
    ("keeper", "", SignallingKeeper),
    ("commanding station", "commanded-frame", Controller),
    ("commanding station", "", Overseer),
    ("branch", "", BranchEnd),
    ("station", "siding-service", FarEnd),
    ("station", "block-post", EndStation),
    ("station", "", NeighbourStation),
    ("post", "", Post),
)


def _role_of(party: str, site: PlaceLayout) -> str:
    if party in site.seats:
        return site.seats[party].role
    if party == site.commanded_from:
        return "commanding station"
    return "branch" if party in site.branches else site.neighbours[party].role


def sound_colleague(seat: str, railway: Railway, scenario: Scenario) -> Colleague:
    """One that makes none of the scenario's mistakes."""
    site, role = railway.site, _role_of(seat, railway.site)
    make = next(make for its, needs, make in _COLLEAGUES if its == role and (not needs or site.has(needs)))
    colleague = make(LiveView(railway, seat))
    colleague.keeps_books = scenario.books
    return colleague


def parties(scenario: Scenario) -> list[str]:
    """Whoever works in this place's railway. Neighbours come first, as they do when several are ready in one second."""
    site, absent = scenario.station.site, [party for border in scenario.borders for party in border.absent]
    return [*(name for name in site.neighbours if site.speaker_for(name) == name and name not in absent), *site.seats]


def staff(railway: Railway, scenario: Scenario) -> dict[str, Colleague]:
    colleagues = {name: sound_colleague(name, railway, scenario) for name in parties(scenario)}
    for mistake in scenario.mistakes:
        colleagues[mistake.seat] = SLIPS[mistake.kind](colleagues[mistake.seat], mistake)
    return colleagues
