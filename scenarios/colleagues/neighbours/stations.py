"""The neighbouring stations, and the posts on the lines between."""

from collections.abc import Iterable
from typing import NamedTuple

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import DAY, MINUTE, NEVER, SECOND
from fsm.core.machine import id_of
from fsm.degraded.tables import FAULTY, mode
from fsm.equipment.line_block import by_telephone
from fsm.events import Abandoned, Added, Changed, Done, Event, Passed, Said
from fsm.listening import on
from fsm.running.timings import leaves_neighbour_ms, running_time_ms
from fsm.timetable import Service
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice, Duty, Steps, Urgency, step
from scenarios.colleagues.duties.line_block import LAMPS, LineBlockEnd
from scenarios.colleagues.duties.line_messages import LineMessages, announced_ms
from scenarios.colleagues.neighbours.permit_holder import PermitHolder

_OVERDUE_MS = 8 * MINUTE
_TRY_SUBSTITUTES_MS = 3 * MINUTE


class _Habits(NamedTuple):
    """When a neighbour offers and starts its trains."""

    offer_ahead_ms: int
    notice_s: int  # the least that an offer gives
    start_ahead_ms: int
    repeats: bool  # an offer that has not been answered


_BY_WORD = _Habits(4 * MINUTE, 120, settings.START_S * SECOND, repeats=True)
_BY_REGISTER = _Habits(2 * MINUTE, 30, 0, repeats=False)  # an electronic register keeps the offer in view


class Post(Duty):
    """Anyone on a line: gives the clear-back for each train that passes, and repeats those it gets."""

    def set_up(self) -> None:
        self.line_name = self.site.line_of(self.seat)
        self.line = self.site.lines[self.line_name]
        self.index = self.line.parties.index(self.seat)
        self.messages = LineMessages(self)
        block = self.site.line_blocks.get(self.seat)
        self.block = LineBlockEnd(self, block) if block else None
        self._passed: dict[str, str] = {}  # each train seen here, and who was given its clear-back
        self._dead_since_ms = 0

    def is_roused_by(self, event: Event) -> bool:
        if isinstance(event, Changed):
            on_the_block = self.block is not None and id_of(event.device) in (self.seat, self.block.block.short)
            return on_the_block or event.device.endswith((f" {self.line_name}", f"permit:{self.line_name}"))
        if isinstance(event, Passed):
            return event.id == self.seat
        return not isinstance(event, Done | Abandoned) or event.action.seat == self.seat

    @on(Changed, "mode", "permit")
    def _line_changed(self, event: Changed) -> None:
        if event.state == "failed" and event.device.endswith(f" {self.line_name}"):
            self._dead_since_ms = self._dead_since_ms if "line-block" in event.device else event.time_ms
        elif (event.device, event.state) == (f"permit:{self.line_name}", "stored"):
            self.messages.forget()

    @on(Said)
    def _said(self, event: Said) -> None:
        (self.spoke if event.action.seat == self.seat else self.heard)(event.action)

    @property
    def permit(self) -> str:
        return self.states[f"permit:{self.line_name}"]

    @property
    def reaches_us(self) -> bool:
        return self.permit == "stored" and not self.view.is_dead(self.line_name)

    def tell(self, advice: Advice) -> Steps:
        """Say it if the line carries it. After a while with a dead line, try the substitutes."""
        dispatcher = self.site.dispatcher
        if self.reaches_us or (advice.action.target != dispatcher and self.permit == "stored"):
            yield advice
            return
        worth_trying = self.permit == "stored" and self.view.states[mode("no-contact", self.line_name)] not in FAULTY
        if worth_trying and self.due(self._dead_since_ms + _TRY_SUBSTITUTES_MS):
            yield self.act("substitute", target=dispatcher)

    @on(Passed, "post tail", "line-out tail")
    def _train_passed(self, event: Passed) -> None:
        if event.id != self.seat:
            return
        train = event.train
        behind = self.line.parties[self.index + (1 if self.states[f"train:{train}"] == "approaching" else -1)]
        self._passed[train] = behind
        if self.block is None:
            self.messages.owe_clear_back(train, behind)

    def spoke(self, action: Action) -> None:
        self.messages.note(action)

    def heard(self, action: Action) -> None:
        train, inward = action.train, self.line.parties.index(action.seat) > self.index
        # A clear-back is for whoever is next along the line, even if the far station was named.
        is_next = abs(self.line.parties.index(action.seat) - self.index) == 1
        toward_me = inward == (self.line.parties.index(action.seat) > self.line.parties.index(action.target))
        self.messages.note(action, to_me=is_next and toward_me)
        if action.verb == "departed" and inward and self._passed.get(train) != action.seat:
            self._passed.pop(train, None)
        elif action.verb == "accept" and self.seat != self.line_name:
            self.messages.owe("noted", train, action.target)
        elif action.verb == "clear-back" and is_next and not (toward_me or inward):
            if self._passed.get(train) == action.seat:
                self.messages.owe("clear-back", train, action.seat)
        elif action.verb == "query" and is_next and toward_me and action.seat == self.site.dispatcher:
            if self._passed.get(train) == action.seat:
                self.messages.owe("clear-back", train, action.seat)
            else:
                self.messages.owe("refuse", train, action.seat, remark="line-busy")

    @step(Urgency.ANSWER)
    def say_what_is_owed(self) -> Steps:
        for advice in self.messages.to_say():
            yield from self.tell(advice)


