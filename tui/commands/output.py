"""Writing to standard output and to files."""

import json
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from fsm.core.phrase import InputError, Phrase
from scenarios.journal.file import put_in_place
from scenarios.journal.lines import OPENING
from stations.files.text import os_cause
from tui.words.reader import Reader, plain
from tui.words.report import Paragraph


def print_json(value: object) -> None:
    text = json.dumps(value, ensure_ascii=False)
    # Escaped throughout only if it holds something that a terminal would obey.
    print(text if text == plain(text) else json.dumps(value), flush=True)


def print_paragraphs(paragraphs: Iterable[Paragraph], say: Reader) -> None:
    for text, _, indent in paragraphs:
        print(" " * indent + say(text))


def check_not_an_input(output: str, inputs: Iterable[str | None]) -> None:
    for name in filter(None, inputs):
        if os.path.isfile(output) and os.path.isfile(name) and os.path.samefile(output, name):
            raise InputError(Phrase("{file} is also an input. Choose another name for the output.", file=output))


def check_not_a_journal(output: str) -> None:
    """`--html *.jsonl` is an easy slip, and would name the first journal as the output."""
    if os.path.isfile(output):
        with suppress(OSError), open(output, "rb") as file:
            if file.read(len(OPENING)) == OPENING:
                raise InputError(Phrase("{file} is a journal. Choose another name for the output.", file=output))


def write_file(name: str, text: str) -> None:
    """Write the whole file, or leave what was there."""
    try:
        path = Path(os.path.realpath(name))
        if os.path.exists(name) and not path.is_file():  # a pipe or a device cannot be replaced
            Path(name).write_text(text, encoding="utf-8")
            return
        draft = path.with_name(f".{path.name}.{os.getpid()}")
        try:
            draft.write_text(text, encoding="utf-8")
            put_in_place(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise InputError(Phrase("{file} cannot be written: {cause}.", file=name, cause=os_cause(error))) from None
