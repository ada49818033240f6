"""A colleague at the station, who has keys and equipment to look after."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Protocol

from fsm.actions import Action
from fsm.core.clock import SECOND
from fsm.core.guards import Guard, devices_in
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, series
from fsm.equipment.apparatus import Apparatus, Move
from fsm.equipment.planner import Planner
from fsm.equipment.tables import with_seat
from fsm.events import (
    Abandoned,
    Began,
    Changed,
    Done,
    Event,
    Halted,
    Inspected,
    Looked,
    Notice,
    Overran,
    Passed,
    Ready,
    Renumbered,
    Said,
    TailSeen,
    Turned,
)
from fsm.live_view import LiveView
from fsm.place_layout import PlaceLayout
from fsm.running.routes import Route
from fsm.sight import Sighting
from scenarios.colleagues.colleague import Advice, Colleague
from scenarios.colleagues.known_faults import KnownFaults
from scenarios.colleagues.reasons import reason_for

_EVERYONE_KNOWS = ("block", "consent", "signal", "permit", "brake", "shunt")
# What shows on the desk of a place that has a frame, a panel or a line block.
_INDICATED = (
    "command",
    "route-block",
    "block-stop",
    "route-lever",
    "route",
    "direction",
    "request",
    "line-clear",
    "working",
)
_SOON_MS = 10 * SECOND  # a colleague who thinks again within this is watching for something


@lru_cache(maxsize=64)
def planner_for(apparatus: Apparatus, seat: str) -> Planner:
    return Planner(apparatus, seat)


@lru_cache(maxsize=64)
def _keys_that_matter(apparatus: Apparatus, seat: str) -> frozenset[str]:
    """Those that the seat keeps, and those that any of its own moves hangs on."""
    own = (move for move in apparatus.moves if move.seat == seat and move.verb != "give")
    named = {*apparatus.kept_by(seat, "key"), *(device for move in own for device in devices_in(move.needs))}
    return frozenset(
        name
        for name, key in apparatus.keys.items()
        if f"key:{name}" in named or any(f"lock:{n}" in named for n in key.fits)
    )


def _indicated_at(site: PlaceLayout) -> frozenset[str]:
    """The devices whose changes a seat must follow, besides those that every place has."""
    devices, moves = site.apparatus.devices, site.apparatus.moves
    shown = {name for name in devices if kind_of(name) in _INDICATED}
    shown |= {name for name in devices if kind_of(name) in ("lever", "circuit") and shown}
    shown |= {step.device for move in moves if (move.seat, move.verb) == ("", "settle") for step in move.steps}
    return frozenset() if site.siding else frozenset(shown | {f"section:{line}" for line in site.line_blocks})


class Box(Protocol):
    """What a seat's signal box asks of it before it goes out to make a move."""

    def before(self, move: Move) -> Iterator[Advice]: ...

    def keeps_from(self, move: Move) -> bool: ...


