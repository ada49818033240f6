"""A dispatcher's work on the line telephones: offering and accepting trains, reporting them, and clearing them back."""

from collections.abc import Generator

from fsm.actions import Action
from fsm.block_sections import Booking
from fsm.core.clock import DAY, MINUTE, SECOND, hhmm, round_up
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.line_block import by_telephone
from fsm.events import Changed, Passed, Said, Turned
from fsm.listening import on, subjects
from scenarios.colleagues.colleague import Advice, Duty, Steps, Urgency, step
from scenarios.colleagues.duties.line_messages import LineMessages
from scenarios.colleagues.duties.telephones import Telephone
from scenarios.colleagues.notes.faults import KnownFaults
from scenarios.colleagues.notes.trains import TrainNotes, TrainRecord

SOONEST_MS = 90 * SECOND


class TelephoneBlock(Duty):
    """The messages. A subclass knows where the trains are to stand, and so which can come and go."""

    WAKES_FOR = subjects(Changed, "section", "permit", "working")
    OFFER_AHEAD_MS = 5 * MINUTE
    OFFER_THROUGH_AHEAD_MS = 8 * MINUTE  # its route out must be set before its route in

    def set_up(self) -> None:
        self.faults, self.notes, self.telephone = self.uses(KnownFaults), self.uses(TrainNotes), self.uses(Telephone)
        self._owed = LineMessages(self)
        self._loose_offers: list[Action] = []  # heard while their line was taken

    def can_go_next(self, entry: TrainRecord) -> bool:
        """Whether nothing here keeps the train from being the next to leave."""
        raise NotImplementedError

    def can_leave_ms(self, entry: TrainRecord) -> int:
        raise NotImplementedError

    def is_known_in(self, entry: TrainRecord) -> bool:
        """Whether the train is known to be in, complete, with its signal back at stop."""
        raise NotImplementedError

    def prepare_for(self, entry: TrainRecord, offer: Booking) -> Generator[Advice, None, bool]:
        """A refusal, or what must be done before the acceptance. Returns whether it may then be given."""
        raise NotImplementedError

    @on(Said)
    def _said(self, event: Said) -> None:
        action = event.action
        self._owed.note(action)
        if action.verb in ("offer", "refuse", "accept") and self.seat in (action.seat, action.target):
            self._loose_offers = [offer for offer in self._loose_offers if offer.train != action.train]
            if action.verb == "offer" and action.seat != self.seat:
                far = self.view.booking(self.site.lines[self.site.line_of(action.seat)].sections[-1])
                self._loose_offers += [action] * (not far or far.train != action.train)

    @on(Passed, "signal front")
    def _left(self, event: Passed) -> None:
        line = self.services[event.train].destination
        if self.site.signals[event.id].kind == "starter" and line and self.notes.has_block(line):
            self._owed.owe_departure(event.train, line)

    @on(Turned)
    def _turned(self, event: Turned) -> None:
        self._owed.drop("departed", event.train)

    @on(Changed, "permit stored")
    def _resumed(self, event: Changed) -> None:
        """Both ends have established what left and what arrived."""
        self._owed.forget(*self.site.lines[id_of(event.device)].parties[1:])

    @step(Urgency.LINE)
    def speak(self) -> Steps:
        for advice in self._messages():
            line = self.site.line_of(advice.action.target) if advice.action.target else advice.action.origin
            yield from self.telephone.say(advice, line)

    def _messages(self) -> Steps:
        for offer in self._loose_offers:
            why = Phrase("The neighbour is offering a train while the line is taken. Refuse it.")
            yield self.refusal(offer.train, offer.seat, "line-busy", why, "accepted-line-busy")
        yield from self._owed.to_say()
        wanted = set()
        for entry in self.notes.entries.values():
            yield from self._about(entry)
            if entry.leave_ms is None and entry.seen.left_ms is None:
                wanted.add(entry.service.destination)
        for name, line in self.site.lines.items():
            if (booking := self.view.booking(line.sections[0])) and not booking.inbound:
                yield from () if self.states[line.sections[0]] == "offered" else self._take_back(name, booking)
            if self.states[line.sections[-1]] == "offered" and (booking := self.view.booking(line.sections[-1])):
                yield from self._answer(name, booking) if booking.inbound else ()
        for name in self.site.lines:
            yield from self._offer(name) if name in wanted else ()

    def tell_the_box(self, entry: TrainRecord, offer: Booking) -> Steps:
        if entry.told_ms != offer.time_ms:
            why = Phrase(
                "A train is on offer. The box cannot hear the line: tell it first, for the sake of its crossings."
            )
            words = {"train": entry.train, "origin": entry.service.origin, "time_ms": offer.time_ms % DAY}
            yield self.act("expect", why, "expected-untold", **words)

    def refusal(self, train: str, line: str, cause: str, why: Phrase, rule: str = "no-room") -> Advice:
        return self.act("refuse", why, rule, train=train, target=line, remark=cause)

    def _about(self, entry: TrainRecord) -> Steps:
        train, origin = entry.train, entry.service.origin
        if (
            entry.seen.is_in
            and not entry.cleared_back
            and by_telephone(origin, self.states)
            and self.is_known_in(entry)
        ):
            why = Phrase("The train is in, complete. Tell the place behind that its line is free.")
            yield self.act(
                "clear-back", why, "clear-back-early", train=train, target=self.site.lines[origin].parties[1]
            )
        if entry.cleared_ahead and not entry.crossings_told:
            why = Phrase("The box keeps the road shut until you tell it that the train is past its crossings.")
            yield self.act("passed", why, "passed-too-soon", train=train)
        if entry.seen.left_ms is not None and not entry.cleared_ahead:
            self.await_(Phrase("Train {train} is on the line. Wait for its clear-back.", train=train))

    def _take_back(self, line: str, booking: Booking) -> Steps:
        """Free a line that a slip of the tongue has booked for a train that cannot use it."""
        entry = self.notes.entries.get(booking.train)
        ours = entry and entry.service.destination == line and not entry.cleared_ahead
        if entry and ours and (entry.seen.left_ms is not None or (entry.leave_ms and self.can_go_next(entry))):
            return
        why = Phrase("The line is held for train {train}, which is not about to use it.", train=booking.train)
        yield self.act("cancel", why, "wrong-message", train=booking.train, target=line)

    def _answer(self, line: str, offer: Booking) -> Steps:
        train, entry = offer.train, self.notes.entries.get(offer.train)
        if entry is None or entry.service.origin != line or entry.seen.on_track:
            why = Phrase("No such train is to come from there.")
            yield self.refusal(train, line, "unknown-train", why, "wrong-message")
        elif (yield from self.prepare_for(entry, offer)):
            why = Phrase("The line is free and you have room. Accept in the words of the offer: same train, same time.")
            yield self.act("accept", why, "wrong-message", train=train, target=line, time_ms=offer.time_ms % DAY)

    def next_to_offer(self, line: str, despite: str = "") -> TrainRecord | None:
        """The train that can go to this neighbour first."""
        entries = (e for e in self.notes.entries.values() if e.service.destination == line and e.train != despite)
        able = [e for e in entries if e.leave_ms is None and e.seen.left_ms is None and self.can_go_next(e)]
        return min(able, key=self.can_leave_ms, default=None)

    def _offer(self, line: str) -> Steps:
        if (entry := self.next_to_offer(line)) is None:
            return
        train, service = entry.train, entry.service
        if not self.view.may_offer(line, inbound=False) or self.notes.has_train_out(line):
            self.await_(Phrase("Train {train} must wait until the line to {line} is free.", train=train, line=line))
            return
        leave_ms = self.can_leave_ms(entry)
        offer_ms = leave_ms - (self.OFFER_AHEAD_MS if service.stops else self.OFFER_THROUGH_AHEAD_MS)
        if self.due(max(offer_ms, entry.not_before_ms)):
            time_ms = max(leave_ms // MINUTE * MINUTE, round_up(self.now_ms + SOONEST_MS, MINUTE)) % DAY
            why = Phrase("The line has one track. No train may enter it until the next station has agreed.")
            stops = service.stops or entry.seen.halted_ms or self.site.has("register")  # which shows that itself
            remark = "pmd" if service.kind == "pmd" else "" if stops else "pass"
            yield self.act("offer", why, "no-acceptance", train=train, target=line, time_ms=time_ms, remark=remark)
        self.await_(Phrase("Train {train} is to be offered at {time}.", train=train, time=hhmm(offer_ms)))
