"""What python-calamine does not tell of a workbook.

It gives an error, or a formula that was never worked out, as an empty cell. It knows no merged cells in an .ods file.
And it sets memory aside for a sheet's whole rectangle, so one far cell would end the process.
"""

import io
import posixpath
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from fsm.core.phrase import InputError, Phrase

LARGEST_WORKBOOK_BYTES = 30_000_000  # packed or unpacked
MOST_CELLS = 2_000_000
Cell = tuple[int, int]  # row and column, from 0
_REFERENCE = re.compile(r"([A-Z]+)([0-9]+)")
# The records of an .xlsb file that matter here.
_ROW, _ERRORS, _VALUES, _SHEET = 0, (3, 11), range(2, 12), 156


@dataclass
class Survey:
    """One sheet's findings."""

    name: str
    broken: set[Cell] = field(default_factory=set)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def note(self, row: int, column: int, broken: bool, rows: int = 1, columns: int = 1) -> None:
        """A block of cells that hold something."""
        self.height, self.width = max(self.height, row + rows), max(self.width, column + columns)
        if self.height * self.width > MOST_CELLS:
            cause = Phrase(
                "Sheet “{sheet}” reaches as far as cell {cell}, which is too large. Copy the table to a new workbook.",
                sheet=self.name[:80],
                cell=cell_name(self.height - 1, self.width - 1),
            )
            raise InputError(cause)
        if broken:
            self.broken.update(product(range(row, row + rows), range(column, column + columns)))


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


def locked() -> InputError:
    return InputError(Phrase("The workbook has a password. Save a copy without one."))


def survey(data: bytes, kind: str) -> dict[str, Survey]:
    """Each sheet's findings, by its name."""
    too_large = InputError(Phrase("It is larger than the limit of {limit} bytes.", limit=LARGEST_WORKBOOK_BYTES))
    if len(data) > LARGEST_WORKBOOK_BYTES:
        raise too_large
    if kind == "xls":
        return {sheet.name: sheet for sheet in _xls(data)}
    with ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_WORKBOOK_BYTES:
            raise too_large
        return {sheet.name: sheet for sheet in {"xlsx": _xlsx, "xlsb": _xlsb, "ods": _ods}[kind](archive)}


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.items()}


def _parts(archive: ZipFile, book: str) -> dict[str, str]:
    """The member that each of the workbook's links leads to."""
    links = fromstring(archive.read(f"xl/_rels/{book}.rels"))
    return {link.attrib["Id"]: posixpath.join("/xl", link.attrib["Target"]).lstrip("/") for link in links}


def _xlsx(archive: ZipFile) -> Iterator[Survey]:
    parts = _parts(archive, "workbook.xml")
    for entry in map(_attributes, fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")):
        if entry["id"] not in parts:  # a module of macros
            continue
        sheet, row = Survey(entry["name"]), -1
        for _, element in iterparse(archive.open(parts[entry["id"]])):
            if _local(element.tag) == "row":
                row = int(element.get("r", row + 2)) - 1
                _xlsx_row(sheet, row, element)
                element.clear()
        yield sheet


def _xlsx_row(sheet: Survey, row: int, cells: Element) -> None:
    column = -1
    for cell in cells:
        column += 1
        if place := _REFERENCE.fullmatch(cell.get("r", "").upper()):
            row = int(place[2]) - 1
            column = sum((ord(letter) - ord("A") + 1) * 26**n for n, letter in enumerate(reversed(place[1]))) - 1
        if held := {_local(part.tag): part.text for part in cell}:
            worked_out = held.get("v") or "is" in held or ("v" in held and cell.get("t") == "str")
            sheet.note(row, column, cell.get("t") == "e" or ("f" in held and not worked_out))


def _ods(archive: ZipFile) -> Iterator[Survey]:
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise locked()
    sheet, row = Survey(""), 0
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        match event, _local(element.tag):
            case "start", "table":
                sheet, row = Survey(_attributes(element).get("name", "")), 0
            case "end", "table-row":
                rows = int(_attributes(element).get("number-rows-repeated", 1))
                _ods_row(sheet, row, rows, element)
                row += rows
                element.clear()
            case "end", "table":
                yield sheet


def _ods_row(sheet: Survey, row: int, rows: int, cells: Element) -> None:
    column = 0
    for cell in cells:
        given = _attributes(cell)
        columns = int(given.get("number-columns-repeated", 1))
        if "value-type" in given or "formula" in given:
            # An empty result has a paragraph but no type, and an error has a second type in an extension.
            error = any(_local(name) == "value-type" and value == "error" for name, value in cell.items())
            sheet.note(row, column, error or not ("value-type" in given or len(cell)), rows, columns)
            if (spanned := int(given.get("number-rows-spanned", 1))) > 1:
                sheet.merged += [((row, at), (row + spanned - 1, at)) for at in range(column, column + columns)]
        column += columns


def _xls(data: bytes) -> Iterator[Survey]:
    import xlrd  # python-calamine has no other way to tell an error in this format

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise locked()
    try:
        book = xlrd.open_workbook(file_contents=data, ragged_rows=True, logfile=io.StringIO())
    except xlrd.XLRDError as error:
        raise locked() if "encrypted" in str(error) else error from None
    for page in book.sheets():
        sheet = Survey(page.name)
        for row in range(page.nrows):
            for column, kind in enumerate(page.row_types(row)):
                sheet.note(row, column, kind == xlrd.XL_CELL_ERROR)
        yield sheet


def _xlsb(archive: ZipFile) -> Iterator[Survey]:
    parts = _parts(archive, "workbook.bin")
    for entry in (body for kind, body in _records(archive.read("xl/workbook.bin")) if kind == _SHEET):
        link_end = 12 + 2 * struct.unpack_from("<I", entry, 8)[0]
        sheet, row = Survey(entry[link_end + 4 :].decode("utf-16-le")), 0
        for kind, body in _records(archive.read(parts[entry[12:link_end].decode("utf-16-le")])):
            if kind == _ROW:
                row = struct.unpack_from("<I", body)[0]
            elif kind in _VALUES:
                sheet.note(row, struct.unpack_from("<I", body)[0], kind in _ERRORS)
        yield sheet


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each begins with its kind and its size, seven bits to a byte."""
    stream = io.BytesIO(data)

    def number() -> int:
        value = 0
        for shift in range(0, 28, 7):
            byte = stream.read(1)[0]
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return value

    while stream.tell() < len(data):
        yield number(), stream.read(number())
