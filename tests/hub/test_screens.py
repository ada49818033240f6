"""Each seat of the hub, played by key presses, and its large diagram."""

import re

import pytest

from fsm.core.clock import time_of_day
from tests.hub.timetables import scenario
from tests.hub.typist import keys_for
from tests.screens.player import box, play
from tests.screens.test_snapshots import SIZES, after

PASSED = "PASSED with 100 of 100"
# Each seat's lesson, and a step of it at which the seat's own equipment is at work.
LESSONS = {
    "st1": ("hradec-south-box", "» Put the lever of signal OL back"),
    "st2": ("hradec-north-box", "» Clear signal HS"),
    "line-dispatcher": ("hradec-five-lines", "» Report a departure"),
    "station-dispatcher": ("hradec-panel", "» Set the route from Lc2"),
}
EACH_SEAT = pytest.mark.parametrize("seat", LESSONS)
LARGE = (160, 50)


async def work_unaided(player, until=lambda sitting: False):
    """Do what a colleague would, by the menus and forms. The screen is asked for no hint."""
    screen = player.app.stack.front
    for _ in range(3000):
        if player.app.stack.front is not screen or until(screen.sitting):
            return
        if advice := screen.sitting.run.hint(screen.sitting.seat):
            for key in keys_for(screen, advice.action):
                await player.press(key)
        else:
            await player.type("wait 10") if screen.sitting.mode == "exam" else await player.press("w")
    raise AssertionError(player.screen)


def is_busy(sitting):
    return sitting.run.now_ms > time_of_day("06:54") and sitting.railway.states["signal:PL"] == "clear"


def at_the_peak(keys):
    async def moves(player):
        await work_unaided(player, is_busy)
        await player.press(keys)

    return moves


@SIZES
@EACH_SEAT
def test_each_seat_at_work(snap_compare, seat, size):
    exercise, step = LESSONS[seat]

    async def moves(player):
        await player.follow_hints(step)
        await player.press("h" if player.sees("Press h to go there") else "")

    assert snap_compare(box(exercise, seat, "lesson"), terminal_size=size, run_before=after(moves))


@EACH_SEAT
@pytest.mark.slow
def test_each_seats_lesson_is_followed_to_full_marks(seat):
    assert PASSED in play(box(LESSONS[seat][0], seat, "lesson"), lambda player: player.follow_hints())


@pytest.mark.slow
@EACH_SEAT
def test_each_seat_passes_an_exam_without_a_hint(seat):
    assert PASSED in play(box(LESSONS[seat][0], seat, "exam"), work_unaided)


@pytest.mark.parametrize("exercise", ["depot-engines", "hand-cranks", "crossings", "on-paper", "permits", "dead-wire"])
@pytest.mark.slow
def test_the_hints_lead_through_shunting_and_each_kind_of_fault(exercise):
    assert PASSED in play(box(f"hradec-{exercise}", mode="lesson"), lambda player: player.follow_hints())


def test_a_box_lets_a_train_in_by_its_panels_alone():
    async def moves(player):
        await player.wait_for("Set the route")
        await player.press("tab enter enter")  # the order's heading opens the read-back
        assert player.sees("You: 1 from Opatovice")
        await player.press("down enter enter l shift+tab")
        assert player.sees("Your area is clear.")
        await player.wait_for("┃ Op-1")
        await player.type("wait 10")
        await player.press("1 enter 2 enter 3 enter")
        await player.wait_for("OL▶")
        await player.type("wait 06:09")
        await player.press("e enter 3 enter 4 enter")
        await player.type("wait 20")
        await player.press("1 enter")
        await player.wait_for("Debrief")

    assert PASSED in play(box(scenario("from: Opatovice, arrive: 06:08, track: 1"), "st1", "exam"), moves)


def test_a_route_is_set_by_its_start_and_end_and_is_released_section_by_section():
    seen = []

    async def moves(player):
        await player.follow_hints("» Set the route from Lc2")
        await player.press("escape r l c 2 space l 1 3")
        assert player.sees("Set the route from Lc2 to L13.")
        assert "┅┅" in player.screen
        await player.press("up enter")
        await player.follow_hints("» Start a standing train")
        await player.press("enter tab")
        for _ in range(60):
            seen.extend(
                line.split("6250")[1].split("║")[0].split() for line in player.screen.splitlines() if "Lc2-L2" in line
            )
            await player.type("wait 1")

    play(box("hradec-panel", mode="practice"), moves)
    assert (seen[0], seen[-1]) == (["━V53", "━V55", "━V59XA"], ["─V53", "─V55", "═V59XA"])
    assert ["─V53", "═V55", "═V59XA"] in seen


