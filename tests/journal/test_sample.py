"""A stored journal, which every later release must open and grade."""

import json

import pytest

from scenarios import load_journal
from scenarios.journal.lines import entry_line
from tests.files.checking import SAMPLES


def test_a_journal_of_format_1_opens_whole():
    path = SAMPLES / "journal-1.jsonl"
    journal, (first, *lines) = load_journal(path), map(json.loads, path.read_bytes().splitlines())
    header = journal.header
    assert (first["format"], header.seed, header.seats, header.mode) == (1, 7, ("dispatcher",), "exam")
    assert (journal.scenario.text, journal.scenario.station.text) == (first["scenario"], first["station"])
    assert [line["mark"] for line in lines if "mark" in line] == ["Left", "Ended"]
    assert [json.loads(entry_line(event)) for event in journal.events] == [line for line in lines if "event" in line]
    assert len({type(event) for event in journal.events}) >= 12
    result = journal.grade()
    assert (result.passed, result.score, [train.number for train in result.trains]) == (True, 100, ["7902", "88542"])


@pytest.mark.parametrize(("kind", "gaps"), [("junction", 1), ("siding", 1), ("hub", 11)])
def test_one_from_each_other_kind_of_place_opens_whole_with_its_station_and_scenario(kind, gaps):
    path = SAMPLES / f"journal-1-{kind}.jsonl"
    journal, (_, *lines) = load_journal(path), map(json.loads, path.read_bytes().splitlines())
    site = journal.scenario.station.site
    assert (site.kind, len(site.gaps)) == (kind, gaps)
    assert [json.loads(entry_line(event)) for event in journal.events] == [line for line in lines if "event" in line]
    result = journal.grade()
    assert (result.passed, result.score) == (True, 100)
    assert [train.number for train in result.trains] == [service.number for service in journal.scenario.timetable]
