"""Observations for a journal of format 1, which stored none, estimated from its events.

A train is placed at each mark that its front passed, and is made to run from one to the next in time. A shunting
move passes no marks, so it is shown where it began until it has ended.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from math import sqrt
from typing import NamedTuple

from fsm.core.clock import SECOND, nearest
from fsm.core.machine import id_of, kind_of
from fsm.events import Added, Changed, Done, Event, Halted, Passed, Ready, Renumbered, Said, Turned
from fsm.observations import Booked, DeviceStates, Motion, Observation, WagonOrder
from fsm.observer import Observer, listed
from fsm.railway import Railway
from fsm.running.motion import traction_for
from fsm.running.track import Way
from fsm.timetable import IN_TRAIN
from scenarios.joined.stream import events_at
from scenarios.scenario import Scenario

_MOST_WAYS = 40  # that a train's body, or its run to the next mark, is followed over
_SHORT_OF_SIGNAL_M = 10


def estimated_observations(scenario: Scenario, events: Sequence[Event]) -> list[Observation]:
    found: list[Observation] = []
    for place, railway in zip(scenario.places, scenario.railways(), strict=True):
        estimator = _Estimator(railway, place.station.id if place is not scenario else "")
        for _, instant in groupby(events_at(place, scenario, events), key=lambda event: event.time_ms):
            estimator.take(list(instant))
        found += estimator.finish()
    return sorted(found, key=lambda observation: observation.time_ms)


class _Spot(NamedTuple):
    """A train's front, this far along the last of the ways that it covers."""

    ways: tuple[Way, ...]
    at_m: float

    @property
    def along_m(self) -> float:
        return sum(way.length_m for way in self.ways[:-1]) + self.at_m


def _along(way: Way, km: float) -> float:
    return (km - way.start_km) * (1000 if way.rising else -1000)


def _phases(first: Motion, metres: float, until_ms: int, *, starts: bool, stops: bool) -> list[Motion]:
    """Motions that cover this distance in the time: perhaps speeding up, then running evenly, then perhaps braking."""
    seconds, (push, brake) = (until_ms - first.time_ms) / SECOND, traction_for(first.length_m)
    lost = starts / (2 * push) + stops / (2 * brake)  # the metres lost to those two, for each squared m/s
    square = seconds**2 - 4 * lost * metres
    if not lost or square < 0:
        spans = [(metres / seconds, 0.0, seconds)]
    else:
        speed = (seconds - sqrt(square)) / (2 * lost)
        up_s, down_s = starts * speed / push, stops * speed / brake
        spans = [(0.0, push, up_s), (speed, 0.0, seconds - up_s - down_s), (speed, -brake, down_s)]
    phases = []
    for speed, acceleration, span_s in (span for span in spans if span[2] > 0):
        first = first._replace(speed_mps=round(speed, 4), acceleration=acceleration)
        phases.append(first._replace(along_m=round(first.along_m, 2), km=round(first.km, 5)))
        end_ms = min(first.time_ms + round(span_s * SECOND), until_ms - 1)
        first = first._replace(time_ms=end_ms, along_m=first.along_m + first.run_m(end_ms), km=first.km_at(end_ms))
    return phases


