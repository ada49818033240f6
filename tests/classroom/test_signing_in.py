import asyncio
import getpass
import sys
from contextlib import closing

import pytest

from scenarios.classroom.roster import Person, Roster, with_new_password
from scenarios.classroom.store import Store
from tests.classroom.clients import until
from tests.classroom.school import asyncssh, in_a_loop, needs_openssh
from tests.screens.player import menu, play

TOO_MANY = "Too many attempts"


def test_a_trainee_gets_the_menu_that_a_local_user_does(school):
    async def remotely():
        async with school.open():
            return (await school.sign_in("ana")).screen

    assert asyncio.run(remotely()).splitlines()[1:-1] == play(menu(), "").splitlines()[1:-1]


@in_a_loop
async def test_a_password_signs_in_and_is_stored_nowhere(school):
    async with school.open():
        assert (await school.sign_in("Karel", password=school.password)).sees("Your first train")
    stored = b"".join(path.read_bytes() for path in school.folder.rglob("*") if path.is_file())
    assert b"pbkdf2" in stored
    assert school.password.encode() not in stored


@pytest.mark.parametrize(
    ("name", "key", "password"),
    [
        ("ana", "unknown", None),
        ("teacher", "ana", None),
        ("stranger", "ana", None),
        ("../ana", "ana", None),
        ("karel", None, "wrong"),
        ("karel", None, ""),
        ("ana", None, ""),
        ("ana", None, "karel's"),
    ],
)
@in_a_loop
async def test_an_unknown_key_or_a_wrong_password_is_refused(school, name, key, password):
    keys = [school.keys.get(key) or asyncssh.generate_private_key("ssh-ed25519")] if key else None
    async with school.open():
        with pytest.raises(asyncssh.PermissionDenied):
            await school.connect(
                name, client_keys=keys, password=school.password if password == "karel's" else password
            )
        assert not school.room.visits


def guessing(*passwords):
    left = list(passwords)

    class Guesser(asyncssh.SSHClient):
        def password_auth_requested(self):
            return left.pop(0) if left else None

    return {"client_factory": Guesser}


@in_a_loop
async def test_one_connection_has_three_passwords_and_twenty_keys(school):
    strangers = [asyncssh.generate_private_key("ssh-ed25519") for _ in range(20)]
    async with school.open():
        (await school.connect("karel", **guessing("a", "b", school.password))).close()
        with pytest.raises(asyncssh.DisconnectError, match=TOO_MANY):
            await school.connect("karel", **guessing("a", "b", "c", school.password))
        (await school.connect("ana", client_keys=[*strangers[1:], school.keys["ana"]])).close()
        with pytest.raises(asyncssh.DisconnectError, match=TOO_MANY):
            await school.connect("ana", client_keys=[*strangers, school.keys["ana"]])


@pytest.mark.parametrize(
    ("limit", "tried", "shut_out"),
    [("failures_per_name", "karel", True), ("failures_per_name", "ana", False), ("failures_per_address", "ana", True)],
)
@in_a_loop
async def test_wrong_passwords_shut_a_name_or_an_address_out_for_a_while(school, monkeypatch, limit, tried, shut_out):
    async with school.open(**{limit: 2}):
        for _ in range(2):
            with pytest.raises(asyncssh.PermissionDenied):
                await school.connect(tried, client_keys=None, password="wrong")
        if shut_out:
            with pytest.raises(asyncssh.DisconnectError, match=TOO_MANY):
                await school.connect("karel", password=school.password)
            assert (await school.sign_in("ben")).sees("Your first train")  # keys still work
            later_s = asyncio.get_running_loop().time() + school.room.limits.failures_kept_s + 1
            monkeypatch.setattr("tui.classroom.limits.monotonic", lambda: later_s)
        assert (await school.sign_in("karel", password=school.password)).sees("Your first train")


@in_a_loop
async def test_a_whole_class_behind_one_address_gets_in_at_once_though_each_mistypes(school, monkeypatch):
    monkeypatch.setattr("scenarios.classroom.roster._ROUNDS", 10)
    people = [with_new_password(Person(f"t{number}")) for number in range(60)]
    async with school.open():
        school.room.roster.add([person for person, _ in people])
        connections = await asyncio.gather(*(school.connect(p.name, **guessing("a", "b", word)) for p, word in people))
        for connection in connections:
            await connection.create_session(asyncssh.SSHClientSession, term_type="xterm")
        await until(lambda: len(school.room.visits) == 60)
        for connection in connections:
            connection.close()
        await until(lambda: not school.room.visits)


