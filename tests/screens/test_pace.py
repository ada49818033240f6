import pytest

from fsm.core.clock import MINUTE
from scenarios import bundled_exercises, load_scenario
from scenarios.journal.store import JournalStore
from tests.runs import events_of
from tui.pace import SPEEDS
from tui.play_session import PlaySession
from tui.screens.box import BoxScreen
from tui.screens.stack import Stack
from tui.words.reader import Reader


def lesson_events(pass_time):
    sitting = PlaySession.begin(load_scenario("points-and-keys"), "st1", "lesson")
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
    sitting = PlaySession.begin(load_scenario("first-lesson"), "st1", "practice")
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
    sitting = PlaySession.begin(load_scenario("first-lesson"), "st1", mode)
    wait(sitting)
    before_ms = sitting.run.now_ms
    sitting.pass_time(30)
    assert (sitting.run.now_ms > before_ms) == runs_on


@pytest.mark.slow
def test_a_tick_that_draws_only_the_clock_shows_what_a_whole_drawing_would():
    firsts = {scenario.place_id: scenario for scenario in map(load_scenario, reversed(bundled_exercises()))}
    for scenario in firsts.values():
        stack, shortcuts = Stack(Reader(), JournalStore()), 0
        sitting = PlaySession.begin(scenario, scenario.seat, "practice")
        stack.open(BoxScreen(stack.say, sitting))
        sitting.pace.speed = 5
        for _ in range(150):
            if advice := sitting.advice():
                sitting.act(advice.action)
            stack.repaint()
            before = stack.canvas
            stack.tick(1)
            shown, shortcuts = stack.canvas, shortcuts + (stack.canvas.inks[-1] is before.inks[-1])
            stack.repaint()
            assert (str(shown), shown.inks) == (str(stack.canvas), stack.canvas.inks)
            if sitting.run.over:
                break
        assert shortcuts


def test_waiting_in_an_exam_goes_by_the_minute_while_a_train_is_in_hand():
    sitting = PlaySession.begin(load_scenario("departure-to-milin"), "dispatcher", "exam")
    wait(sitting)
    assert sitting.run.now_ms == sitting.run.scenario.start_ms + MINUTE
