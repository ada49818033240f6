import pytest

from scenarios import Run
from tests.runs import scenario_from
from tests.timetables import random_faults, random_jobs, random_scenario

CHUNK = 10


def assert_flawless(text, seed):
    result = Run(scenario_from(text), seed=seed).finish()
    unfinished = [train.number for train in result.trains if not train.finished]
    assert (seed, result.findings, result.accidents, unfinished, result.score) == (seed, (), (), [], 100)


@pytest.mark.parametrize("first_seed", range(0, 200, CHUNK))
@pytest.mark.slow
def test_colleagues_work_random_timetables_without_a_fault(first_seed):
    for seed in range(first_seed, first_seed + CHUNK):
        assert_flawless(random_scenario(seed), seed)


@pytest.mark.parametrize("first_seed", range(0, 200, CHUNK))
@pytest.mark.slow
def test_colleagues_stay_lawful_under_overlapping_faults_and_every_train_finishes(first_seed):
    for seed in range(first_seed, first_seed + CHUNK):
        assert_flawless(random_faults(seed), seed)


@pytest.mark.parametrize("first_seed", range(0, 50, CHUNK))
@pytest.mark.slow
def test_colleagues_shunt_send_a_pmd_and_hand_over_under_faults(first_seed):
    for seed in range(first_seed, first_seed + CHUNK):
        assert_flawless(random_jobs(seed), seed)
