"""A colleague for every seat and every neighbour of a railway."""

from pkgutil import resolve_name

from fsm.live_view import LiveView
from fsm.place_layout import PlaceLayout
from fsm.railway import Railway
from scenarios.colleagues.colleague import Colleague
from scenarios.colleagues.slips import SLIPS, Mishearing
from scenarios.scenario import Scenario

# Each duty, the roles that have it, and the capabilities that the place must have for it or, after a minus, lack.
# “box” is whoever works signals. Of two steps that are equally urgent, that of the duty named first goes first.
# A duty is imported only when it is needed, because importing them all would delay the first frame by a fifth.
DUTIES: tuple[tuple[str, str, str], ...] = (
    ("duties.telephones:PartyLine", "keeper", "party-line"),
    ("duties.telephones:LinesideTelephone", "dispatcher guard station", "lineside-telephone"),
    ("duties.unstaffed_hours:UnstaffedHours", "keeper", "commanded-frame"),
    ("duties.tail_signals:TailWatch", "box", "passing-at-stop"),
    ("duties.bells:Bells", "box", "bells passing-at-stop"),
    ("duties.barriers:Barriers", "box", "barriers"),
    ("duties.degraded_working:FaultReports", "dispatcher panel signaller shunter keeper guard", ""),
    ("duties.degraded_working:FaultMeasures", "dispatcher keeper", ""),
    ("duties.tail_signals:Examining", "dispatcher", "tail-signals"),
    ("duties.written_orders:DriverWarnings", "dispatcher keeper", "passing-at-stop"),
    ("duties.route_reports:RouteReports", "signaller", "passing-at-stop"),
    ("duties.route_orders:RouteOrders", "dispatcher", "passing-at-stop"),
    ("duties.block_post:OwnSignals", "keeper", "-commanded-frame"),
    ("duties.commanded_frame:CommandedFrame", "keeper", "commanded-frame"),
    ("duties.block_post:BlockPost", "keeper", ""),
    ("duties.relief:Relief", "keeper", "relief"),
    ("duties.signals:Signals", "box", "passing-at-stop -commanded-frame"),
    ("duties.paraffin_lamps:ParaffinLamps", "box", "paraffin-lamps"),
    ("duties.own_tracks:OwnTracks", "dispatcher", "passing-at-stop"),
    ("duties.own_tracks:PermitWorking", "dispatcher", "passing-at-stop"),
    ("duties.shared_office:NamedTracks", "dispatcher", "shared-office"),
    ("duties.route_panel.outdoors:Outdoors", "dispatcher", "route-panel"),
    ("duties.route_panel.box:BoxRoutes", "signaller", "route-panel"),
    ("duties.route_panel.setting:PanelRoutes", "panel", "route-panel"),
    ("duties.route_panel.restoring:PanelRestoring", "panel", "route-panel"),
    ("duties.route_panel.ordering:JourneyOrders", "panel", "route-panel"),
    ("planning.platforms:PlatformPlanner", "panel", "route-panel"),
    ("duties.route_panel.counters:Counters", "panel", "route-panel"),
    ("duties.overhead_line:OverheadLine", "panel", "overhead-line"),
    ("duties.footway:Footway", "panel", "footway"),
    ("duties.light_crossings:CrossingAlarms", "signaller", "route-panel light-crossings"),
    ("duties.register:RecorderReports", "dispatcher", "register"),
    ("duties.siding_service.dispatcher:BaseDispatcher", "dispatcher", "siding-service"),
    ("duties.siding_service.guard:TrainGuard", "guard", "siding-service"),
    ("duties.traffic_changes:TrafficChanges", "dispatcher", "traffic-changes"),
    ("duties.tags:Tags", "dispatcher panel signaller keeper", "tags"),
    ("duties.shunting:Shunting", "shunter", ""),
    ("duties.key_locks:BorrowedKeys", "dispatcher signaller shunter", "passing-at-stop"),
    ("duties.shunting_consent:ShuntingConsent", "dispatcher", "shunting-consent passing-at-stop"),
    ("duties.books:Books", "dispatcher panel signaller keeper", "books"),
    ("duties.handover:Handover", "dispatcher panel signaller keeper", "handover"),
    ("neighbours.commanded_frame:Controller", "commander", "commanded-frame"),
    ("neighbours.overseer:Overseer", "commander", "-commanded-frame"),
    ("neighbours.block_post:EndStation", "station", "block-post"),
    ("duties.siding_service.line_end:FarEnd", "station", "siding-service"),
    ("neighbours.stations:NeighbourStation", "station", "-block-post -siding-service"),
    ("neighbours.stations:Post", "post", ""),
)


def _roles_of(party: str, site: PlaceLayout) -> set[str]:
    if party in site.seats:
        return {site.seats[party].role, "box" if party in site.boxes else ""}
    if party == site.commanded_from:
        return {"commander"}
    return set() if party in site.branches else {site.neighbours[party].role}  # nobody is on duty on a branch


def colleague_for(seat: str, railway: Railway, scenario: Scenario, *, sound: bool = False) -> Colleague:
    """A `sound` one makes none of the scenario's mistakes."""
    site, roles, view = railway.site, _roles_of(seat, railway.site), LiveView(railway, seat)
    names = (name for name, whose, needs in DUTIES if not roles.isdisjoint(whose.split()) and site.meets(needs))
    duties = [resolve_name(f"{__package__}.{name}") for name in names]
    mistakes = [mistake for mistake in scenario.mistakes if mistake.seat == seat and not sound]
    if misheard := {mistake.train for mistake in mistakes if mistake.kind == "wrong-read-back"}:
        view.orders = railway.new_order_book()
        railway.listen(Mishearing(view.orders, misheard).take)
    duties += dict.fromkeys(SLIPS[mistake.kind] for mistake in mistakes if mistake.kind in SLIPS)
    return Colleague(view, duties, keeps_books=scenario.books, mistakes=mistakes)


def parties(scenario: Scenario) -> list[str]:
    """Whoever works in this place's railway. Neighbours come first, as they do when several are ready in one second."""
    site, absent = scenario.station.site, [party for border in scenario.borders for party in border.absent]
    return [*(name for name in site.neighbours if site.speaker_for(name) == name and name not in absent), *site.seats]


def staff(railway: Railway, scenario: Scenario) -> dict[str, Colleague]:
    return {name: colleague_for(name, railway, scenario) for name in parties(scenario)}
