"""The proof: each property, each declared gap, and each route's way there and back."""

from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import product
from typing import NamedTuple

from fsm.core.guards import ALWAYS, Guard, Is, all_of, devices_in, negated
from fsm.core.machine import kind_of
from fsm.equipment.planner import Planner
from fsm.place_layout import Gap, PlaceLayout
from fsm.proof.induction import Induction, UndecidedError
from fsm.proof.lemmas import lemmas
from fsm.proof.logic import Logic
from fsm.proof.model import Model, States, Step, shortened
from fsm.proof.properties import Properties, Property
from fsm.running.routes import Route

# In the order in which a route is taken down.
_RESTORED = (
    *("lever", "block", "route-block", "route-lever", "command", "route", "signal"),
    *("points", "derailer", "barrier", "key"),
)
_MOST_STEPS = 500


class Verdict(NamedTuple):
    """`status` is proved, gap, failed or undecided. A gap and a failure have the steps that lead to them."""

    property: Property
    status: str
    steps: tuple[Step, ...] = ()
    gap: Gap | None = None


class Trial(NamedTuple):
    """Whether a route can be set and then restored. `status` is proved, failed or undecided."""

    route: Route
    status: str


class Proof(NamedTuple):
    """The verdict on every property and route of a place."""

    verdicts: tuple[Verdict, ...]
    trials: tuple[Trial, ...]
    idle_gaps: tuple[Gap, ...]  # declared, though the locking has no such gap

    @property
    def proved(self) -> bool:
        safe = all(verdict.status in ("proved", "gap") for verdict in self.verdicts)
        return safe and all(trial.status == "proved" for trial in self.trials) and not self.idle_gaps

    @property
    def counterexample(self) -> Verdict | None:
        """The failure that is easiest to follow."""
        failed = (verdict for verdict in self.verdicts if verdict.status == "failed")
        return min(failed, key=lambda verdict: len(verdict.steps), default=None)


def covers(gap: Gap, what: Property) -> bool:
    if gap.kind == "conflict":
        return what.kind == "conflict" and {what.signal, what.thing} == set(gap.signals)
    kinds = ("points", "flank") if gap.kind == "points" else (gap.kind,)
    return what.kind in kinds and what.thing == gap.thing and (not gap.signals or what.signal in gap.signals)


