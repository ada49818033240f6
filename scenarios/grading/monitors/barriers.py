"""The rules for crossings with barriers that a seat winds."""

from fsm.core import settings
from fsm.core.clock import SECOND, nearest
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, kind_and_target
from fsm.events import Changed, Inspected, Passed, Said, TailSeen
from fsm.listening import on
from scenarios.grading.milestones import ClearedAhead
from scenarios.grading.monitors.crossings import CrossingRules

_NOTICE_MS = (settings.THINKING_S + settings.BARRIERS_DOWN_S) * SECOND  # besides the winding
_TRIED_IN_TIME_MS = (settings.BARRIERS_DOWN_S + settings.BARRIER_S) * SECOND


class BarrierRules(CrossingRules):
    """Follows who has been told of each train, and so who answers for the barriers."""

    def set_up(self) -> None:
        self._told_ms: dict[tuple[str, str], int] = {}  # the expected departures, by train and line
        self._on: dict[str, set[str]] = {name: set() for name in self.site.crossings}
        # For each crossing, the trains that it must stay shut behind, and until what.
        self._behind: dict[str, dict[str, str]] = {name: {} for name in self.site.crossings}
        self._cleared_back: set[str] = set()
        self._warned_ms: dict[tuple[str, str], int] = {}  # when a box first heard of an arrival, by train and line
        self._said_past: set[str] = set()  # departed trains that the dispatcher has reported past the crossings
        self._opened_on_word: set[tuple[str, str]] = set()  # crossings raised on such a report, with the train
        self._reached: set[tuple[str, str]] = set()  # crossings, each with a train
        self._jammed_ms: dict[str, int] = {}  # when each crossing was last found to have failed

    @on(Said, "object", "accept", "expect", "order", "passed", "withdraw")
    def on_said(self, event: Said) -> None:
        action, train = event.action, event.action.train
        if action.verb == "object":
            self.allow_time(*self.site.crossings)
        elif action.verb == "accept" and self._works_in_person(line := self.ledger.line_in(train)):
            if action.seat == self.dispatcher or self.site.on_open_line:  # else it is accepted onward
                self._is_expected(train, line, action.time_ms or 0)
        elif action.seat not in self.site.seats and not (action.verb == "expect" and self.site.on_open_line):
            return
        elif action.verb == "expect" and action.time_ms is not None and action.origin in self.site.lines:
            self._is_expected(train, action.origin, action.time_ms)
        elif action.verb == "order":
            self._warned_ms.setdefault((train, action.origin), event.time_ms)
        elif action.verb == "passed" and train in self.ledger.left:
            self._said_past.add(train)
            self._release(train, "reported")
        elif action.verb == "withdraw":
            self._withdrawn(train)

    def _works_in_person(self, line: str) -> bool:
        return line in self.site.lines and self.site.lines[line].box == self.dispatcher

    def _is_expected(self, train: str, line: str, time_ms: int) -> None:
        self._told_ms[train, line] = nearest(time_ms, self.docket.now_ms)
        self._warned_ms.setdefault((train, line), self.docket.now_ms)

    @on(ClearedAhead)
    def on_cleared_ahead(self, event: ClearedAhead) -> None:
        self._cleared_back.add(train := event.train)
        self.allow_time(*(name for name, behind in self._behind.items() if train in behind))
        if self._works_in_person(self.ledger.line_out(train)):
            self._release(train, "reported")

    def _withdrawn(self, train: str) -> None:
        """Withdrawing its way in leaves a train expected. With none to withdraw, it calls the train off."""
        for line in self.site.lines:
            if (train, "arrival") not in self.ledger.orders:
                self._told_ms.pop((train, line), None)
            if (train, line) not in self._told_ms:
                self._warned_ms.pop((train, line), None)
        self.allow_time(*self.site.crossings)

    @on(TailSeen)
    def on_tail_seen(self, event: TailSeen) -> None:
        self._release(event.train, "complete", event.seat)

    @on(Inspected)
    def on_inspected(self, event: Inspected) -> None:
        here = self.site.crossings[event.crossing]
        for name, crossing in self.site.crossings.items():
            on_the_way = abs(crossing.km - self.site.km) <= abs(here.km - self.site.km)
            for train, until in list(self._behind[name].items()) if crossing.line == here.line and on_the_way else ():
                if until == "reported" and train not in event.trains:
                    del self._behind[name][train]
                    self.allow_time(name)

    def _release(self, train: str, until: str, seat: str = "") -> None:
        for name, behind in self._behind.items():
            if behind.get(train) == until and seat in ("", self.site.crossings[name].seat):
                del behind[train]
                self.allow_time(name)

    @on(Passed)
    def on_passed(self, event: Passed) -> None:
        if event.kind == "line-out":
            self._said_past.discard(event.train)
        elif event.kind in ("track-in", "place", "platform"):
            self._told_ms.pop((event.train, self.ledger.services[event.train].origin), None)
        for running in self.ledger.running.values():
            if running.train == event.train and not running.complete:
                self.allow_time(
                    *(name for name, crossing in self.site.crossings.items() if crossing.line == running.line)
                )
        if event.kind != "crossing" or event.id not in self.site.crossings:
            return
        name, train, crossing = event.id, event.train, self.site.crossings[event.id]
        if event.end == "tail":
            self._on[name].discard(train)
            self._release(train, "past")
            return
        inbound = self.ledger.is_coming_by(train, crossing.line)
        self._on[name].add(train)
        self._reached.add((name, train))
        self._behind[name][train] = crossing.reopen_inbound if inbound else crossing.reopen_outbound
        if train in self._said_past and self._behind[name][train] == "reported":
            self._behind[name][train] = "past"
        misled = self._left_in_the_dark(train, name) if inbound else (name, train) in self._opened_on_word
        seat = self.dispatcher if misled else crossing.seat
        if (train, name) in self.ledger.papers:
            self._behind[name][train] = self._behind[name][train] if self.is_shut(name) else "past"
            return  # its driver has been warned, and crosses at a crawl
        if self.ledger.mode("crossing", name) in KNOWN and event.time_ms - self._jammed_ms[name] > _TRIED_IN_TIME_MS:
            seat = self.dispatcher
        self.check_shut(seat, train, name)
        if self.is_shut(name) and self.has_changed(f"barrier:{name}", settings.BARRIERS_DOWN_S):
            what = Phrase("Barriers {km} were down only just before train {train}.", km=name, train=train)
            self.find(seat, "crossing-late", what)

    def is_shut(self, name: str) -> bool:
        return self.states[f"barrier:{name}"] == "down"

    def _left_in_the_dark(self, train: str, name: str) -> bool:
        """Whether the box heard of an arrival too late to shut the road, or was given too late a time."""
        crossing = self.site.crossings[name]
        if crossing.protected or crossing.seat == self.dispatcher:
            return False  # the box itself lets the train onto it
        worked = sum(other.line == crossing.line for other in self.site.crossings.values())
        notice_ms = self.docket.now_ms - self._warned_ms.get((train, crossing.line), self.docket.now_ms)
        late = notice_ms < _NOTICE_MS + worked * settings.BARRIER_S * SECOND
        return late or self._told_ms.get((train, crossing.line), 0) > self.ledger.inbound[train].time_ms

    @on(Changed, "permit stored")
    def _permit_stored(self, event: Changed) -> None:
        self.allow_time(*self.site.crossings)

    @on(Changed, "consent held")
    def _block_returned(self, event: Changed) -> None:
        if running := self.ledger.running.get(id_of(event.device)):
            self._release(running.train, "complete", event.seat)  # an unseen tail is another rule's finding

    @on(Changed, "barrier down")
    def _lowered(self, event: Changed) -> None:
        self.allow_time(id_of(event.device))

    @on(Changed, "mode")
    def _mode_changed(self, event: Changed) -> None:
        (kind, target), state = kind_and_target(event.device), event.state
        if (kind, state) == ("crossing", "noticed"):
            self._jammed_ms[target] = self.docket.now_ms
        elif (kind, state) == ("tail-missing", "repaired"):
            self._release(target, "complete")
        if state == "repaired" or (kind, state) == ("lock", "worked_under"):
            self.allow_time(*self.site.crossings)

    @on(Changed, "barrier raising")
    def _raised(self, event: Changed) -> None:
        seat, crossing = event.seat, self.site.crossings[name := id_of(event.device)]
        self.docket.settle(("open", name))
        if crossing.reopen_outbound == "reported":
            self._opened_on_word |= {(name, train) for train in self._said_past}
        for train in sorted(self._on[name]):
            blamed = self.dispatcher if (name, train) in self._opened_on_word else seat
            self.check_raised_under(blamed, train, name)
        self.check_opening(seat, name)
        self._behind[name].clear()

    def kept_shut_for(self, seat: str, name: str) -> list[str]:
        return [train for train in self._behind[name] if train not in self._on[name]]

    def _untold(self, name: str) -> list[str]:
        """The trains that the box waits to hear of, though the dispatcher has their clear-back."""
        return [t for t, until in self._behind[name].items() if until == "reported" and t in self._cleared_back]

    def held_shut_by(self, name: str) -> str:
        if not self.is_shut(name):
            return ""
        return self.dispatcher if self._untold(name) else self.site.crossings[name].seat

    def is_needed(self, name: str) -> bool:
        ledger, crossing, behind = self.ledger, self.site.crossings[name], self._behind[name]
        near_ms = self.docket.now_ms + settings.EARLY_DEPARTURE_S * SECOND
        expected = any(line == crossing.line and time_ms <= near_ms for (_, line), time_ms in self._told_ms.items())
        ordered = any(
            name in order.way.crossings
            and not order.complete
            and not (running and running.train == order.train and running.complete)
            for order in ledger.orders.values()
            for running in [ledger.running.get(order.way.signal)]
        )
        commanded = (route for frame in self.site.frames for route in frame.routes.values() if name in route.crossings)
        ordered |= any(self.states[f"consent:{route.signal}"] != "held" for route in commanded)
        leaving = (t for t in ledger.left if ledger.train_state(t) == "leaving" and ledger.line_out(t) == crossing.line)
        ordered |= any((name, train) not in self._reached for train in leaving)
        # With no contact it is for the box to go and look, once the train has had time to get clear.
        unwalked = ledger.is_known("no-contact", crossing.line) and all(
            until == "reported" and ledger.train_state(train) == "gone" for train, until in behind.items()
        )
        awaited = len(behind) > len(self._untold(name)) and not unwalked
        return expected or ordered or awaited or ledger.is_jammed("crossing", "lock", "tail-missing")

    def time_to_open_s(self, seat: str, name: str) -> int:
        """The road by the box could have been opened before the walk to the others."""
        crossing = self.site.crossings[name]
        needless = self.ledger.errands.get(crossing.seat) == "inspect" and crossing.reopen_outbound == "past"
        return 0 if needless else super().time_to_open_s(seat, name)