def test_a_route_is_set_with_the_mouse():
    async def moves(player):
        await player.press("/ l c 6 enter")
        for name in ("Lc6", "L6"):
            y, line = next((y, line) for y, line in enumerate(player.screen.splitlines()) if f"{name}■" in line)
            await player.pilot.click(offset=(line.index(f"{name}■"), y))
        await player.press("enter")

    assert "Lc6▶" in play(box("hradec-panel", mode="practice"), moves, (120, 40))


def test_a_counted_command_is_given_only_once_its_confirmation_is_typed():
    async def moves(player):
        await player.press("r l c 6 enter f 7 enter enter a s d enter")
        assert player.sees("Force the release of the route from Lc6 to L6.")
        assert player.sees("Its counter goes to 1.")
        assert "Lc6▶" in player.screen
        await player.press("x a s d f enter tab")

    screen = play(box("hradec-panel", mode="practice"), moves)
    assert "release 1" in screen
    assert "Lc6▶" not in screen


def test_a_refusal_says_what_holds_the_thing():
    screen = play(box("hradec-south-box", mode="practice"), "2 enter")
    assert "Route block OL will not move: block OL must be white, not red" in " ".join(screen.split())


def test_the_register_fills_itself_in_until_it_stops():
    trains = "from: Opatovice, arrive: 06:08, track: 1", "from: Všestary, arrive: 06:30, track: 5"
    run = scenario(*trains, more="faults: [{kind: register, at: 06:15}]")

    async def moves(player):
        await player.follow_hints("» Write down")
        assert player.sees("Train register")
        await player.press("escape escape tab")

    screen = play(box(run, "line-dispatcher"), moves, (120, 40))
    assert "2←Vs" not in screen
    assert re.search(r"1←Op +(06:0\d +){5}1", screen)
    assert "Stopped. Press n, and write on paper." in screen


@pytest.mark.parametrize(
    ("keys", "size"),
    [("", LARGE), ("v", LARGE), ("v v", LARGE), ("v v", (80, 24))],
    ids=["desk", "large", "overview", "small"],
)
@pytest.mark.slow
def test_the_diagram_at_the_peak(snap_compare, keys, size):
    assert snap_compare(box("hradec-morning-peak"), terminal_size=size, run_before=after(at_the_peak(keys)))


def test_the_diagram_scrolls_to_each_of_its_ends():
    def seen(keys):
        return play(box("hradec-panel"), keys)

    ends = {"Opatovice ─": "shift+left " * 20, "─ Předměřice": "v " + "right " * 30}
    ends |= {"(40b)": "/ 8 enter" + " shift+up" * 20 + " shift+right" * 4, "(59)": "/ 8 enter v " + "down " * 20}
    assert [name for name in ends if name in seen("")] == []
    assert [name for name, keys in ends.items() if name not in seen(keys)] == []


@pytest.mark.parametrize(
    ("typed", "drawn"),
    [
        ("v s", "■VS"),
        ("s e 1 8", "▪Se18"),
        ("5 7", "(57)"),
        ("d k v", "(DKV)"),
        ("ř ý", "(57)"),
        ("1 0 9 x a", "109XA"),
    ],
)
def test_the_diagram_jumps_to_a_name(typed, drawn):
    assert drawn not in play(box("hradec-panel"), "")
    assert drawn in play(box("hradec-panel"), f"/ {typed} enter")


def test_the_diagram_jumps_to_a_train_and_says_when_a_name_is_unknown():
    assert "◀60143" not in play(box("hradec-morning-peak"), "")
    assert "◀60143" in play(box("hradec-morning-peak"), "/ 6 0 1 enter")
    assert "nothing here has that name" in play(box("hradec-morning-peak"), "/ q q")


def test_an_occupied_track_has_a_sign_of_its_own_in_ascii():
    app = box("hradec-morning-peak")
    play(app, "/ 9 enter")
    in_unicode = str(app.stack.canvas)
    app.stack.press("f2")
    assert "══(9)══" in in_unicode
    assert "xx(9)xx" in str(app.stack.canvas)


def test_a_ringing_crossing_in_czech(snap_compare):
    async def moves(player):
        await player.follow_hints("» Push in the alarm button")
        await player.press("h c")

    assert snap_compare(box("hradec-crossings", mode="lesson"), run_before=after(moves))
