"""Stored runs outlive the engine that wrote them."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from fsm.core import settings
from scenarios import load_journal
from scenarios.journal.store import JournalStore
from tests.compatibility.release import JOURNALS, RELEASE, UNFINISHED
from tests.journal.sittings import faulty_run, own_actions, work
from tests.journal.test_resuming import cut, gist, line_ends, resumed_and_finished
from tui.play_session import PlaySession

ROOT = Path(__file__).parents[2]
# Each is a pattern in the source and its replacement.
CHANGES = {
    "a timing": (r"(?m)^(SPEECH_S = \w+\()\d+", r"\g<1>5"),
    "a device's name": (r"""(?<=["'])section(?=["':])""", "stretch"),
}


def changed_engine(folder, pattern, replacement):
    replaced = 0
    for package in ("fsm", "stations", "scenarios", "tui", "tests/journal"):
        shutil.copytree(ROOT / package, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
    for path in folder.rglob("*.py"):
        text, count = re.subn(pattern, replacement, path.read_text(encoding="utf-8"))
        path.write_text(text, encoding="utf-8")
        replaced += count
    assert replaced
    (folder / "tests" / "__init__.py").touch()
    return folder


def found(findings):
    return [(finding["time"], finding["seat"], finding["rule"]) for finding in findings]


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.slow
def test_after_a_change_every_journal_keeps_its_grade_and_replays_and_the_unfinished_go_on(tmp_path, change):
    journals = shutil.copytree(RELEASE / "journals", tmp_path / "journals")
    fresh = faulty_run()
    shutil.copy(fresh.file, journals / "fresh.jsonl")
    shutil.copy(cut(fresh, line_ends(fresh)[-40], tmp_path), journals / "fresh-unfinished.jsonl")
    before = {path.stem: path.read_bytes() for path in journals.iterdir()}
    engine = changed_engine(tmp_path / "engine", *CHANGES[change])
    command = [sys.executable, "-m", "tests.journal.outliving", *map(str, journals.iterdir())]
    reports = json.loads(subprocess.run(command, cwd=engine, capture_output=True, check=True).stdout)
    expected = JOURNALS | {"fresh": fresh.grade().as_json()}
    assert reports.keys() == {*expected, "fresh-unfinished"}
    for name, report in reports.items():
        assert report["engine"] == str(engine)
        assert report["replayed_to_the_end"]
        assert (journals / f"{name}.jsonl").read_bytes().startswith(before[name])
        if name in expected:
            assert found(report["findings"]) == found(expected[name]["findings"])
        if name in (*UNFINISHED, "fresh-unfinished"):
            assert report["finished_trains"] and report["lost_s"] < 120, (name, report)
            assert report["told"] == (report["lost_s"] > 1)
        else:
            assert report["recorded"] == [expected[name]["score"], expected[name]["passed"]]
    assert found(reports["fresh"]["given"]) == found(expected["fresh"]["findings"]) != []
    assert b'"stretch:' not in (journals / "fresh-unfinished.jsonl").read_bytes()


@pytest.mark.parametrize(("slower_s", "is_set_back"), [(-1, False), (1, False), (900, True)])
def test_a_run_goes_on_from_the_last_moment_that_can_be_rebuilt(monkeypatch, tmp_path, slower_s, is_set_back):
    whole = faulty_run()
    path = cut(whole, line_ends(whole)[-9] + 5, tmp_path)
    stored, first_bell = load_journal(path), next(e for e in own_actions(whole) if e.action.verb == "bell")
    before = path.read_bytes()[: stored.whole_bytes]
    monkeypatch.setattr(settings, "BELL_S", settings.BELL_S + slower_s)
    sitting = PlaySession.resume(path, JournalStore())
    assert any("The run goes on from" in str(warning) for warning in sitting.warnings) == is_set_back
    assert (sitting.run.now_ms < stored.until_ms - 1000) == is_set_back
    assert sitting.run.now_ms > first_bell.time_ms - 60_000
    monkeypatch.setattr(settings, "BELL_S", settings.BELL_S - slower_s)
    finished = load_journal(work(sitting).file)
    assert path.read_bytes().startswith(before)
    assert finished.grade() == sitting.result()
    assert is_set_back or finished.findings == whole.findings


def test_a_run_that_has_outlived_one_engine_is_exact_from_then_on(monkeypatch, tmp_path):
    whole = faulty_run()
    path = cut(whole, line_ends(whole)[len(whole.lines) // 2], tmp_path).rename(tmp_path / "changed.jsonl")
    monkeypatch.setattr(settings, "SPEECH_S", settings.SPEECH_S + 1)
    finished = load_journal(work(PlaySession.resume(path, JournalStore())).file)
    for began in own_actions(finished)[-4:]:
        size = line_ends(finished)[finished.lines[len(finished.up_to(began.time_ms).events) - 1] - 1]
        assert resumed_and_finished(cut(finished, size, tmp_path), finished) == gist(finished)


def test_a_run_is_taken_over_where_it_can_be_and_says_so(monkeypatch):
    whole = faulty_run()
    monkeypatch.setattr(settings, "BELL_S", 900)
    sitting = PlaySession.take_over(whole, whole.until_ms - 60_000, ["st2"], JournalStore())
    taken_ms = load_journal(sitting.path).header.taken_over_ms
    assert (len(sitting.warnings), taken_ms < whole.until_ms - 120_000) == (1, True)
    sitting.leave()
