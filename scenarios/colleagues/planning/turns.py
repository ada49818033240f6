"""Whose turn it is on each line when there is no contact.

Everyone goes by one order: the trains that were already on their way, of which the relieving dispatcher
has been told, and then the timetable. Each permit goes to whoever sends the next train over its line.
"""

from fsm.degraded.tables import FAULTY, mode
from fsm.live_view import LiveView
from fsm.timetable import Service

_COMING = ("approaching", "waiting")


def has_no_contact(view: LiveView) -> bool:
    return view.states[mode("no-contact", view.site.commanded_from)] in FAULTY


def is_on_its_way(view: LiveView, service: Service) -> bool:
    """Toward the junction. A PMD that has turned on the line is as good as on its way back."""
    state = view.states[f"train:{service.number}"]
    if state == "due" and service.kind == "pmd" and not service.returns_as:
        return view.states[f"train:{int(service.number) - 1}"] == "gone"
    return state in (*_COMING, "overrunning", "overran")


def next_over(view: LiveView, line: str) -> Service | None:
    """The next train to enter this line, from either end. Nothing enters while a PMD is out on it."""
    command, states = view.site.commanded_from, view.states
    turns = []
    for service in view.services.values():
        coming, state = is_on_its_way(view, service), states[f"train:{service.number}"]
        if service.kind == "pmd" and (
            (coming and service.origin == line and service.destination != command)
            or (service.destination == line and state == "leaving" and (service.returns_as or service.origin == line))
            or (coming and service.origin == service.destination == line)
        ):
            return None
        unstarted = state == "due" and service.kind == "train"
        if (service.destination == line and (coming or unstarted)) or (service.origin == line and unstarted):
            turns.append(((not coming, coming and service.origin != command, service.arrive_ms), service))
    return min(turns, key=lambda turn: turn[0])[1] if turns else None


def is_opposed(view: LiveView, line: str, *, inbound: bool) -> bool:
    """Whether a train is on this line, running the other way."""
    for service in view.services.values():
        if inbound and service.destination == line and view.states[f"train:{service.number}"] == "leaving":
            return True
        if not inbound and service.origin == line and is_on_its_way(view, service):
            return True
    return False


def wanted_at_the_junction(view: LiveView, line: str, after: Service | None = None) -> bool | None:
    """Whether the next train over the line, after this one, sets out from the junction. None if there is none."""
    if after is None:
        following = next_over(view, line)
    else:
        later = (s for s in view.services.values() if s is not after and line in (s.origin, s.destination))
        left = [s for s in later if view.states[f"train:{s.number}"] == "due" and s.kind == "train"]
        coming = [
            s for s in view.services.values() if s is not after and s.destination == line and is_on_its_way(view, s)
        ]
        following = min(coming or left, key=lambda service: service.arrive_ms, default=None)
    return None if following is None else following.destination == line
