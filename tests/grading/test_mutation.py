"""A slice of `make mutation`, which drops every action of every model run."""

import pytest

from scenarios import load_scenario
from tools.mutation import mutants, short_exercises


@pytest.mark.parametrize("exercise", short_exercises())
@pytest.mark.slow
def test_a_model_run_without_one_action_loses_points_unless_that_kind_is_harmless(exercise):
    tried = list(mutants(exercise, every=5 * len(load_scenario(exercise).timetable)))
    assert [str(mutant.cue.action) for mutant in tried if not (mutant.caught or mutant.harmless)] == []
    assert sum(mutant.caught for mutant in tried) > len(tried) / 2
