"""A colleague for every seat of a railway."""

from fsm.railway import Railway
from scenarios.colleagues.colleague import Colleague
from scenarios.colleagues.dispatcher import Dispatcher
from scenarios.colleagues.neighbours import NeighbourStation, Post
from scenarios.colleagues.shunter import Shunter
from scenarios.colleagues.signaller import Signaller
from scenarios.colleagues.slips import SLIPS
from scenarios.scenario import Scenario


def _at_a_station(seat: str, railway: Railway, scenario: Scenario) -> Colleague:
    if neighbour := railway.site.neighbours.get(seat):
        return (NeighbourStation if neighbour.role == "station" else Post)(seat, railway)
    role = railway.site.seats[seat].role
    if role == "shunter":
        return Shunter(seat, railway)
    return (Dispatcher if role == "dispatcher" else Signaller)(seat, railway, keeps_books=scenario.books)


def _at_a_junction(seat: str, railway: Railway, scenario: Scenario) -> Colleague:
    from scenarios.colleagues.junction.controller import Controller
    from scenarios.colleagues.junction.ends import BranchEnd, EndStation
    from scenarios.colleagues.junction.keeper import JunctionKeeper
    from scenarios.colleagues.junction.overseer import Overseer
    from scenarios.colleagues.junction.post import SignallingKeeper

    site = railway.site
    if seat in site.seats:
        return (JunctionKeeper if site.frames else SignallingKeeper)(seat, railway, keeps_books=scenario.books)
    if seat == site.commanded_from:
        return (Controller if site.frames else Overseer)(seat, railway)
    return (BranchEnd if seat in site.branches else EndStation)(seat, railway)


def _at_a_siding(seat: str, railway: Railway, scenario: Scenario) -> Colleague:
    from scenarios.colleagues.siding.dispatcher import BaseDispatcher
    from scenarios.colleagues.siding.guard import TrainGuard
    from scenarios.colleagues.siding.line_end import FarEnd

    if seat in railway.site.neighbours:
        return FarEnd(seat, railway)
    return (BaseDispatcher if seat == railway.site.dispatcher else TrainGuard)(seat, railway)


def _at_a_hub(seat: str, railway: Railway, scenario: Scenario) -> Colleague:
    from scenarios.colleagues.hub.box import BoxSignaller
    from scenarios.colleagues.hub.far_end import HubNeighbour
    from scenarios.colleagues.hub.lines import LineDispatcher
    from scenarios.colleagues.hub.panel import StationDispatcher

    if seat in railway.site.neighbours:
        return HubNeighbour(seat, railway)
    role = railway.site.seats[seat].role
    return {"dispatcher": LineDispatcher, "panel": StationDispatcher, "signaller": BoxSignaller}[role](seat, railway)


# For each kind of place: the colleague for a seat or a neighbour. Each imports its own, for a quick start.
_KINDS = {"hub": _at_a_hub, "junction": _at_a_junction, "siding": _at_a_siding, "station": _at_a_station}


def sound_colleague(seat: str, railway: Railway, scenario: Scenario) -> Colleague:
    """It makes none of the scenario's mistakes."""
    return _KINDS[railway.site.kind](seat, railway, scenario)


def parties(scenario: Scenario) -> list[str]:
    """Whoever works in this place's railway. Neighbours come first, as they do when several are ready in one second."""
    site, absent = scenario.station.site, [party for border in scenario.borders for party in border.absent]
    return [*(name for name in site.neighbours if site.speaker_for(name) == name and name not in absent), *site.seats]


def staff(railway: Railway, scenario: Scenario) -> dict[str, Colleague]:
    colleagues = {name: sound_colleague(name, railway, scenario) for name in parties(scenario)}
    for mistake in scenario.mistakes:
        colleagues[mistake.seat] = SLIPS[mistake.kind](colleagues[mistake.seat], mistake)
    return colleagues
