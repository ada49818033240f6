"""A station, whose trains stop on its tracks, and a block post, which they only pass."""

from itertools import permutations

from fsm.core.phrase import Phrase
from fsm.place_layout import Line
from fsm.running.routes import find_routes, find_through_routes
from fsm.running.track import Plan
from stations.building.interlocking import Equipment, InterlockingBuilder, Routes
from stations.files.problems import Problems
from stations.presets import head_of, role_of
from stations.schema import StationConfig


def check(config: StationConfig, problems: Problems) -> None:
    """Whoever must work together can reach each other, and everything has its keeper."""
    head, roles = head_of(config), {name: role_of(config, name) for name in config.seats}
    if [*roles.values()].count("dispatcher") != 1 or not config.lines:
        problems.add(("seats",), Phrase("A station needs one dispatcher and at least one line."))
        return
    for name, line in config.lines.items():
        for party in dict.fromkeys((line.box, *line.posts, name)):
            if party != head and not any({head, party} <= set(circuit) for circuit in config.circuits):
                problems.add(("circuits",), Phrase("No circuit joins the dispatcher and {party}.", party=party))
        if roles.get(line.box) not in ("signaller", "dispatcher"):
            problems.add(("lines", name, "box"), Phrase("A line's box must be a signaller, a panel or the dispatcher."))
        if line.posts and line.working in ("automatic", "semi-automatic"):
            problems.add(("lines", name, "posts"), Phrase("A line with a line block is one section, and has no posts."))
        for post in line.posts:
            if {signal.faces for signal in config.signals.values() if signal.post == post} != {"inbound", "outbound"}:
                cause = Phrase("Post {name} needs a signal of kind “post” that faces each way.", name=post)
                problems.add(("lines", name, "posts"), cause)
    for name, seat in config.seats.items():
        if roles[name] not in ("dispatcher", "signaller", "shunter") or seat.at:
            problems.add(("seats", name), Phrase("A place of kind “{kind}” has no such seat.", kind=config.kind))
    _check_signals(config, problems, "home", "starter", "distant", "post")


def check_post(config: StationConfig, problems: Problems) -> None:
    if [seat.role for seat in config.seats.values()] != ["keeper"]:
        problems.add(("seats",), Phrase("A junction has one seat, with the role “keeper”."))
    if len(config.lines) != 2 or any(line.working == "D3" or line.posts for line in config.lines.values()):
        cause = Phrase("A block post has two lines, with no other post on them and no D3 working.")
        problems.add(("lines",), cause)
    elif not any({*config.lines, *config.seats} <= set(circuit) for circuit in config.circuits):
        problems.add(("circuits",), Phrase("One circuit must join the keeper and both stations."))
    _check_signals(config, problems, "home", "distant")


def _check_signals(config: StationConfig, problems: Problems, *kinds: str) -> None:
    for name, signal in config.signals.items():
        if signal.kind not in kinds:
            problems.add(("signals", name), Phrase("A place of kind “{kind}” has no such signal.", kind=config.kind))


def equip(config: StationConfig, lines: dict[str, Line], plan: Plan, problems: Problems) -> Equipment:
    routes = routes_of(config, plan, problems)
    problems.raise_any()
    return InterlockingBuilder(config, lines, plan, routes, problems).build()


def routes_of(config: StationConfig, plan: Plan, problems: Problems) -> Routes:
    def serves(name: str, kind: str, track: str) -> bool:
        signal = config.signals[name]
        return signal.kind == kind and track in (signal.valid_for or [track])

    if config.kind == "junction":
        routes = find_through_routes(
            plan, list(config.lines), [name for name in config.signals if serves(name, "home", "")]
        )
        lacking = [
            origin
            for origin, destination in permutations(config.lines, 2)
            if ("through", origin, destination) not in routes
        ]
    else:
        routes = find_routes(plan, list(config.lines), serves)
        lacking = [name for name in config.lines if len({kind for kind, line, _ in routes if line == name}) < 2]
    for name in lacking:
        problems.add(("lines", name), Phrase("This line needs a route in and a route out, each with its signal."))
    return routes
