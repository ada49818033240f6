"""What the server refuses, and that nobody can hold up the rest."""

import asyncio
import gc
import socket

import pytest

from scenarios.run import Run
from tests.classroom.clients import until
from tests.classroom.school import HOST, asyncssh, in_a_loop, needs_openssh
from tui.classroom.connection_limiter import ConnectionLimiter
from tui.classroom.login import Login
from tui.screens.box import BoxScreen


@in_a_loop
async def test_there_is_no_command_shell_or_file_transfer(school):
    marker = school.home / "ran"
    requests = [
        {"command": f"touch {marker}"},
        {"command": f"touch {marker}", "term_type": "xterm"},
        {"command": f"scp -t {marker}"},
        {"subsystem": "sftp"},
    ]
    async with school.open():
        for request in requests:
            async with school.connect("teacher") as connection:
                with pytest.raises(asyncssh.ChannelOpenError, match="Session request failed"):
                    await connection.create_session(asyncssh.SSHClientSession, **request)
        async with school.connect("teacher") as connection:
            shell = await connection.run()
        assert (shell.exit_status, shell.stdout) == (2, "")
        assert "runs no commands" in shell.stderr
    assert not marker.exists()


@in_a_loop
async def test_nothing_is_forwarded(school, tmp_path_factory):
    reached, path = [], str(tmp_path_factory.mktemp("s") / "s")
    async with (
        school.open(),
        await asyncio.start_server(lambda *ends: reached.append(ends), HOST, 0) as bait,
        await asyncio.start_unix_server(lambda *ends: reached.append(ends), path),
        school.connect("teacher") as connection,
    ):
        with pytest.raises(asyncssh.ChannelOpenError):
            await connection.open_connection(*bait.sockets[0].getsockname())
        with pytest.raises(asyncssh.ChannelOpenError):
            await connection.open_unix_connection(path)
        with pytest.raises(asyncssh.ChannelListenError):
            await connection.start_server(lambda *_: None, HOST, 0)
        with pytest.raises(asyncssh.ChannelListenError):
            await connection.start_unix_server(lambda *_: None, f"{path}2")
        with pytest.raises(asyncssh.ChannelOpenError):
            await connection.open_tun()
    assert not reached


@needs_openssh
@in_a_loop
async def test_the_openssh_tools_are_refused_too(school):
    secret, copy = school.folder / "host_key", school.home / "copy"

    async def refusal(program, *arguments):
        options = school.ssh_options("teacher")
        process = await asyncio.create_subprocess_exec(program, *options, *arguments, stdin=-3, stdout=-1, stderr=-1)
        out, said = await process.communicate()
        assert (process.returncode != 0, out) == (True, b"")
        return said.decode()

    async with school.open():
        assert "exec request failed" in await refusal("ssh", HOST, f"cat {secret}")
        assert "request failed" in await refusal("scp", f"{HOST}:{secret}", str(copy))
        assert "subsystem request failed" in await refusal("sftp", HOST)
        assert "open failed" in await refusal("ssh", "-W", f"{HOST}:{school.port}", HOST)
        forwarding = "-oExitOnForwardFailure=yes", "-N", "-R", f"{HOST}:0:{HOST}:{school.port}", HOST
        assert "forwarding failed" in await refusal("ssh", *forwarding)
        # The agent and the display are the test's own: neither exists, and neither is ever asked for.
        options = [*school.ssh_options("ana"), "-v", "-Y", "-oXAuthLocation=/bin/true"]
        client = school.start(["ssh", *options, HOST], DISPLAY=f"{school.home}/display:0")
        await until(lambda: b"X11 forwarding request failed" in client.received, lambda: client.received)
    assert not copy.exists()


@in_a_loop
async def test_the_agent_is_not_forwarded(school):
    async with school.open(), school.connect("ana", agent_forwarding=str(school.home / "agent")) as connection:
        await connection.create_session(asyncssh.SSHClientSession, term_type="xterm")
        await until(lambda: school.room.visits)
        assert school.room.visits["ana"]._link._channel.get_agent_path() is None


