"""A dispatcher's notes on what has been agreed and said about each train in hand."""

from dataclasses import dataclass

from fsm.actions import Action
from fsm.core.clock import DAY, SECOND, nearest
from fsm.core.machine import id_of
from fsm.equipment.line_block import by_telephone
from fsm.events import Changed, Done, Halted, Passed, Renumbered, Said, Turned
from fsm.listening import on
from fsm.orders.progress import Progress
from fsm.running.timings import running_time_ms
from fsm.timetable import Service
from scenarios.colleagues.colleague import Duty

_TRY_AGAIN_MS = 30 * SECOND


@dataclass(eq=False)
class TrainRecord:
    """A train, from its offer until the last word about it."""

    service: Service
    seen: Progress
    told_ms: int | None = None  # the expected departure that the box knows
    due_ms: int | None = None  # set once it is accepted from the neighbour
    cleared_back: bool = False
    leave_ms: int | None = None  # as announced, once the neighbour ahead has accepted it
    cleared_ahead: bool = False
    crossings_told: bool = False
    not_before_ms: int = 0  # after a refusal or an objection
    called_off: bool = False  # by the neighbour, and the box still expects it
    unannounced: bool = False
    on_its_way: bool = True  # false for a PMD until it is called back

    @property
    def train(self) -> str:
        return self.service.number


class TrainNotes(Duty):
    """The dispatcher's record of every train in hand."""

    def set_up(self) -> None:
        self.entries: dict[str, TrainRecord] = {}  # in the order of acceptance
        self._closed: set[str] = set()

    def has_block(self, line: str) -> bool:
        """Whether the telephone block is being worked."""
        return not line or self.states[f"permit:{line}"] == "stored"

    def has_come(self, service: Service) -> bool:
        return self.trains[service.number].on_track

    def has_train_out(self, line: str) -> bool:
        """Whether one of ours is in the first section, whatever has been said since."""
        away = (entry for entry in self.entries.values() if entry.seen.left_ms is not None and not entry.cleared_ahead)
        return any(entry.service.destination == line for entry in away)

    def _entry(self, train: str) -> TrainRecord | None:
        if train not in self.entries and train in self.services and train not in self._closed:
            service = self.services[train]
            self.entries[train] = TrainRecord(service, self.trains[train], cleared_back=not service.origin)
        return self.entries.get(train)

    def _put_last(self, entry: TrainRecord) -> None:
        self.entries[entry.train] = self.entries.pop(entry.train)

    def _close_if_finished(self, entry: TrainRecord) -> None:
        if entry.seen.is_out and entry.cleared_back and entry.cleared_ahead and entry.crossings_told:
            self._closed.add(self.entries.pop(entry.train).train)

    def _is_clear_ahead(self, entry: TrainRecord) -> None:
        """A box may keep barriers down behind the train until the dispatcher tells it that the train is past."""
        crossings = (c for c in self.site.crossings.values() if c.line == entry.service.destination)
        entry.cleared_ahead = True
        entry.crossings_told |= not any(c.reopen_outbound == "reported" and c.seat != self.seat for c in crossings)

    @on(Passed, "signal front")
    @on(Halted)
    def _seen(self, event: Passed | Halted) -> None:
        entry = self._entry(event.train)
        at_home = isinstance(event, Halted) and not event.track and self.site.signals[event.signal].kind == "home"
        if entry and at_home and entry.due_ms is None:
            entry.due_ms, entry.unannounced = event.time_ms, True
            self._put_last(entry)

    @on(Done, "dispatch")
    def _called_back(self, event: Done) -> None:
        if (entry := self.entries.get(event.action.train)) and not entry.on_its_way:
            entry.on_its_way, entry.due_ms = True, event.time_ms + running_time_ms(self.site, entry.service)

    @on(Renumbered)
    def _renumbered(self, event: Renumbered) -> None:
        if entry := self.entries.get(event.train):
            entry.cleared_ahead = entry.crossings_told = True  # only its clear-back may still be owed
            self._close_if_finished(entry)

    @on(Turned)
    def _turned(self, event: Turned) -> None:
        self._is_clear_ahead(self.entries[event.train])

    @on(Changed, "section free", "permit stored")
    def _line_is_free(self, event: Changed) -> None:
        """A line block has given the clear-back, or both ends have established what left and what arrived."""
        line, resumed = id_of(event.device), event.state == "stored"
        for entry in list(self.entries.values()) if resumed or not by_telephone(line, self.states) else ():
            entry.cleared_back |= entry.service.origin == line and entry.seen.on_track
            if entry.service.destination == line and entry.seen.left_ms is not None:
                self._is_clear_ahead(entry)
            elif entry.service.destination == line and resumed:
                entry.leave_ms = None
            self._close_if_finished(entry)

    @on(Said, "offer", "accept", "refuse", "cancel", "clear-back")
    def _said_on_the_line(self, event: Said) -> None:
        action, own = event.action, event.action.seat == self.seat
        if not (own or action.target == self.seat) or (entry := self._entry(action.train)) is None:
            return
        service, line = entry.service, self.site.line_of(action.target if own else action.seat)
        if action.verb == "accept":
            self._accepted(entry, self.site.lines[line].sections[-1 if own else 0])
        elif action.verb == "refuse" and not own:
            entry.not_before_ms = event.time_ms + _TRY_AGAIN_MS
        elif action.verb == "cancel":
            self._cancelled(entry, action, line)
        elif action.verb == "clear-back" and own:
            entry.cleared_back |= line == service.origin and entry.seen.is_in
        elif action.verb == "clear-back":
            self._is_clear_ahead(entry)
        self._close_if_finished(entry)

    def _accepted(self, entry: TrainRecord, section: str) -> None:
        agreed = self.view.booking(section)
        if not agreed or (agreed.train, self.states[section]) != (entry.train, "accepted"):
            return
        if agreed.inbound:
            entry.called_off, entry.due_ms = False, agreed.time_ms + running_time_ms(self.site, entry.service)
            self._put_last(entry)
            return
        entry.leave_ms = agreed.time_ms
        if back := self._entry(entry.service.returns_as):  # its track is kept for it meanwhile
            back.due_ms, back.on_its_way = back.service.arrive_ms + DAY, False

    def _cancelled(self, entry: TrainRecord, action: Action, line: str) -> None:
        booking = self.view.booking(self.site.lines[line].sections[0])
        stands = entry.seen.left_ms is not None or (booking and booking.train == entry.train)
        if action.seat != self.seat and line == entry.service.origin:
            entry.due_ms, entry.called_off = None, entry.told_ms is not None
        elif line == entry.service.destination and not stands:
            entry.leave_ms = None
            self.entries.pop(entry.service.returns_as, None)

    @on(Said, "expect", "passed", "order", "withdraw", "object")
    def _said_to_the_boxes(self, event: Said) -> None:
        action = event.action
        if (entry := self._entry(action.train)) is None:
            return
        if action.verb == "expect" and action.time_ms is not None and action.origin == entry.service.origin:
            entry.told_ms, entry.called_off = nearest(action.time_ms, event.time_ms), False
        elif action.verb == "passed":
            entry.crossings_told |= entry.seen.left_ms is not None
            self._close_if_finished(entry)
        elif action.verb in ("withdraw", "object"):
            entry.not_before_ms = event.time_ms + _TRY_AGAIN_MS
            order = self.view.orders.orders.get((entry.train, "arrival"))
            if entry.called_off and not order:
                entry.told_ms, entry.called_off = None, False
