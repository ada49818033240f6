"""The SSH side of one connection: who it is, and the one thing that it may ask for, a terminal."""

import asyncio
from concurrent.futures import Executor
from contextlib import suppress

import asyncssh

from fsm.core.names import fold
from fsm.core.phrase import Phrase
from scenarios.classroom.roster import Person, password_fits
from tui.classroom.connection_limiter import ConnectionLimiter
from tui.classroom.limits import NEEDS_TERMINAL, Failures
from tui.classroom.login import Login
from tui.classroom.public_keys import spelt
from tui.classroom.room import Room, log


class SshServer(asyncssh.SSHServer):
    """Forwarding and tunnels of every kind are refused by the base class."""

    _connection: asyncssh.SSHServerConnection

    def __init__(self, room: Room, failures: Failures, hasher: Executor) -> None:
        self._room = room
        self._failures = failures
        self._hasher = hasher
        self._person: Person | None = None
        self._passwords = self._keys = 0
        self._has_session = False

    def connection_made(self, conn: asyncssh.SSHServerConnection) -> None:
        self._connection = conn

    @property
    def _gate(self) -> ConnectionLimiter:
        gate: ConnectionLimiter = self._connection.get_extra_info("gate")
        return gate

    def public_key_auth_supported(self) -> bool:
        return True

    def password_auth_supported(self) -> bool:
        return True

    def _find(self, username: str) -> Person | None:
        with self._room.despite_trouble():
            return self._room.roster.find(username)
        return None

    def validate_public_key(self, username: str, key: asyncssh.SSHKey) -> bool:
        if (person := self._find(username)) and spelt(key) in person.keys:
            self._person = person
            return True
        self._keys += 1
        if self._keys >= self._room.limits.keys_per_connection:
            self._turn_away()
        return False

    async def validate_password(self, username: str, password: str) -> bool:
        person, address = self._find(username), self._gate.address
        name = person.name if person else fold(username[:40])
        self._passwords += 1
        most = self._room.limits.passwords_per_connection
        if self._passwords > most or not self._failures.admit(address, name):
            self._turn_away()
            return False
        if await asyncio.get_running_loop().run_in_executor(self._hasher, password_fits, person, password):
            self._failures.forgive(address, name)
            self._person = person
            return True
        log.warning("%s: %s", address, self._room.say(Phrase("Wrong password for {name}.", name=name)))
        return False

    def _turn_away(self) -> None:
        why = self._room.say(Phrase("Too many attempts to sign in. Try again later."))
        log.warning("%s: %s", self._gate.address, why)
        self._connection.disconnect(asyncssh.DISC_NO_MORE_AUTH_METHODS_AVAILABLE, why)

    def session_requested(self) -> "bool | _Terminal":
        # A client may try several names, and a key can be asked about without being proved.
        person = self._find(self._connection.get_extra_info("username"))
        if self._has_session or person is None or person != self._person:
            return False
        self._has_session = True
        return _Terminal(self._room, person, self._gate)


class _Terminal(asyncssh.SSHServerSession[bytes]):
    _channel: asyncssh.SSHServerChannel[bytes]

    def __init__(self, room: Room, person: Person, gate: ConnectionLimiter) -> None:
        self._room = room
        self._person = person
        self._gate = gate
        self._visit: Login | None = None
        self._window_full = False

    def connection_made(self, chan: asyncssh.SSHServerChannel[bytes]) -> None:
        self._channel = chan

    def shell_requested(self) -> bool:
        """It gets the screens in a shell's place, and only once."""
        return self._visit is None

    def exec_requested(self, command: str) -> bool:
        return False

    def subsystem_requested(self, subsystem: str) -> bool:
        return False

    def session_started(self) -> None:
        channel = self._channel
        if (term := channel.get_terminal_type()) is None:
            channel.write_stderr(f"{self._room.say(NEEDS_TERMINAL)}\n".encode())
            self.hang_up(2)
            return
        sent = channel.get_environment_bytes().items()
        settings = {name.decode(errors="replace"): value.decode(errors="replace") for name, value in sent}
        self._gate.keep_open()
        self._visit = Login(self._room, self._person, self, settings | {"TERM": term})
        self._visit.begin(*channel.get_terminal_size()[:2])

    def data_received(self, data: bytes, datatype: asyncssh.DataType) -> None:
        if self._visit:
            self._visit.feed(data)

    def terminal_size_changed(self, width: int, height: int, pixwidth: int, pixheight: int) -> None:
        if self._visit:
            self._visit.resize(width, height)

    def eof_received(self) -> bool:
        """With `ssh -tt` and a file for input, the last keys are still to be answered."""
        return True

    def connection_lost(self, exc: Exception | None) -> None:
        visit, self._visit = self._visit, None
        if visit:
            visit.end()
        self._gate.shut_in()

    def pause_writing(self) -> None:
        self._window_full = True

    def resume_writing(self) -> None:
        self._window_full = False

    @property
    def clogged(self) -> bool:
        return self._window_full or self._gate.clogged

    def send(self, data: bytes) -> None:
        with suppress(OSError):  # the channel has closed, and word of that is on its way
            self._channel.write(data)

    def hang_up(self, status: int) -> None:
        with suppress(OSError):
            self._channel.exit(status)
        self._gate.shut_in()
