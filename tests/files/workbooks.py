"""Small workbooks in each format. A cell is a value, or a value and its number format."""

import struct
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import xlwt

_ODF = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)
_CALC = 'xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'


def zipped(path, members):
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def _cells(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell is not None:
                yield row, column, *(cell if isinstance(cell, tuple) else (cell, ""))


def xlsx(path, *, hidden=(), merged=(), epoch=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.epoch = epoch or book.epoch
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row, column, value, form in _cells(rows):
            cell = sheet.cell(row + 1, column + 1, value)
            cell.number_format = form or cell.number_format
        for span in merged:
            sheet.merge_cells(span)
    book.save(path)
    return path


def xls(path, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Day")
    for row, column, value, form in _cells(rows):
        if value == "#REF!":
            sheet.row(row).set_cell_error(column, value)
        else:
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=form or "General"))
    book.save(path)
    return path


def ods(path, rows, manifest=""):
    """A row or a cell that begins with `<` is written as it is."""

    def cell(text):
        typed = f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
        return text if text.startswith("<") else typed

    body = "".join(
        row if isinstance(row, str) else f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows
    )
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": f"<manifest:manifest>{manifest}</manifest:manifest>",
        "content.xml": f"<office:document-content {_ODF} {_CALC}><office:body><office:spreadsheet>"
        f'<table:table table:name="Day">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    }
    return zipped(path, members)


def xlsb(path, rows):
    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    sheet = record(129) + record(148, bytes(16)) + record(145)
    for row, column, value, _ in _cells(rows):
        place = struct.pack("<II", column, 0)
        sheet += record(0, struct.pack("<I", row) + bytes(13))
        sheet += record(3, place + b"\x17") if value == "#REF!" else record(6, place + wide(value))
    members = {
        "xl/workbook.bin": record(156, bytes(8) + wide("rId1") + wide("Day")) + record(144) + record(132),
        "xl/_rels/workbook.bin.rels": '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/>'
        "</Relationships>",
        "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
    }
    return zipped(path, members)
