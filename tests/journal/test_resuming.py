"""A run cut off anywhere goes on as if it never had been."""

import json
import os
import sys
from datetime import datetime, timedelta
from itertools import accumulate
from pathlib import Path

import pytest

from fsm.core.clock import NEVER, SECOND
from fsm.core.phrase import InputError
from scenarios import Run, Scenario, load_journal, load_scenario
from scenarios.journal.playback import rebuild
from scenarios.journal.store import JournalStore
from tests.journal.sittings import begun, faulty_run, good_run, own_actions, work
from tools.mutation import short_exercises
from tools.terminal import running
from tui.play_session import PlaySession
from tui.replay import Replay


def cut(journal, size, folder):
    path = folder / "cut.jsonl"
    path.write_bytes(Path(journal.file).read_bytes()[:size])
    return path


def line_ends(journal):
    return list(accumulate(map(len, Path(journal.file).read_bytes().splitlines(keepends=True))))


def resumed_and_finished(path, whole):
    """The person does whatever the file does not yet hold, each thing when they did it in the whole run."""
    done = len(own_actions(load_journal(path)))
    sitting = PlaySession.resume(path, JournalStore())
    for began in own_actions(whole)[done:]:
        sitting.run.advance(began.time_ms)
        sitting.act(began.action)
    sitting.run.advance(NEVER)
    sitting.end()
    return gist(load_journal(path))


def gist(journal):
    """All that a break may not change."""
    return journal.events, journal.findings, journal.ended


@pytest.mark.slow
def test_a_run_cut_at_every_line_ends_with_the_same_events_and_grade(tmp_path):
    whole = faulty_run()
    assert whole.grade().findings
    expected = gist(whole)
    ends = line_ends(whole)[:-1]
    assert len(ends) > 150
    assert [end for end in ends if resumed_and_finished(cut(whole, end, tmp_path), whole) != expected] == []


