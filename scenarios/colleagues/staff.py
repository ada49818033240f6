"""A colleague for every seat of a railway."""

from fsm.railway import Railway
from scenarios.colleagues.colleague import Colleague
from scenarios.colleagues.dispatcher import Dispatcher
from scenarios.colleagues.neighbours import NeighbourStation, Post
from scenarios.colleagues.shunter import Shunter
from scenarios.colleagues.signaller import Signaller
from scenarios.colleagues.slips import SLIPS
from scenarios.scenario import Scenario


def staff(railway: Railway, scenario: Scenario) -> dict[str, Colleague]:
    """The neighbours come first, because they act first when several are ready in one second."""
    site, colleagues = railway.site, dict[str, Colleague]()
    for name, neighbour in site.neighbours.items():
        colleagues[name] = (NeighbourStation if neighbour.role == "station" else Post)(name, railway)
    for name, seat in site.seats.items():
        if seat.role == "shunter":
            colleagues[name] = Shunter(name, railway)
        else:
            role = Dispatcher if seat.role == "dispatcher" else Signaller
            colleagues[name] = role(name, railway, keeps_books=scenario.books)
    for mistake in scenario.mistakes:
        colleagues[mistake.seat] = SLIPS[mistake.kind](colleagues[mistake.seat], mistake)
    return colleagues
