"""What each seat has come to know: its faults, its trains, its books, and word from outside.

It is folded from the events alone, so it serves a live run and a stored one alike.
"""

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from typing import Any, NamedTuple

from fsm.actions import Action
from fsm.books import ENTRIES
from fsm.core.clock import hhmm
from fsm.core.guards import States
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, Value, series
from fsm.degraded.faults import symptom
from fsm.degraded.tables import SOUND
from fsm.equipment.frame import IN_CHARGE
from fsm.events import Added, Changed, Done, Event, Halted, Notice, Passed, Renumbered, Said, Turned
from fsm.staffing import workers
from fsm.timetable import Service
from fsm.view import PlaceState, SeatView
from tui.words.faults import word_of_help, word_of_repair
from tui.words.steps import booked_ends, booked_times

_AT_A_JUNCTION: dict[str, tuple[Value, Value]] = {
    "sign-off": ("", Phrase("Your hours are over. Once no train is due, lock the points and sign off.")),
    "sign-on": ("", Phrase("Your hours begin. Once no train is running by the clear signals, sign on.")),
    "order": (
        Phrase("Driver"),
        Phrase("Order V for you: until the telephones are back, there are no clear-backs. Obey the instrument."),
    ),
}


class Notification(NamedTuple):
    """News that is no seat's message. With no speaker, it is what the seat finds for itself."""

    time_ms: int
    speaker: Value
    text: Value
    hearers: tuple[str, ...]


class Written(NamedTuple):
    time_ms: int
    action: Action
    outbound: bool  # it stands in the train's second row


class TrainTimes(NamedTuple):
    """A train's stop or departure, as seen from the office."""

    time_ms: int
    track: str


class Checkpoint(NamedTuple):
    place: PlaceState
    notes: dict[str, Any]


def _copied(notes: Any) -> Any:
    """Copy the dictionaries, lists, sets and orders that notes are kept in. What they hold is never changed."""
    if isinstance(notes, dict):
        copied = copy(notes)
        dict.update(copied, {key: _copied(value) for key, value in notes.items() if not isinstance(value, tuple | str)})
        return copied
    return copy(notes) if isinstance(notes, list | set) or hasattr(notes, "__copy__") else notes


def extra_trains(notices: Iterable[Notice]) -> set[str]:
    """Those that are in nobody's timetable until word of them comes."""
    return {notice.train for notice in notices if notice.kind == "change"}


