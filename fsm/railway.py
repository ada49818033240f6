"""The railway's one door in and one stream out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from math import ceil
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple, cast

from fsm.actions import VERBS, VERBS_AT, Action, roles_at
from fsm.core import settings
from fsm.core.clock import SECOND, Clock, hhmmss, round_up
from fsm.core.guards import States
from fsm.core.machine import Board, kind_of
from fsm.core.phrase import Phrase, series
from fsm.degraded.faults import Fault, Faults
from fsm.events import Abandoned, Added, Began, Changed, Done, Event, Injected, Intervention, Mended, Notice, Turned
from fsm.joined.border import Border
from fsm.kinds import kind_named
from fsm.running.traffic import Traffic
from fsm.running.train import Train
from fsm.sight import Sighting, sightings
from fsm.site import Site
from fsm.timetable import Service
from fsm.working.drivers import Drivers
from fsm.working.messages import Messages
from fsm.working.rounds import Rounds
from fsm.working.work import Parts, Work, Working
from fsm.working.yard import Yard

if TYPE_CHECKING:
    from fsm.siding.traffic import SidingTraffic


class Outcome(NamedTuple):
    """An accepted action is under way until `until_ms`. A refused one has a reason and changed nothing."""

    ok: bool
    until_ms: int
    reason: Phrase | None = None


class Railway:
    """One place in motion. Equipment refuses what its locks prevent; no rule is enforced here."""

    borders: Mapping[str, Border] = MappingProxyType({})  # by line, where another place's railway lies beyond

    def __init__(
        self, site: Site, timetable: Iterable[Service] = (), start_ms: int = 0, clock: Clock | None = None
    ) -> None:
        self.site = site
        self.services = {service.number: service for service in timetable}
        self._clock = clock or Clock(start_ms)
        self._board = Board(self._changed)
        self._listeners: list[Callable[[Event], None]] = []
        self._free_ms = dict.fromkeys([*site.seats, *site.neighbours], start_ms)
        self._waiting: set[str] = set()
        self._standing_km = {name: seat.km for name, seat in site.seats.items()}
        self.states: States = self._board.states
        self._kind = kind = kind_named(site.kind)
        self.telephones = kind.telephones(site, self._board)
        self._traffic = self._make_traffic()
        trains = [number for number, service in self.services.items() if service.kind in ("train", "pmd")]
        self.faults = Faults(site, trains, self._board, self._clock)
        parts = Parts(site, self._board, self._clock, self._emit, self._traffic, self.telephones, self.faults)
        self._instruments = kind.instruments(parts)
        self._rounds, self._drivers = Rounds(parts), Drivers(parts)
        self.explainer = self._instruments.explainer
        self._messages = messages = kind.messages(parts)
        self._own = [working(parts) for working in kind.own]
        groups = (*self._own, self._instruments, self._rounds, self._drivers, messages, Yard(parts))
        watchers = (self._drivers, *self._own, self._instruments, self._messages)
        self._watching = [working for working in watchers if type(working).see is not Working.see]
        speaker = next(group for group in groups if isinstance(group, Messages))
        self._works: dict[str, Callable[[Action], Work | Phrase]] = {}
        for name, verb in VERBS.items():
            method = f"do_{name.replace('-', '_')}"
            in_general = self._instruments.operate if verb.group == "equipment" else speaker.speak
            self._works[name] = next((getattr(g, method) for g in groups if hasattr(g, method)), in_general)

    def _make_traffic(self) -> Traffic:
        return self._kind.traffic(self.site, self.services.values(), self._board, self._clock, self._emit)

    def plan(self, happening: Fault | Notice) -> None:
        """Queue a fault, or word from outside the station."""
        if isinstance(happening, Fault):
            self.faults.plan(happening)
            if happening.kind == "closure" and not happening.when and happening.at_ms > self.now_ms:
                notice_ms = happening.at_ms - settings.WORKS_NOTICE_S * SECOND
                self.plan(Notice(notice_ms, "closure", track=happening.target, from_ms=happening.at_ms))
        else:
            self._clock.at(happening.time_ms, lambda: self._emit(happening._replace(time_ms=self.now_ms)))

    def intervene(self, event: Intervention) -> None:
        """Its words are trusted, like a timetable's."""
        if isinstance(event, Added):
            number = event.service.number
            self.services[number] = event.service
            self._traffic.add(event.service)
            self._messages.add(number)
            self.faults.add(number)
            self.plan(Notice(self.now_ms, "change", number))
        self._emit(event)
        if isinstance(event, Injected):
            self.plan(Fault(event.kind, event.target, self.now_ms, lasts_ms=event.lasts_ms))
        elif isinstance(event, Mended):
            self.faults.mend(event.kind, event.target)

    def suppose(self, device: str, state: str) -> bool:
        """Change what only trains and faults change, or make half of a slow move. False if it cannot be done."""
        seat, firings = self.site.apparatus.supposing(device, state, self.states)
        for name, trigger in firings:
            self._board.fire(name, trigger, seat=seat)
        return bool(firings)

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

    def away_ms(self, seat: str) -> int:
        """Until when the seat cannot answer. Someone who is only waiting can."""
        return 0 if seat in self._waiting else self._free_ms[seat]

    def sightings(self, seat: str, *, only: str | None = None, besides: str = "") -> list[Sighting]:
        trains = [t for t in self._traffic.on_track if only in (None, t.number) and t.number != besides]
        if only and not trains:
            trains = [train for train in self._traffic.lately_renumbered if train.number == only]
        return sightings(self.site, trains, self.states, seat, self._clock.now_ms) if trains else []

    @property
    def on_track(self) -> Sequence[Train]:
        """Every train and wagon on the track, whether or not anybody can see it."""
        return self._traffic.on_track

    @property
    def yard(self) -> "SidingTraffic":
        """At a siding: where the guard sees the wagons and the train stand."""
        assert self.site.siding
        return cast("SidingTraffic", self._traffic)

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
        (self._waiting.add if action.verb == "wait" else self._waiting.discard)(seat)
        walk_ms = self._walk(seat, work.km)
        done_ms = round_up(now_ms + walk_ms + work.seconds * SECOND)
        until_ms = self._free_ms[seat] = done_ms + (
            self._walk(seat, self.site.seats[seat].km) if work.walks_back else 0
        )
        self._emit(Began(now_ms, action, until_ms))
        self._clock.at(now_ms + walk_ms if work.settles else done_ms, partial(self._carry_out, action, until_ms))
        return Outcome(True, until_ms)

    def _walk(self, seat: str, km: float | None) -> int:
        if km is None or seat not in self._standing_km:
            return 0
        metres, self._standing_km[seat] = round(abs(km - self._standing_km[seat]) * 1000), km
        return ceil(metres / settings.WALK_MPS) * SECOND

    def _carry_out(self, action: Action, until_ms: int) -> None:
        # Someone else may have got there first, so the question is put again.
        work = self._work(action)
        if isinstance(work, Phrase):
            self._emit(Abandoned(self.now_ms, action, work))
        elif isinstance(failure := work.effect(), Phrase):
            self._emit(Abandoned(self.now_ms, action, failure))
        elif self.now_ms == until_ms:
            self._finish(action, work)
        elif not self.wrecked:
            self._clock.at(until_ms, partial(self._finish, action, work))

    def _finish(self, action: Action, work: Work) -> None:
        if work.settles:
            self._board.fire(work.settles, "settle", seat=action.seat)
        self._emit(Done(self.now_ms, action))

    def _work(self, action: Action) -> Work | Phrase:
        if self._traffic.accident:
            return Phrase("There has been an accident. All work has stopped.")
        if action.verb not in VERBS_AT[self.site.kind]:
            return Phrase("That is not done at {place}.", place=self.site.name)
        roles = roles_at(self.site.kind, action.verb)
        if roles and action.seat in self.site.seats and self.site.seats[action.seat].role not in roles:
            seats = series(self.site.name_of(seat) for role in roles for seat in self.site.with_role(role))
            return Phrase("That is not yours to do. It falls to: {seats}.", seats=seats)
        return self._instruments.refuses(action) or self._works[action.verb](action)

    def _changed(self, device: str, state: str, seat: str) -> None:
        self._emit(Changed(self.now_ms, device, state, seat))
        self._instruments.follow(device, state, seat)
        if kind_of(device) in ("points", "derailer", "signal"):
            self._traffic.notice(device)

    def _emit(self, event: Event) -> None:
        for listener in self._listeners:
            listener(event)
        if type(event) is Turned:
            self.telephones.turn(self.services[event.train].destination, event.returns_as, event.time_ms)
        self.faults.see(event)
        for working in self._watching:
            working.see(event)
