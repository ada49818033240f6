"""What the screens need to look up about a small station's lever frames, panels and line blocks."""

from functools import lru_cache
from typing import NamedTuple

from fsm.core.guards import Is, devices_in
from fsm.core.machine import id_of, kind_of
from fsm.place_layout import PlaceLayout
from fsm.running.routes import Route


class NamedRoute(NamedTuple):
    """A route that has a route lever or a panel's button."""

    route: Route
    device: str  # the lever, or the panel's route
    seat: str

    @property
    def on_a_panel(self) -> bool:
        return kind_of(self.device) == "route"


@lru_cache(maxsize=32)
def named_routes(site: PlaceLayout) -> dict[str, NamedRoute]:
    """By name, line by line, with the ways in before the ways out."""
    named, lines = {}, list(site.lines)
    for route in sorted(site.routes.values(), key=lambda route: lines.index(route.neighbour)):
        for term in route.locked.terms:
            if isinstance(term, Is) and kind_of(term.device) in ("route", "route-lever"):
                name = id_of(term.device) if kind_of(term.device) == "route" else term.state
                named[name] = NamedRoute(route, term.device, site.box_of(route))
    return named


def commanded_lines(site: PlaceLayout, seat: str = "") -> dict[str, str]:
    """By the signal that its windows are named after, each line whose frame this seat commands or works."""
    routes = (named.route for named in named_routes(site).values() if seat in ("", named.seat, site.dispatcher))
    return {route.block: route.neighbour for route in routes if f"command:{route.block}" in site.apparatus.devices}


def circuits_shown(site: PlaceLayout, seat: str) -> list[str]:
    """The track circuits for which a seat has lamps: those of its line blocks and of its panel."""
    blocks = site.line_blocks.values() if seat == site.dispatcher else ()
    names = [id_of(device) for block in blocks for device in devices_in(block.line_free)]
    names += [name for named in named_routes(site).values() if named.seat == seat for name in named.route.circuits]
    return list(dict.fromkeys(names))


def indications(site: PlaceLayout, seat: str) -> set[str]:
    """The devices that a seat's desk shows, whether or not that seat can move them."""
    shown = {f"{kind}:{home}" for home in commanded_lines(site, seat) for kind in ("command", "block-stop")}
    shown |= {f"circuit:{name}" for name in circuits_shown(site, seat)}
    own = [name for name, crossing in site.light_crossings.items() if crossing.seat == seat]
    shown |= {f"{kind}:{name}" for name in own for kind in ("crossing", "health")}
    lines = site.line_blocks if seat == site.dispatcher else ()
    shown |= {f"{kind}:{line}" for line in lines for kind in ("line-block", "working")}
    return shown | {f"signal:{name}" for name, signal in site.signals.items() if signal.light and signal.seat == seat}
