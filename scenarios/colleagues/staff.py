"""A colleague for every seat of a railway."""

from fsm.railway import Railway
from scenarios.colleagues.colleague import Colleague
from scenarios.colleagues.dispatcher import Dispatcher
from scenarios.colleagues.neighbours import NeighbourStation, Post
from scenarios.colleagues.shunter import Shunter
from scenarios.colleagues.signaller import Signaller
from scenarios.colleagues.slips import SLIPS
from scenarios.scenario import Scenario


def sound_colleague(seat: str, railway: Railway, scenario: Scenario) -> Colleague:
    """For one of the station's own seats. It makes none of the scenario's mistakes."""
    role = railway.site.seats[seat].role
    if role == "shunter":
        return Shunter(seat, railway)
    return (Dispatcher if role == "dispatcher" else Signaller)(seat, railway, keeps_books=scenario.books)


def staff(railway: Railway, scenario: Scenario) -> dict[str, Colleague]:
    """The neighbours come first, because they act first when several are ready in one second."""
    site, colleagues = railway.site, dict[str, Colleague]()
    for name, neighbour in site.neighbours.items():
        colleagues[name] = (NeighbourStation if neighbour.role == "station" else Post)(name, railway)
    for name in site.seats:
        colleagues[name] = sound_colleague(name, railway, scenario)
    for mistake in scenario.mistakes:
        colleagues[mistake.seat] = SLIPS[mistake.kind](colleagues[mistake.seat], mistake)
    return colleagues
