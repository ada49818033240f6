"""Which tracks a train can use, by the routes that lead there and by what the train needs."""

from functools import lru_cache

from fsm.core.phrase import Phrase
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from scenarios.hub_trains import passages


def _traits(service: Service) -> Service:
    """All that decides a train's tracks, so that like trains share one answer."""
    return service._replace(number="", arrive_ms=0, depart_ms=0, late_ms=0, becomes="", formed_from="", stabled_on="")


def reachable_tracks(site: PlaceLayout, service: Service) -> tuple[str, ...]:
    """Those that have routes for the train and hold it: its booked one first, and then the handiest."""
    return _reachable(site, _traits(service))


@lru_cache(maxsize=1024)
def _reachable(site: PlaceLayout, service: Service) -> tuple[str, ...]:
    if site.hub:
        return tuple(way.track for way in passages(site.hub, service))
    ways = {track: site.routes_for(service.origin, service.destination, track) for track in site.running_tracks}
    fitting = [t for t, routes in ways.items() if routes and service.length_m <= min(r.room_m for r in routes)]
    if not service.origin:
        fitting.reverse()  # the through line, listed first, is the last to stand on
        return tuple(sorted(fitting, key=lambda track: track != service.track))
    # A set that stays leaves the through line to the trains that do not.
    sign = 1 if service.is_set else -1
    return tuple(sorted(fitting, key=lambda track: (track != service.track, sign * ways[track][0].speed_mps)))


def why_unfit(site: PlaceLayout, service: Service, track: str) -> Phrase | None:
    """What the track lacks for this kind of train, if anything."""
    use, train = site.uses[track], service.number
    if service.electric and not use.wired:
        return Phrase("Train {train} is electric, and track {track} has no wires.", train=train, track=track)
    if not service.carries_passengers:
        return None
    if use.passengers == "no":
        return Phrase("Train {train} carries passengers, and track {track} may take none.", train=train, track=track)
    if not service.stops or not any(other.platform_m for other in site.uses.values()):  # the file says nothing of them
        return None
    if not use.platform_m:
        return Phrase("Train {train} carries passengers, and track {track} has no platform.", train=train, track=track)
    if use.platform_m < service.length_m:
        return Phrase(
            "Train {train} is {length} m long, and the platform of track {track} has only {limit} m.",
            train=train,
            length=service.length_m,
            track=track,
            limit=round(use.platform_m),
        )
    if use.passengers == "emergency":
        return Phrase(
            "Train {train} may use the platform of track {track} only in an emergency.", train=train, track=track
        )
    return None


def fit_tracks(site: PlaceLayout, service: Service) -> tuple[str, ...]:
    """Of the tracks that the train can reach, those that suit it. If none does, those that come nearest."""
    return _fit(site, _traits(service))


@lru_cache(maxsize=1024)
def _fit(site: PlaceLayout, service: Service) -> tuple[str, ...]:
    tracks = _reachable(site, service)
    if fit := tuple(track for track in tracks if not why_unfit(site, service, track)):
        return fit
    longest_m = max((site.uses[track].platform_m for track in tracks), default=0)
    return tuple(track for track in tracks if site.uses[track].platform_m == longest_m)


def can_leave_from(site: PlaceLayout, service: Service, track: str) -> bool:
    """Whether a train that stands on this track should depart from it, and not be shunted to another first."""
    if site.tracks[track] != "running":
        return False
    if not service.is_set or (track == service.track and not service.formed_from):  # the timetable put it there
        return True
    fit = fit_tracks(site, service)
    return track in fit or not any(site.stabling.allows(track, other, service.length_m) for other in fit)
