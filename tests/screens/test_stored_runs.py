"""The menu's progress, the list of runs and the replay, by key presses."""

import json
import re
from pathlib import Path

import pytest

from fsm.core import settings
from fsm.core.clock import hhmmss
from scenarios import load_journal, load_scenario
from scenarios.journal.store import JournalStore
from tests.journal.sittings import faulty_run, good_run
from tests.runs import scenario_from
from tests.screens.player import box, menu, play, replay_of


def chosen(screen):
    return " ".join(re.search(r"▸(.*?)║", screen)[1].split())


def clock(screen):
    return re.search(r"\d\d:\d\d:\d\d", screen.splitlines()[0])[0]


def four_courses():
    lesson = load_scenario("first-lesson")
    return [
        lesson._replace(id=f"{name}-{number}", station=lesson.station._replace(id=name, name=name))
        for name, count in (("Tochovice", 27), ("Hradec Králové", 6), ("Točník", 4), ("Přední Poříčí", 3))
        for number in range(count)
    ]


def test_the_menu_shows_the_best_result_and_opens_at_the_next_exercise():
    faulty_run()
    assert re.fullmatch(r"1 Your first train .* ✗ 70", chosen(play(menu(), "")))
    good_run()
    faulty_run()
    screen = play(menu(), "")
    assert re.search(r"1  Your first train .* ✓ 100", screen)
    assert re.search(r"Passed: 1 of 31\. Next is number 2\.", screen)
    assert chosen(screen).startswith("2 ")


def test_passing_an_exercise_moves_the_menu_on_to_the_next():
    async def moves(player):
        await player.press("enter enter")
        await player.follow_hints()
        await player.press("m")
        await player.pilot.pause()

    assert chosen(play(menu(), moves)).startswith("2 ")


def test_a_scenario_that_only_shares_an_exercises_name_does_not_count_for_it():
    lesson = load_scenario("first-lesson")
    good_run(lesson._replace(text=lesson.text + "\npass-mark: 0\n"))
    assert "✓" not in play(menu(), "")


def test_every_exercise_of_four_places_can_be_reached_on_the_smallest_screen():
    def after(keys):
        return play(menu(exercises=four_courses()), keys)

    assert "[Tochovice]  Hradec Králové  Točník  Přední Poříčí" in after("")
    assert "↓ 16" in after("")
    assert [chosen(after(keys)).split()[0] for keys in ("end", "2 5", "ě ř", "2 9", "left end")] == [
        *("27", "25", "25", "9", "3")
    ]
    assert "[Hradec Králové]" in after("right")


def test_a_run_kept_for_later_is_resumed_from_the_menu_where_it_stood():
    async def moves(player):
        await player.type("lower 61.073")
        before = clock(player.screen)
        await player.press("q 3")
        await player.pilot.pause()
        assert player.sees("Unfinished runs: 1.")
        await player.press("r enter")
        assert (clock(player.screen), player.sees("╪")) == (before, True)
        await player.follow_hints()
        assert player.sees("PASSED")
        await player.press("m")
        await player.pilot.pause()
        assert not player.sees("Unfinished")

    play(box("first-lesson"), moves)
    assert len(JournalStore().summaries()) == 1


def test_a_stored_debrief_is_opened_from_the_menu_and_an_unreadable_file_is_counted():
    faulty_run()
    (JournalStore().folder / "notes.jsonl").write_text("hello")
    assert "Unreadable journals: 1." in play(menu(), "r")
    assert "70 of 100" in play(menu(), "r enter")
    assert "Planned and actual running" in play(menu(), "r enter t")


def test_a_run_that_this_release_plays_differently_says_so_and_still_has_a_way_on(monkeypatch):
    path = Path(good_run().file)
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:-9]))
    monkeypatch.setattr(settings, "BELL_S", settings.BELL_S + 900)
    screen = " ".join(play(menu(), "r enter").split())
    assert "The run goes on from 06:" in screen
    assert "Central lock" in screen


def test_a_replay_of_an_altered_journal_says_so_where_it_cannot_be_drawn():
    path = Path(good_run().file)
    path.write_bytes(path.read_bytes().replace(b'"accepted"', b'"melted"'))
    assert "The journal is damaged" in " ".join(play(menu(), "r enter p s s s down").split())


def test_a_replay_steps_back_to_exactly_what_it_showed():
    async def moves(player):
        seen = []
        while not player.sees("The replay ends here.") and len(seen) < 100:
            seen.append(player.screen)
            await player.press("right")
        assert len(set(seen)) == len(seen) > 15
        assert any("St 1: Pull lever ML." in screen for screen in seen)
        for screen in reversed(seen):
            await player.press("left")
            assert player.screen == screen

    play(replay_of(good_run()), moves)


def test_a_replay_jumps_to_a_finding_and_the_run_is_put_right_from_before_it():
    failed = faulty_run()
    (finding,) = failed.grade().findings

    async def moves(player):
        await player.press("n")
        assert clock(player.screen) == hhmmss(finding.time_ms)
        assert player.sees(f"✗ {finding.what}")
        await player.press("n")
        assert player.sees("There is no later finding.")
        for _ in range(30):
            await player.press("" if player.sees("St 1: Lower barriers 61.073.") else "left")
        assert player.sees("St 1: Lower barriers 61.073.")
        await player.press("left t")
        await player.follow_hints()
        assert player.sees("Taken over from a replay")
        assert player.sees("PASSED with 100")
        await player.press("m")
        await player.pilot.pause()
        assert chosen(player.screen).endswith("✗ 70")  # half a run is no pass

    play(replay_of(failed), moves)
    assert load_journal(failed.file) == failed


def test_there_is_nothing_to_take_over_at_the_end():
    assert "The run is over here." in play(replay_of(good_run()), "end t")


@pytest.mark.parametrize("keys", ["r", "r enter", "r enter r"])
def test_an_odd_title_stays_text_in_the_list_and_the_debrief(keys):
    text = load_scenario("first-lesson").text.replace("Your first train", json.dumps("[red]<b>\x1b[2J=1+1"))
    good_run(scenario_from(text))
    assert "[red]<b>�[2J=1+1" in play(menu(), keys)
