"""A list that a person fills in: written as a spreadsheet, and read back whatever she did to its layout."""

import errno
import os
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, groupby, islice, zip_longest
from string import ascii_uppercase
from typing import IO, Any, NamedTuple

from ..text import Error, Lang, Text, _, verbatim
from .files import chunks_of
from .table import Row, rows_of, spreadsheets, squeezed

MOST_ROWS = 1_000_000
"""A sheet holds hardly more. The table goes on in the next."""


class Column(NamedTuple):
    heading: Text
    width: int
    choices: tuple[Text, ...] = ()
    to_fill: bool = False


CODE = Column(_("Code (do not change)"), 40)
"""Every list has it. Each row's code begins with the list's version, which so survives sorting and copying."""


class Filled(NamedTuple):
    """A row of a list that came back."""

    place: Text
    cells: list[tuple[str, Column | str]]
    """Those that hold anything, each with its column, or else with what `squeezed` leaves of its heading."""
    has_headings: bool
    is_below: bool
    """Sorting may have moved the headings down."""

    def values(self, column: Column) -> list[str]:
        """A heading may be there twice."""
        return [cell for cell, under in self.cells if under == column]

    def value(self, column: Column) -> str:
        return next(iter(self.values(column)), "")


def read_sheet(
    path: str,
    columns: Iterable[Column],
    needed: Collection[Column],
    refusal: Text,
    on_headings: Callable[[list[Column | str], Text], object] = lambda *__: None,
) -> Iterator[Filled]:
    """The rows of all sheets. Headings may be in either language. Without the `needed` ones it is refused."""
    known = {squeezed(heading): column for column in columns for heading in column.heading}

    def as_headings(row: Row) -> list[Column | str]:
        names = (squeezed(cell).rstrip(".0123456789") for cell in row.cells)  # programs number a second one
        found = [known.get(name, name) for name in names]
        return found if all(column in found for column in needed) else []

    data, is_list = b"".join(chunks_of(path)), False
    encoding = next((each for each in ("mac-roman", "cp850") if CODE.heading.de.encode(each) in data), None)
    for sheet, group in groupby(rows_of(data, path, encoding), lambda row: row.sheet):
        place = _("{path}, sheet “{sheet}”", path=path, sheet=sheet) if sheet else verbatim(path)
        rows, is_below = list(group), False
        headings = next(filter(None, map(as_headings, rows)), [])
        for row in rows:
            if found := as_headings(row):
                headings, is_below, is_list = found, True, True
                on_headings(found, place)
            else:
                cells = [pair for pair in zip_longest(row.cells, headings, fillvalue="") if pair[0]]
                yield Filled(_("{name}, row {row}", name=place, row=row.number), cells, bool(headings), is_below)
    if not is_list:
        names = verbatim(", ").join(column.heading for column in needed)
        raise Error(_("no row has the headings {headings}", headings=names).at(refusal).at(path))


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


def write_sheet(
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
