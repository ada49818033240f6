"""Running a program in a terminal of its own, and watching what it draws."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from scenarios import bundled_exercises, load_scenario

_PATIENCE_S = 30


@cache
def number_of(exercise: str) -> str:
    """The digits that select it in the menu, while its station is the one shown."""
    station = load_scenario(exercise).place_id
    return str([name for name in bundled_exercises() if load_scenario(name).place_id == station].index(exercise) + 1)


class Terminal:
    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    def type(self, keys: str) -> None:
        os.write(self._descriptor, keys.encode())

    def drain(self, quiet_s: float) -> None:
        """Read until nothing has been drawn for this long."""
        while select.select([self._descriptor], [], [], quiet_s)[0]:
            os.read(self._descriptor, 1 << 16)

    def wait_for(self, text: str) -> None:
        drawn, deadline = b"", time.monotonic() + _PATIENCE_S
        while text.encode() not in drawn:
            if not select.select([self._descriptor], [], [], max(0, deadline - time.monotonic()))[0]:
                raise TimeoutError(f"“{text}” was never drawn. The output ended: {drawn[-500:]!r}")
            drawn += os.read(self._descriptor, 1 << 16)


@contextmanager
def running(command: list[str], folder: Path, environment: Mapping[str, str]) -> Iterator[Terminal]:
    """The program at 80×24, with its data kept in the folder. It is killed afterwards."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
    settings = {**environment, "TERM": "xterm-256color", "COLUMNS": "80", "LINES": "24", "STAVEDLO_DATA": str(folder)}
    process = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, cwd=folder, env=settings)
    try:
        yield Terminal(ours)
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)
