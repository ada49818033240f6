"""The plan of the platforms: which train gets which track, and which sets are put away and brought back.

The plan is made afresh from how things stand, so it holds after anything that a person has done. It goes through the
next trains in order and gives each a track. When one finds its booked track or all its tracks taken, the set that is
wanted last is sent to a siding, and joins the queue again shortly before it is to leave.
"""

import heapq
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, islice
from typing import NamedTuple

from fsm.core import settings
from fsm.core.clock import MINUTE, NEVER, SECOND
from fsm.core.phrase import Phrase
from fsm.live_view import LiveView
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from scenarios.timetable.tracks import can_leave_from, fit_tracks

SET_MOVE_MS = 15 * MINUTE  # for a shunter to put a set away, with the keys fetched and taken back
_LAYOVER_MS = settings.LAYOVER_S * SECOND
_TRAINS_AHEAD = 30
_KEPT_AHEAD_MS = 7 * MINUTE  # a track is kept for a train from its acceptance, about this long before it arrives
_FREE_AFTER_MS = 2 * MINUTE  # of a departure
_BACK_AHEAD_MS = 7 * MINUTE  # a set should be at its platform this long before it leaves
_LEEWAY_MS = 25 * MINUTE  # it may be fetched this much sooner, so that a lull can be used
_REPLAN_MS = 10 * MINUTE
_MOST_ATTEMPTS = 6
_ON_ITS_WAY = ("due", "approaching", "waiting")


class SetMove(NamedTuple):
    """A standing set's next move. It is made in a lull after `from_ms`, and at `by_ms` whatever else is due."""

    to: str
    from_ms: int
    by_ms: int
    why: Phrase


class PlatformPlan(NamedTuple):
    tracks: dict[str, str]  # for each train that is yet to come
    moves: dict[str, SetMove]  # by the number that the set has now


@dataclass(eq=False)
class _Stay:
    """One train's or set's time on one track."""

    train: Service
    leaves_as: Service | None
    from_ms: int
    until_ms: int
    origin: str = ""  # the track that it is to be shunted from
    track: str = ""
    stands: bool = False  # on `track` or on `origin`, already
    fixed: bool = False  # it has been promised its track, or is being shunted

    @property
    def wanted_ms(self) -> int:
        return self.leaves_as.depart_ms if self.leaves_as else NEVER


