"""The trains' journeys: putting them on the track, starting and stopping them, and what each stop leads to."""

from collections.abc import Callable, Iterable
from functools import partial

from fsm.core import settings
from fsm.core.clock import SECOND, Clock
from fsm.core.machine import Board
from fsm.core.phrase import Phrase
from fsm.events import Event, Halted, Ready, Renumbered, Turned
from fsm.place_layout import PlaceLayout
from fsm.running.driver import Outlook
from fsm.running.movement import TrainMovement
from fsm.running.shunting import ShuntMove, move_to, standing_way
from fsm.running.timings import leaves_neighbour_ms
from fsm.running.track import Port
from fsm.running.train import BRAKE, MOVING, TRAIN, Leg, Train
from fsm.sight import sightings
from fsm.timetable import Service


class Traffic(TrainMovement):
    """All the trains of one place."""

    def __init__(
        self, site: PlaceLayout, timetable: Iterable[Service], board: Board, clock: Clock, emit: Callable[[Event], None]
    ) -> None:
        super().__init__(site, board, clock, emit)
        self.trains: dict[str, Train] = {}
        self._renumbered: list[Train] = []
        for service in timetable:
            self.add(service)

    def add(self, service: Service) -> None:
        train = self.trains[service.number] = Train(service)
        self._board.add(train.device, TRAIN, service.first_state)
        self._board.add(train.brake, BRAKE, "free")
        self._bring_on(train)

    def _bring_on(self, train: Train) -> None:
        service = train.service
        if service.first_state != "due":
            self._stable(train)
        elif service.kind == "train" and service.origin:
            self._ready_at(train, leaves_neighbour_ms(self._site, service) + service.late_ms)

    def _stable(self, train: Train) -> None:
        """Put down a train that starts here, or vehicles that stand here."""
        service, now_ms = train.service, self._clock.now_ms
        self.on_track.append(train)
        if self._site.tracks[track := service.stabled_on or service.track] == "siding":
            way = standing_way(self._site.plan, track)
            train.lay([Leg(way, 0.0)], (way.length_m + service.length_m) / 2)
            if service.is_set:
                self._clock.at(now_ms, partial(self._stand, train, track))
            return
        signal = self._stand_at_platform(train, service.track)
        self._clock.at(now_ms, partial(self._emit, Halted(now_ms, train.number, service.track, signal)))
        self._ready_at(train, service.depart_ms + service.late_ms)

    def _stand(self, train: Train, track: str, from_ms: int = 0) -> None:
        """Report a train as standing on a track, to leave at its time but not before `from_ms`."""
        service = train.service
        if self._site.tracks[track] == "siding":
            self._board.fire_if_able(train.device, "park")
        self._emit(Halted(self._clock.now_ms, train.number, track, ""))
        if service.destination or service.depot:
            self._ready_at(train, max(service.depart_ms + (0 if service.origin else service.late_ms), from_ms))

    def _terminate(self, train: Train, track: str, signal: str) -> None:
        """End a train on its track. Once its passengers are off, its set takes its next number, if it has one."""
        self._board.fire_if_able(train.device, "terminate")
        self._emit(Halted(self._clock.now_ms, train.number, track, signal))
        if train.service.becomes:
            self._clock.at(self._clock.now_ms + settings.DWELL_S * SECOND, partial(self._renumber, train, track))

    def _renumber(self, arrival: Train, track: str) -> None:
        train, now_ms = self.trains[arrival.service.becomes], self._clock.now_ms
        train.lay(list(arrival.legs), arrival.front_m)
        train.berth = arrival.berth
        self.on_track[self.on_track.index(arrival)] = train
        self._renumbered = [*self.lately_renumbered, arrival]
        turns = arrival.legs[-1].way.rising != (self._site.neighbours[train.service.destination].km > self._site.km)
        if turns:
            self._turn(train, track)
        self._emit(Renumbered(now_ms, arrival.number, train.number))
        self._board.fire(train.device, "form")
        self._stand(train, track, now_ms + turns * (settings.TURN_BACK_S - settings.DWELL_S) * SECOND)

    @property
    def lately_renumbered(self) -> list[Train]:
        """The arrivals whose sets still stand here under a new number. A box can yet look at their tails."""
        return [train for train in self._renumbered if self._states[f"train:{train.service.becomes}"] == "standing"]

    def why_not_shunt(self, train: Train) -> Phrase | None:
        service, state = train.service, self._states[train.device]
        if state == "stabled" and service.becomes:
            return Phrase("Train {train} becomes {other}. Use that number.", train=train.number, other=service.becomes)
        if state in ("standing", "shunting") or (state == "stabled" and service.is_set):
            return None
        return Phrase("Train {train} is not standing in the station to be shunted.", train=train.number)

    def _stand_at_platform(self, train: Train, track: str) -> str:
        """Returns the starter that it faces."""
        routes = [r for r in self._site.routes.values() if (r.kind, r.track) == ("departure", track)]
        route = next((route for route in routes if route.neighbour == train.service.destination), routes[0])
        entry_m = next(mark.at_m for mark in route.berth_way.marks if mark.berth)
        front_m = entry_m + route.berth.stop_for(train.service.length_m)
        legs = [Leg(route.berth_way, 0.0)]
        while legs[-1].end_m < front_m:
            ways = [way for _, way in self._site.plan.branches(legs[-1].way) if way.edge.track == route.track]
            legs.append(Leg(ways[0], legs[-1].end_m))
        train.lay(legs, front_m)
        train.berth, train.reversed = (route.berth, entry_m), False
        return route.signal

    def _ready_at(self, train: Train, time_ms: int) -> None:
        def ready() -> None:
            state = self._states[train.device]
            if state in ("due", "standing", "started") or (state == "shunting" and train.service.is_set):
                self._emit(Ready(self._clock.now_ms, train.number))
            if self._states[train.device] == "started":
                self._replan(train)

        train.ready_ms = time_ms
        self._clock.at(time_ms, ready)

    def is_moving(self, number: str) -> bool:
        train = self.trains.get(number)
        return train in self.on_track and train is not None and bool(train.speed_mps or train.acceleration)

    def has_used(self, number: str, line: str, *, inbound: bool) -> bool:
        """Whether the train has run over this line in this direction, or never will."""
        train = self.trains.get(number)
        if train is None or line != (train.service.origin if inbound else train.service.destination):
            return True
        came_in = train.is_in if self._site.has("block-post") else train.berth is not None
        return came_in if inbound else self._states[train.device] == "gone"

    def on_line(self, line: str) -> list[str]:
        """The trains between this neighbour and the station's tracks. On the open line, all that are under way."""
        if self._site.on_open_line:
            return [t.number for t in self.on_track if self._states[t.device] != "stabled" and not t.service.serves]
        edge = self._site.plan.leaving(Port(line, "line")).edge
        return [
            train.number
            for train in self.on_track
            # Where there are no points, the line and the station's track are one stretch.
            if (any(leg.way.edge is edge for leg in train.legs) and not (edge.track and self._stands(train)))
            or (train.service.origin == line and not train.is_in)
        ]

    def _stands(self, train: Train) -> bool:
        return self._states[train.device] in ("standing", "stabled")

    def short_of(self, line: str, km: float) -> list[str]:
        """The trains leaving for this line whose tails have not passed this kilometre."""
        found = []
        for train in self.on_track:
            if train.service.destination == line and self._states[train.device] in ("leaving", "held"):
                way, from_m, _ = next(train.covers(self._clock.now_ms))
                found += [train.number] * ((way.km_at(from_m) < km) == way.rising)
        return found

    def tails_shown_to(self, seat: str, number: str) -> list[str]:
        """The trains whose tail signals a seat can look at: this one, or with no number, all."""
        seen = sightings(self._site, [*self.on_track, *self.lately_renumbered], self._states, seat, self._clock.now_ms)
        return [each.number for each in seen if each.tail_shown and number in ("", each.number)]

    def is_sent_by(self, train: Train, party: str) -> bool:
        """Whether the train has yet to set out toward the place, and it is for this party to send it."""
        site, origin = self._site, train.service.origin
        if self._states[train.device] != "due":
            return False
        if site.commanded_from:  # the stations send the branch's trains, and those that have turned on the line
            return party in site.neighbours
        return bool(origin) and party == (site.dispatcher if train in self.on_track else site.speaker_for(origin))

    def not_at_hand(self, train: Train) -> Phrase:
        """The refusal for a train whose driver the seat cannot speak to."""
        if self._site.commanded_from:
            return Phrase("Train {train} is not standing at your home signal.", train=train.number)
        return Phrase("Train {train} is not standing in the station to be started.", train=train.number)

    def send(self, train: Train) -> None:
        """Start a train toward the station: from the neighbour, or from where a PMD has turned."""
        if train not in self.on_track:
            way = self._site.plan.leaving(Port(train.service.origin, "line"))
            train.lay([Leg(way, 0.0)], next(mark.at_m for mark in way.marks if mark.kind == "line-in"))
            self.on_track.append(train)
        self._board.fire_if_able(train.device, "enter")
        self.refresh_circuits()
        self._replan(train)

    def start(self, train: Train, seat: str) -> None:
        """The dispatcher starts a standing train, or moves on one that has overrun a signal."""
        trigger = "start"
        if self._states[train.device] == "overran":
            signal = self._site.signals[train.signals_passed[-1]]
            inbound = signal.kind == "home" or (signal.kind == "post" and train.berth is None)
            if self._site.on_open_line:
                inbound = not (train.is_in or train.stands_on("place", self._site.name))
            trigger = "move_in" if inbound else "move_out"
        self._board.fire_if_able(train.device, trigger, seat=seat)
        self._replan(train)

    def allow(self, train: Train, signal: str) -> None:
        train.authority.allow(signal)
        self._replan(train)

    def revoke(self, train: Train, signal: str) -> None:
        train.authority.revoke(signal)
        self._replan(train)

    def give_word(self, train: Train) -> None:
        train.authority.give_word()
        self._replan(train)

    def stop(self, number: str, seat: str) -> None:
        """The emergency call, to one train or to all that are under way."""
        for train in list(self.on_track):
            if number in ("", train.number) and self._states[train.device] in (*MOVING, "started", "waiting", "held"):
                self._board.fire_if_able(train.brake, "stop", seat=seat)
                self._replan(train)

    def let_go(self, train: Train, seat: str) -> None:
        self._board.fire_if_able(train.brake, "let_go", seat=seat)
        self._replan(train)

    def move_onto(self, train: Train, track: str, seat: str) -> "partial[None] | Phrase":
        """The shunting move onto a track, ready to be made, or why there is none."""
        service, berth = train.service, track
        routes = (self._site.routes.get(("departure", line, track)) for line in self._site.lines)
        route = next((r for r in routes if r and service.destination in ("", r.neighbour)), None)
        if route and (service.is_set or (train.berth and train.berth[0].track == track)):
            entry_km = next(mark.km for mark in route.berth_way.marks if mark.berth)
            middle_m, half_m = route.berth.stop_for(service.length_m) - service.length_m / 2, service.length_m / 2
            middle_km = entry_km + (middle_m if route.berth_way.rising else -middle_m) / 1000
        elif self._site.tracks[track] == "siding":
            way = standing_way(self._site.plan, track)
            middle_km, half_m = way.km_at(way.length_m / 2), service.length_m / 2
            if service.siding or not service.is_set:  # only the wagons are to stand there
                half_m, berth = abs(service.wagons_m) / 2, ""
        else:
            return Phrase("A train is shunted only into a siding and back onto its own track.")
        return self.call(train, move_to(train, track, middle_km, half_m, self.driver, self._site), seat, berth)

    def call(self, train: Train, move: ShuntMove | None, seat: str, berth: str = "") -> "partial[None] | Phrase":
        if move is None:
            return Phrase("No move leads there as the points lie, or it would pass a signal.")
        return partial(self.shunt, train, *move, berth, seat)

    def shunt(self, train: Train, reverses: bool, distance_m: float, berth: str, seat: str) -> None:
        if reverses:
            train.turn()
            train.reversed = not train.reversed
        train.shunt_to = train.front_m + distance_m, berth
        self._board.fire(train.device, "shunt", seat=seat)
        self._replan(train)

    def uncouple(self, train: Train, wagons: Train, seat: str) -> None:
        if train.reversed:
            train.turn()
            train.reversed = False
        legs, length_m = list(train.legs), train.service.length_m - wagons.service.length_m
        wagons.lay(legs, train.front_m - length_m - 2)
        train.service = train.service._replace(length_m=length_m)
        train.lay(legs, train.front_m)
        self.on_track.append(wagons)
        self._board.fire(wagons.device, "set_down", seat=seat)

    def couple(self, train: Train, wagons: Train, seat: str) -> None:
        train.service = train.service._replace(length_m=train.service.length_m + wagons.service.length_m)
        train.lay(list(train.legs), train.front_m + wagons.service.length_m)
        self._remove(wagons, "pick_up", seat)

    def _end_move(self, train: Train) -> None:
        if train.service.returns_as and self._states[train.device] != "shunt_move":
            self._turn_on_the_line(train)
        elif self._states[train.device] != "shunt_move":
            self._board.fire_if_able(train.device, "terminate")
            self._emit(Halted(self._clock.now_ms, train.number, train.service.track, ""))
        elif not (track := train.shunt_to[1]) or train.shunt_to[0] - train.front_m >= 1:
            self._board.fire(train.device, "halt")
        else:
            if self._site.tracks[track] == "running":
                self._stand_at_platform(train, track)
            self._board.fire(train.device, "berth" if train.service.destination else "stable")
            if train.service.is_set:
                self._stand(train, track)
            else:
                self._ready_at(train, train.ready_ms)

    def _turn_on_the_line(self, train: Train) -> None:
        back, now_ms = self.trains[train.service.returns_as], self._clock.now_ms
        train.turn()
        back.lay(list(train.legs), train.front_m)
        back.authority.run_on_sight(True)
        for spot in train.authority.warnings:
            back.authority.warn_of(spot)
        self.on_track.append(back)
        self._emit(Turned(now_ms, train.number, back.number))
        self._board.fire_if_able(train.device, "run_through")  # one that turns short of the place
        self._remove(train, "leave")
        self._ready_at(back, max(leaves_neighbour_ms(self._site, back.service), now_ms + settings.TURN_BACK_S * SECOND))

    def _halt(self, train: Train, outlook: Outlook) -> None:
        now_ms, service = self._clock.now_ms, train.service
        booked = service.stops and self._states[train.device] == "approaching"
        at_starter = self._site.signals[outlook.stop_signal].kind == "starter"
        if train.berth is None or not (outlook.stop_on_track or (at_starter and booked)):
            self._board.fire(train.device, "halt")
            self._emit(Halted(now_ms, train.number, "", outlook.stop_signal))
            return
        track = train.berth[0].track
        train.authority.end_on_sight()
        # It may have stopped short of the box that let it in, which then looks it over where it stands.
        unpassed = {self._site.lines[service.origin].box} - train.tail_shown_to if service.origin else set()
        if booked and service.changes_ends:
            self._turn(train, track)
        if train.is_in:
            train.tail_shown_to |= unpassed
        if not service.destination:
            self._terminate(train, track, outlook.stop_signal)
            return
        self._board.fire_if_able(train.device, "berth")
        self._emit(Halted(now_ms, train.number, track, outlook.stop_signal))
        self._ready_at(train, max(service.depart_ms, now_ms + service.dwell_ms) if booked else now_ms)

    def _turn(self, train: Train, track: str) -> None:
        train.turn()
        route = self._site.routes.get(("departure", train.service.destination, track))
        if route is None:  # it has been let onto a track that leads it nowhere
            return
        entry_km = next(mark.km for mark in route.berth_way.marks if mark.berth)
        way, start_m = train.legs[-1]
        behind_m = abs(way.km_at(train.front_m - start_m) - entry_km) * 1000
        train.berth = route.berth, train.front_m - behind_m
