"""The numbers that `suggest` is asked about: typed, in a list, in a column of a table, or in records."""

import os
import re
from collections.abc import Callable, Iterator
from io import BytesIO
from itertools import chain, islice, takewhile
from types import SimpleNamespace
from typing import IO, NamedTuple, cast

from ..formats.blocks import split
from ..formats.files import chunks_of, name_of, peek
from ..formats.table import ZIP, Row, rows_of, text_of
from ..notation import pasted_number
from ..record import Group, PlainNumber, Record, edition_complaint
from ..text import Error, Text, _, verbatim
from .inputs import Inputs, say

_NUMBER_HEADING = re.compile(r"(?i)\bddc|dewey|^(?:notation|number|082|5400|045F)\b")
_ID_HEADING = re.compile(r"(?i)(?:id|idn|ppn|001|0100|003@|mms.?id|record.?(?:id|number)?|datensatz(?:nummer)?)")


class Asked(NamedTuple):
    number: str
    place: Text
    """For a message."""
    record: str | None = None
    edition: str | None = None
    position: int | None = None
    source: tuple[Record, Group | PlainNumber] | None = None


def _alone(line: str) -> str:
    """The one Dewey number in a line, or else the whole line, which will be refused.

    In 338.476 22 the 22 may be an edition or a count, or the number may be printed in groups of three.
    """
    if line.startswith("[") or re.search(r"\.[0-9]{3}[^\S\t][0-9]|\s\.|\.\s", line):
        return line
    cells = re.split(r"[\s;|,]+" if "." in line else r"[\t;]", line)  # 636,7 and 636 7 may be 636.7
    numbers = [cell.strip('"') for cell in cells if pasted_number(cell.strip('"'))[1].well_formed]
    return numbers[0] if len(numbers) == 1 else line


def _in_record(record: Record, file: str) -> Iterator[Asked]:
    """A number that is stored as its own base is asked about too, as it may be built."""

    def asked(stored: Group | PlainNumber, position: int) -> Asked:
        edition = None if edition_complaint(stored.edition) else stored.edition
        place = verbatim(f"{file}  {record.name}")
        return Asked(str(stored.number), place, record.name, edition, position, (record, stored))

    for group in record.groups:
        if group.number and not (group.schedule or group.tables) and (group.is_bare or not group.bases):
            yield asked(group, group.position)
    seen = {group.number for group in record.groups}
    free = iter(sorted({1, 2, 3, 4, 5} - {group.position for group in record.groups}))
    for plain in record.plain:
        if plain.number and plain.number not in seen:
            seen.add(plain.number)
            yield asked(plain, next(free, 5))


