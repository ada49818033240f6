"""Warning drivers of crossings that do not work, and stopping and restarting trains for such errands."""

from collections.abc import Iterator

from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Changed
from fsm.listening import on
from fsm.timetable import Service
from scenarios.colleagues.colleague import Advice, Duty, Steps, Urgency, step
from scenarios.colleagues.notes.faults import KnownFaults
from scenarios.colleagues.notes.papers import Papers


class DriverWarnings(Duty):
    def set_up(self) -> None:
        self._faults, self._papers = self.uses(KnownFaults), self.uses(Papers)
        self.stopped_ms: dict[str, int] = {}  # by an emergency call

    @on(Changed, "brake")
    def _stopped_or_let_go(self, event: Changed) -> None:
        self.stopped_ms[train := id_of(event.device)] = event.time_ms
        if event.state == "free":
            del self.stopped_ms[train]

    def unwarned(self, train: str, *lines: str) -> list[str]:
        """The crossings on these lines that the train has yet to be warned of."""
        open_ones = (name for line in lines if line for name in self._faults.open_crossings(line))
        return [name for name in open_ones if not self._papers.has(train, name)] if self._faults.modes else []

    def order_for(self, train: str, name: str) -> Steps:
        """The written order for this crossing, unless the driver has it."""
        why = Phrase("Barriers {km} cannot be lowered. Train {train} must cross at a crawl.", km=name, train=train)
        if lights := name in self.site.light_crossings:
            why = Phrase("Crossing {name} will not warn the road. The driver must cross it at a crawl.", name=name)
        if not self._papers.has(train, name):
            rule = "driver-unwarned" if lights else "crossing-open"
            yield self.act("write", why, rule, train=train, remark="Op", thing=name)

    def at_a_stand(self, advice: Advice) -> Steps:
        """The advice if the train stands; else the call that stops it."""
        yield from self.possible(advice)
        if (train := advice.action.train) not in self.stopped_ms:
            yield self.act("stop", advice.why, advice.rule, train=train)
        self.look_again(3)

    @step(Urgency.PROTECT)
    def warn(self) -> Steps:
        """A train that no signal keeps from the crossing is stopped for its order."""
        to_warn = list(self._to_warn()) if self._faults.modes else []
        for service, name in to_warn:
            train, origin = service.number, service.origin
            unguarded = origin and name in self.site.crossings_of(origin) and not self.site.is_inside(name, origin)
            for advice in self.order_for(train, name):
                if self.train_state(train) == "due" and service.kind == "train" and self._is_cut_off(origin):
                    self.look_again(10)  # the radio will reach it once it is on its way
                elif unguarded and not (self.trains[train].on_track or self.view.sighting(train)):
                    yield from self.at_a_stand(advice)
                else:
                    yield from self.possible(advice)
        for train in self.stopped_ms:
            held = mode("tail-missing", train) in self._faults.modes and not self.site.commanded_from
            if not held and all(service.number != train for service, _ in to_warn):
                why = Phrase("The driver stopped at the emergency call, and waits for your word.")
                yield self.act("dispatch", why, "delay", train=train)

    def _is_cut_off(self, line: str) -> bool:
        deaf = self.site.commanded_from and self._faults.has("box-phone", self.seat)
        return bool(deaf) or self._faults.is_cut_off(self.site.commanded_from or line)

    def _to_warn(self) -> Iterator[tuple[Service, str]]:
        """Each train that is known to be coming or about to go, with each crossing that it must be warned of."""
        for line in self.site.lines:
            agreed = {booking.train for booking in filter(None, map(self.view.booking, self.site.lines[line].sections))}
            for train in self.view.orders.coming(line):
                onward = self.services[train].destination * self.site.on_open_line
                if train in agreed or self.view.sighting(train):
                    yield from ((self.services[train], name) for name in self.unwarned(train, line, onward))
            for train, run in list(self.trains.items()) if self._faults.open_crossings(line) else ():
                goes = train in agreed or (run.halted_ms is not None and self.states[f"permit:{line}"] != "stored")
                if goes and run.left_ms is None and train in self.services and not self.site.on_open_line:
                    service = self.services[train]
                    yield from ((service, name) for name in self.unwarned(train, line * (service.destination == line)))
