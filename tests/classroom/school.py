"""A classroom on loopback, with its people enrolled."""

import asyncio
import functools
import shutil
import sys
from contextlib import asynccontextmanager, closing
from pathlib import Path

import tui.classroom  # noqa: F401  (it quiets asyncssh's import)

# isort: split
import asyncssh
import pytest

from scenarios.classroom.gradebook import Gradebook
from scenarios.classroom.roster import Person, Roster, with_new_password
from scenarios.classroom.store import Store
from tests.classroom.clients import Program, Scripted
from tools.terminal import number_of
from tui.classroom.limits import Limits
from tui.classroom.public_keys import spelt
from tui.classroom.server import serving
from tui.words.reader import Reader

ROOT = Path(__file__).parents[2]
HOST = "127.0.0.1"
needs_openssh = pytest.mark.skipif(not shutil.which("ssh"), reason="the OpenSSH client is not installed")


def in_a_loop(test):
    @functools.wraps(test)
    def run(*arguments, **named):
        asyncio.run(test(*arguments, **named))

    return run


class School:
    """`teacher` is an instructor, `karel` has a password, and the others have keys."""

    def __init__(self, folder):
        self.home, self.folder = folder, folder / "class"
        self.keys = {name: asyncssh.generate_private_key("ssh-ed25519") for name in ("ana", "ben", "cyril", "teacher")}
        people = [Person(name, "", name == "teacher", (spelt(key),)) for name, key in self.keys.items()]
        karel, self.password = with_new_password(Person("karel"))
        with closing(Store(self.folder, create=True)) as store:
            Roster(store).add([*people, karel])
        self.port = 0
        self._clients = []

    @asynccontextmanager
    async def open(self, socket="", **limits):
        """In this process. Tests type faster than people, so they may have the whole processor."""
        limits = {"processor_share": 1} | limits
        with closing(Store(self.folder)) as store:
            async with serving(store, Reader(), HOST, 0, socket, Limits(**limits)) as server:
                self.port, self.room = server.port, server.room
                try:
                    yield self
                finally:
                    self._send_home()

    @asynccontextmanager
    async def process(self):
        """As the command, which is killed afterwards."""
        command = sys.executable, "-m", "tui", "serve", "--port", "0", "--data", str(self.folder)
        with (self.home / "log").open("ab") as log:
            server = await asyncio.create_subprocess_exec(*command, cwd=ROOT, stdout=-1, stderr=log)
        try:
            line = (await server.stdout.readline()).decode()
            assert line.startswith(f"Listening on {HOST}, port "), (self.home / "log").read_text()
            self.port = int(line.split()[4].rstrip("."))
            yield server
        finally:
            if server.returncode is None:
                server.kill()
            await server.wait()
            self._send_home()

    def _send_home(self):
        while self._clients:
            self._clients.pop().drop()

    def connect(self, name, **options):
        keys = [self.keys[name]] if name in self.keys else None
        usual = {"known_hosts": None, "client_keys": keys, "agent_path": None, "config": None, "gss_host": None}
        return asyncssh.connect(HOST, self.port, username=name, **usual | options)

    async def sign_in(self, name, size=(80, 24), password=None, **options):
        client = await Scripted(size).open(await self.connect(name, password=password), **options)
        self._clients.append(client)
        await client.drawn(1, 0)
        return client

    async def begin(self, name, exercise, choices=""):
        client = await self.sign_in(name)
        await client.press(f"{number_of(exercise)} enter {choices} enter")
        return client

    async def share(self, exercise, *names):
        """They take the seats in their order. The clock is left stopped."""
        clients = [await self.sign_in(name) for name in names]
        for client in clients:
            await client.press(f"{number_of(exercise)} s enter enter")
        return clients

    def ssh_options(self, name):
        """OpenSSH reads no file of the user's, and believes only this server's key."""
        key, known = self.home / f"{name}.key", self.home / "known_hosts"
        host_key = asyncssh.read_private_key(self.folder / "host_key")
        known.write_text(f"[{HOST}]:{self.port} {spelt(host_key)}\n")
        if name in self.keys:
            key.touch(0o600)
            key.write_bytes(self.keys[name].export_private_key())
        settings = {"Port": self.port, "User": name, "UserKnownHostsFile": known, "StrictHostKeyChecking": "yes"}
        settings |= {"IdentityFile": key, "IdentitiesOnly": "yes", "IdentityAgent": "none"}
        return ["-F", "none", *(f"-o{setting}={value}" for setting, value in settings.items())]

    def start(self, command, **settings):
        self._clients.append(Program(command, **settings))
        return self._clients[-1]

    def grades(self):
        with closing(Store(self.folder)) as store:
            return Gradebook(store).grades()

    def journals(self, name):
        return sorted((self.folder / "people" / name).glob("*.jsonl"))
