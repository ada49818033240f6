"""The dispatcher's work on the line telephones."""

from collections.abc import Iterator

from fsm.core import settings
from fsm.core.clock import DAY, MINUTE, SECOND, hhmm, round_up
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.line_block import by_telephone
from fsm.events import Changed, Event, Passed, Said, Turned
from fsm.running.timings import leaves_neighbour_ms
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.duties.line_block import LineBlockEnd
from scenarios.colleagues.duties.telephone_block import LineMessages
from scenarios.colleagues.fault_work import FaultWork
from scenarios.colleagues.local import LocalColleague
from scenarios.colleagues.register import TrainNotes, TrainRecord
from scenarios.colleagues.regulator import Regulator
from scenarios.colleagues.route_book import RouteBook

_OFFER_AHEAD_MS = 5 * MINUTE
_OFFER_THROUGH_AHEAD_MS = 8 * MINUTE  # its route out must be set before its route in
_SOONEST_MS = 90 * SECOND


class LineWork:
    def __init__(
        self,
        dispatcher: LocalColleague,
        register: TrainNotes,
        regulator: Regulator,
        faults: FaultWork,
        own_box: RouteBook,
    ) -> None:
        self._own_box = own_box
        self._owed = LineMessages(dispatcher)
        self._blocks = {line: LineBlockEnd(dispatcher, block) for line, block in dispatcher.site.line_blocks.items()}
        self._me = dispatcher
        self._site = dispatcher.site
        self._view = dispatcher.view
        self._register = register
        self._regulator = regulator
        self._faults = faults

    def note(self, event: Event) -> None:
        if type(event) is Said:
            self._owed.note(event.action)
        elif type(event) is Passed and (event.end, event.kind) == ("front", "signal"):
            if self._site.signals[event.id].kind == "starter" and (line := self._me.services[event.train].destination):
                self._owed.owe_departure(event.train, line)
        elif type(event) is Turned:
            self._owed.drop("departed", event.train)
        elif type(event) is Changed and event.state == "stored":  # both ends have established what left and arrived
            self._owed.forget(*self._site.lines[id_of(event.device)].parties[1:])

    def messages(self) -> Iterator[Advice]:
        for advice in self._messages():
            line = self._site.line_of(advice.action.target) if advice.action.target else advice.action.origin
            if not line or (self._register.has_block(line) and not self._faults.is_cut_off(line)):
                yield advice
        for entry in self._register.entries.values():
            if not entry.on_its_way:
                yield from self._call_back(entry)
        for line, end in self._blocks.items():
            coming = (e for e in self._register.entries.values() if e.service.origin == line and e.due_ms is not None)
            if end.awaits_clear_back and all(e.cleared_back or self._is_known_in(e) for e in coming):
                yield from end.clear_back()
            yield from end.follow_the_agreement()

    def is_held_back(self, line: str) -> bool:
        """Whether the line's block would keep a starter at stop now."""
        return line in self._blocks and self._blocks[line].holds_back

    def _is_known_in(self, entry: TrainRecord) -> bool:
        watched = any(
            order.train == entry.service.number and order.routes[0].kind == "arrival" for order in self._own_box.orders
        )
        return entry.is_in and not (
            watched or self._faults.holds(entry.service.number) or self._register.awaits_return(entry)
        )

    def _has_signaller(self, line: str) -> bool:
        return self._site.lines[line].box != self._me.seat

    def _messages(self) -> Iterator[Advice]:
        for offer in self._register.loose_offers:
            why = Phrase("The neighbour is offering a train while the line is taken. Refuse it.")
            yield self._me.act(
                "refuse", why, "accepted-line-busy", train=offer.train, target=offer.seat, remark="line-busy"
            )
        yield from self._owed.duties()
        for entry in self._register.entries.values():
            yield from self._about(entry)
        for line in self._site.lines:
            yield from self._take_back(line)
            yield from self._answer_offer(line)
        wanted = {e.service.destination for e in self._register.entries.values() if e.leave_ms is None}
        for line in self._site.lines:
            if line in wanted:
                yield from self._offer(line)

    def _about(self, entry: TrainRecord) -> Iterator[Advice]:
        service, act = entry.service, self._me.act
        train = service.number
        if entry.called_off and "arrival" not in entry.moves:
            why = Phrase("The neighbour has cancelled the train. Tell the box, so that it can open the road.")
            yield act("withdraw", why, "road-shut", train=train)
        if not entry.cleared_back and self._is_known_in(entry) and by_telephone(service.origin, self._me.states):
            why = Phrase(
                "The red window says that the train is in, complete. Tell the place behind that its line is free."
            )
            behind = self._site.lines[service.origin].parties[1]
            yield act("clear-back", why, "clear-back-early", train=train, target=behind)
        if entry.clear_back_from and not entry.crossings_told:
            why = Phrase("The box keeps the road shut until you tell it that the train is past its crossings.")
            yield act("passed", why, "passed-too-soon", train=train)
        if entry.left_ms is not None and not entry.clear_back_from:
            self._me.await_(Phrase("Train {train} is on the line. Wait for its clear-back.", train=train))

    def _call_back(self, entry: TrainRecord) -> Iterator[Advice]:
        me, service = self._me, entry.service
        booking = self._view.booking(self._site.lines[service.origin].sections[0])
        if not booking or booking.train != service.number or self._box_is_away(service.origin):
            return
        leave_ms = max(leaves_neighbour_ms(self._site, service), booking.time_ms + settings.TURN_BACK_S * SECOND)
        told_ms = entry.told_ms if self._has_signaller(service.origin) else leave_ms
        if told_ms is None and me.due(leave_ms - _SOONEST_MS):
            why = Phrase("The PMD is ready to come back over the crossings. Tell the box first.")
            time_ms = round_up(me.now_ms + _SOONEST_MS, MINUTE) % DAY
            yield me.act("expect", why, "expected-untold", train=service.number, origin=service.origin, time_ms=time_ms)
        if told_ms is not None and me.due(told_ms) and not self._faults.unwarned(entry, service.origin):
            yield me.act("dispatch", Phrase("Call the PMD back by radio."), "delay", train=service.number)

    def _box_is_away(self, line: str) -> bool:
        """A box that is out on foot does not answer, and could not shut the road."""
        away_until_ms = self._me.view.away_ms(self._site.lines[line].box) - _SOONEST_MS
        return self._has_signaller(line) and not self._me.due(away_until_ms)

    def _take_back(self, line: str) -> Iterator[Advice]:
        """Free a line that a slip of the tongue has booked for a train that cannot use it."""
        section = self._site.lines[line].sections[0]
        booking = self._view.booking(section)
        if not booking or booking.inbound or self._me.states[section] == "offered":
            return
        entry = self._register.entries.get(booking.train)
        if entry and entry.service.destination == line and not entry.clear_back_from:
            about_to_go = entry.leave_ms is not None and self._regulator.can_go_next(entry)
            if about_to_go or entry.left_ms is not None:
                return
        why = Phrase("The line is held for train {train}, which is not about to use it.", train=booking.train)
        yield self._me.act("cancel", why, "wrong-message", train=booking.train, target=line)

    def _answer_offer(self, line: str) -> Iterator[Advice]:
        section, act = self._site.lines[line].sections[-1], self._me.act
        offer = self._view.booking(section)
        if not offer or not offer.inbound or self._me.states[section] != "offered":
            return
        train, time_ms = offer.train, offer.time_ms % DAY
        service = self._me.services.get(train)
        if service is None or service.origin != line or self._register.has_come(service):
            why = Phrase("No such train is to come from there.")
            yield act("refuse", why, "wrong-message", train=train, target=line, remark="unknown-train")
            return
        if cause := self._regulator.cause_to_refuse(service, offer.time_ms):
            why = Phrase(
                "You have no track for this train, or one of your own must go first. It will be offered again."
            )
            yield act("refuse", why, "no-room", train=train, target=line, remark=cause)
        if self._box_is_away(line):
            why = Phrase("The box is out on foot, and nobody would lower its barriers.")
            yield act("refuse", why, "crossing-open", train=train, target=line, remark="route-busy")
        if self._register.entries[train].told_ms != offer.time_ms and self._has_signaller(line):
            why = Phrase(
                "A train is on offer. The box cannot hear the line: tell it first, for the sake of its crossings."
            )
            yield act("expect", why, "expected-untold", train=train, origin=line, time_ms=time_ms)
        why = Phrase("The line is free and you have room. Accept in the words of the offer: same train, same time.")
        yield act("accept", why, "wrong-message", train=train, target=line, time_ms=time_ms)

    def _offer(self, line: str) -> Iterator[Advice]:
        me, entry = self._me, self._regulator.next_to_offer(line)
        if entry is None:
            return
        train = entry.service.number
        if not self._view.may_offer(line, inbound=False) or self._register.has_train_out(line):
            me.await_(Phrase("Train {train} must wait until the line to {line} is free.", train=train, line=line))
            return
        leave_ms = self._regulator.can_leave_ms(entry)
        offer_ms = leave_ms - (_OFFER_AHEAD_MS if entry.service.stops else _OFFER_THROUGH_AHEAD_MS)
        if me.due(max(offer_ms, entry.not_before_ms)):
            time_ms = max(leave_ms // MINUTE * MINUTE, round_up(me.now_ms + _SOONEST_MS, MINUTE)) % DAY
            why = Phrase("The line has one track. No train may enter it until the next station has agreed.")
            remark = "pmd" if entry.service.kind == "pmd" else "" if entry.service.stops or entry.halted_ms else "pass"
            yield me.act("offer", why, "no-acceptance", train=train, target=line, time_ms=time_ms, remark=remark)
        me.await_(Phrase("Train {train} is to be offered at {time}.", train=train, time=hhmm(offer_ms)))
