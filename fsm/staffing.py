"""Which verbs a place has, and whose work each is there."""

from fsm.actions import VERBS, VERBS_OF
from fsm.place_layout import PlaceLayout


def workers(site: PlaceLayout, verb: str) -> list[str]:
    """The parties whose work a verb is. What no seat can do falls to the station that commands the place, if any."""
    if not (roles := VERBS[verb].roles):
        return list(site.apparatus.seats_by_verb.get(verb, site.seats))
    # A dispatcher who works a box has its outdoor work too, but sends no messages to the office.
    boxes = site.with_role("signaller") if VERBS[verb].group == "box" else site.boxes
    seats = (
        (seat for role in group for seat in (boxes if role == "signaller" else site.with_role(role))) for group in roles
    )
    groups = (list(dict.fromkeys(group)) for group in seats)
    from_afar = site.commanded_from and any("dispatcher" in group for group in roles)
    return next(filter(None, groups), [site.commanded_from] if from_afar else [])


def verbs_at(site: PlaceLayout) -> list[str]:
    """The verbs that mean something at this place, in the order of `VERBS`."""
    known = {verb for capability in site.capabilities for verb in VERBS_OF.get(capability, ())}
    known.update(site.apparatus.seats_by_verb)
    return [verb for verb in VERBS if verb in known and workers(site, verb)]


def verbs_of(site: PlaceLayout, *seats: str) -> list[str]:
    """The verbs that are the work of any of these seats."""
    return [verb for verb in verbs_at(site) if not set(seats).isdisjoint(workers(site, verb))]