class _Estimator:
    """For one place. Its railway only says how things stand at the start, and is never run."""

    def __init__(self, railway: Railway, place: str) -> None:
        self._railway, self._place, self._site, self._plan = railway, place, railway.site, railway.site.plan
        self._observer = Observer(railway, place)
        self.found = list(self._observer.changes())
        self._states = dict(railway.states)
        self._now_ms = railway.now_ms
        self._marked: dict[tuple[str, str], list[Way]] = defaultdict(list)
        for way in self._plan.ways:
            for mark in way.marks:
                self._marked[mark.kind, mark.id].append(way)
        self._last: dict[str, tuple[int, _Spot]] = {}  # each train's last motion, as its index in `found`
        for index, motion in enumerate(self.found):
            if isinstance(motion, Motion):
                ways = tuple(self._plan.named[name] for name in motion.ways)
                self._last[motion.train] = index, _Spot(ways, _along(ways[-1], motion.km))
        self._speeds: dict[str, float] = {}  # of the trains that are under way, as they came to their last mark
        self._ready: set[str] = set()
        self._bound_for: dict[str, str] = {}  # the track that each shunting move was last called onto
        self._standing = (
            {track: [*names] for track, names in railway.yard.standing.items()} if self._site.siding else {}
        )
        self._consists: dict[str, list[str]] = {}
        self._serving = ""  # the train that last stood at the siding

    def take(self, instant: list[Event]) -> None:
        self._now_ms, coupled = instant[0].time_ms, 0
        for index, event in enumerate(instant):
            match event:
                case Passed(end="front"):
                    self._passed(event)
                case Halted():
                    self._halted(event)
                    self._speeds.pop(event.train, None)
                case Ready():
                    self._ready.add(event.train)
                    if event.train not in self._speeds:
                        self._stand_still(event.train)
                case Done() if event.action.verb in ("move-onto", "move-past"):
                    self._bound_for[event.action.train] = event.action.thing
                case Turned(_, train, successor) | Renumbered(_, train, successor) if train in self._last:
                    self._put(successor, self._last[train][1])
                    self._take_off(train)
                case Added():
                    self._railway.intervene(event)
                    states = (each for each in self._observer.changes() if isinstance(each, DeviceStates))
                    self.found += [each._replace(time_ms=self._now_ms) for each in states]
                case Changed():
                    before, self._states[event.device] = self._states.get(event.device, ""), event.state
                    kind, name = kind_of(event.device), id_of(event.device)
                    if kind == "train":
                        self._train_changed(name, before, event.state)
                    elif kind == "section" and event.state != "free":
                        self._book(event.device, [*instant[index:], *instant[index::-1]])
                    elif kind == "wagon":
                        self._move_wagon(name, event.state, coupled)
                        coupled += 1

    def finish(self) -> list[Observation]:
        """A train that is under way when the events end keeps its speed."""
        for train, speed_mps in self._speeds.items():
            index, spot = self._last[train]
            if isinstance(last := self.found[index], Motion):
                ways = (*spot.ways[:-1], *islice(self._onward(spot.ways[-1]), 2))
                self.found[index] = last._replace(ways=tuple(way.name for way in ways), speed_mps=speed_mps)
        return self.found

    def _onward(self, way: Way) -> Iterator[Way]:
        """This way and those after it, as the points lie."""
        next_way: Way | None = way
        for _ in range(_MOST_WAYS):
            if next_way is None:
                return
            yield next_way
            next_way = self._plan.onward(next_way, self._states)

    def _spot(self, train: str, way: Way, at_m: float) -> _Spot:
        """No points move under a train, so its body lies as they do."""
        ways, covered_m = [way], at_m
        for behind in islice(self._onward(way.back), 1, None):
            if covered_m >= self._railway.services[train].length_m:
                break
            ways.insert(0, behind.back)
            covered_m += behind.length_m
        return _Spot(tuple(ways), at_m)

    def _put(self, train: str, spot: _Spot) -> None:
        way, length_m = spot.ways[-1], self._railway.services[train].length_m
        where = tuple(each.name for each in spot.ways), round(spot.along_m, 2), round(way.km_at(spot.at_m), 5)
        ready_ms = 0 if train in self._ready else self._railway.services[train].depart_ms
        self._last[train] = len(self.found), spot
        self.found.append(Motion(self._now_ms, self._place, train, *where, way.rising, length_m, ready_ms=ready_ms))

    def _stand_still(self, train: str) -> None:
        if train in self._last:
            self._put(train, self._last[train][1])

    def _take_off(self, train: str) -> None:
        self._speeds.pop(train, None)
        if self._last.pop(train, None):
            self.found.append(Motion(self._now_ms, self._place, train))

    def _run_to(self, train: str, goals: Sequence[Way], km: float, *, stops: bool = False) -> bool:
        """Bring the train to this kilometre on one of these ways, and give its last motion the speed for that."""
        index, spot = self._last[train]
        turned = _Spot(tuple(way.back for way in reversed(spot.ways)), 0.0)
        turned = turned._replace(at_m=turned.ways[-1].length_m - spot.along_m + self._railway.services[train].length_m)
        for start in (spot, turned):
            ahead = list(self._onward(start.ways[-1]))
            if count := next((count for count, way in enumerate(ahead, 1) if way in goals), 0):
                end = _Spot((*start.ways, *ahead[1:count]), _along(ahead[count - 1], km))
                last, metres = self.found[index], end.along_m - start.along_m
                if metres < -1:
                    continue
                if isinstance(last, Motion) and self._now_ms > last.time_ms:
                    ways, from_km = tuple(way.name for way in end.ways), start.ways[-1].km_at(start.at_m)
                    first = last._replace(ways=ways, along_m=start.along_m, km=from_km, rising=end.ways[-1].rising)
                    phases = _phases(first, max(metres, 0), self._now_ms, starts=train not in self._speeds, stops=stops)
                    self.found[index], *rest = phases
                    self.found += rest
                    self._speeds[train] = max(phase.speed_mps for phase in phases)
                self._put(train, self._spot(train, end.ways[-1], end.at_m))
                return True
        return False

    def _passed(self, event: Passed) -> None:
        ways = self._marked[event.kind, event.id]
        if ways and not (event.train in self._last and self._run_to(event.train, ways, event.km)):
            service = self._railway.services[event.train]
            far_end = self._site.neighbours.get(service.destination)
            way = max(ways, key=lambda way: far_end is not None and way.rising == (far_end.km > event.km))
            self._put(event.train, self._spot(event.train, way, _along(way, event.km)))

    def _halted(self, event: Halted) -> None:
        """A train stops centred on its platform, or else short of its signal."""
        if event.train not in self._last or self._now_ms == self.found[self._last[event.train][0]].time_ms:
            return
        spot = self._last[event.train][1]
        front, half_m = spot.ways[-1], self._railway.services[event.train].length_m / 2
        marks = [(way, mark) for way in (*spot.ways[:-1], *self._onward(front)) for mark in way.marks]
        stops = [way.km_at(m.at_m + half_m) for way, m in marks if (m.kind, m.id) == ("platform", event.track)]
        stops += [
            way.km_at(m.at_m - _SHORT_OF_SIGNAL_M) for way, m in marks if (m.kind, m.id) == ("signal", event.signal)
        ]
        km = min(stops, key=lambda km: _along(front, km), default=self._site.km)
        if _along(front, km) > spot.at_m:
            self._run_to(event.train, [way for way in self._onward(front) if way.edge.covers(km)], km, stops=True)

    def _train_changed(self, train: str, before: str, state: str) -> None:
        if state == "gone":
            self._take_off(train)
        elif before == "shunt_move" and state != "wrecked":
            self._put_on(train, self._bound_for.get(train, ""))
        elif state == "stabled" and before in ("due", "gone"):
            self._put_on(train, self._railway.services[train].track)
        elif before in ("waiting", "held", "started", "overran"):
            self._stand_still(train)
        if self._site.siding and state == "standing":
            self._serving = train
        elif self._site.siding and before == "due" and state == "approaching":
            wagons = reversed(self._railway.services[train].wagons)
            aboard = (wagon.name for wagon in wagons if wagon.origin == IN_TRAIN)
            self._consists[train] = [name for name in aboard if self._states[f"wagon:{name}"] == "coupled"]
            self._list_wagons()

    def _put_on(self, train: str, track: str, behind_m: float = 0.0) -> None:
        """In the middle of a track's longest stretch, facing as it did. A move past points stays where it was."""
        rising = self._last[train][1].ways[-1].rising if train in self._last else True
        pieces = self._site.edges_of(track) if track in self._site.tracks else ()
        if ways := [way for way in self._plan.ways if way.edge.track in pieces and way.rising == rising]:
            way = max(ways, key=lambda way: way.length_m)
            at_m = (way.length_m + self._railway.services[train].length_m) / 2 + behind_m
            self._put(train, self._spot(train, way, min(at_m, way.length_m)))

    def _move_wagon(self, name: str, state: str, coupled_before: int) -> None:
        for names in (*self._standing.values(), *self._consists.values()):
            names[:] = [other for other in names if other != name]
        if track := state.partition(":")[2]:
            self._put_on(name, track, sum(self._railway.services[other].length_m for other in self._standing[track]))
            self._standing[track].append(name)
        else:
            self._consists.setdefault(self._serving, []).insert(coupled_before, name)
        self._list_wagons()

    def _list_wagons(self) -> None:
        self.found.append(WagonOrder(self._now_ms, self._place, listed(self._standing), listed(self._consists)))

    def _book(self, section: str, nearby: list[Event]) -> None:
        """The section is for the train that was spoken of, or that moved, at the same instant."""
        line = next(name for name, line in self._site.lines.items() if section in line.sections)
        for event in nearby:
            if isinstance(event, Turned):
                self.found.append(Booked(self._now_ms, self._place, section, event.returns_as, True, self._now_ms))
                return
            said = event.action if isinstance(event, Said) else None
            train = said.train if said else event.train if isinstance(event, Passed) else ""
            if service := self._railway.services.get(train):
                coming = self._states[f"train:{train}"] in ("due", "approaching", "waiting")
                inbound = service.origin == line and (coming or not service.turns_back)
                time_ms = self._now_ms if not said or said.time_ms is None else nearest(said.time_ms, self._now_ms)
                self.found.append(Booked(self._now_ms, self._place, section, train, inbound, time_ms))
                return
