import random

import pytest

from fsm import Action, Railway
from fsm.core.phrase import Phrase
from fsm.view import PlaceState
from scenarios import load_scenario
from tests.runs import scenario_from
from tests.screens.player import box, menu, play
from tui.box.desk import Desk
from tui.drawing.canvas import Canvas
from tui.knowledge import Knowledge
from tui.words.reader import LANGUAGES, Reader


def seen(app, keys, **settings):
    return " ".join(play(app, keys, **settings).split())


def test_a_refusal_says_what_holds_the_thing():
    assert "Key block-ML will not come out: block ML must be white" in seen(box("departure-to-milin"), "3 enter")


def test_the_czech_number_row_selects_like_digits():
    assert play(box("first-lesson"), "tab ě enter") == play(box("first-lesson"), "tab 2 enter")
    assert "In hand: ■2t/2" in play(box("first-lesson"), "tab ě enter")


@pytest.mark.parametrize("seat", ["st1", "st2", "dispatcher"])
@pytest.mark.parametrize(("width", "shelf_rows"), [(80, 6), (120, 9)])
@pytest.mark.slow
def test_arrow_keys_alone_reach_every_move_of_a_seat(seat, width, shelf_rows):
    railway = Railway(load_scenario("first-lesson").station.site)
    desk, chance, reached = Desk(Knowledge(PlaceState(railway), (), print), seat, Reader()), random.Random(1), set()
    possible = [move for move in railway.site.apparatus.moves if move.seat == seat and move.needs.holds(railway.states)]
    wanted = {Action(*move[:4]) for move in possible if move.verb != "give"}
    desk.arrange(width, shelf_rows)
    for _ in range(5000):
        desk.draw(Canvas(width, 20), shelf_rows, None, active=True)
        desk.move(chance.choice(["up", "down", "left", "right"]))
        reached.add(desk.selected)
        if len(reached) > 20 and reached >= wanted:
            break
    assert len(reached) > 20
    assert reached >= wanted


def test_a_wrong_value_can_be_said_and_practice_reports_it_at_once():
    screen = seen(box("first-lesson", mode="practice"), "w t 1 3 enter")
    assert "You: 7902 from Milín onto track 3," in screen
    assert "✗ The read-back for train 7902 was not what had been ordered" in screen


def test_an_exam_gives_neither_hints_nor_findings_until_the_debrief():
    async def moves(player):
        await player.wait_for("Set the route")
        await player.press("t 1 3 enter")
        assert not player.sees("✗")
        await player.press("h")
        assert player.sees("An exam gives no hints.")
        assert "»" not in player.screen
        await player.press("m")
        assert not player.sees("✗")
        await player.press("escape q 2")

    assert "The read-back for train 7902 was not" in play(box("first-lesson", mode="exam"), moves)


def test_the_typed_line_completes_words_and_keeps_a_misspelt_one_for_mending():
    assert "61.073 ━ down" in seen(box("first-lesson"), ": l o w tab 6 1 tab enter")
    screen = seen(box("first-lesson"), ": p u l space M L enter")
    assert "Did you mean pull?" in screen
    assert ": pul ML" in screen


def test_another_seat_cannot_be_worked_from_the_typed_line():
    async def moves(player):
        await player.type("st2: lower 59.506")

    app = box("first-lesson")
    assert "You hold only this seat." in play(app, moves)


def test_a_click_selects_and_a_second_click_operates():
    async def moves(player):
        y, line = next((y, line) for y, line in enumerate(player.screen.splitlines()) if "60.668 ┃" in line)
        for _ in range(2):
            assert not player.sees("down")
            await player.pilot.click(offset=(line.index("60.668"), y))

    assert "60.668 ━ down" in play(box("first-lesson"), moves)


def test_a_seat_sees_only_the_trains_in_its_view():
    async def moves(player):
        await player.follow_hints(until="7902▶")
        await player.press("s")
        assert player.sees("St 2")
        assert not player.sees("7902▶")

    play(box("first-lesson", "all"), moves)


@pytest.mark.parametrize(("key", "words"), [("?", "Work the selected thing"), ("g", "Glossary"), ("i", "Timetable")])
def test_help_glossary_and_briefing_are_one_key_away_and_one_key_back(key, words):
    assert words in seen(box("departure-to-milin"), key)
    assert play(box("first-lesson"), f"{key} escape") == play(box("first-lesson"), "")


def test_the_language_can_be_changed_in_mid_run():
    assert play(box("first-lesson"), "w c") == play(box("first-lesson", lang="cs"), "w")
    assert "Ústřední zámek" in play(box("first-lesson"), "c")


def test_the_briefing_chooses_the_seat_and_the_mode():
    header = play(menu(), "enter s m enter").splitlines()[0]
    assert "St 2" in header
    assert "practice" in header


def test_the_debrief_leads_back_to_the_menu_or_to_another_try():
    assert "Next is number 1." in play(box("first-lesson"), "q 2 m")
    assert "Next is number 1." in play(menu(), "enter enter q 2 m")
    assert "06:00:00" in play(box("first-lesson"), "w q 2 r enter")


def test_markup_and_escape_sequences_in_a_file_stay_text():
    text = load_scenario("first-lesson").text.replace("Your first train", '"[red]<b>\\e[2J=1+1 漢字"')
    screen = play(box(scenario_from(text)), "i")
    assert "[red]<b>�[2J=1+1 漢字" in screen
    assert "\x1b" not in screen


def test_a_window_that_is_too_small_says_so():
    assert "at least 80×24" in seen(box("first-lesson"), "h down enter", size=(60, 20))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_no_run_of_keys_breaks_the_screen(seed):
    chance = random.Random(seed)
    keys = [*"hhhwwwtblesonnmff:i?gc,.123456789ak", *["enter"] * 9, "up", "down", "left", "right", "tab", "space"]

    async def moves(player):
        for _ in range(400):
            await player.press(chance.choice(keys) if chance.random() > 0.1 else "escape")
            await player.press("1" if leaving(player) else "")
            assert len(player.screen.splitlines()) == size[1]

    def leaving(player):
        return any(player.sees(Reader(code)(Phrase("Leave?"))) for code in LANGUAGES)

    size = chance.choice([(80, 24), (97, 31), (120, 40), (200, 60)])
    play(box("crossing-of-trains", ("all", "st1", "st2")[seed % 3], lang=("en", "cs")[seed % 2]), moves, size)
