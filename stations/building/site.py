"""The whole site, from a sheet whose names have been resolved."""

from dataclasses import replace

from fsm.core.clock import MINUTE
from fsm.core.names import find
from fsm.core.phrase import Phrase
from fsm.equipment.apparatus import Apparatus
from fsm.running.routes import Route
from fsm.running.track import Plan
from fsm.site import Crossing, Line, Neighbour, Seat, Signal, Site, Span
from fsm.track_use import TrackUse
from stations.building import junction, siding, station
from stations.building.gaps import with_gaps
from stations.building.hub import names as hub_names
from stations.building.layout import build_plan, build_track_circuits, kilometre
from stations.building.stabling import stabling_at
from stations.files.problems import Problems
from stations.presets import capabilities_of
from stations.sheet import StationSheet


def _unequipped(
    sheet: StationSheet, lines: dict[str, Line], plan: Plan, problems: Problems
) -> tuple[Apparatus, dict[tuple[str, str, str], Route]]:
    """A hub's equipment is built with its plan, once the rest of the site stands."""
    return Apparatus({}, {}, {}, ()), {}


# For each kind of place: checking its sheet, and building its equipment and routes.
_KINDS = {
    "hub": (hub_names.check, _unequipped),
    "junction": (junction.check, junction.equip),
    "siding": (siding.check, siding.equip),
    "station": (station.check, station.equip),
}


def check_sheet(sheet: StationSheet, problems: Problems) -> None:
    _check_in_general(sheet, problems)
    _KINDS[sheet.kind][0](sheet, problems)


def lines_of(sheet: StationSheet) -> dict[str, Line]:
    head = next(name for name, seat in sheet.seats.items() if seat.role in ("dispatcher", "keeper"))
    command = sheet.frame.command if sheet.frame else ""  # it keeps its own line's permit, and sends out the others
    return {
        name: Line(
            (head, *line.posts, name),
            line.box or head,
            line.speed / 3.6,
            abs(sheet.neighbours[name].km - sheet.km) * 1e3,
            permit_here=name != command if command else line.permit == "here",
        )
        for name, line in sheet.lines.items()
    }


def build_site(sheet: StationSheet, problems: Problems) -> Site:
    check_sheet(sheet, problems)
    problems.raise_any()
    lines, equip = lines_of(sheet), _KINDS[sheet.kind][1]
    plan = Plan([], {}) if sheet.kind == "hub" else build_plan(sheet, problems)
    apparatus, routes = equip(sheet, lines, plan, problems)
    problems.raise_any()
    frames = junction.frames(sheet, routes)
    site = Site(
        name=sheet.name,
        km=sheet.km,
        seats={
            name: Seat(s.role, s.name, s.km, Span(*sorted(s.view)), Span(*sorted(s.area)) if s.area else None, s.at)
            for name, s in sheet.seats.items()
        },
        neighbours={name: _neighbour(sheet, name) for name in sheet.neighbours},
        lines=lines,
        circuits=tuple(sheet.circuits),
        bells=(*sheet.bells, *((lines[frame.command].parties[0], frame.command) for frame in frames)),
        tracks={name: track.use for name, track in sheet.tracks.items()},
        signals={
            name: Signal(
                s.kind, s.km, s.line, s.sight, "" if s.kind == "post" else lines[s.line].box, s.announces, s.light
            )
            for name, s in sheet.signals.items()
            if s.line
        },
        crossings={name: _crossing(sheet, name) for name in sheet.crossings},
        apparatus=apparatus,
        plan=plan,
        routes=routes,
        priority=sheet.working.priority,
        shunting_ends_ms=round(sheet.working.shunting_ends * MINUTE),
        kind=sheet.kind,
        frames=frames,
        track_circuits=build_track_circuits(sheet, plan),
        uses={name: TrackUse(track.platform, track.passengers, track.wires) for name, track in sheet.tracks.items()},
        unwired_lines=frozenset(name for name, line in sheet.lines.items() if not line.wires),
        beyond=sheet.beyond,
    )
    if sheet.kind == "hub":
        from stations.building.hub import site as hub  # no other place waits for this

        site = hub.completed(site, sheet, problems)
    elif sheet.kind == "siding":
        site = siding.completed(site, sheet, problems)
    site = replace(site, stabling=stabling_at(site, sheet), capabilities=capabilities_of(site, sheet.kind))
    return with_gaps(site, sheet, problems)


def _neighbour(sheet: StationSheet, name: str) -> Neighbour:
    neighbour = Neighbour("station" if name in sheet.lines else "post", sheet.neighbours[name].km)
    if (own := find(sheet.neighbours[name].chainage, sheet.chainages)) is None:
        return neighbour
    chainage, sense = sheet.chainages[own], 1 if sheet.chainages[own].runs == "with" else -1
    return neighbour._replace(zero_km=chainage.km - sense * chainage.equals, sense=sense)


def _crossing(sheet: StationSheet, name: str) -> Crossing:
    crossing, km = sheet.crossings[name], kilometre(name) or 0.0
    homes = [s.km for s in sheet.signals.values() if s.kind == "home" and s.line == crossing.line]
    protected = all(abs(km - sheet.km) < abs(home_km - sheet.km) for home_km in homes)
    return Crossing(km, sheet.lines[crossing.line].box, crossing.line, crossing.inbound, crossing.outbound, protected)


def _check_in_general(sheet: StationSheet, problems: Problems) -> None:
    for section in ("relay_locks", "relays", "line_blocks", "light_crossings", "siding"):
        if sheet.kind != "siding" and getattr(sheet, section):
            key = section.replace("_", "-")
            problems.add((section,), Phrase("A place of kind “{kind}” has no “{key}”.", kind=sheet.kind, key=key))
    for name in sheet.neighbours:
        if sum(name in (other, *line.posts) for other, line in sheet.lines.items()) != 1:
            problems.add(("neighbours", name), Phrase("{name} must be on exactly one line.", name=name))
    if sheet.kind != "hub":
        _check_for_a_hubs_keys(sheet, problems)
    for name, signal in sheet.signals.items():
        if signal.kind == "distant" and not signal.announces:
            problems.add(("signals", name), Phrase("“{key}” is missing.", key="announces"))
        if signal.kind == "post" and signal.line and signal.post not in sheet.lines[signal.line].posts:
            problems.add(("signals", name), Phrase("“post” must name a post on this signal's line."))
    for section, table in (("points", sheet.points), ("derailers", sheet.derailers)):
        for name, points in table.items():
            if not points.seats:
                problems.add((section, name), Phrase("“{key}” is missing.", key="seats"))


def _check_for_a_hubs_keys(sheet: StationSheet, problems: Problems) -> None:
    if "hub" in sheet.model_fields_set:
        problems.add(("hub",), Phrase("A place of kind “{kind}” has no “{key}”.", kind=sheet.kind, key="hub"))
    for name, line in sheet.lines.items():
        if line.working in ("automatic", "semi-automatic"):
            cause = Phrase("A place of kind “{kind}” has no “{key}”.", kind=sheet.kind, key=line.working)
            problems.add(("lines", name, "working"), cause)
    for name, signal in sheet.signals.items():
        if signal.kind in ("route", "shunt") or signal.faces in ("up", "down"):
            problems.add(("signals", name), Phrase("A place of kind “{kind}” has no such signal.", kind=sheet.kind))
        elif not signal.line:
            problems.add(("signals", name), Phrase("“{key}” is missing.", key="line"))
    problems.raise_any()