@in_a_loop
async def test_a_connection_has_one_terminal(school):
    async with school.open():
        ana = await school.sign_in("ana")
        with pytest.raises(asyncssh.ChannelOpenError):
            await ana.connection.create_session(asyncssh.SSHClientSession, term_type="xterm")


@in_a_loop
async def test_no_screen_takes_a_path(school):
    """Textual's palette would save a screenshot, and the typed line is the only place for free text."""
    async with school.open():
        ana = await school.begin("ana", "first-lesson")
        before = set(school.home.rglob("*"))
        await ana.press("\x10 \x13")
        for verb in ("play", "save", "!cat"):
            await ana.type(f"{verb} {school.home}/x")
            assert ana.sees("Unknown action")
            await ana.press("escape")
        assert set(school.home.rglob("*")) == before


@pytest.mark.parametrize("limit", ["connections", "connections_per_address"])
@in_a_loop
async def test_connections_are_limited_and_one_that_closes_makes_room(school, limit):
    async with school.open(**{limit: 2}):
        ana, _ = await school.sign_in("ana"), await school.sign_in("ben")
        reader, writer = await asyncio.open_connection(HOST, school.port)
        assert await reader.read() == b"Too many connections. Try again later.\r\n"
        writer.close()
        ana.drop()
        await until(lambda: "ana" not in school.room.visits)
        assert (await school.sign_in("cyril")).sees("Your first train")


@pytest.mark.slow
@in_a_loop
async def test_a_connection_that_opens_no_terminal_in_time_is_closed(school):
    async with school.open(sign_in_s=3), asyncio.timeout(30):
        ben = await school.sign_in("ben")
        reader, writer = await asyncio.open_connection(HOST, school.port)
        await (await school.connect("ana")).wait_closed()
        assert (await reader.read()).startswith(b"SSH-2.0-")
        writer.close()
        await ben.press("r")
        assert ben.sees("Your runs")


@in_a_loop
async def test_someone_idle_is_signed_out_with_their_run_kept(school):
    async with school.open():
        ana = await school.begin("ana", "first-lesson")
        usual, school.room.limits = school.room.limits, school.room.limits._replace(idle_s=0.2)
        await ana.wait_until_gone("No key was pressed")
        school.room.limits = usual
        assert (await school.sign_in("ana")).sees("TOCHOVICE · St 1")


@pytest.mark.parametrize(
    ("flood", "logged"),
    [(b"\t" * 5000, "Too much was typed"), (b"\xff" * 1_000_000, "It sent too much")],
    ids=["keys", "bytes"],
)
@in_a_loop
async def test_a_flood_of_input_is_cut_off(school, caplog, flood, logged):
    caplog.set_level("INFO", "stavedlo")
    async with school.open():
        ana, ben = await school.begin("ana", "first-lesson"), await school.sign_in("ben")
        ana.write(flood)
        await ana.wait_until_gone()
        await ben.press("r")
        assert ben.sees("Your runs")
        assert (await school.sign_in("ana")).sees("TOCHOVICE · St 1")
    assert logged in caplog.text


@in_a_loop
async def test_someone_who_has_used_their_share_of_the_processor_waits_while_others_go_on(school, monkeypatch):
    async with school.open(processor_share=0.25):
        ana, ben = await school.begin("ana", "first-lesson"), await school.sign_in("ben")
        used_s = [0]
        monkeypatch.setattr("tui.classroom.login.thread_time", lambda: used_s[0])
        monkeypatch.setattr(BoxScreen, "do_look", lambda *_: used_s.insert(0, 100))
        ana.send("l ?")
        await until(lambda: used_s[0])
        await ben.press("? q r")
        assert ben.sees("Your runs")
        assert not ana.sees("Help")


@in_a_loop
async def test_one_person_cannot_fill_the_disk(school):
    async with school.open(journals=1):
        ana = await school.begin("ana", "first-lesson")
        await ana.press("q 2 m s enter enter")
        assert ana.sees("You have 1 stored runs.")
        ana.send("q enter enter")
        await ana.wait_until_gone("Ask the instructor")
    assert len(list(school.folder.rglob("*.jsonl"))) == 1


