import pytest

from fsm import Action
from fsm.core.clock import DAY, HOUR, MINUTE
from scenarios import load_script
from scenarios.script import Cue, read_script, write_script
from tests.files.checking import problems_of
from tests.runs import played, scenario_of

NIGHT = scenario_of("number: 1, from: Milín, to: Březnice, pass: 0:20", start="23:50")


def times_of(*stamps):
    return [cue.time_ms for cue in read_script("\n".join(f"{stamp} st1: look" for stamp in stamps), NIGHT)]


def test_comments_and_empty_lines_are_skipped_but_counted():
    assert read_script("# first\n\n st1: look # why\n", NIGHT) == [Cue(None, Action("st1", "look"), 3)]


def test_times_run_on_across_midnight():
    assert times_of("23:59:00", "24:00", "[00:01:00]") == [DAY - MINUTE, DAY, DAY + MINUTE]


def test_one_seat_may_be_written_out_after_another():
    assert times_of("00:30", "23:55") == [DAY + 30 * MINUTE, DAY - 5 * MINUTE]


@pytest.mark.parametrize("gap_ms", [HOUR, 13 * HOUR, DAY, 3 * DAY + MINUTE])
def test_a_written_script_reads_back_to_the_same_moments_whatever_the_gaps(gap_ms):
    cues = [Cue(NIGHT.start_ms + n * gap_ms, Action("st1", "look"), n + 2) for n in range(4)]
    assert read_script(write_script(cues, NIGHT.start_ms), NIGHT) == cues


def test_every_bad_line_is_reported_at_once():
    problems = problems_of(read_script, "# format: 2\nst1: pul ML\nst1: look\n24:30 st1: look\nlook", NIGHT)
    assert [line for line, _ in problems] == [1, 2, 4, 5]
    for (_, found), cause in zip(problems, ["format 1", "mean pull?", "no such time", "with the seat"], strict=True):
        assert cause in found


def test_a_script_saved_on_windows_opens(tmp_path):
    (path := tmp_path / "a.txt").write_bytes("# format: 1\r\ndispatcher: cancel 1 Březnice\r\n".encode("cp1250"))
    assert load_script(path, NIGHT)[0].action.target == "Březnice"


def test_a_line_that_the_equipment_refuses_is_listed_and_the_script_goes_on():
    result = played(NIGHT, "shunter: pull ML\nshunter: look\nshunter: take 2")
    assert [refusal.line for refusal in result.refusals] == [1, 3]
    assert result.score == 100
