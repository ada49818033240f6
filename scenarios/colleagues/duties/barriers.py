"""Winding a box's barriers down for each train, and up again behind it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND, hhmm, nearest
from fsm.core.guards import Is
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.apparatus import Move
from fsm.events import Changed, Done, Inspected, Passed, Said, TailSeen, Turned
from fsm.listening import on
from fsm.running.routes import Route
from fsm.running.timings import leaves_neighbour_ms
from scenarios.colleagues.colleague import Advice, Duty, Steps, Urgency, step
from scenarios.colleagues.duties.interlocking import LONG_WALK_KM, Interlocking
from scenarios.colleagues.notes.faults import KnownFaults

_LOWER_AHEAD_MS = 150 * SECOND
_NOT_WORTH_RAISING_MS = 70 * SECOND
_OVERDUE_MS = 12 * MINUTE


@dataclass
class CrossingRun:
    """One train over one line's crossings: when to shut each that it still needs."""

    lower_ms: dict[str, int] = field(default_factory=dict)
    seen: bool = False
    gone_ms: int | None = None


class Barriers(Duty):
    def set_up(self) -> None:
        site, seat = self.site, self.seat
        self._faults, self._gear, self._book = self.uses(KnownFaults), self.uses(Interlocking), self.view.orders
        self._own = {name: crossing for name, crossing in site.crossings.items() if crossing.seat == seat}
        self._in_person = seat == site.dispatcher  # so that it hears the line itself
        self._runs: dict[tuple[str, bool], CrossingRun] = {}  # by train, and whether inbound
        self._lowered_ms = 0
        self.routes_in_use: Callable[[], Iterable[Route]] = list  # whose crossings stay shut
        kms = [device.km for device in site.apparatus.devices.values() if seat in device.seats and device.km]
        walk_km = max((abs(km - site.seats[seat].km) for km in kms), default=0)
        # Whoever may be out at far points needs the time to come back.
        self._ahead_ms = _LOWER_AHEAD_MS + (walk_km > LONG_WALK_KM) * round(walk_km * 1000 / settings.WALK_MPS) * SECOND
        self._gear.before_moves.append(lambda move: self.shut_for_all() if self._is_far(move) else iter(()))

    def _is_far(self, move: Move) -> bool:
        return move.km is not None and abs(move.km - self.site.seats[self.seat].km) > LONG_WALK_KM

    @on(Said, "accept", "expect", "passed", "clear-back", "withdraw", "cancel")
    def _told(self, event: Said) -> None:
        """What a dispatcher passes on to a box, its own box learns from the line itself."""
        action, train = event.action, event.action.train
        if train not in self.services:
            return
        origin, (expect, past, off) = self.services[train].origin, ("expect", "passed", "withdraw")
        if self._in_person:
            past = "clear-back" * (action.target == self.seat)
            expect, off = action.verb * (action.verb in ("accept", "expect")), "cancel" * (action.seat == origin)
        if action.verb == expect and action.time_ms is not None and (action.origin or action.target) == origin:
            self._expect(train, nearest(action.time_ms, event.time_ms))
        elif action.verb == past:
            self._reopen(train, False, "reported")
        elif action.verb == off and (self._in_person or not (self._book.of(train) or self.site.has("route-panel"))):
            self._forget_unseen(train)

    @on(Turned)
    def _turned(self, event: Turned) -> None:
        if self._in_person:
            self._reopen(event.train, False, "reported")
            self._expect(event.returns_as, leaves_neighbour_ms(self.site, self.services[event.returns_as]))

    @on(Changed, "section free", "permit stored")
    def _line_freed(self, event: Changed) -> None:
        line = self.site.line_of(id_of(event.device))
        # Beyond a post, a section is freed by the train before.
        is_ours = event.device in (self.site.lines[line].sections[0], f"permit:{line}")
        for train, inbound in list(self._runs) if self._in_person and is_ours else ():
            if self.services[train].destination == line and not inbound:
                self._reopen(train, False, "reported")

    def _forget_unseen(self, train: str) -> None:
        if (run := self._runs.get((train, True))) and not run.seen:
            del self._runs[train, True]

    def _expect(self, train: str, leaves_ms: int) -> None:
        service = self.services[train]
        self._forget_unseen(train)
        if (
            (train, True) in self._runs
            or self.trains[train].past_home
            or self.site.lines[service.origin].box != self.seat
        ):
            return
        run = self._runs[train, True] = CrossingRun()
        from_km = service.turn_km or self.site.neighbours[service.origin].km
        for name, crossing in self._own.items():
            if crossing.line == service.origin and not crossing.protected:
                run_ms = round(abs(crossing.km - from_km) * 1000 / self.site.lines[service.origin].speed_mps) * SECOND
                run.lower_ms[name] = leaves_ms + run_ms - self._ahead_ms

    def _sees_coming(self, train: str, line: str, inbound: bool) -> CrossingRun:
        """A train is here, whatever was said about it."""
        run = self._runs.setdefault((train, inbound), CrossingRun())
        if not run.seen:
            run.lower_ms = {n: 0 for n, c in self._own.items() if c.line == line and not (inbound and c.protected)}
            run.seen = True
        return run

    @on(Passed, "signal front")
    def _signal_passed(self, event: Passed) -> None:
        signal, train = self.site.signals[event.id], event.train
        if signal.seat != self.seat or not self._own:
            return
        if signal.kind in ("home", "distant"):
            self._sees_coming(train, signal.line, True)
        # A train that is first seen at a signal may be over some crossings already.
        tail_km = abs(event.km - self.site.km) + self.services[train].length_m / 1000
        for name in (name for name, crossing in self._own.items() if abs(crossing.km - self.site.km) > tail_km):
            self._reopen(train, True, "past", name)
        if self.trains[train].left_ms == event.time_ms:
            line = self.site.line_beyond(event.id, self.states) if signal.given and signal.kind == "starter" else ""
            self._sees_coming(train, line or self.services[train].destination, False).gone_ms = event.time_ms

    @on(Passed, "crossing tail")
    def _crossing_passed(self, event: Passed) -> None:
        for inbound in (True, False):
            self._reopen(event.train, inbound, "past", event.id)

    @on(TailSeen)
    def _tail_seen(self, event: TailSeen) -> None:
        self._reopen(event.train, True, "complete")

    @on(Inspected)
    def _inspected(self, event: Inspected) -> None:
        for (train, inbound), run in list(self._runs.items()):
            if not inbound and train not in event.trains and run.gone_ms is not None:
                self._reopen(train, False, "reported")

    @on(Done, "lower")
    def _lowered(self, event: Done) -> None:
        if event.action.seat == self.seat:
            self._lowered_ms = event.time_ms

    def _reopen(self, train: str, inbound: bool, when: str, only: str = "") -> None:
        if run := self._runs.get((train, inbound)):
            for name in list(run.lower_ms):
                crossing = self._own[name]
                if (crossing.reopen_inbound if inbound else crossing.reopen_outbound) == when and only in ("", name):
                    del run.lower_ms[name]

    @on(Changed, "consent held", "block red", "mode repaired", "train gone")
    def _strike_out(self, event: Changed) -> None:
        """A train that has been vouched for in any way is complete, and a long shift is no slower at its end."""
        for (train, inbound), run in list(self._runs.items()):
            order = self._book.get(train, "through" if self.site.on_open_line else "arrival")
            if self.trains[train].past_home and (order is None or order.has(self.seat, "tail")):
                self._reopen(train, True, "complete")
            if not run.lower_ms and self.train_state(train) == "gone":
                del self._runs[train, inbound]

    def _shut(self, name: str, purpose: Phrase) -> Steps:
        return self._gear.toward(Is(f"barrier:{name}", "down"), purpose, "crossing-open")

    @step(Urgency.PROTECT)
    def lower_for_trains(self) -> Steps:
        for (train, _), run in self._runs.items():
            for name, lower_ms in run.lower_ms.items():
                if self.states[f"barrier:{name}"] == "down":
                    continue
                if self.due(lower_ms):
                    why = Phrase("Train {train} is on its way, and no signal guards this crossing.", train=train)
                    yield from self._shut(name, why)
                else:
                    self.await_(
                        Phrase("Train {train} is expected. Barriers at {time}.", train=train, time=hhmm(lower_ms))
                    )

    def shut_for(self, train: str, route: Route) -> Steps:
        """Those that an expected train reaches before the home signal are shut by the clock instead."""
        expected = route.kind != "departure" and (train, True) in self._runs
        for name in (name for name in route.crossings if self.states.get(f"barrier:{name}", "down") != "down"):
            crossing = self.site.crossings[name]
            if not expected or crossing.protected or crossing.line != route.neighbour:
                yield from self._shut(name, Phrase("Train {train} will run over this crossing.", train=train))

    def are_down_for(self, route: Route) -> bool:
        """Whether those that its signal needs are down, or cannot be."""
        tied = (name for name in route.crossings if name in self._own and self.site.is_tied(name))
        return all(self.states[f"barrier:{name}"] == "down" or self._faults.has("crossing", name) for name in tied)

    def road_has_cleared(self, route: Route) -> bool:
        """Whether a train that stands at the signal could not reach barriers that have only just come down."""
        if early := bool(route.crossings) and not self.due(self._lowered_ms + settings.BARRIERS_DOWN_S * SECOND):
            self.await_(Phrase("The barriers have only just come down. Let the road clear first."))
        return not early

    def shut_for_all(self) -> Steps:
        for (train, _), run in self._runs.items():
            for name in run.lower_ms:
                yield from self._shut(name, Phrase("You will be away when train {train} comes.", train=train))

    def go_out(self, errand: Advice) -> Steps:
        """Nobody leaves the box with a train signalled, or with the road open to one that is expected."""
        if not any(order.given for order in self._book.at_box(self.seat)):
            yield from self.shut_for_all()
            yield errand

    @step(Urgency.TIDY)
    def raise_barriers(self) -> Steps:
        for name in self._own:
            if self.states[f"barrier:{name}"] != "down" or any(name in r.crossings for r in self.routes_in_use()):
                continue
            soon_ms = self.now_ms + _NOT_WORTH_RAISING_MS
            needed = [(t, run) for (t, _), run in self._runs.items() if run.lower_ms.get(name, soon_ms) < soon_ms]
            if not needed:
                yield from self._gear.toward(Is(f"barrier:{name}", "up"), Phrase("Open the road again."), "road-shut")
            elif needed[0][1].gone_ms is not None:
                self.await_(Phrase("The road stays shut until you are told that {train} is past.", train=needed[0][0]))

    def _behind_trains(self, *, with_contact: bool) -> list[tuple[str, CrossingRun]]:
        """The trains that have left, and are not known to be past the crossings."""
        gone = ((train, run) for (train, _), run in self._runs.items() if run.lower_ms and run.gone_ms is not None)
        return [e for e in gone if self._faults.is_known("no-contact", self.services[e[0]].destination) != with_contact]

    def overdue(self) -> list[tuple[str, int]]:
        """Each train whose passing the dispatcher should report, and when it is time to ask."""
        return [(train, (run.gone_ms or 0) + _OVERDUE_MS) for train, run in self._behind_trains(with_contact=True)]

    @step(Urgency.IDLE)
    def inspect(self) -> Steps:
        idle = self._faults.modes and not (self.site.on_open_line or self._book.at_box(self.seat))
        for train, run in self._behind_trains(with_contact=False) if idle else ():
            if self.view.sighting(train) and any(self._own[name].reopen_outbound == "past" for name in run.lower_ms):
                continue  # that road can be opened before the walk
            furthest = max(run.lower_ms, key=lambda name: abs(self._own[name].km - self.site.seats[self.seat].km))
            why = Phrase("No clear-back will come. Go and see that the crossings are clear.")
            yield from self.go_out(self.act("inspect", why, "crossing-reopened", thing=furthest))
