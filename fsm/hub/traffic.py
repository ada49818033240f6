"""The trains at a hub. With hundreds a day, nothing here looks at more than the train and the track in hand."""

from collections import Counter
from collections.abc import Callable, Iterable
from copy import copy
from functools import partial
from math import inf

from fsm.core import settings
from fsm.core.clock import SECOND, Clock
from fsm.core.machine import Board
from fsm.core.phrase import Phrase
from fsm.equipment.frame import NO_ROUTE
from fsm.equipment.tables import PROCEED
from fsm.events import Event, Halted, Overran, Passed
from fsm.hub.driver import HubDriver
from fsm.hub.layout import MARGIN_M
from fsm.place_layout import PlaceLayout
from fsm.running.collisions import side_swipe
from fsm.running.driver import Outlook
from fsm.running.motion import NEAR_M, Phase
from fsm.running.timings import leaves_neighbour_ms
from fsm.running.track import Mark, Way
from fsm.running.traffic import Traffic
from fsm.running.train import PILOT, Leg, Train
from fsm.timetable import Service

_TOLD_BY_THE_TAIL = ("platform", "boundary", "crossing", "line-out")


class HubTraffic(Traffic):
    """The trains' journeys at a hub, where track circuits count them in and out."""

    driver: HubDriver

    def __init__(
        self, site: PlaceLayout, timetable: Iterable[Service], board: Board, clock: Clock, emit: Callable[[Event], None]
    ) -> None:
        self._hub = site.as_hub
        self.axles: Counter[str] = Counter()  # how many pieces of each track circuit are stood on, or have failed
        self._counted: dict[str, Counter[str]] = {}  # each train's share of them
        self._touched: dict[str, None] = {}
        self._phases: dict[str, tuple[Phase, float, float]] = {}  # each with where it ends, and the limit then
        self._in_hand: Train | None = None
        self.seen_by: dict[str, set[str]] = {}  # the boxes that each train's tail has come past
        super().__init__(site, (), board, clock, emit)
        self.driver = HubDriver(site, board.states)
        for service in timetable:
            self.add(service)

    def _bring_on(self, train: Train) -> None:
        service = train.service
        if service.electric:
            self._board.add(f"pilot:{service.number}", PILOT, "none")
        if service.origin:
            self._ready_at(train, leaves_neighbour_ms(self._site, service) + service.late_ms)
        elif service.depot:
            self._ready_at(train, service.depart_ms + service.late_ms - settings.ENGINE_OUT_S * SECOND)
        elif not service.formed_from:
            track = service.stabled_on or service.track
            self._put_down(train, track, self._hub.lines[service.destination].rising)
            self._clock.at(self._clock.now_ms, partial(self._stand, train, track))

    def _put_down(self, train: Train, track: str, rising: bool) -> None:
        """At the signal at one end of a track."""
        stand = self._hub.stands[track]
        ways = [way for way in self._site.plan.ways if way.rising == rising and way.edge.track in stand.tracks]
        ways.sort(key=lambda way: way.start_km, reverse=not rising)
        legs = [Leg(way, way.metres_to(ways[0].start_km)) for way in ways]
        train.lay(legs, ways[0].metres_to(stand.high_km if rising else stand.low_km) - MARGIN_M)
        self.on_track.append(train)

    def _stand(self, train: Train, track: str, from_ms: int = 0) -> None:
        self._recount(train)
        super()._stand(train, track, from_ms)

    def _renumber(self, arrival: Train, track: str) -> None:
        self._counted[arrival.service.becomes] = self._counted.pop(arrival.number)
        super()._renumber(arrival, track)

    def _turn(self, train: Train, track: str) -> None:
        train.turn()

    def short(self, circuit: str, *, shorted: bool) -> None:
        if shorted != (circuit in self._shorted):
            self._shorted ^= {circuit}
            self.count(circuit, 1 if shorted else -1)
            self.show_circuits()

    def tails_shown_to(self, seat: str, number: str) -> list[str]:
        """The second signaller watches each train by, so the first can ask at any time afterwards."""
        numbers = [number] if number else [train.number for train in reversed(self.on_track)]
        return [each for each in numbers if seat in self.seen_by.get(each, ())][:1]

    def count(self, circuit: str, change: int) -> None:
        self.axles[circuit] += change
        self._touched[circuit] = None

    def show_circuits(self) -> None:
        while self._touched and not self.accident:
            del self._touched[name := next(iter(self._touched))]
            if (self.axles[name] > 0) != (self._states[device := f"circuit:{name}"] == "occupied"):
                self._board.fire(device, "occupy" if self.axles[name] else "vacate")

    def _recount(self, train: Train) -> None:
        """After it has been put down, turned or taken up."""
        now: Counter[str] = Counter()
        if train in self.on_track:
            tail_m = train.front_m - train.service.length_m
            for way, start_m in train.legs:
                now.update(m.id for m in way.marks if m.kind == "on" and start_m + m.at_m < train.front_m)
                now.subtract(m.id for m in way.marks if m.kind == "off" and start_m + m.at_m <= tail_m)
        before, self._counted[train.number] = self._counted.get(train.number, Counter()), now
        for name in (*before, *(name for name in now if name not in before)):
            self.count(name, now[name] - before[name])
        self.show_circuits()

    def refresh_circuits(self, names: Iterable[str] = ()) -> None:
        """Trains are counted in and out at the joints, so there is nothing to look over."""

    def send(self, train: Train) -> None:
        self._counted[train.number] = Counter()
        super().send(train)

    def _remove(self, train: Train, trigger: str, seat: str = "") -> None:
        super()._remove(train, trigger, seat)
        self._recount(train)
        del self._counted[train.number]

    def tell(self, number: str, track: str) -> None:
        self.driver.told[number] = track
        if (train := self.trains.get(number)) and train in self.on_track:
            self._replan(train)

    def notice(self, device: str) -> None:
        kind, _, name = device.partition(":")
        for train in list(self.on_track):
            if kind != "signal" and train.stands_on(kind, name):
                self._derail(train, Phrase("{points} moved under it", points=name))
            elif self._states[train.device] in ("started", "shunt_move") or name in self.driver.watched.get(
                train.number, ()
            ):
                self._replan(train)

    def _replan(self, train: Train) -> None:
        self._phases.pop(train.number, None)
        if train is not self._in_hand:
            super()._replan(train)

    def _reach(self, train: Train, plan_number: int, speed_mps: float) -> None:
        if plan_number == train.plan_number:
            self._in_hand = train
            super()._reach(train, plan_number, speed_mps)
            self._in_hand = None

    def _drive(self, train: Train) -> None:
        if self._touched:
            train.acceleration = 0.0  # so that whatever the circuits set off finds the train where it is
            self.show_circuits()
        self._in_hand = None
        super()._drive(train)

    def _choose_phase(self, train: Train) -> Phase | None:
        """Most marks change nothing for the driver, who then goes on with the phase in hand."""
        limit = min(leg.way.edge.speed_mps for leg in train.legs)
        if kept := self._phases.get(train.number):
            phase, end_m, limit_then = kept
            if limit_then == limit and end_m - train.front_m > 10 * NEAR_M:
                return Phase(phase.acceleration, end_m - train.front_m, phase.end_mps)
        self._phases.pop(train.number, None)
        if chosen := super()._choose_phase(train):
            self._phases[train.number] = chosen, train.front_m + chosen.distance_m, limit
        return chosen

    def _is_behind_another(self, train: Train) -> bool:
        return False

    def _watch_for_collisions(self, train: Train) -> None:
        ways = {way for leg in train.legs for way in (leg.way, leg.way.back)}
        for other in self.on_track:
            if other is not train and any(leg.way in ways for leg in other.legs):
                return super()._watch_for_collisions(train)
        return None

    def _front_passes(self, train: Train, at_m: float, mark: Mark) -> None:
        kind = mark.kind
        if kind == "on":
            self._counted[train.number][mark.id] += 1
            self.count(mark.id, 1)
        elif kind == "points":
            self._over_points(train, mark)
        elif kind in ("derailer", "buffer"):
            super()._front_passes(train, at_m, mark)
        elif kind != "off" and self._states[train.device] != "shunt_move":
            self._emit(Passed(self._clock.now_ms, train.number, "front", kind, mark.id, mark.km))
            if kind in ("signal", "crossing", "track-out"):
                self._phases.pop(train.number, None)
            if kind == "signal" and self._site.signals[mark.id].kind != "distant":
                self._pass_signal(train, mark.id)
            elif mark.berth and train.berth and mark.berth is train.berth[0]:
                self._board.fire_if_able(train.device, "run_through")

    def _over_points(self, train: Train, mark: Mark) -> None:
        if self._states[train.device] != "shunt_move":
            self._emit(Passed(self._clock.now_ms, train.number, "front", mark.kind, mark.id, mark.km))
        self._cross_points(train, mark.id)
        for other in self.on_track:
            ends = other.legs[0].way.start.node, other.legs[-1].way.end.node
            near = other is not train and (mark.id in ends or len(other.legs) > 1)
            if near and side_swipe(train, other, mark.id, self._site.plan.fouling_m[mark.id], self._clock.now_ms):
                self._collide(train, other)

    def _pass_signal(self, train: Train, name: str) -> None:
        state = self._states[f"signal:{name}"]
        train.signals_passed.append(name)
        train.trusted.discard(name)
        train.authority.call_on(state != "clear")
        if state == "calling_on":  # its button is let go as the front passes
            self._board.fire_if_able(f"signal:{name}", "end_call")
        elif state not in PROCEED and not train.authority.may_pass(name):
            self._board.fire_if_able(train.device, "overrun")
            self._emit(Overran(self._clock.now_ms, train.number, name))

    def _tail_passes(self, train: Train, mark: Mark) -> None:
        kind = mark.kind
        if kind == "off":
            self._counted[train.number][mark.id] -= 1
            self.count(mark.id, -1)
        elif kind == "seat":
            self.seen_by.setdefault(train.number, set()).add(mark.id)
        elif kind in _TOLD_BY_THE_TAIL and self._states[train.device] != "shunt_move":
            train.is_in |= kind == "platform"
            if kind == "boundary":
                train.authority.call_on(False)
            self._emit(Passed(self._clock.now_ms, train.number, "tail", kind, mark.id, mark.km))
            if kind == "line-out":
                self._remove(train, "leave")

    def start(self, train: Train, seat: str) -> None:
        trigger = "start"
        if self._states[train.device] == "overran":
            ahead = (item for _, item in self.driver.road(train) if isinstance(item, Mark) and item.berth)
            trigger = "move_in" if any(mark.id == self.driver.told.get(train.number) for mark in ahead) else "move_out"
            trigger = "move_in" if train.service.origin and not train.is_in else trigger
            train.authority.call_on(True)
        self._board.fire_if_able(train.device, trigger, seat=seat)
        self._replan(train)

    def _halt(self, train: Train, outlook: Outlook) -> None:
        now_ms, service = self._clock.now_ms, train.service
        if not outlook.stop_on_track:
            self._board.fire(train.device, "halt")
            self._emit(Halted(now_ms, train.number, "", outlook.stop_signal))
            return
        track = outlook.stop_signal
        train.authority.end_on_sight()
        self.driver.told.pop(train.number, None)
        if not (service.destination or service.depot):
            self._terminate(train, track, "")
            return
        self._board.fire_if_able(train.device, "berth")
        dwell_s = settings.DWELL_S * service.stops
        if self._hub.reverses(service):
            train.turn()
            dwell_s = settings.DWELL_S if service.engine else settings.TURN_BACK_S
        self._stand(train, track, now_ms + dwell_s * SECOND)

    def move_onto(self, train: Train, track: str, seat: str) -> "partial[None] | Phrase":
        """The move, in whichever direction the points lead there. A driver passes no shunting signal at blue."""
        if train not in self.on_track and self._clock.now_ms < train.ready_ms:
            return Phrase("Engine {train} is not ready to leave the depot.", train=train.number)
        for rising in (True, False):
            facing = copy(train)
            if train not in self.on_track:
                self._put_down(facing, self._hub.depot, rising)
                self.on_track.remove(facing)
            elif train.legs[-1].way.rising != rising:
                facing.turn()
            barring, barred_m, way = "", inf, facing.legs[-1].way
            for distance_m, item in self.driver.road(facing):
                if isinstance(item, Way):
                    if way.end.leg not in ("toe", self._states[f"points:{way.end.node}"]):
                        break
                    way = item
                elif item.berth and item.id == track and distance_m > item.berth.stop_m - MARGIN_M / 2:
                    if barred_m < distance_m - MARGIN_M:  # the signal at the track's far end is not passed
                        return Phrase("Signal {name} does not allow shunting.", name=barring)
                    goes_on = train.service.destination and self._hub.lines[train.service.destination].rising == rising
                    turns = not goes_on or self._hub.stands[track].role in ("headshunt", "depot")
                    stop_m = distance_m - item.berth.stop_m + self.driver.stop_m(train, item.berth, turns)
                    return partial(self._shunt, train, facing, stop_m, track, seat)
                elif not barring and self._bars_shunting(item):
                    barring, barred_m = item.id, distance_m
        return Phrase("No move leads there as the points lie, or it would pass a signal.")

    def _bars_shunting(self, mark: Mark) -> bool:
        return mark.kind in ("signal", "shunt-signal") and self._states.get(f"shunting:{mark.id}", NO_ROUTE) == NO_ROUTE

    def _shunt(self, train: Train, facing: Train, distance_m: float, track: str, seat: str) -> None:
        train.lay(list(facing.legs), facing.front_m)
        if train not in self.on_track:
            self.on_track.append(train)
        self._recount(train)
        self.shunt(train, False, distance_m, track, seat)

    def _end_move(self, train: Train) -> None:
        end_m, track = train.shunt_to
        service, role = train.service, self._hub.stands[track].role
        if end_m - train.front_m > 1:  # something stood in the way
            self._board.fire(train.device, "halt")
        elif role == "depot" and not service.destination and not service.is_set:
            self._emit(Halted(self._clock.now_ms, train.number, track, ""))
            self._remove(train, "stable")
        elif service.is_set and not (service.destination or role == "headshunt"):
            self._board.fire(train.device, "stable")
            self._stand(train, track)
        elif role in ("headshunt", "depot") or not service.destination:
            self._board.fire(train.device, "halt")
            self._emit(Halted(self._clock.now_ms, train.number, track, ""))
        else:
            if train.legs[-1].way.rising != self._hub.lines[service.destination].rising:
                train.turn()
            self._board.fire(train.device, "berth")
            self._stand(train, track)

    def has_used(self, number: str, line: str, *, inbound: bool) -> bool:
        train = self.trains.get(number)
        if train is None or line != (train.service.origin if inbound else train.service.destination):
            return True
        return train.is_in if inbound else self._states[train.device] == "gone"

    def on_line(self, line: str) -> list[str]:
        return [
            train.number
            for train in self.on_track
            if (train.service.origin == line and not train.is_in)
            or (train.service.destination == line and self._states[train.device] in ("started", "leaving", "held"))
        ]
