"""A colleague at the station, who has keys and equipment to look after."""

from collections.abc import Iterator
from functools import lru_cache

from fsm.actions import Action
from fsm.core.guards import Guard
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, series
from fsm.equipment.apparatus import Apparatus, Move
from fsm.equipment.planner import Planner
from fsm.equipment.tables import with_seat
from fsm.events import (
    Abandoned,
    Changed,
    Done,
    Event,
    Halted,
    Inspected,
    Looked,
    Notice,
    Overran,
    Passed,
    Ready,
    Said,
    TailSeen,
    Turned,
)
from fsm.railway import Railway
from fsm.running.routes import Route
from fsm.sight import Sighting
from scenarios.colleagues.colleague import Advice, Colleague
from scenarios.colleagues.reasons import reason_for
from scenarios.colleagues.troubles import Troubles

_EVERYONE_KNOWS = ("block", "consent", "signal", "permit", "brake", "shunt")


@lru_cache(maxsize=64)
def planner_for(apparatus: Apparatus, seat: str) -> Planner:
    return Planner(apparatus, seat)


class Keeper(Colleague):
    """On its own, a seat with no duties in train working: it only hands back what is not its own."""

    def __init__(self, seat: str, railway: Railway) -> None:
        super().__init__(seat, railway)
        self.apparatus = self.site.apparatus
        self.view = self.site.seats[seat].view
        self.rest = self.apparatus.at_rest(self.apparatus.kept_by(seat, "points", "derailer", "key"))
        self._planner = planner_for(self.apparatus, seat)
        self._borrowed: list[str] = []
        self.troubles = Troubles(self)

    def notice(self, event: Event) -> bool:
        if isinstance(event, Changed) and kind_of(event.device) == "key":
            if event.device in self._borrowed:
                self._borrowed.remove(event.device)
            if event.state == with_seat(self.seat) and self.apparatus.keeper(event.device) != self.seat:
                self._borrowed.append(event.device)
        if perceived := (isinstance(event, Changed) and self.troubles.note(event)) or self._perceives(event):
            self.note(event)
        return perceived

    def _perceives(self, event: Event) -> bool:
        if isinstance(event, Passed):
            return self.view.covers(event.km)
        if isinstance(event, Changed):
            return event.state == with_seat(self.seat) or kind_of(event.device) in _EVERYONE_KNOWS
        if isinstance(event, Said):
            return self.seat in event.hearers
        if isinstance(event, Done | Abandoned):
            return event.action.seat == self.seat or event.action.verb in ("take", "insert", "give")
        if isinstance(event, Halted | Overran | Ready):
            return self.sighting(event.train) is not None
        if isinstance(event, Notice | Turned):
            return self.seat == self.site.dispatcher or (isinstance(event, Notice) and event.kind == "handover")
        return isinstance(event, Looked | TailSeen | Inspected) and event.seat == self.seat

    def note(self, event: Event) -> None:
        """Write down something that this seat has perceived."""

    def duties(self) -> Iterator[Advice]:
        for key in self._borrowed:
            why = Phrase("This key is not yours to keep.")
            yield self.act("give", why, "keys-not-kept", thing=id_of(key), target=self.apparatus.keeper(key))

    def sighting(self, train: str) -> Sighting | None:
        return next((seen for seen in self.railway.sightings(self.seat) if seen.number == train), None)

    def in_the_way(self, train: str, routes: list[Route]) -> list[Sighting]:
        others = [seen for seen in self.railway.sightings(self.seat) if seen.number != train]
        return [seen for seen in others if any(seen.obstructs(route, self.site) for route in routes)]

    def plan(self, goal: Guard) -> tuple[Move, ...]:
        return self._planner.plan(goal, self.states) or ()

    def toward(self, goal: Guard, purpose: Phrase, rule: str) -> Iterator[Advice]:
        """The next move toward the goal, if it is this seat's."""
        for move in self.plan(goal)[:1]:
            if self.troubles.stops(move):
                self.await_(Phrase("That has failed. Wait for help, or for the repair."))
            elif move.seat == self.seat and move.needs.holds(self.states):
                if move.verb == "throw":
                    yield from self.unclamp(move.thing)
                why = series((purpose, self.reason(move)), " ")
                yield Advice(Action(self.seat, move.verb, move.thing, move.target), why, rule)

    def reason(self, move: Move) -> Phrase:
        return reason_for(move, self.apparatus)

    def unclamp(self, points: str) -> Iterator[Advice]:
        if self.states[f"clamp:{points}"] == "on":
            yield self.act("unclamp", Phrase("The portable lock has done its work."), "not-restored", thing=points)

    def restore(self) -> Iterator[Advice]:
        return self.toward(self.rest, Phrase("Put everything back to rest."), "not-restored")