class SetPlanner:
    """Plans for one seat. `move_ms` is about how long it takes to put a set away at this place."""

    def __init__(self, view: LiveView, move_ms: int) -> None:
        self._view, self._move_ms = view, move_ms
        self._indexed = 0
        self._arrivals: list[Service] = []
        self._departures: list[Service] = []
        self._has_sets = False
        self._planned_for: object = None
        self._plan = PlatformPlan({}, {})

    def _index(self) -> None:
        services = self._view.services
        if len(services) != self._indexed:  # an instructor can add trains
            self._indexed, self._has_sets = len(services), any(service.is_set for service in services.values())
            self._arrivals = sorted((s for s in services.values() if s.origin), key=lambda s: -s.arrive_ms)
            self._departures = sorted((s for s in services.values() if s.destination), key=lambda s: -s.depart_ms)

    def _pending(self, trains: list[Service], states: Collection[str]) -> Iterator[Service]:
        """Those that are in one of these states, the soonest first. The past ones are struck off the list."""
        state_of = self._view.states
        while trains and state_of[f"train:{trains[-1].number}"] in ("gone", "stabled"):
            trains.pop()
        return (service for service in reversed(trains) if state_of[f"train:{service.number}"] in states)

    def is_lull(self, span_ms: int, lines: Collection[str], besides: str) -> bool:
        """Whether no other train is to come or go by these lines for this long."""
        self._index()
        until_ms = self._view.now_ms + span_ms
        coming = (s for s in self._pending(self._arrivals, _ON_ITS_WAY) if s.origin in lines)
        waiting = self._pending(self._departures, (*_ON_ITS_WAY, "standing", "started"))
        going = (s for s in waiting if s.destination in lines and s.number != besides)
        arrival, departure = next(coming, None), next(going, None)
        return not ((arrival and arrival.arrive_ms < until_ms) or (departure and departure.depart_ms < until_ms))

    def plan(self, standing: Mapping[str, str], promised: Mapping[str, str], closed: Collection[str]) -> PlatformPlan:
        """`standing` and `promised` give each train's track: where it is, and where it has been told to go."""
        self._index()
        if not self._has_sets:
            return self._plan
        key = dict(standing), dict(promised), set(closed), self._indexed, self._view.now_ms // _REPLAN_MS
        if key != self._planned_for:
            banned: set[tuple[str, str]] = set()
            for _ in range(_MOST_ATTEMPTS):
                attempt = _Attempt(self._view.site, self._view.now_ms, self._move_ms, closed, banned)
                if not (regret := attempt.run(self._stays(standing, promised))):
                    break
                banned |= regret
            self._planned_for, self._plan = key, attempt.plan
        return self._plan

    def _stays(self, standing: Mapping[str, str], promised: Mapping[str, str]) -> Iterator[_Stay]:
        services, now_ms = self._view.services, self._view.now_ms
        coming = (s for s in self._pending(self._arrivals, _ON_ITS_WAY) if s.number not in standing)
        for service in (*map(services.__getitem__, standing), *islice(coming, _TRAINS_AHEAD)):
            train, stands = service.number, service.number in standing
            leaves_as = services[service.becomes] if service.becomes else service if service.destination else None
            from_ms = now_ms if stands or train in promised else max(now_ms, service.arrive_ms - _KEPT_AHEAD_MS)
            leaves_ms = leaves_as.depart_ms if leaves_as else service.arrive_ms if service.depot else NEVER
            track = promised.get(train) or standing.get(train, "")
            until_ms, fixed = max(leaves_ms, from_ms) + _FREE_AFTER_MS, stands and track != standing[train]
            yield _Stay(service, leaves_as, from_ms, until_ms, "", track, stands, fixed)


