from tests.runs import scenario_of
from tests.screens.player import box, play
from tests.screens.test_snapshots import SIZES, after

TRAIN = "number: 88540, from: Milín, to: Březnice, arrive: 06:10, depart: 06:45, track: 1, length: 60"
SET_DOWN = scenario_of(f"{TRAIN}, shunt: {{track: 2, set-down: 30}}")
PICK_UP = scenario_of(f"{TRAIN}, shunt: {{track: 2, pick-up: 30}}", "vehicles: [{track: 2, length: 30}]")


@SIZES
def test_the_shunter_at_work(snap_compare, size):
    moves = after(lambda player: player.follow_hints("» Call train 88540 onto track 2"))
    assert snap_compare(box(PICK_UP, "shunter", "lesson"), terminal_size=size, run_before=moves)


def test_wagons_are_set_down_in_an_exam_by_the_panels_alone():
    to_vk2, to_6 = "tab " * 4, "tab " * 6  # from points 6, and from the calls

    async def moves(player):
        await player.wait_for("(1) standing")
        await player.press("1 enter")
        await player.wait_for("Here is key ring")
        await player.press("tab 1 enter")
        await player.wait_for("awaits a call")
        await player.press(f"tab tab 2 enter {to_vk2 * 2} 2 enter 3 enter")  # off the ring, into Vk2
        await player.press("shift+tab shift+tab shift+tab shift+tab 3 enter 4 enter 2 enter 1 enter")
        await player.press(f"{to_vk2} 1 enter tab tab 2 enter")
        await player.wait_for("awaits a call")
        await player.press("tab 1 enter shift+tab 5 enter 1 enter")  # chocks, uncouple, draw out
        await player.wait_for("awaits a call")
        assert player.sees("◢▭")
        await player.press(f"{to_6} 1 enter {to_vk2} 1 enter tab tab 3 enter")
        await player.wait_for("(1) standing")
        await player.press(f"{to_6} 2 enter 4 enter 3 enter {to_vk2} 3 enter 2 enter tab tab tab tab 2 enter")
        await player.press("o 1 enter t 2 enter")
        await player.wait_for("Debrief")

    screen = play(box(SET_DOWN, "shunter", "exam"), moves)
    assert "PASSED with 100 of 100" in screen, screen


def test_the_hints_pick_wagons_up():
    screen = play(box(PICK_UP, "shunter", "practice"), lambda player: player.follow_hints())
    assert "PASSED with 100 of 100" in screen, screen


def test_standing_wagons_are_drawn_and_seen_as_wagons_and_not_as_a_train():
    screen = play(box(PICK_UP, "dispatcher", "practice"), "l")
    assert "◢▭" in screen
    assert "Wagons stand on track 2." in screen
    assert "W2" not in screen


def test_a_shunter_with_no_job_no_bell_and_no_books_is_told_so():
    idle = scenario_of(TRAIN)
    assert "No more shunting is booked." in play(box(idle, "shunter"), "")
    assert "There is no bell here." in play(box(idle, "shunter"), "b")
    assert "This seat keeps no books." in play(box(idle, "shunter"), "n")