@in_a_loop
async def test_a_trainee_has_no_desk_and_sees_nobody_elses_results(school):
    async with school.open():
        ana = await school.begin("ana", "first-lesson")
        await ana.press("q 2 m r")
        assert ana.sees("Your first train lesson ✗ 0")
        assert ana.sees("Journal: people/ana/")
        ben = await school.sign_in("ben")
        assert not ben.sees("✗")
        assert not ben.sees("d desk")
        await ben.press("d")
        assert ben.sees("The desk is for instructors only.")
        await ben.press("b")
        assert not ben.sees("Gradebook")
        await ben.press("r enter")
        assert ben.sees("None yet.")
        await ben.press("q e n")
        assert ben.sees("No exam is set.")
        assert not ben.sees("Set an exam")
        assert b"ana" not in ben.received
        assert str(school.folder).encode() not in ana.received


@in_a_loop
async def test_signing_in_again_takes_the_run_from_the_first_terminal(school):
    async with school.open():
        first = await school.begin("ana", "first-lesson")
        await first.press("w")
        await first.wait_for("Set the route: 7902")
        second = await school.sign_in("ana")
        await first.wait_until_gone("signed in from somewhere else")
        assert second.sees("Set the route: 7902")


@in_a_loop
async def test_someone_removed_is_put_out_and_a_namesake_inherits_nothing(school):
    async with school.open():
        ana = await school.begin("ana", "first-lesson")
        with closing(Store(school.folder)) as store:
            person = Roster(store).named("ana")
            kept = Roster(store).remove("ana")
            await ana.wait_until_gone("enrolment has been changed or ended")
            with pytest.raises(asyncssh.PermissionDenied):
                await school.connect("ana")
            Roster(store).add([person])
        namesake = await school.sign_in("ana")
        await namesake.press("r")
        assert namesake.sees("None yet.")
        assert len(list(kept.glob("*.jsonl"))) == 1


@needs_openssh
@pytest.mark.parametrize("name", ["ana", "karel"])
@pytest.mark.slow
@in_a_loop
async def test_the_openssh_client_signs_in_and_plays_to_a_debrief(school, name):
    async with school.process():
        client = school.start(["ssh", *school.ssh_options(name), "127.0.0.1"])
        if name == "karel":
            await client.wait_for("password:")
            client.send(f"{school.password} enter")
        await client.wait_for("Your first train")
        await client.press("enter enter")
        await client.follow_hints()
        assert client.sees("PASSED with 100 of 100")
        client.resize(60, 20)
        await client.wait_for("This window is 60×20.")
        client.send("q")
        await client.wait_until_gone()
    assert client.status == 0
    assert [(grade.person, grade.score) for grade in school.grades()] == [(name, 100)]
    assert "Traceback" not in (log := (school.home / "log").read_text())
    assert "Warning" not in log


@in_a_loop
async def test_an_account_on_this_machine_attaches_under_its_own_name(school, tmp_path_factory):
    socket = str(tmp_path_factory.mktemp("s") / "s")
    command = [sys.executable, "-m", "tui", "attach", "--socket", socket]
    async with school.open(socket):
        stranger = school.start(command)
        await stranger.wait_until_gone("is not enrolled")
        school.room.roster.add([Person(getpass.getuser())])
        commanding = school.start(command, SSH_ORIGINAL_COMMAND="id")
        await commanding.wait_until_gone("runs no commands")
        client = school.start(command)
        await client.wait_for("Your first train")
        client.resize(70, 24)
        await client.wait_for("This window is 70×24.")
        client.resize(80, 24)
        await client.wait_for("Your first train")
        await client.press("enter enter q 2")
        assert client.sees("Debrief")
        client.send("q")
        await client.wait_until_gone()
    assert (stranger.status, commanding.status, client.status) == (2, 2, 0)
    assert [grade.person for grade in school.grades()] == [getpass.getuser()]
