"""A seat's paperwork: what it has yet to write in its books, and handing over the shift."""

from collections.abc import Iterator
from typing import Any

from fsm.actions import Action
from fsm.books import ENTRIES
from fsm.core import settings
from fsm.core.clock import DAY, MINUTE, SECOND, nearest
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target
from fsm.events import Changed, Done, Event, Halted, Notice, Passed, Said
from scenarios.colleagues.colleague import Advice, Colleague
from scenarios.colleagues.known_faults import KnownFaults


class Clerk:
    def __init__(self, me: Colleague, known_faults: KnownFaults) -> None:
        self._me = me
        self._site = me.site
        self._known_faults = known_faults
        self._is_dispatcher = me.seat == me.site.dispatcher
        self._to_write: list[Action] = []
        self._written: set[Action] = set()
        self._tracks: dict[str, str] = {}
        self._arrived: set[str] = set()
        self._relief_is_here = False

    def _owe(self, verb: str, matter: str, **words: Any) -> None:
        entry = Action(self._me.seat, verb, remark=matter, **words)
        if matter in ("expected", "announced"):  # a later time replaces the earlier
            self._to_write = [e for e in self._to_write if (e.train, e.remark) != (entry.train, matter)]
        if self._me.keeps_books and entry not in self._to_write and entry not in self._written:
            self._to_write.append(entry)

    def _enter(self, train: str, matter: str, time_ms: int | None, **words: Any) -> None:
        if train in self._me.services and time_ms is not None:
            self._owe("enter", matter, train=train, time_ms=time_ms // MINUTE * MINUTE % DAY, **words)

    def note(self, event: Event) -> None:
        if type(event) is Done and event.action.seat == self._me.seat:
            self._did(event.action)
        elif type(event) is Notice:
            self._relief_is_here |= event.kind == "handover"
        elif type(event) is Changed and kind_of(event.device) == "mode" and event.state in ("announced", "ended"):
            if self._is_dispatcher or kind_and_target(event.device)[0] == "recorder":
                self._owe("log", "fault" if event.state == "announced" else "ended", thing=id_of(event.device))
        elif type(event) is Said:
            (self._said_in_office if self._is_dispatcher else self._said_in_box)(event.action, event.time_ms)
        elif self._is_dispatcher and isinstance(event, (Halted, Passed)):
            self._seen(event)

    def _did(self, action: Action) -> None:
        if action.verb == "hand-over":
            self._relief_is_here = False
            self._owe("log", "handover")
        for entry in self._to_write:
            apart_ms = abs(nearest(action.time_ms or 0, entry.time_ms or 0) - (entry.time_ms or 0))
            if action._replace(time_ms=entry.time_ms) == entry and apart_ms < settings.ENTRY_WITHIN_S * SECOND:
                self._to_write.remove(entry)
                self._written |= {entry} if entry.train and entry.remark not in ("expected", "announced") else set()
                return

    def _said_in_box(self, action: Action, now_ms: int) -> None:
        line = self._site.lines.get(action.origin)
        if action.verb == "expect" and line and line.box == self._me.seat:
            self._enter(action.train, "expected", action.time_ms)
        elif (action.seat, action.verb) == (self._me.seat, "report"):
            self._enter(action.train, "set", now_ms, track=action.track)
        elif (action.seat, action.verb) == (self._me.seat, "complete"):
            self._enter(action.train, "complete", now_ms)

    def _said_in_office(self, action: Action, now_ms: int) -> None:
        own, train = action.seat == self._me.seat, action.train
        to_us = action.target == self._me.seat
        if action.verb == "accept" and (own or to_us):
            self._enter(train, "expected" if own else "announced", action.time_ms)
        elif action.verb == "departed" and to_us:
            self._enter(train, "left", action.time_ms)
        elif action.verb == "clear-back" and (own or to_us):
            self._enter(train, "cleared" if own else "cleared-ahead", now_ms)
        elif action.verb == "complete":
            self._enter(train, "complete", now_ms)
        elif self._known_faults.has("recorder") and action.verb == "report":
            self._enter(train, "reported", now_ms, target=action.seat)
        elif self._known_faults.has("recorder") and action.verb == "expect":
            self._enter(train, "told", now_ms)

    def _seen(self, event: Halted | Passed) -> None:
        train = event.train
        if isinstance(event, Halted):
            if event.track and self._me.services[train].origin and train not in self._arrived:
                self._arrived.add(train)
                self._enter(train, "arrived", event.time_ms, track=event.track)
            self._tracks[train] = event.track or self._tracks.get(train, "")
        elif (event.end, event.kind) == ("front", "track-in"):
            self._tracks[train] = event.id
        elif (event.end, event.kind) == ("front", "signal") and self._site.signals[event.id].kind == "starter":
            self._enter(train, "departed", event.time_ms, track=self._tracks.get(train, ""))

    def duties(self) -> Iterator[Advice]:
        for entry in self._to_write:
            if entry.verb == "log":
                why = Phrase("The telephone book records each fault, its end, and each change of shift.")
            else:
                why = Phrase("{what}: the books show who did what, and when.", what=ENTRIES[entry.remark].summary)
            yield Advice(entry, why, "entry-missing")
        if self._relief_is_here:
            faults = sum(state != "noticed" for state in self._known_faults.modes.values())
            why = Phrase("Your relief is here. Sign the book, with the number of faults that have not been ended.")
            yield self._me.act("hand-over", why, "handover", amount=faults)
