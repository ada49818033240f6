"""Taking observations of a running railway."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from fsm.block_sections import Booking
from fsm.observations import Booked, DeviceStates, Motion, Observation, WagonOrder
from fsm.railway import Railway
from fsm.running.train import Train

_DRIFT_M = 0.1  # a train is observed again once its last motion is out by this much


def listed(wagons: Mapping[str, Sequence[str]]) -> tuple[tuple[str, tuple[str, ...]], ...]:
    return tuple((holder, tuple(names)) for holder, names in wagons.items())


class Observer:
    """Reports what has changed since it was last asked. The first time, that is everything."""

    def __init__(self, railway: Railway, place: str = "") -> None:
        self._railway, self._place = railway, place
        self._sections = [section for line in railway.site.lines.values() for section in line.sections]
        self._devices = 0
        self._motions: dict[str, Motion] = {}
        self._plans: dict[str, object] = {}  # enough of each train to tell that it has not been touched
        self._bookings: dict[str, Booking] = {}
        self._wagons: object = None

    def changes(self) -> Iterator[Observation]:
        railway, place, now_ms = self._railway, self._place, self._railway.now_ms
        if len(railway.states) > self._devices:
            states = tuple(islice(railway.states.items(), self._devices, None))
            yield DeviceStates(now_ms, place, states, afresh=not self._devices)
            self._devices = len(railway.states)
        yield from self._trains()
        for section in self._sections:
            if (booking := railway.telephones.booking(section)) and booking != self._bookings.get(section):
                self._bookings[section] = booking
                yield Booked(now_ms, place, section, *booking)
        if railway.site.siding:
            wagons = listed(railway.yard.standing), listed(railway.yard.consists)
            if wagons != self._wagons:
                self._wagons = wagons
                yield WagonOrder(now_ms, place, *wagons)

    def _trains(self) -> Iterator[Motion]:
        before, self._plans = self._plans, {}
        for train in self._railway.on_track:
            moving = train.plan_number, train.front_m, train.acceleration, train.legs[-1]
            plan = self._plans[train.number] = moving, train.ready_ms, len(train.tail_shown_to)
            if before.pop(train.number, None) != plan and not self._is_foreseen(motion := self._motion_of(train)):
                self._motions[train.number] = motion
                yield motion
        for number in before:
            del self._motions[number]
            yield Motion(self._railway.now_ms, self._place, number)

    def _motion_of(self, train: Train) -> Motion:
        now_ms, (way, start_m) = self._railway.now_ms, train.legs[-1]
        front_m, speed_mps = train.motion_at(now_ms)
        return Motion(
            now_ms,
            self._place,
            train.number,
            tuple(leg.way.name for leg in train.legs),
            round(front_m - train.legs[0].start_m, 2),
            round(way.km_at(front_m - start_m), 5),
            way.rising,
            train.service.length_m,
            round(speed_mps, 4),
            round(train.acceleration, 5),
            train.ready_ms,
            tuple(sorted(train.tail_shown_to)),
        )

    def _is_foreseen(self, motion: Motion) -> bool:
        """Whether the train's last motion still tells where it is, and where it will be."""
        if (last := self._motions.get(motion.train)) is None or last.ways[-len(motion.ways) :] != motion.ways:
            return False
        kept = ("length_m", "ready_ms", "tail_shown_to", "acceleration")
        if any(getattr(last, name) != getattr(motion, name) for name in kept):
            return False
        later_ms = motion.time_ms + 60_000
        return all(abs(last.km_at(ms) - motion.km_at(ms)) * 1000 <= _DRIFT_M for ms in (motion.time_ms, later_ms))
