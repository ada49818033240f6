"""The dispatcher who takes a junction over, and then decides alone which train passes."""

from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Changed
from fsm.listening import subjects
from fsm.running.routes import Route
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step
from scenarios.colleagues.duties.permit import Permits
from scenarios.colleagues.notes.faults import KnownFaults
from scenarios.colleagues.notes.papers import Papers
from scenarios.colleagues.planning.turns import is_opposed, next_over, wanted_at_the_junction


class Relief(Duty):
    WAKES_FOR = subjects(Changed, "train")

    def set_up(self) -> None:
        self._faults, self._permits, self._papers = self.uses(KnownFaults), self.uses(Permits), self.uses(Papers)
        self._command, self._route_of = self.site.commanded_from, self.view.routes.through_route

    @property
    def _by_permit(self) -> bool:
        return self._faults.has("no-contact", self._command)

    @property
    def _has_had_no_contact(self) -> bool:
        """A train that was promised before then will not set out."""
        return mode("no-contact", self._command) in self._faults.modes

    def next_train(self) -> str:
        """Of those that stand at the signals. One that has been called on keeps its turn."""
        near = (train for train in self.view.orders.approaching if self.view.sighting(train))
        routes = {train: route for train in near if (route := self._route_of(train))}
        for train, route in routes.items():
            if self.states[f"signal:{route.signal}"] == "calling_on" or self._papers.has(train, "hand-signal"):
                return train
        waiting = (train for train in routes if self.trains[train].waits_at)
        in_turn = sorted(waiting, key=lambda train: routes[train].neighbour != self._command)
        return next((train for train in in_turn if self._may_go(train, routes[train].track)), "")

    def _may_go(self, train: str, line: str) -> bool:
        if not line:
            return True
        if not self._by_permit or line in self.site.branches:
            booking = self.view.booking(f"section:{line}")
            if booking and not (self.train_state(booking.train) == "due" and self._has_had_no_contact):
                self.await_(Phrase("The section to {line} is not free. The signal stays at stop.", line=line))
                return False
        elif self._permits.carrier(line) != train and not self._permits.holds(line):
            self.await_(Phrase("No train may leave for {line} until the permit is here.", line=line))
            return False
        elif not self.due(self._permits.next_ms(line)):
            return False
        return not is_opposed(self.view, line, inbound=False)

    def papers(self, train: str, route: Route) -> Steps:
        service, line = self.services[train], route.track
        if self._by_permit and self.trains[train].waits_at and line not in ("", *self.site.branches):
            yield from self._permits.on_sight(train)
            if not service.returns_as and wanted_at_the_junction(self.view, line, service) is False:
                yield from self._permits.hand_to(train)

    @step(Urgency.TIDY)
    def send_permits(self) -> Steps:
        for line in filter(self._permits.holds, self.site.lines):
            if not self._has_had_no_contact:
                why = Phrase("Contact is back. Every permit goes home to be locked away.")
                yield self.act("send-permit", why, "permit-kept", target=self._command)
            elif self._by_permit and (turn := next_over(self.view, line)) and turn.origin == line:
                yield self._permits.send_by_road(line)
