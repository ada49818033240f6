"""The trains of a hub's timetable, and the ways through it that each can take."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from fsm.categories import CATEGORIES, EMPTY_STOCK, PASSENGERS
from fsm.core import settings
from fsm.core.names import find
from fsm.core.phrase import Phrase, series
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from scenarios.schema import TrainConfig

if TYPE_CHECKING:  # every place's timetable passes through here, and a small one starts sooner without it
    from fsm.hub.layout import Hub, Journey

_PASSENGER_M = 260  # a train of no kind, up to this long, is brought to a platform if one is free
_LONGEST_ENGINE_M = 50


class Passage(NamedTuple):
    """One way through the station: onto a track, and off it again."""

    track: str
    arrival: Journey | None
    departure: Journey | None
    headshunt: str  # for an engine of the depot
    tracks: frozenset[str]  # those that must be kept for it, as the edges are named


def journey_over(hub: Hub, kind: str, line: str, track: str, via: str) -> Journey | None:
    return hub.journeys.get((kind, line, f"{track}/{via}")) or hub.journeys.get((kind, line, track))


def passage(hub: Hub, service: Service, track: str) -> Passage | None:
    """Whatever its length. A variant applies only on the booked track."""
    via = service.via if track == service.track else ""
    ends = ("arrival", service.origin), ("departure", service.destination)
    arrival, departure = (journey_over(hub, kind, line, track, via) for kind, line in ends)
    headshunt = hub.headshunt_for(service.origin or service.destination, track) if service.depot else ""
    if (service.origin and not arrival) or (service.destination and not departure) or (service.depot and not headshunt):
        return None
    used = [
        journey.tracks for journey in (arrival, departure, hub.journeys.get(("shunt", headshunt, track))) if journey
    ]
    standing = {name for stand in hub.stands.values() if stand.role in ("", "engines") for name in stand.tracks}
    return Passage(track, arrival, departure, headshunt, hub.stands[track].tracks.union(*used) & standing)


def reached_from(hub: Hub, service: Service, way: Passage, place: str) -> Passage | None:
    """The same way, for a train that must be shunted onto it from where it stands."""
    for name in sorted(hub.stands, key=lambda name: name != way.headshunt):
        stand, onto = hub.stands[name], hub.journeys.get(("shunt", name, way.track))
        fits = stand.role == "headshunt" and service.length_m <= stand.room_m
        if fits and onto and way.track != place and (name == place or ("shunt", place, name) in hub.journeys):
            return way._replace(headshunt=name, tracks=way.tracks | (onto.tracks - stand.tracks))
    return None


def passages(hub: Hub, service: Service) -> tuple[Passage, ...]:
    """Those that fit the train: its booked one first, and then the handiest."""
    return _passages(hub, service._replace(number="", arrive_ms=0, depart_ms=0, late_ms=0, becomes="", formed_from=""))


@lru_cache(maxsize=1024)
def _passages(hub: Hub, service: Service) -> tuple[Passage, ...]:
    found = []
    for track, stand in hub.stands.items():
        barred = stand.role and not (stand.role == "engines" and service.engine and track == service.track)
        way = None if barred else passage(hub, service, track)
        room_m = way.arrival.room_m if way and way.arrival else stand.room_m
        if (
            way
            and service.length_m <= room_m
            and not (way.arrival and way.arrival.joins_midway and hub.reverses(service))
        ):
            found.append(way)

    def handicap(way: Passage) -> tuple[bool, ...] | tuple[int, ...]:
        journeys = [journey for journey in (way.arrival, way.departure) if journey]
        for_passengers = service.stops and service.length_m <= _PASSENGER_M and not service.engine
        if service.category:
            for_passengers = CATEGORIES[service.category].carries in (PASSENGERS, EMPTY_STOCK)
        misplaced = service.stops and for_passengers != (hub.stands[way.track].platform_m > 0)
        by_hand = sum(len(journey.guarded) + journey.spoken for journey in journeys)
        turnouts = sum(position == "reverse" for journey in journeys for _, position in journey.points)
        return way.track != service.track, by_hand, misplaced, len(way.tracks), turnouts

    return tuple(sorted(found, key=handicap))


def as_booked(service: Service, train: TrainConfig, site: PlaceLayout) -> Service | Phrase:
    hub = site.as_hub
    if key := next((key for key in ("shunt", "pmd", "unmarked") if getattr(train, key)), ""):
        return Phrase("A place of kind “{kind}” has no “{key}”.", kind=site.kind, key=key)
    origin, destination = (end if end in site.lines else "" for end in (service.origin, service.destination))
    depot = (origin, destination) != (service.origin, service.destination)
    if depot and not (origin or destination):
        return Phrase("An engine of the depot comes from a neighbour or goes to one.")
    engine = depot or train.engine or train.kind == "Lv"
    length_m = settings.ENGINE_M if engine and "length" not in train.model_fields_set else service.length_m
    if (depot or train.engine) and length_m > _LONGEST_ENGINE_M:
        return Phrase("A light engine can be at most {limit} m long.", limit=_LONGEST_ENGINE_M)
    service = service._replace(origin=origin, destination=destination, length_m=length_m, depot=depot, engine=engine)
    # A train that must turn cannot pass, whatever the timetable says.
    service = service._replace(stops=service.stops or hub.reverses(service))
    if train.via and not service.track:
        return Phrase("“{key}” is missing.", key="track")
    if train.via:
        ends = (("arrival", origin), ("departure", destination))
        variants = [label.partition("/") for kind, line, label in hub.journeys if (kind, line) in ends]
        known = dict.fromkeys(via for track, _, via in variants if via and track == service.track)
        if (via := find(train.via, known)) is None:
            return Phrase(
                "This train's track has no way “{via}”. It has: {known}.",
                via=train.via[:80],
                known=series(known or "–"),
            )
        service = service._replace(via=via)
    ways = passages(hub, service)
    if service.track and not (ways and ways[0].track == service.track):
        if not passage(hub, service, service.track):
            return Phrase("No route joins this train's ends over its track.")
        if hub.stands[service.track].role and not engine:
            return Phrase("Only a light engine may use track {track}.", track=service.track)
        if service.via or not (ways and origin and destination):  # else the dispatcher finds it a longer one
            return Phrase("This train does not fit track {track} by that way.", track=service.track)
    if not ways:
        longest = max((hub.stands[way.track].room_m for way in passages(hub, service._replace(length_m=1))), default=0)
        return Phrase("No track between these ends holds more than {limit} m.", limit=longest)
    return service
