import subprocess
import sys
from pathlib import Path

import pytest

from scenarios import bundled_exercises

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("exercise", bundled_exercises())
@pytest.mark.slow
def test_colleagues_score_100_on_every_exercise(stavedlo, exercise):
    ended = stavedlo("run", exercise, "--json")
    [result] = ended.objects
    assert (ended.status, result["score"], result["findings"], result["passed"]) == (0, 100, [], True)


def test_a_recorded_script_gives_the_same_result_and_a_spoiled_one_status_1(stavedlo):
    recorded = stavedlo("run", "through-run", "--record", "run.txt", "--json", "--seed", 7)
    assert recorded.objects[0]["seed"] == 7
    assert stavedlo("run", "through-run", "--script", "run.txt", "--json", "--seed", 7) == recorded
    lines = Path("run.txt").read_text(encoding="utf-8").splitlines()
    Path("run.txt").write_text("\n".join(line for line in lines if "lower 60.668" not in line), encoding="utf-8")
    spoiled = stavedlo("run", "through-run", "--script", "run.txt")
    assert spoiled.status == 1
    assert "St 1 · danger −30 · SŘ Tochovice, art. 87" in spoiled.out


def test_recording_never_overwrites_an_input(stavedlo):
    Path("mine.txt").write_text("st1: look\n")
    ended = stavedlo("run", "first-lesson", "--script", "mine.txt", "--record", "./mine.txt")
    assert (ended.status, Path("mine.txt").read_text()) == (2, "st1: look\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("run frist-lesson", "Did you mean first-lesson?"),
        ("run missing.yaml", "missing.yaml: It cannot be read"),
        ("run .", "It cannot be read"),
        ("run first-lesson --script missing.txt", "missing.txt: It cannot be read"),
        ("run first-lesson --record no/such/folder.txt", "no/such/folder.txt cannot be written"),
        ("run first-lesson --seed x", "--seed"),
        ("play first-lesson --seat st3", "Unknown seat “st3”"),
        ("play first-lesson --mode exma", "Did you mean exam?"),
        ("play first-lesson", "needs a terminal"),
        ("", "needs a terminal"),
        ("show tochovcie", "Did you mean tochovice?"),
        ("console tochovcie", "Did you mean tochovice?"),
        ("list --lang de", "--lang"),
        ("run \x1b[2J", "�[2J"),
    ],
)
def test_bad_input_gets_status_2_and_its_cause(stavedlo, arguments, cause):
    ended = stavedlo(*arguments.split())
    assert (ended.status, ended.out) == (2, "")
    assert cause in ended.err


def test_the_language_may_come_before_or_after_the_command(stavedlo):
    assert stavedlo("--lang", "cs", "list") == stavedlo("list", "--lang", "cs")
    assert "Váš první vlak" in stavedlo("list", "--lang", "cs").out


def test_list_begins_with_the_first_lesson(stavedlo):
    [rows] = stavedlo("list", "--json").objects
    assert rows[0].items() >= {"id": "first-lesson", "station": "tochovice", "title": "Your first train"}.items()


def test_show_gives_the_station_to_people_and_to_programs(stavedlo):
    [station] = stavedlo("show", "Tochovice", "--json").objects
    assert {"id": "ML", "km": 60.468, "kind": "home"} in station["signals"]
    assert [crossing["km"] for crossing in station["crossings"]] == [61.073, 60.668, 59.506, 58.930]
    assert {key["id"]: key["type"] for key in station["keys"]}["2r"] == 19
    assert {(r["from"], r["to"]): r["points"] for r in station["routes"]}["Milín", "3"] == ["1", "2"]
    text = stavedlo("show", "tochovice").out
    assert "pull SM: key lever-SM in lock lever-SM; block SM white" in text
    assert station["assumptions"][0] in text


def test_the_file_that_show_prints_is_a_station_that_can_be_checked_and_run(stavedlo):
    Path("mine.yaml").write_text(stavedlo("show", "tochovice", "--yaml").out, encoding="utf-8")
    train = "{number: 1, from: Milín, to: Březnice, pass: 9:20}"
    Path("day.yaml").write_text(f"station: mine.yaml\ntrains: [{train}]", encoding="utf-8")
    Path("steps.txt").write_text("dispatcher: offer 1 9:20")
    assert stavedlo("check", "mine.yaml", "day.yaml", "steps.txt").status == 0
    assert stavedlo("run", "day.yaml").status == 0


def test_check_reports_every_file(stavedlo):
    Path("a.yaml").write_text("station: tochovice\ntrains: [{number: 1, from: Milin, to: Breznce, pass: 9:20}]")
    Path("b.txt").write_text("st1: look\nst1: pull XL\n")
    ended = stavedlo("check", "a.yaml", "b.txt", "first-lesson")
    assert ended.status == 2
    assert [line.partition(":")[0] for line in ended.err.splitlines()] == ["a.yaml, line 2", "b.txt, line 2"]
    assert ended.out == "first-lesson: valid\n"


def test_a_run_without_a_screen_never_imports_textual():
    code = "import sys; from tui.cli import main; main(['run', 'first-lesson']); sys.exit('textual' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True).returncode == 0
