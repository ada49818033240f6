"""The text of a table, from a CSV file or from the right sheet of a workbook."""

from collections.abc import Collection, Mapping
from pathlib import Path

from stations.files.formats import workbook_format
from stations.files.text import read_text

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def read_table_text(path: Path, meanings: Mapping[str, str], telling: Collection[str]) -> str:
    """CSV text for `read_table`. From a workbook, each line is the row of that number on the sheet with headings."""
    if not (kind := workbook_format(path)):
        return read_text(path)
    from stations.files.worksheets import sheet_text  # only a workbook pays for its readers

    return sheet_text(path, kind, meanings, telling)
