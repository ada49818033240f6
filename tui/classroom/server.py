"""The listening sockets, and the beat that keeps the room going."""

import asyncio
import os
import socket
import stat
from collections import Counter
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from functools import partial
from io import FileIO
from time import monotonic
from typing import Any

import asyncssh

from fsm.core.phrase import InputError, Phrase
from scenarios.classroom.store import Store
from scenarios.journal.file import lock
from stations.files.text import os_cause
from tui.classroom.connection_limiter import ConnectionLimiter
from tui.classroom.limits import Failures, Limits
from tui.classroom.public_keys import host_key
from tui.classroom.room import Room
from tui.classroom.side_door import SideDoor
from tui.classroom.ssh_server import SshServer
from tui.screens.stack import TICK_S
from tui.words.reader import Reader

_ROLL_CALL_TICKS = 10
_KEEPALIVE_S = 10  # three missed, and a link that died without a word counts as dropped


class Server:
    def __init__(self, room: Room) -> None:
        self.room = room
        self.port = 0
        self.key = host_key(room.store)
        self._inside: Counter[str] = Counter()

    async def create_server(self, factory: Callable[[str, int], Any], host: str, port: int) -> asyncio.Server:
        """asyncssh listens through this as through a tunnel, which is its way of letting a gate stand in front."""

        def speaker(gate: ConnectionLimiter) -> Any:
            connection = factory("", 0)
            connection.set_extra_info(gate=gate)
            return connection

        gates = partial(ConnectionLimiter, self.room, self._inside, speaker)
        listener = await asyncio.get_running_loop().create_server(gates, host, port, backlog=512)
        self.port = listener.sockets[0].getsockname()[1]
        return listener

    async def listen(self, host: str, port: int, hasher: ThreadPoolExecutor) -> asyncssh.SSHAcceptor:
        return await asyncssh.listen(
            host,
            port,
            tunnel=self,
            config=None,
            server_factory=partial(SshServer, self.room, Failures(self.room.limits), hasher),
            server_host_keys=[self.key],
            server_version="Stavedlo",
            # The old exchanges are slow enough to hold up the class, and compression would dodge the input limit.
            kex_algs="-diffie-hellman*,rsa*",
            compression_algs=["none"],
            encoding=None,
            line_editor=False,
            gss_host=None,
            kbdint_auth=False,
            agent_forwarding=False,
            x11_forwarding=False,
            login_timeout=0,  # the gate's runs on until there is a terminal
            keepalive_interval=_KEEPALIVE_S,
            keepalive_count_max=3,
        )

    async def listen_locally(self, path: str) -> asyncio.Server:
        if not hasattr(socket, "SO_PEERCRED"):
            raise InputError(Phrase("--socket works only on Linux."))
        # asyncio takes any socket there for a stale one, and would cut off another classroom.
        with suppress(FileNotFoundError, ConnectionRefusedError), socket.socket(socket.AF_UNIX) as probe:
            if stat.S_ISSOCK(os.stat(path).st_mode):
                probe.connect(path)
                raise InputError(Phrase("Another server is using {name}.", name=path))
        gates = partial(ConnectionLimiter, self.room, self._inside, partial(SideDoor, self.room))
        listener = await asyncio.get_running_loop().create_unix_server(gates, path)
        os.chmod(path, 0o666)  # any account may knock; the roster decides
        return listener

    async def beat(self) -> None:
        ticked_s = monotonic()
        while True:
            for _ in range(_ROLL_CALL_TICKS):
                await asyncio.sleep(TICK_S)
                before_s, ticked_s = ticked_s, monotonic()
                self.room.tick(ticked_s - before_s)
            self.room.call_the_roll()


@asynccontextmanager
async def serving(
    store: Store, say: Reader, host: str, port: int, socket_path: str = "", limits: Limits | None = None
) -> AsyncIterator[Server]:
    async with AsyncExitStack() as held:
        with store.trouble():
            if not lock(held.enter_context(FileIO(store.folder / "lock", "a"))):
                raise InputError(Phrase("Another server is using {name}.", name=str(store.folder)))
        room = Room(store, limits or Limits(), say)
        held.callback(room.close)
        server = Server(room)
        hasher = held.enter_context(ThreadPoolExecutor(1))  # so that passwords never take more than one core
        place = f"{host}:{port}"
        try:
            held.callback((await server.listen(host, port, hasher)).close)
            if place := socket_path:
                held.callback((await server.listen_locally(socket_path)).close)
        except InputError:
            raise
        except (OSError, OverflowError, ValueError) as error:
            number = getattr(error, "errno", None) or 0  # asyncio rewords the system's own cause
            cause = os.strerror(number) if number > 0 else os_cause(error)
            raise InputError(Phrase("Cannot listen on {place}: {cause}.", place=place, cause=cause)) from None
        held.callback(asyncio.create_task(server.beat()).cancel)
        yield server
