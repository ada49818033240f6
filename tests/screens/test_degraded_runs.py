"""Graded runs under a fault, by keys: the screen in mid-fault, and the debriefs of a right and a wrong run."""

import pytest

from tests.runs import scenario_of
from tests.screens.player import box
from tests.screens.test_snapshots import SIZES, after

PASSED = "PASSED with 100 of 100"
RUNS = {
    "telephone": (
        "title: The box telephone is dead",
        "seat: st2",
        "number: 7907, from: Březnice, arrive: 06:12, track: 3",
        'faults: [{kind: box-phone, target: st2, when: "st2: read-back", for: 15}]',
    ),
    "recorder": (
        "title: The recorder fails",
        "books: true",
        "number: 7905, from: Březnice, to: Milín, arrive: 06:14, depart: 06:18, track: 1",
        "faults: [{kind: recorder, at: 06:01, until: 06:24}]",
    ),
    "permit": (
        "title: Running by permit",
        "number: 7912, from: Milín, to: Březnice, arrive: 06:16, depart: 06:24, track: 1",
        "number: 7913, to: Milín, depart: 06:18, track: 3",
        "faults: [{kind: no-contact, target: Milín, at: 06:00, until: 06:54}]",
    ),
}
# The step at which the fault is in full swing, and what the screen must then say.
MID_FAULT = {
    "telephone": ("» Walk over and report", "box telephone: announced"),
    "recorder": ("» Write down: A box's report", "recorder: worked round"),
    "permit": ("» Write order V", "Milín: permit here"),
}
# What is pressed there instead, and the finding that it earns.
WRONG = {
    "telephone": ("escape t 3 enter", "Train 7907 was reported from the box."),
    "recorder": ("h right 0 5 3 0 enter", "should have read 06:08"),
    "permit": ("escape o 1 enter", "Train 7913 left without order V."),
}
EACH_RUN = pytest.mark.parametrize("run", RUNS)


def begun(run, mode="practice"):
    return box(scenario_of(*RUNS[run]), mode=mode)


@SIZES
@EACH_RUN
def test_the_screen_in_mid_fault(snap_compare, run, size):
    step, words = MID_FAULT[run]

    async def moves(player):
        await player.follow_hints(step)
        await player.press("escape n" if player.sees("Train register") else "")
        assert player.sees(words), player.screen

    assert snap_compare(begun(run, "lesson"), terminal_size=size, run_before=after(moves))


@EACH_RUN
def test_the_debrief_of_a_right_run(snap_compare, run):
    async def moves(player):
        await player.follow_hints()
        assert player.sees(PASSED), player.screen

    assert snap_compare(begun(run), run_before=after(moves))


@EACH_RUN
def test_the_debrief_of_a_wrong_run(snap_compare, run):
    keys, finding = WRONG[run]

    async def moves(player):
        await player.follow_hints(MID_FAULT[run][0])
        await player.press(keys)
        await player.follow_hints()
        assert player.sees(finding), player.screen
        assert not player.sees(PASSED)

    assert snap_compare(begun(run), terminal_size=(80, 30), run_before=after(moves))


@SIZES
def test_the_train_register_while_the_recorder_is_out(snap_compare, size):
    async def moves(player):
        await player.follow_hints("» Write down: Departure")
        await player.press("h enter")

    assert snap_compare(begun("recorder", "lesson"), terminal_size=size, run_before=after(moves))
