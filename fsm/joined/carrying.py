"""One train in two places' railways.

The place on whose side of the border its front is drives it. The other carries it: there it copies
the driver's every phase and obeys no signal, but it passes the marks and can be seen and run into.
"""

from collections.abc import Callable, Iterable
from functools import partial
from math import ceil
from typing import NamedTuple

from fsm.core import settings
from fsm.core.clock import SECOND, Clock
from fsm.core.machine import Board
from fsm.events import Accident, Event, Passed
from fsm.joined.border import Border
from fsm.place_layout import PlaceLayout
from fsm.running.driver import Outlook
from fsm.running.motion import NEAR_M, Phase, Target, speed_after
from fsm.running.track import Port
from fsm.running.traffic import Traffic
from fsm.running.train import Leg, Train
from fsm.timetable import Service


class _Tie(NamedTuple):
    """A carried train's other self, and how much more its own odometer reads."""

    leader: Train
    offset_m: float


class JoinedTraffic(Traffic):
    """The trains' journeys at one place of a line, including those that the next place drives."""

    def __init__(
        self,
        site: PlaceLayout,
        timetable: Iterable[Service],
        board: Board,
        clock: Clock,
        emit: Callable[[Event], None],
        borders: Iterable[Border],
    ) -> None:
        self._borders = {border.line: border for border in borders}
        self.beyond: dict[str, tuple[JoinedTraffic, str]] = {}  # by line: the next place, and its name for the line
        self._ties: dict[Train, _Tie] = {}
        super().__init__(site, timetable, board, clock, emit)

    def _ready_at(self, train: Train, time_ms: int) -> None:
        """Only the place that a train is coming from knows when it begins to wait."""
        if self._states[train.device] != "due" or train.service.origin not in self._borders:
            super()._ready_at(train, time_ms)

    def _twin(self, train: Train, line: str) -> tuple["JoinedTraffic", Train] | None:
        other = self.beyond[line][0] if line in self.beyond else None
        twin = other.trains.get(train.number) if other else None
        return (other, twin) if other and twin else None

    def _twins(self, train: Train) -> list[tuple["JoinedTraffic", Train]]:
        """Its other selves that are on the track now."""
        found = (self._twin(train, line) for line in self.beyond)
        return [(other, twin) for other, twin in filter(None, found) if twin in other.on_track]

    def show_ahead(self, train: Train) -> None:
        """The train is on its way to the next place, and appears in that one's railway."""
        line = train.service.destination
        if (found := self._twin(train, line)) and found[0]._states[found[1].device] == "due":
            way, start_m = train.legs[-1]
            to_border_m = abs(way.km_at(train.front_m - start_m) - self._borders[line].km) * 1000
            found[0]._take_on(found[1], train, to_border_m)

    def _take_on(self, train: Train, leader: Train, to_border_m: float) -> None:
        line = train.service.origin
        way = self._site.plan.leaving(Port(line, "line"))
        train.service = train.service._replace(length_m=leader.service.length_m)
        train.lay([Leg(way, 0.0)], way.metres_to(self._borders[line].km) - to_border_m)
        train.since_ms = self._clock.now_ms
        self._ties[train] = _Tie(leader, train.front_m - leader.front_m)
        self.on_track.append(train)
        self._board.fire(train.device, "enter")
        self._appear(train)
        if all(mark.kind != "line-in" for _, mark in train.before_front):
            self._emit(Passed(self._clock.now_ms, train.number, "front", "line-in", line, way.km_at(train.front_m)))
        self._drive(train)

    def _appear(self, train: Train) -> None:
        """It has been put on the track in mid-line."""

    def drop_behind(self, train: Train) -> None:
        """The train is in here, so it has left the last place's railway, wherever along the track it stops."""
        if (found := self._twin(train, train.service.origin)) and found[1] in found[0]._ties:
            found[0]._see_off(found[1])

    def _see_off(self, train: Train) -> None:
        ahead = [mark for _, mark in train.before_front if mark.kind == "line-out"]
        for mark in ahead:
            self._front_passes(train, train.front_m, mark)
        for mark in ahead or [mark for _, mark in train.before_tail if mark.kind == "line-out"]:
            self._tail_passes(train, mark)

    def _remove(self, train: Train, trigger: str, seat: str = "") -> None:
        self._ties.pop(train, None)
        super()._remove(train, trigger, seat)
        for other, twin in self._carriers(train):
            other._see_off(twin)

    def _carriers(self, train: Train) -> list[tuple["JoinedTraffic", Train]]:
        return [(other, t) for other, t in self._twins(train) if t in other._ties and other._ties[t].leader is train]

    def _to_border_m(self, train: Train) -> float | None:
        """If the train is on a joined line, and running out along it."""
        way, start_m = train.legs[-1]
        border = self._borders.get(way.end.node) if way.end.leg == "line" else None
        return start_m + way.metres_to(border.km) - train.front_m if border else None

    def _is_awaited(self, train: Train) -> bool:
        return train.legs[-1].way.end.node == train.service.destination and bool(self._carriers_ahead(train))

    def _carriers_ahead(self, train: Train) -> list[tuple["JoinedTraffic", Train]]:
        return [found for found in self._carriers(train) if found == self._twin(train, train.service.destination)]

    def _drive(self, train: Train) -> None:
        if self.accident or self._states[train.device] == "gone":
            return
        if train not in self._ties and train.legs:
            self._at_the_border(train)
        (self._follow if train in self._ties else super()._drive)(train)
        for other, twin in self._carriers(train):
            other._drive(twin)

    def _at_the_border(self, train: Train) -> None:
        end = train.legs[-1].way.end
        if end.leg != "line" or end.node == train.service.origin:
            return
        if end.node != train.service.destination:  # it has been sent down another line, and will never get there
            for other, twin in self._carriers_ahead(train):
                del other._ties[twin]
                other.on_track.remove(twin)
                twin.plan_number += 1
        elif (left_m := self._to_border_m(train)) is not None and left_m <= NEAR_M:
            for other, twin in self._carriers_ahead(train):
                self._ties[train] = _Tie(twin, -other._ties[twin].offset_m)
                other._take_over(twin, train)

    def _take_over(self, train: Train, driver: Train) -> None:
        train.front_m, train.speed_mps = driver.front_m + self._ties.pop(train).offset_m, driver.speed_mps
        if driver.authority.ordered_on_sight:
            train.authority.run_on_sight(True)
        super()._drive(train)

    def _running_phase(self, train: Train, outlook: Outlook) -> Phase | None:
        left_m = self._to_border_m(train)
        if left_m is not None and self._is_awaited(train):
            outlook = outlook._replace(look_again_m=min(outlook.look_again_m, left_m))
        elif left_m is not None and not train.service.returns_as:
            # The driver of a train that has been sent the wrong way does not run on into the next place.
            if train.speed_mps == 0 and left_m < settings.STOP_SHORT_M:
                return None
            outlook.targets.append(Target(max(left_m, 0.0), 0.0))
        return super()._running_phase(train, outlook)

    def _follow(self, train: Train) -> None:
        """Take up the leader's phase, as far as the next mark. The leader calls again when its phase changes."""
        leader, offset_m = self._ties[train]
        now_ms = train.since_ms = self._clock.now_ms
        front_m, train.speed_mps = leader.motion_at(now_ms)
        train.plan_number += 1
        train.front_m, train.acceleration = front_m + offset_m, leader.acceleration
        train.phase_end_m = leader.phase_end_m + offset_m
        marks_m = [at_m for at_m, _ in list(train.before_front)[:1]]
        marks_m += [at_m + train.service.length_m for at_m, _ in list(train.before_tail)[:1]]
        if marks_m and min(marks_m) <= train.phase_end_m:
            train.phase_end_m = max(min(marks_m), train.front_m)
            distance_m = train.phase_end_m - train.front_m
            end_mps = speed_after(train.speed_mps, train.acceleration, distance_m)
            seconds = 2 * distance_m / (train.speed_mps + end_mps) if train.speed_mps + end_mps else 0.0
            self._clock.at(now_ms + ceil(seconds * SECOND), partial(self._reach, train, train.plan_number, end_mps))
        self._watch_for_collisions(train)

    def _pass_signal(self, train: Train, name: str) -> None:
        if train not in self._ties:
            super()._pass_signal(train, name)

    def _collide(self, train: Train, other: Train) -> None:
        # Two carried trains may be on different tracks. The place that drives them knows.
        if train not in self._ties or other not in self._ties:
            super()._collide(train, other)

    def _is_called_to_stop(self, train: Train) -> bool:
        """Either place's radio reaches the driver, who goes on only at the word of the one that called."""
        calls = (other._states[twin.brake] for other, twin in self._twins(train))
        return super()._is_called_to_stop(train) or "stopped" in calls

    def pass_on_call(self, train: Train) -> None:
        for other, twin in self._twins(train):
            other._replan(twin)

    def share(self, accident: Accident) -> None:
        """An accident anywhere stops everything."""
        if not self.accident:
            self.accident = accident
            self._freeze(train for train in self.on_track if train.number in accident.trains)
