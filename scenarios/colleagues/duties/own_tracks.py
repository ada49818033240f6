"""The line work of a dispatcher who also chooses each train's track, and whose boxes work the crossings."""

from collections.abc import Generator

from fsm.block_sections import Booking
from fsm.core import settings
from fsm.core.clock import DAY, MINUTE, SECOND, round_up
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.running.timings import leaves_neighbour_ms
from scenarios.colleagues.colleague import Advice, Duty, Steps, Urgency, step
from scenarios.colleagues.duties.line_block import LAMPS, LineBlockEnd
from scenarios.colleagues.duties.permit import Permits
from scenarios.colleagues.duties.signals import Signals
from scenarios.colleagues.duties.telephone_block import SOONEST_MS, TelephoneBlock
from scenarios.colleagues.duties.written_orders import DriverWarnings
from scenarios.colleagues.notes.faults import KnownFaults
from scenarios.colleagues.notes.trains import TrainNotes, TrainRecord
from scenarios.colleagues.planning.regulator import Regulator

_WANTED_WITHIN_MS = 60 * MINUTE
_ORDER_TAKES_MS = 200 * SECOND


class OwnTracks(TelephoneBlock):
    """It also works the line blocks, and calls PMDs back."""

    WAKES_FOR = (*TelephoneBlock.WAKES_FOR, *LAMPS)

    def set_up(self) -> None:
        super().set_up()
        self._plan, self._warnings, self._book = self.uses(Regulator), self.uses(DriverWarnings), self.view.routes
        self._own_box = self.uses(Signals) if self.seat in self.site.boxes else None
        self._blocks = {line: LineBlockEnd(self, block) for line, block in self.site.line_blocks.items()}

    def can_go_next(self, entry: TrainRecord) -> bool:
        return self._plan.can_go_next(entry)

    def can_leave_ms(self, entry: TrainRecord) -> int:
        return self._plan.can_leave_ms(entry)

    def is_held_back(self, line: str) -> bool:
        """Whether the line's block would keep a starter at stop now."""
        return line in self._blocks and self._blocks[line].holds_back

    def is_known_in(self, entry: TrainRecord) -> bool:
        train, origin, live = entry.train, entry.service.origin, self._book.live()
        in_hand = [*live, *(self._own_box.active if self._own_box else ())]
        if not entry.seen.is_in or any((order.train, order.route.kind) == (train, "arrival") for order in in_hand):
            return False
        given = any(self.states[f"consent:{home}"] != "held" for home in self.site.signals_on(origin, "home"))
        for_another = any(order.given and order.route.neighbour == origin for order in live)
        return (for_another or not given) and mode("tail-missing", train) not in self.faults.modes

    def _has_signaller(self, line: str) -> bool:
        return self.site.lines[line].box != self.seat

    def _box_is_away(self, line: str) -> bool:
        """A box that is out on foot does not answer, and could not shut the road."""
        return self._has_signaller(line) and not self.due(self.view.away_ms(self.site.lines[line].box) - SOONEST_MS)

    def prepare_for(self, entry: TrainRecord, offer: Booking) -> Generator[Advice, None, bool]:
        train, line = entry.train, entry.service.origin
        cause, own = self._plan.cause_to_refuse(entry.service), self.next_to_offer(line, despite=train)
        # A neighbour that has refused ours may have no room until this one has left.
        if own and self.can_leave_ms(own) <= offer.time_ms and not (own.not_before_ms and line in self.view.borders):
            cause = cause or "own-train"
        if cause:
            why = Phrase(
                "You have no track for this train, or one of your own must go first. It will be offered again."
            )
            yield self.refusal(train, line, cause, why)
        if self._box_is_away(line):
            why = Phrase("The box is out on foot, and nobody would lower its barriers.")
            yield self.refusal(train, line, "route-busy", why, "crossing-open")
        yield from self.tell_the_box(entry, offer) if self._has_signaller(line) else ()
        return True

    @step(Urgency.LINE)
    def follow_up(self) -> Steps:
        entries = self.notes.entries.values()
        for entry in entries:
            if entry.called_off and not self._book.get(entry.train, "arrival"):
                why = Phrase("The neighbour has cancelled the train. Tell the box, so that it can open the road.")
                yield self.act("withdraw", why, "road-shut", train=entry.train)
            elif not entry.on_its_way:
                yield from self._call_back(entry)
        for line, end in self._blocks.items():
            coming = (entry for entry in entries if entry.service.origin == line and entry.due_ms is not None)
            if end.awaits_clear_back and all(entry.cleared_back or self.is_known_in(entry) for entry in coming):
                yield from end.clear_back()
            yield from end.follow_the_agreement()

    def _call_back(self, entry: TrainRecord) -> Steps:
        train, line = entry.train, entry.service.origin
        booking = self.view.booking(self.site.lines[line].sections[0])
        if not booking or booking.train != train or self._box_is_away(line):
            return
        leave_ms = max(leaves_neighbour_ms(self.site, entry.service), booking.time_ms + settings.TURN_BACK_S * SECOND)
        told_ms = entry.told_ms if self._has_signaller(line) else leave_ms
        if told_ms is None and self.due(leave_ms - SOONEST_MS):
            why = Phrase("The PMD is ready to come back over the crossings. Tell the box first.")
            time_ms = round_up(self.now_ms + SOONEST_MS, MINUTE) % DAY
            yield self.act("expect", why, "expected-untold", train=train, origin=line, time_ms=time_ms)
        if told_ms is not None and self.due(told_ms) and not self._warnings.unwarned(train, line):
            yield self.act("dispatch", Phrase("Call the PMD back by radio."), "delay", train=train)


