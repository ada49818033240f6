"""What is wrong with a file, and where."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple, TypeAlias

from fsm.core.names import fold, only_near, resolve
from fsm.core.phrase import InputError, Phrase, Value, series

Place: TypeAlias = tuple[str | int, ...]
_SHOWN_AT_MOST = 50
_MOST_UNKNOWN_NAMES = 60  # each is compared with every known one


class Problem(NamedTuple):
    line: int  # 0 for the file as a whole
    cause: Phrase


class FileError(InputError):
    """A file cannot be used. The message has one line for each problem."""

    def __init__(self, file: str, problems: Iterable[Problem]) -> None:
        self.file = file
        self.problems = sorted(dict.fromkeys(problems), key=lambda problem: problem.line)
        lines: list[Value] = [
            Phrase("{file}, line {line}: {cause}", file=file, line=line, cause=cause)
            if line
            else series((file, cause), ": ")
            for line, cause in self.problems[:_SHOWN_AT_MOST]
        ]
        if more := len(self.problems[_SHOWN_AT_MOST:]):
            lines.append(Phrase("Further problems: {count}.", count=more))
        super().__init__(Phrase("{text}", text=series(lines, "\n")))


def folded(place: Place) -> Place:
    return tuple(fold(part) if isinstance(part, str) else part for part in place)


class Problems:
    """Collects one file's problems, by their place in its tree."""

    def __init__(self, file: str, *, guessing: bool = False) -> None:
        self.file = file
        self.lines: dict[Place, int] = {}
        self.found: list[Problem] = []
        self.spoilt: set[Place] = set()  # where nothing can be made of what is written
        self.inner_files: dict[str | int, tuple[str, int]] = {}  # a section's own file, and the line that names it
        self._guessing = guessing
        self._unknown_names = 0

    def spoil(self, place: Place) -> None:
        self.spoilt.add(folded(place))

    def is_spoilt(self, place: Place) -> bool:
        place = folded(place)
        return any(place[:length] in self.spoilt for length in range(1, len(place) + 1))

    def read_as(self, written: Place, meant: Place) -> None:
        """Take a misspelt key for the one that was meant, so that what is under it can be checked."""
        written, meant = folded(written), folded(meant)
        self.spoilt -= {written, meant}
        self.lines |= {
            meant + p[len(written) :]: line for p, line in self.lines.items() if p[: len(written)] == written
        }

    @contextmanager
    def apart(self) -> Iterator["Problems"]:
        """For a check that stops at its own problems only. They are added to these."""
        own = Problems(self.file)
        own.lines, own.inner_files = self.lines, self.inner_files
        with suppress(FileError):
            yield own
        self.found += own.found

    def add(self, place: Place, cause: Phrase) -> None:
        self.spoil(place)
        place = folded(place)
        while place and place not in self.lines:
            place = place[:-1]
        line = self.lines.get(place, 0)
        if place and place[0] in self.inner_files:
            file, outer_line = self.inner_files[place[0]]
            line, cause = outer_line, FileError(file, [Problem(line, cause)]).phrase
        self.found.append(Problem(line, cause))

    def name(self, place: Place, name: str, known: Iterable[str], noun: Phrase) -> str:
        """The known name that `name` spells. An unknown one is noted, and given back or guessed at."""
        try:
            return resolve(name, known := tuple(known), noun)
        except InputError as error:
            if self._guessing and not name and self.is_spoilt(place):
                return name  # a blank for a value that has been reported
            self._unknown_names += 1
            if self._guessing and self._unknown_names > _MOST_UNKNOWN_NAMES:
                stopped = Problem(0, Phrase("So many names are unknown that the check has stopped. Mend these first."))
                raise FileError(self.file, [stopped, *self.found]) from None
            spoilt = self.is_spoilt(place)
            self.add(place, error.phrase)
            if self._guessing and not spoilt and (meant := only_near(name, known)):
                self.spoilt.discard(folded(place))
                return meant
            return name

    def raise_any(self) -> None:
        if self.found:
            raise FileError(self.file, self.found)
