"""Working a seat's keys, levers and buttons toward a goal."""

from collections.abc import Callable
from functools import cached_property, lru_cache

from fsm.actions import Action
from fsm.core.guards import Guard, devices_in
from fsm.core.phrase import Phrase, series
from fsm.equipment.apparatus import Apparatus, Move
from fsm.equipment.planner import Planner
from scenarios.colleagues.colleague import Advice, Duty, Steps
from scenarios.colleagues.notes.faults import KnownFaults
from scenarios.colleagues.reasons import reason_for

LONG_WALK_KM = 0.25


@lru_cache(maxsize=64)
def _planner_for(apparatus: Apparatus, seat: str) -> Planner:
    """It remembers its plans, so one serves every run at the place."""
    return Planner(apparatus, seat)


class Interlocking(Duty):
    def set_up(self) -> None:
        self.apparatus, self._faults = self.site.apparatus, self.uses(KnownFaults)
        self.before_moves: list[Callable[[Move], Steps]] = []  # what must be done first, though no guard asks for it
        self.objections: list[Callable[[Move], Phrase | None]] = []  # to making a move now

    @cached_property
    def rest(self) -> Guard:
        """Holds while the seat's points, derailers and keys are where they belong between trains."""
        return self.apparatus.at_rest(self.site.to_restore(self.seat, "points", "derailer", "key", "cranks"))

    @cached_property
    def _planner(self) -> Planner:
        return _planner_for(self.apparatus, self.seat)

    def plan(self, goal: Guard) -> tuple[Move, ...] | None:
        return self._planner.plan(goal, self.states)

    def toward(self, goal: Guard, purpose: Phrase, rule: str) -> Steps:
        """The next move toward the goal, if it is this seat's."""
        if goal.holds(self.states):
            return
        self.me.watching = True  # the move may be another's, and the plan changes with it
        if plan := self.plan(goal):
            move = self._saves_a_walk(plan) or plan[0]
            if self._faults.stops(move):
                self.await_(Phrase("That has failed. Wait for help, or for the repair."))
            elif objection := next(filter(None, (objection(move) for objection in self.objections)), None):
                self.await_(objection)
            elif move.seat == self.seat and move.needs.holds(self.states):
                for first in self.before_moves:
                    yield from first(move)
                if move.verb in ("throw", "crank") and self.states[f"clamp:{move.thing}"] == "on":
                    why = Phrase("Take the portable lock off, and lever it over.")
                    yield self.act("unclamp", why, rule, thing=move.thing)
                why_so = series((purpose, reason_for(move, self.site)), " ")
                remark = "asdf" * (move.verb == "force-release")
                yield Advice(Action(self.seat, move.verb, move.thing, move.target, remark=remark), why_so, rule)

    def _saves_a_walk(self, plan: tuple[Move, ...]) -> Move | None:
        """A later move that can as well be made here and now, before a long walk to the first."""
        here_km, touched = self.view.standing_km, set[str]()
        if here_km is None or plan[0].km is None or (walk_km := abs(plan[0].km - here_km)) <= LONG_WALK_KM:
            return None
        for move in plan:
            is_near = move.seat == self.seat and move.km is not None and abs(move.km - here_km) < walk_km / 2
            if is_near and move.needs.holds(self.states) and touched.isdisjoint(step.device for step in move.steps):
                return move
            touched.update(devices_in(move.needs))
        return None

    def restore(self) -> Steps:
        return self.toward(self.rest, Phrase("Put everything back to rest."), "not-restored")
