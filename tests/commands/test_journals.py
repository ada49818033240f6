"""`run --journal`, `grade`, `resume` and `replay` from the command line."""

import csv
import html
import io
import json
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest

from fsm.core.clock import Clock, hhmmss
from fsm.events import Passed
from scenarios import load_journal, load_scenario
from scenarios.grading.registry import MONITORS
from scenarios.scenario import load_graded_station
from tests.compatibility.release import RELEASE
from tests.journal.sittings import faulty_run, good_run, rewrite

ODD = "=1+1 [red]<b>;@x\x1b[2J"
SHOWN = ODD.replace("\x1b", "\ufffd")


@pytest.fixture
def journal(stavedlo):
    assert stavedlo("run", "first-lesson", "--journal", "run.jsonl").status == 0
    return Path("run.jsonl")


@pytest.fixture
def odd_journal(stavedlo):
    """A failed run whose file, title, station and seat have names that something might take for a command."""
    station = load_graded_station("tochovice").text
    for name in ("name: Tochovice", "name: St 1"):
        assert name in station
        station = station.replace(name, f"name: {json.dumps(ODD + name[-1])}", 1)
    Path("place.yaml").write_text(station, encoding="utf-8")
    text = load_scenario("first-lesson").text.replace("Your first train", json.dumps(ODD))
    Path("odd.yaml").write_text(text.replace("station: tochovice", "station: place.yaml"), encoding="utf-8")
    return Path(faulty_run("odd.yaml").file).rename("=2+2<i>.jsonl")


