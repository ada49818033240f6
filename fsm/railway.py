"""The railway's one door in and one stream out."""

from collections.abc import Callable, Iterable
from math import ceil
from typing import NamedTuple

from fsm.actions import VERBS, Action
from fsm.core import settings
from fsm.core.clock import DAY, SECOND, Clock, hhmmss, round_up
from fsm.core.guards import States
from fsm.core.machine import Board, kind_of
from fsm.core.phrase import Phrase, series
from fsm.equipment.apparatus import Move
from fsm.equipment.refusals import Explainer
from fsm.events import Abandoned, Began, Changed, Done, Event, Looked, Said, TailSeen
from fsm.running.traffic import Traffic
from fsm.sight import Sighting, sightings
from fsm.site import Site
from fsm.telephone import Telephones
from fsm.timetable import Service


class Outcome(NamedTuple):
    """An accepted action is under way until `until_ms`. A refused one has a reason and changed nothing."""

    ok: bool
    until_ms: int
    reason: Phrase | None = None


class _Work(NamedTuple):
    """An action that is possible now: where it is done, how long it takes, and what it does."""

    km: float | None
    seconds: int
    effect: Callable[[], None]
    settles: str = ""  # the device that moves for the whole time


class Railway:
    """One place in motion. Equipment refuses what its locks prevent; no rule is enforced here."""

    def __init__(self, site: Site, timetable: Iterable[Service] = (), start_ms: int = 0) -> None:
        self.site = site
        self.services = {service.number: service for service in timetable}
        self._clock = Clock(start_ms)
        self._board = Board(self._changed)
        self._listeners: list[Callable[[Event], None]] = []
        self._free_ms = dict.fromkeys([*site.seats, *site.neighbours], start_ms)
        self._standing_km = {name: seat.km for name, seat in site.seats.items()}
        self.states: States = self._board.states
        for name, device in site.apparatus.devices.items():
            self._board.add(name, device.table, device.rest)
        self.explainer = Explainer(site.apparatus, {name: s.name for name, s in site.seats.items()}, self.states)
        self.telephones = Telephones(site, self._board)
        self._traffic = Traffic(site, self.services.values(), self._board, self._clock, self._emit)

    @property
    def now_ms(self) -> int:
        return self._clock.now_ms

    @property
    def next_ms(self) -> int:
        """When the next queued thing happens."""
        return self._clock.next_ms

    @property
    def wrecked(self) -> bool:
        return self._traffic.accident is not None

    def listen(self, listener: Callable[[Event], None]) -> None:
        self._listeners.append(listener)

    def advance(self, to_ms: int) -> None:
        self._clock.advance(to_ms)

    def free_ms(self, seat: str) -> int:
        """When the seat's last action ends."""
        return self._free_ms[seat]

    def sightings(self, seat: str) -> list[Sighting]:
        return sightings(self.site, self._traffic, self.states, seat, self.now_ms)

    def refusal(self, action: Action) -> Phrase | None:
        """What would stop this action once the seat is free, without trying it."""
        work = self._work(action)
        return work if isinstance(work, Phrase) else None

    def perform(self, action: Action) -> Outcome:
        now_ms, seat = self.now_ms, action.seat
        if seat not in self._free_ms or action.verb not in VERBS:
            return Outcome(False, now_ms, Phrase("There is no such seat or action."))
        if self._free_ms[seat] > now_ms:
            return Outcome(False, now_ms, Phrase("You are busy until {time}.", time=hhmmss(self._free_ms[seat])))
        work = self._work(action)
        if isinstance(work, Phrase):
            return Outcome(False, now_ms, work)
        there_ms = now_ms
        if work.km is not None and seat in self._standing_km:
            there_ms += ceil(round(abs(work.km - self._standing_km[seat]) * 1000) / settings.WALK_MPS) * SECOND
            self._standing_km[seat] = work.km
        until_ms = self._free_ms[seat] = round_up(there_ms + work.seconds * SECOND)
        self._emit(Began(now_ms, action, until_ms))
        self._clock.at(there_ms if work.settles else until_ms, lambda: self._carry_out(action, until_ms))
        return Outcome(True, until_ms)

    def _carry_out(self, action: Action, until_ms: int) -> None:
        # Someone else may have got there first, so the question is put again.
        work = self._work(action)
        if isinstance(work, Phrase):
            self._emit(Abandoned(self.now_ms, action, work))
            return
        work.effect()

        def settle() -> None:
            self._board.fire(work.settles, "settle", seat=action.seat)
            self._emit(Done(self.now_ms, action))

        if not work.settles:
            self._emit(Done(self.now_ms, action))
        elif not self.wrecked:
            self._clock.at(until_ms, settle)

    def _work(self, action: Action) -> _Work | Phrase:
        if self.wrecked:
            return Phrase("There has been an accident. All work has stopped.")
        group, roles = VERBS[action.verb].group, VERBS[action.verb].roles
        if roles and action.seat in self.site.seats and self.site.seats[action.seat].role not in roles:
            seats = series(self.site.name_of(seat) for role in roles for seat in self.site.with_role(role))
            return Phrase("That is not yours to do. It falls to: {seats}.", seats=seats)
        if group == "equipment":
            return self._equipment(action)
        if group in ("line", "box"):
            return self._speak(action)
        return {
            "bell": self._bell,
            "look": self._look,
            "tail": self._tail,
            "dispatch": self._dispatch,
            "wait": self._wait,
        }[action.verb](action)

    def _desk_km(self, seat: str) -> float | None:
        return self.site.seats[seat].km if seat in self.site.seats else None

    def _equipment(self, action: Action) -> _Work | Phrase:
        words = (action.seat, action.verb, action.thing, action.target)
        move = self.site.apparatus.move_for(*words, self.states)
        if move is None:
            return self.explainer.impossible(*words)
        if not move.needs.holds(self.states):
            return self.explainer.held(move)
        return _Work(move.km, move.seconds, lambda: self._make(move), move.steps[0].device if move.settles else "")

    def _make(self, move: Move) -> None:
        lead, *followers = move.steps
        if self._board.fire(lead.device, lead.trigger, move.guard, move.seat):
            for step in followers:
                self._board.fire(step.device, step.trigger, seat=move.seat)

    def _speak(self, action: Action) -> _Work | Phrase:
        hearers = self.telephones.hearers(action)
        if isinstance(hearers, Phrase):
            return hearers

        def speak() -> None:
            if VERBS[action.verb].group == "line":
                self.telephones.hear(action, self.now_ms)
            self._emit(Said(self.now_ms, action, hearers))

        return _Work(self._desk_km(action.seat), settings.SPEECH_S, speak)

    def _bell(self, action: Action) -> _Work | Phrase:
        pair = (action.seat, action.target)
        if pair not in self.site.bells and pair[::-1] not in self.site.bells:
            return Phrase("No bell runs from here to {party}.", party=self.site.name_of(action.target))
        return _Work(self._desk_km(action.seat), settings.BELL_S, lambda: self._emit(Said(self.now_ms, action, pair)))

    def _look(self, action: Action) -> _Work | Phrase:
        seat = self.site.seats[action.seat]

        def look() -> None:
            seen = self.sightings(action.seat)
            occupied = [(track, train.number) for train in seen for track in train.tracks(seat.area or seat.view)]
            self._emit(Looked(self.now_ms, action.seat, tuple(occupied)))

        return _Work(None, settings.LOOK_S, look)

    def _tail(self, action: Action) -> _Work | Phrase:
        trains = [s.number for s in self.sightings(action.seat) if s.tail_shown and action.train in ("", s.number)]
        if not trains:
            return Phrase("No tail signal to see: the end of the train must have passed you and still be in view.")

        def see() -> None:
            for train in trains:
                self._emit(TailSeen(self.now_ms, action.seat, train))

        return _Work(None, settings.TAIL_S, see)

    def _dispatch(self, action: Action) -> _Work | Phrase:
        train = self._traffic.trains.get(action.train)
        if train is None:
            return Phrase("There is no train {train} in the timetable.", train=action.train)
        state = self.states[train.device]
        if state == "due" and action.seat == train.service.origin:
            return _Work(None, settings.START_S, lambda: self._traffic.send(train))
        if action.seat != self.site.dispatcher:
            return Phrase("Only the dispatcher starts trains.")
        if state == "started":
            return Phrase("Train {train} has had its start. It waits for its time and its signal.", train=action.train)
        if state not in ("standing", "overran"):
            return Phrase("Train {train} is not standing in the station to be started.", train=action.train)
        return _Work(None, settings.START_S, lambda: self._traffic.start(train, action.seat))

    def _wait(self, action: Action) -> _Work:
        seconds = action.amount if action.time_ms is None else (action.time_ms - self.now_ms) % DAY // SECOND
        # A time that has just gone by means no wait, not one until tomorrow.
        gone_by = action.time_ms is not None and seconds * SECOND > DAY // 2
        return _Work(None, 1 if gone_by else max(seconds, 1), lambda: None)

    def _changed(self, device: str, state: str, seat: str) -> None:
        self._emit(Changed(self.now_ms, device, state, seat))
        for move in self.site.apparatus.reactions_to.get(device, ()):
            if self.states[move.steps[0].device] == move.steps[0].source:
                self._make(move)
        if kind_of(device) in ("points", "derailer", "signal"):
            self._traffic.notice(device)

    def _emit(self, event: Event) -> None:
        for listener in self._listeners:
            listener(event)