class LocalColleague(Colleague):
    """On its own, a seat with no duties in train working: it only hands back what is not its own."""

    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self.apparatus = self.site.apparatus
        self._sight = self.site.seats[view.seat].view
        self.rest = self.apparatus.at_rest(self.site.to_restore(view.seat, "points", "derailer", "key", "cranks"))
        self._indicated = _indicated_at(self.site)
        self._planner = planner_for(self.apparatus, view.seat)
        self._borrowed: list[str] = []
        self._in_hand = with_seat(view.seat)
        self._has_news = True
        self.known_faults = KnownFaults(self)
        self.box: Box | None = None
        self._idle_marks: tuple[str, ...] = ()
        self._idle_signals: set[str] = set()

    def overlook_the_background(self) -> None:
        """What a station's dispatcher and signallers see all day, and never act on, is not worth thinking again for."""
        self._idle_marks = ("seat", "points", "fouling", "crossing", "derailer", "platform", "track-clear", "track-out")
        self._idle_signals = {
            f"signal:{name}"
            for name, signal in self.site.signals.items()
            if signal.kind not in ("home", "starter") or self.seat not in (signal.seat, self.site.dispatcher)
        }

    def heeds(self, event: Event) -> bool:
        if isinstance(event, Changed) and kind_of(event.device) == "key":
            return event.state == self._in_hand or event.seat == self.seat
        if isinstance(event, Changed):
            return kind_of(event.device) in ("mode", "tag", "train", *_EVERYONE_KNOWS, *map(kind_of, self._indicated))
        return self._perceives(event) if isinstance(event, Passed | Said | Done | Began) else True

    def advise(self) -> Advice | None:
        self._has_news = False
        advice = super().advise()
        self._has_news |= advice is not None
        return advice

    def has_news(self) -> bool:
        return self._has_news or self.alarm_ms <= self.view.now_ms + _SOON_MS

    def notice(self, event: Event) -> bool:
        if type(event) is Done and event.action.verb in ("take", "insert") and event.action.seat != self.seat:
            # Most keys that others turn free nothing here, and are not worth thinking again for.
            self._has_news = self._has_news or event.action.thing in _keys_that_matter(self.apparatus, self.seat)
            return True
        if type(event) is Passed and event.end == "front" and event.kind in self._idle_marks:
            return self._sight.covers(event.km)
        if type(event) is Changed and event.device in self._idle_signals:
            return True
        if type(event) is Changed and kind_of(event.device) == "key":
            if event.device in self._borrowed:
                self._borrowed.remove(event.device)
            if event.state == self._in_hand and self.apparatus.keeper(event.device) != self.seat:
                self._borrowed.append(event.device)
            if event.state != self._in_hand:
                return False
        if perceived := (type(event) is Changed and self.known_faults.note(event)) or self._perceives(event):
            self._has_news = True
            self.note(event)
        return perceived

    def _perceives(self, event: Event) -> bool:
        if type(event) is Done and event.action.seat == self.seat:
            return True
        if type(event) is Passed:
            return self._sight.covers(event.km)
        if type(event) is Changed:
            known = event.device in self._indicated or kind_of(event.device) in _EVERYONE_KNOWS
            return known or event.state == self._in_hand
        if type(event) is Said:
            return self.seat in event.hearers
        if isinstance(event, (Done, Abandoned)):
            return event.action.seat == self.seat or event.action.verb in ("take", "insert", "give")
        if isinstance(event, (Halted, Overran, Ready)):
            return self.sighting(event.train) is not None
        if isinstance(event, Renumbered):
            return self.sighting(event.becomes) is not None
        if isinstance(event, (Notice, Turned)):
            for_all = isinstance(event, Notice) and event.kind in ("handover", "closure")
            return for_all or self.seat == self.site.dispatcher
        return isinstance(event, (Looked, TailSeen, Inspected)) and event.seat == self.seat

    def note(self, event: Event) -> None:
        """Write down something that this seat has perceived."""

    def duties(self) -> Iterator[Advice]:
        for key in self._borrowed:
            why = Phrase("This key is not yours to keep.")
            yield self.act("give", why, "keys-not-kept", thing=id_of(key), target=self.apparatus.keeper(key))

    def sighting(self, train: str) -> Sighting | None:
        return next(iter(self.view.trains(only=train)), None)

    def in_the_way(self, train: str, routes: list[Route]) -> list[Sighting]:
        others = self.view.trains(besides=train)
        return [seen for seen in others if any(seen.obstructs(route, self.site) for route in routes)]

    def plan(self, goal: Guard) -> tuple[Move, ...]:
        return self._planner.plan(goal, self.states) or ()

    def toward(self, goal: Guard, purpose: Phrase, rule: str) -> Iterator[Advice]:
        """The next move toward the goal, if it is this seat's."""
        for move in self.plan(goal)[:1]:
            self._has_news = True  # the move may be another's, and the plan changes with it
            if self.known_faults.stops(move):
                self.await_(Phrase("That has failed. Wait for help, or for the repair."))
            elif self.box and self.box.keeps_from(move):
                self.await_(Phrase("Stay in the box until the train at the other end is through."))
            elif move.seat == self.seat and move.needs.holds(self.states):
                yield from self.before(move)
                why = series((purpose, reason_for(move, self.site)), " ")
                remark = "asdf" * (move.verb == "force-release")
                yield Advice(Action(self.seat, move.verb, move.thing, move.target, remark=remark), why, rule)

    def before(self, move: Move) -> Iterator[Advice]:
        """What must be done first, although no guard asks for it."""
        if self.box:
            yield from self.box.before(move)
        if move.verb in ("throw", "crank"):
            yield from self.unclamp(move.thing)

    def unclamp(self, points: str) -> Iterator[Advice]:
        if self.states[f"clamp:{points}"] == "on":
            yield self.act("unclamp", Phrase("The portable lock has done its work."), "not-restored", thing=points)

    def restore(self) -> Iterator[Advice]:
        return self.toward(self.rest, Phrase("Put everything back to rest."), "not-restored")
