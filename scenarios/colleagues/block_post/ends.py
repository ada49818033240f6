"""The stations on each side of a junction, which agree the trains between them."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND
from fsm.degraded.tables import FAULTY, SOUND, mode
from fsm.equipment.frame import IN_CHARGE, is_unstaffed
from fsm.events import Abandoned, Added, Changed, Done, Event, Notice, Passed, Ready, Said, Turned
from fsm.live_view import LiveView
from fsm.running.timings import leaves_neighbour_ms
from fsm.timetable import Service
from scenarios.colleagues.block_post.turns import has_no_contact, is_opposed, next_over, wanted_at_the_junction
from scenarios.colleagues.colleague import Advice, Colleague
from scenarios.colleagues.duties.permit import PermitEnd
from scenarios.colleagues.duties.telephone_block import LineMessages, announced_ms

_OFFER_AHEAD_MS = 4 * MINUTE
_NOTICE_S = 120


class BranchEnd(Colleague):
    """Nobody is on duty there: its drivers take their word from the commanding station."""

    def notice(self, event: Event) -> bool:
        return False

    def duties(self) -> Iterator[Advice]:
        return iter(())


class EndStation(Colleague):
    """A station beside a block post, which agrees its trains with the station beyond."""

    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self.keeper = self.site.dispatcher
        self.other = next(line for line in self.site.lines if line != view.seat and line not in self.site.branches)
        self.dead, self.cut = mode("box-phone", self.keeper), mode("no-contact", self.site.commanded_from)
        self.owed, self._permit = LineMessages(self), PermitEnd(self, self.seat)
        self.closing = False  # the keeper's hours are over
        self._papers: set[tuple[str, str]] = set()

    @property
    def keeper_hears(self) -> bool:
        return not is_unstaffed(self.states) and not any(self.states[m] in FAULTY for m in (self.dead, self.cut))

    def notice(self, event: Event) -> bool:
        if isinstance(event, Passed):
            if arrived := (event.end, event.kind, event.id) == ("tail", "line-out", self.seat):
                self.owed.owe_clear_back(event.train, self.keeper)
            return arrived
        if isinstance(event, Said):
            if event.action.seat == self.seat:
                self.spoke(event.action)
            elif self.seat in event.hearers:
                self.heard(event.action)
        elif isinstance(event, Done) and event.action.seat == self.seat:
            self._permit.note(event)
            self._did(event.action)
        elif isinstance(event, Notice) and event.kind in ("sign-off", "sign-on"):
            self.closing = event.kind == "sign-off"
        return isinstance(event, Said | Done | Abandoned | Changed | Notice | Added | Turned | Ready)

    def _did(self, action: Action) -> None:
        if action.verb == "write":
            self._papers.add((action.train, action.thing or action.remark))
        elif action.verb == "dispatch" and (service := self.services[action.train]).origin == self.seat:
            self._permit.sent_ms, self.owed.quiet_until_ms = self.now_ms, 0
            if self.is_offered(service) and (service.kind == "train" or service.returns_as):
                self.owed.owe_departure(action.train, self.other)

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

    def duties(self) -> Iterator[Advice]:
        yield from self.messages()
        yield from self.sending()

    def messages(self) -> Iterator[Advice]:
        if not self.keeper_hears:
            self.owed.forget(self.keeper, *[self.other] * has_no_contact(self.view))
        for advice in self.owed.duties():
            yield from self.ringing(advice)

    def ringing(self, advice: Advice) -> Iterator[Advice]:
        party = advice.action.target
        if party in self.site.rings and self.states[f"receiver:{party}"] == "on_hook":
            yield self.act("ring", amount=self.site.rings[party])
        yield advice

    def sending(self) -> Iterator[Advice]:
        if has_no_contact(self.view):
            yield from self._on_the_permit()
            return
        yield from self.send_from(self.seat)
        booking = self.view.booking(f"section:{self.seat}")
        overdue = booking and booking.inbound and self.states.get(f"train:{booking.train}") == "gone"
        if booking and overdue and self.keeper_hears and self.services[booking.train].kind == "train":
            since_ms = max(self.owed.quiet_until_ms, self._permit.sent_ms + 12 * MINUTE)
            if self.due(since_ms):
                yield from self.ringing(self.act("query", train=booking.train, target=self.keeper))

    def send_from(self, line: str) -> Iterator[Advice]:
        section, waiting = f"section:{line}", self.waiting_at(line)
        booking = self.view.booking(section)
        promised = next((s for s in waiting if booking and s.number == booking.train), None)
        if booking and promised and self.states[section] == "accepted":
            void = self.states[self.cut] == "repaired" and self.states[IN_CHARGE] == "dispatcher"
            if not void and self.due(max(booking.time_ms, self.leaves_ms(promised)) - settings.START_S * SECOND):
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

    def _start(self, service: Service) -> Iterator[Advice]:
        train = service.number
        carried = any(form == "V" and self.states[f"train:{other}"] != "gone" for other, form in self._papers)
        if self.site.frames and self.states[self.dead] == "announced" and not carried and service.kind == "train":
            yield self.act("write", train=train, remark="V")
        yield from self._warn_of_barriers(service)
        if service.kind == "pmd" and (train, "V-PMD") not in self._papers:
            yield self.act("write", train=train, remark="V-PMD")
        yield self.act("dispatch", train=train)

    def _warn_of_barriers(self, service: Service) -> Iterator[Advice]:
        """A keeper who cannot hear will not be expecting the train at the barriers outside his signals."""
        for name in () if self.keeper_hears else self.site.crossings_of(service.origin):
            outside = name in self.site.crossings and not self.site.is_inside(name, service.origin)
            if outside and (service.number, name) not in self._papers:
                yield self.act("write", train=service.number, remark="Op", thing=name)

    def _on_the_permit(self) -> Iterator[Advice]:
        line, view, permit = self.seat, self.view, self._permit
        if permit.is_carried_by(permit.carrier) and self.states.get(f"train:{permit.carrier}") == "due":
            yield self.act("dispatch", train=permit.carrier)
        if not permit.holds or (service := next_over(view, line)) is None or is_opposed(view, line, inbound=True):
            return
        if service.origin != line:
            yield permit.send_by_road()
        elif self.due(max(self.leaves_ms(service), permit.next_ms)):
            yield from permit.on_sight(service.number, "Op")
            yield from self._warn_of_barriers(service)
            yield from permit.hand_to(service.number) if wanted_at_the_junction(view, line, service) else ()
            yield self.act("dispatch", train=service.number)
