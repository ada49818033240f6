"""A hub's neighbour, and the turns that the two ends of a line take with its permit."""

from collections.abc import Iterator

from fsm.core import settings
from fsm.core.clock import DAY, MINUTE, SECOND, round_up
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, mode
from fsm.events import Abandoned, Added, Changed, Done, Event, Passed, Said
from fsm.railway import Railway
from fsm.running.timings import leaves_neighbour_ms
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice, Colleague

OFFER_AHEAD_MS = 2 * MINUTE
FOLLOWING_MS = settings.FOLLOWING_S * SECOND
BY_ROAD_MS = settings.MESSENGER_S * SECOND


def announced_ms(ready_ms: int, now_ms: int, notice_s: int = 30) -> int:
    """The whole minute to name for a train, as a time of day."""
    return round_up(max(ready_ms, now_ms + notice_s * SECOND), MINUTE) % DAY


class HubNeighbour(Colleague):
    def __init__(self, seat: str, railway: Railway) -> None:
        super().__init__(seat, railway)
        self._line = railway.site.as_hub.lines[seat]
        self._block = railway.site.line_blocks.get(seat)
        self._section, self._permit = f"section:{seat}", f"permit:{seat}"
        self._queue: list[tuple[int, str]] = []  # its own trains, by when they are ready
        self._expected: dict[str, int] = {}  # the hub's, until they arrive here
        for number in self.services:
            self._book(number)
        self._watched = {f"{kind}:{seat}" for kind in ("section", "permit", "direction", "request", "line-clear")}
        self._refused_ms = self._sent_ms = -FOLLOWING_MS
        self._papers: set[tuple[str, str]] = set()

    def _book(self, number: str) -> None:
        service = self.services[number]
        if service.origin == self.seat:
            self._queue.append((leaves_neighbour_ms(self.site, service) + service.late_ms, number))
            self._queue.sort()
        if service.destination == self.seat:
            self._expected[number] = service.depart_ms

    def notice(self, event: Event) -> bool:
        if type(event) is Changed:
            return event.device in self._watched or event.device.startswith("mode:")
        if type(event) is Passed:
            if arrived := event.kind == "line-out" and (event.end, event.id) == ("tail", self.seat):
                self._expected.pop(event.train, None)
            return arrived
        if type(event) is Said:
            if (event.action.verb, event.action.target) == ("refuse", self.seat):
                self._refused_ms = event.time_ms
            return self.seat in event.hearers
        if type(event) is Done and event.action.seat == self.seat:
            self._papers.add((event.action.verb, event.action.train))
            if event.action.verb == "dispatch":
                self._queue = [item for item in self._queue if item[1] != event.action.train]
                self._sent_ms = event.time_ms
            return True
        if type(event) is Added:
            self._book(event.service.number)
            return True
        return type(event) is Abandoned and event.action.seat == self.seat

    def heeds(self, event: Event) -> bool:
        if type(event) is Changed:
            return kind_of(event.device) in ("mode", *map(kind_of, self._watched))
        if type(event) is Done:
            return event.action.seat == self.seat
        return event.kind == "line-out" if type(event) is Passed else type(event) in (Said, Added, Abandoned)

    def _say(self, verb: str, train: str, time_ms: int | None = None) -> Iterator[Advice]:
        if not self.railway.faults.dead_line(self.seat):
            yield self.act(verb, train=train, target=self.site.dispatcher, time_ms=time_ms)

    def _press(self, button: str) -> Iterator[Advice]:
        advice = self.act("press", thing=f"{button}-{self._line.short}")
        if self.railway.refusal(advice.action) is None:
            yield advice

    def duties(self) -> Iterator[Advice]:
        booking, state = self.railway.telephones.booking(self._section), self.states[self._section]
        in_contact = self.states[self._permit] == "stored"
        if self.states.get(f"line-clear:{self.seat}") == "arrived" and booking and not booking.inbound:
            yield from self._press("clear-back") if booking.train not in self._expected else ()
        if booking and state != "offered" and booking.inbound:
            yield from self._send(booking.train, booking.time_ms, in_contact)
        elif booking and state != "offered":
            if booking.train in self._expected:
                yield from self._give_direction()
            elif in_contact and not self._block_works:
                yield from self._say("clear-back", booking.train)
        elif booking and in_contact and not booking.inbound:
            yield from self._say("accept", booking.train, booking.time_ms % DAY)
        elif in_contact and self._queue:
            ready_ms, train = self._queue[0]
            if not booking and self.due(max(ready_ms - OFFER_AHEAD_MS, self._refused_ms + ASK_AGAIN_MS)):
                yield from self._say("offer", train, announced_ms(ready_ms, self.now_ms))
        if not in_contact:
            yield from self._by_permit()

    @property
    def _block_works(self) -> bool:
        return bool(
            self._block and self._block.healthy.holds(self.states) and not self._block.by_telephone.holds(self.states)
        )

    def _give_direction(self) -> Iterator[Advice]:
        if self._block and self._block.set_for("inbound").holds(self.states):
            yield from self._press("grant" if self._line.working == "automatic" else "consent")

    def _send(self, train: str, time_ms: int, in_contact: bool) -> Iterator[Advice]:
        if self.states.get(f"train:{train}") != "due":
            if in_contact and self.states[self._section] == "accepted" and ("departed", train) not in self._papers:
                yield from self._say("departed", train, self._sent_ms // MINUTE * MINUTE % DAY)
            return
        if self._block and self._block_works and not self._block.may_send("inbound").holds(self.states):
            yield from self._press("ask") if self._line.working == "automatic" else ()
            self.due(self.now_ms + MINUTE)
        elif self.due(time_ms):
            yield self.act("dispatch", train=train)

    def _by_permit(self) -> Iterator[Advice]:
        """Each train takes the permit with it, so no two are ever on the line together."""
        ready_ms, train = self._queue[0] if self._queue else (0, "")
        if ("hand-permit", train) in self._papers:
            yield self.act("dispatch", train=train)
        booking = self.railway.telephones.booking(self._section) if self.states[self._section] != "offered" else None
        agreed = booking and (
            self.states.get(f"train:{booking.train}") == "due" if booking.inbound else booking.train in self._expected
        )
        holds = self.states[self._permit] == "with_neighbour" and self.states[mode("no-contact", self.seat)] in FAULTY
        if not holds or agreed or not self.due(self._sent_ms + FOLLOWING_MS):
            return
        if train and self.due(ready_ms):
            written = ("write", train) in self._papers
            yield self.act("hand-permit", train=train) if written else self.act("write", train=train, remark="V")
        elif self._expected:
            theirs_ms = min(self._expected.values())
            if not (train and ready_ms <= theirs_ms) and self.due(theirs_ms - BY_ROAD_MS):
                yield self.act("send-permit", Phrase("The next train is the other end's."), target=self.site.dispatcher)
