"""A journal's lines: the header, then events, with marks where the run was left or ended."""

import json
from datetime import datetime
from typing import Any, NamedTuple, TypeAlias, get_args

from fsm.core.phrase import Caption, InputError, Phrase
from fsm.events import Event
from scenarios.journal.codec import decode, encode
from scenarios.result import Refusal
from scenarios.sheet import MODES

FORMAT = 1
LONGEST_BYTES = 32_000_000  # a header with two files of the largest size, escaped
CLASS_EXERCISE = "class/"  # begins the id of one that an instructor wrote, as no file's stem can
_SIGNATURE = "stavedlo"
OPENING = f'{{"journal":"{_SIGNATURE}"'.encode()


class Header(NamedTuple):
    date: str  # ISO 8601, with the zone
    scenario_id: str
    title: Caption
    seed: int
    seats: tuple[str, ...]  # the people's; with none, colleagues or a script worked them all
    mode: str
    scenario: str
    station: str
    bundled: bool = False  # the scenario is an exercise of the course
    drawn_for: tuple[str, ...] | None = None  # the seats that the scenario was drawn for, if not `seats`
    taken_over_ms: int | None = None  # everything before this came from another journal
    exam: str = ""  # the id of the exam that an instructor set
    shared: bool = False  # other people could hold the other seats
    first_release: bool = True  # the scenario is to be read as that release read it

    @property
    def in_course(self) -> bool:
        return self.bundled or self.scenario_id.startswith(CLASS_EXERCISE)

    @property
    def drawn_seats(self) -> tuple[str, ...]:
        return self.seats if self.drawn_for is None else self.drawn_for

    @property
    def day_and_time(self) -> str:
        return datetime.fromisoformat(self.date).strftime("%Y-%m-%d %H:%M")


class Left(NamedTuple):
    """The run was kept for later."""

    time_ms: int


class Ended(NamedTuple):
    """The grade at the time, which the menu shows. Grading works it out afresh."""

    time_ms: int
    score: int
    passed: bool


# What happened to the run, not on the railway. A new kind needs only a named tuple with a `time_ms`, listed here.
Mark: TypeAlias = Left | Ended | Refusal
_KINDS: dict[str, dict[str, type]] = {
    "event": {kind.__name__: kind for kind in get_args(Event)},
    "mark": {kind.__name__: kind for kind in get_args(Mark)},
}
_KEYS = {kind: key for key, kinds in _KINDS.items() for kind in kinds.values()}


class TornError(InputError):
    """A line that is not whole JSON."""


def _dumped(data: dict[str, Any]) -> bytes:
    # Half a surrogate pair, as in an oddly encoded file name, becomes the JSON escape for it.
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode(errors="backslashreplace") + b"\n"


def header_line(header: Header) -> bytes:
    return _dumped({"journal": _SIGNATURE, "format": FORMAT, **encode(header)})


def entry_line(entry: Event | Mark) -> bytes:
    return _dumped({_KEYS[type(entry)]: type(entry).__name__, **encode(entry)})


def _damaged() -> Phrase:
    return Phrase("This line is damaged. Use an unchanged copy of the journal.")


def _loaded(line: bytes) -> dict[str, Any]:
    try:
        data = json.loads(line.decode("utf-8-sig"))
    except (ValueError, RecursionError):
        raise TornError(_damaged()) from None
    if not isinstance(data, dict):
        raise InputError(_damaged())
    return data


def _decoded(kind: Any, data: dict[str, Any]) -> Any:
    if unknown := [name for name in data if name not in kind._fields]:
        raise _unknown(unknown[0])
    try:
        return decode(kind, data)
    except (ValueError, RecursionError):
        raise InputError(_damaged()) from None


def _unknown(name: str) -> InputError:
    cause = Phrase("This release does not know “{name}”. The journal is damaged, or needs a newer one.", name=name[:80])
    return InputError(cause)


def read_header(line: bytes) -> Header:
    try:
        data = _loaded(line)
    except InputError:
        if OPENING.startswith(line[: len(OPENING)]):
            raise InputError(Phrase("The journal's header is missing or incomplete, so it holds no run.")) from None
        data = {}
    if data.get("journal") != _SIGNATURE:
        raise InputError(Phrase("It is not a journal. One is made by “stavedlo play” or “stavedlo run --journal”."))
    if (found := data.get("format")) != FORMAT:
        cause = Phrase(
            "This journal has format {found}, and this release reads format {newest}. Upgrade Stavědlo.",
            found=str(found)[:20],
            newest=FORMAT,
        )
        raise InputError(cause)
    # Other keys are passed over, so that a header may say more about a run than this release needs.
    header: Header = _decoded(Header, {name: data[name] for name in Header._fields if name in data})
    try:
        datetime.fromisoformat(header.date)
    except ValueError:
        raise InputError(_damaged()) from None
    if header.mode not in MODES:
        raise _unknown(header.mode)
    return header


def read_entry(line: bytes) -> Event | Mark:
    data = _loaded(line)
    key = "mark" if "mark" in data else "event"
    if not isinstance(name := data.pop(key, None), str):
        raise InputError(_damaged())
    if name not in _KINDS[key]:
        raise _unknown(name)
    entry: Event | Mark = _decoded(_KINDS[key][name], data)
    return entry