@pytest.mark.parametrize(("asked", "given"), [((60_000, 60_000), (300, 100)), ((0, 0), (80, 24)), ((1, 1), (1, 1))])
@in_a_loop
async def test_the_window_has_a_largest_size(school, asked, given):
    async with school.open():
        ana = await school.sign_in("ana", (100, 30))
        ana.channel.change_terminal_size(*asked)
        stack = school.room.visits["ana"].stack
        await until(lambda: (stack.canvas.width, stack.canvas.height) == given)


@pytest.mark.parametrize("stops", ["channel", "socket"])
@in_a_loop
async def test_a_client_that_stops_reading_holds_up_nobody_and_is_dropped(school, caplog, stops):
    caplog.set_level("INFO", "stavedlo")
    async with school.open():
        ana = await school.sign_in("ana", (200, 60), window=1 << (15 if stops == "channel" else 30))
        ben, link = await school.sign_in("ben"), school.room.visits["ana"]._link
        if stops == "channel":
            ana.channel.pause_reading()
        else:
            link._gate.transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
            ana.connection.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            ana.connection._transport.pause_reading()
        ana.send("f2 " * 300)
        await until(lambda: link.clogged)
        await ben.press("r")
        assert ben.sees("Your runs")
        await until(lambda: not school.room.visits["ana"]._inputs)
        assert link._channel.get_write_buffer_size() + link._gate.transport.get_write_buffer_size() < 200_000
        school.room.limits = school.room.limits._replace(stalled_s=0)
        await until(lambda: "ana" not in school.room.visits)
    assert "stopped reading" in caplog.text


@in_a_loop
async def test_an_error_in_one_persons_screen_ends_only_their_visit(school, monkeypatch, caplog):
    monkeypatch.setattr(BoxScreen, "do_look", lambda *_: 1 / 0)
    async with school.open():
        ana, ben = await school.begin("ana", "first-lesson"), await school.begin("ben", "first-lesson")
        ana.send("w l")
        await ana.wait_until_gone("Something went wrong")
        await ben.press("w")
        await ben.wait_for("Set the route")
        assert (await school.sign_in("ana")).sees("Set the route")
    assert b"ZeroDivisionError" not in ana.received
    assert "ZeroDivisionError" in caplog.text


@in_a_loop
async def test_an_error_in_one_shared_railway_stops_no_other_run(school):
    async with school.open():
        (ana,), ben = await school.share("through-run", "ana"), await school.begin("ben", "first-lesson")
        next(iter(school.room.shifts.values())).tick = lambda _: 1 / 0
        await ana.wait_until_gone("Something went wrong")
        await ben.press("w")
        await ben.wait_for("Set the route")
    async with school.open():
        assert (await school.sign_in("ana")).sees("Dispatcher: ana")


@in_a_loop
async def test_an_error_in_the_gradebook_stops_no_run(school, monkeypatch, caplog):
    async with school.open():
        monkeypatch.setattr(school.room.gradebook, "catch_up", lambda _: 1 / 0)
        (ana,) = await school.share("through-run", "ana")
        await ana.press("q 4")
        await until(lambda: not school.room.shifts)
        (ben,) = await school.share("through-run", "ben")
        await ben.press("space")
        await until(lambda: ben.clock > "11:00:00")
    assert "ZeroDivisionError" in caplog.text


@in_a_loop
async def test_a_link_that_dies_without_a_word_is_noticed(school, monkeypatch):
    monkeypatch.setattr("tui.classroom.server._KEEPALIVE_S", 0.4)
    async with school.open():
        ana = await school.sign_in("ana")
        ana.connection._transport.pause_reading()
        await until(lambda: not school.room.visits)


@in_a_loop
async def test_nothing_of_a_visit_is_kept_once_it_is_over(school):
    def alive():
        gc.collect()
        return sum(isinstance(thing, Login | Run | ConnectionLimiter) for thing in gc.get_objects())

    async with school.open():
        before = alive()
        for leave in (lambda client: client.drop(), lambda client: client.send("\x03")) * 2:
            client = await school.begin("ana", "first-lesson")
            assert alive() > before
            leave(client)
            await client.wait_until_gone()
            client.drop()
        await until(lambda: alive() <= before)
