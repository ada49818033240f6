"""From a file's bytes to its text, in the encodings that Czech users' editors save."""

import codecs
import re
from pathlib import Path

from fsm.core.phrase import Phrase
from stations.files.problems import FileError, Problem

LARGEST_BYTES = 2_000_000
# Š, Ť, Ž and their small letters are the only Czech letters that the two old code pages place differently.
_ONLY_ISO_8859_2 = frozenset(b"\xa9\xab\xae\xb9\xbb\xbe")
_LATIN_LETTER = re.compile("[À-ž]")


def read_text(path: Path) -> str:
    def refused(cause: Phrase) -> FileError:
        return FileError(str(path), [Problem(0, cause)])

    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise refused(Phrase("It cannot be read: {cause}.", cause=os_cause(error))) from None
    if len(data) > LARGEST_BYTES:
        raise refused(Phrase("It is larger than the limit of {limit} bytes.", limit=LARGEST_BYTES))
    if line := _damaged_line(data):
        cause = Phrase(
            "The file is UTF-8, but this line has a byte that is not. Retype the odd letter, and save as UTF-8."
        )
        raise FileError(str(path), [Problem(line, cause)])
    text = decode(data)
    if "\0" in text:
        raise refused(Phrase("It is not a text file."))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def os_cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def _damaged_line(data: bytes) -> int:
    """The old code pages hardly ever spell UTF-8 by chance, so a file that mostly does was meant to."""
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        text = data.decode("utf-8", "replace")
        bad, good = text.count("\ufffd"), len(_LATIN_LETTER.findall(text))
        if b"\0" not in data and (good > bad or data.startswith(codecs.BOM_UTF8)):
            return len(data[: error.start + 1].splitlines())
    return 0


def decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    # Without a mark, UTF-16 shows in the zero half of each plain letter.
    zeros = {"utf-16-be": data[:400:2].count(0), "utf-16-le": data[1:400:2].count(0)}
    if max(zeros.values()) > len(data[:400]) // 4 and min(zeros.values()) <= len(data[:400]) // 50:
        return data.decode(max(zeros, key=zeros.__getitem__), "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        windows = any(0x80 <= byte < 0xA0 for byte in data) or _ONLY_ISO_8859_2.isdisjoint(data)
        return data.decode("cp1250" if windows else "iso-8859-2", "replace")
