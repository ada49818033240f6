import pytest

from fsm.core.clock import MINUTE
from scenarios import load_scenario
from tests.runs import events_of
from tui.pace import SPEEDS
from tui.sitting import Sitting


def lesson_events(pass_time):
    sitting = Sitting.begin(load_scenario("points-and-keys"), "st1", "lesson")
    events = events_of(sitting.run)
    while not sitting.run.over:
        if advice := sitting.advice():
            assert sitting.act(advice.action) is None
        else:
            pass_time(sitting)
    return events


def wait(sitting):
    sitting.begin_wait()
    sitting.go_on_waiting()


@pytest.mark.parametrize("speed", SPEEDS)
def test_the_same_actions_give_the_same_events_at_any_speed(speed):
    def tick(sitting):
        sitting.pace.speed = speed
        sitting.pass_time(0.73)

    events = lesson_events(tick)
    assert len(events) > 300
    assert events == lesson_events(wait)


def test_the_clock_runs_at_the_chosen_speed_and_stands_when_paused():
    sitting = Sitting.begin(load_scenario("first-lesson"), "st1", "practice")
    start_ms = sitting.run.now_ms
    sitting.pace.change_speed(2)
    for _ in range(8):
        sitting.pass_time(0.25)
    assert sitting.run.now_ms == start_ms + 10_000
    sitting.pace.paused = True
    sitting.pass_time(1)
    assert sitting.run.now_ms == start_ms + 10_000


@pytest.mark.parametrize(("mode", "runs_on"), [("lesson", False), ("practice", True)])
def test_only_a_lesson_holds_the_clock_for_a_step(mode, runs_on):
    sitting = Sitting.begin(load_scenario("first-lesson"), "st1", mode)
    wait(sitting)
    before_ms = sitting.run.now_ms
    sitting.pass_time(30)
    assert (sitting.run.now_ms > before_ms) == runs_on


def test_waiting_in_an_exam_goes_by_the_minute_while_a_train_is_in_hand():
    sitting = Sitting.begin(load_scenario("departure-to-milin"), "dispatcher", "exam")
    wait(sitting)
    assert sitting.run.now_ms == sitting.run.scenario.start_ms + MINUTE
