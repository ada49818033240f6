import base64
import csv
import re

from fsm.events import Added, Injected, Mended
from scenarios import load_journal
from tests.classroom.clients import until
from tests.classroom.school import in_a_loop

OWN = """
title: "=Our own [b]test[/b]"
station: tochovice
seat: st1
trains:
  - {number: 1, from: Milín, to: Březnice, pass: "9:20", late: 0..50}
"""


@in_a_loop
async def test_the_desk_shows_who_is_doing_what_and_follows_any_seat_live(school):
    async with school.open():
        teacher = await school.sign_in("teacher")
        await teacher.press("d")
        ana, _ = await school.begin("ana", "first-lesson"), await school.sign_in("ben")
        await teacher.wait_for("ana Your first train St 1 lesson 06:00 ×1 0")
        await teacher.wait_for("ben in the menu")
        assert teacher.sees("cyril not signed in")
        await teacher.press("enter")
        assert teacher.sees("Watching ana")
        await ana.press("w")
        await teacher.wait_for("Set the route: 7902")
        await ana.press("tab 2")
        await teacher.wait_for("▸(■)2t/2")
        await teacher.press("s")
        assert teacher.sees("TOCHOVICE · St 2")
        assert teacher.sees("Watching a colleague")
        assert ana.sees("TOCHOVICE · St 1")
        await ana.press("q 2")
        await teacher.wait_for("This run has been left or has ended.")
        await teacher.press("f")
        assert teacher.sees("There is no run here just now.")


@in_a_loop
async def test_a_paused_trainee_can_neither_act_nor_slip_out_of_it(school):
    async with school.open():
        ana, teacher = await school.begin("ana", "departure-to-milin"), await school.sign_in("teacher")
        await teacher.press("d space")
        await ana.wait_for("The instructor has paused this run.")
        stood = ana.clock
        await ana.press("l w space space")
        ana = await school.sign_in("ana")
        await ana.press("l")
        assert (ana.clock, ana.sees("The instructor has paused")) == (stood, True)
        await teacher.press("space . .")
        await ana.wait_for("×5")
        await until(lambda: ana.clock > stood)


@in_a_loop
async def test_the_whole_class_is_paused_with_one_key_and_a_shared_run_can_be_ended(school):
    async with school.open():
        (ana,), ben = await school.share("through-run", "ana"), await school.begin("ben", "first-lesson")
        teacher = await school.sign_in("teacher")
        await teacher.press("d space a")  # the first starts the shared run's clock
        for client in (ana, ben):
            await client.wait_for("The instructor has paused this run.")
        await teacher.press("a")
        for client in (ana, ben):
            await client.wait_for("×1")
        await teacher.press("enter e 2")
        await ana.wait_for("Debrief")


@in_a_loop
async def test_a_fault_and_a_train_from_the_desk_reach_the_trainee_and_the_journal(school):
    async with school.open():
        ana, teacher = await school.begin("ana", "through-run"), await school.sign_in("teacher")
        await teacher.press("d enter r")
        assert teacher.sees("Nothing is out of order.")
        await teacher.press("f r e c enter")
        await ana.wait_for("The recorder's lamp has gone out.")
        await teacher.press("f s i down m l down + é enter r enter")
        await ana.wait_for("Repaired: recorder.")
        await teacher.press("t 1 2 4 5 enter")
        assert teacher.sees("Train 1245 is in the timetable twice.")
        await teacher.press("backspace 9 down down down 1 1 : 4 0 enter")
        await ana.wait_for("Extra train 1249")
        ana = await school.sign_in("ana")
        assert ana.sees("1249 Mi→Bř pass 11:40")
    events = load_journal(*school.journals("ana")).events
    assert [event._replace(time_ms=0) for event in events if isinstance(event, Injected | Mended)] == [
        Injected(0, "recorder", ""),
        Injected(0, "signal", "ML", 600_000),
        Mended(0, "recorder", ""),
    ]
    assert [event.service.number for event in events if isinstance(event, Added)] == ["1249"]


