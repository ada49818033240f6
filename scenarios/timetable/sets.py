"""Which arrival becomes which departure, and where the other departures' sets stand at the start.

docs/files.md states the rule for readers.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from math import inf

from fsm.categories import CATEGORIES, EMPTY_STOCK, PASSENGERS
from fsm.core import settings
from fsm.core.clock import HOUR, MINUTE, SECOND
from fsm.core.phrase import Phrase
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from scenarios.timetable.tracks import fit_tracks, reachable_tracks

Report = Callable[[str, Phrase], None]  # of a train, and what is wrong with it
_TURN_MS = settings.TURN_BACK_S * SECOND
_LAYOVER_MS = settings.LAYOVER_S * SECOND
_OTHER_LINE_MS = 10 * MINUTE  # at least, for a set that is to leave by another line than it came by


class Sets:
    """Links one place's trains. `measured` are those whose length the file gives."""

    def __init__(
        self, site: PlaceLayout, services: Iterable[Service], measured: Collection[str], report: Report
    ) -> None:
        self._site, self._measured, self._report = site, measured, report
        self.services = {service.number: service for service in services}

    @property
    def _arrivals(self) -> list[Service]:
        """Those that end here and become nothing yet."""
        return [s for s in self.services.values() if s.is_set and s.origin and not s.becomes]

    @property
    def _departures(self) -> list[Service]:
        """Those that start here and have no set yet."""
        return [s for s in self.services.values() if not (s.origin or s.depot or s.formed_from)]

    def link_as_written(self, becomes: Mapping[str, str]) -> None:
        for number, other in becomes.items():
            if cause := self._why_not(self.services[number], other):
                self._report(number, cause)
            else:
                self._link(self.services[number], self.services[other])

    def _why_not(self, arrival: Service, number: str) -> Phrase | None:
        departure, names = self.services.get(number), {"train": arrival.number, "other": number}
        if not (arrival.is_set and arrival.origin):
            return Phrase("Train {train} can become {other} only if it stops and ends on a track here.", **names)
        if departure is None or not (departure.is_set and departure.destination) or departure.siding:
            return Phrase("Train {train} becomes {other}, but no such train starts here.", **names)
        if departure.formed_from:
            return Phrase("Train {train} becomes {other}, and so does another train.", **names)
        if departure.depart_ms < arrival.arrive_ms:
            return Phrase("Train {train} becomes {other}, which leaves before it arrives.", **names)
        if not self._have_one_length(arrival, departure):
            return Phrase("Train {train} becomes {other}, so the two must have one length.", **names)
        if not self._share_a_track(arrival, departure):
            return Phrase("Train {train} becomes {other}, but no track has routes for both.", **names)
        return None

    def _have_one_length(self, arrival: Service, departure: Service) -> bool:
        both_given = arrival.number in self._measured and departure.number in self._measured
        return arrival.length_m == departure.length_m or not both_given

    def _joined(self, arrival: Service, departure: Service) -> tuple[Service, Service]:
        length_m = (arrival if arrival.number in self._measured else departure).length_m
        return (
            arrival._replace(becomes=departure.number, onward=departure.destination, length_m=length_m),
            departure._replace(formed_from=arrival.number, length_m=length_m),
        )

    def _share_a_track(self, arrival: Service, departure: Service) -> bool:
        way_in, way_out = (reachable_tracks(self._site, service) for service in self._joined(arrival, departure))
        return not set(way_in).isdisjoint(way_out)

    def _link(self, arrival: Service, departure: Service) -> None:
        self.services |= {service.number: service for service in self._joined(arrival, departure)}

    def stand_as_written(self) -> bool:
        """Whether each departure can stand on a track of its own from the start, and be in nobody's way."""
        sets = self._departures
        tracks = self._tracks_for(sets)
        return len(tracks) == len(sets) and not any(self._is_wanted(tracks[s.number], s) for s in sets)

    def _is_wanted(self, track: str, departure: Service) -> bool:
        """Whether another train is booked on the track before this one leaves."""
        edges = self._site.edges_of(track)
        others = (s for s in self.services.values() if s.track and s.arrive_ms < departure.depart_ms)
        return any(not edges.isdisjoint(self._site.edges_of(other.track)) for other in others)

    def link_the_rest(self) -> None:
        """The plainest turn-rounds are found first, so that no other departure takes their sets."""
        rounds: tuple[Callable[[Service, Service, int], bool], ...] = (
            lambda arrival, departure, gap_ms: gap_ms <= HOUR and arrival.track == departure.track != "",
            lambda arrival, departure, gap_ms: gap_ms <= HOUR and arrival.origin == departure.destination,
            lambda arrival, departure, gap_ms: gap_ms >= _OTHER_LINE_MS,
        )
        for suits in rounds:
            coming, here = sorted(self._arrivals, key=lambda s: -s.arrive_ms), list[Service]()
            for departure in sorted(self._departures, key=lambda s: s.depart_ms):
                while coming and coming[-1].arrive_ms + _TURN_MS <= departure.depart_ms:
                    here.append(coming.pop())
                suited = (a for a in reversed(here) if suits(a, departure, departure.depart_ms - a.arrive_ms))
                if arrival := next((a for a in suited if self._can_become(a, departure)), None):
                    here.remove(arrival)
                    self._link(arrival, departure)

    def _can_become(self, arrival: Service, departure: Service) -> bool:
        loads = {CATEGORIES[s.category].carries for s in (arrival, departure) if s.category}
        alike = len(loads) < 2 or loads == {PASSENGERS, EMPTY_STOCK}
        if not alike or (arrival.electric, arrival.engine) != (departure.electric, departure.engine):
            return False
        if arrival.track and departure.track not in ("", arrival.track):
            time_to_shunt = departure.depart_ms - arrival.arrive_ms >= _LAYOVER_MS
            if not (time_to_shunt and self._is_wanted(departure.track, departure)):
                return False
        return not self._why_not(arrival, departure.number)

    def _tracks_for(self, departures: Iterable[Service]) -> dict[str, str]:
        """A track of its own for each in turn, as far as they go."""
        tracks: dict[str, str] = {}
        taken: set[str] = set()
        for service in departures:
            choices = [service.track] if service.track else fit_tracks(self._site, service)
            if track := next((t for t in choices if taken.isdisjoint(self._site.edges_of(t))), ""):
                tracks[service.number] = track
                taken |= self._site.edges_of(track)
        return tracks

    def place(self, standing: Iterable[str], *, as_written: bool) -> None:
        """Stand each remaining departure on a track. `standing` are the tracks that vehicles have taken.

        Unless they can all stand `as_written`, one that is not wanted soon goes to a siding.
        """
        departures = self._departures
        if not as_written:
            departures.sort(key=lambda service: service.depart_ms)
            start_ms = min(service.arrive_ms for service in self.services.values())
            for service in self._in_sidings([s for s in departures if s.depart_ms > start_ms + _LAYOVER_MS], standing):
                self.services[service.number] = service
        departures = [service for service in departures if not self.services[service.number].stabled_on]
        tracks = self._tracks_for(departures)
        homeless = [service for service in departures if service.number not in tracks]
        self.services |= {number: self.services[number]._replace(track=track) for number, track in tracks.items()}
        for out in (self.services[number] for number in tracks if self.services[number].returns_as):
            self.services[out.returns_as] = self.services[out.returns_as]._replace(track=out.track)
        self.services |= {s.number: s for s in self._in_sidings(homeless, [*standing, *tracks.values()])}
        for service in (s for s in homeless if not self.services[s.number].stabled_on):
            cause = Phrase(
                "No train becomes this one, and no track or siding is left for it to stand on from the start."
            )
            self._report(service.number, cause)

    def _in_sidings(self, departures: Iterable[Service], standing: Iterable[str]) -> Iterator[Service]:
        stabling, services = self._site.stabling, self.services.values()
        taken = {*standing, *(s.stabled_on for s in services), *(s.siding for s in services)}
        for service in departures:
            tracks = fit_tracks(self._site, service)
            for siding in stabling.sidings if service.is_set and not service.siding else ():
                way_out = any(stabling.allows(siding, track, service.length_m) for track in tracks)
                if way_out and siding not in taken and not self._is_wanted(siding, service):
                    taken.add(siding)
                    yield service._replace(stabled_on=siding)
                    break

    def check_room(self) -> None:
        """The vehicles that never leave must leave a track for the trains."""
        site, staying = self._site, [s for s in self.services.values() if not (s.destination or s.depot or s.becomes)]
        tracks = {track for service in staying for track in reachable_tracks(site, service)}
        shortest_m = min((service.length_m for service in staying if service.is_set), default=inf)
        sidings = (s for s in site.stabling.sidings if any(site.stabling.allows(t, s, shortest_m) for t in tracks))
        room = max(len(tracks.union(sidings)) - 1, int(len(site.running_tracks) > 1))
        for service in sorted(staying, key=lambda service: service.arrive_ms)[room : room + 1] if tracks else ():
            self._report(service.number, Phrase("Trains that end here would fill every running track."))
