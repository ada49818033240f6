"""Moving the trains. Each has one queued event: the next mark, or the next change of its speed."""

from collections.abc import Callable, Iterable
from functools import partial
from math import ceil, inf

from fsm.core.clock import MINUTE, SECOND, Clock
from fsm.core.machine import Board, id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.events import Accident, Event, Halted, Overran, Passed, Ready, Trusted
from fsm.running.collisions import seconds_to_strike, side_swipe
from fsm.running.driver import Driver, Outlook
from fsm.running.motion import NEAR_M, Phase, next_phase, running_time_s, speed_after
from fsm.running.track import Mark, Port
from fsm.running.train import MOVING, TRAIN, Leg, Train
from fsm.site import Site
from fsm.timetable import Service

_ARRIVED_M = 0.05


def running_time_ms(site: Site, service: Service) -> int:
    """From a stand at the neighbour to the platform, over the booked track or else the slowest."""
    line = site.lines[service.origin]
    routes = [r for r in site.routes.values() if r.kind == "arrival" and r.neighbour == service.origin]
    speeds = [r.speed_mps for r in routes if r.track == service.track] or [r.speed_mps for r in routes]
    track_mps = min(speeds) if service.stops else max(speeds)
    seconds = running_time_s(line.length_m, line.speed_mps, track_mps, service.length_m, stops=service.stops)
    return ceil(seconds) * SECOND


def leaves_neighbour_ms(site: Site, service: Service) -> int:
    """The whole minute at which a train must leave the neighbour to be here on time."""
    return (service.arrive_ms - running_time_ms(site, service)) // MINUTE * MINUTE