class Prover:
    """Proves a place's properties, and tries setting each of its routes."""

    def __init__(self, site: PlaceLayout) -> None:
        self._site = site
        self._properties = Properties(site)
        self._scripted = Model(site.apparatus, at_once=True)
        self._step_for = {id(step.move): step for step in self._scripted.steps}
        self._timed = [step for step in self._scripted.steps if step.move and step.kind == "outside"]
        self._model = Model(site.apparatus)
        self._slow_step_for = {id(step.move): step for step in self._model.steps}
        self._planner = Planner(site.apparatus, site.dispatcher)
        self._seen = [self._scripted.rest]

    @cached_property
    def _induction(self) -> Induction:
        logic = Logic(self._model)
        return Induction(logic, lemmas(logic, self._seen))

    @cached_property
    def _scripted_induction(self) -> Induction:
        logic = Logic(self._scripted)
        return Induction(logic, lemmas(logic, self._seen))

    @cached_property
    def _restored(self) -> Guard:
        rest = self._scripted.rest
        return all_of(*(Is(name, rest[name]) for kind in _RESTORED for name in rest if kind_of(name) == kind))

    def prove(self) -> Proof:
        trials = tuple(self._trial(route) for route in self._properties.routes)
        verdicts = tuple(self.verdicts())
        found = [verdict.gap for verdict in verdicts if verdict.gap]
        return Proof(verdicts, trials, tuple(gap for gap in self._site.gaps if gap not in found))

    def verdicts(self) -> Iterator[Verdict]:
        for what in self._properties:
            gap = next((gap for gap in self._site.gaps if covers(gap, what)), None)
            try:
                yield self._verdict(what, gap)
            except UndecidedError:
                yield Verdict(what, "undecided", (), gap)

    def _verdict(self, what: Property, gap: Gap | None) -> Verdict:
        unexcused = what.broken if gap is None else all_of(what.broken, negated(gap.during))
        if (gap is None or gap.during != ALWAYS) and (steps := self._way_to(unexcused)) is not None:
            return Verdict(what, "failed", self._with_the_move(steps, what))
        if gap and (steps := self._way_to(what.broken)) is not None:
            return Verdict(what, "gap", self._with_the_move(steps, what), gap)
        return Verdict(what, "proved")

    def _planned(self, goal: Guard, start: States) -> list[Step] | None:
        """The planner is quick, but may miss a way, or overlook what follows by itself. So its way is played."""
        if (moves := self._planner.plan(goal, start)) is None:
            return None
        steps, history = list[Step](), [start]
        for step in (*(self._step_for[id(move)] for move in moves), None):
            while not (step.needs if step else goal).holds(history[-1]):
                waiting = (timed for timed in self._timed if timed.needs.holds(history[-1]))
                if len(steps) > _MOST_STEPS or not self._take(next(waiting, None), steps, history):
                    return None
            if step and not self._take(step, steps, history):
                return None
        self._seen += history[1:]
        return steps

    def _take(self, step: Step | None, steps: list[Step], history: list[States]) -> bool:
        if step is None or (states := self._scripted.after(history[-1], step)) is None:
            return False
        steps.append(step)
        history.append(states)
        return True

    def _way_to(self, goal: Guard) -> list[Step] | None:
        if (example := self._induction.example(goal)) is None:
            return None
        # Where a signal has dozens of routes, the planner must be told which ones to try.
        named, routes = set(devices_in(goal)), (route for route in self._properties.routes if route.locked != ALWAYS)
        lit = (route for route in routes if (name := f"signal:{route.signal}") in named and example[name] == "clear")
        lead = (all_of(route.protected, route.locked) for route in lit if route.locked.holds(example))
        if (steps := self._planned(all_of(*lead, goal), self._scripted.rest)) is None:
            if (slow_way := self._induction.way_to(goal)) is None:
                return None
            steps = self._as_script(slow_way)
            if not self._shows(goal, steps):
                if (way := self._scripted_induction.way_to(goal)) is None:
                    return self._overlapping(slow_way, goal)
                steps = self._as_script(way)
        return shortened(steps, partial(self._shows, goal))

    def _overlapping(self, way: list[Step], goal: Guard) -> list[Step]:
        """For what happens only if one move is made while another is under way."""

        def shows(steps: list[Step]) -> bool:
            return any(goal.holds(states) for states in (self._model.play(steps) or [])[-1:])

        return shortened([step for step in way if step.kind != "self"], shows)

    def _shows(self, goal: Guard, steps: list[Step]) -> bool:
        """Whether a script ends in the goal, or passes it while its last move is under way."""
        if (history := self._scripted.play(steps)) is None:
            return False
        if goal.holds(history[-1]):
            return True
        under_way = self._slow_step_for.get(id(steps[-1].move)) if steps and steps[-1].move else None
        states = self._model.after(history[-2], under_way) if under_way else None
        return states is not None and goal.holds(states)

    def _as_script(self, way: Iterable[Step]) -> list[Step]:
        chosen = (step for step in way if step.kind in ("person", "outside"))
        return [self._step_for[id(step.move)] if step.move else step for step in chosen]

    def _with_the_move(self, steps: list[Step], what: Property) -> tuple[Step, ...]:
        """If the fault is that something could be moved, the script ends by moving it."""
        history = self._scripted.play(steps) or ()
        for states, step in product(history[-1:], self._scripted.steps):
            wanted = [term for term in what.held if term.device == step.sets[0][0] and term.holds(states)]
            if step.kind == "person" and wanted and step.needs.holds(states) and not what.wrong.holds(states):
                after = self._scripted.after(states, step)
                if after and what.wrong.holds(after):
                    return (*steps, step)
        return tuple(steps)

    def _trial(self, route: Route) -> Trial:
        try:
            return Trial(route, "proved" if self._goes_there_and_back(route) else "failed")
        except UndecidedError:
            return Trial(route, "undecided")

    def _goes_there_and_back(self, route: Route) -> bool:
        goal = all_of(route.protected, route.locked, self._properties.authorities[route.signal].clear)
        steps = self._planned(goal, self._scripted.rest)
        if steps is None and (way := self._scripted_induction.way_to(goal)) is not None:
            steps = self._as_script(way)
        if steps is None or (history := self._scripted.play(steps)) is None:
            return False
        start = history[-1]
        if self._planned(self._restored, start) is not None:
            return True
        onward = Model(self._site.apparatus, at_once=True)
        onward.rest = start
        logic = Logic(onward)
        return Induction(logic, lemmas(logic, [start])).way_to(self._restored) is not None