class Numbers:
    """Those of the arguments, one after the other. `inputs` reads the files that hold records."""

    def __init__(self, arguments: tuple[str, ...], column: str | None, id_column: str | None) -> None:
        self.arguments, self.column, self.id_column = arguments, column, id_column
        self.inputs = Inputs((), classified_only=True)
        self.files = [each for each in arguments if self._is_file(each)]

    def _is_file(self, argument: str) -> bool:
        if pasted_number(argument)[1].well_formed:
            return False
        return argument == "-" or os.path.exists(argument) or bool(re.search(r"\.[A-Za-z]\w{1,5}$", argument))

    def __iter__(self) -> Iterator[Asked]:
        for argument in self.arguments:
            yield from self._in_file(argument) if argument in self.files else self._in_line(argument, verbatim(""))

    def _in_line(self, line: str, place: Text) -> Iterator[Asked]:
        if (number := _alone(line)) != line:
            note = _("of “{line}”, only {number} is taken for the number", line=" ".join(line.split()), number=number)
            say(note.at(place) if place.en else note)
        yield Asked(number, place)

    def _in_file(self, file: str) -> Iterator[Asked]:
        name, encoding = name_of(file), self.inputs.options.get("encoding")
        if os.path.isdir(file):
            yield from self._in_records(file)
            return
        head, chunks = peek(chunks_of(file))
        if not (self.column or self._is_text_or_table(head)):
            begun = SimpleNamespace(name=name, read=lambda size: next(chunks, b""))  # a pipe cannot be opened again
            yield from self._in_records(file if os.path.isfile(file) else cast(IO[bytes], begun))
            return
        data = b"".join(chunks)
        text = "" if data.startswith(ZIP) else text_of(data, encoding)
        headed = any(_NUMBER_HEADING.search(cell) for cell in re.split(r'[\n\r,;\t|"]', _before_numbers(text)))
        if self.column or headed or data.startswith(ZIP):
            yield from self._in_table(rows_of(data, name, encoding), name)
            return
        for at, line in enumerate(re.split(r"\r\n?|\n", text), 1):
            if line := line.strip().strip("\ufeff\x1a"):
                yield from self._in_line(line.strip('"') if line.count('"') == 2 else line, _("line {at}", at=at))

    def _is_text_or_table(self, head: bytes) -> bool:
        """Anything else is left to the readers of records, which name what they cannot read."""
        if self.inputs.options.get("format"):
            return False
        if head.startswith(ZIP):
            return b"xl/" in head
        text = text_of(head)
        if re.search(r"[\0-\x08\x0e-\x19\x1d-\x1f]|\A\s*(?:<|\{|\[\s*[\[{\]]|%PDF)", text):
            return False
        if re.fullmatch(r"\s*[0-9]{3}(?![0-9])[0-9./'\s]*", text[:400]):  # 005 12 is no MARC field
            return True
        try:
            next(split(BytesIO(head)))
        except Error as error:  # it may be a format of records that is known, but not read
            return bool(re.search("is a table|text without|is empty", error.text.en))
        return False

    def _in_records(self, source: str | IO[bytes]) -> Iterator[Asked]:
        self.inputs.files = (source,)
        for record in self.inputs:
            yield from _in_record(record, self.inputs.name)

    def _in_table(self, rows: Iterator[Row], name: str) -> Iterator[Asked]:
        """Rows above the headings are passed over. A column given by its number may have none."""
        first = list(islice(rows, 20))
        if not first:
            return
        if self.column and re.fullmatch("[1-9][0-9]?", self.column):
            column = int(self.column) - 1
            begun = next((at for at, row in enumerate(first) if re.search(r"^\W*[0-9]", row.cell(column))), 1)
            headings = first[begun - 1].cells if begun else []
        else:
            found = [(at, _columns(row.cells, self.column, _NUMBER_HEADING.search)) for at, row in enumerate(first)]
            found.sort(key=lambda each: sum(map(bool, first[each[0]].cells)) < 2)  # a title has one cell
            at, columns = next((each for each in found if each[1]), (0, []))
            if len(columns) != 1:
                cells = ", ".join(first[at].cells)[:200]
                raise Error(_("say with --column which column holds the numbers: {cells}", cells=cells).at(name))
            begun, column, headings = at + 1, columns[0], first[at].cells
        ids = _columns(headings, self.id_column, _ID_HEADING.fullmatch)
        if self.id_column and not ids:
            raise Error(_("there is no column “{column}”", column=self.id_column).at(name))
        say(_("numbers read from column {column}", column=Row(0, headings).cell(column) or column + 1).at(name))
        for row in chain(first[begun:], rows):
            if row.cell(column):
                record = row.cell(ids[0] if ids else None) or f"#{row.number}"
                for asked in self._in_line(row.cell(column), _("line {at}", at=row.number)):
                    yield asked._replace(record=record)


def _before_numbers(text: str) -> str:
    """The first lines, as far as they hold no Dewey number."""
    number = re.compile(r"(?<![0-9.])[0-9]{3}\.[0-9]|^\W*(?!001|082)[0-9]{3}\b")
    return "\n".join(takewhile(lambda line: not number.search(line), text[:4000].splitlines()[:10]))


def _columns(headings: list[str], given: str | None, usual: Callable[[str], object]) -> list[int]:
    if given and re.fullmatch("[1-9][0-9]?", given):
        return [int(given) - 1]
    return [at for at, cell in enumerate(headings) if (cell.casefold() == given.casefold() if given else usual(cell))]
