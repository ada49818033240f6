"""Telling a workbook from text by its content, and naming the formats that hold no table we can read."""

import re
from pathlib import Path

from fsm.core.phrase import Phrase
from stations.files.problems import FileError, Problem
from stations.files.text import decode

_BY_SUFFIX = {
    suffix: name
    for name, suffixes in {
        "PDF": ".pdf",
        "Word": ".doc .docx .rtf",
        "OpenDocument Text": ".odt",
        "Flat OpenDocument": ".fods",
        "PowerPoint": ".ppt .pptx",
        "Numbers": ".numbers",
        "Pages": ".pages",
        "Google Sheets": ".gsheet",
        "JSON": ".json",
        "XML": ".xml",
        "HTML": ".htm .html",
        "PNG": ".png",
        "JPEG": ".jpg .jpeg",
        "ZIP": ".zip",
    }.items()
    for suffix in suffixes.split()
}
UNREAD_SUFFIXES = tuple(_BY_SUFFIX)
# School systems often export one of these under the name of a workbook.
_BY_OPENING = {
    "PDF": r"%PDF-",
    "Word": r"\{\\rtf",
    "HTML": r"<(!doctype html|html|table|meta)\b",
    "XML": r"<\?xml",
    "JSON": r'\{\s*"|\[\s*[{\[]',
}
_BY_MEMBER = {
    "xl/workbook.xml": "xlsx",
    "xl/workbook.bin": "xlsb",
    "word/document.xml": "Word",
    "Index/Document.iwa": "Numbers",
    "content.xml": "ods",
}
_WORKBOOKS = ("xlsx", "xlsb", "xls", "ods")
_ZIP = b"\x50\x4b\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0"  # the container of old Office files, and of new ones with a password


def workbook_format(path: Path) -> str:
    """`xlsx`, `xlsb`, `xls` or `ods`, or else empty for what may be text. Any other format is refused by name."""
    try:
        head = b""
        if path.stat() and path.is_file():  # a pipe can be read only once
            with path.open("rb") as file:
                head = file.read(512)
    except (OSError, ValueError):
        return ""  # reading it as text will say why
    named = _BY_SUFFIX.get(path.suffix.lower(), "")
    if head.startswith(_ZIP):
        found = _zipped(path, named)
    elif head.startswith(_COMPOUND):
        found = named or "xls"
    else:
        opening = decode(head).lstrip()
        found = named or next((name for name, start in _BY_OPENING.items() if re.match(start, opening, re.I)), "")
    if not found or found in _WORKBOOKS:
        return found
    if found == "ZIP":
        cause = Phrase(
            "It is a ZIP archive, not a table. Make a timetable from a GTFS feed with “stavedlo import”, "
            "or else unpack it."
        )
    else:
        cause = Phrase("The {format} format is not read. Save the table as .xlsx, .ods or CSV.", format=found)
    raise FileError(str(path), [Problem(0, cause)])


def _zipped(path: Path, named: str) -> str:
    from zipfile import BadZipFile, ZipFile  # slow to import

    try:
        with ZipFile(path) as archive:
            members = archive.namelist()
    except (BadZipFile, OSError, ValueError, NotImplementedError):
        return named or "xlsx"  # which is then found to be damaged
    found = next((name for member, name in _BY_MEMBER.items() if member in members), "ZIP")
    return found if found in ("xlsx", "xlsb") else named or found
