"""A hub's own actions as instructions. They spell out the short names that its equipment bears."""

from fsm.actions import VERBS, Action
from fsm.core.phrase import Phrase, Value
from fsm.equipment.parts import Part
from fsm.equipment.refusals import STATE_WORDS
from fsm.hub.layout import Hub
from fsm.place_layout import PlaceLayout
from tui.words.route_steps import on_a_line, on_a_route, on_equipment, spelt_out


def ends_of(part: Part) -> tuple[str, str]:
    """A route's start and end, as its name gives them. A group signal's name has a hyphen of its own."""
    start = part.signal if part.name.startswith(f"{part.signal}-") else part.name.partition("-")[0]
    return start, part.name[len(start) + 1 :]


def way_of(part: Part, hub: Hub) -> tuple[bool, str]:
    """Of a box's route: whether it leads in, and its track as the indicator shows it."""
    line = hub.lines[part.line]
    inbound = (part.ends_km[1] > part.ends_km[0]) != line.rising
    return inbound, part.name.removeprefix(f"{line.short}-") if inbound else part.name.replace(f"-{line.short}", "")


def _spelt_out(name: str, hub: Hub) -> Phrase:
    inbound, track = way_of(part := hub.parts[name], hub)
    return spelt_out(name, part.line, track, inbound=inbound)


def at_a_hub(action: Action, site: PlaceLayout) -> Value | None:
    hub, name = site.as_hub, action.thing
    if action.verb in ("command", "pull", "replace") and name in hub.parts:
        return on_a_route(action, _spelt_out(name, hub))
    if action.verb == "throw" and name in hub.points:
        return Phrase("Throw points {name} to {position}", name=name, position=STATE_WORDS[action.target])
    step = _on_a_route(action, hub) or on_a_line(action.verb, hub.line_at.get(name, ""))
    return step or _by_name(action) or on_equipment(action, site)


def _on_a_route(action: Action, hub: Hub) -> Phrase | None:
    if not (part := (hub.shunts if action.verb.endswith("-shunt") else hub.parts).get(action.thing)):
        return None
    start, end = ends_of(part)
    return {
        "set-route": Phrase("Set the route from {start} to {end}", start=start, end=end),
        "cancel-route": Phrase("Cancel the route from {start} to {end}", start=start, end=end),
        "force-release": Phrase("Force the release of the route from {start} to {end}", start=start, end=end),
        "set-shunt": Phrase("Set the shunting route from {start} to {end}", start=start, end=end),
        "end-shunt": Phrase("End the shunting route from {start} to {end}", start=start, end=end),
    }.get(action.verb)


def _by_name(action: Action) -> Phrase | None:
    name, train = action.thing, action.train
    return {
        "pull": Phrase("Clear signal {name} with its lever", name=name),
        "replace": Phrase("Put the lever of signal {name} back", name=name),
        "pin": Phrase("Pin points {name} where they lie", name=name),
        "unpin": Phrase("Take the pin out of points {name}", name=name),
        "silence": Phrase("Push in the alarm button of crossing {name}", name=name),
        "unsilence": Phrase("Pull out the alarm button of crossing {name}", name=name),
        "hold-open": Phrase("Break the seal, and hold crossing {name} open", name=name),
        "assign": Phrase("Name track {track} for train {train}", track=name, train=train),
        "authorise": Phrase("Authorise calling-on for train {train} at signal {name}", train=train, name=name),
        "shunt": Phrase(
            "Order {train} shunted from track {origin} to {track}", train=train, origin=name, track=action.target
        ),
    }.get(action.verb)


def summary_of(verb: str) -> Phrase:
    """Where the general one would mislead at a hub."""
    return _SUMMARIES.get(verb) or VERBS[verb].summary


def meaning_of(action: Action, hub: Hub) -> Phrase | None:
    """What the thing is for, in one line, for someone who has never seen it."""
    if action.verb in ("pull", "replace") and (action.thing in hub.parts or not action.thing):
        return Phrase("A route lever holds all of its route's points, so that none can be thrown.")
    if action.verb == "press":
        return _MEANINGS["clear-back block" if action.thing.startswith("clear-back") else "direction"]
    return _MEANINGS.get(action.verb)


_SUMMARIES = {
    "pull": Phrase("Pull a route or signal lever"),
    "release": Phrase("Release a signal block"),
    "return": Phrase("Return a signal block"),
    "press": Phrase("Press a line block's button"),
    "authorise": Phrase("Authorise calling-on"),
    "force": Phrase("Unseal and release a route block"),
    "force-release": Phrase("Force a used route's release"),
    "guard-points": Phrase("Have the hand points guarded"),
    "issue-cranks": Phrase("Allow hand cranks out"),
    "crank": Phrase("Crank points over by hand"),
    "silence": Phrase("Push in an alarm button"),
    "unsilence": Phrase("Pull out an alarm button"),
}
_MEANINGS = {
    "offer": Phrase("A single line takes one train at a time, so both ends agree on each one."),
    "accept": Phrase("Once you accept a train, you may send none the other way until it is in."),
    "consent": Phrase("The station dispatcher orders no train out without your consent."),
    "departed": Phrase("The neighbour is told the time at which the train really left."),
    "clear-back": Phrase("A clear-back tells the neighbour that the line is free again."),
    "assign": Phrase("The line dispatcher accepts or refuses the train on your word."),
    "order": Phrase("Both boxes hear an order. The one at that end sets the points."),
    "by-hand": Phrase("With no locking to prove the route, people check it and report by word."),
    "command": Phrase("The command lights the box's indicator, and frees just that route lever."),
    "release": Phrase("A white signal block lets the box clear its signal for one train."),
    "unlock": Phrase("A green route block holds the box's route lever. Only you can release it."),
    "restore": Phrase("The indicator goes blank, and the line can be commanded again."),
    "set-route": Phrase("The JOP panel throws the points, locks them and clears the signal by itself."),
    "cancel-route": Phrase("A route that no train has entered can be cancelled. A used one frees itself."),
    "force-release": Phrase("No circuit proves that the train has gone, so you answer for it."),
    "dispatch": Phrase("A standing train waits for your start, even at a clear signal."),
    "direction": Phrase("Only the end that has the direction can clear a signal onto the line."),
    "clear-back block": Phrase("This block cannot see a tail signal, so it waits for your button."),
    "understood": Phrase("Pinned points keep any shunting away from the track that the train will use."),
    "throw": Phrase("Points lie normal or reverse. Coupled ones move together."),
    "pin": Phrase("A pin holds the lever, so that nobody throws those points by mistake."),
    "lock": Phrase("The window turns green here and in the office. Only the office can undo it."),
    "pull": Phrase("The signal clears once the track is free and its crossings are shut."),
    "replace": Phrase("The signal block will not go back while a signal lever is over."),
    "return": Phrase("It goes back only after the train has turned the block stop white."),
    "tail": Phrase("A train without its tail signal may have left a wagon on the line."),
    "call-on": Phrase("A flashing white light lets a train pass on sight. No lock checks its route."),
    "free-stop": Phrase("A train turns the block stop white. The sealed button does it without one."),
    "set-shunt": Phrase("A shunting route locks its points, and turns the blue signal white."),
    "crank": Phrase("A crank moves points that their motor will not, once the cranks are allowed out."),
    "close": Phrase("Trains work the crossings by themselves. This button shuts one without them."),
    "hold-open": Phrase("The crossing is open for as long as the button is held. No train may be near."),
}
