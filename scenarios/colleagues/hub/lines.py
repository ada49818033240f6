"""The line dispatcher of a hub, who agrees each train with its neighbours."""

from collections.abc import Iterator
from itertools import chain, islice

from fsm.actions import Action
from fsm.block_sections import Booking
from fsm.core import settings
from fsm.core.clock import DAY, MINUTE, SECOND
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, KNOWN, mode
from fsm.equipment.line_block import by_telephone
from fsm.equipment.tables import PROCEED
from fsm.events import Abandoned, Added, Changed, Done, Event, Halted, Passed, Said
from fsm.live_view import LiveView
from fsm.running.timings import leaves_neighbour_ms
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.duties.fault_measures import FaultMeasures
from scenarios.colleagues.duties.permit import BY_ROAD_MS, PermitEnd
from scenarios.colleagues.duties.telephone_block import LineMessages, announced_ms
from scenarios.colleagues.hub.notes import HubColleague, Order
from scenarios.timetable.tracks import can_leave_from

_OFFER_AHEAD_MS = 3 * MINUTE


class LineDispatcher(HubColleague):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self.watched = {f"{kind}:{line}" for line in self.site.lines for kind in ("section", "permit")}
        self._waiting: dict[str, dict[str, None]] = {line: {} for line in self.site.lines}  # to leave by it
        self._awaited = {s.number: None for s in self.services.values() if s.origin}  # in the timetable's order
        self._tracks: dict[str, str] = {}  # as named for each offered train, or empty if there is no room
        self._steps: set[tuple[str, str]] = set()  # trains, each with something that has been said or written for it
        self._left_ms: dict[str, int] = {}
        self._owed, self._measures = LineMessages(self), FaultMeasures(self, self.known_faults)
        self._permits = {line: PermitEnd(self, line) for line in self.site.lines}
        self._is_cut_off = self._measures.is_cut_off
        self._in: dict[str, str] = {}  # by home signal: the train whose tail is in, until its block is returned
        self._to_enter: dict[tuple[str, str], int] = {}
        self._standing: set[str] = set()  # trains that last stopped on a track that they can leave from
        self._informed: set[str] = set()
        self._clamps: dict[str, None] = {}
        self._handlers[Abandoned] = self._abandoned

    def _abandoned(self, event: Abandoned) -> bool:
        self._measures.note(event)
        return event.action.seat == self.seat

    def _changed(self, event: Changed) -> bool:
        kind, _, name = event.device.partition(":")
        if kind == "block" and event.state == "red" and name in self._in:
            self._is_in(self._in.pop(name))
            return True
        if kind == "permit":
            self._owed.forget(name)
        elif kind == "clamp" and event.seat == self.seat:
            self._clamps = {n: None for n in (*self._clamps, name) if n != name or event.state == "on"}
        elif event.device == mode("recorder") and event.state == "ended":
            self._informed.clear()
        return super()._changed(event)

    def _is_in(self, train: str) -> None:
        self._steps.add((train, "in"))
        self._awaited.pop(train, None)

    def hear(self, action: Action) -> None:
        verb, train, own = action.verb, action.train, action.seat == self.seat
        self._owed.note(action)
        if verb in ("assign", "no-room"):
            self._tracks[train] = action.thing
        elif verb == "shunt":  # it is offered once it stands again
            self._waiting.get(self.services[train].destination, {}).pop(train, None)
        elif verb == "withdraw" and self.states[f"train:{train}"] == "standing" and train in self._standing:
            self._will_leave(train)
        elif verb == "train-in":
            self._is_in(train)
        elif verb in ("order", "by-hand") and action.origin:
            self._ordered_in(train)
        elif verb == "accept" and not own:
            self._steps -= {(train, "consent")}  # one that was given too soon is given again
            self._steps |= {(train, "stale")} if self.states[f"train:{train}"] == "gone" else set()
        elif verb == "refuse" and own:
            self._tracks.pop(train, None)
            self._steps.discard((train, "expect"))
        elif verb == "cancel" and own:
            self._steps.discard((train, "consent"))
        elif verb == "inform":
            self._informed.add(action.target)
        elif own:
            self._steps.add((train, verb))
        if verb == "accept" and self.is_failed("register", "") and action.time_ms is not None:
            self._to_enter[train, "expected" if own else "announced"] = action.time_ms

    def _said(self, event: Said) -> bool:
        if event.action.verb == "offer" and event.action.seat != self.seat and self.hub.panel in event.hearers:
            self._steps.add((event.action.train, "expect"))  # the register has shown it to the other dispatcher
        return super()._said(event)

    def _ordered_in(self, train: str) -> None:
        """Until a train is on its way, the line that it leaves by is kept for others."""
        if self.states[f"train:{train}"] in ("approaching", "waiting") and not self.hub.reverses(self.services[train]):
            self._will_leave(train)

    def _will_leave(self, train: str) -> None:
        if (line := self.services[train].destination) and train not in self._left_ms:
            self._waiting[line][train] = None

    def _passed(self, event: Passed) -> bool:
        woken, service = super()._passed(event), self.services[event.train]
        if (event.kind, event.end) == ("platform", "tail") and event.train in self._awaited:
            self._in[self.hub.lines[service.origin].home] = event.train
        elif event.kind == "signal" and self.site.signals[event.id].kind == "starter":
            self._left_ms[event.train] = event.time_ms
            self._waiting.get(service.destination, {}).pop(event.train, None)
            if permit := self._permits.get(service.destination):
                permit.sent_ms = event.time_ms
                if permit.state == "stored":
                    self._owed.owe_departure(event.train, service.destination)
            woken = True
        for key in [key for key, order in self.orders.items() if order.over] if woken else ():
            del self.orders[key]
        return woken

    def _halted(self, event: Halted) -> bool:
        if event.track and can_leave_from(self.site, self.services[event.train], event.track):
            self._will_leave(event.train)
            self._standing.add(event.train)
        elif event.track:
            self._standing.discard(event.train)
        return super()._halted(event)

    def _done(self, event: Done) -> bool:
        action = event.action
        if action.seat == self.seat and action.verb in ("write", "hand-permit"):
            passing = self._unworkable(action.train) if action.remark == "Z" else ""
            self._steps.add(
                (action.train, passing or action.thing or action.remark * (action.verb == "write") or "permit")
            )
            for permit in self._permits.values():
                permit.note(event)
        elif action.seat == self.seat and action.verb == "enter":
            self._to_enter.pop((action.train, action.remark), None)
        return super()._done(event)

    def other(self, event: Event) -> bool:
        if type(event) is Added and event.service.origin:
            self._awaited[event.service.number] = None
        return False

    def duties(self) -> Iterator[Advice]:
        if self.faults:
            yield from self.announcements()
            yield from self._faults()
        yield from (advice for advice in self._owed.duties() if not self._is_cut_off(advice.action.target))
        for line in self.site.lines:
            booking = self.view.booking(f"section:{line}")
            if booking and self.states[f"section:{line}"] != "offered":
                yield from self._agreed(line, booking)
            if self.states[f"permit:{line}"] != "stored":
                yield from self._by_permit(line, booking if self.states[f"section:{line}"] != "offered" else None)
            elif self._is_cut_off(line):
                self.await_(Phrase("The line telephone to {name} is dead.", name=line))
            elif booking is None:
                yield from self._offer(line)
            elif booking.inbound and self.states[f"section:{line}"] == "offered":
                yield from self._answer(line, booking)
        for order in self.orders.values():
            yield from self._outdoors(order) if order.by_hand or self.faults else ()
        for name in self._clamps:
            if not self.needs_clamp(name):
                yield self.act("unclamp", Phrase("No train needs it any more."), "not-restored", thing=name)
        for (train, matter), time_ms in self._to_enter.items():
            why = Phrase("With the register out, each train is entered on paper.")
            yield self.act("enter", why, "entry-missing", train=train, remark=matter, time_ms=time_ms)

    def _faults(self) -> Iterator[Advice]:
        yield from self._measures.substitutes()
        for train in self.known_faults.of("tail-missing", "announced"):
            why = Phrase("It may have left a wagon behind.")
            yield from self.possible(self.act("examine", why, "fault-unmeasured", train=train))
        for line in self.hub.told_of_recorder if self.known_faults.of("recorder", *KNOWN) else ():
            if line not in self._informed and not self._is_cut_off(line):
                yield self.act("inform", Phrase("They rely on this recorder."), "recorder-untold", target=line)
        yield from self._measures.resume(
            lambda kind, line: kind != "no-contact" or self._permits[line].state not in ("coming", "going")
        )

    def _warnings(self, line: str, train: str) -> list[Advice]:
        why = Phrase("The driver must be warned of a crossing that does not work.")
        dark = (name for name in self.hub.lines[line].crossings if self.is_failed("crossing", name))
        return [
            self.act("write", why, "driver-unwarned", train=train, remark="Op", thing=name)
            for name in dark
            if (train, name) not in self._steps
        ]

    def _answer(self, line: str, booking: Booking) -> Iterator[Advice]:
        train, time_ms = booking.train, booking.time_ms % DAY
        if (train, "expect") not in self._steps:
            why = Phrase("With the register out, the station dispatcher must be told.")
            yield self.act("expect", why, "expected-untold", train=train, origin=line, time_ms=time_ms)
        if self.states.get(f"line-clear:{line}") == "barred" and self._waiting[line]:
            why = Phrase("A starter has been cleared for this line, so a train of ours must take it first.")
            yield self.act("refuse", why, "accepted-line-busy", train=train, target=line, remark="own-train")
        elif (track := self._tracks.get(train)) is None:
            self.await_(Phrase("The station dispatcher has yet to name a track for train {train}.", train=train))
        elif not track:
            yield self.act(
                "refuse", Phrase("No track is free for it."), "no-room", train=train, target=line, remark="no-room"
            )
        else:
            yield from self._warnings(line, train)
            if (
                track in self.hub.stands
                and self.hub.stands[track].role == "engines"
                and (train, "V") not in self._steps
            ):
                why = Phrase("The driver must be told that the track is a dead end.")
                yield self.act("write", why, "dead-end-unwarned", train=train, remark="V")
            why = Phrase("The line is free, and a track is kept for it.")
            yield self.act("accept", why, "no-room", train=train, target=line, time_ms=time_ms)

    def _next_to_leave(self, line: str) -> str:
        trains = (train for train in self._waiting[line] if (train, "permit") not in self._steps)
        return min(trains, key=lambda train: self.services[train].depart_ms, default="")

    def _offer(self, line: str) -> Iterator[Advice]:
        if self._waiting[line] and (train := self._next_to_leave(line)):
            service = self.services[train]
            limited = by_telephone(line, self.states)
            through_ms = (settings.OFFER_EARLIEST_S - 60) * SECOND if limited else DAY
            if self.due(service.depart_ms - (_OFFER_AHEAD_MS if service.stops else through_ms)):
                notice_s = settings.OFFER_LATEST_S if limited else 30
                time_ms = announced_ms(service.depart_ms, self.now_ms, notice_s)
                yield self.act(
                    "offer",
                    Phrase("The line is free, and its time is near."),
                    "no-acceptance",
                    train=train,
                    target=line,
                    time_ms=time_ms,
                )

    def _consent(self, line: str, train: str) -> Iterator[Advice]:
        """A crossing may fail after the consent, so the driver is warned until the train has left."""
        if train not in self._left_ms and (warnings := self._warnings(line, train)):
            yield from self.possible(warnings[0])
        elif (train, "consent") not in self._steps:
            yield self.act("consent", Phrase("The line is this train's."), "no-acceptance", train=train)

    def _has_left(self, train: str, line: str) -> bool:
        """Under this acceptance, and not before it."""
        stale = (train, "stale") in self._steps
        return train in self._left_ms and self.services[train].destination == line and not stale

    def _agreed(self, line: str, booking: Booking) -> Iterator[Advice]:
        train = booking.train
        speaks = self.states[f"permit:{line}"] == "stored" and not self._is_cut_off(line)
        if speaks and self.faults and self.states[f"train:{train}"] == "due":
            yield from self._warnings(line, train)
        if not (booking.inbound or train in self._waiting[line] or self._has_left(train, line)):
            why = Phrase("Train {train} is not ready to take that line.", train=train)
            yield from [self.act("cancel", why, "offer-timing", train=train, target=line)] * speaks
        elif not booking.inbound:
            yield from self._consent(line, train)
        elif (
            speaks
            and (train, "in") in self._steps
            and (line not in self.site.line_blocks or self.knows("line-block", line))
        ):
            yield self.act(
                "clear-back", Phrase("The train has come in complete."), "clear-back-missing", train=train, target=line
            )

    def _by_permit(self, line: str, agreed: Booking | None) -> Iterator[Advice]:
        """Each train takes the permit with it, so no two are ever on the line together."""
        for train in self._waiting[line]:
            if (train, "permit") in self._steps:
                yield from self._consent(line, train)
        pending = agreed and (
            (agreed.train, "in") not in self._steps if agreed.inbound else agreed.train not in self._left_ms
        )
        if (
            self.states[f"permit:{line}"] != "here"
            or self.faults.get(mode("no-contact", line)) not in FAULTY
            or pending
        ):
            return
        if not self.due((permit := self._permits[line]).next_ms):
            return
        train = self._next_to_leave(line)
        theirs = next((self.services[number] for number in self._awaited if self.services[number].origin == line), None)
        theirs_ms = leaves_neighbour_ms(self.site, theirs) if theirs else None
        if train and self.due(self.services[train].depart_ms - _OFFER_AHEAD_MS):
            for advice in islice(chain(permit.on_sight(train), permit.hand_to(train)), 1):
                yield from self.possible(advice)
        elif theirs and theirs_ms is not None and self.states[f"train:{theirs.number}"] == "due":
            ours = (
                s.depart_ms for s in self.services.values() if s.destination == line and s.number not in self._left_ms
            )
            first = min(ours, default=theirs_ms + 1) > theirs_ms
            if self.due(theirs_ms - BY_ROAD_MS if first else theirs_ms + 2 * BY_ROAD_MS):
                yield permit.send_by_road()

    def _unworkable(self, train: str) -> str:
        """The signal that this train is next to pass, if it has no calling-on."""
        for kind in ("arrival", "departure"):
            if (order := self.orders.get((train, kind))) and order.ahead:
                return order.ahead[0] if order.ahead[0] in self.hub.without_calling_on else ""
        return ""

    def _outdoors(self, order: Order) -> Iterator[Advice]:
        """The middle area's points are this seat's to crank and to lock."""
        if order.over:
            return
        wrong = self.lies_wrong(order.journey.settings, self.hub.panel)
        if order.by_hand or order.journey.kind == "shunt":
            yield from self.set_points([lie for lie in wrong if self.needs_crank(lie[0])], "")
            self.blocked |= bool(wrong)
        if (self.hub.panel, "authorise") not in order.said:
            for name in self.to_clamp(order, self.hub.panel) if not wrong else ():
                if self.states[f"clamp:{name}"] == "off":
                    why = Phrase("Nothing else holds points {name} for this train.", name=name)
                    yield self.act("clamp", why, "points-unclamped", thing=name)
        elif (signal := self._unworkable(order.train)) and (order.train, signal) not in self._steps:
            standing = self.states[f"train:{order.train}"] in (
                ("waiting",) if order.journey.kind == "arrival" else ("standing", "started")
            )
            self.blocked = True
            if standing and self.states[f"signal:{signal}"] not in PROCEED:
                why = Phrase("Signal {name} has no calling-on.", name=signal)
                yield self.act("write", why, "unauthorised", train=order.train, remark="Z")