class Parsed(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.text += data


def test_a_journal_grades_as_its_run_did_after_its_files_have_gone(stavedlo):
    Path("place.yaml").write_text(load_graded_station("tochovice").text, encoding="utf-8")
    text = load_scenario("first-lesson").text.replace("station: tochovice", "station: place.yaml")
    Path("own.yaml").write_text(text, encoding="utf-8")
    Path("script.txt").write_text("st1: pull ML\n", encoding="utf-8")
    ran = stavedlo("run", "own.yaml", "--script", "script.txt", "--journal", "run.jsonl", "--seed", 5, "--json")
    for name in ("place.yaml", "own.yaml", "script.txt"):
        Path(name).unlink()
    graded = stavedlo("grade", "run.jsonl", "--json")
    (result,) = graded.objects
    assert result.pop("journal")["title"] == "Your first train"
    assert (graded.status, [result]) == (1, ran.objects)
    assert result["findings"]
    assert (result["seed"], len(result["refused"])) == (5, 1)


def test_the_text_gives_the_categories_each_finding_and_the_graph(stavedlo):
    graded = stavedlo("grade", faulty_run().file)
    assert graded.status == 1
    assert re.search(r"✗ +−30  Crossings", graded.out)
    assert re.search(r"St 1 · danger −30 · SŘ Tochovice, art\. \d+\n.*60\.668.*\n +→ \w", graded.out)
    assert re.search(r"Milín ┤.*●(.*\n)+ +Tochovice ┤.*●", graded.out)
    assert "Body podle oblastí" in stavedlo("grade", faulty_run().file, "--lang", "cs").out


def test_a_batch_has_a_row_for_each_run_and_a_bad_file_hides_no_other(stavedlo):
    graded = stavedlo("grade", good_run().file, "gone.jsonl", faulty_run().file, "--csv")
    rows = list(csv.DictReader(io.StringIO(graded.out)))
    assert [(row["seats"], row["passed"], row["score"], row["lost_crossing"]) for row in rows] == [
        ("st1", "true", "100", "0"),
        ("st1", "false", "70", "30"),
    ]
    assert (graded.status, graded.err) == (2, "gone.jsonl: It cannot be read: No such file or directory.\n")


def test_the_page_holds_every_run_and_needs_nothing_else(stavedlo):
    failed = faulty_run()
    assert stavedlo("grade", good_run().file, failed.file, "--html", "page.html").status == 1
    page, (finding,) = Parsed("page.html"), failed.grade().findings
    assert page.tags.count("polyline") == 4
    assert all(str(part) in page.text for part in (finding.what, finding.lawful_way, finding.source))
    assert [value for name, value in page.attributes if name in ("href", "src")] == ["#run-1", "#run-2"]
    assert not {"script", "link", "img"} & set(page.tags)
    assert not re.search(r"url\(|@import", page.text)


def test_odd_names_stay_text_on_the_terminal(stavedlo, odd_journal):
    text, data = stavedlo("grade", odd_journal), stavedlo("grade", odd_journal, "--json")
    assert f"{SHOWN}e: {SHOWN}\n" in text.out
    assert f"· {SHOWN}1 ·" in text.out
    assert data.objects[0]["journal"]["title"] == ODD
    assert "\x1b" not in text.out + data.out


def test_odd_names_stay_text_in_html(stavedlo, odd_journal):
    stavedlo("grade", odd_journal, odd_journal, "--html", "page.html")
    page = Parsed("page.html")
    assert all(text in page.text for text in (f"{SHOWN}e: {SHOWN}", f"{SHOWN}1", odd_journal.name))
    assert not {"b", "i"} & set(page.tags)
    assert "\x1b" not in page.text


@pytest.mark.parametrize("delimiter", ",;")
def test_odd_names_stay_text_in_a_spreadsheet(stavedlo, odd_journal, delimiter):
    out = stavedlo("grade", odd_journal, "--csv").out
    cells = [cell for row in csv.reader(io.StringIO(out), delimiter=delimiter) for cell in row]
    assert "'=1+1 [red]<b>" in out
    assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@")) or "\x1b" in cell] == []


def test_a_torn_last_line_is_reported_and_the_rest_is_graded(stavedlo, journal):
    data = journal.read_bytes()
    journal.write_bytes(data[:-9])
    graded = stavedlo("grade", journal)
    assert (
        graded.err == f"run.jsonl, line {len(data.splitlines())}: The last line was cut short, and has been skipped.\n"
    )
    assert graded.status == 0
    assert "This run has not ended" in graded.out


def test_every_output_gives_the_recorded_grade_beside_todays(stavedlo, monkeypatch):
    path = faulty_run().file
    assert "Recorded: FAILED with 70 of 100. Under today's rules: FAILED with 70 of 100." in stavedlo("grade", path).out
    [given] = stavedlo("grade", path, "--json").objects
    monkeypatch.delitem(MONITORS, "barriers:BarrierRules")
    both = "Recorded: FAILED with 70 of 100. Under today's rules: PASSED with 100 of 100."
    text = stavedlo("grade", path).out
    assert both in text
    assert "Given then, and not today: 06:" in text
    stavedlo("grade", path, "--html", "a.html")
    assert both in html.unescape(Path("a.html").read_text(encoding="utf-8"))
    [today] = stavedlo("grade", path, "--json").objects
    assert (today["score"], today["findings"], today["journal"]) == (100, [], given["journal"])
    assert [given["journal"][f"recorded_{key}"] for key in ("score", "passed", "findings")] == [
        70,
        False,
        given["findings"],
    ]
    [row] = csv.DictReader(io.StringIO(stavedlo("grade", path, "--csv").out))
    assert (row["score"], row["recorded_score"], row["recorded_passed"]) == ("100", "70", "false")


def test_an_unfinished_run_has_no_recorded_grade_and_a_torn_line_is_a_warning(stavedlo, journal):
    journal.write_bytes(journal.read_bytes()[:-5])
    about = stavedlo("grade", journal, "--json").objects[0]["journal"]
    assert (about["recorded_score"], about["recorded_passed"], len(about["warnings"])) == (None, None, 1)
    [row] = csv.DictReader(io.StringIO(stavedlo("grade", journal, "--csv").out))
    assert (row["recorded_score"], row["warnings"]) == ("", about["warnings"][0])


@pytest.mark.parametrize("stored", ["run.jsonl", RELEASE / "journals" / "tochovice-passed.jsonl"])
def test_replay_at_prints_a_moment_of_either_format_and_runs_no_railway(stavedlo, journal, monkeypatch, stored):
    monkeypatch.delattr(Clock, "advance")
    events = load_journal(stored).events
    passing = next(e for e in events if isinstance(e, Passed) and (e.end, e.kind, e.id) == ("front", "signal", "ML"))
    time = hhmmss(passing.time_ms)
    [moment] = stavedlo("replay", stored, "--at", time, "--json").objects
    assert (moment["time"], moment["signals"]["ML"], moment["signals"]["S"]) == (time, "clear", "stop")
    assert moment["points"]["1"] == "normal"
    [train] = moment["trains"]
    assert (train["number"], train["km"]) == ("7902", pytest.approx(passing.km, abs=0.025))
    words = stavedlo("replay", stored, "--at", time).out
    assert f"7902: km {train['km']:.3f}" in words
    assert re.search(r"clear: .*\bML\b", words)
    before = stavedlo("replay", stored, "--at", "5:00", "--json")
    assert (before.objects[0]["trains"], before.err[:18]) == ([], "The run lasts from")


@pytest.mark.parametrize(("words", "cause"), [(["--json"], "needs a time"), (["--at", "6:61"], "no such time")])
def test_replay_at_refuses_what_is_no_time(stavedlo, journal, words, cause):
    ended = stavedlo("replay", journal, *words)
    assert (ended.status, ended.out, cause in ended.err) == (2, "", True)


def test_a_header_may_say_more_than_this_release_needs(stavedlo, journal):
    before = stavedlo("grade", journal, "--json")
    rewrite(journal, lambda lines: lines[0].update(people={"st1": "a trainee"}))
    assert stavedlo("grade", journal, "--json") == before


def test_a_journal_that_has_been_through_windows_grades_the_same(stavedlo, journal):
    before = stavedlo("grade", journal, "--json")
    journal.write_bytes(b"\xef\xbb\xbf" + journal.read_bytes().replace(b"\n", b"\r\n") + b"\r\n")
    assert stavedlo("grade", journal, "--json") == before


@pytest.mark.parametrize("command", ["grade", "replay", "resume"])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda lines: lines.clear(), "header is missing"),
        (lambda lines: lines.pop(0), "line 1: It is not a journal"),
        (lambda lines: lines[0].update(format=3), "has format 3"),
        (lambda lines: lines[0].update(seed="x"), "line 1: This line is damaged"),
        (lambda lines: lines[0].update(seats=["st9"]), "no seat “st9”"),
        (lambda lines: lines[0].update(station="id: x"), "A file stored in this journal"),
        (lambda lines: lines.insert(3, ["Eclipse", 0]), "line 4: This release does not know “Eclipse”"),
        (lambda lines: lines.insert(3, ["done", 0, {"seat": "a", "verb": "fly"}]), "does not know “fly”"),
        (lambda lines: lines.insert(3, ["ready", None, "1"]), "line 4: This line is damaged"),
        (lambda lines: lines.insert(9, ["ready", 0, "1"]), "line 10: This line is out of order"),
        (lambda lines: lines.insert(4, [1]), "line 5: This line is damaged"),
        (lambda lines: lines.append(lines[-2]), "out of order"),
    ],
)
def test_a_damaged_journal_gets_its_line_and_its_cause(stavedlo, journal, command, change, message):
    rewrite(journal, change)
    before = journal.read_bytes()
    ended = stavedlo(command, journal)
    assert (ended.status, ended.out) == (2, "")
    assert ended.err.startswith("run.jsonl")
    assert message in ended.err
    assert journal.read_bytes() == before


def test_resume_says_when_there_is_nothing_to_resume(stavedlo):
    good_run()
    assert "There is no unfinished run" in stavedlo("resume").err
    assert "No such file" in stavedlo("resume", "gone.jsonl").err
    assert "Is a directory" in stavedlo("resume", ".").err


def test_no_slip_on_the_command_line_overwrites_a_stored_run(stavedlo, journal):
    played = Path(good_run().file)
    before = played.read_bytes()
    for command in (
        ("grade", "--html", played, journal),
        ("grade", played, "--html", played),
        ("run", "first-lesson", "--record", played),
        ("run", "first-lesson", "--journal", played),
    ):
        assert "Choose another name" in stavedlo(*command).err
    assert played.read_bytes() == before
