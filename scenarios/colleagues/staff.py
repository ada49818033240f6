"""A colleague for every seat and every neighbour of a railway."""

from pkgutil import resolve_name

from fsm.live_view import LiveView
from fsm.place_layout import PlaceLayout
from fsm.railway import Railway
from scenarios.colleagues.colleague import Colleague
from scenarios.colleagues.slips import SLIPS
from scenarios.scenario import Scenario

# A party's role, a capability that the place must have, and who then does the work. The first that fits is taken.
# Each is imported only when it is needed, because importing them all would delay the first frame by a fifth.
_COLLEAGUES: tuple[tuple[str, str, str], ...] = (
    ("dispatcher", "siding-service", "siding_service.dispatcher:BaseDispatcher"),
    ("dispatcher", "shared-office", "hub.lines:LineDispatcher"),
    ("dispatcher", "", "dispatcher:Dispatcher"),
    ("panel", "", "hub.panel:StationDispatcher"),
    ("signaller", "shared-office", "hub.box:BoxSignaller"),
    ("signaller", "", "signaller:Signaller"),
    ("shunter", "", "shunter:Shunter"),
    ("guard", "", "siding_service.guard:TrainGuard"),
    ("keeper", "commanded-frame", "commanded_frame.keeper:JunctionKeeper"),
    ("keeper", "", "block_post.keeper:SignallingKeeper"),
    ("commanding station", "commanded-frame", "commanded_frame.controller:Controller"),
    ("commanding station", "", "block_post.overseer:Overseer"),
    ("branch", "", "block_post.ends:BranchEnd"),
    ("station", "siding-service", "siding_service.line_end:FarEnd"),
    ("station", "block-post", "block_post.ends:EndStation"),
    ("station", "", "neighbours:NeighbourStation"),
    ("post", "", "neighbours:Post"),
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
    name = next(name for its, needs, name in _COLLEAGUES if its == role and (not needs or site.has(needs)))
    colleague: Colleague = resolve_name(f"{__package__}.{name}")(LiveView(railway, seat))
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
