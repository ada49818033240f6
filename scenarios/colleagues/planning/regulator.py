"""The dispatcher's judgement: which train next, on which track, and whether there is room.

A train is accepted only when a track is certain to be free for it, so trains never lock each other
in. A train too long for its track blocks the way in behind it, so nothing is accepted against it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache

from fsm.categories import goes_first
from fsm.core.clock import HOUR, SECOND
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service, wagons_on
from scenarios.colleagues.colleague import Duty
from scenarios.colleagues.duties.permit import Permits
from scenarios.colleagues.notes.closures import Closures
from scenarios.colleagues.notes.trains import TrainNotes, TrainRecord
from scenarios.colleagues.planning.sets import SET_MOVE_MS, SetPlanner
from scenarios.timetable.tracks import fit_tracks

_PRIORITY_MS = 150 * SECOND  # a little more than the time within which two trains approach together
_SOON_MS = HOUR


@lru_cache(maxsize=256)
def _rooms_between(site: PlaceLayout, origin: str, destination: str) -> list[tuple[str, float]]:
    ways = ((track, site.routes_for(origin, destination, track)) for track in site.running_tracks)
    return [(track, min(route.room_m for route in routes)) for track, routes in ways if routes]


def _arrival(service: Service) -> int:
    return service.arrive_ms


class Regulator(Duty):
    def set_up(self) -> None:
        self._notes, self.closures, self._permits = self.uses(TrainNotes), self.uses(Closures), self.uses(Permits)
        self._booked: list[Service] = []  # by their arrival
        self._indexed = self._longest_ms = 0
        self._rankings: dict[object, list[str]] = {}
        self._sets = SetPlanner(self.view, SET_MOVE_MS)

    def in_hand(self) -> list[TrainRecord]:
        """Trains accepted or here, that have not left."""
        entries = (e for e in self._notes.entries.values() if not e.seen.is_out)
        return [e for e in entries if e.due_ms is not None or e.seen.track]

    def must_shunt(self, entry: TrainRecord) -> bool:
        service, asked = entry.service, self.states.get(f"shunt:{entry.train}", "idle") != "idle"
        if service.is_set and not service.siding:
            return asked or self.site.tracks.get(entry.seen.track) == "siding"
        if not service.siding or entry.seen.track not in ("", service.track):
            return False
        wagons = self.services[wagons_on(service.siding)]
        return asked or self.train_state(wagons.number) == wagons.first_state

    def _rooms(self, service: Service) -> dict[str, float]:
        """The tracks that the train could ever use, with the length that each takes."""
        stabled = {
            entry.seen.track for entry in self.in_hand() if not (entry.service.destination or entry.service.becomes)
        }
        fit = fit_tracks(self.site, service) if service.category or service.electric else ()
        return {
            track: room_m
            for track, room_m in _rooms_between(self.site, service.origin, service.destination or service.onward)
            if (track not in stabled or not service.destination)
            and track not in self.closures.tracks
            and (track in fit or not fit)
            and (track == service.track or not service.siding or service.track in stabled)
        }

    def _suitable(self, service: Service) -> list[str]:
        """The tracks that suit the train, the best first."""
        rooms = self._rooms(service)
        if (ranked := self._rankings.get(key := (service, len(self.services), *rooms))) is None:
            ranked = self._rankings[key] = self._ranked(service, rooms)
        if service.is_set:
            placed = {entry.train: entry.seen.track for entry in self.in_hand() if entry.seen.on_track}
            planned = self._sets.plan(placed, {}, self.closures.tracks).tracks.get(service.number)
            return sorted(ranked, key=lambda track: track != planned)
        return ranked

    def _ranked(self, service: Service, rooms: dict[str, float]) -> list[str]:
        fitting = [track for track, room_m in rooms.items() if service.length_m <= room_m] or list(rooms)
        wanted = {other.track for other in self._here_with(service)}

        def speed_mps(track: str) -> float:
            return self.site.routes_for(service.origin, service.destination or service.onward, track)[-1].speed_mps

        # A train that stays leaves the through line to those that do not.
        by_speed = sorted(fitting, key=lambda track: -speed_mps(track))
        stays = not service.destination or service.depart_ms - service.arrive_ms > 300 * SECOND
        return sorted(by_speed[::-1] if stays else by_speed, key=lambda t: (t != service.track, t in wanted))

    def _here_with(self, service: Service) -> Iterator[Service]:
        """The other trains that are booked on a track while it is here."""
        services = self.services
        if len(services) != self._indexed:  # an instructor can add trains
            self._booked = sorted((s for s in services.values() if s.track), key=_arrival)
            self._longest_ms = max((s.depart_ms - s.arrive_ms for s in self._booked), default=0)
            self._indexed = len(services)
        first = bisect_left(self._booked, service.arrive_ms - self._longest_ms, key=_arrival)
        near = self._booked[first : bisect_right(self._booked, service.depart_ms, key=_arrival)]
        return (other for other in near if service.arrive_ms <= other.depart_ms and other is not service)

    def overlong(self, service: Service) -> bool:
        rooms = self._rooms(service).values()
        return bool(service.origin and (rooms or not self.closures.tracks)) and all(service.length_m > m for m in rooms)

    def _overhangs(self, entry: TrainRecord) -> bool:
        route = self.site.routes.get(("arrival", entry.service.origin, entry.seen.track))
        return self.overlong(entry.service) or (route is not None and entry.service.length_m > route.room_m)

    def is_locked_in(self, entry: TrainRecord) -> bool:
        """Whether it overhangs its track, and can leave only once an opposing train has been let in."""
        opposing = (e for e in self.in_hand() if e.service.origin == entry.service.destination and not e.seen.is_in)
        return entry.seen.halted_ms is not None and not entry.seen.is_in and any(e.due_ms is not None for e in opposing)

    def is_misplaced(self, entry: TrainRecord) -> bool:
        """Whether the track ordered for a train is taken, too short, or the only one for another."""
        if any(other is not entry and other.seen.track == entry.seen.track for other in self.in_hand()):
            return True
        wrong = entry.seen.track not in self._suitable(entry.service) or "" in self._reservations().values()
        return wrong and "" not in self._reservations(anew=entry).values()

    def _reservations(self, anew: TrainRecord | None = None) -> dict[str, str]:
        """A track for each train in hand: those that have one keep it, and the rest choose in turn."""
        entries = self.in_hand()
        tracks = {entry.train: entry.seen.track for entry in entries if entry.seen.track and entry is not anew}
        waiting = [entry for entry in entries if entry.train not in tracks]
        for entry in sorted(waiting, key=lambda entry: len(self._suitable(entry.service))):
            tracks[entry.train] = self._choose(entry.service, tracks)
        return tracks

    def _choose(self, service: Service, tracks: dict[str, str]) -> str:
        entries = self._notes.entries
        # A train that the next station has accepted is sure to leave its track.
        held = {track for train, track in tracks.items() if entries[train].leave_ms is None}
        free = [track for track in self._suitable(service) if track not in held]
        return min(free, key=lambda track: track in tracks.values() and track != service.track, default="")

    def cause_to_refuse(self, service: Service) -> str:
        others = [entry for entry in self.in_hand() if entry.service is not service]
        ahead = sum(entry.service.origin == service.origin and not entry.seen.is_in for entry in others)
        if self._notes.has_train_out(service.origin) or ahead >= len(self.site.lines[service.origin].sections):
            return "line-busy"
        if any(e.service.kind == "pmd" and e.service.origin == service.origin and not e.seen.is_in for e in others):
            return "line-busy"
        if (
            self.crowds_out_a_permit(service)
            or self._shuts_out_a_neighbour(service)
            or any(self._shunts(entry) for entry in others)
        ):
            return "no-room"
        blocking = [e for e in others if not e.seen.is_in and (self._overhangs(e) or self.overlong(service))]
        if any(entry.service.origin != service.origin for entry in blocking):
            return "no-room"
        tracks = {train: track for train, track in self._reservations().items() if train != service.number}
        return "no-room" if "" in tracks.values() or not self._choose(service, tracks) else ""

    def _shuts_out_a_neighbour(self, service: Service) -> bool:
        """Whether it would take the last track, and wait there for a station that is waiting for that track."""
        for line, border in self.view.borders.items():
            if not border.yields or service.origin == line or service.destination not in (line, ""):
                continue
            ends = [e.service.destination for e in self.in_hand() if e.service is not service and e.leave_ms is None]
            if sum(end in (line, "") for end in ends) + 1 < len(self.site.running_tracks):
                continue
            coming = [s for s in self.services.values() if s.origin == line and not self._notes.has_come(s)]
            soon_ms = max(self.now_ms, service.depart_ms) + _SOON_MS
            if any(line in ends or (service.destination and other.arrive_ms < soon_ms) for other in coming):
                return True
        return False

    def _shunts(self, entry: TrainRecord) -> bool:
        if entry.service.is_set and not entry.service.siding:
            return self.states[f"shunt:{entry.train}"] != "idle"
        return self.must_shunt(entry) and entry.seen.halted_ms is not None

    def can_shunt(self, entry: TrainRecord) -> bool:
        """A set is brought out of its siding only when a track is free for it."""
        if self.site.tracks.get(entry.seen.track) != "siding":
            return True
        taken = {other.seen.track for other in self.in_hand()} | self.closures.tracks
        return not taken.issuperset(self.site.stabling.moves.get(entry.seen.track, ()))

    def crowds_out_a_permit(self, service: Service) -> bool:
        """Whether it would take the last track while waiting for a permit that comes on a train."""
        line = service.destination
        if not line or self.states[f"permit:{line}"] in ("stored", "here") or service.turns_back:
            return False
        coming = [s for s in self.services.values() if s.origin == line and not self._notes.has_come(s)]
        stuck = [
            entry
            for entry in self.in_hand()
            if entry.service is not service and entry.service.destination in (line, "")
            if self._permits.carrier(line) != entry.train
            if entry.leave_ms is None and (entry.seen.track or self._notes.has_block(entry.service.origin))
        ]
        return any(s is not service for s in coming) and (
            len(stuck) + 1 >= len(self.site.running_tracks) or self.overlong(service)
        )

    def first_on_its_line(self, entry: TrainRecord) -> bool:
        coming = [e for e in self.in_hand() if e.service.origin == entry.service.origin and not e.seen.is_in]
        return not coming or coming[0] is entry

    def can_leave_ms(self, entry: TrainRecord) -> int:
        service = entry.service
        if not service.origin:
            return service.depart_ms + service.late_ms
        here_ms = entry.seen.halted_ms or max(entry.due_ms or 0, self.now_ms)
        return max(service.depart_ms, here_ms + service.dwell_ms) if service.stops else here_ms

    def can_go_next(self, entry: TrainRecord) -> bool:
        """Whether the train is here, or is the next to come and goes straight on."""
        if self.must_shunt(entry):
            return False
        coming = entry.due_ms is not None and self.first_on_its_line(entry) and not entry.service.turns_back
        if coming and entry.unannounced and not entry.seen.is_in:  # nobody has kept a track for it
            return bool(entry.seen.track)
        return entry.seen.is_in or coming

    def track_for(self, entry: TrainRecord) -> str:
        """A track that the train can be let onto now, if there is one."""
        number = entry.train
        unannounced = not self._notes.has_block(entry.service.origin)
        if unannounced and self.crowds_out_a_permit(entry.service):
            return ""
        tracks = self._reservations()
        busy = {other.seen.track for other in self.in_hand() if other is not entry}
        promised = {track for train, track in tracks.items() if train != number and track != tracks[number]}
        choices = [tracks[number], *self._suitable(entry.service)]
        if not tracks[number] and entry.leave_ms is not None:
            choices += self._rooms(entry.service)  # its own is taken, but it can run through on a short one
        return next((track for track in choices if track and track not in busy | promised), "")

    def next_to_let_in(self) -> TrainRecord | None:
        """Arrivals are signalled one at a time, in this order."""
        coming = [e for e in self.in_hand() if not e.seen.is_in and e.service.origin and self.first_on_its_line(e)]
        able = [e for e in coming if self.view.routes.get(e.train, "arrival") or (e.on_its_way and self._can_order(e))]
        first = min(able, key=self._turn, default=None)
        ahead = [entry for entry in able if first and self._has_priority(entry, first)]
        return min(ahead, key=self._turn, default=first)

    def _can_order(self, entry: TrainRecord) -> bool:
        """Not while its end is set for a through train, which waits to be let in itself."""
        line, live = entry.service.origin, self.view.routes.live()
        ways_out = (o.route for o in live if o.route.kind == "departure" and not self.trains[o.train].is_in)
        barred = any(out.neighbour != line and self.site.at_one_end(out.neighbour, line) for out in ways_out)
        return not barred and bool(self.track_for(entry))

    def gives_way(self, entry: TrainRecord) -> bool:
        """Whether the train to be let in first comes by another line at the same end, and has no route yet."""
        line, ends = entry.service.origin, self.site.at_one_end
        if not any(other != line and ends(other, line) for other in self.site.lines):
            return False
        first = self.next_to_let_in() or entry
        return (
            first is not entry and ends(first.service.origin, line) and not self.view.routes.get(first.train, "arrival")
        )

    def _has_priority(self, entry: TrainRecord, other: TrainRecord) -> bool:
        """By its kind, over a train that approaches together with it."""
        together = (entry.due_ms or 0) <= (other.due_ms or 0) + _PRIORITY_MS
        by_kind = goes_first(entry.service.category, other.service.category)
        return by_kind and together and self._overhangs(entry) <= self._overhangs(other)

    def _turn(self, entry: TrainRecord) -> tuple[bool, int]:
        # A train that overhangs its track keeps its block white, and then no other can be let in.
        head_start_ms = _PRIORITY_MS if entry.service.origin == self.site.priority else 0
        return self._overhangs(entry), (entry.due_ms or 0) - head_start_ms
