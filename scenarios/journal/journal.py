"""A journal in memory: reading it, and grading it from its events alone."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from operator import attrgetter
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

from fsm.core.clock import DAY
from fsm.core.phrase import InputError, Phrase
from fsm.events import Added, At, Event, Injected, Seated
from fsm.observations import Observation
from scenarios.grading.findings import Finding
from scenarios.grading.grader import Grader
from scenarios.grading.joined import LineGrader, grader_for
from scenarios.grading.rules import RULES
from scenarios.journal.entries import Ended, Entry, Graded, Header, Hinted, Left, Note, Resumed, SeatTaken
from scenarios.journal.estimates import estimated_observations
from scenarios.journal.lines import LONGEST_BYTES, TornError, is_format_1, read_entry, read_header
from scenarios.journal.vocabulary import EVENTS, OBSERVATIONS
from scenarios.result import Refusal, Result
from scenarios.scenario import BETWEEN_FILES, Scenario, read_scenario
from stations.files.problems import FileError, Problem
from stations.files.text import os_cause
from stations.station import read_station

time_of = attrgetter("time_ms")
_EVENTS, _OBSERVATIONS = ({kind.type for kind in kinds.values()} for kinds in (EVENTS, OBSERVATIONS))


class Journal(NamedTuple):
    """One stored run. `source` is its scenario as written, and `scenario` as it was drawn."""

    file: str
    header: Header
    source: Scenario
    scenario: Scenario
    events: Sequence[Event]
    until_ms: int
    ended: Ended | None = None
    refusals: tuple[Refusal, ...] = ()
    lines: Sequence[int] = ()  # of each event, if they were read from a file
    whole_bytes: int = 0  # the file's length without a torn line
    torn_line: int = 0
    breaks: int = 0  # how often the run was left
    observations: Sequence[Observation] = ()  # as stored
    unobserved: int = 0  # how many of the first events are of format 1, which stored no observations
    hints: tuple[Hinted, ...] = ()
    findings: tuple[Finding, ...] | None = None  # every seat's as they were last given, which format 1 did not store

    @property
    def recorded_findings(self) -> tuple[Finding, ...] | None:
        """Those of the graded seats."""
        seats = self.header.seats
        return self.findings and tuple(finding for finding in self.findings if not seats or finding.seat in seats)

    def all_observations(self) -> list[Observation]:
        """Those that are stored, after estimates for any part that is of format 1."""
        old = self.events[: self.unobserved]
        try:
            return [*(estimated_observations(self.scenario, old) if old else ()), *self.observations]
        except Exception as error:  # as in `grader`
            raise self.misfit(0) from error

    def up_to(self, time_ms: int) -> "Journal":
        """The run as it stood once all that happened by then had happened."""
        count = bisect_right(self.events, time_ms, key=time_of)
        return self._replace(
            events=self.events[:count],
            until_ms=time_ms,
            ended=None,
            observations=self.observations[: bisect_right(self.observations, time_ms, key=time_of)],
            unobserved=min(self.unobserved, count),
        )

    @property
    def held_percent(self) -> int:
        """For how much of a shared run its person held the seat, and no colleague."""
        if not self.header.shared:
            return 100
        held_ms, since_ms = 0, None
        for event in self.events:
            if isinstance(event, Seated) and event.seat in self.header.seats:
                held_ms += 0 if since_ms is None else event.time_ms - since_ms
                since_ms = event.time_ms if event.held else None
        held_ms += 0 if since_ms is None else self.until_ms - since_ms
        return round(100 * held_ms / max(self.until_ms - self.scenario.start_ms, 1))

    @property
    def warning(self) -> Phrase | None:
        if not self.torn_line:
            return None
        cause = Phrase("The last line was cut short, and has been skipped.")
        return self.error(cause, self.torn_line).phrase

    def error(self, cause: Phrase, line: int = 0) -> FileError:
        return FileError(self.file, [Problem(line, cause)])

    def line_of(self, index: int) -> int:
        return self.lines[min(index, len(self.lines) - 1)] if self.lines else 0

    def misfit(self, line: int) -> FileError:
        cause = Phrase("This event does not fit the station or the events before it. The journal is damaged.")
        return self.error(cause, line)

    def grader(self) -> Grader | LineGrader:
        """Today's grader, once it has seen every event."""
        grader, index = grader_for(self.scenario), 0
        try:
            for index, event in enumerate(self.events):  # noqa: B007
                grader.see(event)
            grader.result(self.until_ms, self.header.seed, ())
        except Exception as error:  # the rules trust their events, and an altered one can trip them in any way
            raise self.misfit(self.line_of(index)) from error
        return grader

    def grade(self) -> Result:
        """The people's grade under today's rules, or every seat's if there were none. No railway runs."""
        result = self.grader().result(self.until_ms, self.header.seed, self.refusals)
        result = result._replace(hinted=tuple(hint.action.seat for hint in self.hints))
        return result.for_seats(self.header.seats) if self.header.seats else result


