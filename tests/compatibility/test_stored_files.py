"""What users stored with the first release still opens, whole."""

import json
import shutil
from contextlib import closing

import pytest

from scenarios import Run, load_journal, load_scenario, load_script
from scenarios.classroom.exams import Exams
from scenarios.classroom.roster import Roster, password_fits
from scenarios.classroom.store import Store
from scenarios.journal.store import JournalStore
from stations import load_station
from tests.compatibility.release import JOURNALS, RELEASE, UNFINISHED, as_far_as, copy_of, pinned
from tests.journal.sittings import work
from tui.classroom.shift import Shift
from tui.cli import main
from tui.play_session import PlaySession
from tui.replay import Replay

SCENARIOS = pinned("scenario-results")


def test_every_place_has_a_journal_of_each_outcome():
    for place in ("tochovice", "predni-porici", "tocnik", "hradec-kralove", "line"):
        passed, failed, accident = (JOURNALS[f"{place}-{outcome}"] for outcome in ("passed", "failed", "accident"))
        assert passed["passed"] and accident["accidents"] and f"{place}-unfinished" in UNFINISHED
        assert failed["findings"] and not (failed["passed"] or failed["accidents"])


@pytest.mark.parametrize("name", JOURNALS)
def test_a_journal_is_graded_as_it_was(name, capsys, monkeypatch):
    monkeypatch.chdir(RELEASE / "journals")
    main(["grade", f"{name}.jsonl", "--json"])
    assert as_far_as(json.loads(capsys.readouterr().out), JOURNALS[name]) == JOURNALS[name]


@pytest.mark.parametrize("name", JOURNALS)
def test_a_journal_replays_to_its_end(name):
    journal = load_journal(RELEASE / "journals" / f"{name}.jsonl")
    replay = Replay(journal, journal.grade())
    replay.go_to(journal.until_ms)
    assert (replay.time_ms, replay.warnings) == (journal.until_ms, [])


@pytest.mark.parametrize("name", UNFINISHED)
def test_an_unfinished_journal_goes_on_to_a_pass(name, tmp_path):
    path = copy_of(name, tmp_path)
    before = path.read_bytes()
    result = load_journal(work(PlaySession.resume(path, JournalStore())).file).grade()
    assert (result.passed, result.score) == (True, 100)
    assert path.read_bytes().startswith(before)


@pytest.mark.parametrize("name", SCENARIOS)
def test_a_scenario_and_its_script_give_the_result_that_they_gave(name):
    scenario = load_scenario(RELEASE / "scenarios" / f"{name}.yaml")
    result = Run(scenario, script=load_script(RELEASE / "scripts" / f"{name}.txt", scenario)).finish()
    assert as_far_as(result.as_json(), SCENARIOS[name]) == SCENARIOS[name]


@pytest.mark.parametrize("name", [name for name in SCENARIOS if name not in ("spreadsheet", "start-and-end")])
def test_a_script_still_fits_its_bundled_exercise(name):
    scenario = load_scenario(name)
    result = Run(scenario, script=load_script(RELEASE / "scripts" / f"{name}.txt", scenario)).finish()
    assert (result.score, result.refusals) == (100, ())


@pytest.mark.parametrize("path", sorted((RELEASE / "stations").iterdir()), ids=lambda path: path.stem)
def test_a_station_loads(path):
    station = load_station(path)
    assert station.text == path.read_text(encoding="utf-8")
    assert station.site.signals.keys() == station.sheet.signals.keys() != set()


def test_a_classroom_keeps_its_people_exams_grades_and_runs(tmp_path, capsys):
    folder = shutil.copytree(RELEASE / "classroom", tmp_path / "classroom")
    gradebook = (RELEASE / "gradebook.csv").read_text(encoding="utf-8").splitlines()
    for options in ([], ["--rebuild"]):
        assert main(["gradebook", *options, "--data", str(folder)]) == 0
        rows = capsys.readouterr().out.splitlines()
        assert [row[: len(old)] for row, old in zip(rows, gradebook, strict=True)] == gradebook
    with closing(Store(folder)) as store:
        roster, (exam,) = Roster(store), Exams(store).all()
        assert [(p.name, p.instructor) for p in roster.people()] == [
            ("instructor", True),
            ("trainee-a", False),
            ("trainee-b", False),
        ]
        assert password_fits(roster.find("trainee-a"), "abcd-efgh-kmnp-qrst")
        assert (exam.scenario.id, exam.seat, exam.seed, exam.open) == ("class/own", "keeper", 11, True)
        sitting = PlaySession.resume(roster.at_work("trainee-b"), JournalStore(store.people / "trainee-b"))
        assert (sitting.exam, work(sitting).ended.score) == (exam.id, 100)
        with closing(Shift.resume(next(store.shared.iterdir()), store)) as shift:
            assert shift.holders == {"keeper": "trainee-a"}
