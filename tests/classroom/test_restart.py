import asyncio
import shutil
import sqlite3
from contextlib import closing

import pytest

from fsm.core.phrase import InputError
from fsm.events import Began
from scenarios import load_journal
from scenarios.classroom.exams import Exams
from scenarios.classroom.gradebook import Gradebook
from scenarios.classroom.roster import Roster, password_fits
from scenarios.classroom.store import Store
from tests.classroom.clients import until
from tests.classroom.school import ROOT, in_a_loop


def actions(path):
    return [event for event in load_journal(path).events if isinstance(event, Began)]


@pytest.mark.slow
@in_a_loop
async def test_after_a_kill_in_mid_class_every_run_resumes_and_no_grade_is_lost(school):
    async with school.process() as server:
        karel = await school.sign_in("karel", password=school.password)
        await karel.press("enter enter")
        await karel.follow_hints()
        teacher = await school.sign_in("teacher")
        await teacher.press("d e n enter")
        await karel.press("m e enter enter w l")
        cyril = await school.begin("cyril", "points-and-keys")
        ana, ben = await school.share("through-run", "ana", "ben")
        await ana.press("space")
        for _ in range(12):
            await asyncio.gather(ana.step(), ben.step(), cyril.step())
        before = {path: actions(path) for path in school.folder.rglob("*.jsonl")}
        host_key, graded = (school.folder / "host_key").read_bytes(), school.grades()
        server.kill()
    assert (len(before), min(map(len, before.values())) > 2) == (4, True)
    async with school.process():
        assert (await school.sign_in("karel", password=school.password)).sees("exam · 7902")
        clients = [await school.sign_in(name) for name in ("ana", "ben", "cyril")]
        await clients[0].wait_for("Dispatcher: ana · St 1: ben")
        assert {path: actions(path)[: len(done)] for path, done in before.items()} == before
        await clients[0].press("space")
        await asyncio.gather(*(client.follow_hints() for client in clients))
        assert [client.sees("PASSED") for client in clients] == [True] * 3
    assert (school.folder / "host_key").read_bytes() == host_key
    grades = school.grades()
    assert [grade for grade in graded if grade.passed] == [g for g in grades if g.passed and g.person == "karel"] != []
    assert sorted(grade.person for grade in grades if grade.passed) == ["ana", "ben", "cyril", "karel"]
    for path in school.folder.glob("classroom.sqlite3*"):
        path.unlink()
    with closing(Store(school.folder)) as store:
        assert Gradebook(store).grades() == []
        assert Gradebook(store).rebuild() == []
        assert Gradebook(store).grades() == grades


@in_a_loop
async def test_a_shared_run_that_could_not_be_handed_out_is_at_the_next_start(school):
    async with school.open():
        ana, ben = await school.share("through-run", "ana", "ben")
        await ben.press("q 2")
        (blocked := school.folder / "people" / "ben" / f"{next(iter(school.room.shifts))}.draft").mkdir()
        await ana.press("q 4")
        assert ana.sees("cannot be used")
    assert school.journals("ben") == []
    blocked.rmdir()
    async with school.open():
        assert sorted((grade.person, grade.score) for grade in school.grades()) == [("ana", 0), ("ben", 0)]


@in_a_loop
async def test_runs_that_ended_unsaved_are_saved_after_their_people_have_gone(school):
    async with school.open():
        (blocked := school.folder / "people" / "cyril").parent.mkdir(exist_ok=True)
        shutil.rmtree(blocked, ignore_errors=True)
        blocked.touch()
        cyril = await school.begin("cyril", "first-lesson")
        await cyril.press("q 2")
        (ana,) = await school.share("through-run", "ana")
        (draft := school.folder / "people" / "ana" / f"{next(iter(school.room.shifts))}.draft").mkdir()
        await ana.press("q 4")
        for client in (cyril, ana):
            client.drop()
        await until(lambda: not school.room.visits and len(school.room.backlog.failures) == 2)
        assert school.grades() == []
        blocked.unlink()
        draft.rmdir()
        await until(lambda: not school.room.backlog.failures)
        assert sorted((grade.person, grade.score) for grade in school.grades()) == [("ana", 0), ("cyril", 0)]


@in_a_loop
async def test_a_damaged_journal_is_named_and_keeps_nobody_out(school, caplog):
    async with school.open():
        await school.begin("ana", "first-lesson")
        await school.share("through-run", "ben")
    for path in school.folder.rglob("*.jsonl"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\nrubbish\n", 1))
    async with school.open():
        assert (await school.sign_in("ana")).sees("Your run could not be resumed:")
        assert (await school.sign_in("ben")).sees("New here?")
    assert "line 2: This line is damaged" in caplog.text
    assert len(list(school.folder.rglob("*.jsonl"))) == 2


@pytest.mark.slow
@in_a_loop
async def test_a_server_told_to_stop_says_so_and_keeps_the_runs(school):
    async with school.process() as server:
        ana = await school.begin("ana", "first-lesson")
        server.terminate()
        await ana.wait_until_gone("The server is stopping.")
        assert await server.wait() == 0
    assert "Traceback" not in (school.home / "log").read_text()
    async with school.open():
        assert (await school.sign_in("ana")).sees("TOCHOVICE · St 1")


def test_a_database_of_format_1_still_opens(tmp_path):
    shutil.copy(ROOT / "tests" / "samples" / "classroom-1.sqlite3", tmp_path / "classroom.sqlite3")
    with closing(Store(tmp_path)) as store:
        people = {person.name: person for person in Roster(store).people()}
        (exam,), grades = Exams(store).all(), Gradebook(store).grades()
    assert (people["teacher"].instructor, len(people["ana"].keys)) == (True, 1)
    assert password_fits(people["karel"], "bebq-mfkr-sebf-kkau")
    assert (exam.scenario.id, exam.seed, exam.open) == ("first-lesson", 42, True)
    assert sorted((grade.person, grade.kind, grade.score) for grade in grades) == [
        ("ana", "lesson", 100),
        ("ben", "exam", 0),
    ]


def test_a_database_of_format_2_still_opens(tmp_path):
    shutil.copy(ROOT / "tests" / "samples" / "classroom-2.sqlite3", tmp_path / "classroom.sqlite3")
    with closing(Store(tmp_path)) as store:
        exams = {exam.seed: exam.scenario for exam in Exams(store).all()}
        assert (len(Roster(store).people()), len(Gradebook(store).grades())) == (5, 2)
    assert (exams[42].first_release, exams[5].timetable[0].becomes) == (True, "2")


def test_a_database_of_a_later_format_is_refused_unchanged(school):
    path = school.folder / "classroom.sqlite3"
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 3")
    before = path.read_bytes()
    with pytest.raises(InputError, match="has format 3, and this release reads format 2"):
        Store(school.folder)
    assert path.read_bytes() == before
