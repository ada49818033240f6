"""A journal's file while it is written: locked, and only ever a whole line longer."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from io import FileIO
from pathlib import Path
from time import monotonic
from typing import NamedTuple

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


def sync_folder(folder: Path) -> None:
    """Make a new name in the folder outlive a power cut. Windows and some file systems cannot be asked to."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def put_in_place(draft: Path, path: Path) -> None:
    """Rename a finished file over another, so that a power cut leaves the old one or the whole new one."""
    with draft.open("r+b") as stream:
        os.fsync(stream.fileno())
    draft.replace(path)
    sync_folder(path.parent)


class JournalFile:
    """What cannot be written waits in memory, `failure` says why, and the next write tries again."""

    def __init__(self, path: Path, *, make_folder: bool = False) -> None:
        """A new file. It is made by the first write."""
        self.path = path
        self.failure: Phrase | None = None
        self._make_folder = make_folder
        self._stream: FileIO | None = None
        self._size = 0
        self._synced_size = 0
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

    def sync(self) -> None:
        """Make what has been written outlive a power cut."""
        if self._stream is None or self._synced_size == self._size:
            return
        try:
            os.fsync(self._stream.fileno())
        except OSError as error:
            self.failure = self._cannot(error)
            return
        if not self._synced_size:
            sync_folder(self.path.parent)
        self._synced_size = self._size

    def close(self) -> None:
        self.sync()
        stream, self._stream = self._stream, None
        if stream is None:
            return
        try:
            stream.close()
            if not self._size and stream.mode.startswith("x"):
                self.path.unlink()  # not even the header went in
        except OSError as error:
            self.failure = self._cannot(error)

    def retry(self) -> Phrase | None:
        """Open a closed file again to write what waits, and say why that failed if it did."""
        if self._size and self.failure:
            try:
                self._stream = JournalFile.existing(self.path)._stream
            except InputError as error:
                return error.phrase
            if self._stream and os.fstat(self._stream.fileno()).st_size != self._size:
                self.close()  # another run has gone on with it, and must not be written over
                return self.failure
        if self.failure:
            self.write(b"")
            self.close()
        return self.failure


class Backlog:
    """Files that could not be written by the time that their runs were over. Each is tried until it has been."""

    def __init__(self) -> None:
        self._jobs: dict[Path, Callable[[], Phrase | None]] = {}
        self.failures: dict[Path, Phrase] = {}
        self._due_s = 0.0

    def add(self, path: Path, failure: Phrase, retry: Callable[[], Phrase | None]) -> None:
        self._jobs[path], self.failures[path] = retry, failure

    def drop(self, path: Path) -> None:
        self._jobs.pop(path, None)
        self.failures.pop(path, None)

    def retry_if_due(self) -> bool:
        """For a caller that comes many times a second."""
        if not self._jobs or monotonic() < self._due_s:
            return False
        self._due_s = monotonic() + 1
        return self.retry()

    def retry(self) -> bool:
        """Says whether any has now been written."""
        waiting = len(self._jobs)
        for path, retry in list(self._jobs.items()):
            if failure := retry():
                self.failures[path] = failure
            else:
                self.drop(path)
        return len(self._jobs) < waiting


class Saving(NamedTuple):
    """A run's file, and the backlog that it joins if it is closed before all of it could be written."""

    file: JournalFile
    backlog: Backlog

    def close(self) -> None:
        self.file.close()
        if self.file.failure:
            self.backlog.add(self.file.path, self.file.failure, self.file.retry)
