"""What only a station has: a dispatcher with boxes, and routes into and out of its tracks."""

from fsm.core.phrase import Phrase
from fsm.equipment.apparatus import Apparatus
from fsm.place_layout import Line
from fsm.running.routes import Route, find_routes
from fsm.running.track import Plan
from stations.building.instruments import build_apparatus
from stations.files.problems import Problems
from stations.schema import StationConfig


def check(config: StationConfig, problems: Problems) -> None:
    """Whoever must work together can reach each other, and everything has its keeper."""
    dispatchers = [name for name, seat in config.seats.items() if seat.role == "dispatcher"]
    if len(dispatchers) != 1 or not config.lines:
        problems.add(("seats",), Phrase("A station needs one dispatcher and at least one line."))
        return
    for name, line in config.lines.items():
        for party in (line.box, *line.posts, name):
            if not any({dispatchers[0], party} <= set(circuit) for circuit in config.circuits):
                problems.add(("circuits",), Phrase("No circuit joins the dispatcher and {party}.", party=party))
        if line.box not in config.seats or config.seats[line.box].role != "signaller":
            problems.add(("lines", name, "box"), Phrase("A line's box must be a signaller's seat."))
        elif not any({dispatchers[0], line.box} == set(bell) for bell in config.bells):
            problems.add(("bells",), Phrase("No bell joins the dispatcher and {party}.", party=line.box))
        for post in line.posts:
            if {signal.faces for signal in config.signals.values() if signal.post == post} != {"inbound", "outbound"}:
                cause = Phrase("Post {name} needs a signal of kind “post” that faces each way.", name=post)
                problems.add(("lines", name, "posts"), cause)
    for name, seat in config.seats.items():
        if seat.role not in ("dispatcher", "signaller", "shunter") or seat.at:
            problems.add(("seats", name), Phrase("A place of kind “{kind}” has no such seat.", kind=config.kind))
    for name, signal in config.signals.items():
        if signal.kind == "block" or signal.light:
            problems.add(("signals", name), Phrase("A place of kind “{kind}” has no such signal.", kind=config.kind))


def equip(
    config: StationConfig, lines: dict[str, Line], plan: Plan, problems: Problems
) -> tuple[Apparatus, dict[tuple[str, str, str], Route]]:
    apparatus = build_apparatus(config, lines, problems)
    problems.raise_any()
    return apparatus, routes_of(config, plan, problems)


def routes_of(config: StationConfig, plan: Plan, problems: Problems) -> dict[tuple[str, str, str], Route]:
    routes = find_routes(plan, list(config.lines), {name: signal.kind for name, signal in config.signals.items()})
    for name in config.lines:
        if {kind for kind, neighbour, _ in routes if neighbour == name} != {"arrival", "departure"}:
            cause = Phrase("This line needs a route in and a route out, each with its signal.")
            problems.add(("lines", name), cause)
    return routes
