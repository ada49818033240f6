"""The railway's one door in and one stream out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from math import ceil
from types import MappingProxyType
from typing import Any, NamedTuple

from fsm.actions import VERBS, Action
from fsm.block_sections import BlockSections
from fsm.capabilities.base import Answer, Context, Hooks, PendingAction
from fsm.capabilities.block_post import PostSections
from fsm.capabilities.interlocking import Interlocking
from fsm.capabilities.registry import CAPABILITIES
from fsm.core import settings
from fsm.core.clock import SECOND, Clock, hhmmss, round_up
from fsm.core.guards import States
from fsm.core.machine import Board, kind_of
from fsm.core.phrase import Phrase, series
from fsm.degraded.faults import Fault, Faults
from fsm.degraded.tables import is_hidden
from fsm.equipment.refusals import Explainer
from fsm.events import Abandoned, Added, Began, Changed, Done, Event, Injected, Intervention, Mended, Notice, Turned
from fsm.joined.border import Border
from fsm.orders.book import OrderBook
from fsm.orders.routes import RouteBook
from fsm.place_layout import PlaceLayout
from fsm.running.traffic import Traffic
from fsm.running.train import Train
from fsm.siding.traffic import SidingTraffic
from fsm.sight import Sighting, sightings
from fsm.staffing import verbs_at, workers
from fsm.timetable import Service


class Outcome(NamedTuple):
    """An accepted action is under way until `until_ms`. A refused one has a reason and changed nothing."""

    ok: bool
    until_ms: int
    reason: Phrase | None = None


class Railway:
    """One place in motion. Equipment refuses what its locks prevent; no rule is enforced here."""

    borders: Mapping[str, Border] = MappingProxyType({})  # by line, where another place's railway lies beyond

    def __init__(
        self, site: PlaceLayout, timetable: Iterable[Service] = (), start_ms: int = 0, clock: Clock | None = None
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
        self.shown: dict[bool, dict[str, str]] = {
            False: {},
            True: {},
        }  # the states for the seats, and for the neighbours
        self.telephones = (PostSections if site.has("block-post") else BlockSections)(site, self._board)
        self.orders = self.new_order_book()
        self._traffic = self._make_traffic()
        trains = [number for number, service in self.services.items() if service.kind in ("train", "pmd")]
        self.faults = Faults(site, trains, self._board, self._clock)
        self._workers = {verb: workers(site, verb) for verb in verbs_at(site)}
        self.explainer = Explainer(site.apparatus, site.party_names, self.states)
        self._hooks = Hooks()
        parts = self._board, self._clock, self._emit, self._traffic, self.telephones, self.faults
        context = Context(site, *parts, self.explainer, self._hooks)
        self._interlocking = Interlocking(context)
        for name, capability in CAPABILITIES.items():
            if site.has(name):
                capability(context)
        self._show_new_devices()

    def new_order_book(self) -> OrderBook[Any]:
        """An empty one, which follows the events that it is given."""
        parts = self.site, self.states, self.services, self.telephones.booking
        if self.site.has("route-panel"):
            from fsm.orders.journeys import JourneyBook  # as with its traffic

            return JourneyBook(*parts)
        return RouteBook(*parts)

    def _make_traffic(self) -> Traffic:
        parts = self.site, self.services.values(), self._board, self._clock, self._emit
        if self.site.has("route-panel"):
            from fsm.hub.traffic import HubTraffic  # the small places draw their first frame sooner without it

            return HubTraffic(*parts)
        return SidingTraffic(*parts) if self.site.has("named-wagons") else Traffic(*parts)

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
        """Apply an instructor's change to the running railway. The event is not validated."""
        if isinstance(event, Added):
            number = event.service.number
            self.services[number] = event.service
            self._traffic.add(event.service)
            self.faults.add(number)
            self._show_new_devices()
            self.plan(Notice(self.now_ms, "change", number))
        self._emit(event)
        self._show_new_devices()
        if isinstance(event, Injected):
            self.plan(Fault(event.kind, event.target, self.now_ms, lasts_ms=event.lasts_ms))
        elif isinstance(event, Mended):
            self.faults.mend(event.kind, event.target)

    def _show_new_devices(self) -> None:
        for shown in self.shown.values():
            shown.update({device: state for device, state in self.states.items() if device not in shown})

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

    def standing_km(self, seat: str) -> float | None:
        return self._standing_km.get(seat)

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
    def yard(self) -> SidingTraffic:
        """At a siding: where the guard sees the wagons and the train stand."""
        assert isinstance(self._traffic, SidingTraffic)
        return self._traffic

    def refusal(self, action: Action) -> Phrase | None:
        """What would stop this action once the seat is free, without trying it."""
        pending = self._answer(action)
        return pending if isinstance(pending, Phrase) else None

    def perform(self, action: Action) -> Outcome:
        now_ms, seat = self.now_ms, action.seat
        if seat not in self._free_ms or action.verb not in VERBS:
            return Outcome(False, now_ms, Phrase("There is no such seat or action."))
        if self._free_ms[seat] > now_ms:
            return Outcome(False, now_ms, Phrase("You are busy until {time}.", time=hhmmss(self._free_ms[seat])))
        pending = self._answer(action)
        if isinstance(pending, Phrase):
            return Outcome(False, now_ms, pending)
        (self._waiting.add if action.verb == "wait" else self._waiting.discard)(seat)
        walk_ms = self._walk(seat, pending.km)
        done_ms = round_up(now_ms + walk_ms + pending.seconds * SECOND)
        until_ms = self._free_ms[seat] = done_ms + (
            self._walk(seat, self.site.seats[seat].km) if pending.walks_back else 0
        )
        self._emit(Began(now_ms, action, until_ms))
        self._clock.at(now_ms + walk_ms if pending.settles else done_ms, partial(self._carry_out, action, until_ms))
        return Outcome(True, until_ms)

    def _walk(self, seat: str, km: float | None) -> int:
        if km is None or seat not in self._standing_km:
            return 0
        metres, self._standing_km[seat] = round(abs(km - self._standing_km[seat]) * 1000), km
        return ceil(metres / settings.WALK_MPS) * SECOND

    def _carry_out(self, action: Action, until_ms: int) -> None:
        # Someone else may have got there first, so the question is put again.
        pending = self._answer(action)
        if isinstance(pending, Phrase):
            self._emit(Abandoned(self.now_ms, action, pending))
        elif isinstance(failure := pending.effect(), Phrase):
            self._emit(Abandoned(self.now_ms, action, failure))
        elif self.now_ms == until_ms:
            self._finish(action, pending)
        elif not self.wrecked:
            self._clock.at(until_ms, partial(self._finish, action, pending))

    def _finish(self, action: Action, pending: PendingAction) -> None:
        if pending.settles:
            self._board.fire(pending.settles, "settle", seat=action.seat)
        self._emit(Done(self.now_ms, action))

    def _answer(self, action: Action) -> Answer:
        if self._traffic.accident:
            return Phrase("There has been an accident. All work has stopped.")
        if (seats := self._workers.get(action.verb)) is None:
            return Phrase("That is not done at {place}.", place=self.site.name)
        # The equipment says for itself whose each lever is, and a neighbour does the work of its own end.
        if VERBS[action.verb].roles and action.seat in self.site.seats and action.seat not in seats:
            return Phrase("That is not yours to do. It falls to: {seats}.", seats=series(map(self.site.name_of, seats)))
        return self._hooks.answer(action)

    def _changed(self, device: str, state: str, seat: str) -> None:
        for by_wire, shown in self.shown.items():
            shown[device] = "sound" if state == "failed" and is_hidden(device, state, by_wire=by_wire) else state
        self._emit(Changed(self.now_ms, device, state, seat))
        self._interlocking.follow(device)
        if kind_of(device) in ("points", "derailer", "signal"):
            self._traffic.notice(device)

    def _emit(self, event: Event) -> None:
        self.orders.take(event)
        for listener in self._listeners:
            listener(event)
        if type(event) is Turned:
            self.telephones.turn(self.services[event.train].destination, event.returns_as, event.time_ms)
        self.faults.see(event)
        self._hooks.notify(event)
