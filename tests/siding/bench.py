"""Točník with both seats in the test's hands."""

from fsm.core.clock import HOUR, SECOND
from fsm.events import Abandoned
from fsm.parser import Parser
from scenarios import Run
from tests.runs import scenario_from

OPEN_1 = (
    "take Vk1/1",
    "insert Vk1/1 Vk1",
    "throw Vk1 reverse",
    "take 1/1T",
    "insert 1/1T 1",
    "take 1T",
    "insert 1T 1T",
)
LOCK_1 = (
    "throw Vk1 normal",
    "take 1T",
    "insert 1T 1",
    "take 1/1T",
    "insert 1/1T Vk1",
    "take Vk1/1",
    "insert Vk1/1 central",
)


def goods(service="lock-in", wagons="{name: A, to: 3}", more="", depart="10:00"):
    ends = f"from: Klatovy, to: Točník, arrive: 09:10, depart: {depart}"
    return f"number: 1, {ends}, service: {service}, wagons: [{wagons}]{more}"


def up(time, number=2):
    return f"number: {number}, from: Klatovy, to: Švihov, pass: {time}"


def down(time, number=3):
    return f"number: {number}, from: Švihov, to: Klatovy, pass: {time}"


def fault(*faults):
    return f"faults: [{', '.join(f'{{kind: {each}}}' for each in faults)}]"


def text_of(*parts):
    """A part is the inside of a train's mapping, or else a line of the file."""
    trains = [f"  - {{{part}}}" for part in parts if part.startswith("number")]
    others = [part for part in parts if not part.startswith("number")]
    return "\n".join(["station: tocnik", "start: 09:00", "trains:", *trains, *others])


def scenario_of(*parts):
    return scenario_from(text_of(*parts))


class Bench:
    def __init__(self, *parts):
        self.run = Run(scenario_of(*parts), seats=("dispatcher", "guard"))
        self.states = self.run.railway.states
        self.events = []
        self.run.railway.listen(self.events.append)
        self._parser = Parser(self.run.railway.site, self.run.scenario.timetable)

    def why_not(self, seat, words):
        """Try it, and return why it came to nothing: empty text if it was done."""
        action, before = self._parser.action(seat, words), dict(self.states)
        seen = len(self.events)
        outcome = self.run.perform(action)
        if not outcome.ok:
            assert dict(self.states) == before
            return str(outcome.reason)
        self.run.advance(outcome.until_ms)
        if action.verb.startswith("move-"):
            self.until(f"train:{action.train}", "standing")
        return next((str(e.reason) for e in self.events[seen:] if isinstance(e, Abandoned) and e.action == action), "")

    def do(self, seat, *lines):
        for words in lines:
            assert self.why_not(seat, words) == "", words

    def until(self, device, state):
        limit_ms = self.run.now_ms + HOUR
        while self.states[device] != state:
            assert self.run.now_ms < limit_ms and not self.run.over, f"{device} is still {self.states[device]}"
            self.run.advance(self.run.now_ms + SECOND)

    @property
    def lk_and_so(self):
        return self.states["signal:Lk"], self.states["signal:So"]

    def send(self, key):
        self.do("dispatcher", f"take {key}", f"give {key} guard", "dispatch 1")
        self.until("train:1", "standing")

    def lock_in(self):
        self.send("PK")
        self.do("guard", "insert PK EMZ1", "take master", "insert master central", "move-past 1 1", *OPEN_1)
        self.do("guard", "throw 1 reverse", "move-onto 1 3", "throw 1 normal", *LOCK_1)
        self.do("guard", "take master", "insert master EMZ3")
