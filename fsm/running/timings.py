"""How long trains take to get here, as the timetable reckons it."""

from math import ceil

from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND
from fsm.place_layout import PlaceLayout
from fsm.running.motion import running_time_s
from fsm.timetable import Service


def running_time_ms(site: PlaceLayout, service: Service) -> int:
    """From a stand at the neighbour to the platform, over the booked track or else the slowest."""
    line = site.lines[service.origin]
    routes = [r for r in site.routes.values() if r.kind == "arrival" and r.neighbour == service.origin]
    speeds = [r.speed_mps for r in routes if r.track == service.track] or [r.speed_mps for r in routes]
    speeds = speeds or [line.speed_mps]  # a place on the open line has no tracks of its own
    track_mps = min(speeds) if service.stops else max(speeds)
    distance_m, line_mps = line.length_m, line.speed_mps
    if service.kind == "pmd" and service.turn_km and not service.returns_as:
        distance_m, line_mps = abs(service.turn_km - site.km) * 1000, settings.ON_SIGHT_KMH / 3.6
    seconds = running_time_s(distance_m, line_mps, track_mps, service.length_m, stops=service.stops)
    return ceil(seconds) * SECOND


def leaves_neighbour_ms(site: PlaceLayout, service: Service) -> int:
    """The whole minute at which a train must leave the neighbour to be here on time."""
    return (service.arrive_ms - running_time_ms(site, service)) // MINUTE * MINUTE
