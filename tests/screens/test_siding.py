import random

import pytest

from fsm.actions import VERBS, Action
from fsm.staffing import verbs_of
from tests.screens.player import box, play
from tests.screens.test_snapshots import SIZES, after
from tests.siding.bench import down, fault, goods, scenario_of, up
from tui.box.guesses import Guesses, slots_of
from tui.box.menus import FAULTS, OTHER_WORK, TELEPHONE
from tui.play_session import PlaySession
from tui.words.formulas import speech_for
from tui.words.reader import LANGUAGES, Reader
from tui.words.steps import instruction

ROLES = {"dispatcher": "base", "guard": "guard"}


@SIZES
def test_the_guard_at_work(snap_compare, size):
    moves = after(lambda player: player.follow_hints("» Uncouple wagon Zas"))
    assert snap_compare(box("sorting-wagons", "guard", "lesson"), terminal_size=size, run_before=moves)


@SIZES
def test_the_dispatcher_who_serves_the_siding(snap_compare, size):
    moves = after(lambda player: player.follow_hints("» Write order V for train 7505"))
    assert snap_compare(box("jammed-central-lock", "dispatcher", "lesson"), terminal_size=size, run_before=moves)


def test_the_guard_serves_the_siding_in_an_exam_by_the_panels_alone():
    def tabs(count):
        return " ".join(["tab" if count > 0 else "shift+tab"] * abs(count))

    async def moves(player):
        async def call(keys):
            await player.press(keys)
            await player.wait_for("1 standing")

        await player.wait_for("1 standing")
        await player.press("tab 2 enter 3 enter")  # the token in, Vk1/1 out
        await call("tab 1 enter")
        await player.press(f"{tabs(5)} 2 enter 1 enter 3 enter {tabs(-3)} 3 enter 4 enter 2 enter 1 enter {tabs(-1)}")
        await call(f"{tabs(-1)} 4 enter tab")
        await player.press(f"{tabs(-1)} 6 enter {tabs(7)} 1 enter")  # leave the wagon, and chock it
        assert player.sees("◢▭")
        await call(f"{tabs(-7)} 1 enter tab")
        await player.press(f"tab 1 enter 2 enter 4 enter 3 enter {tabs(3)} 1 enter 3 enter 2 enter")
        await call(f"{tabs(-5)} 3 enter tab")
        await player.press(f"{tabs(-2)} 3 enter 2 enter t 3 enter tab 7 enter")
        await player.wait_for("you are at the station")
        await player.press("o 1 enter")
        await player.wait_for("Debrief")

    screen = play(box(scenario_of(goods("return", depart="09:30")), "guard", "exam"), moves)
    assert "PASSED with 100 of 100" in screen, screen


def test_the_dispatcher_locks_a_train_in_and_passes_another_in_an_exam_by_the_panels_alone():
    async def moves(player):
        await player.press("tab 1 enter o 2 enter o 1 enter")  # PK out, to the guard, and away
        await player.wait_for("● locked in")
        await player.press("2 enter 1 enter")
        await player.wait_for("The buzzer sounds")
        await player.press("shift+tab 2 enter")
        await player.wait_for("May I unlock")
        await player.press("1 enter")
        await player.wait_for("━━━━▶")
        await player.press("tab 1 enter 2 enter tab 1 enter")
        await player.wait_for("● consent")
        await player.press("2 enter t 1 enter")
        await player.wait_for("Here is key PK")
        await player.press("shift+tab 1 enter")
        await player.wait_for("Debrief")

    screen = play(box(scenario_of(goods(), down("09:35")), "dispatcher", "exam"), moves)
    assert "PASSED with 100 of 100" in screen, screen


@pytest.mark.parametrize(
    ("exercise", "seat"),
    [("damaged-points", "guard"), ("service-on-the-permit", "dispatcher"), ("jammed-central-lock", "all")],
)
@pytest.mark.slow
def test_the_hints_lead_through_an_exercise(exercise, seat):
    screen = play(box(exercise, seat, "lesson"), lambda player: player.follow_hints())
    assert "PASSED with 100 of 100" in screen, screen


def test_the_briefing_has_the_job_sheet_and_nobody_keeps_books():
    screen = " ".join(play(box("sorting-wagons"), "i").split())
    assert "Klatovy→Točník" in screen
    assert "wagon Uacs: (ACHP) → train" in screen
    assert "This seat keeps no books." in play(box("keys-at-klatovy"), "n")


@pytest.mark.parametrize("seat", ROLES)
def test_each_verb_is_on_a_menu_or_a_panel_and_every_form_has_its_words(seat):
    sitting = PlaySession.begin(scenario_of(goods(), up("09:30")), seat, "exam")
    guesses, items = Guesses(sitting, seat), [i for m in (TELEPHONE, FAULTS, OTHER_WORK) for i in m.items[ROLES[seat]]]
    on_panels = {"move-onto", "couple", "secure", "unsecure"}
    assert {verb for verb in verbs_of(sitting.site, seat) if VERBS[verb].roles} - on_panels <= {
        item.verb for item in items
    }
    for item in items:
        guessed = guesses.filled(Action(seat, item.verb))
        for slot in slots_of(guessed, sitting.site):
            for action in (guessed._replace(**{slot.field: value}) for value in guesses.options(guessed, slot)):
                assert all(Reader(code)(instruction(action, sitting.railway)) for code in LANGUAGES)
                assert "not yours" not in str(sitting.railway.refusal(action))
                if VERBS[action.verb].group in ("line", "radio"):
                    assert all(speech_for(action, sitting.place.station, sitting.railway.services))


@pytest.mark.parametrize("seat", ROLES)
@pytest.mark.parametrize("train", [goods(), up("09:30")], ids=["goods", "through"])
@pytest.mark.slow
def test_no_run_of_keys_breaks_the_screen(seat, train):
    chance = random.Random(seat)
    scenario = scenario_of(train, fault("power", "line-block, at: 09:08, for: 9", "points, target: 1"))
    keys = [*"ffttoonhhww1234567890abcde", *["enter"] * 9, "up", "down", "left", "right", "tab", "tab"]

    async def moves(player):
        for _ in range(300):
            await player.press(chance.choice(keys))
            assert len(player.screen.splitlines()) == 24

    play(box(scenario, seat, "practice"), moves)
