import pytest

from tests.journal.sittings import begun, faulty_run, good_run
from tests.screens.player import Player, box, menu, replay_of

SIZES = pytest.mark.parametrize("size", [(80, 24), (120, 40)], ids=["80x24", "120x40"])


def after(moves):
    async def run_before(pilot):
        await pilot.pause()
        await moves(Player(pilot))
        await pilot.pause()

    return run_before


@SIZES
@pytest.mark.parametrize(
    ("seat", "exercise", "until"),
    [
        ("st1", "points-and-keys", "» Look for a train's tail"),
        ("st2", "arrival-from-breznice", "» Ring the bell 2×"),
        ("dispatcher", "crossing-of-trains", "» Release block ML"),
    ],
    ids=["st1", "st2", "dispatcher"],
)
def test_each_seat_at_work(snap_compare, seat, exercise, until, size):
    moves = after(lambda player: player.follow_hints(until))
    assert snap_compare(box(exercise, seat, "lesson"), terminal_size=size, run_before=moves)


def test_the_telephone_in_czech(snap_compare):
    assert snap_compare(box("dispatchers-desk", lang="cs"), run_before=after(lambda player: player.press("w h")))


def test_the_menu(snap_compare):
    assert snap_compare(menu())


def test_the_menu_with_progress(snap_compare):
    good_run()
    faulty_run("points-and-keys")
    begun("through-run").leave()
    assert snap_compare(menu())


def test_a_replay_at_a_finding(snap_compare):
    assert snap_compare(replay_of(faulty_run()), run_before=after(lambda player: player.press("n")))


def test_the_graph_of_two_trains_that_cross(snap_compare):
    good_run("crossing-of-trains")
    assert snap_compare(menu(), run_before=after(lambda player: player.press("r enter t")))


def test_a_passed_debrief(snap_compare):
    assert snap_compare(box("first-lesson"), run_before=after(lambda player: player.follow_hints()))


def test_a_failed_debrief(snap_compare):
    async def moves(player):
        await player.follow_hints(until="» Ring the bell 2×")
        await player.type("raise 60.668")
        await player.press("b 2 enter")
        await player.follow_hints(skipping="» Lower barriers 60.668")

    assert snap_compare(box("first-lesson", mode="practice"), run_before=after(moves))
