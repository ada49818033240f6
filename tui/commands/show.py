"""`stavedlo show`: a station's plan, locking table and assumptions."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from fsm.core.guards import ALWAYS, all_of, devices_in
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase, series
from fsm.equipment.light_crossing import LightCrossing
from fsm.equipment.refusals import STATE_WORDS
from fsm.place_layout import Crossing, PlaceLayout
from fsm.railway import Railway
from fsm.running.routes import Route
from fsm.siding.routes import Listed, ways_through
from fsm.view import PlaceState, SeatView
from scenarios.scenario import load_graded_station
from stations.station import Station
from tui.commands import show_hub
from tui.commands.output import print_json, print_paragraphs
from tui.drawing.canvas import Canvas, wrap
from tui.drawing.diagram import Diagram
from tui.drawing.schematic import rows_needed, shape_of
from tui.equipment import named_routes
from tui.words.reader import Reader, plain
from tui.words.report import Paragraph, heading

_WIDTH = 100


def main(options: Namespace, say: Reader) -> int:
    station = load_graded_station(options.station)
    if options.form == "yaml":
        print("\t".join(map(plain, station.text.split("\t"))), end="")
    elif options.form == "json":
        print_json(_as_json(station, say) | (show_hub.as_json(station) if station.site.hub else {}))
    else:
        print_paragraphs(_description(station, say), say)
    return 0


def _ends(route: Route) -> tuple[str, str]:
    return (route.track, route.neighbour) if route.kind == "departure" else (route.neighbour, route.track or "trap")


def _routes(site: PlaceLayout) -> list[Listed]:
    if site.siding:
        return list(ways_through(site))
    return [Listed(_ends(r), r.signal, r.points, r.flank, r.crossings) for r in site.routes.values()]


def _as_json(station: Station, say: Reader) -> dict[str, Any]:
    site, sheet = station.site, station.as_written
    crossings: list[tuple[str, Crossing | LightCrossing]] = [*site.crossings.items(), *site.light_crossings.items()]
    return {
        "id": station.id,
        "name": station.name,
        "km": site.km,
        "seats": [{"id": name, "role": seat.role} for name, seat in site.seats.items()],
        "tracks": [{"id": name, "use": track.use, "length": track.length} for name, track in sheet.tracks.items()],
        "signals": [{"id": n, "km": s.km, "kind": s.kind} for n, s in sheet.signals.items() if s.kind != "post"],
        "crossings": [{"id": name, "km": c.km, "seat": c.seat} for name, c in crossings],
        "points": [{"id": name, "km": points.km} for name, points in sheet.points.items()],
        "derailers": [{"id": name, "km": derailer.km} for name, derailer in sheet.derailers.items()],
        "keys": [
            {"id": name, "type": int(key.type) if key.type.isdecimal() else key.type or None, "fits": list(key.fits)}
            for name, key in site.apparatus.keys.items()
        ],
        "routes": [
            {
                **dict(zip(("from", "to"), route.ends, strict=True)),
                "signal": route.signal,
                "points": [name for name, _ in route.points],
                "positions": dict(route.points),
                "flank": dict(route.flank),
                "crossings": list(route.crossings),
            }
            for route in _routes(site)
        ],
        "assumptions": [say(text) for text in sheet.assumptions],
    }


def _description(station: Station, say: Reader) -> Iterator[Paragraph]:
    yield Paragraph(f"{station.name}, km {station.site.km:.3f}")
    yield from map(Paragraph, wrap(say(station.sheet.about), _WIDTH))
    yield from (show_hub.tables if station.site.hub else _tables)(station, say)
    yield from heading(Phrase("Assumptions")) if station.sheet.assumptions else ()
    for text in station.sheet.assumptions:
        for index, line in enumerate(wrap(say(text), _WIDTH - 4)):
            yield Paragraph(f"{' ' if index else '-'} {line}", indent=2)


def _tables(station: Station, say: Reader) -> Iterator[Paragraph]:
    site, shape, railway = station.site, shape_of(station), Railway(station.site)
    plan = Canvas(_WIDTH, rows_needed(shape, spaced=True))
    Diagram(plan, shape, SeatView(PlaceState(railway)), spaced=True).draw(say)
    yield from (Paragraph(), Paragraph(str(plan)))
    yield from heading(Phrase("Routes"))
    names = {_ends(named.route): f" ({name})" for name, named in named_routes(site).items()}
    for route in _routes(site):
        lie = series(series((name, STATE_WORDS[position]), " ") for name, position in route.points)
        words = Phrase("signal {signal}; points {points}", signal=route.signal or "–", points=lie)
        words = words if route.points else Phrase("signal {name}", name=route.signal)
        yield Paragraph(series((" → ".join(route.ends) + names.get(route.ends, ""), words), ": "), indent=2)
    yield from heading(Phrase("Keys and locks")) if site.apparatus.keys else ()
    for name, key in site.apparatus.keys.items():
        words = Phrase("fits {locks}; at rest {place}", locks=series(key.fits), place=railway.explainer.where(name))
        yield Paragraph(series((f"{name} ({key.type})" if key.type else name, words), ": "), indent=2)
    yield from heading(Phrase("Locking table: what each move needs"))
    rows = {}
    for move in site.apparatus.moves:
        lead = move.steps[0]
        if site.siding:  # where the guard must be is no part of the locking
            terms = all_of(move.guard).terms
            move = move._replace(guard=all_of(*(t for t in terms if "whereabouts" not in map(kind_of, devices_in(t)))))
        automatic = move.verb == "clear" and site.signals[move.thing].kind == "block"
        if (move.seat or automatic) and move.guard != ALWAYS:
            source = f" ({lead.source.partition(':')[2]})" if move.verb == "take" else ""
            target = move.target if kind_of(lead.device) == "key" else ""
            source += f" ({move.seat})" if move.verb == "press" else ""
            rows[f"{move.verb} {move.thing} {target}".strip() + source] = railway.explainer.wanted(move.guard)
    for words_typed, needs in rows.items():
        yield Paragraph(series((words_typed, needs), ": "), indent=2)
