"""`stavedlo show` for a hub: its journeys, and a locking table of one row for each part."""

from collections.abc import Iterator
from typing import Any

from fsm.core.phrase import Phrase, Value, series
from fsm.equipment.parts import Lie, Part
from fsm.hub.layout import Hub, Journey
from stations.building.layout import kilometre
from stations.station import Station
from tui.words.reader import Reader
from tui.words.report import Paragraph, heading


def _ends(journey: Journey) -> tuple[str, str]:
    return (journey.track, journey.line) if journey.kind == "departure" else (journey.line, journey.track)


def _conflicts(hub: Hub, part: Part) -> list[str]:
    """The train routes that could lie right at the same time, so that only the locking keeps them apart."""
    ours = part.footprint
    return [
        other.name
        for other in hub.parts.values()
        if other is not part
        and ours.track & (theirs := other.footprint).track
        and not (ours.normal & theirs.reverse or ours.reverse & theirs.normal)
    ]


def as_json(station: Station) -> dict[str, Any]:
    hub, sheet = station.site.as_hub, station.as_written
    points = [{"id": name, "km": each.km, "works": each.works} for name, each in sheet.points.items()]
    blades = [
        entry | {"id": blade, "of": entry["id"]} for entry in points for blade in sheet.points[str(entry["id"])].blades
    ]
    return {
        "crossings": [
            {
                "id": name,
                "km": kilometre(name),
                "line": line,
                "type": kind,
                "watched": name in station.site.light_crossings,
            }
            for name, (line, kind) in hub.crossings.items()
        ],
        "points": points + blades,
        "routes": [
            {
                **dict(zip(("from", "to"), _ends(journey), strict=True)),
                "name": journey.label,
                "signal": journey.signals[0],
                "signals": list(journey.signals),
                "points": [name for name, _ in journey.points],
                "positions": dict(journey.points),
                "flank": dict(lie for lie in journey.settings if lie not in journey.points),
                "crossings": list(journey.tied),
                "parts": [part.name for part in journey.parts],
                "exceptional": journey.unsignalled,
            }
            for journey in hub.journeys.values()
            if journey.box
        ],
    }


def _lie(lie: Lie) -> str:
    return " ".join(f"{name}{'+' if position == 'normal' else '−'}" for name, position in lie) or "–"


def tables(station: Station, say: Reader) -> Iterator[Paragraph]:
    hub = station.site.as_hub
    yield from heading(Phrase("Routes"))
    for journey in (journey for journey in hub.journeys.values() if journey.box):
        ends = (journey.label, journey.line)[:: 1 if journey.kind == "departure" else -1]
        how: Value = " + ".join(part.name for part in journey.parts)
        how = how or Phrase("on calling-on, over {points}", points=_lie(journey.points))
        yield Paragraph(series((" → ".join(ends), how), ": "), indent=2)
    yield from heading(Phrase("Locking table: + is normal and − reverse"))
    for part in hub.parts.values():
        words = Phrase(
            "signal {signal}; points {points}; flank {flank}; track circuits {circuits}; bars {routes}",
            signal=part.signal,
            points=_lie(part.points),
            flank=_lie(part.flank),
            circuits=" ".join(part.circuits) or "–",
            routes=" ".join(_conflicts(hub, part)) or "–",
        )
        yield Paragraph(series((part.name, words), ": "), indent=2)
    yield from heading(Phrase("Shunting routes"))
    for part in hub.shunts.values():
        words = Phrase("signal {signal}; points {points}", signal=part.signal, points=_lie(part.points))
        yield Paragraph(series((part.name, words), ": "), indent=2)
