"""A journal's file while it is written: locked, and only ever a whole line longer."""

import os
import sys
from contextlib import suppress
from io import FileIO
from pathlib import Path

from fsm.core.phrase import InputError, Phrase
from stations.files.text import os_cause


def lock(stream: FileIO) -> bool:
    """The system lets go when the process dies, so a killed run leaves no stale lock."""
    if sys.platform == "win32":
        import msvcrt

        stream.seek(1 << 30)  # a locked byte cannot be read there, so it is one beyond the end
        try:
            msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
    else:
        import fcntl

        try:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
    return True


class JournalFile:
    """What cannot be written waits in memory, `failure` says why, and the next write tries again."""

    def __init__(self, path: Path, *, make_folder: bool = False) -> None:
        """A new file. It is made by the first write."""
        self.path = path
        self.failure: Phrase | None = None
        self._make_folder = make_folder
        self._stream: FileIO | None = None
        self._size = 0
        self._waiting = bytearray()

    @classmethod
    def existing(cls, path: Path) -> "JournalFile":
        """Lock a file that is there already. Nothing is changed until `keep`."""
        file = cls(path)
        try:
            file._stream = FileIO(path, "r+")
            locked = lock(file._stream)
        except (OSError, ValueError) as error:
            file.close()
            raise InputError(file._cannot(error)) from None
        if not locked:
            file.close()
            raise InputError(Phrase("{file} is in use by another run. Leave that one first.", file=str(path)))
        return file

    def keep(self, whole_bytes: int) -> None:
        """Go on after this much of an existing file, which drops a torn line."""
        assert self._stream
        self._size = whole_bytes
        try:
            self._stream.truncate(whole_bytes)
            self._stream.seek(whole_bytes - 1)
            if self._stream.read(1) != b"\n":
                self._waiting += b"\n"
        except OSError as error:
            raise InputError(self._cannot(error)) from None

    def write(self, lines: bytes) -> None:
        """Unbuffered: once this returns, the lines outlive the process."""
        self._waiting += lines
        try:
            stream = self._stream or self._create()
            stream.seek(self._size)
            written = 0
            while written < len(self._waiting):
                written += os.write(stream.fileno(), self._waiting[written:])
        except (OSError, ValueError) as error:
            self.failure = self._cannot(error)
            if self._stream:
                with suppress(OSError):
                    self._stream.truncate(self._size)
            return
        self._size += written
        self._waiting.clear()
        self.failure = None

    def _create(self) -> FileIO:
        if self._make_folder:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        self._stream = FileIO(self.path, "x")
        lock(self._stream)
        return self._stream

    def _cannot(self, error: Exception) -> Phrase:
        return Phrase("{file} cannot be written: {cause}.", file=str(self.path), cause=os_cause(error))

    def close(self) -> None:
        stream, self._stream = self._stream, None
        if stream is None:
            return
        try:
            with stream:
                if self._size:
                    os.fsync(stream.fileno())
            if not self._size and stream.mode.startswith("x"):
                self.path.unlink()  # not even the header went in
        except OSError as error:
            self.failure = self._cannot(error)
