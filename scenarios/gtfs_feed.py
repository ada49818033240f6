"""The files of a GTFS feed, in a zip or a folder, read a row at a time."""

import csv
import io
import lzma
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from operator import itemgetter
from pathlib import Path, PurePosixPath
from typing import IO, TypeVar
from zipfile import BadZipFile, ZipFile

from fsm.core.phrase import Phrase, series
from stations.files.problems import FileError, Problem
from stations.files.text import os_cause

_T = TypeVar("_T")
# A password or an unknown compression shows as a RuntimeError.
_UNREADABLE = (OSError, ValueError, EOFError, RuntimeError, BadZipFile, zlib.error, lzma.LZMAError, csv.Error)


class Feed:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._members: dict[str, str] = {}
        try:
            if path.is_dir():
                members = [file.relative_to(path).as_posix() for file in (*path.glob("*.txt"), *path.glob("*/*.txt"))]
            else:
                with ZipFile(path) as archive:
                    members = archive.namelist()
        except BadZipFile:
            raise self.error(Phrase("It is not a GTFS zip or folder, or the zip is damaged.")) from None
        except _UNREADABLE as error:
            raise self.error(Phrase("It cannot be read: {cause}.", cause=os_cause(error))) from None
        files = {member: PurePosixPath(member.replace("\\", "/")) for member in members}
        folders = {str(file.parent) for file in files.values() if file.name.lower() == "stops.txt"}
        if len(folders) > 1 and "." not in folders:
            raise self.error(Phrase("It holds several feeds: {names}. Give one.", names=series(sorted(folders))))
        folder = folders.pop() if len(folders) == 1 else "."
        self._members = {file.name.lower(): member for member, file in files.items() if str(file.parent) == folder}

    def has(self, name: str) -> bool:
        return name in self._members

    def error(self, cause: Phrase, name: str = "", line: int = 0) -> FileError:
        return FileError(str(self._path / self._members.get(name, "")), [Problem(line, cause)])

    def value(self, read: Callable[[str], _T], text: str, name: str, line: int) -> _T:
        """What `read` makes of a cell on that line of that file."""
        try:
            return read(text.strip())
        except ValueError:
            cause = Phrase("“{text}” is not a valid GTFS date, time or number.", text=text[:80])
            raise self.error(cause, name, line) from None

    def rows(self, name: str, needed: str, optional: str = "") -> Iterator[tuple[int, tuple[str, ...]]]:
        """Each row's line, and its cells in the columns named, which are parted by spaces."""
        if not self.has(name):
            raise self.error(Phrase("The feed has no {file}.", file=name))
        try:
            with self._opened(name) as file:
                reader = csv.reader(io.TextIOWrapper(file, "utf-8-sig", newline=""), skipinitialspace=True)
                headings = [heading.strip().lower() for heading in next(filter(None, reader), [])]
                if headings and (absent := [column for column in needed.split() if column not in headings]):
                    raise self.error(Phrase("These columns are missing: {names}.", names=series(absent)), name, 1)
                # A column that is left out reads the empty cell that each row gets at its end.
                pick = itemgetter(*(headings.index(c) if c in headings else -1 for c in f"{needed} {optional}".split()))
                padding = [""] * len(headings)
                for cells in reader:
                    if any(cells):
                        yield reader.line_num, pick(cells + padding)
        except FileError:
            raise
        except UnicodeDecodeError:
            raise self.error(Phrase("It is not in UTF-8, as GTFS requires."), name) from None
        except _UNREADABLE as error:
            raise self.error(Phrase("It cannot be read: {cause}.", cause=os_cause(error)[:200]), name) from None

    @contextmanager
    def _opened(self, name: str) -> Iterator[IO[bytes]]:
        if self._path.is_dir():
            with (self._path / self._members[name]).open("rb") as file:
                yield file
        else:
            with ZipFile(self._path) as archive, archive.open(self._members[name]) as member:
                yield member
