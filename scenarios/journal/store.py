"""One person's folder of journals. Listing it reads only each journal's first and last lines."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fsm.core.phrase import InputError, Phrase
from scenarios.journal.entries import Ended, Header
from scenarios.journal.file import Backlog, JournalFile
from scenarios.journal.lines import LONGEST_BYTES, read_entry, read_header

_TAIL_BYTES = 2048


class Summary(NamedTuple):
    path: Path
    header: Header  # without the two files' texts
    time_ms: int | None  # how far the run has got
    ended: Ended | None


def data_folder() -> Path:
    if chosen := os.environ.get("STAVEDLO_DATA"):
        return Path(chosen)
    from platformdirs import user_data_path  # slow to import

    return user_data_path("stavedlo", appauthor=False)


def summary_of(path: Path) -> Summary | None:
    try:
        with path.open("rb") as stream:
            header = read_header(stream.readline(LONGEST_BYTES))._replace(scenario="", station="")
            body = stream.tell()
            stream.seek(max(body, stream.seek(0, os.SEEK_END) - _TAIL_BYTES))
            tail = stream.read(_TAIL_BYTES).splitlines()
    except (OSError, InputError):
        return None
    for line in reversed(tail[-2:]):  # the last may be torn
        with suppress(InputError):
            entry = read_entry(line)
            return Summary(path, header, entry.time_ms, entry if isinstance(entry, Ended) else None)
    return Summary(path, header, None, None)


class JournalStore:
    def __init__(self, folder: Path | None = None, backlog: Backlog | None = None) -> None:
        self.backlog = backlog or Backlog()
        self.folder = folder or data_folder() / "journals"
        self._known: dict[tuple[int, str, int], Summary | None] = {}

    def new_file(self, header: Header) -> JournalFile:
        stamp = re.sub(r"\D", "", header.date)
        name = re.sub(r"[^\w-]+", "-", header.scenario_id, flags=re.ASCII)[:40]
        # The random part keeps apart two runs that begin in one second.
        path = self.folder / f"{stamp[:8]}-{stamp[8:14]}-{name}-{os.urandom(3).hex()}.jsonl"
        return JournalFile(path, make_folder=True)

    def summaries(self) -> list[Summary]:
        """The journals that can be read, the last written first."""
        found = []
        with suppress(OSError), os.scandir(self.folder) as entries:
            for entry in entries:
                with suppress(OSError):
                    if entry.name.endswith(".jsonl") and entry.is_file():
                        found.append((entry.stat().st_mtime_ns, entry.path, entry.stat().st_size))
        known = self._known
        self._known = {key: known[key] if key in known else summary_of(Path(key[1])) for key in sorted(found)}
        return [summary for summary in reversed(self._known.values()) if summary]

    def latest_unfinished(self) -> Path:
        for summary in self.summaries():
            if not summary.ended:
                return summary.path
        raise InputError(Phrase("There is no unfinished run in {folder}.", folder=str(self.folder)))

    @property
    def unreadable(self) -> int:
        """How many files the last listing passed over."""
        return sum(summary is None for summary in self._known.values())


def best_results(summaries: Iterable[Summary]) -> dict[str, Ended]:
    """For each exercise of the course. A run that was taken over or shared is not one person's whole work."""
    best: dict[str, Ended] = {}
    for _, header, _, ended in summaries:
        if ended and header.in_course and header.seats and header.taken_over_ms is None and not header.shared:
            so_far = best.get(header.scenario_id, ended)
            best[header.scenario_id] = max(so_far, ended, key=lambda result: (result.passed, result.score))
    return best
