"""A railway with no colleagues, worked by typed lines."""

from fsm.core.clock import MINUTE, SECOND
from fsm.core.guards import Is, all_of
from fsm.equipment.planner import Planner
from fsm.parser import Parser
from fsm.railway import Railway
from stations import load_station
from tests.runs import scenario_of

SITE = load_station("tochovice").site


class Bench:
    def __init__(self, *trains):
        timetable = scenario_of(*trains).timetable if trains else ()
        self.railway = Railway(SITE, timetable, 6 * 60 * MINUTE)
        self.parser = Parser(SITE, timetable)
        self.states = self.railway.states
        self.events = []
        self.railway.listen(self.events.append)

    def begin(self, line):
        action = self.parser.line(line)
        outcome = self.railway.perform(action)
        assert outcome.ok, f"{line}: {outcome.reason}"
        return outcome

    def do(self, seat, *texts):
        """Each text holds actions joined by semicolons. A neighbour that names itself speaks to the station."""
        for words in (words for text in texts for words in text.split(";")):
            action = self.parser.action(seat, words)
            if seat in SITE.neighbours and action.target == seat:
                action = action._replace(target=SITE.dispatcher)
            outcome = self.railway.perform(action)
            assert outcome.ok, f"{seat}: {words}: {outcome.reason}"
            self.railway.advance(outcome.until_ms)

    def refused(self, seat, words):
        """The reason for a refusal, which must have left no trace."""
        before = dict(self.states), len(self.events), self.railway.free_ms(seat), self.railway.next_ms
        outcome = self.railway.perform(self.parser.action(seat, words))
        assert not outcome.ok, f"{seat}: {words} was allowed"
        assert before == (dict(self.states), len(self.events), self.railway.free_ms(seat), self.railway.next_ms)
        return str(outcome.reason)

    def reach(self, goal):
        for move in Planner(SITE.apparatus, SITE.dispatcher).plan(goal, self.states):
            self.do(move.seat, f"{move.verb} {move.thing} {move.target}")
        assert goal.holds(self.states)

    def signal(self, kind, neighbour, track, distant=True):
        """Set a route and clear its signal."""
        route = SITE.routes[kind, neighbour, track]
        levers = [route.signal, *(SITE.distants_of(route.signal) if distant else ())]
        self.reach(all_of(route.lie, *(Is(f"lever:{lever}", "pulled") for lever in levers)))

    def send(self, train):
        self.do(self.railway.services[train].origin, f"dispatch {train}")

    def wait(self, seconds):
        self.railway.advance(self.railway.now_ms + seconds * SECOND)

    def seen(self, event_type, **fields):
        events = (event for event in self.events if isinstance(event, event_type))
        return [event for event in events if all(getattr(event, name) == value for name, value in fields.items())]

    def until(self, event_type, **fields):
        """Run on until there has been such an event, and give the first."""
        while not (found := self.seen(event_type, **fields)):
            assert self.railway.next_ms < self.railway.now_ms + 120 * MINUTE, f"no {event_type.__name__} {fields}"
            self.railway.advance(self.railway.next_ms)
        return found[0]

    def astray(self):
        return [name for name, device in SITE.apparatus.devices.items() if self.states[name] != device.rest]