class Knowledge:
    """`tell` is given each piece of news as it reaches a seat."""

    def __init__(self, place: PlaceState, notices: Iterable[Notice], tell: Callable[[Notification], None]) -> None:
        self.place = place
        self.site = site = place.site
        self._tell = tell
        self._extra = extra_trains(notices)
        self._told_of: dict[str, list[str]] = {seat: [] for seat in site.seats}  # extra trains
        self._outward: set[str] = set()  # trains whose last order was for a departure alone
        self.tracks_stood_on: dict[str, str] = {}
        self.faults: dict[str, dict[str, str]] = {seat: {} for seat in site.seats}  # each one's state, by its id
        self.ended: list[str] = []
        self.written: dict[str, list[Written]] = {seat: [] for seat in site.seats}
        self.movements: dict[tuple[str, str], TrainTimes] = {}  # by train, and arrived or departed
        self.permits_sent: dict[str, str] = {}  # by line: on which train, or else by road
        self.relief_awaits: set[str] = set()

    @property
    def states(self) -> States:
        return self.place.states

    @property
    def services(self) -> Mapping[str, Service]:
        return self.place.services

    def view_of(self, seat: str) -> SeatView:
        return SeatView(self.place, seat)

    def checkpoint(self) -> Checkpoint:
        """All that is known now, to `restore` later."""
        return Checkpoint(self.place.checkpoint(), _copied(vars(self)))

    def restore(self, saved: Checkpoint) -> None:
        self.place.restore(saved.place)
        vars(self).update(_copied(saved.notes))

    def timetable(self, seat: str) -> list[Service]:
        hidden = self._extra.difference(self._told_of[seat])
        return [s for s in self.services.values() if s.kind in ("train", "pmd") and s.number not in hidden]

    def to_come(self, seat: str) -> list[Service]:
        return [s for s in self.timetable(seat) if self.states[f"train:{s.number}"] not in ("gone", "stabled")]

    def changes(self, seat: str) -> list[str]:
        """The trains named in traffic changes, the latest first. Not all of them come this way."""
        return self._told_of[seat][::-1]

    def is_outbound(self, train: str, matter: str) -> bool:
        """A report does not say which of a train's routes it is for, so it goes with the last order."""
        return ENTRIES[matter].outbound or (matter in ("set", "reported", "complete") and train in self._outward)

    def see(self, event: Event) -> None:
        office = self.site.dispatcher
        if isinstance(event, Changed):
            self._changed(event)
        elif isinstance(event, Said):
            self._learn_of(event.action.train, event.hearers)
            if event.action.verb == "order":
                (self._outward.discard if event.action.origin else self._outward.add)(event.action.train)
        elif isinstance(event, Done):
            self._done(event)
        elif isinstance(event, Added):
            self._extra.add(event.service.number)
        elif isinstance(event, Notice):
            self._noticed(event)
        elif isinstance(event, Renumbered):
            text = Phrase(
                "Train {train} has ended. Its set is now train {other}.", train=event.train, other=event.becomes
            )
            self._say(Phrase("Driver"), text, self.site.track_keeper)
        elif isinstance(event, Turned):
            text = Phrase(
                "PMD {train} is at its place. It returns as {back}.", train=event.train, back=event.returns_as
            )
            self._say(Phrase("Driver"), text, office)
        elif isinstance(event, Halted) and event.signal and self.site.siding:
            text = Phrase("Train {train} stands at signal {signal}.", train=event.train, signal=event.signal)
            self._say(Phrase("Driver"), text, office)
        elif isinstance(event, Halted) and event.track:
            self._learn_of(event.train, self.site.seats)  # the shunter is on no telephone
            self.tracks_stood_on[event.train] = event.track
            self.movements.setdefault((event.train, "arrived"), TrainTimes(event.time_ms, event.track))
        elif isinstance(event, Passed) and event.end == "front":
            if event.kind == "track-in":
                self.tracks_stood_on[event.train] = event.id
            elif event.kind == "signal" and self.site.signals[event.id].kind == "starter":
                self.movements[event.train, "departed"] = TrainTimes(
                    event.time_ms, self.tracks_stood_on.get(event.train, "")
                )

    def _say(self, speaker: Value, text: Value, *hearers: str) -> None:
        self._tell(Notification(self.place.now_ms, speaker, text, hearers))

    def _learn_of(self, train: str, seats: Iterable[str]) -> None:
        for seat in seats if train in self._extra else ():
            if seat in self._told_of and train not in self._told_of[seat]:
                self._told_of[seat].append(train)

    def _noticed(self, notice: Notice) -> None:
        office = self.site.dispatcher
        if notice.kind == "handover":
            seats = workers(self.site, "hand-over")
            self.relief_awaits.update(seats)
            self._say(Phrase("Your relief"), Phrase("I am here to take over. Which faults are still open?"), *seats)
            return
        if notice.kind == "closure":
            text = Phrase(
                "Track {track} will be closed for works at {time}.", track=notice.track, time=hhmm(notice.from_ms)
            )
            self._say(Phrase("Traffic control"), text, self.site.track_keeper)
            return
        if notice.kind in _AT_A_JUNCTION:
            self._say(*_AT_A_JUNCTION[notice.kind], office)
            return
        self._learn_of(notice.train, [office])
        text = Phrase("Traffic change for train {train}.", train=notice.train)
        if service := self.services.get(notice.train):
            booked = series((booked_ends(service, self.site.name), booked_times(service)))
            text = Phrase("Extra train {train} will run: {booked}.", train=notice.train, booked=booked)
        self._say(Phrase("Traffic control"), text, office)

    def _done(self, event: Done) -> None:
        action = event.action
        if action.seat not in self.site.seats:
            return
        if action.verb in ("enter", "log"):
            outbound = action.verb == "enter" and self.is_outbound(action.train, action.remark)
            self.written[action.seat].append(Written(event.time_ms, action, outbound))
        elif action.verb == "hand-over":
            self.relief_awaits.discard(action.seat)
        elif action.verb == "hand-permit":
            self.permits_sent[self.services[action.train].destination] = action.train
        elif action.verb == "send-permit":
            self.permits_sent[self.site.line_of(action.target)] = ""
        elif action.verb == "give":
            text = Phrase("Here is key {key}.", key=action.thing)
            self._say(self.site.name_of(action.seat), text, action.target)

    def _changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind == "mode":
            self._mode_changed(name, event.state, event.seat)
        elif (event.device, event.state) == (IN_CHARGE, "relief_here"):
            text = Phrase("I have been sent to take the junction over. Which faults are open?")
            self._say(Phrase("Dispatcher"), text, self.site.dispatcher)
        elif (kind, event.state) == ("request", "asked") and event.seat == name:
            self._say("", Phrase("The buzzer sounds: {name} asks for the direction.", name=name), self.site.dispatcher)
        elif (kind, event.state) == ("train", "gone") and self.site.siding:
            if self.services[name].destination == self.site.siding.base:
                self._say("", Phrase("Train {train} has arrived, complete.", train=name), self.site.dispatcher)
        elif kind == "permit" and event.state in ("here", "stored"):
            self.permits_sent.pop(name, None)
            if event.state == "here":
                text = Phrase("The permit for the line to {line} has been handed in.", line=name)
                self._say("", text, self.site.dispatcher)

    def _word_of_help(self, fault: str) -> Phrase | None:
        return word_of_help(fault)

    def _mode_changed(self, fault: str, state: str, seat: str) -> None:
        office = self.site.dispatcher
        knowing = [name for name, faults in self.faults.items() if fault in faults]
        if state in SOUND:
            for name in knowing:
                del self.faults[name][fault]
            if state == "ended":
                self.ended = [fault, *(other for other in self.ended if other != fault)]
            return
        if state == "failed":
            return
        if state == "noticed":
            knowing = [seat if seat in self.faults else office]
            self._say("", symptom(fault, self.site), *knowing)
        elif state == "repaired":
            knowing = list(dict.fromkeys([office, *knowing]))
            self._say(*word_of_repair(fault), *knowing)
        else:
            knowing = list(self.faults)
            if state == "worked_under" and (text := self._word_of_help(fault)):
                self._say(Phrase("Runner"), text, *knowing)
        for name in knowing:
            self.faults[name][fault] = state
