"""The rules for worked crossings."""

from functools import partial

from fsm.core import settings
from fsm.core.clock import SECOND, nearest
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.events import Changed, Passed, Said, TailSeen
from scenarios.grading.ledger import Agreement, Ledger
from scenarios.grading.monitor import Docket, Monitor


class CrossingRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._told: dict[str, Agreement] = {}  # as the box was told
        self._on: dict[str, set[str]] = {name: set() for name in self.site.crossings}
        # For each crossing, the trains that it must stay shut behind, and until what.
        self._behind: dict[str, dict[str, str]] = {name: {} for name in self.site.crossings}
        self._cleared_back: set[str] = set()

    def on_said(self, event: Said) -> None:
        action, train = event.action, event.action.train
        if action.seat != self.dispatcher:
            if (action.verb, action.target) == ("clear-back", self.dispatcher) and train not in self._cleared_back:
                self._cleared_back.add(train)
                self._allow_time(*(name for name, behind in self._behind.items() if train in behind))
        elif action.verb == "expect" and action.time_ms is not None and action.origin in self.site.lines:
            self._told[train] = Agreement(action.origin, nearest(action.time_ms, event.time_ms))
        elif action.verb == "passed":
            self._release(train, "reported")
        elif action.verb == "withdraw":
            self._told.pop(train, None)
            self._allow_time(*self.site.crossings)

    def on_tailseen(self, event: TailSeen) -> None:
        self._release(event.train, "complete", event.seat)

    def _release(self, train: str, until: str, seat: str = "") -> None:
        for name, behind in self._behind.items():
            if behind.get(train) == until and seat in ("", self.site.crossings[name].seat):
                del behind[train]
                self._allow_time(name)

    def on_passed(self, event: Passed) -> None:
        if event.kind == "track-in":
            self._told.pop(event.train, None)
        for signal, running in self.ledger.running.items():
            if running.train == event.train and not running.complete:
                line = self.site.signals[signal].line
                self._allow_time(*(name for name, crossing in self.site.crossings.items() if crossing.line == line))
        if event.kind != "crossing":
            return
        name, train, crossing = event.id, event.train, self.site.crossings[event.id]
        if event.end == "tail":
            self._on[name].discard(train)
            self._release(train, "past")
            return
        inbound = train in self.ledger.inbound
        self._on[name].add(train)
        self._behind[name][train] = crossing.reopen_inbound if inbound else crossing.reopen_outbound
        told = self._told.get(train)
        warned = not inbound or (train, "arrival") in self.ledger.orders or (told and told.line == crossing.line)
        misled = inbound and told and told.time_ms > self.ledger.inbound[train].time_ms
        seat = crossing.seat if warned and not misled else self.dispatcher
        if self.states[f"barrier:{name}"] != "down":
            self.find(
                seat, "crossing-open", Phrase("Train {train} ran through open crossing {km}.", train=train, km=name)
            )
        elif event.time_ms - self.ledger.since_ms[f"barrier:{name}"] < settings.BARRIERS_DOWN_S * SECOND:
            what = Phrase("Barriers {km} were down only just before train {train}.", km=name, train=train)
            self.find(seat, "crossing-late", what)

    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if (kind, event.state) == ("block", "red") and (running := self.ledger.running.get(name)):
            self._release(running.train, "complete", event.seat)  # an unseen tail is another rule's finding
        elif (kind, event.state) == ("barrier", "down"):
            self._allow_time(name)
        elif (kind, event.state) == ("barrier", "raising"):
            self.docket.settle(("open", name))
            for train in self._behind[name]:
                if train in self._on[name]:
                    what = Phrase("Barriers {km} were raised with train {train} on the crossing.", km=name, train=train)
                    self.find(event.seat, "crossing-open", what)
                else:
                    what = Phrase("Barriers {km} were raised too soon after train {train}.", km=name, train=train)
                    self.find(event.seat, "crossing-reopened", what)
            self._behind[name].clear()

    def _allow_time(self, *names: str) -> None:
        for name in names:
            self.docket.owe(("open", name), settings.ROAD_SHUT_S, partial(self._check_road, name))

    def _check_road(self, name: str) -> None:
        if self.states[f"barrier:{name}"] != "down":
            return
        crossing, behind = self.site.crossings[name], self._behind[name]
        near_ms = self.docket.now_ms + settings.EARLY_DEPARTURE_S * SECOND
        expected = any(line == crossing.line and time_ms <= near_ms for line, time_ms in self._told.values())
        ordered = any(
            name in order.route.crossings and not (running and running.train == order.train and running.complete)
            for order in self.ledger.orders.values()
            for running in [self.ledger.running.get(order.route.signal)]
        )
        untold = [train for train, until in behind.items() if until == "reported" and train in self._cleared_back]
        if expected or ordered or len(behind) > len(untold):
            self._allow_time(name)
        else:
            what = Phrase("The road at {km} stayed shut with no train due.", km=name)
            self.find(self.dispatcher if untold else crossing.seat, "road-shut", what)
