"""The decided rows of a work list, whatever was done to its rows, columns and sheets."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..formats.sheet import CODE, Column, Filled, read_sheet
from ..formats.table import squeezed
from ..text import Error, Text, _
from .worklist import ACCEPT, COLUMNS, DECISION, OWN, PROPOSAL, RECORD, REJECT, RIGHT, TITLE, VERSIONS


def _words(*words: str) -> set[str]:
    return set(map(squeezed, words))


_YES = _words(*ACCEPT, "accepted", "yes", "y", "x", "ok", "true", "angenommen", "ja", "j", "wahr")
_YES |= _words("übernehmen", "übernommen")
_PLAIN_NO = _words(*REJECT, *RIGHT, "rejected", "abgelehnt")
"""These mean no wherever they stand."""
_NO = _PLAIN_NO | _words("no", "n", "nein")
_CHOICES = {word + rank: int(rank or 1) for word in (*_YES, "") for rank in ("", "1", "2", "3") if word + rank}
_CHOICES |= dict.fromkeys([*_NO, "false", "falsch"], 0)
_CODE = re.compile("(v[0-9]+)-([0-9a-f]{16})-([0-9a-f]{16})", re.IGNORECASE)
_NEEDED = RECORD, PROPOSAL, DECISION, CODE


class Decision(NamedTuple):
    place: Text
    cells: dict[Column, str]
    choice: int | None
    """The proposal that is accepted, or 1 for a correction of her own. 0 is a no, and None is not understood."""
    state: str
    key: str
    doubt: Text | None
    """Why the row cannot be taken at its word."""
    astray: list[str]
    """All its cells, if they are not under their headings."""

    @property
    def is_right(self) -> bool:
        return squeezed(self.cells[DECISION]).rstrip(".") in _words(*RIGHT)


def _is_stray(cell: str, under: Column | str) -> bool:
    """Whether a cell outside the column for decisions has one. Under a heading of hers, “no” may mean anything."""
    may_decide = isinstance(under, Column) or not under or under.startswith(tuple(_words(*DECISION.heading)))
    return under not in (DECISION, TITLE) and squeezed(cell) in (_NO if may_decide else _PLAIN_NO)


def _decision(row: Filled) -> Decision | None:
    cells, texts = {column: row.value(column) for column in COLUMNS}, [cell for cell, __ in row.cells]
    word, code = cells[DECISION], next(filter(None, map(_CODE.fullmatch, texts)), None)
    is_no = any(_is_stray(*pair) for pair in row.cells)
    is_shifted = code and code[0] != cells[CODE] and (row.has_headings or _YES.intersection(map(squeezed, texts)))
    if not (word or cells[OWN] or is_no or is_shifted):
        return None
    if (version := re.match("v[0-9]+(?=-)", cells[CODE])) and version[0] not in VERSIONS:
        unknown = _("version {found} is not known; this release reads {known}", found=version[0], known="v1, v2")
        raise Error(unknown.at(row.place))
    choice = None if re.search("[-?]", word) else _CHOICES.get(squeezed(word).rstrip(".")) if word else 1
    doubt = None
    if is_astray := is_shifted or (is_no and choice != 0):
        choice, doubt = 0, _("its decision or its code is not under its heading")
    elif any(len(set(row.values(column))) > 1 for column in (*_NEEDED, OWN)):
        choice, doubt = 0, _("columns with the same heading disagree")
    elif choice is None:
        doubt = _("“{word}” is neither “{yes}” nor “{no}”", word=word[:40], yes=ACCEPT, no=REJECT)
    elif cells[OWN] and choice != 1:
        doubt = _("it has both a correction of its own and another decision")
    elif not code:
        doubt = _("its code is missing or was changed")
    place = _("{place}, record {record}", place=row.place, record=cells[RECORD] or "?")
    state, key = (code[2].lower(), code[3].lower()) if code else ("", "")
    return Decision(place, cells, choice, state, key, doubt, texts if is_astray else [])


def decided(path: str, complain: Callable[[Text], object]) -> Iterator[Decision]:
    """A row counts if it stands below the headings. Elsewhere it needs a code, or a no on their sheet."""

    def name_doubles(headings: list[Column | str], place: Text) -> None:
        for column in (each for each in (*_NEEDED, OWN) if headings.count(each) > 1):
            complain(_("the heading “{name}” is there twice", name=column.heading).at(place))

    for row in read_sheet(path, COLUMNS, _NEEDED, _("not a work list"), name_doubles):
        if (found := _decision(row)) and (row.is_below or found.state or (row.has_headings and found.choice == 0)):
            yield found
