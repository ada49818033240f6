"""Trains at a siding: stopping there, the wagons that they take and leave, and going home."""

from collections.abc import Callable, Iterable
from functools import partial

from fsm.core import settings
from fsm.core.clock import SECOND, Clock
from fsm.core.machine import Board
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FITTING
from fsm.events import Event, Halted, Shunted
from fsm.place_layout import PlaceLayout
from fsm.running.driver import Outlook
from fsm.running.motion import Phase, Target
from fsm.running.shunting import move_to
from fsm.running.track import Mark
from fsm.running.traffic import Traffic
from fsm.running.train import Leg, Train
from fsm.siding import tables
from fsm.timetable import IN_TRAIN, Service

GAP_M = 0.5  # between wagons that stand
REACH_M = 3  # within which wagons can be coupled
_ARRIVED_M = 0.05


class SidingTraffic(Traffic):
    """A service train's engine stays at the far end from the base, so its wagons are always on the base's side."""

    def __init__(
        self, site: PlaceLayout, timetable: Iterable[Service], board: Board, clock: Clock, emit: Callable[[Event], None]
    ) -> None:
        self.siding = site.goods_siding
        self.consists: dict[str, list[str]] = {}  # each train's wagons, from the last to the engine
        self.standing: dict[str, list[str]] = {track: [] for track in self.siding.roads}  # from the inner end
        self._over: dict[str, None] = {}  # what the move under way has run over
        self._stopped: set[str] = set()  # trains that have made their booked stop
        super().__init__(site, timetable, board, clock, emit)

    def add(self, service: Service) -> None:
        if service.kind != "train":
            state = tables.on_track(service.track) if service.kind == "wagons" else tables.COUPLED
            self._board.add(f"wagon:{service.number}", tables.wagon(tuple(self.siding.roads)), state)
            self._board.add(f"hand-brake:{service.number}", FITTING, "off")
        super().add(service)

    def serving(self) -> str:
        """The number of the train that is out serving the siding, if one is."""
        return next((train.number for train in self.on_track if train.service.serves), "")

    def why_not_shunt(self, train: Train) -> Phrase | None:
        if train.service.serves and self._states[train.device] == "standing":
            return None
        place = self._site.name
        return Phrase("Train {train} is not standing at {place} to be shunted.", train=train.number, place=place)

    def move_onto(self, train: Train, track: str, seat: str) -> "partial[None] | Phrase":
        """The last wagon goes to the track's inner end, or up to the wagons that stand there."""
        move, half_m = None, train.service.length_m / 2
        if road := self.siding.roads.get(track):
            move = move_to(train, track, road.way.km_at(road.inner_m + half_m), half_m, self.driver, self._site)
        return self.call(train, move, seat)

    def _stable(self, train: Train) -> None:
        road, before = self.siding.roads[train.service.track], self.standing[train.service.track]
        from_m = self.trains[before[-1]].front_m + GAP_M if before else road.inner_m
        train.lay([Leg(road.way, 0.0)], from_m + train.service.length_m)
        before.append(train.number)
        self.on_track.append(train)

    def send(self, train: Train) -> None:
        listed = [wagon.name for wagon in reversed(train.service.wagons) if wagon.origin == IN_TRAIN]
        self.consists[train.number] = [name for name in listed if self._states[f"wagon:{name}"] == tables.COUPLED]
        self._lengthen(train, self._length_m(self.consists[train.number]))
        super().send(train)

    def _length_m(self, wagons: Iterable[str]) -> int:
        return sum(self.trains[name].service.length_m for name in wagons)

    def _lengthen(self, train: Train, by_m: int) -> None:
        train.service = train.service._replace(length_m=train.service.length_m + by_m)

    def _to_stop_m(self, train: Train) -> float | None:
        """How far it is to a booked stop: before the office, and for a service train clear of the joint."""
        if not train.service.stops or train.number in self._stopped:
            return None
        way, start_m = train.legs[-1]
        stop_km, road = self._site.km, self.siding.roads[self.siding.line_track]
        if train.service.serves:
            stop_m = max(road.way.metres_to(stop_km), road.inner_m + train.service.length_m)
            stop_km = road.way.km_at(min(stop_m, road.outer_m))
        return max(0.0, (stop_km - way.km_at(train.front_m - start_m)) * (1000 if way.rising else -1000))

    def _look_ahead(self, train: Train) -> Outlook:
        outlook = super()._look_ahead(train)
        if (left_m := self._to_stop_m(train)) is not None:
            outlook.targets.insert(0, Target(left_m, 0.0))
        return outlook

    def _is_behind_another(self, train: Train) -> bool:
        return False  # automatic signals speak for the section, not for one train

    def _choose_phase(self, train: Train) -> Phase | None:
        if self._states[train.device] == "approaching" and train.speed_mps == 0:
            left_m = self._to_stop_m(train)
            if left_m is not None and left_m < _ARRIVED_M:
                self._arrive(train)
                return None
        return super()._choose_phase(train)

    def _arrive(self, train: Train) -> None:
        now_ms, service = self._clock.now_ms, train.service
        self._stopped.add(train.number)
        self._board.fire(train.device, "berth")
        self._emit(Halted(now_ms, train.number, self.siding.line_track, ""))
        self._ready_at(train, max(service.depart_ms, now_ms + settings.DWELL_S * SECOND))
        if not service.serves:
            self._clock.at(train.ready_ms, partial(self.start, train, ""))

    def _sets_off(self, train: Train) -> bool:
        """No signal stands where trains stop, so a train that is started draws up to the next one."""
        return self._board.fire(train.device, "proceed")

    def start(self, train: Train, seat: str) -> None:
        trigger = "start"
        if self._states[train.device] == "overran":
            way, start_m = train.legs[-1]
            short = (way.km_at(train.front_m - start_m) < self._site.km) == way.rising
            inbound = train.number not in self._stopped if train.service.stops else short
            trigger = "move_in" if inbound else "move_out"
            train.authority.call_on(True)
        elif train.service.serves:
            self.face(train, home=True)
        self._board.fire_if_able(train.device, trigger, seat=seat)
        self._replan(train)

    def face(self, train: Train, *, home: bool) -> None:
        if train.reversed != home:
            train.turn()
            train.reversed = home

    def track_of(self, train: Train) -> str:
        """The track on whose standing room the whole train is, if there is one."""
        covers = list(train.covers(self._clock.now_ms))
        return self._road_of(train, train.service.length_m) if len(covers) == 1 else ""

    def _end_at(self, train: Train) -> tuple[str, float]:
        """The track that the wagons' end of the train is on, and how far along its road."""
        covers = list(train.covers(self._clock.now_ms))
        way, from_m, to_m = covers[-1 if train.reversed else 0]
        track = next((name for name, road in self.siding.roads.items() if road.way.edge is way.edge), "")
        return track, way.length_m - to_m if train.reversed else from_m

    def _road_of(self, train: Train, length_m: float) -> str:
        track, at_m = self._end_at(train)
        road = self.siding.roads.get(track)
        return track if road and road.inner_m - REACH_M <= at_m <= road.outer_m - length_m + REACH_M else ""

    def is_pushed_up(self, train: Train, track: str) -> bool:
        """Whether its last wagon is at that track's inner end, or against the wagons there."""
        here, at_m = self._end_at(train)
        there = self.standing[track]
        wanted_m = self.trains[there[-1]].front_m if there else self.siding.roads[track].inner_m
        return here == track and abs(at_m - wanted_m) <= REACH_M

    def tracks_under(self, train: Train) -> list[str]:
        """Empty text stands for the open line."""
        return [way.edge.track for way, _, _ in train.covers(self._clock.now_ms)]

    def is_beyond_entry(self, train: Train) -> bool:
        edge = self._site.plan.onward(self.siding.roads[self.siding.line_track].way, self._states)
        return edge is not None and all(leg.way.edge is edge.edge for leg in train.legs)

    def within_reach(self, train: Train) -> list[str]:
        """The wagons that would be coupled: those that touch the train, or each other."""
        track, at_m = self._end_at(train)
        found: list[str] = []
        for name in reversed(self.standing.get(track, ())):
            wagon = self.trains[name]
            if not -REACH_M <= at_m - wagon.front_m <= REACH_M:
                break
            found.insert(0, name)
            at_m = wagon.front_m - wagon.service.length_m
        return found

    def attach(self, train: Train, seat: str) -> None:
        names, track = self.within_reach(train), self._end_at(train)[0]
        self.face(train, home=True)
        self._lengthen(train, self._length_m(names))
        train.lay(list(train.legs), train.front_m + self._length_m(names))
        self.consists[train.number][:0] = names
        for name in names:
            self.standing[track].remove(name)
            self._remove(self.trains[name], "pick_up", seat)
            self._board.fire(f"wagon:{name}", "couple", seat=seat)

    def place_for(self, train: Train, names: list[str]) -> str:
        """The track that these last wagons would stand on, if they are clear of its points."""
        track, at_m = self._end_at(train)
        outermost = [self.trains[name].front_m for name in self.standing.get(track, ())[-1:]]
        return self._road_of(train, self._length_m(names)) if all(at_m > m for m in outermost) else ""

    def detach(self, train: Train, names: list[str], seat: str) -> None:
        track, at_m = self._end_at(train)
        at_m -= GAP_M / 2  # the buffers ease them off
        self.face(train, home=True)
        self._lengthen(train, -self._length_m(names))
        train.lay(list(train.legs), train.front_m - self._length_m(names))
        del self.consists[train.number][: len(names)]
        for name in names:
            wagon = self.trains[name]
            at_m += wagon.service.length_m
            wagon.lay([Leg(self.siding.roads[track].way, 0.0)], at_m)
            self.on_track.append(wagon)
            self.standing[track].append(name)
            self._board.fire(wagon.device, "set_down", seat=seat)
            self._board.fire(f"wagon:{name}", f"leave:{track}", seat=seat)
        self.refresh_circuits()

    def _front_passes(self, train: Train, at_m: float, mark: Mark) -> None:
        self._note(train, mark)
        super()._front_passes(train, at_m, mark)

    def _tail_passes(self, train: Train, mark: Mark) -> None:
        self._note(train, mark)
        super()._tail_passes(train, mark)

    def _note(self, train: Train, mark: Mark) -> None:
        if mark.kind in ("points", "crossing") and self._states[train.device] == "shunt_move":
            self._over[f"{mark.kind}:{mark.id}"] = None

    def _end_move(self, train: Train) -> None:
        over, self._over = tuple(self._over), {}
        inside = all(track in self.siding.sidings for track in self.tracks_under(train))
        self._emit(Shunted(self._clock.now_ms, train.number, over, inside, round(train.shunt_mps * 3.6)))
        self._board.fire(train.device, "berth")
        if train.ready_ms <= self._clock.now_ms:
            self._ready_at(train, train.ready_ms)
