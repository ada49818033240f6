"""A full class on loopback, beside the same class at a bare Textual app. docs/classroom.md gives the method."""

import asyncio
import os
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing, suppress
from itertools import cycle, islice
from pathlib import Path
from random import Random
from statistics import median, quantiles
from time import perf_counter
from typing import Any, NamedTuple

import tui.classroom  # noqa: F401  (it quiets asyncssh's import)

# isort: split
import asyncssh

from scenarios import load_scenario
from scenarios.classroom.roster import Person, Roster
from scenarios.classroom.store import Store
from scenarios.schema import MODES
from tools.terminal import number_of
from tui.classroom.public_keys import spelt

_TRAINEES, _TYPING_S, _IDLE_S, _VISITS = 60, 60, 10, 200
_EXERCISE = "full-shift"
_PATIENCE_S = 30
_FRAME = "╔".encode()
# Each key, and what tells its answer from a tick of the clock. A look and a wait move the clock itself.
_KEYS = ((b"\t", _FRAME), (b"\x1b[Z", _FRAME), (b"l", b""), (b"\t", _FRAME), (b"\x1b[Z", _FRAME), (b"w", b""))


class Figures(NamedTuple):
    median_ms: float
    p95_ms: float
    slowest_ms: float
    processor_percent: float
    megabytes_each: float
    idle_bytes_per_s: float
    growth_megabytes: float
    load: float


_ROWS = (
    ("Key to screen, median (ms)", None),
    ("Key to screen, 95th percentile (ms)", 100),
    ("Key to screen, slowest (ms)", None),
    ("Server's use of one core (%)", None),
    ("Memory a trainee (MB)", 10),
    ("Idle screen, the busiest (bytes/s)", 500),
    (f"Growth over {_VISITS} sign-ins (MB)", 5),
    ("Load average meanwhile", None),
)


class _Trainee(asyncssh.SSHClientSession[bytes]):
    connection: asyncssh.SSHClientConnection
    channel: asyncssh.SSHClientChannel[bytes]

    def __init__(self) -> None:
        self.wire_bytes = 0
        self._wanted = b""
        self._answered: asyncio.Future[float] = asyncio.Future()

    def data_received(self, data: bytes, datatype: asyncssh.DataType) -> None:
        if self._wanted in data and not self._answered.done():
            self._answered.set_result(perf_counter())

    def counting(self, receive: Callable[..., None]) -> Callable[..., None]:
        def count(data: bytes, *rest: Any) -> None:
            self.wire_bytes += len(data)
            receive(data, *rest)

        return count

    async def press(self, keys: bytes, wanted: bytes) -> float:
        """Returns the seconds until the answer."""
        self._wanted, self._answered, began = wanted, asyncio.Future(), perf_counter()
        self.channel.write(keys)
        return await asyncio.wait_for(self._answered, _PATIENCE_S) - began

    async def leave(self) -> None:
        self.channel.write(b"\x11")
        await asyncio.wait_for(self.channel.wait_closed(), _PATIENCE_S)
        self.connection.close()


