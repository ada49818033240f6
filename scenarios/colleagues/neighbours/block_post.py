"""The stations on each side of a block post, which agree the trains between them."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND
from fsm.degraded.tables import FAULTY, SOUND, mode
from fsm.equipment.frame import IN_CHARGE, is_unstaffed
from fsm.equipment.line_block import by_telephone
from fsm.events import Abandoned, Added, Changed, Done, Event, Notice, Passed, Ready, Said, Turned
from fsm.listening import on
from fsm.running.timings import leaves_neighbour_ms
from fsm.timetable import Service
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step
from scenarios.colleagues.duties.line_block import LineBlockEnd
from scenarios.colleagues.duties.line_messages import LineMessages, announced_ms
from scenarios.colleagues.duties.permit import Permits
from scenarios.colleagues.duties.telephones import PartyLine
from scenarios.colleagues.duties.written_orders import DriverWarnings
from scenarios.colleagues.notes.papers import Papers
from scenarios.colleagues.planning.turns import has_no_contact, is_opposed, next_over, wanted_at_the_junction

_OFFER_AHEAD_MS = 4 * MINUTE
_NOTICE_S = 120


class EndStation(Duty):
    """A station beside a block post, which agrees its trains with the station beyond."""

    WAKES_FOR = tuple((sort,) for sort in (Changed, Done, Abandoned, Notice, Added, Turned, Ready))

    def set_up(self) -> None:
        self.keeper = self.site.dispatcher
        self.other = next(line for line in self.site.lines if line != self.seat and line not in self.site.branches)
        self.dead, self.cut = mode("box-phone", self.keeper), mode("no-contact", self.site.commanded_from)
        self._permits, self._papers, self._warnings = self.uses(Permits), self.uses(Papers), self.uses(DriverWarnings)
        self.owed, self.ringing = LineMessages(self), self.uses(PartyLine).ring_and_say
        block = self.site.line_blocks.get(self.seat)
        self.block = LineBlockEnd(self, block) if block else None
        self.closing = False  # the keeper's hours are over

    @property
    def keeper_hears(self) -> bool:
        return not is_unstaffed(self.states) and not any(self.states[m] in FAULTY for m in (self.dead, self.cut))

    def is_roused_by(self, event: Event) -> bool:
        return not isinstance(event, Passed) or event.id == self.seat

    @on(Passed, "line-out tail")
    def _arrived(self, event: Passed) -> None:
        if event.id == self.seat and by_telephone(self.seat, self.states):
            self.owed.owe_clear_back(event.train, self.keeper)

    @on(Notice, "sign-off", "sign-on")
    def _hour_struck(self, event: Notice) -> None:
        self.closing = event.kind == "sign-off"

    @on(Done, "dispatch")
    def _sent(self, event: Done) -> None:
        if event.action.seat == self.seat == (service := self.services[event.action.train]).origin:
            self.owed.quiet_until_ms = 0
            if self.is_offered(service) and (service.kind == "train" or service.returns_as):
                self.owed.owe_departure(service.number, self.other)

    @on(Said)
    def _said(self, event: Said) -> None:
        (self.spoke if event.action.seat == self.seat else self.heard)(event.action)

    def spoke(self, action: Action) -> None:
        self.owed.note(action)

    def heard(self, action: Action) -> None:
        if action.target != self.seat:
            return
        self.owed.note(action)
        if action.verb == "offer":
            service, booking = self.services.get(action.train), self.view.booking(f"section:{action.seat}")
            if service and (service.origin != action.seat or self.states[f"train:{service.number}"] != "due"):
                service = None
            fits = service and booking and booking.train == action.train and self.may_accept(service)
            self.owed.answer(action, "" if fits else "line-busy" if service else "unknown-train")
        elif action.verb == "clear-back":
            self.owed.quiet_until_ms = 0
        elif action.verb == "query" and self.states.get(f"train:{action.train}") == "gone":
            self.owed.owe("clear-back", action.train, self.keeper)

    def is_offered(self, service: Service) -> bool:
        """Whether the other station has a say. It has none on the branch, or in the commanding station's section."""
        return any(
            end not in (self.site.commanded_from, "", *self.site.branches)
            for end in (service.origin, service.destination)
        )

    def may_accept(self, service: Service) -> bool:
        unhindered = self.states[self.cut] in (*SOUND, "failed") and not (self.closing and service.kind == "pmd")
        return unhindered and self.view.may_send(service)

    def may_start(self, service: Service) -> bool:
        return self.may_accept(service)

    def leaves_ms(self, service: Service) -> int:
        return leaves_neighbour_ms(self.site, service) + service.late_ms

    def waiting_at(self, line: str) -> list[Service]:
        """In the order in which they can leave."""
        own = (s for s in self.services.values() if s.origin == line and (s.kind == "train" or s.returns_as))
        return sorted((s for s in own if self.states[f"train:{s.number}"] == "due"), key=self.leaves_ms)

    @step(Urgency.ANSWER)
    def say_what_is_owed(self) -> Steps:
        if not self.keeper_hears:
            self.owed.forget(self.keeper, *[self.other] * has_no_contact(self.view))
        for advice in self.owed.to_say():
            yield from self.ringing(advice)
        if self.block:
            booking = self.view.booking(f"section:{self.seat}")
            arrived = self.block.awaits_clear_back and not (booking and booking.inbound)
            yield from self.block.clear_back() if arrived else self.block.follow_a_post()

    @step(Urgency.BEGIN)
    def sending(self) -> Steps:
        if has_no_contact(self.view):
            yield from self._on_the_permit()
            return
        yield from self.send_from(self.seat)
        booking = self.view.booking(f"section:{self.seat}")
        overdue = booking and booking.inbound and self.states.get(f"train:{booking.train}") == "gone"
        if booking and overdue and self.keeper_hears and self.services[booking.train].kind == "train":
            since_ms = max(self.owed.quiet_until_ms, self._permits.sent_ms.get(self.seat, 0) + 12 * MINUTE)
            if self.due(since_ms):
                yield from self.ringing(self.act("query", train=booking.train, target=self.keeper))

    def send_from(self, line: str) -> Steps:
        section, waiting = f"section:{line}", self.waiting_at(line)
        booking = self.view.booking(section)
        promised = next((s for s in waiting if booking and s.number == booking.train), None)
        if booking and promised and self.states[section] == "accepted":
            void = self.states[self.cut] == "repaired" and self.states[IN_CHARGE] == "dispatcher"
            held_back = line == self.seat and self.block is not None and self.block.holds_back
            if not (void or held_back) and self.due(
                max(booking.time_ms, self.leaves_ms(promised)) - settings.START_S * SECOND
            ):
                yield from self._start(promised)
        elif service := promised or next((s for s in waiting if self.may_start(s)), None):
            if not self.due(max(self.leaves_ms(service) - _OFFER_AHEAD_MS, self.owed.quiet_until_ms)):
                return
            time_ms = announced_ms(self.leaves_ms(service), self.now_ms, _NOTICE_S)
            if self.is_offered(service):
                remark = "pmd" if service.kind == "pmd" else ""
                offer = self.act("offer", train=service.number, target=self.other, time_ms=time_ms, remark=remark)
                yield from self.ringing(offer)
            else:
                yield self.act("expect", train=service.number, origin=line, time_ms=time_ms)

    def _start(self, service: Service) -> Steps:
        train = service.number
        carried = any(self.train_state(other) != "gone" for other in self._papers.holders("V"))
        if self.site.frames and self.states[self.dead] == "announced" and not carried and service.kind == "train":
            yield self.act("write", train=train, remark="V")
        yield from self._warn_of_barriers(service)
        if service.kind == "pmd" and not self._papers.has(train, "V-PMD"):
            yield self.act("write", train=train, remark="V-PMD")
        yield self.act("dispatch", train=train)

    def _warn_of_barriers(self, service: Service) -> Steps:
        """A keeper who cannot hear will not be expecting the train at the barriers outside his signals."""
        for name in () if self.keeper_hears else self.site.crossings_of(service.origin):
            if name in self.site.crossings and not self.site.is_inside(name, service.origin):
                yield from self._warnings.order_for(service.number, name)

    def _on_the_permit(self) -> Steps:
        line, view, permits = self.seat, self.view, self._permits
        if self.train_state(permits.carrier(line)) == "due":
            yield self.act("dispatch", train=permits.carrier(line))
        if (
            not permits.holds(line)
            or (service := next_over(view, line)) is None
            or is_opposed(view, line, inbound=True)
        ):
            return
        if service.origin != line:
            yield permits.send_by_road(line)
        elif self.due(max(self.leaves_ms(service), permits.next_ms(line))):
            yield from permits.on_sight(service.number, "Op")
            yield from self._warn_of_barriers(service)
            yield from permits.hand_to(service.number) if wanted_at_the_junction(view, line, service) else ()
            yield self.act("dispatch", train=service.number)
