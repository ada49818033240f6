"""The hub's railway with no colleagues, worked by typed lines."""

from fsm.core.clock import MINUTE, SECOND
from fsm.events import Changed, Done
from fsm.parser import Parser
from fsm.railway import Railway
from scenarios import Run
from tests.hub.timetables import HUB, SITE, scenario
from tests.railway import bench

PANEL = HUB.panel


class Bench(bench.Bench):
    def __init__(self, *trains):
        timetable = scenario(*trains).timetable if trains else ()
        self.railway = Railway(SITE, timetable, 6 * 60 * MINUTE)
        self.parser = Parser(SITE, timetable)
        self.states = self.railway.states
        self.events = []
        self.railway.listen(self.events.append)

    def wait(self, seconds):
        self.railway.advance(self.railway.now_ms + seconds * SECOND)

    def until(self, device, state):
        while self.states[device] != state:
            assert self.railway.next_ms < 8 * 60 * MINUTE, f"{device} never became {state}"
            self.railway.advance(self.railway.next_ms)

    def lock(self, name):
        """A box's part of a route, as far as its route block."""
        part = HUB.parts[name]
        for points, position in part.held:
            if self.states[f"points:{points}"] != position:
                self.do(HUB.points[points].seat, f"throw {points} {position}")
                self.until(f"points:{points}", position)
        home = HUB.lines[part.line].home
        self.do(PANEL, f"command {name}; release {home}")
        self.do(part.seat, f"pull {name}; lock {home}")


class Worked:
    """A run that colleagues have finished."""

    def __init__(self, *trains, more=""):
        run, self.events = Run(scenario(*trains, more=more)), []
        run.listen(self.events.append)
        self.result, self.states = run.finish(), run.railway.states
        self.actions = [str(event.action) for event in self.events if isinstance(event, Done)]

    def did(self, *steps):
        """Whether actions that begin with these words were done in this order."""
        left = iter(self.actions)
        return all(any(action.startswith(step) for action in left) for step in steps)

    def changes(self, device):
        return [event.state for event in self.events if isinstance(event, Changed) and event.device == device]