class _Attempt:
    """One pass through the trains. `banned` are pairs of a train and a track that an earlier pass has regretted."""

    def __init__(
        self, site: PlaceLayout, now_ms: int, move_ms: int, closed: Collection[str], banned: Collection[tuple[str, str]]
    ) -> None:
        self._site, self._now_ms, self._move_ms, self._banned = site, now_ms, move_ms, banned
        self._closed = {edge for track in closed for edge in site.edges_of(track)}
        self._holders: dict[str, _Stay] = {}  # the last on each piece of track
        self._bookings: list[_Stay] = []
        self._queue: list[tuple[int, int, _Stay]] = []
        self._order = count()
        self._regret: set[tuple[str, str]] = set()
        self.plan = PlatformPlan({}, {})

    def run(self, stays: Iterator[_Stay]) -> set[tuple[str, str]]:
        """Make the plan. If a train was left with no track, returns the choices that the next pass should avoid."""
        placed = []
        for stay in stays:
            if stay.track:
                self._hold(stay, stay.track)
                placed.append(stay)
            else:
                self._enqueue(stay)
                self._bookings += [stay] * bool(stay.train.track)
        for stay in placed:
            if stay.stands and not stay.fixed and stay.train.is_set and not stay.train.becomes:
                self._move_on(stay)
        while self._queue:
            self._place(heapq.heappop(self._queue)[2])
        return self._regret

    def _enqueue(self, stay: _Stay) -> None:
        heapq.heappush(self._queue, (stay.from_ms, next(self._order), stay))

    def _hold(self, stay: _Stay, track: str) -> None:
        stay.track = track
        for edge in self._site.edges_of(track):
            self._holders[edge] = stay

    def _holders_of(self, track: str) -> list[_Stay]:
        edges = sorted(self._site.edges_of(track))
        return list(dict.fromkeys(self._holders[edge] for edge in edges if edge in self._holders))

    def _free_ms(self, track: str) -> int:
        return max((holder.until_ms for holder in self._holders_of(track)), default=0)

    def _is_booked(self, track: str, stay: _Stay) -> bool:
        others = (other for other in self._bookings if other is not stay and other.train.track == track)
        return any(other.from_ms < stay.until_ms and stay.from_ms < other.until_ms for other in others)

    def _move_on(self, stay: _Stay) -> None:
        """Plan the next move of a set that cannot, or should not, leave from where it stands."""
        site, track, train = self._site, stay.track, stay.train
        halfway = site.tracks[track] != "running" and track not in site.stabling.sidings
        if halfway and stay.wanted_ms - self._now_ms >= _LAYOVER_MS and self._put_away(stay, stay):
            return
        fit = fit_tracks(site, train)
        misplaced = bool(fit) and track != fit[0] and bool(train.track or track in site.stabling.sidings)
        misplaced &= bool(train.track) or not set(fit[:1]) <= set(site.stabling.sidings)
        has_time = stay.wanted_ms - self._now_ms > self._move_ms
        if halfway or (stay.leaves_as and (not can_leave_from(site, train, track) or (misplaced and has_time))):
            self._fetch(stay, 0, at_once=halfway)

    def _fetch(self, stay: _Stay, not_before_ms: int, *, at_once: bool = False) -> None:
        from_ms = max(stay.wanted_ms - self._move_ms - _BACK_AHEAD_MS, not_before_ms, self._now_ms)
        back = _Stay(stay.train, stay.leaves_as, self._now_ms if at_once else from_ms, stay.until_ms, stay.track)
        back.stands = stay.stands
        if self._options(back):
            stay.until_ms, stay.fixed = back.from_ms + self._move_ms, True
            back.until_ms = max(back.until_ms, stay.until_ms)
            self._enqueue(back)

    def _options(self, stay: _Stay) -> list[str]:
        site, train = self._site, stay.train
        way_out = fit_tracks(site, stay.leaves_as) if stay.leaves_as else ()
        if stay.origin:
            fit = [t for t in way_out or site.running_tracks if site.stabling.allows(stay.origin, t, train.length_m)]
        else:
            way_in = fit_tracks(site, train)
            fit = [track for track in way_in if track in way_out] or [*way_in]
        fit = [track for track in fit if self._closed.isdisjoint(site.edges_of(track))]
        return [track for track in fit if (train.number, track) not in self._banned] or fit

    def _place(self, stay: _Stay) -> None:
        if not (options := self._options(stay)):
            return
        way_out = stay.leaves_as.track if stay.leaves_as else ""
        booked = way_out if stay.origin else stay.train.track or way_out
        free = [track for track in options if self._free_ms(track) <= stay.from_ms]
        if booked in options and (booked in free or self._make_room([booked], stay)):
            track = booked
        elif free:
            track = min(free, key=lambda track: self._drawbacks(stay, track, options[0]))
        else:
            track = self._make_room(options, stay) or min(options, key=self._free_ms)
        self._settle(stay, track)

    def _drawbacks(self, stay: _Stay, track: str, best: str) -> tuple[bool, bool, bool, int]:
        """A track that leads to few lines is used where it can be, unless a set might be left stuck on it."""
        uses, stays_long = self._site.uses, not stay.origin and stay.wanted_ms - stay.from_ms >= _LAYOVER_MS
        return (
            bool(uses[track].platform_m) != bool(uses[best].platform_m),
            self._is_booked(track, stay),
            stays_long and len(self._free_sidings(stay, track)) < 2,
            self._site.lines_served[track],
        )

    def _settle(self, stay: _Stay, track: str) -> None:
        train, free_ms = stay.train.number, self._free_ms(track)
        if not stay.origin:
            self.plan.tracks[train] = track
        elif stay.stands and train not in self.plan.moves:
            why = Phrase("The set of train {train} is wanted on track {track}.", train=train, track=track)
            from_ms = max(stay.from_ms - _LEEWAY_MS, free_ms)
            self.plan.moves[train] = SetMove(track, from_ms, max(stay.from_ms, free_ms), why)
        if free_ms < NEVER:
            stay.until_ms = max(stay.until_ms, free_ms + _KEPT_AHEAD_MS)
            self._hold(stay, track)

    def _make_room(self, tracks: list[str], stay: _Stay) -> str:
        """Put away the set that is wanted last, and return its track."""
        idle = [
            (holders[0], track)
            for track in tracks
            if len(holders := self._holders_of(track)) == 1 and self._is_idle(holders[0], stay)
        ]
        # One that has yet to arrive may not get away in time.
        idle.sort(key=lambda pair: (pair[0].from_ms + 2 * self._move_ms > stay.from_ms, -pair[0].wanted_ms))
        for holder, track in idle:
            if self._put_away(holder, stay):
                return track
        # A train that has yet to come might leave these tracks free, or use one from which it can be put away.
        holders = [h for track in tracks for h in self._holders_of(track) if h.train.is_set or not h.train.track]
        regrets = [(holder, tracks) for holder in holders] + [(holder, [track]) for holder, track in idle]
        for holder, avoided in regrets:
            if not self._regret and holder.train.number in self.plan.tracks and set(self._options(holder)) - {*avoided}:
                self._regret = {(holder.train.number, track) for track in avoided}
        return ""

    def _is_idle(self, holder: _Stay, rival: _Stay) -> bool:
        """Whether it is a set that has time to be put away while the other train is here."""
        if holder.fixed or holder.origin or not holder.train.is_set or holder.train.siding:
            return False
        spare_ms = holder.wanted_ms - self._move_ms
        return holder.wanted_ms - holder.from_ms >= _LAYOVER_MS and spare_ms > rival.from_ms + _KEPT_AHEAD_MS

    def _free_sidings(self, stay: _Stay, track: str) -> list[str]:
        """Those that the set could be put away in from this track, and be brought back from."""
        site, train = self._site, stay.train
        way_out = fit_tracks(site, stay.leaves_as) if stay.leaves_as else None
        return [
            siding
            for siding in site.stabling.sidings
            if site.stabling.allows(track, siding, train.length_m)
            and all(self._free_ms(other) <= stay.from_ms for other in (siding, *site.stabling.in_line.get(siding, ())))
            and self._closed.isdisjoint(site.edges_of(siding))
            and (site.uses[siding].wired or not train.electric)
            and not self._is_booked(siding, stay)
            and (way_out is None or any(site.stabling.allows(siding, to, train.length_m) for to in way_out))
        ]

    def _put_away(self, holder: _Stay, rival: _Stay) -> bool:
        site, train = self._site, holder.train
        if not (siding := next(iter(self._free_sidings(holder, holder.track)), "")):
            return False
        if holder.stands and not train.becomes:
            why = Phrase(
                "The set of train {train} is not wanted soon, and track {track} is needed for train {other}.",
                train=train.number,
                track=holder.track,
                other=rival.train.number,
            )
            by_ms = rival.from_ms - self._move_ms - site.shunting_ends_ms
            self.plan.moves[train.number] = SetMove(siding, self._now_ms, by_ms, why)
        stabled = _Stay(train, holder.leaves_as, holder.from_ms, holder.until_ms, fixed=True)
        holder.until_ms, holder.fixed = min(rival.from_ms, holder.from_ms + 2 * self._move_ms), True
        self._hold(stabled, siding)
        if stabled.leaves_as:
            self._fetch(stabled, 0 if rival is holder else min(rival.until_ms, stabled.wanted_ms - self._move_ms))
        return True
