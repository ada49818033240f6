"""The trains of a junction's timetable, which pass it, and the PMDs, which turn on one of its lines."""

from fsm.core.clock import DAY
from fsm.core.phrase import Phrase
from fsm.place_layout import PlaceLayout
from fsm.running.timings import running_time_ms
from fsm.timetable import Service
from scenarios.schema import TrainConfig

_CLEAR_KM = 0.2  # a PMD turns this far from a signal or a station


def at_a_junction(train: TrainConfig, site: PlaceLayout, start_ms: int) -> tuple[Service, ...] | Phrase:
    time_ms = train.depart if train.pmd else train.pass_
    if not (train.from_ and train.to):
        return Phrase("“{key}” is missing.", key="to" if train.from_ else "from")
    if time_ms is None or train.arrive is not None or None not in (train.pass_, train.depart):
        return Phrase("Trains do not stop at a junction: give “pass”. For a PMD, give “depart”, when it sets out.")
    if train.track or train.shunt:
        return Phrase("A junction has no tracks to stand or shunt on.")
    if ("through", train.from_, train.to) not in site.routes and not (train.pmd and train.from_ == train.to):
        return Phrase("No route leads from {origin} to {destination}.", origin=train.from_, destination=train.to)
    time_ms = start_ms + (time_ms - start_ms) % DAY + train.day * DAY
    service = Service(train.number_, train.from_, train.to, time_ms, time_ms, False, round(train.length))
    service = service._replace(late_ms=train.late.low, unmarked=train.unmarked)
    if train.pmd is None:
        return (service,)
    return _trip(service, train.pmd.km, time_ms + (train.pmd.back - time_ms) % DAY, train.pmd.trap, site)


def _trip(
    service: Service, posted_km: float, back_ms: int, trap: bool, site: PlaceLayout
) -> tuple[Service, ...] | Phrase:
    """The way out, and the way back under the next number."""
    line = service.destination
    if site.commanded_from != service.origin != line or service.origin in site.branches:
        return Phrase(
            "Only a PMD from {name} passes the junction, and none starts on a branch.", name=site.commanded_from
        )
    if trap and (line not in site.branches or service.length_m > _trap_room_m(site)):
        return Phrase("Only a short PMD that comes back off a branch can end in the trap.")
    neighbour = site.neighbours[line]
    outward = 1 if neighbour.km > site.km else -1
    signals_km = [site.signals[name].km for name in site.signals_on(line, "home", "distant")]
    near_km = max(signals_km, key=lambda km: km * outward) + outward * (_CLEAR_KM + service.length_m / 1000)
    far_km, km = neighbour.km - outward * (_CLEAR_KM + service.length_m / 1000), neighbour.on_axis(posted_km)
    if not near_km * outward <= km * outward <= far_km * outward:
        low, high = (f"{limit:.3f}" for limit in sorted(map(neighbour.posted, (near_km, far_km))))
        return Phrase("This PMD can turn between km {low} and {high}.", low=low, high=high)
    out = service._replace(kind="pmd", turn_km=km, returns_as=str(int(service.number) + 1))
    time_ms = service.depart_ms + running_time_ms(site, out)
    back = Service(out.returns_as, line, "" if trap else service.origin, back_ms, back_ms, False, service.length_m)
    back = back._replace(kind="pmd", turn_km=km, unmarked=service.unmarked, track=site.frames[0].trap if trap else "")
    return out._replace(arrive_ms=time_ms, depart_ms=time_ms), back


def _trap_room_m(site: PlaceLayout) -> float:
    ways = [way for way in site.plan.ways if (way.edge.track, way.end.leg) == (site.frames[0].trap, "buffer")]
    return max((way.length_m - site.plan.fouling_m.get(way.start.node, 0) - 10 for way in ways), default=0)
