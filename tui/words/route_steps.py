"""Instructions for lever frames, route panels and line blocks. They spell out the short names that these bear."""

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.equipment.refusals import STATE_WORDS
from fsm.place_layout import PlaceLayout
from tui.equipment import commanded_lines, named_routes

BUTTONS = {
    "ask": Phrase("ask"),
    "grant": Phrase("grant"),
    "consent": Phrase("consent"),
    "clear-back": Phrase("clear-back"),
}


def spelt_out(name: str, line: str, track: str, *, inbound: bool) -> Phrase:
    if inbound:
        return Phrase("{name}, from {line} onto track {track}", name=name, line=line, track=track)
    return Phrase("{name}, from track {track} to {line}", name=name, line=line, track=track)


def at_a_station(action: Action, site: PlaceLayout) -> Phrase | None:
    """For a small station or a block post. It is None for what key locks have too."""
    if named := named_routes(site).get(action.thing):
        route = named.route
        words = spelt_out(action.thing, route.neighbour, route.track, inbound=route.kind == "arrival")
        return on_a_route(action, words)
    return on_a_line(action.verb, commanded_lines(site).get(action.thing, "")) or on_equipment(action, site)


def on_a_route(action: Action, route: Phrase) -> Phrase | None:
    return {
        "command": Phrase("Command route {route}", route=route),
        "pull": Phrase("Pull route lever {route}", route=route),
        "replace": Phrase("Put route lever {name} back", name=action.thing),
        "set-route": Phrase("Set route {route}", route=route),
        "cancel-route": Phrase("Cancel route {route}", route=route),
        "force-release": Phrase("Force the release of route {route}", route=route),
    }.get(action.verb)


def on_a_line(verb: str, line: str) -> Phrase | None:
    if not line:
        return None
    return {
        "release": Phrase("Release the signal block for {line}", line=line),
        "return": Phrase("Return the signal block for {line}", line=line),
        "lock": Phrase("Lock the route block for {line}", line=line),
        "unlock": Phrase("Release the route block for {line}", line=line),
        "force": Phrase("Break the seal, and release the route block for {line}", line=line),
        "free-stop": Phrase("Break the seal, and free the block stop for {line}", line=line),
        "restore": Phrase("Put the command for {line} back", line=line),
    }.get(verb)


def on_equipment(action: Action, site: PlaceLayout) -> Phrase | None:
    name = action.thing
    if action.verb == "press":
        return _button(name, site)
    if action.verb == "crank":
        return Phrase("Crank points {name} to {position} by hand", name=name, position=STATE_WORDS[action.target])
    if action.verb == "issue-cranks":
        return Phrase("Allow the hand cranks out for the points of {area}", area=site.name_of(name))
    if action.verb == "seal-cranks":
        return Phrase("Have the hand cranks of {area} sealed again", area=site.name_of(name))
    return {
        "call-on": Phrase("Light calling-on at signal {name}", name=name),
        "end-call": Phrase("Put out calling-on at signal {name}", name=name),
        "close": Phrase("Close crossing {name} by hand", name=name),
        "reopen": Phrase("End the closing of crossing {name} by hand", name=name),
    }.get(action.verb)


def _button(name: str, site: PlaceLayout) -> Phrase | None:
    for line, block in site.line_blocks.items():
        steps = {
            "ask": Phrase("Ask {line} for the line's direction", line=line),
            "grant": Phrase("Grant {line} the line's direction", line=line),
            "consent": Phrase("Give {line} the block's consent to send a train", line=line),
            "clear-back": Phrase("Give {line} the clear-back on the block", line=line),
        }
        if step := steps.get(name.removesuffix(f"-{block.short}")):
            return step
    return None
