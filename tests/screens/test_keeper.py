import pytest

from tests.junction.cases import BRANCH, UP, junction
from tests.screens.player import box, play
from tests.screens.test_snapshots import SIZES, after


@SIZES
def test_the_keeper_at_work(snap_compare, size):
    moves = after(lambda player: player.follow_hints("» Ring the bell 2×"))
    assert snap_compare(box(junction(*BRANCH), "keeper", "lesson"), terminal_size=size, run_before=moves)


def test_a_train_is_passed_in_an_exam_by_the_panels_alone():
    async def moves(player):
        await player.wait_for("Yes, I accept 1")
        await player.press("t 2 enter")
        await player.wait_for("one ring")
        await player.press("b enter tab 3 enter 4 enter shift+tab 4 enter l tab 8 enter b 2 enter")
        await player.wait_for("TL■")
        for _ in range(40):
            await player.press("e")
            if not player.sees("No tail signal to see"):
                break
            await player.type("wait 3")
        await player.press("enter shift+tab 1 enter t 1 enter t 4 enter b 3 enter")
        await player.wait_for("Understood")
        await player.type("wait 20")
        await player.press("w tab 4 enter 3 enter")
        await player.wait_for("1 is at Březnice")
        await player.press("t 5 enter")
        await player.wait_for("Debrief")

    screen = play(box(junction(*UP), "keeper", "exam"), moves)
    assert "PASSED with 100 of 100" in screen, screen


@pytest.mark.parametrize("exercise", ["onto-the-branch", "calling-on", "two-permits", "trips", "closing-time"])
@pytest.mark.slow
def test_the_hints_play_each_situation_to_full_marks(exercise):
    screen = play(box(exercise, mode="lesson"), lambda player: player.follow_hints())
    assert "PASSED with 100 of 100" in screen, screen
