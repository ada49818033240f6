"""Checking a hub's config, and spelling each name in it as it was defined."""

from collections.abc import Iterable
from typing import Any

from fsm.core.phrase import Phrase
from stations.files.problems import Place, Problems
from stations.schema import StationConfig


def check(config: StationConfig, problems: Problems) -> None:
    roles = [seat.role for seat in config.seats.values()]
    if sorted(roles) != ["dispatcher", "panel", "signaller", "signaller"]:
        problems.add(("seats",), Phrase("A hub has four seats: a “dispatcher”, a “panel” and two of role “signaller”."))
        return
    dispatcher, panel = (list(config.seats)[roles.index(role)] for role in ("dispatcher", "panel"))
    boxes = [name for name, seat in config.seats.items() if seat.role == "signaller"]
    for name, line in config.lines.items():
        if line.box not in boxes:
            problems.add(("lines", name, "box"), Phrase("A line's box must be a signaller's seat."))
        if sum((signal.kind, signal.line) == ("home", name) for signal in config.signals.values()) != 1:
            problems.add(("lines", name), Phrase("This line needs a route in and a route out, each with its signal."))
        if line.posts or line.working == "D3":
            key = "posts" if line.posts else line.working
            problems.add(("lines", name), Phrase("A place of kind “{kind}” has no “{key}”.", kind=config.kind, key=key))
    for caller, parties in ((dispatcher, config.lines), (panel, boxes)):
        for party in parties:
            if not any({caller, party} <= set(circuit) for circuit in config.circuits):
                problems.add(("circuits",), Phrase("No circuit joins the dispatcher and {party}.", party=party))
    if len({neighbour.short or name for name, neighbour in config.neighbours.items()}) < len(config.neighbours):
        problems.add(("neighbours",), Phrase("Each neighbour needs a “short” of its own."))
    for key in ("frame", "bells"):
        if getattr(config, key):
            problems.add((key,), Phrase("A place of kind “{kind}” has no “{key}”.", kind=config.kind, key=key))
    for name, lock in config.locks.items():
        kind, _, thing = lock.on.partition(":")
        on_the_panel = (points := config.points.get(thing)) and kind == "points" and panel in points.seats
        if kind not in ("points", "derailer", "barrier") or on_the_panel:
            problems.add(("locks", name), Phrase("At a hub, a lock is on a box's points, derailer or barriers."))
    for name, signal in config.signals.items():
        if signal.kind in ("block", "post"):
            problems.add(("signals", name), Phrase("A place of kind “{kind}” has no such signal.", kind=config.kind))
        inner = signal.kind not in ("home", "distant")
        given: dict[str, object] = {"line": signal.line}
        if inner:
            given = {"seat": signal.seat, "faces": signal.faces in ("up", "down")}
        given["tracks"] = signal.line or signal.tracks or signal.by
        for key in (key for key, value in given.items() if not value):
            problems.add(("signals", name), Phrase("“{key}” is missing.", key=key))
        if signal.kind == "starter" and signal.seat and signal.seat not in boxes:
            problems.add(("signals", name, "seat"), Phrase("A line's box must be a signaller's seat."))


def resolved(config: StationConfig, problems: Problems) -> StationConfig:
    labels = [f"{track}/{via}" for track in config.tracks for via in config.tracks]
    slips = dict.fromkeys(points.slip for points in config.points.values() if points.slip)
    known: dict[str, tuple[Iterable[str], Phrase]] = {
        "seat": (config.seats, Phrase("seat")),
        "line": (config.lines, Phrase("neighbour")),
        "track": (config.tracks, Phrase("track")),
        "points": (config.points, Phrase("points")),
        "either": ([*config.points, *config.derailers], Phrase("points")),
        "slip": ([*slips, *(name for name, points in config.points.items() if not points.slip)], Phrase("points")),
        "signal": (config.signals, Phrase("signal")),
        "route": (("arrival", "departure"), Phrase("word")),
        "label": (labels, Phrase("track")),
    }

    def spelt(place: Place, value: Any, kind: str) -> Any:
        if not isinstance(value, str):
            return tuple(spelt((*place, index), item, kind) for index, item in enumerate(value))
        names, noun = known["label" if kind == "track" and "/" in value else kind]
        return value if not value or value in names else problems.name(place, value, names, noun)

    def form(place: Place, item: Any, **kinds: str) -> Any:
        names = {key: spelt((*place, key.rstrip("_")), getattr(item, key), kind) for key, kind in kinds.items()}
        return item.model_copy(update=names)

    def table(place: Place, items: dict[str, Any], **kinds: str) -> dict[str, Any]:
        return {name: form((*place, name), item, **kinds) for name, item in items.items()}

    def rows(place: Place, items: list[Any], **kinds: str) -> list[Any]:
        return [form((*place, index), item, **kinds) for index, item in enumerate(items)]

    def lists(place: Place, items: dict[str, Any], key: str, value: str) -> dict[str, Any]:
        return {spelt((*place, k), k, key) if key else k: spelt((*place, k), v, value) for k, v in items.items()}

    hub = form(("hub",), config.hub, told_of_recorder="line")

    def pins(key: str, boxes: dict[str, Any]) -> dict[str, Any]:
        places = {box: ("hub", key, box) for box in boxes}
        return {spelt(at, box, "seat"): lists(at, boxes[box], "track", "points") for box, at in places.items()}

    update = {
        "footway": hub.footway and form(("hub", "footway"), hub.footway, tracks="track"),
        "spoken": lists(("hub", "spoken"), hub.spoken, "seat", "track"),
        "pins": pins("pins", hub.pins),
        "departure_pins": pins("departure-pins", hub.departure_pins),
        "shunting_bars": rows(
            ("hub", "shunting-bars"), hub.shunting_bars, box="seat", tracks="track", signals="signal"
        ),
        "overhead": lists(("hub", "overhead"), hub.overhead, "", "track"),
        "crossings": table(("hub", "crossings"), hub.crossings, line="line", tied="route"),
        "exceptional": rows(("hub", "exceptional"), hub.exceptional, line="line", tracks="track", points="slip"),
    }
    for name, crossing in hub.crossings.items():
        if crossing.tied and not crossing.reach:
            problems.add(("hub", "crossings", name), Phrase("“{key}” is missing.", key="reach"))
    return config.model_copy(
        update={
            "hub": hub.model_copy(update=update),
            "tracks": table(("tracks",), config.tracks, over="track"),
            "points": table(("points",), config.points, with_="either"),
            "signals": table(("signals",), config.signals, seat="seat", valid_for="track"),
            "plan": rows(("plan",), config.plan, crosses="points"),
        }
    )
