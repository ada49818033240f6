"""A line at the screen, over SSH, at the command line and in its journal."""

import asyncio
from pathlib import Path

import pytest

from fsm.events import At, Said
from scenarios import Run, load_journal, load_scenario
from scenarios.journal.store import JournalStore
from tests.classroom.school import in_a_loop
from tests.files.checking import SAMPLES
from tests.joined.lines import DOWN, TWO_STATIONS, line_of
from tests.journal.sittings import begun, good_run, work
from tests.journal.test_resuming import cut, gist, line_ends, resumed_and_finished
from tests.screens.player import box, play, replay_of
from tests.screens.test_snapshots import SIZES, after
from tools.mutation import mutants
from tui.play_session import PlaySession
from tui.replay import Replay
from tui.reports.debrief import Debrief
from tui.words.reader import Reader

PASSED = "PASSED with 100 of 100"


def test_the_lesson_is_played_by_keys_from_seat_to_seat_at_both_places():
    async def moves(player):
        await player.follow_hints("» Give the clear-back")
        assert player.sees("PŘEDNÍ POŘÍČÍ · Keeper")
        await player.follow_hints("» Repeat a clear-back")
        assert player.sees("TOCHOVICE · Dispatcher")
        assert player.sees("Přední Poříčí: ")
        await player.follow_hints()

    assert PASSED in play(box("both-ends"), moves)


def test_a_typed_line_can_name_a_seat_at_the_other_place():
    async def moves(player):
        await player.type("keeper: pull bolt-2")
        assert player.sees("PŘEDNÍ POŘÍČÍ · Keeper")
        await player.press("s")

    app = box("both-ends", mode="practice")
    assert "TOCHOVICE · Dispatcher" in play(app, moves)


@SIZES
@pytest.mark.parametrize("until", ["» Give the clear-back", "» Repeat a clear-back"], ids=["keeper", "dispatcher"])
@pytest.mark.slow
def test_one_clear_back_at_each_end(snap_compare, until, size):
    assert snap_compare(box("both-ends"), terminal_size=size, run_before=after(lambda p: p.follow_hints(until)))


def test_the_replay_goes_from_place_to_place():
    async def moves(player):
        await player.press("s s s s")
        assert player.sees("PŘEDNÍ POŘÍČÍ · Keeper")
        await player.press("right right")

    assert "Březnice: Accept a train" in play(replay_of(good_run("both-ends")), moves)


@pytest.mark.slow
@in_a_loop
async def test_two_people_over_ssh_work_one_place_each(school):
    async with school.open():
        ana, ben, teacher = [await school.sign_in(name) for name in ("ana", "ben", "teacher")]
        await ana.press("left left 1 s enter enter")
        await ben.press("left left 1 s enter 4")
        await ana.wait_for("Dispatcher: ana · Keeper: ben")
        await teacher.press("d enter")
        for _ in range(5):
            await teacher.press("" if teacher.sees("Watching ben") else "s")
        assert teacher.sees("PŘEDNÍ POŘÍČÍ · Keeper")
        await ana.press("space")
        await asyncio.gather(ana.follow_hints(), ben.follow_hints())
    assert sorted((g.person, g.seats, g.passed) for g in school.grades()) == [
        ("ana", "dispatcher", True),
        ("ben", "keeper", True),
    ]
    journal = load_journal(*school.journals("ana"))
    calls = [e for e in journal.events if isinstance(e, Said) and e.action.verb == "clear-back"]
    assert [(e.action.seat, e.action.target, e.time_ms) for e in calls[:2]] == [
        ("keeper", "Tochovice", calls[0].time_ms),
        ("Přední Poříčí", "dispatcher", calls[0].time_ms),
    ]
    assert Replay(journal, journal.grade()).warnings == []


@pytest.mark.slow
def test_a_run_cut_at_any_change_of_place_ends_with_the_same_journal(tmp_path):
    whole = good_run("both-ends", "keeper")
    ends = line_ends(whole)
    lines = [line for event, line in zip(whole.events, whole.lines, strict=True) if isinstance(event, At)]
    assert len(lines) > 20
    for size in (ends[line + step] for line in lines[::2] for step in (-1, 0)):
        assert resumed_and_finished(cut(whole, size, tmp_path), whole) == gist(whole)


def test_a_stored_run_is_taken_over_in_a_seat_at_the_other_place():
    journal = good_run("both-ends", "dispatcher")
    began = [e for e in journal.events if isinstance(e, At) and e.place == "predni-porici"]
    for event in began[::4]:
        taken = work(PlaySession.take_over(journal, event.time_ms, ["keeper"], JournalStore()))
        assert load_journal(taken.file).grade().score == 100


def test_a_journal_holds_every_places_file_and_grades_as_the_run_did():
    scenario = line_of("number: 1, from: Příbram, to: Březnice, pass: 06:20", stations=TWO_STATIONS)
    sitting = begun(scenario, "milin-st1")
    journal = load_journal(work(sitting, lambda action: action.verb == "tail").file)
    assert journal.grade() == sitting.result()
    assert {finding.seat for finding in journal.grade().findings} == {"milin-st1"}
    assert Reader()(Debrief.of(journal).seats) == "St 1 Milín"


def test_the_sample_journal_of_a_line_opens_whole():
    result = load_journal(SAMPLES / "journal-1-line.jsonl").grade()
    assert (result.station, result.score, len(result.trains)) == ("tochovice+predni-porici", 100, 1)


def test_the_graph_has_one_unbroken_trace_from_end_to_end():
    graph = Debrief.of(good_run(line_of(DOWN), "keeper")).graph()
    assert [name for name, _ in graph.places if name != "Rožmitál"] == [
        "Milín",
        "Tochovice",
        "Přední Poříčí",
        "Březnice",
    ]
    for points in (graph.traces[0].planned, graph.traces[0].actual):
        kms = [point.km for point in points]
        assert (kms[0], kms[-1], kms) == (66.237, 54.459, sorted(kms, reverse=True))


def test_a_recorded_script_has_both_places_seats_and_gives_the_same_run(stavedlo):
    first = stavedlo("run", "line-shift", "--record", "all.txt", "--journal", "run.jsonl", "--json").objects
    assert {"keeper:", "dispatcher:"} < set(Path("all.txt").read_text(encoding="utf-8").split())
    assert stavedlo("check", "line-shift", "all.txt").status == 0
    assert stavedlo("run", "line-shift", "--script", "all.txt", "--json").objects == first
    assert stavedlo("grade", "run.jsonl", "--json").objects[0]["trains"] == first[0]["trains"]
    assert (first[0]["score"], len(first[0]["trains"])) == (100, 5)


def test_the_console_takes_seats_at_both_places(stavedlo):
    given = "keeper: status\n07:01:00 dispatcher: offer 7906 07:07\nkeeper: wait 30\nkeeper: hint\n"
    answers = stavedlo("console", "both-ends", "--json", given=given).objects
    assert [answer["ok"] for answer in answers] == [True] * 4
    assert "Tochovice: " in answers[1]["heard"][0]
    assert answers[3]["says"].startswith("keeper: noted 7906")


def test_no_action_of_the_lesson_can_be_left_out_unnoticed():
    assert [m.cue for m in mutants("both-ends", every=3) if not (m.caught or m.harmless)] == []
    assert Run(load_scenario("both-ends")).finish().score == 100
