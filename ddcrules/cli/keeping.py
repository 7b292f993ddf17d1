"""A list in which a person has entered something is not lost when a run writes a file of the same name."""

import os
from itertools import count
from pathlib import Path

from ..formats.files import chunks_of, open_output, peek
from ..formats.sheet import CODE, read_sheet
from ..formats.table import OLD_EXCEL, ZIP, squeezed, text_of
from ..text import Error, _
from .inputs import say

LARGE = 2 << 20
"""Bytes. A larger list is kept unread, since reading it would take much time and memory."""


def _may_hold_entries(path: Path) -> bool:
    """Whether it is a list with a cell that we did not fill, or a spreadsheet of which that cannot be told."""
    head, __ = peek(chunks_of(path))
    if not (head.startswith((ZIP, OLD_EXCEL)) or any(squeezed(x) in squeezed(text_of(head)) for x in CODE.heading)):
        return False
    from ..house import sheet
    from ..reports import worklist

    ours = [column for column in (*worklist.COLUMNS, *sheet.COLUMNS.values()) if not column.to_fill]
    rows = read_sheet(str(path), ours, [CODE], _("not a work list"))
    columns = (under for row in rows if len(row.cells) > 1 for __, under in row.cells)  # our notes have one cell
    try:
        return path.stat().st_size > LARGE or any(column not in ours for column in columns)
    except Error:
        return True


def keep_entries(path: Path) -> None:
    """Copy such a list to a free name beside it."""
    if _may_hold_entries(path):
        names = (path.with_stem(f"{path.stem}-kept-{number}") for number in count(1))
        copy = next(name for name in names if not os.path.lexists(name))
        with open_output(copy) as stream:
            stream.writelines(chunks_of(path))
        copy.chmod(path.stat().st_mode)
        say(_("the old file may hold a person's entries, so it is kept as {copy}", copy=copy).at(path))
