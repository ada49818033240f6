"""Seeing that each train is complete, and having one examined that may not be."""

from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Passed
from fsm.listening import subjects
from fsm.orders.routes import RouteOrder
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step
from scenarios.colleagues.duties.written_orders import DriverWarnings
from scenarios.colleagues.notes.faults import KnownFaults


class TailWatch(Duty):
    """A box looks for the tail signal of each train on its routes."""

    WAKES_FOR = subjects(Passed, "seat tail", "signal", "points tail", "track-clear tail", "place tail")

    def set_up(self) -> None:
        self._faults, self._book = self.uses(KnownFaults), self.view.routes

    @step(Urgency.WATCH)
    def watch(self) -> Steps:
        for order in self._book.orders.values():
            train = order.train
            if order.entered and not order.has(self.seat, "tail") and order.box == self.seat:
                seen = None if self.is_in_doubt(train) else self.view.sighting(train)
                if seen and seen.tail_shown:
                    why = Phrase("The tail signal on the last vehicle is the only proof that no wagon was left behind.")
                    yield self.act("tail", why, "tail-unseen", train=train)

    def is_in_doubt(self, train: str) -> bool:
        return mode("tail-missing", train) in self._faults.modes

    def is_awaited(self, order: RouteOrder) -> bool:
        """Whether this seat may yet see the train's tail signal, or hear that it has been examined."""
        doubted = self.is_in_doubt(order.train) and order.route.kind != "departure"
        return not order.has(self.seat, "tail") and (doubted or self.view.sighting(order.train) is not None)


class Examining(Duty):
    def set_up(self) -> None:
        self._faults, self._warnings = self.uses(KnownFaults), self.uses(DriverWarnings)

    @step(Urgency.PROTECT)
    def examine(self) -> Steps:
        """Only whoever can start the train again stops it for this."""
        for train in self._faults.of("tail-missing", "announced") if self._faults.modes else ():
            why = Phrase("Train {train} may have lost wagons. It must stand and be checked.", train=train)
            stand = self._warnings.at_a_stand if self.seat == self.site.track_keeper else self.possible
            yield from stand(self.act("examine", why, "fault-unmeasured", train=train))
