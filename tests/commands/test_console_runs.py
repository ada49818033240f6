"""The console as the whole product: its journal, its books, resuming, and its questions at every step."""

import pytest

from fsm.core.clock import NEVER
from fsm.events import Began
from scenarios import Run, load_journal, load_scenario
from scenarios.journal.store import JournalStore
from tests.journal.sittings import begun
from tools.mutation import short_exercises
from tui.commands.console import Console
from tui.play_session import PlaySession
from tui.words.reader import Reader


def model_lines(exercise, *seats):
    run = Run(load_scenario(exercise))
    run.finish()
    return [line for line in run.script().splitlines() if any(f" {seat}: " in line for seat in seats)]


def test_a_console_run_is_kept_resumed_and_graded_for_the_seats_that_were_named(stavedlo):
    lines = model_lines("crossing-of-trains", "st1")
    stavedlo("console", "crossing-of-trains", given="\n".join(lines[:10]))
    (kept,) = JournalStore().summaries()
    assert (kept.header.seats, kept.ended) == (("st1",), None)
    rest = "\n".join(["st1: log", *lines[10:-1], "st2: status", lines[-1], "st2: wait 3600"])
    answers = stavedlo("console", "--resume", "--json", given=rest).objects
    assert "Dispatcher:" in answers[0]["says"]
    assert "heard" not in answers[0]
    assert all(answer["ok"] for answer in answers[:-1])
    journal = load_journal(kept.path)
    assert (journal.header.seats, journal.breaks) == (("st1", "st2"), 1)
    assert journal.ended.score == answers[-1]["result"]["score"]
    assert journal.grade().as_json() == answers[-1]["result"]


def test_a_run_goes_between_the_screen_and_the_console(stavedlo):
    sitting = begun()
    sitting.leave()
    [answer] = stavedlo("console", "--resume", sitting.path, "--json", given="st1: next").objects
    assert answer["says"].startswith("st1: read-back")
    again = PlaySession.resume(sitting.path, JournalStore())
    assert (again.advice().action.verb, again.result().as_json()["hints"]) == ("read-back", 1)
    again.leave()


def test_an_exam_resumed_in_the_console_is_still_an_exam(stavedlo):
    sitting = begun(mode="exam")
    sitting.leave()
    answers = stavedlo("console", "--resume", "--json", given="st1: hint\nst1: next\nst2: look\nst1: look").objects
    assert [answer["ok"] for answer in answers] == [False, False, False, True]


@pytest.mark.parametrize(("place", "given"), [("tochovice", "st1: look"), ("first-lesson", "nonsense")])
def test_bare_equipment_or_no_action_leaves_no_journal(stavedlo, place, given):
    assert stavedlo("console", place, given=given).status == 0
    assert JournalStore().summaries() == []


def test_a_journal_that_cannot_be_written_is_reported_once_and_stops_nothing(stavedlo, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("STAVEDLO_DATA", str(tmp_path / "file"))
    ended = stavedlo("console", "first-lesson", "--json", given="st1: look\nst1: look")
    assert ([answer["ok"] for answer in ended.objects], ended.err.count("cannot be written")) == ([True, True], 1)


@pytest.mark.parametrize(
    ("words", "cause"),
    [((), "Name a station"), (("--resume",), "no unfinished run"), (("x", "--resume"), "not allowed")],
)
def test_the_console_needs_one_thing_to_open(stavedlo, words, cause):
    ended = stavedlo("console", *words)
    assert (ended.status, cause in ended.err) == (2, True)


def test_the_books_are_read_out_with_their_headings(stavedlo):
    lines = ["books", "enter 7902 expected 06:07", "log handover", "books"]
    given = "\n".join([*(f"dispatcher: {line}" for line in lines), "shunter: books"])
    empty, _, _, written, none = (
        a.get("says") for a in stavedlo("console", "first-lesson", "--json", given=given).objects
    )
    assert (empty, none) == ("Nothing has been entered yet.", "This seat keeps no books.")
    assert written.startswith("7902 coming in: ")
    assert " 06:07; Telephone book 06:0" in written


def test_status_names_a_commanded_route_at_a_hub(stavedlo):
    given = "station-dispatcher: command Op-11\nstation-dispatcher: status"
    assert "command OL Op-11" in stavedlo("console", "hradec-kralove", "--json", given=given).objects[1]["says"]


@pytest.mark.parametrize("exercise", short_exercises())
@pytest.mark.slow
def test_every_question_is_answered_for_every_seat_at_every_step(exercise):
    scenario = load_scenario(exercise)
    run, acted = Run(scenario), []
    sitting = PlaySession(run, scenario.seats, "practice")
    sitting.begin_wait = lambda: None  # `next` must leave the clock to the model run
    console = Console(sitting, Reader("cs" if len(exercise) % 2 else "en"))
    run.listen(lambda event: acted.append(event) if isinstance(event, Began) else None)
    while not run.over:
        run.step(NEVER)
        for seat in scenario.seats if acted else ():
            for question in ("status", "hint", "next", *("books", "log") * any(e.action.seat == seat for e in acted)):
                assert console.answer(f"{seat}: {question}", 2)["ok"]
        acted.clear()
    assert run.result().score == 100