@in_a_loop
async def test_exercises_in_the_data_folder_appear_in_the_menu_and_a_bad_one_at_the_desk(school):
    async with school.open():
        ana = await school.sign_in("ana", (120, 70))
        (school.folder / "exercises" / "first-lesson.yaml").write_text(OWN, encoding="utf-8")
        (school.folder / "exercises" / "bad.yaml").write_text(OWN.replace("Milín", "Milím"), encoding="utf-8")
        await ana.wait_for("=Our own [b]test[/b]")
        await ana.press("end enter enter q 2 m")
        assert ana.sees("=Our own [b]test[/b] St 1 practice ✗ 0")
        assert ana.screen.count("✗") == 1  # the bundled exercise of that name has no result
        teacher = await school.sign_in("teacher")
        await teacher.press("d")
        assert teacher.sees("xercises/bad.yaml, line 6: Unknown neighbour “Milím”.")


async def set_exam(school):
    (school.folder / "exams" / "paper.yaml").write_text(OWN, encoding="utf-8")
    teacher = await school.sign_in("teacher")
    await teacher.press("d e n up 4 2 enter")
    (school.folder / "exams" / "paper.yaml").unlink()
    return teacher


@in_a_loop
async def test_everyone_sits_the_same_exam_until_it_is_closed(school):
    async with school.open():
        ana = await school.sign_in("ana", (120, 70))
        teacher = await set_exam(school)
        await ana.wait_for("An exam is set.")
        assert not ana.sees("Our own")
        ben, cyril = await school.sign_in("ben"), await school.sign_in("cyril")
        for client in (ana, ben):
            await client.press("e enter s m enter")
        await cyril.press("e enter")
        await teacher.press("space")
        await cyril.press("enter")
        assert cyril.sees("This exam is closed.")
    first, second = (load_journal(*school.journals(name)) for name in ("ana", "ben"))
    assert (first.header.seed, first.header.mode, first.header.seats) == (42, "exam", ("st1",))
    assert first.scenario.timetable == second.scenario.timetable != first.source.timetable
    assert school.journals("cyril") == []


@in_a_loop
async def test_an_exam_offers_no_hint_pause_rewind_or_silent_restart(school):
    async with school.open():
        teacher, ana = await set_exam(school), await school.sign_in("ana")
        await ana.press("e enter enter h")
        assert ana.sees("An exam gives no hints.")
        await ana.press("space")
        assert ana.sees("An exam cannot be paused.")
        await ana.press(". . . . . ?")
        run = school.room.visits["ana"].stack.box.sitting.run
        covered_ms = run.now_ms
        await until(lambda: run.now_ms > covered_ms)
        await ana.press("q , , , , , q")
        assert ana.sees("End it")
        assert not ana.sees("Keep it")
        ana.send("\x03")
        await ana.wait_until_gone()
        ana = await school.sign_in("ana")
        assert ana.sees("TOCHOVICE · St 1")
        assert school.room.visits["ana"].stack.box.sitting.run.now_ms >= run.now_ms
        await ana.press("q 2 r")
        assert ana.sees("Debrief")
        await ana.press("p t")
        assert ana.sees("replay · step")
        await ana.press("q m e enter")
        assert ana.sees("Debrief")
        await teacher.press("escape b e")
        assert teacher.sees("Breaks in this exam: 1.")
    assert len(school.journals("ana")) == 1


@in_a_loop
async def test_the_gradebook_opens_debriefs_and_exports_csv(school):
    (school.folder / "exercises" / "own.yaml").write_text(OWN, encoding="utf-8")
    async with school.open():
        ana, ben = await school.begin("ana", "first-lesson"), await school.sign_in("ben")
        await ana.follow_hints()
        await ben.press("end enter enter q 2")
        teacher = await school.sign_in("teacher")
        await teacher.press("d b")
        assert re.search(r"ana .* Your first train +lesson +✓ 100", teacher.screen)
        await teacher.press("down p enter")
        assert teacher.sees("ana · Debrief")
        assert teacher.sees("PASSED with 100")
        await teacher.press("escape x")
        assert teacher.sees("as exports/gradebook.csv")
    table = (school.folder / "exports" / "gradebook.csv").read_text(encoding="utf-8-sig")
    rows = [(row["person"], row["title"], row["score"], row["passed"]) for row in csv.DictReader(table.splitlines())]
    assert rows == [("ana", "Your first train", "100", "true"), ("ben", "'=Our own [b]test[/b]", "0", "false")]
    assert base64.b64encode(table.encode()) in teacher.received
