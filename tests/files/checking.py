from pathlib import Path

import pytest

from stations import FileError

SAMPLES = Path(__file__).parent.parent / "samples"
STATION = (SAMPLES / "station-1.yaml").read_text(encoding="utf-8")


def problems_of(read, *arguments):
    """The (line, cause) pairs that reading fails with."""
    with pytest.raises(FileError) as error:
        read(*arguments)
    return [(line, str(cause)) for line, cause in error.value.problems]


def line_of(text, words):
    return text[: text.index(words)].count("\n") + 1
