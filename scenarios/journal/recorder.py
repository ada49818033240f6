"""Writing a run down as it goes."""

from collections.abc import Callable, Iterable
from datetime import datetime

from fsm.events import Event
from scenarios.journal.journal import Journal
from scenarios.journal.lines import Ended, Header, Left, Mark, entry_line, header_line
from scenarios.run import Run
from scenarios.scenario import bundled_exercises, load_scenario


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def header_for(run: Run, seats: Iterable[str], mode: str) -> Header:
    source = run.source
    known = load_scenario(source.id) if source.id in bundled_exercises() else None
    bundled = known is not None and (known.text, known.station_texts) == (source.text, source.station_texts)
    texts = source.text, source.station_texts
    return Header(
        now(),
        source.id,
        source.title,
        run.seed,
        tuple(seats),
        mode,
        *texts,
        bundled,
        first_release=source.first_release,
    )


class Recorder:
    """Gives `write` each event's line as it happens, if there is one, and keeps the events for the debrief.

    `past` is what has happened already. `stored` says how much of that an existing journal holds.
    """

    def __init__(
        self,
        run: Run,
        header: Header,
        write: Callable[[bytes], object] | None,
        past: Iterable[Event] = (),
        stored: int | None = None,
    ) -> None:
        self._run = run
        self._header = header
        self._write = write
        self._events = list(past)
        self._ended: Ended | None = None
        if write and stored is None:
            write(header_line(header))
        self._store(*self._events[stored:])
        run.listen(self._take)

    def _take(self, event: Event) -> None:
        self._events.append(event)
        self._store(event)

    def _store(self, *entries: Event | Mark) -> None:
        if self._write:
            self._write(b"".join(map(entry_line, entries)))

    def leave(self) -> None:
        """Note the clock, which may have run on since the last event."""
        self._store(Left(self._run.now_ms))

    def end(self) -> None:
        result = self._run.result()
        if self._header.seats:
            result = result.for_seats(self._header.seats)
        self._ended = Ended(self._run.now_ms, result.score, result.passed)
        self._store(*result.refusals, self._ended)

    def journal(self, file: str = "") -> Journal:
        """The run so far, whether or not it could be saved."""
        run, events = self._run, tuple(self._events)
        return Journal(
            file, self._header, run.source, run.scenario, events, run.now_ms, self._ended, run.result().refusals
        )
