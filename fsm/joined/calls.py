"""What becomes of a line message at the next place. A person may have said it, so it can be anything."""

from fsm.actions import Action
from fsm.place_layout import PlaceLayout
from fsm.railway import Railway

_TO_THE_NEXT_PLACE = ("clear-back", "confirm", "query")
_TO_THE_NEXT_STATION = ("offer", "accept", "refuse", "cancel", "departed")
_NOT_SET_OUT = ("due", "standing", "started", "shunting", "shunt_move")
_COMING = ("approaching", "waiting")


def meant_for(action: Action, site: PlaceLayout, line: str) -> str:
    """Everyone on a line hears a station, so its message is taken by whoever it is for, whoever was named."""
    parties = site.lines[line].parties
    if site.on_open_line or action.seat != site.dispatcher:
        return action.target
    if action.verb in _TO_THE_NEXT_PLACE:
        return parties[1]
    return parties[-1] if action.verb in _TO_THE_NEXT_STATION else action.target


def makes_sense(action: Action, railway: Railway) -> bool:
    """Whether the hearer could believe it. A clear-back that only comes too soon is believed."""
    site, service = railway.site, railway.services.get(action.train)
    if action.verb in ("offer", "refuse", "relay", "substitute"):
        return True
    if service is None:
        return False
    line, state = site.line_of(action.seat), railway.states[f"train:{action.train}"]
    parties = site.lines[line].parties
    inward = action.target not in parties or parties.index(action.seat) > parties.index(action.target)
    if action.verb == "clear-back":
        if inward:
            return line == service.destination and state not in (*_NOT_SET_OUT, *_COMING)
        return line == service.origin and state != "due"
    if action.verb not in ("departed", "cancel") or not inward:
        return True
    section = site.lines[line].sections[-1]
    booking = railway.telephones.booking(section)
    promised = booking is not None and booking.train == action.train
    if action.verb == "cancel":
        return promised and state == "due"
    return line == service.origin and (state in _COMING or (promised and railway.states[section] == "accepted"))
