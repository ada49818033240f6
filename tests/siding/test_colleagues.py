from random import Random

import pytest

from fsm.actions import VERBS, Action
from fsm.core.clock import MINUTE
from fsm.parser import Parser
from fsm.staffing import verbs_at
from scenarios import Run, bundled_exercises, load_scenario
from scenarios.interventions import extra_train, sudden_fault
from stations import load_station
from tests.runs import model_script, played, scenario_from
from tests.siding.timetables import random_day

EXERCISES = [name for name in bundled_exercises() if load_scenario(name).station.id == "tocnik"]


def test_the_course_has_ten_exercises_and_begins_with_a_lesson():
    assert (len(EXERCISES), load_scenario(EXERCISES[0]).mode) == (10, "lesson")


@pytest.mark.parametrize("exercise", EXERCISES)
def test_colleagues_score_full_marks_and_their_script_does_the_same(exercise):
    scenario = load_scenario(exercise)
    result = played(scenario, model_script(scenario))
    assert (result.findings, result.refusals, result.score) == ((), (), 100)


@pytest.mark.parametrize("first_seed", range(0, 100, 10))
@pytest.mark.slow
def test_colleagues_stay_lawful_under_overlapping_faults_and_every_train_finishes(first_seed):
    for seed in range(first_seed, first_seed + 10):
        result = Run(scenario_from(random_day(seed))).finish()
        assert (seed, result.findings, result.accidents, result.score) == (seed, (), (), 100)


def random_action(chance, seat, names):
    verb = chance.choice(sorted(verbs_at(load_station("tocnik").site) if chance.random() < 0.9 else VERBS))
    numbers = {"time": [0, 9 * 60 * MINUTE], "seconds": [5], "km/h": [5, 40], "rings": [1], "count": [1]}
    slots = [slot for slot in VERBS[verb].slots if (verb, slot.kind) != ("wait", "time")]
    options = {slot.field: numbers.get(slot.kind) or names.get(slot.kind) for slot in slots}
    return Action(seat, verb, **{f: chance.choice(o) for f, o in options.items()}) if all(options.values()) else None


def meddle(seed):
    """Follow the hints, with a random action now and then."""
    chance, run = Random(seed), Run(scenario_from(random_day(seed)), seats=("dispatcher", "guard"))
    names, refused = Parser(run.railway.site, run.scenario.timetable).names, 0
    for _ in range(600):
        seat = chance.choice(("dispatcher", "guard"))
        advice = run.hint(seat)
        action = random_action(chance, seat, names) if chance.random() < 0.4 else advice and advice.action
        if run.over:
            break
        if action and run.free_ms(seat) <= run.now_ms:
            before = dict(run.railway.states)
            if not (outcome := run.perform(action)).ok:
                assert str(outcome.reason) and dict(run.railway.states) == before, (seed, action)
                refused += 1
        run.advance(run.now_ms + chance.choice((5, 60)) * 1000)
    return refused


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_any_action_of_either_seat_gets_an_answer_and_a_refusal_changes_nothing(seed):
    assert meddle(seed) > 0


def test_colleagues_work_a_goods_train_and_a_fault_that_an_instructor_adds():
    run = Run(load_scenario("locking-in"))
    words = {"number": "9", "from": "Klatovy", "to": "Točník", "arrive": "10:50", "service": "return"}
    assert run.intervene(extra_train(run, words))
    assert run.intervene(sudden_fault(run, "line-block", "Švihov", "40"))
    result = run.finish()
    assert (result.score, [train.number for train in result.trains][-1]) == (100, "9")
    assert "telephone-block" in run.script()
