"""What is wrong with a file, and where."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from fsm.core.names import fold, resolve
from fsm.core.phrase import InputError, Phrase, Value, series

Place: TypeAlias = tuple[str | int, ...]
_SHOWN_AT_MOST = 50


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

    def __init__(self, file: str) -> None:
        self.file = file
        self.lines: dict[Place, int] = {}
        self.found: list[Problem] = []

    def add(self, place: Place, cause: Phrase) -> None:
        place = folded(place)
        while place and place not in self.lines:
            place = place[:-1]
        self.found.append(Problem(self.lines.get(place, 0), cause))

    def name(self, place: Place, name: str, known: Iterable[str], noun: Phrase) -> str:
        """The known name that `name` spells. An unknown one is noted and given back."""
        try:
            return resolve(name, known, noun)
        except InputError as error:
            self.add(place, error.phrase)
            return name

    def raise_any(self) -> None:
        if self.found:
            raise FileError(self.file, self.found)
