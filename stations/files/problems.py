"""What is wrong with a file, and where."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple, TypeAlias

from fsm.core.names import fold, only_near, resolve
from fsm.core.phrase import InputError, Phrase, Value, series

Place: TypeAlias = tuple[str | int, ...]
_SHOWN_AT_MOST = 50
_MANY_ROWS = 3
_LINES_LISTED = 8
_DIFFER_BY_ROW = ("text", "train", "other", "length")  # the values of a cause that do not make it another mistake
_MOST_UNKNOWN_NAMES = 60  # each is compared with every known one


class Problem(NamedTuple):
    """One thing that is wrong with a file, and its line."""

    line: int  # 0 for the file as a whole
    cause: Phrase


def _located(file: str, line: int, cause: Value) -> Phrase:
    if line:
        return Phrase("{file}, line {line}: {cause}", file=file, line=line, cause=cause)
    return Phrase("{text}", text=series((file, cause), ": "))


class _RowCause(Phrase):
    """What is wrong with one row of a timetable. If that is a file of its own, the text names it and the line."""

    __slots__ = ("line", "mistake")

    def __init__(self, file: str, line: int, cause: Phrase) -> None:
        located = _located(file, line, cause) if file else cause
        super().__init__(located.template, **located.values)
        self.line = line
        self.mistake = cause.template, *(str(v) for name, v in cause.values.items() if name not in _DIFFER_BY_ROW)


def _without_repeats(problems: list[Problem]) -> list[Problem]:
    """A mistake that is made on many rows is told once, with the lines of the others."""
    alike: dict[object, list[Problem]] = {}
    for problem in problems:
        alike.setdefault(getattr(problem.cause, "mistake", problem.cause), []).append(problem)
    kept = []
    for first, *others in alike.values():
        if len(others) + 1 < _MANY_ROWS:
            kept += [first, *others]
            continue
        lines = [str(getattr(cause, "line", line)) for line, cause in others]
        listed = series(lines[:_LINES_LISTED] + ["…"] * (len(lines) > _LINES_LISTED))
        also = Phrase("The same goes for {count} more: lines {lines}.", count=len(lines), lines=listed)
        kept.append(Problem(first.line, Phrase("{text}", text=series((first.cause, also), " "))))
    return sorted(kept, key=lambda problem: problem.line)


class FileError(InputError):
    """A file cannot be used. The message has one line for each problem."""

    def __init__(self, file: str, problems: Iterable[Problem]) -> None:
        self.file = file
        self.problems = sorted(dict.fromkeys(problems), key=lambda problem: problem.line)
        problems = _without_repeats(self.problems)
        lines: list[Value] = [_located(file, *problem) for problem in problems[:_SHOWN_AT_MOST]]
        if more := len(problems[_SHOWN_AT_MOST:]):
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
        if place[:1] == ("trains",):
            file, outer_line = self.inner_files.get("trains", ("", line))
            line, cause = outer_line, _RowCause(file, line, cause)
        self.found.append(Problem(line, cause))

    def renumber(self, section: str, indexes: list[int]) -> None:
        """A list has been rearranged, and its entries now come from these entries of the list as written."""
        rows: dict[str | int, list[tuple[Place, int]]] = {}
        for place in [place for place in self.lines if place[0] == section and len(place) > 1]:
            rows.setdefault(place[1], []).append((place[2:], self.lines.pop(place)))
        for new, old in enumerate(indexes):
            self.lines |= {(section, new, *rest): line for rest, line in rows.get(old, ())}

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
