import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from scenarios import Run
from scenarios.script import read_script
from tests.colleagues.trainee import MISTAKES, SEATINGS, trainee_for
from tests.runs import events_of, scenario_from
from tests.timetables import random_scenario


def finished(seed):
    run = Run(scenario_from(random_scenario(seed, 4)), seed=seed)
    events = events_of(run)
    run.finish()
    return run, events


def replayed(run):
    again = Run(run.scenario, script=read_script(run.script(), run.scenario), seed=run.seed)
    events = events_of(again)
    return again.finish(), events


@pytest.mark.parametrize("seed", range(3))
def test_a_recorded_script_reproduces_the_colleagues_run(seed):
    run, events = finished(seed)
    assert replayed(run) == (run.result(), events)


@pytest.mark.parametrize("seed", range(4))
def test_a_recorded_script_reproduces_a_trainees_run_with_its_mistakes(seed):
    trainee = trainee_for(seed, SEATINGS[seed % 4], 3, pace_s=(0, 10), mistakes=list(MISTAKES))
    events = events_of(trainee.run)
    result = trainee.play()
    assert replayed(trainee.run) == (result, events)


@pytest.mark.parametrize("steps_ms", [[1000], [1, 333, 4999], [60_000], [3_600_000]])
def test_the_size_of_the_clocks_steps_changes_nothing(steps_ms):
    whole, expected = finished(4)
    run, chance = Run(whole.scenario, seed=4), random.Random(0)
    events = events_of(run)
    while not run.over:
        run.advance(run.now_ms + chance.choice(steps_ms))
    assert (run.result(), events) == (whole.result(), expected)


def test_asking_for_hints_changes_nothing():
    whole, expected = finished(4)
    run = Run(whole.scenario, seed=4)
    events = events_of(run)
    while not run.over:
        run.advance(run.now_ms + 7000)
        for seat in run.railway.site.seats:
            assert run.hint(seat) == run.hint(seat)
    assert events == expected


def test_the_hash_seed_changes_nothing():
    code = f"from {__name__} import finished; print(ascii(finished(1)[1]))"
    for hash_seed in ("1", "2"):
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
        root = Path(__file__).parents[2]
        printed = subprocess.check_output([sys.executable, "-c", code], cwd=root, env=environment, text=True)
        assert printed.strip() == ascii(finished(1)[1])
