"""A journal in memory: reading it, and grading it from its events alone."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from fsm.actions import VERBS
from fsm.core.clock import DAY
from fsm.core.phrase import InputError, Phrase
from fsm.events import Added, At, Event, Injected, Seated
from scenarios.grading.joined import grader_for
from scenarios.grading.rules import RULES
from scenarios.journal.lines import LONGEST_BYTES, Ended, Header, Left, Mark, TornError, read_entry, read_header
from scenarios.result import Refusal, Result
from scenarios.scenario import BETWEEN_FILES, Scenario, read_scenario
from stations.files.problems import FileError, Problem
from stations.files.text import os_cause
from stations.station import read_station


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

    def grade(self) -> Result:
        """The people's grade, or every seat's if there were none. No railway runs, and no colleague."""
        grader, index = grader_for(self.scenario), 0
        try:
            for index, event in enumerate(self.events):  # noqa: B007
                grader.see(event)
            result = grader.result(self.until_ms, self.header.seed, self.refusals)
        except Exception as error:  # the rules trust their events, and an altered one can trip them in any way
            cause = Phrase("This event does not fit the station or the events before it. The journal is damaged.")
            raise self.error(cause, self.line_of(index)) from error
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
    number, torn_line, breaks = 1, 0, 0
    ended: Ended | None = None
    events: list[Event] = []
    lines: list[int] = []
    refusals: list[Refusal] = []
    try:
        header = read_header(line := stream.readline(LONGEST_BYTES))
        source = _scenario_in(header)
        scenario = source.drawn(header.seed, header.drawn_seats)
        whole_bytes, until_ms, latest_ms = len(line), scenario.start_ms, scenario.limit_ms + DAY
        while line := stream.readline(LONGEST_BYTES):
            number += 1
            if line.isspace():  # an editor's doing
                whole_bytes += len(line)
                continue
            try:
                entry = read_entry(line)
            except TornError:
                if stream.read(1):
                    raise
                torn_line = number
                break
            whole_bytes, before_bytes = whole_bytes + len(line), whole_bytes
            if isinstance(entry, Refusal):
                if entry.action.verb not in VERBS:
                    raise InputError(Phrase("There is no such seat or action."))
                refusals.append(entry)
                continue
            if ended or not until_ms <= entry.time_ms <= latest_ms:
                raise InputError(Phrase("This line is out of order. Use an unchanged copy of the journal."))
            until_ms, ended = entry.time_ms, entry if isinstance(entry, Ended) else None
            breaks += isinstance(entry, Left)
            if not isinstance(entry, Mark):
                events.append(entry)
                lines.append(number)
                event_bytes = before_bytes
            if isinstance(entry, Added | Injected):  # either puts off the time limit
                latest_ms += 2 * DAY
    except InputError as error:
        raise FileError(file, [Problem(number, error.phrase)]) from None
    if events and isinstance(events[-1], At):  # the run was killed before the event that this was to bring in
        del events[-1], lines[-1]
        whole_bytes = event_bytes
    return Journal(
        file, header, source, scenario, events, until_ms, ended, tuple(refusals), lines, whole_bytes, torn_line, breaks
    )
