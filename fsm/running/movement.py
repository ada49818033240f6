"""Moving the trains. Each has one queued event: the next mark, or the next change of its speed."""

from collections.abc import Callable, Iterable
from functools import partial
from math import ceil, inf

from fsm.core import settings
from fsm.core.clock import SECOND, Clock
from fsm.core.machine import Board, id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import PROCEED
from fsm.events import Accident, Event, Halted, Overran, Passed, Trusted
from fsm.place_layout import PlaceLayout
from fsm.running import circuits
from fsm.running.collisions import seconds_to_strike, side_swipe
from fsm.running.driver import Driver, Outlook
from fsm.running.motion import NEAR_M, Phase, Target, next_phase, speed_after
from fsm.running.track import Mark, Way
from fsm.running.train import MOVING, Train

_ARRIVED_M = 0.05
_GLANCE_M = 40  # on sight, the road is looked at afresh this often
_GLANCE_MS = 5 * SECOND  # and this often from a stand
_BUFFERS_M = 1  # how near a shunting move goes to other vehicles
_AT_A_STAND = ("due", "standing", "stabled", "overran", "shunting", "gone")


class TrainMovement:
    """What a stop at a platform or at the end of a move leads to is for `Traffic` to say."""

    def __init__(self, site: PlaceLayout, board: Board, clock: Clock, emit: Callable[[Event], None]) -> None:
        self._site = site
        self._board = board
        self._states = board.states
        self._clock = clock
        self._emit = emit
        self.driver = Driver(site, board.states)
        self.on_track: list[Train] = []
        self.accident: Accident | None = None
        self._used: set[str] = set()  # signals that a train has passed since they last moved
        self._shorted: set[str] = set()  # track circuits that have failed

    def _halt(self, train: Train, outlook: Outlook) -> None:
        raise NotImplementedError

    def _end_move(self, train: Train) -> None:
        raise NotImplementedError

    def notice(self, device: str) -> None:
        """Points, a derailer or a signal have just moved."""
        if kind_of(device) == "signal":
            self._used.discard(id_of(device))
        for train in list(self.on_track):
            if kind_of(device) != "signal" and train.stands_on(kind_of(device), id_of(device)):
                self._derail(train, Phrase("{points} moved under it", points=id_of(device)))
            else:
                self._replan(train)

    def _replan(self, train: Train) -> None:
        if self._states[train.device] in _AT_A_STAND:
            return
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
        if train in self.on_track:
            self._watch_for_collisions(train)

    def _is_called_to_stop(self, train: Train) -> bool:
        return self._states[train.brake] == "stopped"

    def _choose_phase(self, train: Train) -> Phase | None:
        state, speed = self._states[train.device], train.speed_mps
        if state == "overrunning" or self._is_called_to_stop(train):
            if speed > 0:
                return Phase(-train.traction.emergency, speed**2 / (2 * train.traction.emergency), 0.0)
            if state == "overrunning":
                self._board.fire(train.device, "halt")
                self._emit(Halted(self._clock.now_ms, train.number, "", train.signals_passed[-1]))
            return None
        if state == "shunt_move":
            return self._shunting_phase(train)
        if state == "started" and not self._sets_off(train):
            return None
        outlook = self._look_ahead(train)
        if speed == 0 and outlook.stop_signal and outlook.targets[-1].distance_m < _ARRIVED_M:
            if self._states[train.device] in MOVING:
                self._halt(train, outlook)
            return None
        if state in ("waiting", "held"):
            self._board.fire(train.device, "proceed")
        way, start_m = train.legs[-1]
        if (end_m := self._end_of_trip_m(train, way)) is not None:
            left_m = max(0.0, start_m + end_m - train.front_m)
            if speed == 0 and left_m < _ARRIVED_M:
                self._end_move(train)
                return None
            outlook.targets.append(Target(left_m, 0.0))
        return self._running_phase(train, outlook)

    def _end_of_trip_m(self, train: Train, way: Way) -> float | None:
        """Where on this way a PMD is to stop: to turn back, or at the end of its siding."""
        service = train.service
        if service.returns_as and service.destination in (way.start.node, way.end.node):
            return way.metres_to(service.turn_km) if way.edge.covers(service.turn_km) else None
        at_its_end = service.kind == "pmd" and (way.edge.track, way.end.leg) == (service.track, "buffer")
        return way.length_m - settings.STOP_SHORT_M if at_its_end else None

    def _sets_off(self, train: Train) -> bool:
        signal = self.driver.next_signal(train)
        barred = self._states.get(f"signal:{signal}", "clear") not in PROCEED and not train.authority.may_pass(signal)
        if self._clock.now_ms < train.ready_ms or barred:
            return False
        train.trusted.add(signal)
        self._emit(Trusted(self._clock.now_ms, train.number, signal))
        return self._board.fire(train.device, "proceed")

    def _running_phase(self, train: Train, outlook: Outlook) -> Phase | None:
        if train.authority.on_sight:
            free_m = self.driver.obstruction_m(train, self.on_track, self._clock.now_ms) - settings.STOP_SHORT_M
            if train.speed_mps == 0 and free_m < settings.STOP_SHORT_M:
                self._clock.at(self._clock.now_ms + _GLANCE_MS, partial(self._reach, train, train.plan_number, 0.0))
                return None
            outlook = outlook._replace(limit_mps=min(outlook.limit_mps, settings.ON_SIGHT_KMH / 3.6))
            outlook = outlook._replace(look_again_m=min(outlook.look_again_m, _GLANCE_M))
            outlook.targets.append(Target(max(free_m, 0.0), 0.0))
        return self._phase(train, outlook)

    def _shunting_phase(self, train: Train) -> Phase | None:
        free_m = self.driver.obstruction_m(train, self.on_track, self._clock.now_ms) - _BUFFERS_M
        left_m = max(0.0, min(train.shunt_to[0] - train.front_m, free_m))
        if train.speed_mps == 0 and left_m < _ARRIVED_M:
            self._end_move(train)
            return None
        look_again_m = _GLANCE_M if train.shunt_mps > settings.SHUNT_KMH / 3.6 else inf
        return self._phase(train, Outlook([Target(left_m, 0.0)], "", False, look_again_m, train.shunt_mps))

    def _phase(self, train: Train, outlook: Outlook) -> Phase:
        limit = min(outlook.limit_mps, *(leg.way.edge.speed_mps for leg in train.legs))
        phase = next_phase(train.speed_mps, limit, outlook.targets, train.traction)
        if (distance_m := outlook.look_again_m) < phase.distance_m:
            return Phase(phase.acceleration, distance_m, speed_after(train.speed_mps, phase.acceleration, distance_m))
        return phase

    def _look_ahead(self, train: Train) -> Outlook:
        before = set(train.trusted)
        train.follows = train.authority.ordered_on_sight and train.berth is None and self._is_behind_another(train)
        outlook = self.driver.outlook(train)
        for signal in sorted(train.trusted - before):
            self._emit(Trusted(self._clock.now_ms, train.number, signal))
        return outlook

    def _is_behind_another(self, train: Train) -> bool:
        origin = train.service.origin
        ahead = [t for t in self.on_track[: self.on_track.index(train)] if self._states[t.device] != "stabled"]
        used = any(name in self._used for name in self._site.signals_on(origin, "home"))
        return used or any(other.service.origin == origin and not other.is_in for other in ahead)

    def _reach(self, train: Train, plan_number: int, speed_mps: float) -> None:
        if plan_number != train.plan_number:
            return
        train.front_m, train.speed_mps, train.since_ms = train.phase_end_m, speed_mps, self._clock.now_ms
        joints = []
        while train.before_front and train.before_front[0][0] <= train.front_m + NEAR_M and not self.accident:
            train.before_tail.append(item := train.before_front.popleft())
            if item[1].kind == "joint":
                joints.append(item[1].id)
            else:
                self._front_passes(train, *item)
        tail_m = train.front_m - train.service.length_m + NEAR_M
        while train.before_tail and train.before_tail[0][0] <= tail_m and not self.accident:
            if (mark := train.before_tail.popleft()[1]).kind == "joint":
                joints.append(mark.id)
            else:
                self._tail_passes(train, mark)
        while train.legs[0].end_m <= tail_m:
            train.legs.popleft()
        if joints:
            train.acceleration = 0.0  # so that whatever the circuits set off finds the train where it is
            self.refresh_circuits(joints)
        if self._states[train.device] != "gone":
            self._drive(train)

    def refresh_circuits(self, names: Iterable[str] = ()) -> None:
        """Those named, or else all: after a train has been put down, taken up, coupled or divided."""
        if self._site.track_circuits and not self.accident:
            names = dict.fromkeys(names or self._site.track_circuits)
            circuits.refresh(
                self._site, self._board, self.on_track, self._clock.now_ms, (n for n in names if n not in self._shorted)
            )

    def short(self, circuit: str, *, shorted: bool) -> None:
        """Have a failed track circuit show occupied, or stop doing so."""
        (self._shorted.add if shorted else self._shorted.discard)(circuit)
        if shorted:
            self._board.fire_if_able(f"circuit:{circuit}", "occupy")
        self.refresh_circuits([circuit])

    def _front_passes(self, train: Train, at_m: float, mark: Mark) -> None:
        running = self._states[train.device] != "shunt_move"  # a shunting move is no train movement
        if running:
            self._emit(Passed(self._clock.now_ms, train.number, "front", mark.kind, mark.id, mark.km))
        if mark.berth and running:
            train.berth = mark.berth, at_m
        elif mark.kind == "signal" and self._site.signals[mark.id].kind != "distant":
            self._pass_signal(train, mark.id)
        elif mark.kind == "place" and running and not train.service.stops:
            self._board.fire_if_able(train.device, "run_through")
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

    def _pass_signal(self, train: Train, name: str) -> None:
        signal, at_stop = self._site.signals[name], self._states[f"signal:{name}"] not in PROCEED
        train.signals_passed.append(name)
        train.trusted.discard(name)
        if not at_stop:
            self._used.add(name)
        train.authority.call_on(self._states[f"signal:{name}"] != "clear" and signal.kind in ("home", "block"))
        if at_stop and not train.authority.may_pass(name):
            self._board.fire_if_able(train.device, "overrun")
            self._emit(Overran(self._clock.now_ms, train.number, name))
        elif signal.kind == "starter":
            self._board.fire_if_able(train.device, "run_through")
        elif signal.kind == "post" and self._states[f"permit:{signal.line}"] != "stored":
            # With no contact, the post puts each train on sight toward the station, and takes over beyond.
            train.authority.run_on_sight(self._states[train.device] == "approaching")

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
        if self._states[train.device] == "shunt_move":
            return
        train.is_in |= mark.kind in ("track-clear", "place")
        if mark.kind == "place" and self._site.has("block-post"):  # it has no later signal to end the calling-on
            train.authority.call_on(False)
        if mark.kind == "seat":
            train.tail_shown_to.add(mark.id)
        line = self._site.lines.get(train.service.destination) if mark.kind == "track-out" else None
        if line and (self._site.seats[line.box].km < mark.km) == train.legs[-1].way.rising:
            train.tail_shown_to.add(line.box)  # it stood beyond that box, which sees its tail from behind
        self._emit(Passed(self._clock.now_ms, train.number, "tail", mark.kind, mark.id, mark.km))
        if mark.kind == "line-out":
            self._remove(train, "leave")

    def _remove(self, train: Train, trigger: str, seat: str = "") -> None:
        self.on_track.remove(train)
        train.plan_number += 1
        self._board.fire_if_able(train.device, trigger, seat=seat)
        self.refresh_circuits()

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
        self.accident = Accident(self._clock.now_ms, kind, tuple(train.number for train in trains), message)
        self._clock.abandon()
        self._freeze(trains)
        self._emit(self.accident)

    def _freeze(self, wrecked: Iterable[Train]) -> None:
        for train in self.on_track:
            train.front_m = train.phase_end_m = train.motion_at(self._clock.now_ms)[0]
            train.speed_mps = train.acceleration = 0.0
        for train in wrecked:
            self._board.fire_if_able(train.device, "wreck")
