"""Whole runs by key presses alone. The exams use no hint and no typed line."""

import pytest

from scenarios import bundled_exercises, load_scenario
from tests.runs import scenario_of
from tests.screens.player import box, menu, play

PASSED = "PASSED with 100 of 100"
FROM_MILIN = "number: 7904, from: Milín, to: Březnice, arrive: 06:12, depart: 06:14, track: 3"


def test_a_newcomer_goes_from_the_menu_to_the_first_debrief_by_doing_what_the_screen_says():
    presses = []

    async def moves(player):
        await player.press("enter enter")
        while not player.sees("Debrief") and len(presses) < 100:
            [key] = [
                key for key, words in (("h", "Press h"), ("enter", "Press ⏎"), ("w", "Press w")) if player.sees(words)
            ]
            presses.append(key)
            await player.press(key)

    assert PASSED in play(menu(), moves)
    assert len(presses) < 60  # five minutes, at five seconds a key


def test_st1_takes_a_train_in_on_track_3():
    async def moves(player):
        await player.wait_for("Set the route")
        await player.press("t 1 enter l")
        await player.press("tab 2 enter tab tab tab 3 enter 4 enter 2 enter 1 enter 5 enter")  # points 2
        await player.press("shift+tab 1 enter 2 enter shift+tab shift+tab 3 enter t 3 enter")  # barriers, key, report
        await player.wait_for("one ring")
        await player.press("b 1 enter shift+tab 3 enter tab 4 enter 6 enter tab 4 enter 2 enter 1 enter b 2 enter")
        for _ in range(20):
            await player.press("w e")
            if player.sees("shows its tail signal"):
                break
        await player.press("w 1 enter 2 enter 4 enter shift+tab 6 enter 4 enter shift+tab 3 enter 1 enter")
        await player.press("tab 3 enter tab tab 1 enter 2 enter tab 5 enter 1 enter 2 enter 4 enter 3 enter")
        await player.press("shift+tab shift+tab shift+tab 2 enter")
        await player.wait_for("Debrief")

    screen = play(box(scenario_of(FROM_MILIN), "st1", "exam"), moves)
    assert PASSED in screen, screen


def test_st2_sends_a_train_to_breznice():
    async def moves(player):
        await player.wait_for("Set the route")
        await player.press("t 1 enter l shift+tab")
        await player.press("tab tab tab tab 5 enter 1 enter 2 enter 4 enter 3 enter")  # both roads, K1 for K2
        await player.press("shift+tab shift+tab 6 enter t 3 enter")
        await player.wait_for("one ring")
        await player.press("8 enter tab 5 enter 3 enter b 2 enter")
        for _ in range(20):
            await player.press("w e")
            if player.sees("shows its tail signal"):
                break
        await player.press("3 enter 5 enter shift+tab 8 enter 6 enter shift+tab 2 enter")
        await player.press("tab tab tab 3 enter 4 enter 2 enter 1 enter")
        await player.wait_for("past the crossings")
        await player.press("5 enter")
        await player.wait_for("Debrief")

    screen = play(box(scenario_of("number: 7906, to: Březnice, depart: 06:06, track: 1"), "st2", "exam"), moves)
    assert PASSED in screen, screen


def test_the_dispatcher_takes_a_train_from_milin_to_breznice():
    async def moves(player):
        await player.wait_for("Will you accept 7904")
        await player.press("t 4 enter t 2 enter")
        await player.wait_for("7904 left Milín")
        await player.press("l t 5 enter")
        await player.wait_for("St 1: Set and clear")
        await player.press("5 enter 1 enter b 1 enter")
        await player.wait_for("7904 occupied")
        while "white" in player.screen:
            await player.press("w")
        await player.press("5 enter t 7 enter t 1 enter")
        await player.wait_for("Yes, I accept")
        await player.wait_for("standing")
        await player.press("l t 5 enter")
        await player.wait_for("St 2: Set and clear for 7904 from")
        await player.press("4 enter b up enter")
        await player.wait_for("St 2: ●●")
        await player.press("tab enter")
        await player.wait_for("leaving")
        await player.press("t 6 enter")
        await player.wait_for("7904 is at Přední")
        await player.press("t 8 enter t 9 enter")
        await player.wait_for("Debrief")

    screen = play(box(scenario_of(FROM_MILIN), "dispatcher", "exam"), moves)
    assert PASSED in screen, screen


@pytest.mark.parametrize("exercise", [name for name in bundled_exercises() if len(load_scenario(name).timetable) < 4])
@pytest.mark.slow
def test_following_the_hints_passes_each_short_exercise(exercise):
    screen = play(box(exercise, mode="practice"), lambda player: player.follow_hints())
    assert PASSED in screen, screen
