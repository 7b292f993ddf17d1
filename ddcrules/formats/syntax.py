"""What all serialisations share: fields as they stand in a file, and the shape of a reader."""

import re
from collections.abc import Callable, Iterable, Iterator
from io import BytesIO
from typing import Literal, NamedTuple

from ..text import Text, _

Subfields = tuple[tuple[str, str], ...]
Family = Literal["pica", "pica3", "marc"]

MAX_RECORD = 8 << 20
"""Bytes. ISO 2709 allows 99,999; a PICA record with all its holdings may have a few hundred thousand."""

MAX_PARTS = 50_000
"""Lines or fields in one record. Each takes far more memory than its bytes."""

CACHE = 4096
"""How many distinct fields and classifications are remembered. Catalogues repeat them."""

CUT_SHORT = _("the file ends in the middle of it")
TOO_LARGE = _("it is larger than {max_record} MB", max_record=MAX_RECORD >> 20)
TOO_MANY_PARTS = _("it has too many fields; are the breaks between records missing?")
MARC8 = "marc-8"
BAD_BYTES = _("bytes that do not fit the encoding were replaced (see --encoding)")
UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


class RawField(NamedTuple):
    """Any field of PICA+ or MARC. A control field, the leader (`LDR`) and a PICA3 line have one value and no code."""

    tag: str
    extra: str
    """The PICA occurrence as it was written, or the two MARC indicators."""
    subfields: Subfields

    @classmethod
    def control(cls, tag: str, value: str) -> "RawField":
        return cls(tag, "", (("", value),))

    def values(self, code: str) -> list[str]:
        return [value for found, value in self.subfields if found == code]

    def get(self, code: str) -> str:
        for found, value in self.subfields:
            if found == code:
                return value
        return ""


class Damaged(Exception):
    """A record, or the rest of a file, cannot be read."""

    def __init__(self, cause: Text, record_id: str | None = None) -> None:
        super().__init__(cause, record_id)
        self.cause, self.record_id = cause, record_id


class Note(Text):
    """A fault that lies between records and costs none. It is reported with the record that is nearest."""

    __slots__ = ()


class Offset(int):
    """A place in a text that may have all its records on one line: in bytes, but with its line."""

    line: int

    @classmethod
    def of(cls, place: int, line: int) -> "Offset":
        offset = cls(place)
        offset.line = line
        return offset


Piece = tuple[int, bytes | Text]
"""Where a record starts (a byte offset or a line), and its bytes, or the reason why there are none."""
Split = Callable[[Iterable[bytes], int], Iterator[Piece]]
"""Cuts a stream that starts at the given place into records, cheaply."""
Find = Callable[[str], list[RawField]]
"""Gives a record's fields of one tag."""
Scan = tuple[tuple[RawField, ...], Find]
"""A record's classification fields, and the way to the others."""
Repairs = list[Text]
"""A parser adds what it had to mend."""
Loss = Callable[[str, Text], None]
"""A writer tells what it had to leave out, and why."""


class Syntax(NamedTuple):
    """One serialisation, as far as reading goes."""

    family: Family
    split: Split | None
    """None for XML, whose format shows only while it is being cut."""
    parse: Callable[[bytes, str, Repairs], list[RawField]]
    """All fields of a record, from its bytes and their encoding."""
    scan: Callable[[bytes, str, Repairs], Scan | None] | None = None
    """A faster way through a regular record. It gives None for any other, which is then parsed."""
    skip: Callable[[bytes], object] | None = None
    """The fastest: true only of a record whose fields are whole and hold no group and no 5450."""
    by_line: bool = False
    """Places are lines, not byte offsets."""
    marked: Callable[[bytes, str], str | None] | None = None
    """A regular record as the text from which `marked.py` writes. It gives None for any other."""


def to_text(data: bytes, encoding: str, repairs: Repairs) -> tuple[str, str]:
    """The text, and the encoding that gave it. Where none is known yet, it is UTF-8 or else Windows's cp1252."""
    if encoding == MARC8:
        from .marc.marc8 import decode

        if "\ufffd" in (text := decode(data)):
            repairs.append(BAD_BYTES)
        return text, MARC8
    try:
        return data.decode(encoding or "utf-8"), encoding or "utf-8"
    except UnicodeDecodeError:
        if not encoding and not UTF8_SEQUENCE.search(data):
            return to_text(data, "cp1252", repairs)
        repairs.append(BAD_BYTES)
        return data.decode(encoding or "utf-8", "replace"), encoding or "utf-8"


def fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode("ascii" if encoding == MARC8 else encoding or "utf-8")
    except UnicodeDecodeError:
        return False
    return True


def first(fields: list[RawField], code: str = "") -> str:
    """A value of the first of these fields, if there is one."""
    return fields[0].get(code).strip() if fields else ""


def excerpt(text: str) -> str:
    return text if len(text) <= 40 else text[:40] + "…"


def _after(place: int, data: bytes, start: int, end: int, by_line: bool) -> int:
    if type(place) is Offset:
        return Offset.of(place + end - start, place.line + data.count(b"\n", start, end))
    return place + (data.count(b"\n", start, end) if by_line else end - start)


def cut(
    chunks: Iterable[bytes],
    place: int,
    end_of: Callable[[bytes, int], int],
    last_resort: Callable[[bytes, int], int] | None = None,
    by_line: bool = False,
    one_line: bool = False,
) -> Iterator[Piece]:
    """Cut a stream into pieces that, joined, are the stream. `end_of(data, start)` is 0 if the record goes on.

    `last_resort` is asked in its place when there is no more to wait for: the stream has ended, or the record would be
    too large. Where a record is `one_line`, a chunk with no empty or indented line is cut all at once.
    """
    data, skipping, cause, stream = b"", False, None, iter(chunks)
    ended, searched = False, 0
    while not ended:
        try:
            data, start = data + next(stream), 0
        except (StopIteration, Damaged) as stop:
            ended, cause, start = True, getattr(stop, "cause", None), 0
        if not ended and len(data) < min(2 * searched, MAX_RECORD):
            continue  # a long record is searched anew only when it has doubled
        if one_line and not skipping and len(data) <= MAX_RECORD:
            lines = BytesIO(data).readlines()
            if len(lines) > 1 and min(lines) >= b"0":
                data = lines.pop()
                yield from enumerate(lines, place)
                place += len(lines)
        while start < len(data):
            end = end_of(data, start)
            if not end and last_resort and (ended or len(data) - start > MAX_RECORD):
                end = last_resort(data, start)
            if not end:
                break
            if not skipping:
                yield place, data[start:end] if end - start <= MAX_RECORD else TOO_LARGE
            place, start, skipping = _after(place, data, start, end, by_line), end, False
        data = data[start:]
        if len(data) > MAX_RECORD:
            if not skipping:
                yield place, TOO_LARGE
            place, data, skipping = _after(place, data, 0, len(data) - 64, by_line), data[-64:], True
        searched = len(data)
    if cause or (data and not skipping):
        yield place, cause or data
