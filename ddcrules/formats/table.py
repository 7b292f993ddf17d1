"""Spreadsheets and CSV files: their rows, however they were saved, and a spreadsheet for people to fill in."""

import errno
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from io import BytesIO
from itertools import chain, islice
from string import ascii_uppercase
from typing import IO, Any, NamedTuple
from unicodedata import normalize

from ..text import Error, Lang, Text, _
from .detect import wide_encoding
from .files import SAMPLE
from .syntax import to_text

ZIP = b"PK\x03\x04"
MOST_ROWS = 1_000_000
"""A sheet holds hardly more. The table goes on in the next."""
_NO_XLSX = _("this is no whole .xlsx file; save it as .xlsx or CSV")


class Column(NamedTuple):
    heading: Text
    width: int
    choices: tuple[Text, ...] = ()
    to_fill: bool = False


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
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Error(_NO_XLSX.at(name))
    for row in _sheets(data, name) if data.startswith(ZIP) else _csv(text_of(data, encoding), name):
        if any(cells := [cell.strip() for cell in row.cells]):
            yield row._replace(cells=cells)


def _fill(sheet: Any, columns: Sequence[Column], rows: Iterable[list[str]], lang: Lang) -> None:
    """Every cell is text, so 920.0 stays and no formula runs. LibreOffice does not fit a row's height on opening."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.worksheet.datavalidation import DataValidation

    for letter, column in zip(ascii_uppercase, columns, strict=False):
        sheet.column_dimensions[letter].width = column.width
        if choices := ",".join(choice.to(lang) for choice in column.choices):
            area = f"{letter}2:{letter}{MOST_ROWS + 1}"
            sheet.data_validations.append(DataValidation("list", f'"{choices}"', allow_blank=True, sqref=area))
    sheet.freeze_panes = "B2" if len(columns) > 1 else None
    for at, values in enumerate(chain([[column.heading.to(lang) for column in columns]], rows), 1):
        cells, lines = [WriteOnlyCell(sheet, value or None) for value in values], 1
        for cell, value, column in zip(cells, values, columns, strict=True):
            cell.data_type, cell.style = "s", "head" if at == 1 else "blank" if column.to_fill else "body"
            lines = max(lines, sum(len(line) // (column.width - 2) + 1 for line in value.split("\n")))
        sheet.row_dimensions[at].height = min(15 * lines + 4, 400)
        sheet.append(cells)
        sheet.row_dimensions.clear()
    sheet.auto_filter.ref = f"A1:{letter}{at}" if len(columns) > 1 else None


def write_table(
    stream: IO[bytes],
    title: Text,
    columns: Sequence[Column],
    rows: Iterable[list[str]],
    lang: Lang,
    notes: Callable[[], list[str]],
) -> None:
    """An .xlsx file, of which no row is held in memory. A last sheet has the notes, which are asked for at the end."""
    from shutil import copyfileobj
    from tempfile import TemporaryFile

    if stream.isatty():
        raise Error(_("a spreadsheet cannot be shown here; add --output list.xlsx"))
    book, rows = spreadsheets().Workbook(write_only=True), iter(rows)
    from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

    border, top = Border(*[Side("thin", "BBBBBB")] * 4), Alignment(vertical="top", wrap_text=True)
    for name, colour in (("head", "DDDDDD"), ("body", "FFFFFF"), ("blank", "FFF2CC")):
        font = Font("Calibri", 11, b=name == "head")
        book.add_named_style(NamedStyle(name, font, PatternFill("solid", colour), border, top, "@"))
    try:
        while (first := list(islice(rows, 1))) or not book.worksheets:
            _fill(book.create_sheet(title.to(lang)), columns, chain(first, islice(rows, MOST_ROWS - 1)), lang)
        about = _("About this list")
        _fill(book.create_sheet(about.to(lang)), [Column(about, 130)], ([note] for note in notes()), lang)
        with TemporaryFile() as file:  # zipfile goes back in what it has written, which not every stream can
            book.save(file)
            file.seek(0)
            copyfileobj(file, stream)
    except Exception as error:
        if type(error).__name__ != "SerialisationError":  # how lxml says that the system refused, as in IO_ENOSPC
            raise
        code = getattr(errno, str(error).removeprefix("IO_"), errno.EIO)
        raise OSError(code, os.strerror(code)) from error
    finally:
        for sheet in book.worksheets:  # openpyxl would complain of open ones at exit
            with suppress(Exception):
                sheet.close()
