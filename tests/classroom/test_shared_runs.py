import asyncio
import re

import pytest

from fsm.events import Began, Said, Seated
from scenarios import load_journal
from tests.classroom.clients import until
from tests.classroom.school import in_a_loop
from tui.replay import Replay

EXERCISE = "through-run"


async def work_together(*clients, to="Debrief"):
    await asyncio.gather(*(client.follow_hints(to) for client in clients))


@pytest.mark.slow
@in_a_loop
async def test_three_clients_work_one_train_through_tochovice(school):
    async with school.open():
        clients = await school.share(EXERCISE, "ana", "ben", "cyril")
        await clients[0].wait_for("Dispatcher: ana · St 1: ben · St 2: cyril")
        await clients[0].press("space")
        await work_together(*clients)
        assert [client.sees("PASSED") for client in clients] == [True] * 3
        await until(lambda: not school.room.shifts)
    grades = sorted(
        (grade.person, grade.seats, grade.kind, grade.passed, grade.held_percent) for grade in school.grades()
    )
    seats = {"ana": "dispatcher", "ben": "st1", "cyril": "st2"}
    assert grades == [(name, seat, "shared", True, 100) for name, seat in seats.items()]
    journal = load_journal(*school.journals("ben"))
    said = {(event.action.seat, event.action.verb) for event in journal.events if isinstance(event, Said)}
    assert said >= {("dispatcher", "order"), ("st1", "report"), ("st2", "report")}
    assert [event.held for event in journal.events if isinstance(event, Seated)] == [True] * 3
    assert Replay(journal, journal.grade()).warnings == []
    assert list((school.folder / "shared").iterdir()) == []


@pytest.mark.slow
@in_a_loop
async def test_people_at_two_places_of_one_line_work_a_train_between_them(school):
    line = "title: Along the line\nstation: [tochovice, predni-porici]\nbooks: false\n"
    train = "trains: [{number: 1245, from: Milín, to: Březnice, pass: '9:20'}]"
    (school.folder / "exercises" / "line.yaml").write_text(line + train, encoding="utf-8")
    async with school.open():
        ana, ben = await school.sign_in("ana"), await school.sign_in("ben")
        while not ana.sees("╭ Along the line"):
            await ana.press("right end")
        await ana.press("s enter enter")
        await ben.press("s enter up enter space")
        assert ben.sees("PŘEDNÍ POŘÍČÍ")
        await work_together(ana, ben)
    assert sorted((grade.seats, grade.passed) for grade in school.grades()) == [("dispatcher", True), ("keeper", True)]


@pytest.mark.slow
@in_a_loop
async def test_each_person_is_graded_for_their_own_seat(school):
    async with school.open():
        ana, ben = await school.share(EXERCISE, "ana", "ben")
        await ana.press("space")
        await ben.type("report 1245 from Milín track 3")
        await ana.press("w")
        await ben.wait_for("✗")
        assert not ana.sees("✗")
        await work_together(ana, ben)
    findings = {name: load_journal(*school.journals(name)).grade().findings for name in ("ana", "ben")}
    assert findings["ana"] == ()
    assert {finding.seat for finding in findings["ben"]} == {"st1"}
    scores = {grade.person: grade.score for grade in school.grades()}
    assert scores["ben"] < scores["ana"] == 100


@in_a_loop
async def test_the_clock_hurries_only_when_everyone_is_busy_or_waiting(school):
    async with school.open():
        ana, ben = await school.share(EXERCISE, "ana", "ben")
        await ben.type("lower 61.073")
        assert ben.sees("The clock is stopped.")
        await ana.press("space")
        await ben.type("lower 61.073")
        assert ben.sees("You are busy until")
        await ana.wait_for("The others are waiting for you.")
        (shift,) = school.room.shifts.values()
        for _ in range(5):  # the telephone ends her wait each time that it rings
            await ana.press("w")
        assert shift.awaited() == ["ben"]
        await until(lambda: re.search(r"61\.073 . down", ben.screen))
        assert ben.clock < "11:01:00"  # and no further, for he has not asked to wait


@pytest.mark.slow
@in_a_loop
async def test_a_colleague_covers_a_dropped_link_until_its_person_signs_in_again(school):
    async with school.open():
        ana, ben = await school.share(EXERCISE, "ana", "ben")
        await ana.press("space")
        ben.drop()
        await ana.wait_for("St 1: ben (away)")
        cyril = await school.sign_in("cyril")
        await cyril.press("s enter")
        assert cyril.sees("1▸St 2")  # the seat is kept for him
        await ana.follow_hints("Release block")
        while not ana.sees("white"):
            await ana.step()
        ben = await school.sign_in("ben")
        assert ben.sees("TOCHOVICE · St 1")
        await work_together(ana, ben)
        assert ben.sees("PASSED")
    journal = load_journal(*school.journals("ben"))
    left, back = [event.time_ms for event in journal.events if isinstance(event, Seated) and event.seat == "st1"][1:]
    done = [event.time_ms for event in journal.events if isinstance(event, Began) and event.action.seat == "st1"]
    assert left < done[0] < back < done[-1]
    assert 0 < journal.held_percent < 100


@in_a_loop
async def test_with_nobody_there_a_shared_run_stands_still_and_the_last_one_there_can_end_it(school):
    async with school.open():
        ana, ben = await school.share(EXERCISE, "ana", "ben")
        await ana.press("space . . . . . q 4")
        assert ana.sees("Others are still at work.")
        await ana.press("q 2")
        ben.drop()
        (shift,) = school.room.shifts.values()
        await until(lambda: not shift.people_present)
        stood_ms = shift.run.now_ms
        school.room.tick(1)
        assert shift.run.now_ms == stood_ms
        await ana.press("s enter q 4")
        assert ana.sees("Debrief")
        await until(lambda: not school.room.shifts)
        assert (await school.sign_in("ben")).sees("Debrief · A through run · St 1")


@in_a_loop
async def test_two_people_cannot_take_one_seat_nor_one_person_seats_without_end(school):
    async with school.open(shared_runs=1):
        (ana,), ben, cyril = (
            await school.share(EXERCISE, "ana"),
            await school.sign_in("ben"),
            await school.sign_in("cyril"),
        )
        await cyril.press("s enter")
        await ben.press("s enter enter")
        await cyril.press("enter")
        assert cyril.sees("That seat has been taken.")
        await ana.press("q 2 s down enter enter")
        assert ana.sees("End one first.")


@in_a_loop
async def test_a_solo_run_pauses_when_its_link_drops_and_resumes_on_signing_in(school):
    async with school.open():
        ana = await school.begin("ana", "departure-to-milin")
        await ana.press("w l . . . . .")
        ana.drop()
        await until(lambda: not school.room.visits)
        left_ms = load_journal(*school.journals("ana")).until_ms
        await asyncio.sleep(0.3)
        ana = await school.sign_in("ana")
        assert 0 <= school.room.visits["ana"].stack.box.sitting.run.now_ms - left_ms < 10_000
        ana.send("q 4")
        await ana.wait_until_gone()
        assert (await school.sign_in("ana")).sees("Unfinished runs: 1.")  # she left by choice
