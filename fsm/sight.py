"""What a person can see of the trains from their seat."""

from typing import NamedTuple

from fsm.core.guards import States
from fsm.running.routes import Route
from fsm.running.traffic import Traffic
from fsm.running.train import Cover
from fsm.site import Site, Span


class Sighting(NamedTuple):
    number: str
    state: str
    covers: tuple[Cover, ...]  # from tail to front
    tail_shown: bool  # its tail has come past this seat and is still in view
    ready: bool  # its time to leave has come

    def tracks(self, within: Span | None = None) -> list[str]:
        covers = [cover for cover in self.covers if within is None or within.meets(_span(cover))]
        return list(dict.fromkeys(cover.way.edge.track for cover in covers))

    def obstructs(self, route: Route, site: Site) -> bool:
        """Whether it stands on the route or fouls the route's points."""
        return any(
            (cover.way.edge in route.edges and _span(cover).meets(Span(*route.ends_km)))
            or any(True for name, _ in route.points for _ in cover.fouls(name, site.plan.fouling_m[name]))
            for cover in self.covers
        )


def _span(cover: Cover) -> Span:
    return Span(*sorted((cover.way.km_at(cover.from_m), cover.way.km_at(cover.to_m))))


def sightings(site: Site, traffic: Traffic, states: States, seat: str, now_ms: int) -> list[Sighting]:
    view = site.seats[seat].view
    seen = []
    for train in traffic.on_track:
        covers = tuple(train.covers(now_ms))
        if any(view.meets(_span(cover)) for cover in covers):
            tail_shown = seat in train.tail_shown_to and view.covers(covers[0].way.km_at(covers[0].from_m))
            seen.append(Sighting(train.number, states[train.device], covers, tail_shown, now_ms >= train.ready_ms))
    return seen
