"""Spreadsheets and CSV files: their rows, however they were saved, and lines of CSV in which no formula runs."""

import re
import warnings
from collections.abc import Iterable, Iterator
from io import BytesIO
from typing import Any, NamedTuple
from unicodedata import normalize

from ..text import Error, _, printable
from .detect import wide_encoding
from .files import SAMPLE
from .syntax import to_text

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FORMULA = re.compile(r"""(^|;)(?=[ "]*[-+=@])""")
"""Where a spreadsheet could start a formula. One that is set to German also starts a cell after a semicolon."""
_NO_XLSX = _("this is no whole .xlsx file; save it as .xlsx or CSV")


class Row(NamedTuple):
    number: int
    """As the spreadsheet shows it, or the line on which it starts."""
    cells: list[str]
    sheet: str = ""

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


def squeezed(text: str) -> str:
    """What is left of a cell in any encoding, and after any spreadsheet has saved it."""
    return re.sub("_x000D_|[^0-9A-Za-z.]", "", normalize("NFC", text)).lower()


def spreadsheets() -> Any:
    """The module openpyxl."""
    try:
        import openpyxl
    except ImportError:
        raise Error(_("spreadsheets need the extra xlsx: pip install 'ddcrules[xlsx]'")) from None
    return openpyxl


def _sheets(data: bytes, name: str) -> Iterator[Row]:
    """Cells that are merged downwards all have the value. Only the slower reader knows of them."""
    from zipfile import ZipFile

    openpyxl = spreadsheets()
    try:
        with warnings.catch_warnings(action="ignore"), ZipFile(BytesIO(data)) as parts:  # about styles it does not know
            merged = any(b"mergeCell " in parts.read(part) for part in parts.namelist())
            for sheet in openpyxl.load_workbook(BytesIO(data), read_only=not merged, data_only=True).worksheets:
                if not merged:
                    sheet.reset_dimensions()  # some programs state them wrongly
                rows = [["" if cell is None else str(cell) for cell in cells] for cells in sheet.values]
                for area in sheet.merged_cells if merged else ():
                    for cells in rows[area.min_row : area.max_row]:
                        cells[area.min_col - 1] = rows[area.min_row - 1][area.min_col - 1]
                yield from (Row(at, cells, sheet.title) for at, cells in enumerate(rows, 1))
    except Exception as error:  # openpyxl passes on whatever zipfile and the XML parser raise
        raise Error(_NO_XLSX.at(name)) from error


def text_of(data: bytes, encoding: str | None = None) -> str:
    """Text in the given encoding, or else in UTF-8, UTF-16 or Windows's cp1252."""
    try:
        return to_text(data, encoding or wide_encoding(data), [])[0].removeprefix("\ufeff")
    except LookupError:
        raise Error(_("there is no encoding “{encoding}”", encoding=encoding)) from None


def _csv(text: str, name: str) -> Iterator[Row]:
    import csv

    if re.match(r"[^\r\n]*\r(?![\r\n])", text):  # the Macintosh ends rows with CR, and leaves LF in a cell unquoted
        text = re.sub(r"(?<!\r)\n", "\v", text)
    stated = re.match(r'"?sep=(.)"?[\r\n]', text)
    sample = re.split(r"[\r\n]+", re.sub(r'"[^"]*"', "", text[:SAMPLE]))[:50]
    most_lines = max("\t;,|", key=lambda mark: sum(mark in line for line in sample))
    lines = re.findall(r"[^\r\n]*(?:\r\n?|\n|\Z)", text)
    reader, start = csv.reader(lines, delimiter=stated[1] if stated else most_lines, strict=True), 1
    try:
        for cells in reader:
            if start > 1 or not stated:
                yield Row(start, [cell.replace("\v", "\n") for cell in cells])
            start = reader.line_num + 1
    except csv.Error as error:
        raise Error(_("line {line} is not CSV ({cause})", line=start, cause=error).at(name)) from None


def rows_of(data: bytes, name: str, encoding: str | None = None) -> Iterator[Row]:
    """The rows that hold anything, of all sheets. Cells are text without blanks around it."""
    if data.startswith(OLD_EXCEL):
        raise Error(_NO_XLSX.at(name))
    for row in _sheets(data, name) if data.startswith(ZIP) else _csv(text_of(data, encoding), name):
        if any(cells := [cell.strip() for cell in row.cells]):
            yield row._replace(cells=cells)


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    text = "" if value is None else " | ".join(value) if isinstance(value, list) else str(value)
    text = _FORMULA.sub(r"\1'", printable(text))
    return '"' + text.replace('"', '""') + '"' if '"' in text or "," in text or ";" in text else text


def csv_line(values: Iterable[object]) -> str:
    return ",".join(map(_cell, values)) + "\r\n"
