"""The author's guide, followed to the letter."""

import contextlib
import io
import re
import shlex
from pathlib import Path

import pytest

from scenarios import Run, load_scenario
from stations import load_station
from tests.screens.player import box, play
from tools.manual import DOCS
from tui.cli import main

BLOCKS = re.findall(r"```(yaml|csv|console)\n(.*?)```", (DOCS / "authors-guide.md").read_text("utf-8"), re.DOTALL)


def sections(text):
    return {section.partition(":")[0]: section for section in re.split(r"(?m)^(?=\S)", text) if section}


def write(kind, block):
    name, _, text = block.removeprefix("# ").partition("\n")
    if kind == "yaml" and Path(name).exists():
        text = "".join((sections(Path(name).read_text("utf-8")) | sections(text)).values())
    Path(name).write_text(text, encoding="utf-8")


def printed(command):
    with contextlib.redirect_stdout(output := io.StringIO()), contextlib.redirect_stderr(output):
        main(shlex.split(command)[1:])
    return "".join(line.rstrip() + "\n" for line in output.getvalue().splitlines())


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    """The reader's folder, and each command with what the guide shows and what was printed."""
    answers = []
    with contextlib.chdir(folder := tmp_path_factory.mktemp("guide")):
        for kind, block in BLOCKS:
            if kind != "console":
                write(kind, block)
                continue
            for example in re.split(r"(?m)^\$ ", block)[1:]:
                command, _, shown = example.partition("\n")
                answers.append((command, shown, printed(command)))
    return folder, answers


def test_each_command_prints_what_the_guide_shows(followed):
    assert len(followed[1]) > 8
    for command, shown, output in followed[1]:
        pattern = "(?:.*\n)*".join(map(re.escape, shown.split("…\n")))
        assert re.fullmatch(pattern, output), f"{command}\n{output}"


def test_the_finished_station_is_proved(followed):
    assert main(["prove", str(followed[0] / "olsinka.yaml")]) == 0
    assert len(load_station(followed[0] / "olsinka.yaml").site.routes) == 8


def test_the_station_that_new_writes_is_proved_too(tmp_path):
    assert main(["new", "station", str(tmp_path / "a.yaml")]) == main(["prove", str(tmp_path / "a.yaml")]) == 0


@pytest.mark.parametrize("name", ["morning.yaml", "goods.yaml"])
def test_colleagues_work_it_at_100(followed, name):
    result = Run(load_scenario(followed[0] / name)).finish()
    assert (result.score, result.passed, result.findings) == (100, True, ())


@pytest.mark.parametrize(
    ("name", "seat"),
    [("morning.yaml", "st1"), ("morning.yaml", "st2"), ("morning.yaml", "dispatcher"), ("goods.yaml", "shunter")],
)
@pytest.mark.slow
def test_each_seat_is_played_by_keys(followed, name, seat):
    screen = play(box(load_scenario(followed[0] / name), seat), lambda player: player.follow_hints())
    assert "PASSED with 100 of 100" in screen, screen