@contextmanager
def _reading(file: str) -> Iterator[None]:
    """Turns the system's refusal to open or read the file into a message."""
    try:
        yield
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise FileError(file, [Problem(0, Phrase("It cannot be read: {cause}.", cause=os_cause(error)))]) from None


def load_journal(path: str | Path) -> Journal:
    """Read a journal. A torn last line is skipped and noted in `warning`; any other damage raises."""
    with _reading(str(path)), open(path, "rb") as stream:
        return _read(stream, str(path))


def stored_scenario(scenario_id: str, text: str, station_text: str, first_release: bool = False) -> Scenario:
    # One name for every stored station, so that a batch builds it once.
    stations = (read_station(each, "station", tuple(RULES)) for each in station_text.split(BETWEEN_FILES))
    return read_scenario(text, "scenario", scenario_id, *stations, first_release=first_release)


def _scenario_in(header: Header) -> Scenario:
    try:
        source = stored_scenario(header.scenario_id, header.scenario, header.station, header.first_release)
    except InputError as error:
        raise InputError(Phrase("A file stored in this journal cannot be used: {cause}", cause=error.phrase)) from None
    if unknown := [seat for seat in (*header.seats, *header.drawn_seats) if seat not in source.seats]:
        raise InputError(Phrase("The journal's station has no seat “{seat}”.", seat=unknown[0][:80]))
    return source


def _read(stream: BinaryIO, file: str) -> Journal:
    number = 1
    try:
        header = read_header(line := stream.readline(LONGEST_BYTES))
        source = _scenario_in(header)
        reader = _Reader(Journal(file, header, source, source.drawn(header.seed, header.drawn_seats), (), 0), len(line))
        while line := stream.readline(LONGEST_BYTES):
            number += 1
            try:
                reader.take(line, number)
            except TornError:
                if stream.read(1):
                    raise
                return reader.journal()._replace(torn_line=number)
    except InputError as error:
        raise FileError(file, [Problem(number, error.phrase)]) from None
    return reader.journal()


class _Reader:
    """Gathers the lines after the header into a journal, and checks that they are in order."""

    def __init__(self, empty: Journal, header_bytes: int) -> None:
        self._journal = empty
        self._events: list[Event] = []
        self._lines: list[int] = []
        self._observations: list[Observation] = []
        self._unobserved = 0
        self._bytes = self._bytes_before_event = header_bytes
        self._until_ms, self._latest_ms = empty.scenario.start_ms, empty.scenario.limit_ms + DAY

    def take(self, line: bytes, number: int) -> None:
        if not line.isspace():  # as an editor may leave
            entry = read_entry(line)
            self._check_order(entry)
            if type(entry) in _EVENTS:
                self._events.append(cast(Event, entry))
                self._lines.append(number)
                self._bytes_before_event = self._bytes
                self._unobserved += self._unobserved == len(self._events) - 1 and is_format_1(line)
            elif type(entry) in _OBSERVATIONS:
                self._observations.append(cast(Observation, entry))
            else:
                self._note(cast(Note, entry))
        self._bytes += len(line)

    def _check_order(self, entry: Entry) -> None:
        if type(entry) is Refusal:  # they are listed together at the end
            return
        earliest_ms = self._journal.scenario.start_ms - 1 if type(entry) is Resumed else self._until_ms
        if self._journal.ended or not earliest_ms <= entry.time_ms <= self._latest_ms:
            raise InputError(Phrase("This line is out of order. Use an unchanged copy of the journal."))
        self._until_ms = entry.time_ms
        if type(entry) in (Added, Injected):  # either puts off the time limit
            self._latest_ms += 2 * DAY

    def _note(self, note: Note) -> None:
        journal = self._journal
        match note:
            case SeatTaken() if note.seat not in journal.source.seats:
                raise InputError(Phrase("The journal's station has no seat “{seat}”.", seat=note.seat[:80]))
            case Refusal():
                self._journal = journal._replace(refusals=(*journal.refusals, note))
            case Hinted():
                self._journal = journal._replace(hints=(*journal.hints, note))
            case SeatTaken():
                self._journal = journal._replace(header=journal.header.with_seat(note.seat))
            case Graded():
                self._journal = journal._replace(findings=note.findings)
            case Left():
                self._journal = journal._replace(breaks=journal.breaks + 1)
            case Ended():
                self._journal = journal._replace(ended=note)
            case Resumed():
                count = bisect_right(self._events, note.time_ms, key=time_of)
                del self._events[count:], self._lines[count:]
                del self._observations[bisect_right(self._observations, note.time_ms, key=time_of) :]
                self._unobserved = min(self._unobserved, count)

    def journal(self) -> Journal:
        if self._events and isinstance(self._events[-1], At):  # killed before the event that this was to bring in
            del self._events[-1], self._lines[-1]
            self._bytes = self._bytes_before_event
        return self._journal._replace(
            events=self._events,
            until_ms=max(self._until_ms, self._journal.scenario.start_ms),
            lines=self._lines,
            whole_bytes=self._bytes,
            observations=self._observations,
            unobserved=min(self._unobserved, len(self._events)),
        )
