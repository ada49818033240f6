"""Working out from a place's plan where its sets can be stabled."""

from collections import defaultdict
from collections.abc import Iterator

from fsm.place_layout import PlaceLayout
from fsm.running.shunting import SidingWay, siding_room_m, siding_way
from fsm.track_use import Stabling
from stations.schema import StationConfig

_Move = tuple[str, str, float]  # from a track, to a track, and the longest set that can make it


def stabling_at(site: PlaceLayout, config: StationConfig) -> Stabling:
    moves: dict[str, dict[str, float]] = defaultdict(dict)
    for origin, destination, longest_m in _by_headshunt(site) if site.hub else _by_shunter(site):
        moves[origin][destination] = max(longest_m, moves[origin].get(destination, 0))
    # Running tracks are taken from the far side, so that trains keep the nearer ones.
    sidings = [name for name, track in config.tracks.items() if track.use == "siding"]
    sidings += [name for name in reversed(site.running_tracks) if site.uses[name].passengers == "no"]
    usable = [
        name for name in sidings if name in moves and config.tracks[name].stabling and not config.tracks[name].role
    ]
    choices = {track: sum(name in moves[track] for name in usable) for track in site.running_tracks if track in moves}
    # A siding that some track cannot do without is filled last.
    usable.sort(key=lambda name: -min((count for track, count in choices.items() if name in moves[track]), default=0))
    in_line: dict[str, set[str]] = defaultdict(set)
    for _, siding, way in _shunter_ways(site):
        for other in way.along:
            in_line[siding].add(other)
            in_line[other].add(siding)
    return Stabling(tuple(usable), dict(moves), dict(in_line))


def _shunter_ways(site: PlaceLayout) -> Iterator[tuple[str, str, SidingWay]]:
    """Each running track and siding that the shunter can join, with the way between them."""
    sidings = [track for track, use in site.tracks.items() if use == "siding" and site.with_role("shunter")]
    for kind, line, track in site.routes:
        for siding in sidings if kind == "departure" else ():
            if any(edge.track == siding for edge in site.plan.edges) and (way := siding_way(site, track, siding, line)):
                yield track, siding, way


def _by_shunter(site: PlaceLayout) -> Iterator[_Move]:
    """The shunter draws a set past the points, and sets it back into the siding."""
    for track, siding, way in _shunter_ways(site):
        longest_m = min(way.headshunt_m, siding_room_m(site.plan, siding))
        yield from ((track, siding, longest_m), (siding, track, longest_m))


def _by_headshunt(site: PlaceLayout) -> Iterator[_Move]:
    """A set is drawn into a headshunt, and goes from there to any track that the headshunt serves."""
    hub = site.as_hub
    for headshunt, served in hub.served_tracks.items():
        for destination in served:
            longest_m = min(hub.stands[headshunt].room_m, hub.stands[destination].room_m)
            yield from ((origin, destination, longest_m) for origin in (headshunt, *served) if origin != destination)
