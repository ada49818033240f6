import os
import sys
from pathlib import Path

import pytest

from tui.commands import batch


@pytest.fixture
def journals(stavedlo, monkeypatch):
    monkeypatch.setattr(batch, "QUIET_S", 1000)
    for name in ("through-run", "first-lesson"):
        stavedlo("run", name, "--journal", f"{name}.jsonl")
    Path("bad.jsonl").write_text("no journal\n")
    return ["through-run.jsonl", "first-lesson.jsonl"] * 2 + ["bad.jsonl", "first-lesson.jsonl"]


@pytest.mark.parametrize("form", [(), ("--json",), ("--csv",), ("--html", "a.html", "--lang", "cs")])
def test_several_cores_report_just_what_one_does(stavedlo, journals, monkeypatch, form):
    def report(cores):
        monkeypatch.setattr(batch, "cores", lambda: cores)
        return stavedlo("grade", *journals, *form), [page.read_text() for page in Path().glob("*.html")]

    (ended, pages) = report(1)
    assert report(2) == (ended, pages)
    assert (ended.status, ended.err.count("bad.jsonl")) == (2, 1)
    assert "".join([ended.out, *pages]).count("first-lesson.jsonl") >= 3


def where(_):
    return os.getpid()


def die_elsewhere(home):
    return home if os.getpid() == home else os._exit(1)


def test_a_batch_is_spread_over_other_processes_and_is_finished_here_if_they_die(monkeypatch):
    monkeypatch.setattr(batch, "cores", lambda: 2)
    assert os.getpid() not in list(batch.on_every_core(where, range(8)))
    assert list(batch.on_every_core(die_elsewhere, [os.getpid()] * 8)) == [os.getpid()] * 8


def test_a_long_batch_shows_its_progress_on_standard_error(stavedlo, journals, monkeypatch):
    monkeypatch.setattr(batch, "QUIET_S", 0)
    logged = stavedlo("grade", *journals[:4], "--json")
    assert (len(logged.objects), logged.err) == (4, "Graded 0 of 4…\n")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    shown = stavedlo("grade", *journals[:4], "--json").err
    assert "Graded 3 of 4…\r" in shown
    assert "\n" not in shown
