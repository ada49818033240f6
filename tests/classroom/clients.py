"""People at terminals, who know only what a server sends them."""

import asyncio
import fcntl
import os
import pty
import struct
import subprocess
import termios
from contextlib import suppress

import pyte

PATIENCE_S = 30
CLEAR = b"\x1b[2J"
KEYS = {"enter": "\r", "tab": "\t", "space": " ", "escape": "\x1b", "f2": "\x1bOQ", "f3": "\x1bOR"}
KEYS |= {"up": "\x1b[A", "down": "\x1b[B", "right": "\x1b[C", "left": "\x1b[D", "backspace": "\x7f", "end": "\x1b[F"}


async def until(condition, what=lambda: ""):
    with suppress(TimeoutError):
        async with asyncio.timeout(PATIENCE_S):
            while not condition():
                await asyncio.sleep(0.002)
            return
    raise AssertionError(f"It never happened.\n{what()}")


class Client:
    def __init__(self, size):
        self.size = size
        self.received = bytearray()
        self.gone = False
        self.status = None
        self._shown = None, None

    def write(self, data):
        raise NotImplementedError

    @property
    def screen(self):
        """Only what came since the screen was last cleared is played, because pyte is slow."""
        if self._shown[0] != len(self.received):
            screen = pyte.Screen(*self.size)
            pyte.ByteStream(screen).feed(bytes(self.received[max(self.received.rfind(CLEAR), 0) :]))
            rows = ("".join(screen.buffer[y][x].data for x in range(screen.columns)) for y in range(screen.lines))
            self._shown = len(self.received), "\n".join(row.rstrip() for row in rows)
        return self._shown[1]

    def sees(self, text):
        return text in " ".join(self.screen.split())

    async def wait_for(self, text):
        await until(lambda: self.sees(text), lambda: f"Wanted “{text}”:\n{self.screen}")

    async def wait_until_gone(self, saying=""):
        await until(lambda: self.gone, lambda: self.screen)
        assert saying.encode() in self.received, self.screen

    def send(self, keys):
        self.write("".join(KEYS.get(key, key) for key in keys.split()).encode())

    async def press(self, keys=""):
        """F2 twice draws the whole screen twice, which shows that the keys before it have been dealt with."""
        start = len(self.received)
        self.send(f"{keys} f2 f2")
        await self.drawn(2 + keys.count("f2") + keys.count("f3"), start)

    async def drawn(self, times, start):
        def whole():
            frames = self.received[start:].split(CLEAR)
            return len(frames) > times and b"\x1b[%d;1H" % self.size[1] in frames[-1]

        await until(lambda: whole() or self.gone, lambda: self.screen)

    async def type(self, action):
        await self.press(" ".join([":", *("space" if key == " " else key for key in action), "enter"]))

    async def step(self):
        """Do what the hint says, or else wait. Says whether there was anything to do."""
        await self.press("h")
        due = self.sees("Press ⏎")
        if not self.sees("Debrief"):
            await self.press("enter" if due else "w")
        return due

    async def follow_hints(self, to="Debrief"):
        async with asyncio.timeout(4 * PATIENCE_S):
            while not self.sees(to):
                assert not self.gone, self.screen
                await self.step()

    @property
    def clock(self):
        return next(word for word in self.screen.splitlines()[0].split() if word.count(":") == 2)


class Scripted(Client):
    """Through asyncssh's client."""

    async def open(self, connection, **options):
        import asyncssh

        client = self

        class Session(asyncssh.SSHClientSession):
            def data_received(self, data, datatype):
                client.received += data

            def exit_status_received(self, status):
                client.status = status

            def connection_lost(self, exc):
                client.gone = True

        self.connection = connection
        options = {"term_type": "xterm-256color", "term_size": self.size, "encoding": None} | options
        self.channel, _ = await connection.create_session(Session, **options)
        return self

    def write(self, data):
        self.channel.write(data)

    def resize(self, *size):
        self.size = size
        self.channel.change_terminal_size(*size)

    def drop(self):
        self.connection.abort()


class Program(Client):
    """A real program in a terminal of its own."""

    def __init__(self, command, size=(80, 24), **settings):
        super().__init__(size)
        self._terminal, theirs = pty.openpty()
        self.resize(*size)
        self.process = subprocess.Popen(
            command,
            stdin=theirs,
            stdout=theirs,
            stderr=theirs,
            env={**os.environ, "TERM": "xterm-256color", "LANG": "C.UTF-8", **settings},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(theirs)
        asyncio.get_running_loop().add_reader(self._terminal, self._read)

    def _read(self):
        with suppress(OSError):
            if data := os.read(self._terminal, 1 << 16):
                self.received += data
                return
        self.drop()

    def write(self, data):
        os.write(self._terminal, data)

    def resize(self, *size):
        self.size = size
        fcntl.ioctl(self._terminal, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))

    def drop(self):
        if not self.gone:
            asyncio.get_running_loop().remove_reader(self._terminal)
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(0.5)
            self.process.kill()
            self.status, self.gone = self.process.wait(), True
            os.close(self._terminal)
