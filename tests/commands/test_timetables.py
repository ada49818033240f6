"""What `check`, `run` and `grade` say about a timetable."""

import csv
import re
import shlex
from pathlib import Path

import pytest

from tests.days.tables import day
from tools.manual import DOCS


def test_the_manuals_first_steps_do_what_it_shows(stavedlo):
    table, console = re.findall(r"```(?:csv|console)\n(.*?)```", (DOCS / "timetables.md").read_text("utf-8"), re.DOTALL)
    Path("day.csv").write_text(table, encoding="utf-8")
    command, _, shown = console.partition("\n")
    assert stavedlo(*shlex.split(command)[2:]).out == shown
    assert stavedlo("run", "day.csv").status == 0


@pytest.mark.parametrize(
    ("station", "row", "words"),
    [
        ("tochovice", "1;Březnice;Milín;7:20;7:40;3;700;", "is 700 m long, and does not fit track 3"),
        ("tochovice", "1;Březnice;Milín;7:20;7:21;;;yes", "is electric, and the line to Březnice has no wires"),
        ("hradec-kralove", "1;Opatovice;Všestary;7:20;7:22;2;;yes", "the line to Všestary has no wires"),
        ("hradec-kralove", "Os 1;Opatovice;;7:20;;13;;", "carries passengers, and track 13 may take none"),
        ("hradec-kralove", "R 1;Opatovice;;7:20;;1;230;", "the platform of track 1 has only 210 m"),
    ],
)
def test_check_refuses_a_train_that_does_not_suit_its_track_or_line(stavedlo, tmp_path, station, row, words):
    headings = "train;from;to;arrive;depart;track;length;electric"
    ended = stavedlo("check", day(tmp_path, row, station=station, headings=headings))
    assert ended.status == 2
    assert words in ended.err
    assert "day.csv, line 2:" in ended.err


def test_check_tells_what_becomes_of_every_set(stavedlo, tmp_path):
    rows = ("1;;Opatovice;;6:00;2", "2;Opatovice;;7:00", "3;;Opatovice;;7:20", "4;Všestary;;8:00")
    assert stavedlo("check", day(tmp_path, *rows)).out.splitlines()[:-1] == [
        "1 leaves at 06:00, and its set stands on track 2 from the start.",
        "2 arrives at 07:00 and becomes 3, which leaves at 07:20.",
        "4 arrives at 08:00, and its set stays here.",
    ]


def test_a_train_five_hours_late_is_not_hidden_behind_a_full_score(stavedlo, tmp_path):
    rows = ("1;Milín;Březnice;7:00;300", "2;Milín;Březnice;8:00;")
    path = day(tmp_path, *rows, station="tochovice", headings="train;from;to;pass;late")
    [result] = stavedlo("run", path, "--json", "--journal", "a.jsonl").objects
    punctuality = result["punctuality"]
    assert (result["score"], punctuality["trains"], punctuality["punctual"], punctuality["worst_train"]) == (
        100,
        2,
        1,
        "1",
    )
    assert punctuality["worst_delay_s"] == pytest.approx(300 * 60, abs=60)
    said = f"Within 5 min of time: 1 of 2 trains. The worst was 1, at {punctuality['worst_delay_s'] // 60} min late."
    assert said in stavedlo("grade", "a.jsonl").out
    assert stavedlo("grade", "a.jsonl", "--html", "a.html").status == 0
    assert said in Path("a.html").read_text(encoding="utf-8")
    [row] = csv.DictReader(stavedlo("grade", "a.jsonl", "--csv").out.splitlines())
    assert (row["punctual"], row["worst_train"]) == ("1", "1")