class _Class:
    def __init__(self, port: int, process: int, key: asyncssh.SSHKey, *, ours: bool) -> None:
        self._port, self._process, self._key, self._ours = port, process, key, ours

    def _megabytes(self) -> float:
        return int(Path(f"/proc/{self._process}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6

    def _processor_s(self) -> float:
        fields = Path(f"/proc/{self._process}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    async def _sign_in(self, number: int) -> _Trainee:
        """In practice mode, so that the clock runs, and in each of the first three seats in turn."""
        trainee = _Trainee()
        trainee.connection = connection = await asyncssh.connect(
            "127.0.0.1",
            self._port,
            username=f"t{number}",
            client_keys=[self._key],
            known_hosts=None,
            agent_path=None,
            config=None,
        )
        connection.data_received = trainee.counting(connection.data_received)  # type: ignore[method-assign]
        trainee.channel, _ = await connection.create_session(
            lambda: trainee, term_type="xterm-256color", term_size=(80, 24), encoding=None
        )
        if self._ours:
            modes = (MODES.index("practice") - MODES.index(load_scenario(_EXERCISE).mode)) % len(MODES)
            await trainee.press(f"{number_of(_EXERCISE)}\r{'s' * (number % 3)}{'m' * modes}\r".encode(), b"In hand")
        else:
            await trainee.press(b"x", _FRAME)
        return trainee

    async def _type(self, trainee: _Trainee, chance: Random) -> list[float]:
        seconds, next_s = [], perf_counter() + chance.random()
        for key, wanted in islice(cycle(_KEYS), start := chance.choice((0, 2)), start + _TYPING_S):
            await asyncio.sleep(next_s - perf_counter())
            seconds.append(await trainee.press(key, wanted if self._ours else _FRAME))
            next_s += 1
        return seconds

    async def _come_and_go(self, count: int) -> float:
        for number in range(count):
            await (await self._sign_in(number % _TRAINEES)).leave()
        await asyncio.sleep(1)
        return self._megabytes()

    async def measure(self) -> Figures:
        # The sign-ins come first, or the room that the class leaves behind would hide a leak.
        first = await self._come_and_go(1)
        warm = await self._come_and_go(_VISITS // 4)
        growth = await self._come_and_go(_VISITS) - warm
        trainees = [await self._sign_in(number) for number in range(_TRAINEES)]
        began_s, used_s = perf_counter(), self._processor_s()
        typed = await asyncio.gather(*(self._type(trainee, Random(n)) for n, trainee in enumerate(trainees)))
        percent = 100 * (self._processor_s() - used_s) / (perf_counter() - began_s)
        load, each = os.getloadavg()[0], (self._megabytes() - first - max(growth, 0)) / _TRAINEES
        await asyncio.sleep(3)  # for the last waits to end
        before = [trainee.wire_bytes for trainee in trainees]
        await asyncio.sleep(_IDLE_S)
        idle = max(trainee.wire_bytes - was for trainee, was in zip(trainees, before, strict=True)) / _IDLE_S
        for trainee in trainees:
            trainee.connection.close()
        ms = [1000 * seconds for own in typed for seconds in own]
        return Figures(median(ms), quantiles(ms, n=20)[-1], max(ms), percent, each, idle, growth, load)


async def _measure(arguments: list[str], key: asyncssh.SSHKey, *, ours: bool) -> Figures:
    pipe, nowhere = asyncio.subprocess.PIPE, asyncio.subprocess.DEVNULL
    server = await asyncio.create_subprocess_exec(sys.executable, "-m", *arguments, stdout=pipe, stderr=nowhere)
    try:
        assert server.stdout
        port = int((await server.stdout.readline()).split()[4].rstrip(b"."))
        return await _Class(port, server.pid, key, ours=ours).measure()
    finally:
        with suppress(ProcessLookupError):
            server.kill()
        await server.wait()


def main() -> int:
    key = asyncssh.generate_private_key("ssh-ed25519")
    with tempfile.TemporaryDirectory() as folder:
        with closing(Store(folder, create=True)) as store:
            Roster(store).add([Person(f"t{number}", keys=(spelt(key),)) for number in range(_TRAINEES)])
        ours = asyncio.run(_measure(["tui", "serve", "--port", "0", "--data", folder], key, ours=True))
    bare = asyncio.run(_measure(["tools.bare_classroom"], key, ours=False))
    print("| Figure | Stavědlo | Bare Textual app | Aim |\n|---|---|---|---|")
    for (name, limit), own, other in zip(_ROWS, ours, bare, strict=True):
        print(f"| {name} | {own:.1f} | {other:.1f} | {f'at most {limit}' if limit else ''} |")
    return int(any(limit and own > limit for (_, limit), own in zip(_ROWS, ours, strict=True)))


if __name__ == "__main__":
    sys.exit(main())
