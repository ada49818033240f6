"""Writing a run down as it goes."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from heapq import merge

from fsm.actions import Action
from fsm.events import Began, Event
from fsm.observations import Observation
from scenarios.journal.entries import Ended, Entry, Graded, Header, Hinted, Left, Resumed, SeatTaken
from scenarios.journal.file import JournalFile
from scenarios.journal.journal import Journal, time_of
from scenarios.journal.lines import entry_line, header_line
from scenarios.result import Result
from scenarios.run import Run
from scenarios.scenario import bundled_exercises, load_scenario

Write = Callable[[bytes], object]


def wall_time(seconds: float | None = None) -> str:
    """Now, or else this time of the system's clock, in ISO 8601 with the zone."""
    moment = datetime.now() if seconds is None else datetime.fromtimestamp(seconds)
    return moment.astimezone().isoformat(timespec="seconds")


def header_for(run: Run, seats: Iterable[str], mode: str) -> Header:
    source = run.source
    known = load_scenario(source.id) if source.id in bundled_exercises() else None
    bundled = known is not None and (known.text, known.station_texts) == (source.text, source.station_texts)
    about = wall_time(), source.id, source.title, run.seed, tuple(seats), mode
    return Header(*about, source.text, source.station_texts, bundled, first_release=source.first_release)


def journal_text(journal: Journal) -> bytes:
    """A whole journal as a new file, without its breaks."""
    until_ms = journal.until_ms
    hints = (hint for hint in journal.hints if hint.time_ms <= until_ms)
    entries: list[Entry] = [*merge(journal.events, journal.all_observations(), hints, key=time_of)]
    entries += [Graded(until_ms, journal.findings or ()), journal.ended] if journal.ended else []
    return b"".join([header_line(journal.header), *map(entry_line, entries)])


def note_resumption(file: JournalFile, time_ms: int, whole_bytes: int) -> None:
    """Go on in an existing file after its last whole line, from this time of the run."""
    since = wall_time(file.path.stat().st_mtime)
    file.keep(whole_bytes)
    file.write(entry_line(Resumed(time_ms, wall_time(), since)))


class Recorder:
    """Keeps a run's journal in memory for the debrief, and gives `write` each new line, if there is one.

    `past` is what the file holds already, and `unstored` are events since then.
    """

    def __init__(self, run: Run, past: Journal, write: Write | None, unstored: Iterable[Event] = ()) -> None:
        self.write = write
        self._run = run
        self._past = past._replace(lines=(), torn_line=0)
        self._events = list(past.events)
        self._observations = list(past.observations)
        for event in unstored:
            self._take(event)
        run.listen(self._take)
        run.watch(self._observe)

    @classmethod
    def begin(cls, run: Run, header: Header, write: Write | None) -> "Recorder":
        if write:
            write(header_line(header))
        return cls(run, Journal("", header, run.source, run.scenario, (), run.now_ms), write)

    def _take(self, event: Event) -> None:
        self._events.append(event)
        self._store(event)

    def _observe(self, observations: Sequence[Observation]) -> None:
        if observations:
            self._observations += observations
            self._store(*observations)

    def _store(self, *entries: Entry) -> None:
        if self.write:
            self.write(b"".join(map(entry_line, entries)))

    def note_hint(self, action: Action) -> None:
        """To ask again for the same step, with nothing done in between, is not to take another hint."""
        hints, hint = self._past.hints, Hinted(self._run.now_ms, action)
        since = self._events[bisect_left(self._events, hints[-1].time_ms, key=time_of) :] if hints else ()
        acted = any(isinstance(event, Began) and event.action == action for event in since)
        if not hints or hints[-1].action != action or acted:
            self._past = self._past._replace(hints=(*hints, hint))
            self._store(hint)

    def note_seat(self, seat: str) -> None:
        self._past = self._past._replace(header=self._past.header.with_seat(seat))
        self._store(SeatTaken(self._run.now_ms, seat))

    def result(self) -> Result:
        """Every seat's grade so far, with the hints."""
        return self._run.result()._replace(hinted=tuple(hint.action.seat for hint in self._past.hints))

    def leave(self) -> None:
        """Note the findings so far and the clock, which may have run on since the last event."""
        self._store(Graded(self._run.now_ms, self.result().findings), Left(self._run.now_ms, wall_time()))

    def end(self) -> None:
        whole, now_ms, seats = self.result(), self._run.now_ms, self._past.header.seats
        result = whole.for_seats(seats) if seats else whole
        ended = Ended(now_ms, result.score, result.passed)
        self._past = self._past._replace(ended=ended, findings=whole.findings, refusals=whole.refusals)
        self._store(Graded(now_ms, whole.findings), *whole.refusals, ended)

    def journal(self, file: str = "") -> Journal:
        """The run so far, whether or not it could be saved."""
        events, observations = tuple(self._events), tuple(self._observations)
        return self._past._replace(file=file, events=events, observations=observations, until_ms=self._run.now_ms)
