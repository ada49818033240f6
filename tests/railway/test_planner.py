import random

import pytest

from fsm.core.guards import Is
from fsm.equipment.planner import Planner
from tests.railway.bench import SITE, Bench

APPARATUS = SITE.apparatus


def scrambled(seed):
    """Equipment as an idle hand might leave it."""
    bench, chance = Bench(), random.Random(seed)
    bench.signal(*chance.choice(list(SITE.routes)))
    for _ in range(chance.choice([20, 60])):
        possible = [move for move in APPARATUS.moves if move.seat and move.needs.holds(bench.states)]
        move = chance.choice([move for move in possible if move.verb != "give" or chance.random() < 0.05] or possible)
        bench.do(move.seat, " ".join(move[1:4]))
    return bench


@pytest.mark.parametrize("seed", range(8))
def test_from_any_state_a_route_can_be_signalled_and_everything_put_back(seed):
    bench = scrambled(seed)
    bench.signal(*list(SITE.routes)[seed % len(SITE.routes)])
    for seat in SITE.seats:
        bench.reach(APPARATUS.at_rest(APPARATUS.kept_by(seat, "lever", "block")))
    for seat in SITE.seats:
        bench.reach(APPARATUS.at_rest(APPARATUS.kept_by(seat, "points", "derailer", "key", "barrier")))
    assert bench.astray() == []


def test_a_plan_is_found_while_somebody_else_is_throwing_points_that_it_needs():
    bench = Bench()
    bench.do("dispatcher", "take 4/3t/3; insert 4/3t/3 4")
    bench.begin("dispatcher: throw 4 reverse")
    bench.wait(1)
    plan = Planner(APPARATUS, "st1").plan(Is("lever:ML", "pulled"), bench.states)
    assert ("dispatcher", "throw", "4", "normal") in [move[:4] for move in plan]
