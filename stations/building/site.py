"""The whole site, from a sheet whose names have been resolved."""

from fsm.core.clock import MINUTE
from fsm.core.phrase import Phrase
from fsm.running.routes import find_routes
from fsm.site import Crossing, Line, Neighbour, Seat, Signal, Site, Span
from stations.building.instruments import build_apparatus
from stations.building.layout import build_plan, kilometre
from stations.files.problems import Problems
from stations.sheet import StationSheet


def build_site(sheet: StationSheet, problems: Problems) -> Site:
    _check_staffing(sheet, problems)
    problems.raise_any()
    dispatcher = next(name for name, seat in sheet.seats.items() if seat.role == "dispatcher")
    lines = {
        name: Line(
            (dispatcher, *line.posts, name), line.box, line.speed / 3.6, abs(sheet.neighbours[name].km - sheet.km) * 1e3
        )
        for name, line in sheet.lines.items()
    }
    plan = build_plan(sheet, problems)
    apparatus = build_apparatus(sheet, lines, problems)
    problems.raise_any()
    routes = find_routes(plan, list(lines), {name: signal.kind for name, signal in sheet.signals.items()})
    for name in lines:
        if {kind for kind, neighbour, _ in routes if neighbour == name} != {"arrival", "departure"}:
            cause = Phrase("This line needs a route in and a route out, each with its signal.")
            problems.add(("lines", name), cause)
    problems.raise_any()
    return Site(
        name=sheet.name,
        km=sheet.km,
        seats={
            name: Seat(s.role, s.name, s.km, Span(*sorted(s.view)), Span(*sorted(s.area)) if s.area else None)
            for name, s in sheet.seats.items()
        },
        neighbours={n: Neighbour("station" if n in lines else "post", s.km) for n, s in sheet.neighbours.items()},
        lines=lines,
        circuits=tuple(sheet.circuits),
        bells=tuple(sheet.bells),
        tracks={name: track.use for name, track in sheet.tracks.items()},
        signals={
            name: Signal(s.kind, s.km, s.line, s.sight, "" if s.kind == "post" else lines[s.line].box, s.announces)
            for name, s in sheet.signals.items()
        },
        crossings={name: _crossing(sheet, name) for name in sheet.crossings},
        apparatus=apparatus,
        plan=plan,
        routes=routes,
        priority=sheet.working.priority,
        shunting_ends_ms=round(sheet.working.shunting_ends * MINUTE),
    )


def _crossing(sheet: StationSheet, name: str) -> Crossing:
    crossing, km = sheet.crossings[name], kilometre(name) or 0.0
    homes = [s.km for s in sheet.signals.values() if s.kind == "home" and s.line == crossing.line]
    protected = all(abs(km - sheet.km) < abs(home_km - sheet.km) for home_km in homes)
    return Crossing(km, sheet.lines[crossing.line].box, crossing.line, crossing.inbound, crossing.outbound, protected)


def _check_staffing(sheet: StationSheet, problems: Problems) -> None:
    """Whoever must work together can reach each other, and everything has its keeper."""
    dispatchers = [name for name, seat in sheet.seats.items() if seat.role == "dispatcher"]
    if len(dispatchers) != 1 or not sheet.lines:
        problems.add(("seats",), Phrase("A station needs one dispatcher and at least one line."))
        return
    for name, line in sheet.lines.items():
        for party in (line.box, *line.posts, name):
            if not any({dispatchers[0], party} <= set(circuit) for circuit in sheet.circuits):
                problems.add(("circuits",), Phrase("No circuit joins the dispatcher and {party}.", party=party))
        if line.box not in sheet.seats or sheet.seats[line.box].role != "signaller":
            problems.add(("lines", name, "box"), Phrase("A line's box must be a signaller's seat."))
        elif not any({dispatchers[0], line.box} == set(bell) for bell in sheet.bells):
            problems.add(("bells",), Phrase("No bell joins the dispatcher and {party}.", party=line.box))
    for name in sheet.neighbours:
        if sum(name in (other, *line.posts) for other, line in sheet.lines.items()) != 1:
            problems.add(("neighbours", name), Phrase("{name} must be on exactly one line.", name=name))
    for name, signal in sheet.signals.items():
        if signal.kind == "distant" and not signal.announces:
            problems.add(("signals", name), Phrase("“{key}” is missing.", key="announces"))
        if signal.kind == "post" and signal.post not in sheet.lines[signal.line].posts:
            problems.add(("signals", name), Phrase("“post” must name a post on this signal's line."))
    for section, table in (("points", sheet.points), ("derailers", sheet.derailers)):
        for name, points in table.items():
            if not points.seats:
                problems.add((section, name), Phrase("“{key}” is missing.", key="seats"))
