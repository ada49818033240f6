"""A stored journal, which every later release must open and grade."""

import json
import re
import shutil
import sys
from pathlib import Path

import pytest

from fsm.events import Changed
from scenarios import load_journal
from scenarios.journal.lines import entry_line, read_entry
from scenarios.journal.store import JournalStore
from scenarios.journal.vocabulary import EVENTS
from tests.files.checking import SAMPLES
from tests.journal.sittings import work
from tools.manual import DOCS
from tui.play_session import PlaySession
from tui.replay import Replay


def as_in_format_1(event):
    name, kind = next((name, kind) for name, kind in EVENTS.items() if kind.type is type(event))
    fields = json.loads(json.dumps(kind.row.to_object(event)))
    return {"event": name.title().replace("-", "")} | ({"seat": ""} if name == "changed" else {}) | fields


def test_a_journal_of_format_1_opens_whole():
    path = SAMPLES / "journal-1.jsonl"
    journal, (first, *lines) = load_journal(path), map(json.loads, path.read_bytes().splitlines())
    header = journal.header
    assert (first["format"], header.seed, header.seats, header.mode) == (1, 7, ("dispatcher",), "exam")
    assert (journal.scenario.text, journal.scenario.station.text) == (first["scenario"], first["station"])
    assert [line["mark"] for line in lines if "mark" in line] == ["Left", "Ended"]
    assert list(map(as_in_format_1, journal.events)) == [line for line in lines if "event" in line]
    assert len({type(event) for event in journal.events}) >= 12
    result = journal.grade()
    assert (result.passed, result.score, [train.number for train in result.trains]) == (True, 100, ["7902", "88542"])


@pytest.mark.parametrize(("kind", "gaps"), [("junction", 1), ("siding", 1), ("hub", 11)])
def test_one_from_each_other_kind_of_place_opens_whole_with_its_station_and_scenario(kind, gaps):
    path = SAMPLES / f"journal-1-{kind}.jsonl"
    journal, (_, *lines) = load_journal(path), map(json.loads, path.read_bytes().splitlines())
    site = journal.scenario.station.site
    assert (site.kind, len(site.gaps)) == (kind, gaps)
    assert list(map(as_in_format_1, journal.events)) == [line for line in lines if "event" in line]
    result = journal.grade()
    assert (result.passed, result.score) == (True, 100)
    assert [train.number for train in result.trains] == [service.number for service in journal.scenario.timetable]


@pytest.mark.parametrize("kind", ["", "-line", "-junction", "-siding", "-hub", "-unfinished"])
def test_a_journal_of_format_2_opens_whole_and_is_written_again_in_the_same_words(kind):
    path = SAMPLES / f"journal-2{kind}.jsonl"
    journal, (_, *lines) = load_journal(path), path.read_bytes().splitlines(keepends=True)
    assert [entry_line(read_entry(line)) for line in lines] == lines
    assert journal.recorded_findings == journal.grade().findings
    assert journal.ended is None if kind == "-unfinished" else journal.ended[1:] == (100, True)
    replay = Replay(journal, journal.grade())
    replay.go_to(journal.until_ms)
    assert replay.viewer.now_ms == journal.until_ms


def test_an_unfinished_one_keeps_its_hints_and_findings_and_goes_on(tmp_path):
    path = Path(shutil.copy(SAMPLES / "journal-2-unfinished.jsonl", tmp_path))
    before, after = load_journal(path), load_journal(work(PlaySession.resume(path, JournalStore())).file)
    assert (len(before.hints), len(before.findings)) == (11, 1)
    assert (after.hints, after.findings[:1], after.ended.passed) == (before.hints, before.findings, True)


def test_the_manuals_reader_reads_a_sample(capsys, monkeypatch):
    [program] = re.findall(r"```python\n(.*?)```", (DOCS / "journal-format.md").read_text("utf-8"), re.DOTALL)
    monkeypatch.setattr(sys, "argv", ["reader", str(path := SAMPLES / "journal-2.jsonl")])
    exec(program, {})
    changes = (e for e in load_journal(path).events if isinstance(e, Changed) and e.device.startswith("signal:"))
    assert capsys.readouterr().out.splitlines() == [f"{e.time_ms} {e.device} {e.state}" for e in changes] != []
