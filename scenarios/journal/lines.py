"""A journal's lines as bytes: a header, and then one entry a line. docs/journal-format.md describes them."""

import json
import re
from collections.abc import Callable
from datetime import datetime
from functools import lru_cache
from typing import Any

from fsm.core.phrase import InputError, Phrase
from scenarios.journal.codec import UnknownWordError
from scenarios.journal.entries import Entry, Header
from scenarios.journal.vocabulary import HEADER, LINE_KINDS
from scenarios.schema import MODES

FORMAT = 2
LONGEST_BYTES = 32_000_000  # a header with two files of the largest size, escaped
_SIGNATURE = "stavedlo"
OPENING = f'{{"journal":"{_SIGNATURE}"'.encode()
_NAMES = {kind.type: name for name, kind in LINE_KINDS.items()}
_ENCODER = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"))


class TornError(InputError):
    """A line that is not whole JSON."""


def _dumped(data: object) -> bytes:
    # Half a surrogate pair, as in an oddly encoded file name, becomes the JSON escape for it.
    return _ENCODER.encode(data).encode(errors="backslashreplace") + b"\n"


def header_line(header: Header) -> bytes:
    return _dumped({"journal": _SIGNATURE, "format": FORMAT, **HEADER.to_object(header)})


def entry_line(entry: Entry) -> bytes:
    name = _NAMES[type(entry)]
    return _dumped([name, *LINE_KINDS[name].row.to_list(entry)])


def _damaged() -> Phrase:
    return Phrase("This line is damaged. Use an unchanged copy of the journal.")


def _loaded(line: bytes) -> Any:
    try:
        return json.loads(line.decode().removeprefix("\ufeff"))
    except (ValueError, RecursionError):
        raise TornError(_damaged()) from None


def _decoded(read: Callable[[Any], Any], data: Any) -> Any:
    try:
        return read(data)
    except UnknownWordError as error:
        raise _unknown(error.args[0]) from None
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
    if not isinstance(data, dict) or data.get("journal") != _SIGNATURE:
        raise InputError(Phrase("It is not a journal. One is made by “stavedlo play” or “stavedlo run --journal”."))
    if (found := data.get("format")) not in range(1, FORMAT + 1):
        cause = Phrase(
            "This journal has format {found}, and this release reads format {newest}. Upgrade Stavědlo.",
            found=str(found)[:20],
            newest=FORMAT,
        )
        raise InputError(cause)
    # Other keys are passed over, so that a header may say more about a run than this release needs.
    header: Header = _decoded(HEADER.from_object, {name: data[name] for name in HEADER.fields if name in data})
    try:
        datetime.fromisoformat(header.date)
    except ValueError:
        raise InputError(_damaged()) from None
    if header.mode not in MODES:
        raise _unknown(header.mode)
    return header


def is_format_1(line: bytes) -> bool:
    """Whether an entry is of format 1. A run of that format goes on in the same file, in format 2."""
    return line.lstrip().startswith(b"{")


def read_entry(line: bytes) -> Entry:
    data = _loaded(line)
    if isinstance(data, dict):  # format 1 has the same fields by name, and its kinds in capitals
        name = data.pop("mark" if "mark" in data else "event", None)
    else:
        name = data.pop(0) if isinstance(data, list) and data else None
    if not isinstance(name, str):
        raise InputError(_damaged())
    if (kind := LINE_KINDS.get(_in_format_2(name) if isinstance(data, dict) else name)) is None:
        raise _unknown(name)
    entry: Entry = _decoded(kind.row.from_object if isinstance(data, dict) else kind.row.from_list, data)
    return entry


@lru_cache(maxsize=64)
def _in_format_2(name: str) -> str:
    return re.sub(r"(?<=.)(?=[A-Z])", "-", name).lower()