class Traffic:
    def __init__(
        self, site: Site, timetable: Iterable[Service], board: Board, clock: Clock, emit: Callable[[Event], None]
    ) -> None:
        self._site = site
        self._board = board
        self._states = board.states
        self._clock = clock
        self._emit = emit
        self._driver = Driver(site, board.states)
        self.trains = {service.number: Train(service) for service in timetable}
        self.on_track: list[Train] = []
        self.accident: Accident | None = None
        for train in self.trains.values():
            service = train.service
            board.add(train.device, TRAIN, "due" if service.origin else "standing")
            if service.origin:
                self._ready_at(train, leaves_neighbour_ms(site, service) + service.late_ms)
            else:
                self._stable(train)

    def _stable(self, train: Train) -> None:
        """Stand a train that starts here at its platform."""
        route = self._site.routes["departure", train.service.destination, train.service.track]
        entry_m = next(mark.at_m for mark in route.berth_way.marks if mark.berth)
        front_m = entry_m + route.berth.stop_for(train.service.length_m)
        legs = [Leg(route.berth_way, 0.0)]
        while legs[-1].end_m < front_m:
            ways = [way for _, way in self._site.plan.branches(legs[-1].way) if way.edge.track == route.track]
            legs.append(Leg(ways[0], legs[-1].end_m))
        train.lay(legs, front_m)
        train.berth = route.berth, entry_m
        self.on_track.append(train)
        now_ms = self._clock.now_ms
        self._clock.at(now_ms, partial(self._emit, Halted(now_ms, train.number, route.track, route.signal)))
        self._ready_at(train, train.service.depart_ms + train.service.late_ms)

    def _ready_at(self, train: Train, time_ms: int) -> None:
        def ready() -> None:
            if self._states[train.device] in ("due", "standing", "started"):
                self._emit(Ready(self._clock.now_ms, train.number))
            if self._states[train.device] == "started":
                self._replan(train)

        train.ready_ms = time_ms
        self._clock.at(time_ms, ready)

    def send(self, train: Train) -> None:
        """The neighbour starts a train toward the station."""
        way = self._site.plan.leaving(Port(train.service.origin, "line"))
        train.lay([Leg(way, 0.0)], next(mark.at_m for mark in way.marks if mark.kind == "line-in"))
        self.on_track.append(train)
        self._board.fire(train.device, "enter")
        self._replan(train)

    def start(self, train: Train, seat: str) -> None:
        """The dispatcher starts a standing train, or moves on one that has overrun a signal."""
        trigger = "start"
        if self._states[train.device] == "overran":
            signal = self._site.signals[train.last_signal]
            inbound = signal.kind == "home" or (signal.kind == "post" and train.berth is None)
            trigger = "move_in" if inbound else "move_out"
        self._board.fire(train.device, trigger, seat=seat)
        self._replan(train)

    def notice(self, device: str) -> None:
        """Points, a derailer or a signal have just moved."""
        for train in list(self.on_track):
            if kind_of(device) != "signal" and train.stands_on(kind_of(device), id_of(device)):
                self._derail(train, Phrase("{points} moved under it", points=id_of(device)))
            elif self._states[train.device] not in ("standing", "stabled", "overran"):
                self._replan(train)

    def _replan(self, train: Train) -> None:
        train.front_m, train.speed_mps = train.motion_at(self._clock.now_ms)
        self._drive(train)

    def _drive(self, train: Train) -> None:
        """Choose the next phase from the train's position at this instant."""
        if self.accident:
            return
        now_ms = train.since_ms = self._clock.now_ms
        train.plan_number += 1
        train.acceleration, train.phase_end_m = 0.0, train.front_m
        if phase := self._choose_phase(train):
            marks_m = [train.before_front[0][0] - train.front_m] if train.before_front else []
            if train.before_tail:
                marks_m.append(train.before_tail[0][0] + train.service.length_m - train.front_m)
            distance_m = max(0.0, min([phase.distance_m, *marks_m]))
            whole = distance_m >= phase.distance_m
            end_mps = phase.end_mps if whole else speed_after(train.speed_mps, phase.acceleration, distance_m)
            seconds = 2 * distance_m / (train.speed_mps + end_mps) if distance_m else 0.0
            train.acceleration, train.phase_end_m = phase.acceleration, train.front_m + distance_m
            self._clock.at(now_ms + ceil(seconds * SECOND), partial(self._reach, train, train.plan_number, end_mps))
        self._watch_for_collisions(train)

    def _choose_phase(self, train: Train) -> Phase | None:
        state, speed = self._states[train.device], train.speed_mps
        if state == "overrunning":
            if speed > 0:
                return Phase(-train.traction.emergency, speed**2 / (2 * train.traction.emergency), 0.0)
            self._board.fire(train.device, "halt")
            self._emit(Halted(self._clock.now_ms, train.number, "", train.last_signal))
            return None
        if state == "started":
            signal = self._driver.next_signal(train)
            if self._clock.now_ms < train.ready_ms or self._states.get(f"signal:{signal}") == "stop":
                return None
            train.trusted.add(signal)
            self._emit(Trusted(self._clock.now_ms, train.number, signal))
            self._board.fire(train.device, "proceed")
        outlook = self._look_ahead(train)
        if speed == 0 and outlook.stop_signal and outlook.targets[-1].distance_m < _ARRIVED_M:
            if self._states[train.device] in MOVING:
                self._halt(train, outlook)
            return None
        if state in ("waiting", "held"):
            self._board.fire(train.device, "proceed")
        limit = min(leg.way.edge.speed_mps for leg in train.legs)
        phase = next_phase(speed, limit, outlook.targets, train.traction)
        if outlook.look_again_m < phase.distance_m:
            distance_m = outlook.look_again_m
            return Phase(phase.acceleration, distance_m, speed_after(speed, phase.acceleration, distance_m))
        return phase

    def _look_ahead(self, train: Train) -> Outlook:
        before = set(train.trusted)
        outlook = self._driver.outlook(train)
        for signal in sorted(train.trusted - before):
            self._emit(Trusted(self._clock.now_ms, train.number, signal))
        return outlook

    def _halt(self, train: Train, outlook: Outlook) -> None:
        now_ms, service = self._clock.now_ms, train.service
        booked = service.stops and self._states[train.device] == "approaching"
        at_starter = self._site.signals[outlook.stop_signal].kind == "starter"
        if train.berth is None or not (outlook.stop_on_track or (at_starter and booked)):
            self._board.fire(train.device, "halt")
            self._emit(Halted(now_ms, train.number, "", outlook.stop_signal))
            return
        track = train.berth[0].track
        self._board.fire(train.device, "berth" if service.destination else "terminate")
        self._emit(Halted(now_ms, train.number, track, outlook.stop_signal))
        if not service.destination:
            return
        if booked and service.turns_back:
            self._turn(train, track)
        self._ready_at(train, max(service.depart_ms, now_ms + service.dwell_ms) if booked else now_ms)

    def _turn(self, train: Train, track: str) -> None:
        train.turn()
        route = self._site.routes["departure", train.service.destination, track]
        entry_km = next(mark.km for mark in route.berth_way.marks if mark.berth)
        way, start_m = train.legs[-1]
        behind_m = abs(way.km_at(train.front_m - start_m) - entry_km) * 1000
        train.berth = route.berth, train.front_m - behind_m

    def _reach(self, train: Train, plan_number: int, speed_mps: float) -> None:
        if plan_number != train.plan_number:
            return
        train.front_m, train.speed_mps, train.since_ms = train.phase_end_m, speed_mps, self._clock.now_ms
        while train.before_front and train.before_front[0][0] <= train.front_m + NEAR_M and not self.accident:
            train.before_tail.append(train.before_front.popleft())
            self._front_passes(train, *train.before_tail[-1])
        tail_m = train.front_m - train.service.length_m + NEAR_M
        while train.before_tail and train.before_tail[0][0] <= tail_m and not self.accident:
            self._tail_passes(train, train.before_tail.popleft()[1])
        while train.legs[0].end_m <= tail_m:
            train.legs.popleft()
        if self._states[train.device] != "gone":
            self._drive(train)

    def _front_passes(self, train: Train, at_m: float, mark: Mark) -> None:
        self._emit(Passed(self._clock.now_ms, train.number, "front", mark.kind, mark.id, mark.km))
        if mark.berth:
            train.berth = mark.berth, at_m
        elif mark.kind == "signal" and self._site.signals[mark.id].kind != "distant":
            train.last_signal = mark.id
            train.trusted.discard(mark.id)
            if self._states[f"signal:{mark.id}"] == "stop":
                self._board.fire(train.device, "overrun")
                self._emit(Overran(self._clock.now_ms, train.number, mark.id))
            elif self._site.signals[mark.id].kind == "starter":
                self._board.fire(train.device, "run_through")
        elif mark.kind == "points":
            self._cross_points(train, mark.id)
        elif mark.kind == "derailer" and self._states[f"derailer:{mark.id}"] != "reverse":
            self._derail(train, Phrase("it ran onto derailer {derailer}", derailer=mark.id))
        elif mark.kind == "buffer":
            message = Phrase(
                "Train {train} ran into the buffer stop of track {track}.", train=train.number, track=mark.id
            )
            self._crash("buffer-stop", (train,), message)
        if mark.kind in ("points", "fouling") and not self.accident:
            for other in self.on_track:
                if other is not train and side_swipe(
                    train, other, mark.id, self._site.plan.fouling_m[mark.id], self._clock.now_ms
                ):
                    self._collide(train, other)

    def _cross_points(self, train: Train, points: str) -> None:
        way, lie = train.legs[-1].way, self._states[f"points:{points}"]
        onward = self._site.plan.onward(way, self._states)
        if onward is None or lie.startswith("going"):
            self._derail(train, Phrase("points {points} were moving", points=points))
        elif way.end.leg not in ("toe", lie):
            self._derail(train, Phrase("points {points} lay against it", points=points))
        else:
            train.enter(onward)

    def _tail_passes(self, train: Train, mark: Mark) -> None:
        if mark.kind == "seat":
            train.tail_shown_to.add(mark.id)
        self._emit(Passed(self._clock.now_ms, train.number, "tail", mark.kind, mark.id, mark.km))
        if mark.kind == "line-out":
            self.on_track.remove(train)
            train.plan_number += 1
            self._board.fire(train.device, "leave")

    def _watch_for_collisions(self, train: Train) -> None:
        def strike(other: Train, plans: tuple[int, int]) -> None:
            if plans == (train.plan_number, other.plan_number):
                self._collide(train, other)

        now_ms = self._clock.now_ms
        for other in self.on_track:
            if other is not train:
                seconds = min(seconds_to_strike(train, other, now_ms), seconds_to_strike(other, train, now_ms))
                if seconds < inf:
                    plans = (train.plan_number, other.plan_number)
                    self._clock.at(now_ms + ceil(seconds * SECOND), partial(strike, other, plans))

    def _collide(self, train: Train, other: Train) -> None:
        message = Phrase("Trains {train} and {other} collided.", train=train.number, other=other.number)
        self._crash("collision", (train, other), message)

    def _derail(self, train: Train, cause: Phrase) -> None:
        self._crash("derailment", (train,), Phrase("Train {train} derailed: {cause}.", train=train.number, cause=cause))

    def _crash(self, kind: str, trains: tuple[Train, ...], message: Phrase) -> None:
        if self.accident:
            return
        now_ms = self._clock.now_ms
        self.accident = Accident(now_ms, kind, tuple(train.number for train in trains), message)
        self._clock.abandon()
        for train in self.on_track:
            train.front_m = train.phase_end_m = train.motion_at(now_ms)[0]
            train.speed_mps = train.acceleration = 0.0
        for train in trains:
            self._board.fire(train.device, "wreck")
        self._emit(self.accident)
