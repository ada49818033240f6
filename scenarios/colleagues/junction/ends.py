"""The stations on each side of a junction, which agree the trains between them."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.capabilities.block_post import PostSections
from fsm.core import settings
from fsm.core.clock import DAY, MINUTE, SECOND, round_up
from fsm.degraded.tables import FAULTY, SOUND, mode
from fsm.equipment.frame import IN_CHARGE, is_unstaffed
from fsm.events import Abandoned, Added, Changed, Done, Event, Notice, Passed, Ready, Said, Turned
from fsm.railway import Railway
from fsm.running.timings import leaves_neighbour_ms
from fsm.timetable import Service
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice, Colleague
from scenarios.colleagues.junction.turns import has_no_contact, is_opposed, next_over, wanted_at_the_junction

_OFFER_AHEAD_MS = 4 * MINUTE
_SOONEST_MS = 2 * MINUTE


class BranchEnd(Colleague):
    """Nobody is on duty there: its drivers take their word from the commanding station."""

    def notice(self, event: Event) -> bool:
        return False

    def duties(self) -> Iterator[Advice]:
        return iter(())


class EndStation(Colleague):
    def __init__(self, seat: str, railway: Railway) -> None:
        super().__init__(seat, railway)
        self.keeper = self.site.dispatcher
        assert isinstance(railway.telephones, PostSections)
        self.telephones = railway.telephones
        self.other = next(line for line in self.site.lines if line != seat and line not in self.site.branches)
        self.dead, self.cut = mode("box-phone", self.keeper), mode("no-contact", self.site.commanded_from)
        self.to_say: list[Action] = []
        self.closing = False  # the keeper's hours are over
        self._unrepeated: dict[str, int] = {}  # clear-backs to give once more, and when
        self._quiet_until_ms = 0
        self._sent_ms: dict[str, int] = {}  # by line
        self._papers: set[tuple[str, str]] = set()

    @property
    def keeper_hears(self) -> bool:
        return not is_unstaffed(self.states) and not any(self.states[m] in FAULTY for m in (self.dead, self.cut))

    def say(self, verb: str, train: str, target: str = "", time_ms: int | None = None, remark: str = "") -> None:
        self.to_say.append(Action(self.seat, verb, train=train, target=target, time_ms=time_ms, remark=remark))

    def notice(self, event: Event) -> bool:
        if isinstance(event, Passed):
            if arrived := (event.end, event.kind, event.id) == ("tail", "line-out", self.seat):
                self._unrepeated[event.train] = self.now_ms + 2 * ASK_AGAIN_MS
                self.say("clear-back", event.train, self.keeper)
            return arrived
        if isinstance(event, Said):
            if event.action.seat == self.seat:
                self.spoke(event.action)
            elif self.seat in event.hearers:
                self.heard(event.action)
        elif isinstance(event, Done) and event.action.seat == self.seat:
            self._did(event.action)
        elif isinstance(event, Notice) and event.kind in ("sign-off", "sign-on"):
            self.closing = event.kind == "sign-off"
        return isinstance(event, Said | Done | Abandoned | Changed | Notice | Added | Turned | Ready)

    def _did(self, action: Action) -> None:
        if action.verb in ("write", "hand-permit"):
            self._papers.add((action.train, action.thing or action.remark or "permit"))
        elif action.verb == "dispatch" and (service := self.services[action.train]).origin == self.seat:
            self._sent_ms[self.seat], self._quiet_until_ms = self.now_ms, 0
            if self.is_offered(service) and (service.kind == "train" or service.returns_as):
                self.say("departed", action.train, self.other, self.now_ms // MINUTE * MINUTE % DAY)

    def spoke(self, action: Action) -> None:
        if action in self.to_say:
            self.to_say.remove(action)
        if action.verb in ("offer", "query"):
            self._quiet_until_ms = self.now_ms + ASK_AGAIN_MS

    def heard(self, action: Action) -> None:
        if action.target != self.seat:
            return
        if action.verb == "offer":
            self.to_say = [said for said in self.to_say if said.verb not in ("accept", "refuse")]
            service, booking = self.services.get(action.train), self.telephones.booking(f"section:{action.seat}")
            if service and (service.origin != action.seat or self.states[f"train:{service.number}"] != "due"):
                service = None
            if service and booking and booking.train == action.train and self.may_accept(service):
                self.say("accept", action.train, action.seat, action.time_ms)
            else:
                self.say("refuse", action.train, action.seat, remark="line-busy" if service else "unknown-train")
        elif action.verb == "confirm":
            self._unrepeated.pop(action.train, None)
        elif action.verb == "clear-back":
            self.say("confirm", action.train, action.seat)
            self._quiet_until_ms = 0
        elif action.verb == "query" and self.states.get(f"train:{action.train}") == "gone":
            self.say("clear-back", action.train, self.keeper)

    def is_offered(self, service: Service) -> bool:
        """Whether the other station has a say. It has none on the branch, or in the commanding station's section."""
        return any(
            end not in (self.site.commanded_from, "", *self.site.branches)
            for end in (service.origin, service.destination)
        )

    def may_accept(self, service: Service) -> bool:
        unhindered = self.states[self.cut] in (*SOUND, "failed") and not (self.closing and service.kind == "pmd")
        return unhindered and self.telephones.may_send(service, self.services)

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
        for train, time_ms in list(self._unrepeated.items()):
            if self.due(time_ms):
                del self._unrepeated[train]
                self.say("clear-back", train, self.keeper)
        if not self.keeper_hears:
            self._unrepeated = {}
            lapsed = (self.keeper, self.other) if has_no_contact(self.railway) else (self.keeper,)
            self.to_say = [action for action in self.to_say if action.target not in lapsed]
        for action in self.to_say:
            yield from self.ringing(Advice(action, ""))

    def ringing(self, advice: Advice) -> Iterator[Advice]:
        party = advice.action.target
        if party in self.site.rings and self.states[f"receiver:{party}"] == "on_hook":
            yield self.act("ring", amount=self.site.rings[party])
        yield advice

    def sending(self) -> Iterator[Advice]:
        if has_no_contact(self.railway):
            yield from self._on_the_permit()
            return
        yield from self.send_from(self.seat)
        booking = self.telephones.booking(f"section:{self.seat}")
        overdue = booking and booking.inbound and self.states.get(f"train:{booking.train}") == "gone"
        if booking and overdue and self.keeper_hears and self.services[booking.train].kind == "train":
            since_ms = max(self._quiet_until_ms, self._sent_ms.get(self.seat, 0) + 12 * MINUTE)
            if self.due(since_ms):
                yield from self.ringing(self.act("query", train=booking.train, target=self.keeper))

    def send_from(self, line: str) -> Iterator[Advice]:
        section, waiting = f"section:{line}", self.waiting_at(line)
        booking = self.telephones.booking(section)
        promised = next((s for s in waiting if booking and s.number == booking.train), None)
        if booking and promised and self.states[section] == "accepted":
            void = self.states[self.cut] == "repaired" and self.states[IN_CHARGE] == "dispatcher"
            if not void and self.due(max(booking.time_ms, self.leaves_ms(promised)) - settings.START_S * SECOND):
                yield from self._start(promised)
        elif service := promised or next((s for s in waiting if self.may_start(s)), None):
            if not self.due(max(self.leaves_ms(service) - _OFFER_AHEAD_MS, self._quiet_until_ms)):
                return
            time_ms = round_up(max(self.leaves_ms(service), self.now_ms + _SOONEST_MS), MINUTE) % DAY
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
        for name in () if self.keeper_hears else self.site.crossings_of(self.seat):  # he will not be expecting it
            if (
                name in self.site.crossings
                and not self.site.is_inside(name, self.seat)
                and (train, name) not in self._papers
            ):
                yield self.act("write", train=train, remark="Op", thing=name)
        if service.kind == "pmd" and (train, "V-PMD") not in self._papers:
            yield self.act("write", train=train, remark="V-PMD")
        yield self.act("dispatch", train=train)

    def _on_the_permit(self) -> Iterator[Advice]:
        line, railway = self.seat, self.railway
        permit, service = self.states[f"permit:{line}"], next_over(railway, line)
        carrier = next((s for s in self.waiting_at(line) if (s.number, "permit") in self._papers), None)
        if permit == "coming" and carrier:
            yield self.act("dispatch", train=carrier.number)
        if permit != "with_neighbour" or service is None or is_opposed(railway, line, inbound=True):
            return
        if service.origin != line:
            yield self.act("send-permit", target=self.keeper)
        elif self.due(max(self.leaves_ms(service), self._sent_ms.get(line, 0) + settings.FOLLOWING_S * SECOND)):
            if (service.number, "Op") not in self._papers:
                yield self.act("write", train=service.number, remark="Op")
            goes = wanted_at_the_junction(railway, line, service)
            yield self.act("hand-permit" if goes else "dispatch", train=service.number)
