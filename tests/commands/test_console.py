import json
import subprocess
import sys
from pathlib import Path

import pytest

LINES = """# a comment

St 2: LOWER 59,506
st2: take K1
st2: raise 59.506  # held
st2: tak K2
dispatcher: offer 1 Milín 0:05
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
def test_each_action_gets_one_object_and_a_refusal_does_not_end_it(stavedlo, encoding):
    ended = stavedlo("console", "tochovice", "--json", given=LINES.replace("\n", "\r\n").encode(encoding))
    assert ended.status == 0
    assert [answer["ok"] for answer in ended.objects] == [True, True, False, False, True]
    assert "K1" in ended.objects[2]["reason"]
    assert "Did you mean take?" in ended.objects[3]["reason"]


def test_the_clock_moves_on_by_as_long_as_the_action_takes(stavedlo):
    ended = stavedlo("console", "tochovice", given="st2: lower 59.506\n10:00 st1: look\n")
    assert ended.out == "00:00:20 Done.\n10:00:08 Your area is clear.\n"


def test_status_tells_what_is_not_at_rest(stavedlo):
    [_, answer] = stavedlo("console", "tochovice", "--json", given="st1: take 2t/2\nst1: status").objects
    assert "key 2t/2 with St 1" in answer["says"]
    assert "block ML red" in answer["says"]


def test_a_program_can_play_a_lesson_answer_by_answer():
    command = [sys.executable, "-m", "tui", "console", "first-lesson", "--json"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8", "bufsize": 1}
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], **pipes) as console:
        answer = {}
        for _ in range(200):
            step = answer.get("says", "")
            print(step if step.startswith("st1: ") else "st1: next", file=console.stdin)
            if "result" in (answer := json.loads(console.stdout.readline())):
                break
    assert (answer["result"]["score"], console.returncode) == (100, 0)


def test_a_fault_is_heard_of_announced_and_listed(stavedlo, tmp_path):
    path = tmp_path / "power.yaml"
    train = "{number: 1, from: Milín, arrive: 06:30}"
    path.write_text(
        f"station: tochovice\nstart: 06:00\ntrains: [{train}]\nfaults: [{{kind: power, at: 06:01}}]", "utf-8"
    )
    lines = "st1: look\ndispatcher: next\ndispatcher: announce power\nst1: status"
    _, found, announced, status = stavedlo("console", str(path), "--json", given=lines).objects
    assert found["heard"] == ["06:01 ! The lamps that show the signals to be lit have all gone out."]
    assert "I announce a fault: power supply. „Hlásím poruchu: napájení. Novák“" in announced["heard"][0]
    assert "power supply: announced" in status["says"]
