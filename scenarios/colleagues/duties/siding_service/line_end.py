"""Sending trains from one end of the line: by the line block, by telephone, or on the permit.

Both ends take the trains in the order in which they become ready, so neither waits for the other in vain.
"""

from typing import NamedTuple

from fsm.actions import Action
from fsm.block_sections import Booking
from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, KNOWN, mode
from fsm.events import Added, Changed, Said
from fsm.listening import on
from fsm.running.timings import leaves_neighbour_ms
from fsm.timetable import Service
from scenarios.colleagues.colleague import Advice, Steps, Urgency, step
from scenarios.colleagues.duties.line_block import LineBlockEnd
from scenarios.colleagues.duties.line_messages import LineMessages, announced_ms
from scenarios.colleagues.duties.permit import Permits
from scenarios.colleagues.duties.siding_service.worker import COMING_OUT_MS, SidingDuty
from scenarios.colleagues.duties.written_orders import DriverWarnings

_AHEAD_MS = 3 * MINUTE  # the line is made ready this long before the train is


class Turn(NamedTuple):
    """A movement that is waiting for the line."""

    ready_ms: int
    train: str
    sender: str


class LineEnd(SidingDuty):
    """Either station at an end of the siding's line."""

    def set_up(self) -> None:
        super().set_up()
        self.line = self.block.line
        self.section = f"section:{self.line}"
        self.direction = "inbound" if self.seat == self.line else "outbound"
        self.other = self.site.dispatcher if self.seat == self.line else self.line
        self._due = sorted(self._turn(service) for service in self.services.values() if service.kind == "train")
        self.running: list[str] = []  # the trains on the line, the first in first. The goods train is not among them
        self._owed, self._permits, self._warnings = LineMessages(self), self.uses(Permits), self.uses(DriverWarnings)
        self._block = LineBlockEnd(self, self.block)
        self._offer: Action | None = None  # the other end's, unanswered

    def _turn(self, service: Service) -> Turn:
        ready_ms = leaves_neighbour_ms(self.site, service) + service.late_ms
        return Turn(ready_ms, service.number, self.site.speaker_for(service.origin))

    @on(Added)
    def _added(self, event: Added) -> None:
        self._due = sorted([*self._due, self._turn(event.service)])

    @on(Changed, "working", "permit")
    def _working_changed(self, event: Changed) -> None:
        self._owed.forget()
        self._offer, self._owed.quiet_until_ms = None, 0

    @property
    def _carrier(self) -> str:
        train = self._permits.carrier(self.line)
        return train if self.train_state(train) == "due" else ""

    @on(Changed, "train")
    def _train_changed(self, event: Changed) -> None:
        train, state = id_of(event.device), event.state
        if state == "gone" and train in self.running:
            self.running.remove(train)
        for turn in [turn for turn in self._due if turn.train == train] if state == "approaching" else ():
            self._due.remove(turn)
            if not self.services[train].serves:
                self.running.append(train)
            if turn.sender == self.seat and self.by_telephone and not self.services[train].serves:
                self._owed.owe_departure(train, self.other)

    @on(Said)
    def _said(self, event: Said) -> None:
        self._owed.note(action := event.action, to_me=self.by_telephone)
        if action.seat == self.seat:
            self._offer = None if action.verb in ("accept", "refuse") else self._offer
        elif action.verb == "offer":
            self._offer = action
        elif action.verb == "accept":
            self._owed.quiet_until_ms = 0

    @property
    def permit(self) -> str:
        return self.states[f"permit:{self.line}"]

    @property
    def by_telephone(self) -> bool:
        return self.block.by_telephone.holds(self.states) and self.permit == "stored"

    @property
    def is_held(self) -> bool:
        """Whether the goods train has the line."""
        return bool(self.goods) and not self.siding.line_released.holds(self.states)

    def wants_out(self) -> bool:
        """It has asked. If it cannot be heard, its booked time asks for it."""
        if not self.goods or not self.siding.locked_in.holds(self.states):
            return False
        cut_off = self.view.states[mode("no-contact", self.siding.base)] in FAULTY
        asked = self.states[f"shunt:{self.goods}"] != "idle"
        return asked or (cut_off and self.due(self.services[self.goods].depart_ms - COMING_OUT_MS))

    def turns(self) -> list[Turn]:
        """The next two movements that could be made."""
        guard_is_free = not self.goods and self.siding.guard_is("at_base").holds(self.states)
        turns: list[Turn] = []
        for turn in self._due:
            serves = bool(self.services[turn.train].serves)
            if serves and guard_is_free and self.key_issued:
                return [turn]
            if guard_is_free or not serves:
                turns.append(turn)
            if len(turns) == 2 and not self.key_issued:
                break
        if self.wants_out():
            ready_ms = min(self.now_ms, self.services[self.goods].depart_ms - COMING_OUT_MS)
            turns.append(Turn(ready_ms, self.goods, self.site.dispatcher))
        promised = self.view.booking(self.section) if self.states[self.section] == "accepted" else None
        first = self._carrier or (promised.train if promised and self.by_telephone else "")
        return sorted(turns, key=lambda turn: (turn.train != first, turn))[:2]

    @step(Urgency.LINE)
    def talk(self) -> Steps:
        """The telephone block's messages."""
        if self._offer:
            yield from self.ring(self.line, self._answer(self._offer))
        booking = self.view.booking(self.section)
        if self.by_telephone and booking and self._was_a_slip(booking):
            why = Phrase("The section is held for a train that is not on the line.")
            yield from self.ring(self.line, self.act("cancel", why, train=booking.train, target=self.other))
        if self.by_telephone and booking and self.states[self.section] != "offered" and self._is_in(booking.train):
            why = Phrase("The line is free again, and only your word can say so.")
            advice = self.act("clear-back", why, "clear-back-missing", train=booking.train, target=self.other)
            yield from self.ring(self.line, advice)
        for advice in self._owed.to_say():
            yield from self.ring(self.line, advice)

    def _was_a_slip(self, booking: Booking) -> bool:
        """This end has reported a departure that it never made."""
        service = self.services.get(booking.train)
        left = service and self.site.speaker_for(service.origin) == self.seat
        left = left and self.states[f"train:{booking.train}"] != "due"
        return self.states[self.section] == "occupied" and booking.inbound == (self.seat == self.line) and not left

    def _is_in(self, train: str) -> bool:
        if (service := self.services.get(train)) is None or self.site.speaker_for(service.destination) != self.seat:
            return False
        shut_in = train == self.goods and not self.is_held and not self.wants_out()
        return shut_in or self.states[f"train:{train}"] == "gone"

    def _answer(self, offer: Action) -> Advice:
        booking, service = self.view.booking(self.section), self.services.get(offer.train)
        theirs = service and self.site.speaker_for(service.origin) == self.other
        if not theirs or (self.states[f"train:{offer.train}"] != "due" and offer.train != self.goods):
            cause = "unknown-train"
        elif self.running or self.is_held or not (self.by_telephone and booking and booking.train == offer.train):
            cause = "line-busy"
        else:
            why = Phrase("The line is free, and nothing else has been promised it.")
            return self.act("accept", why, train=offer.train, target=self.other, time_ms=offer.time_ms)
        why = Phrase("The line cannot be given to this train now.")
        return self.act("refuse", why, "accepted-line-busy", train=offer.train, target=self.other, remark=cause)

    @step(Urgency.BEGIN)
    def work_the_line(self) -> Steps:
        turns = self.turns()
        mine = turns[0] if turns and turns[0].sender == self.seat else None
        soon = mine is not None and self.due(mine.ready_ms - _AHEAD_MS)
        if not self.block.by_telephone.holds(self.states):
            yield from self._by_block(mine if soon else None)
        elif self.is_held:
            self.await_(Phrase("Train {train} has the line.", train=self.goods))
        elif self.permit != "stored":
            yield from self._by_permit(turns, soon=soon)
        elif mine and soon and not self.running:
            yield from self._by_word(mine)

    def _by_block(self, mine: Turn | None) -> Steps:
        if mine is None:
            yield from self._block.give(Phrase("The other end has asked for the direction, and the line is free."))
        elif not self._block.has_direction:
            yield from self._block.ask(Phrase("Train {train} needs the direction from this end.", train=mine.train))
            self.await_(Phrase("Wait for the direction to be granted."))
        elif not self.is_held and self.block.healthy.holds(self.states):
            yield from self.send(mine)

    def _by_word(self, mine: Turn) -> Steps:
        booking, state = self.view.booking(self.section), self.states[self.section]
        inbound = self.direction == "inbound"
        if booking and (booking.train, booking.inbound, state) == (mine.train, inbound, "accepted"):
            yield from self.send(mine._replace(ready_ms=max(mine.ready_ms, booking.time_ms)))
        elif booking is None or (booking.inbound, state) == (inbound, "offered"):
            if self.due(self._owed.quiet_until_ms):
                time_ms = announced_ms(mine.ready_ms, self.now_ms, 120)
                why = Phrase("With the line block out, no train goes without being accepted.")
                advice = self.act("offer", why, "no-acceptance", train=mine.train, target=self.other, time_ms=time_ms)
                yield from self.ring(self.line, advice)
            self.await_(Phrase("Wait for the answer to your offer."))

    def _by_permit(self, turns: list[Turn], *, soon: bool) -> Steps:
        holds = self._permits.holds(self.line)
        if not turns or not (holds or self._carrier) or self.states[mode("no-contact", self.line)] == "repaired":
            self.await_(Phrase("Only the end that holds the permit sends trains."))
            return
        turn = turns[0]
        if turn.sender != self.seat:
            why = Phrase("The next train starts from the other end, and needs the permit there.")
            yield self.act("send-permit", why, "permit-kept", target=self.line)
            return
        serves = bool(self.services[turn.train].serves)
        ahead = [self.site.speaker_for(self.services[train].origin) for train in self.running]
        if soon and not (ahead and serves) and self.other not in ahead:
            ready_ms = max(turn.ready_ms, self._permits.next_ms(self.line) + 10 * SECOND)
            is_last = holds and not serves and len(turns) > 1 and turns[1].sender != self.seat
            yield from self.send(turn._replace(ready_ms=ready_ms), with_permit=is_last)

    def orders_for(self, train: str) -> Steps:
        """The written orders that a train needs for the faults on its way."""
        service = self.services[train]
        for name, crossing in self.site.light_crossings.items():
            # A train for the base is stopped before a crossing that is cut out, and dealt with there.
            cut_out = self.states[f"train:{train}"] == "due" and service.origin == self.siding.base
            out = self.states[f"health:{name}"] == "failed" or (cut_out and not crossing.works.holds(self.states))
            if out and (name in self.siding.way_home or not service.serves):
                yield from self._warnings.order_for(train, name)
        for name in self.faults.found("points", *KNOWN):
            if name in self.siding.line_points and not self.papers.has(train, name):
                why = Phrase("Damaged points may be run over only slowly.")
                yield self.act("write-points", why, "driver-unwarned", train=train, thing=name)

    def is_passable(self) -> bool:
        if set(self.faults.found("points", "announced")) & set(self.siding.line_points):
            self.await_(Phrase("The damaged points are impassable until the maintainer has seen them."))
            return False
        return True

    def send(self, turn: Turn, *, with_permit: bool = False) -> Steps:
        train, service = turn.train, self.services[turn.train]
        if not self.is_passable():
            return
        yield from self.orders_for(train)
        yield from self._permits.on_sight(train) if self.permit != "stored" else ()
        for name in self.site.signals_on(service.origin, "block") if self.block.by_telephone.holds(self.states) else ():
            at_stop = self.states[f"signal:{name}"] != "clear" and not self.papers.has(train, name)
            if at_stop and name != self.siding.signal and not service.serves:
                why = Phrase("Signal {name} will not clear while the line block is out.", name=name)
                yield self.act("write-signal", why, "telephone-block", train=train, thing=name)
        self.await_(Phrase("Train {train} waits for its time, and for the line.", train=train))
        if not self.due(turn.ready_ms - settings.START_S * SECOND):
            return
        if with_permit:
            yield from self._permits.hand_to(train)
        why = Phrase("The line is this train's, and its time has come.")
        yield from self.possible(self.act("dispatch", why, "delay", train=train))


class FarEnd(LineEnd):
    """The station that does not serve the siding."""

    def set_up(self) -> None:
        super().set_up()
        own = (move for move in self.apparatus.moves if move.seat == self.seat)
        self._consents = [move for move in own if kind_of(move.steps[0].device) == "relay"]

    @step(Urgency.ANSWER)
    def consent(self) -> Steps:
        return (self.act("press", thing=move.thing) for move in self._consents if move.needs.holds(self.states))
