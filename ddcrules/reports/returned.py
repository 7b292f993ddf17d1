"""The decided rows of a work list, whatever was done to its rows, columns and sheets."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby, zip_longest
from typing import NamedTuple

from ..formats.files import chunks_of
from ..formats.table import Column, Row, rows_of, squeezed
from ..text import Error, Text, _, verbatim
from .worklist import ACCEPT, CODE, COLUMNS, DECISION, OWN, PROPOSAL, RECORD, REJECT, RIGHT, TITLE, VERSIONS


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
_HEADINGS = {name: column for column in COLUMNS for name in _words(*column.heading)}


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


def _is_stray(cell: str, heading: str) -> bool:
    """Whether a cell outside the column for decisions has one. Under a heading of hers, “no” may mean anything."""
    if (column := _HEADINGS.get(heading)) in (DECISION, TITLE):
        return False
    may_decide = column or not heading or heading.startswith(tuple(_words(*DECISION.heading)))
    return squeezed(cell) in (_NO if may_decide else _PLAIN_NO)


def _decision(row: Row, headings: list[str], place: Text) -> Decision | None:
    pairs = [(cell, heading) for cell, heading in zip_longest(row.cells, headings, fillvalue="") if cell]
    values: dict[Column | None, list[str]] = {}
    for cell, heading in pairs:
        values.setdefault(_HEADINGS.get(heading), []).append(cell)
    cells = {column: values.get(column, [""])[0] for column in COLUMNS}
    word, code = cells[DECISION], next(filter(None, map(_CODE.fullmatch, row.cells)), None)
    is_no = any(_is_stray(*pair) for pair in pairs)
    is_shifted = code and code[0] != cells[CODE] and (headings or _YES.intersection(map(squeezed, row.cells)))
    if not (word or cells[OWN] or is_no or is_shifted):
        return None
    if (version := re.match("v[0-9]+(?=-)", cells[CODE])) and version[0] not in VERSIONS:
        unknown = _("version {found} is not known; this release reads {known}", found=version[0], known="v1, v2")
        raise Error(unknown.at(place))
    choice = None if re.search("[-?]", word) else _CHOICES.get(squeezed(word).rstrip(".")) if word else 1
    doubt = None
    if is_astray := is_shifted or (is_no and choice != 0):
        choice, doubt = 0, _("its decision or its code is not under its heading")
    elif any(len(set(values.get(column, ()))) > 1 for column in (*_NEEDED, OWN)):
        choice, doubt = 0, _("columns with the same heading disagree")
    elif choice is None:
        doubt = _("“{word}” is neither “{yes}” nor “{no}”", word=word[:40], yes=ACCEPT, no=REJECT)
    elif cells[OWN] and choice != 1:
        doubt = _("it has both a correction of its own and another decision")
    elif not code:
        doubt = _("its code is missing or was changed")
    place = _("{place}, row {row}, record {record}", place=place, row=row.number, record=cells[RECORD] or "?")
    state, key = (code[2].lower(), code[3].lower()) if code else ("", "")
    return Decision(place, cells, choice, state, key, doubt, row.cells if is_astray else [])


def _headings(row: Row) -> list[str]:
    """Empty unless this is a row of headings. Programs number a heading that is there twice."""
    names = [squeezed(cell).rstrip(".0123456789") for cell in row.cells]
    return names if {*map(_HEADINGS.get, names)}.issuperset(_NEEDED) else []


def decided(path: str, complain: Callable[[Text], object]) -> Iterator[Decision]:
    """A row counts if it stands below the headings. Elsewhere it needs a code, or a no on their sheet."""
    data, is_list = b"".join(chunks_of(path)), False
    encoding = next((each for each in ("mac-roman", "cp850") if CODE.heading.de.encode(each) in data), None)
    for sheet, group in groupby(rows_of(data, path, encoding), lambda row: row.sheet):
        place = _("{path}, sheet “{sheet}”", path=path, sheet=sheet) if sheet else verbatim(path)
        rows, below = list(group), False
        headings = next(filter(None, map(_headings, rows)), [])  # sorting may have moved them down
        for row in rows:
            if names := _headings(row):
                headings, below, is_list, columns = names, True, True, [*map(_HEADINGS.get, names)]
                for column in (each for each in (*_NEEDED, OWN) if columns.count(each) > 1):
                    complain(_("the heading “{name}” is there twice", name=column.heading).at(place))
            elif (found := _decision(row, headings, place)) and (
                below or found.state or (headings and found.choice == 0)
            ):
                yield found
    if not is_list:
        needed = verbatim(", ").join(column.heading for column in _NEEDED)
        raise Error(_("not a work list: no row has the headings {headings}", headings=needed).at(path))