@pytest.mark.parametrize("seat", ["dispatcher", "st2", "all"])
@pytest.mark.slow
def test_a_run_cut_in_the_middle_of_a_line_ends_the_same_in_any_seat(tmp_path, seat):
    whole = good_run("crossing-of-trains", seat)
    expected, ends = gist(whole), line_ends(whole)
    sizes = [*range(ends[0] + 1, ends[-2], (ends[-2] - ends[0]) // 25), ends[0] - 1, ends[40] - 1, ends[-1] - 2]
    assert [size for size in sizes if resumed_and_finished(cut(whole, size, tmp_path), whole) != expected] == []


@pytest.mark.parametrize("exercise", short_exercises())
@pytest.mark.slow
def test_every_exercise_resumes_from_its_middle_and_grades_as_it_did(tmp_path, exercise):
    sitting = begun(exercise, seed=3)
    whole = load_journal(work(sitting).file)
    assert whole.grade() == sitting.result()
    expected = gist(whole)
    assert resumed_and_finished(cut(whole, line_ends(whole)[len(whole.events) // 2], tmp_path), whole) == expected


def test_a_line_torn_at_any_byte_is_reported_and_skipped(tmp_path):
    whole = good_run()
    lines, ends = Path(whole.file).read_bytes().splitlines(), line_ends(whole)
    index = next(index for index in whole.lines[5:] if not lines[index - 1].isascii()) - 1  # to split a letter too
    for size in range(ends[index - 1] + 1, ends[index] - 1):
        journal = load_journal(cut(whole, size, tmp_path))
        assert journal.events == whole.events[: whole.lines.index(index + 1)]
        assert f"line {index + 1}: The last line was cut short" in str(journal.warning)


def test_an_action_that_was_under_way_is_finished_before_the_next_key(tmp_path):
    whole = good_run()
    began = next(event for event in own_actions(whole) if event.action.verb == "lower")
    sitting = PlaySession.resume(
        cut(whole, line_ends(whole)[whole.lines[whole.events.index(began)] - 1], tmp_path), JournalStore()
    )
    assert sitting.run.now_ms == began.until_ms
    assert sitting.advice().action != began.action
    sitting.leave()


def test_a_run_kept_for_later_resumes_at_the_second_when_it_was_left():
    sitting = begun()
    sitting.pass_time(7)
    sitting.leave()
    (kept,) = JournalStore().summaries()
    again = PlaySession.resume(kept.path, JournalStore())
    assert again.run.now_ms == sitting.run.scenario.start_ms + 7 * SECOND
    assert work(again).grade().score == 100
    assert load_journal(kept.path).ended


def test_a_scenario_is_drawn_again_for_the_stored_seed_and_seats(monkeypatch, tmp_path):
    def drawn(self, seed, seats=()):
        late_ms = (seed + 30 * ("st1" in seats)) * SECOND
        return self._replace(timetable=tuple(service._replace(late_ms=late_ms) for service in self.timetable))

    monkeypatch.setattr(Scenario, "drawn", drawn)
    whole = load_journal(work(begun(seed=100)).file)
    assert whole.scenario.timetable[0].late_ms == 130 * SECOND
    assert resumed_and_finished(cut(whole, line_ends(whole)[60], tmp_path), whole) == gist(whole)
    taken = work(PlaySession.take_over(whole, whole.events[60].time_ms, ["st2"], JournalStore()))
    assert load_journal(taken.file).scenario.timetable == whole.scenario.timetable


def test_a_real_process_killed_in_mid_run_keeps_what_it_had_answered(tmp_path):
    with running([sys.executable, "-m", "tui", "play", "first-lesson"], tmp_path, os.environ) as terminal:
        terminal.wait_for("Central lock")
        terminal.type("l")
        terminal.wait_for("Your area is clear")
        (stored,) = JournalStore(tmp_path / "journals").summaries()
        with pytest.raises(InputError, match="in use by another run"):
            PlaySession.resume(stored.path, JournalStore())
        terminal.type(":lower 61.073\rl")
        terminal.wait_for("╪")
    killed = load_journal(stored.path)
    assert [str(began.action) for began in own_actions(killed)[:2]] == ["st1: look", "st1: lower 61.073"]
    assert b'["left"' not in stored.path.read_bytes()  # it had no chance to say goodbye
    with running([sys.executable, "-m", "tui", "resume"], tmp_path, os.environ) as terminal:
        terminal.wait_for("╪")
    finished = load_journal(work(PlaySession.resume(stored.path, JournalStore())).file)
    assert finished.events[: len(killed.events)] == killed.events
    assert finished.grade().passed


def test_a_run_that_has_ended_is_not_resumed():
    whole = good_run()
    before = Path(whole.file).read_bytes()
    with pytest.raises(InputError, match="This run has ended"):
        PlaySession.resume(Path(whole.file), JournalStore())
    assert Path(whole.file).read_bytes() == before


def test_colleagues_who_have_changed_their_ways_do_not_upset_a_stored_run(monkeypatch):
    whole = good_run()
    monkeypatch.setattr("scenarios.colleagues.colleague.Colleague.advise", lambda self: None)
    assert rebuild(whole).past is whole


@pytest.mark.parametrize("seats", [["st1"], ["st2"], ["dispatcher"]], ids=" ".join)
@pytest.mark.slow
def test_a_run_can_be_taken_over_anywhere_and_the_new_journal_stands_alone(seats):
    whole = good_run("crossing-of-trains", "st1")
    before = Path(whole.file).read_bytes()
    for event in whole.events[5::130]:
        taken = load_journal(work(PlaySession.take_over(whole, event.time_ms, seats, JournalStore())).file)
        earlier = [event for event in whole.events if event.time_ms < taken.header.taken_over_ms]
        assert taken.events[: len(earlier)] == earlier
        assert (taken.header.mode, taken.grade().score) == ("practice", 100)
        assert Replay(taken, taken.grade()).warnings == []
    assert Path(whole.file).read_bytes() == before


def test_grading_a_journal_runs_no_railway_and_agrees_with_the_run(monkeypatch):
    whole = faulty_run()
    live = Run(load_scenario("first-lesson"), seats=["st1"])
    for began in own_actions(whole):
        live.advance(began.time_ms)
        live.perform(began.action)
    expected = live.finish().for_seats(["st1"])
    monkeypatch.delattr(Scenario, "railway")
    assert load_journal(whole.file).grade() == expected


def test_hints_and_breaks_are_stored_with_their_times():
    sitting = begun()
    sitting.begin_wait()
    sitting.go_on_waiting()
    first = sitting.take_hint()
    sitting.take_hint()
    sitting.act(first.action)
    sitting.leave()
    again = PlaySession.resume(sitting.path, JournalStore())
    second = again.take_hint()
    journal = load_journal(work(again).file)
    assert [hint.action for hint in journal.hints] == [first.action, second.action]
    assert journal.grade().as_json()["hints"] == again.result().as_json()["hints"] == 2
    lines = [json.loads(line) for line in sitting.path.read_bytes().splitlines()[1:]]
    (_, left_ms, left), (_, resumed_ms, resumed, since) = (line for line in lines if line[0] in ("left", "resumed"))
    assert left_ms == resumed_ms == sitting.run.now_ms
    for date in (left, resumed, since):
        assert abs(datetime.fromisoformat(date) - datetime.now().astimezone()) < timedelta(minutes=5)


@pytest.fixture
def every_run_is_long(monkeypatch):
    monkeypatch.setattr("tui.play_session._WORTH_A_SNAPSHOT", 0)


@pytest.mark.parametrize("exercise", ["shunting", "permit", "both-ends", "locking-in", "hradec-stabling"])
@pytest.mark.slow
def test_a_long_run_goes_on_from_its_snapshot_exactly_as_if_unbroken(every_run_is_long, monkeypatch, exercise):
    whole, sitting = good_run(exercise), begun(exercise)
    monkeypatch.delattr("tui.play_session.rebuild")
    actions = own_actions(whole)
    for index, began in enumerate(actions):
        sitting.run.advance(began.time_ms)
        if index % (len(actions) // 4) == 1:
            sitting.leave()
            sitting = PlaySession.resume(sitting.path, JournalStore())
        sitting.act(began.action)
    sitting.run.advance(NEVER)
    stored = load_journal(sitting.end().file)
    assert (gist(stored), stored.observations, stored.breaks >= 4) == (gist(whole), whole.observations, True)


@pytest.mark.parametrize("spoiled", ["journal", "snapshot", "code"])
def test_a_snapshot_that_no_longer_fits_is_not_used(every_run_is_long, monkeypatch, tmp_path, spoiled):
    sitting = begun()
    sitting.pass_time(7)
    sitting.heard.append("only in the snapshot")
    sitting.leave()
    (snapshot,) = (tmp_path / "cache").rglob("snapshots/*")
    if spoiled == "code":
        monkeypatch.setattr("scenarios.journal.snapshots._code_stamp", lambda: b"another release")
    else:
        path = sitting.path if spoiled == "journal" else snapshot
        path.write_bytes(path.read_bytes()[:-1])
    again = PlaySession.resume(sitting.path, JournalStore())
    assert (again.heard, again.run.now_ms) == (sitting.heard[:-1], sitting.run.now_ms)
    assert work(again).grade().score == 100
