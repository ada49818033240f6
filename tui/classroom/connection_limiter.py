"""What stands between a socket and whatever speaks over it, and keeps it within the limits."""

import asyncio
from collections import Counter
from collections.abc import Callable
from typing import cast

from fsm.core.phrase import Phrase
from tui.classroom.limits import Allowance
from tui.classroom.room import Room, log

_PARTING_S = 2  # for the last words to be read


class ConnectionLimiter(asyncio.Protocol):
    """`inside` counts the open connections from each address."""

    transport: asyncio.Transport

    def __init__(
        self, room: Room, inside: Counter[str], speaker: Callable[["ConnectionLimiter"], asyncio.Protocol]
    ) -> None:
        self.address = ""
        self.clogged = False
        self._room = room
        self._inside = inside
        self._make_speaker = speaker
        self._speaker: asyncio.Protocol | None = None
        self._bytes = Allowance(room.limits.bytes_per_s, room.limits.bytes_at_once)
        self._shutting: asyncio.TimerHandle | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport, limits = cast(asyncio.Transport, transport), self._room.limits
        peer = transport.get_extra_info("peername")
        self.address = peer[0] if isinstance(peer, tuple) else "local"
        if self._inside.total() >= limits.connections or self._inside[self.address] >= limits.connections_per_address:
            refusal = self._room.say(Phrase("Too many connections. Try again later."))
            log.warning("%s: %s", self.address, refusal)
            self.transport.write(f"{refusal}\r\n".encode())
            self.transport.close()
            return
        self._inside[self.address] += 1
        self.shut_in(limits.sign_in_s)
        self._speaker = self._make_speaker(self)
        self._speaker.connection_made(transport)

    def shut_in(self, seconds: float = _PARTING_S) -> None:
        self.keep_open()
        if self._speaker or not self.transport.is_closing():
            self._shutting = asyncio.get_running_loop().call_later(seconds, self.transport.abort)

    def keep_open(self) -> None:
        if self._shutting:
            self._shutting.cancel()

    def data_received(self, data: bytes) -> None:
        if self._bytes.spend(len(data)):
            log.warning("%s: %s", self.address, self._room.say(Phrase("It sent too much, and was cut off.")))
            self.transport.abort()
        elif self._speaker:
            self._speaker.data_received(data)

    def pause_writing(self) -> None:
        self.clogged = True

    def resume_writing(self) -> None:
        self.clogged = False

    def connection_lost(self, exc: Exception | None) -> None:
        speaker, self._speaker = self._speaker, None
        if speaker:
            self._inside -= Counter([self.address])
            speaker.connection_lost(exc)
        self.keep_open()