class PermitWorking(Duty):
    """Whose turn it is on a line with no contact. Trains follow one another, and the last takes the permit."""

    def set_up(self) -> None:
        self._faults, self._notes, self._plan = self.uses(KnownFaults), self.uses(TrainNotes), self.uses(Regulator)
        self._permits = self.uses(Permits)
        self.next_ms = self._permits.next_ms

    def _trains_for(self, line: str) -> list[TrainRecord]:
        return [e for e in self._plan.in_hand() if (e.service.destination, e.service.kind) == (line, "train")]

    def _next_to_go(self, line: str) -> list[TrainRecord]:
        here = (entry for entry in self._trains_for(line) if entry.seen.on_track and entry.seen.left_ms is None)
        return sorted(here, key=self._plan.can_leave_ms)

    def may_send(self, entry: TrainRecord) -> bool:
        """Whether the permit gives this train the line now."""
        line = entry.service.destination
        if self._permits.carrier(line) == entry.train:
            return True
        if not line or not self._permits.holds(line) or entry.seen.halted_ms is None or entry.service.kind != "train":
            return False
        if self.view.routes.get(entry.train, "departure"):
            return True
        queue = [e for e in self._next_to_go(line) if not self._plan.must_shunt(e)]
        coming = any(e.service.origin == line and not e.seen.is_in for e in self._plan.in_hand())
        if coming or not self._faults.has("no-contact", line) or queue[:1] != [entry]:
            return False
        return self.due(self.next_ms(line) - _ORDER_TAKES_MS)

    def papers(self, entry: TrainRecord) -> Steps:
        """What the driver gets before the start."""
        line = entry.service.destination
        yield from self._permits.on_sight(entry.train)
        if self._next_to_go(line) == [entry] and self._is_wanted_there(line):
            yield from self._permits.hand_to(entry.train)

    def _is_wanted_there(self, line: str) -> bool:
        """Whether the timetable has a train coming soon."""
        theirs = (s for s in self.services.values() if (s.origin, s.kind) == (line, "train"))
        first_ms = min((service.arrive_ms for service in theirs if not self._notes.has_come(service)), default=None)
        return first_ms is not None and self.due(first_ms - _WANTED_WITHIN_MS)

    @step(Urgency.PROTECT)
    def ring_a_silent_neighbour(self) -> Steps:
        """It may have given up the telephone, unknown to us."""
        for line in self.site.lines:
            if not (self._notes.has_block(line) or mode("no-contact", line) in self._faults.modes):
                services = (entry.service for entry in self._notes.entries.values())
                if self._permits.holds(line) or any(line in (s.origin, s.destination) for s in services):
                    why = Phrase("{line} has been silent for too long. Try every connection.", line=line)
                    yield self.act("substitute", why, "fault-unannounced", target=line)

    @step(Urgency.YARD)
    def send_by_road(self) -> Steps:
        for line in (line for line in self.site.lines if not self._notes.has_block(line)):
            if not self._permits.holds(line):
                self.await_(Phrase("No train may leave for {line} until the permit is here.", line=line))
            elif not self._trains_for(line) and self._faults.has("no-contact", line) and self._is_wanted_there(line):
                yield self._permits.send_by_road(line)