class NeighbourStation(Post):
    """Offers its trains in turn, and accepts ours whenever the line is free."""

    WAKES_FOR = LAMPS

    def set_up(self) -> None:
        super().set_up()
        self._queue = sorted(self._leaving(self.services.values()), key=lambda item: item[1], reverse=True)
        self._habits = _BY_REGISTER if self.site.has("register") else _BY_WORD
        self._overdue_ms = NEVER
        self._permit_work = self.uses(PermitHolder)

    def _leaving(self, services: Iterable[Service]) -> list[tuple[str, int]]:
        own = (service for service in services if (service.origin, service.kind) == (self.seat, "train"))
        return [(service.number, leaves_neighbour_ms(self.site, service) + service.late_ms) for service in own]

    @on(Added)
    def _added(self, event: Added) -> None:
        """The first in the queue may have been offered already, so it keeps its place."""
        booking = self.view.booking(self.line.sections[-1])
        self._queue += self._leaving([event.service])
        self._queue.sort(key=lambda item: (not booking or item[0] != booking.train, item[1]), reverse=True)

    @on(Done, "dispatch")
    def _sent(self, event: Done) -> None:
        if event.action.seat != self.seat:
            return
        train = event.action.train
        if self._queue[-1:] and self._queue[-1][0] == train:  # as a rule; a long timetable is then not gone through
            self._queue.pop()
        else:
            self._queue = [item for item in self._queue if item[0] != train]
        self._overdue_ms = self.now_ms + running_time_ms(self.site, self.services[train]) + _OVERDUE_MS
        self.messages.owe_departure(train, self.site.dispatcher)

    def spoke(self, action: Action) -> None:
        super().spoke(action)
        if action.verb == "query":
            self._overdue_ms = self.now_ms + 2 * ASK_AGAIN_MS

    def heard(self, action: Action) -> None:
        super().heard(action)
        if action.verb in ("accept", "clear-back"):
            self.messages.quiet_until_ms = min(self.messages.quiet_until_ms, self.now_ms + 10 * SECOND)
        elif action.verb == "refuse" and not self._habits.repeats:
            self.messages.quiet_until_ms = self.now_ms + ASK_AGAIN_MS
        elif action.verb == "offer":
            self._answer(action)

    def _answer(self, offer: Action) -> None:
        service, booking = self.services.get(offer.train), self.view.booking(self.line.sections[0])
        ours = booking and (booking.train, booking.inbound) == (offer.train, False)
        unknown = service is None or service.destination != self.seat or offer.train in self._passed
        self.messages.answer(offer, "unknown-train" if unknown else "" if ours else "line-busy")

    @step(Urgency.LINE)
    def work_the_line(self) -> Steps:
        dispatcher = self.site.dispatcher
        if self.block:
            yield from self._work_the_block(self.block)
        if self._queue:
            yield from self._send(*self._queue[-1])
        if self.permit != "stored":
            yield from self._permit_work.send(self._queue)
        last = self.view.booking(self.line.sections[0])
        if last and last.inbound and self.states[self.line.sections[0]] == "occupied" and self.reaches_us:
            is_train = last.train in self.services and self.services[last.train].kind == "train"
            if is_train and by_telephone(self.seat, self.states) and self.due(self._overdue_ms):
                yield self.act("query", train=last.train, target=dispatcher)

    def _work_the_block(self, end: LineBlockEnd) -> Steps:
        """With the block out, a train that has arrived is cleared back by telephone instead."""
        booking = self.view.booking(section := self.line.sections[0])
        arrived = (
            booking and not booking.inbound and booking.train in self._passed and self.states[section] != "offered"
        )
        if end.awaits_clear_back and not (booking and booking.inbound):
            yield from end.clear_back()
        elif booking and arrived and by_telephone(self.seat, self.states):
            yield from self.tell(self.act("clear-back", train=booking.train, target=self.site.dispatcher))
        yield from end.follow_the_agreement()

    def _send(self, train: str, ready_ms: int) -> Steps:
        section = self.line.sections[-1]
        booking = self.view.booking(section)
        ours = booking if booking and (booking.train, booking.inbound) == (train, True) else None
        if ours and self.states[section] == "accepted" and self.states[f"train:{train}"] == "due":
            held_back = self.block is not None and self.block.holds_back
            if self.due(max(ours.time_ms, ready_ms) - self._habits.start_ahead_ms) and not held_back:
                yield self.act("dispatch", train=train)
        elif ((ours and self._habits.repeats) or self.view.may_offer(self.line_name, inbound=True)) and self.due(
            max(ready_ms - self._habits.offer_ahead_ms, self.messages.quiet_until_ms)
        ):
            time_ms = announced_ms(ready_ms, self.now_ms, self._habits.notice_s)
            if ours and ours.time_ms > self.now_ms + MINUTE + 10 * SECOND:
                time_ms = ours.time_ms
            yield from self.tell(self.act("offer", train=train, target=self.site.dispatcher, time_ms=time_ms % DAY))
