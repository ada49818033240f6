"""The way in from this machine, for `stavedlo attach`. The system says whose process it is.

The client sends one line of JSON with its terminal's settings and size, and then its keys.
"""

import asyncio
import json
import socket
import struct

from fsm.core.phrase import Phrase
from tui.classroom.connection_limiter import ConnectionLimiter
from tui.classroom.login import Login
from tui.classroom.room import Room

_LONGEST_GREETING = 10_000


def _account(gate: ConnectionLimiter) -> str:
    import pwd  # Windows has none

    peer = gate.transport.get_extra_info("socket").getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
    user = struct.unpack("iII", peer)[1]
    try:
        return pwd.getpwuid(user).pw_name
    except KeyError:
        return f"#{user}"


class SideDoor(asyncio.Protocol):
    def __init__(self, room: Room, gate: ConnectionLimiter) -> None:
        self._room = room
        self._gate = gate
        self._greeting = b""
        self._visit: Login | None = None

    def data_received(self, data: bytes) -> None:
        if self._visit:
            self._visit.feed(data)
            return
        self._greeting += data
        greeting, whole, keys = self._greeting.partition(b"\n")
        if whole or len(greeting) > _LONGEST_GREETING:
            self._greet(greeting[:_LONGEST_GREETING])
        if self._visit:
            self._visit.feed(keys)

    def _greet(self, greeting: bytes) -> None:
        try:
            told = json.loads(greeting)
            settings = {str(name): str(value) for name, value in told["settings"].items()}
            width, height = (max(0, int(number)) for number in told["size"])
        except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
            self.hang_up(2)
            return
        account, person = _account(self._gate), None
        with self._room.despite_trouble():
            person = self._room.roster.find(account)
        # The system tells apart names that the roster does not, so only the exact one will do.
        if person is None or person.name != account:
            self.send(f"{self._room.say(Phrase('The account {name} is not enrolled.', name=account))}\r\n".encode())
            self.hang_up(2)
            return
        self._gate.keep_open()
        self._visit = Login(self._room, person, self, settings)
        self._visit.begin(width, height)

    def connection_lost(self, exc: Exception | None) -> None:
        visit, self._visit = self._visit, None
        if visit:
            visit.end()

    @property
    def clogged(self) -> bool:
        return self._gate.clogged

    def send(self, data: bytes) -> None:
        if not self._gate.transport.is_closing():
            self._gate.transport.write(data)

    def hang_up(self, status: int) -> None:
        """A screen never holds a zero byte, so one marks the status."""
        self.send(bytes([0, status]))
        self._gate.transport.close()
        self._gate.shut_in()
