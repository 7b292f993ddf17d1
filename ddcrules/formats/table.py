"""The rows of a spreadsheet or a CSV file, however it was saved."""

import csv
import re
import warnings
from collections.abc import Iterator
from io import BytesIO
from itertools import chain
from typing import Any, NamedTuple

from ..text import Error, _
from .detect import wide_encoding
from .files import SAMPLE
from .syntax import to_text

ZIP = b"PK\x03\x04"


class Row(NamedTuple):
    number: int
    """As the spreadsheet shows it, or the line on which it starts."""
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


def spreadsheets() -> Any:
    """The module openpyxl."""
    try:
        import openpyxl
    except ImportError:
        raise Error(_("spreadsheets need the extra xlsx: pip install 'ddcrules[xlsx]'")) from None
    return openpyxl


def _sheets(data: bytes, name: str) -> Iterator[list[Any]]:
    openpyxl = spreadsheets()
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that it does not know
            for sheet in openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs state them wrongly
                yield list(sheet.iter_rows(values_only=True))
    except Exception as error:  # openpyxl passes on whatever zipfile and the XML parser raise
        raise Error(_("this is no whole .xlsx file; save it as .xlsx or CSV").at(name)) from error


def text_of(data: bytes, encoding: str | None = None) -> str:
    """Text in the given encoding, or else in UTF-8, UTF-16 or Windows's cp1252."""
    try:
        return to_text(data, encoding or wide_encoding(data), [])[0].removeprefix("\ufeff")
    except LookupError:
        raise Error(_("there is no encoding “{encoding}”", encoding=encoding)) from None


def _csv(text: str, name: str) -> Iterator[Row]:
    stated = re.match(r'"?sep=(.)"?\r?\n', text)
    sample = re.sub(r'"[^"]*"', "", text[:SAMPLE]).splitlines()[:50]
    most_lines = max("\t;,|", key=lambda mark: sum(mark in line for line in sample))
    lines = re.findall(r"[^\r\n]*(?:\r\n?|\n|\Z)", text)
    reader, start = csv.reader(lines, delimiter=stated[1] if stated else most_lines, strict=True), 1
    try:
        for cells in reader:
            if start > 1 or not stated:
                yield Row(start, cells)
            start = reader.line_num + 1
    except csv.Error as error:
        raise Error(_("line {line} is not CSV ({cause})", line=start, cause=error).at(name)) from None


def rows_of(data: bytes, name: str, encoding: str | None = None) -> Iterator[Row]:
    """The rows that hold anything, of all sheets. Cells are text without blanks around it."""
    rows: Iterator[Row]
    if data.startswith(ZIP):
        numbered = chain.from_iterable(enumerate(sheet, 1) for sheet in _sheets(data, name))
        rows = (Row(at, ["" if cell is None else str(cell) for cell in cells]) for at, cells in numbered)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Error(_("this is no whole .xlsx file; save it as .xlsx or CSV").at(name))
    else:
        rows = _csv(text_of(data, encoding), name)
    for number, cells in rows:
        if any(cells := [cell.strip() for cell in cells]):
            yield Row(number, cells)
