"""A run cut off anywhere goes on as if it never had been."""

import os
import sys
from itertools import accumulate
from pathlib import Path

import pytest

from fsm.core import settings
from fsm.core.clock import NEVER, SECOND
from fsm.core.phrase import InputError
from fsm.events import Began
from scenarios import Run, Scenario, load_journal, load_scenario
from scenarios.journal.playback import DivergenceError, Playback
from scenarios.journal.shelf import Shelf
from tests.journal.sittings import begun, faulty_run, good_run, own_actions, work
from tools.mutation import short_exercises
from tools.terminal import running
from tui.replay import Replay
from tui.sitting import Sitting


def cut(journal, size, folder):
    path = folder / "cut.jsonl"
    path.write_bytes(Path(journal.file).read_bytes()[:size])
    return path


def line_ends(journal):
    return list(accumulate(map(len, Path(journal.file).read_bytes().splitlines(keepends=True))))


def resumed_and_finished(path, whole):
    """The person does whatever the file does not yet hold, each thing when they did it in the whole run."""
    done = len(own_actions(load_journal(path)))
    sitting = Sitting.resume(path, Shelf())
    for began in own_actions(whole)[done:]:
        sitting.run.advance(began.time_ms)
        sitting.act(began.action)
    sitting.run.advance(NEVER)
    sitting.end()
    return path.read_bytes()


def test_a_run_cut_at_every_line_ends_with_the_same_journal_byte_for_byte(tmp_path):
    whole = faulty_run()
    assert whole.grade().findings
    expected = Path(whole.file).read_bytes()
    ends = line_ends(whole)[:-1]
    assert len(ends) > 150
    assert [end for end in ends if resumed_and_finished(cut(whole, end, tmp_path), whole) != expected] == []


@pytest.mark.parametrize("seat", ["dispatcher", "st2", "all"])
def test_a_run_cut_in_the_middle_of_a_line_ends_the_same_in_any_seat(tmp_path, seat):
    whole = good_run("crossing-of-trains", seat)
    expected, ends = Path(whole.file).read_bytes(), line_ends(whole)
    sizes = [*range(ends[0] + 1, ends[-2], (ends[-2] - ends[0]) // 25), ends[0] - 1, ends[40] - 1, ends[-1] - 2]
    assert [size for size in sizes if resumed_and_finished(cut(whole, size, tmp_path), whole) != expected] == []


@pytest.mark.parametrize("exercise", short_exercises())
def test_every_exercise_resumes_from_its_middle_and_grades_as_it_did(tmp_path, exercise):
    sitting = begun(exercise, seed=3)
    whole = load_journal(work(sitting).file)
    assert whole.grade() == sitting.result()
    expected = Path(whole.file).read_bytes()
    assert resumed_and_finished(cut(whole, line_ends(whole)[len(whole.events) // 2], tmp_path), whole) == expected


def test_a_line_torn_at_any_byte_is_reported_and_skipped(tmp_path):
    whole = good_run()
    lines, ends = Path(whole.file).read_bytes().splitlines(), line_ends(whole)
    index = next(index for index in range(5, len(lines)) if not lines[index].isascii())  # so a letter is split too
    for size in range(ends[index - 1] + 1, ends[index] - 1):
        journal = load_journal(cut(whole, size, tmp_path))
        assert journal.events == whole.events[: index - 1]
        assert f"line {index + 1}: The last line was cut short" in str(journal.warning)


def test_an_action_that_was_under_way_is_finished_before_the_next_key(tmp_path):
    whole = good_run()
    began = next(event for event in own_actions(whole) if event.action.verb == "lower")
    sitting = Sitting.resume(cut(whole, line_ends(whole)[whole.events.index(began) + 1], tmp_path), Shelf())
    assert sitting.run.now_ms == began.until_ms
    assert sitting.advice().action != began.action
    sitting.leave()


def test_a_run_kept_for_later_resumes_at_the_second_when_it_was_left():
    sitting = begun()
    sitting.pass_time(7)
    sitting.leave()
    (kept,) = Shelf().summaries()
    again = Sitting.resume(kept.path, Shelf())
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
    assert resumed_and_finished(cut(whole, line_ends(whole)[60], tmp_path), whole) == Path(whole.file).read_bytes()
    taken = work(Sitting.take_over(whole, whole.events[60].time_ms, ["st2"], Shelf()))
    assert load_journal(taken.file).scenario.timetable == whole.scenario.timetable


def test_a_real_process_killed_in_mid_run_keeps_what_it_had_answered(tmp_path):
    with running([sys.executable, "-m", "tui", "play", "first-lesson"], tmp_path, os.environ) as terminal:
        terminal.wait_for("Central lock")
        terminal.type("l")
        terminal.wait_for("Your area is clear")
        (stored,) = Shelf(tmp_path / "journals").summaries()
        with pytest.raises(InputError, match="in use by another run"):
            Sitting.resume(stored.path, Shelf())
        terminal.type(":lower 61.073\rl")
        terminal.wait_for("╪")
    killed = load_journal(stored.path)
    assert [str(began.action) for began in own_actions(killed)[:2]] == ["st1: look", "st1: lower 61.073"]
    assert b'"mark"' not in stored.path.read_bytes()  # it had no chance to say goodbye
    with running([sys.executable, "-m", "tui", "resume"], tmp_path, os.environ) as terminal:
        terminal.wait_for("╪")
    finished = load_journal(work(Sitting.resume(stored.path, Shelf())).file)
    assert finished.events[: len(killed.events)] == killed.events
    assert finished.grade().passed


def test_a_run_that_has_ended_is_not_resumed():
    whole = good_run()
    before = Path(whole.file).read_bytes()
    with pytest.raises(InputError, match="This run has ended"):
        Sitting.resume(Path(whole.file), Shelf())
    assert Path(whole.file).read_bytes() == before


def test_after_the_simulator_changes_a_run_still_grades_and_loses_nothing(monkeypatch, tmp_path):
    whole = faulty_run()
    path = cut(whole, line_ends(whole)[-9] + 5, tmp_path)
    before, grade = path.read_bytes(), load_journal(path).grade()
    monkeypatch.setattr(settings, "BELL_S", settings.BELL_S + 1)
    first_bell = next(event for event in whole.events if isinstance(event, Began) and event.action.verb == "bell")
    with pytest.raises(DivergenceError, match="no longer does what the journal says") as caught:
        Sitting.resume(path, Shelf())
    assert caught.value.problems[0].line == whole.lines[whole.events.index(first_bell)]
    assert path.read_bytes() == before
    assert load_journal(path).grade() == grade
    replay = Replay(load_journal(path), grade)
    assert replay.end_ms == first_bell.time_ms - 1
    assert work(Sitting.take_over(replay.journal, replay.end_ms, ["st1"], Shelf())).grade().passed


def test_colleagues_who_have_changed_their_ways_do_not_upset_a_stored_run(monkeypatch):
    whole = good_run()
    monkeypatch.setattr("scenarios.colleagues.colleague.Colleague.advise", lambda self: None)
    playback = Playback(whole, to_go_on=True)
    playback.advance(whole.until_ms)
    assert playback.events == whole.events


@pytest.mark.parametrize("seats", [["st1"], ["st2"], ["dispatcher"]], ids=" ".join)
def test_a_run_can_be_taken_over_anywhere_and_the_new_journal_stands_alone(seats):
    whole = good_run("crossing-of-trains", "st1")
    before = Path(whole.file).read_bytes()
    for event in whole.events[5::130]:
        taken = load_journal(work(Sitting.take_over(whole, event.time_ms, seats, Shelf())).file)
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
