import pytest

from scenarios import Run
from tests.runs import scenario_from
from tests.timetables import random_scenario

CHUNK = 10


@pytest.mark.parametrize("first_seed", range(0, 200, CHUNK))
def test_colleagues_work_random_timetables_without_a_fault(first_seed):
    for seed in range(first_seed, first_seed + CHUNK):
        result = Run(scenario_from(random_scenario(seed)), seed=seed).finish()
        unfinished = [train.number for train in result.trains if not train.finished]
        assert (seed, result.findings, result.accidents, unfinished, result.score) == (seed, (), (), [], 100)
