"""The line work of a dispatcher who shares the office with another, who chooses the tracks and sets the routes."""

from collections.abc import Generator
from itertools import chain, islice

from fsm.block_sections import Booking
from fsm.core.clock import DAY, MINUTE
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Changed, Halted, Passed, Said
from fsm.listening import on
from fsm.running.timings import leaves_neighbour_ms
from scenarios.colleagues.colleague import Advice, Steps, Urgency, step
from scenarios.colleagues.duties.degraded_working import FaultMeasures
from scenarios.colleagues.duties.permit import BY_ROAD_MS, Permits
from scenarios.colleagues.duties.telephone_block import TelephoneBlock
from scenarios.colleagues.duties.written_orders import DriverWarnings
from scenarios.colleagues.notes.papers import AHEAD, Papers
from scenarios.colleagues.notes.trains import TrainRecord
from scenarios.timetable.tracks import can_leave_from


class NamedTracks(TelephoneBlock):
    """A train is accepted once its track has been named, and leaves on this dispatcher's consent."""

    OFFER_AHEAD_MS = 3 * MINUTE

    def set_up(self) -> None:
        super().set_up()
        self._hub, self._orders = self.site.as_hub, self.view.orders.orders
        self._permits, self._papers, self._warnings = self.uses(Permits), self.uses(Papers), self.uses(DriverWarnings)
        self._tracks: dict[str, str] = {}  # as named for each offered train, or empty if there is no room
        self._known: set[str] = set()  # the offered trains that the other dispatcher knows of
        self._consented: set[str] = set()
        self._last_in: dict[str, str] = {}  # by home signal: the train whose tail is in, until its block is returned
        self._in: set[str] = set()
        self._can_leave: set[str] = set()  # trains that last stopped on a track that they can leave from
        self.uses(FaultMeasures).in_use.append(lambda line: self.states[f"permit:{line}"] in ("coming", "going"))

    @on(Said)
    def _said_in_the_office(self, event: Said) -> None:
        verb, train, own = event.action.verb, event.action.train, event.action.seat == self.seat
        if verb in ("assign", "no-room"):
            self._tracks[train] = event.action.thing
        elif verb == "expect" or (verb == "offer" and not own and self._hub.panel in event.hearers):
            self._known.add(train)
        elif verb == "refuse" and own:
            self._tracks.pop(train, None)
            self._known.discard(train)
        elif verb == "train-in":
            self._in.add(train)
        elif verb == "consent":
            self._consented.add(train)
        elif (verb, own) in (("accept", False), ("cancel", True)):  # one that was given too soon is given again
            self._consented.discard(train)

    @on(Passed, "platform tail")
    def _came_in(self, event: Passed) -> None:
        if (origin := self.services[event.train].origin) and event.train not in self._in:
            self._last_in[self._hub.lines[origin].home] = event.train

    @on(Changed, "block red")
    def _block_returned(self, event: Changed) -> None:
        self._in.add(self._last_in.pop(id_of(event.device), ""))

    @on(Halted)
    def _halted(self, event: Halted) -> None:
        if event.track:
            fit = can_leave_from(self.site, self.services[event.train], event.track)
            (self._can_leave.add if fit else self._can_leave.discard)(event.train)

    def is_known_in(self, entry: TrainRecord) -> bool:
        return entry.train in self._in

    def can_leave_ms(self, entry: TrainRecord) -> int:
        return entry.service.depart_ms

    def can_go_next(self, entry: TrainRecord) -> bool:
        """Until a train is on its way in, the line that it leaves by is kept for others."""
        train = entry.train
        if entry.seen.halted_ms is not None:
            return train in self._can_leave and not ((move := self._orders.get((train, "shunt"))) and not move.over)
        on_its_way = entry.seen.on_track or ((train, "arrival") in self._orders and self.train_state(train) != "due")
        return on_its_way and not self._hub.reverses(entry.service)

    def _warn(self, train: str, line: str) -> Steps:
        for name in self.site.hazards_on(line) if self.faults.modes else ():
            yield from self._warnings.order_for(train, name) if self.faults.has("crossing", name) else ()

    def prepare_for(self, entry: TrainRecord, offer: Booking) -> Generator[Advice, None, bool]:
        train, line, track = entry.train, entry.service.origin, self._tracks.get(entry.train)
        if train not in self._known:
            why = Phrase("With the register out, the station dispatcher must be told.")
            yield self.act("expect", why, "expected-untold", train=train, origin=line, time_ms=offer.time_ms % DAY)
        if self.states.get(f"line-clear:{line}") == "barred" and self.next_to_offer(line):
            why = Phrase("A starter has been cleared for this line, so a train of ours must take it first.")
            yield self.refusal(train, line, "own-train", why, "accepted-line-busy")
            return False
        if track is None:
            self.await_(Phrase("The station dispatcher has yet to name a track for train {train}.", train=train))
        elif not track:
            yield self.refusal(train, line, "no-room", Phrase("No track is free for it."))
        else:
            yield from self._warn(train, line)
            if any(crossing.line == line for crossing in self.site.crossings.values()):
                yield from self.tell_the_box(entry, offer)
            stand = self._hub.stands.get(track)
            if stand and stand.role == "engines" and not self._papers.has(train, "V" + AHEAD):
                why = Phrase("The driver must be told that the track is a dead end.")
                yield self.act("write", why, "dead-end-unwarned", train=train, remark="V")
        return bool(track)

    @step(Urgency.PROTECT)
    def stop_for_barriers(self) -> Steps:
        """Their failure shows only when they are wound, and by then the train is on its way."""
        for train in self.view.orders.approaching if self.faults.modes else ():
            for name in self._warnings.unwarned(train, self.services[train].origin):
                for advice in self._warnings.order_for(train, name) if name in self.site.crossings else ():
                    yield from self._warnings.at_a_stand(advice)

    @step(Urgency.MEND)
    def consent(self) -> Steps:
        for line in self.site.lines:
            agreed = None if self.states[f"section:{line}"] == "offered" else self.view.booking(f"section:{line}")
            entry = self.notes.entries.get(agreed.train) if agreed else None
            if agreed and self.faults.modes and self.train_state(agreed.train) == "due":
                yield from (
                    each for advice in self._warn(agreed.train, line) for each in self.telephone.say(advice, line)
                )
            if (
                entry
                and agreed
                and not agreed.inbound
                and entry.service.destination == line
                and self.can_go_next(entry)
            ):
                yield from self._consent(entry.train, line)
            if not self.notes.has_block(line):
                yield from self._by_permit(line, agreed)
            elif self.faults.is_cut_off(line):
                self.await_(Phrase("The line telephone to {name} is dead.", name=line))

    def _consent(self, train: str, line: str) -> Steps:
        """A crossing may fail after the consent, so the driver is warned until the train has left."""
        if self.trains[train].left_ms is not None:
            return
        if warning := next(self._warn(train, line), None):
            yield from self.possible(warning, or_await=True)
        elif train not in self._consented:
            yield self.act("consent", Phrase("The line is this train's."), "no-acceptance", train=train)

    def _by_permit(self, line: str, agreed: Booking | None) -> Steps:
        """Each train takes the permit with it, so no two are ever on the line together."""
        permits = self._permits
        yield from self._consent(permits.carrier(line), line) if permits.carrier(line) else ()
        pending = agreed and (agreed.train not in self._in if agreed.inbound else not self.trains[agreed.train].left_ms)
        if pending or not (
            permits.holds(line) and self.faults.has("no-contact", line) and self.due(permits.next_ms(line))
        ):
            return
        ours, services = self.next_to_offer(line), self.services.values()
        theirs = next((s for s in services if s.origin == line and s.number not in self._in), None)
        if ours and self.due(ours.service.depart_ms - self.OFFER_AHEAD_MS):
            for advice in islice(chain(permits.on_sight(ours.train), permits.hand_to(ours.train)), 1):
                yield from self.possible(advice, or_await=True)
        elif theirs and self.train_state(theirs.number) == "due":
            theirs_ms = leaves_neighbour_ms(self.site, theirs)
            sooner = (s for s in services if s.destination == line and s.depart_ms <= theirs_ms)
            first = all(self.trains[service.number].left_ms for service in sooner)
            if self.due(theirs_ms - BY_ROAD_MS if first else theirs_ms + 2 * BY_ROAD_MS):
                yield permits.send_by_road(line)
