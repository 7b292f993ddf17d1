"""The second stage of reading: from a block of bytes to records."""

import re
from collections.abc import Iterable, Iterator
from io import BytesIO
from itertools import chain, compress, repeat
from operator import not_
from os import PathLike
from typing import NamedTuple
from unicodedata import normalize

from ..notation import unsegmented
from ..record import Dialect, Field, Problem, Record
from ..text import Error, Text, _
from .blocks import Block, Input, split, syntax_of
from .classification import REPAIRED, UNREADABLE, Classification, may_say_exhibition, says_exhibition
from .files import Source
from .marc import fields_in as marc
from .pica import fields as pica
from .pica import k10plus
from .syntax import Damaged, Family, Minor, RawField, Repairs, Scan, Syntax, first, fits

MAX_FIELDS = 1000
"""Classification fields in one record. Real records have a few dozen at most."""
_TOO_MANY = _(
    "it has more than {max_fields} classification fields; are the breaks between records missing?",
    max_fields=MAX_FIELDS,
)
MAX_REPAIRS = 20
"""How many are reported for one record."""
_BEFORE_A_TAG = rb"""(?m)(?:(?:^|\v|\xe2\x80\xa8)[^\w\n#<"]*+|\s(?:tag|id)\s*+=\s*+["']|[\[{]\s*+")"""
_NUMBER = r"003@ [$ƒ\x1f]0([0-9A-Za-z-]{1,40})[\x1e\r\n]"
_TITLES = {"pica": ("021A", "a"), "pica3": ("4000", ""), "marc": ("245", "a")}


class Original(NamedTuple):
    """What `Record.source` holds: the record as it was read, so that all its fields can pass through."""

    input: Input
    data: bytes
    classification: Classification
    classified: int
    """How many of its fields that was read from."""

    @property
    def family(self) -> Family:
        return syntax_of(self.input.format).family

    def fields(self) -> list[RawField]:
        syntax, encoding = syntax_of(self.input.format), self.input.encoding
        return syntax.fast.parse(self.data, encoding) or syntax.parse(self.data, encoding, [])

    @property
    def title(self) -> str:
        """Without its non-sort marks."""
        tag, code = _TITLES[self.family]
        title = first(_scan(syntax_of(self.input.format), self.data, self.input.encoding, [])[1](tag), code)
        title = re.split(r" [:/=] |\$[a-z]", title)[0] if self.family == "pica3" else title.rstrip(" /:;=")
        return normalize("NFC", re.sub("[\x88\x89\x98\x9c]|(?<![^ '’])@|<<|>>", "", title))


def _scan(syntax: Syntax, data: bytes, encoding: str, repairs: Repairs) -> Scan:
    if scanned := syntax.fast.scan(data, encoding, repairs):
        return scanned
    fields = syntax.parse(data, encoding, repairs)
    if repairs and not fields:
        raise Damaged(repairs[0])
    return marc.scan_fields(fields) if syntax.family == "marc" else pica.scan_fields(fields)


def _problems(rule: str, causes: Iterable[Text], position: int, place: int, by_line: bool) -> list[Problem]:
    where = {"position": position, "unit": _("line") if by_line else _("byte"), "place": int(place)}
    fate = _("cannot be read") if rule == UNREADABLE else _("is irregular")
    return [
        Problem(rule, _("record {position} ({unit} {place}) {fate}: {cause}", fate=fate, cause=cause, **where))
        for cause in list(dict.fromkeys(causes))[:MAX_REPAIRS]
    ]


def _worth_reading(block: Block, syntax: Syntax) -> Iterator[bool]:
    """False for each record that is sure to be sound and unclassified. Most of a catalogue's are."""
    records = [data for __, data in block.pieces if isinstance(data, bytes)]
    if not block.notes and len(records) == len(block.pieces) and fits(b"".join(records), block.input.encoding):
        return map(not_, map(syntax.fast.skip, records))
    return repeat(True)


def decode(block: Block, *, classified_only: bool = False) -> Iterator[Record]:
    """A block's records. `classified_only` leaves out those with no group, 5450, plain number or problem."""
    found, syntax = block.input, syntax_of(block.input.format)
    family, encoding, dialect = syntax.family, found.encoding, found.dialect
    headings = marc.HEADINGS if family == "marc" else pica.HEADINGS[family]
    numbered = enumerate(block.pieces, block.position)
    for position, (place, data) in compress(numbered, _worth_reading(block, syntax)) if classified_only else numbered:
        repairs: Repairs = []
        notes = [Problem(REPAIRED, note) for note in block.notes.get(position, ())]
        line = place if syntax.by_line else getattr(place, "line", None)
        if line and isinstance(data, bytes) and data[:1].isspace():
            line += _newlines(data)
            place = line if syntax.by_line else place
        try:
            if not isinstance(data, bytes):
                raise Damaged(data)
            fields, find = _scan(syntax, data, encoding, repairs)
            if len(fields) > MAX_FIELDS:
                raise Damaged(_TOO_MANY)
        except Damaged as damage:
            notes[:0] = _problems(UNREADABLE, [damage.cause], position, place, syntax.by_line)
            known = re.search(_NUMBER, data.decode(errors="replace")) if isinstance(data, bytes) else None
            number = known[1] if known else damage.record_id
            yield Record(id=number, position=position, dialect=dialect, problems=tuple(notes), line=line)
            continue
        content = marc.classify(fields) if family == "marc" else pica.classify(fields, dialect)
        if family == "marc" and content.problems:  # a link may lead to a note or any other field
            content = marc.classify(fields, marc.other_links(syntax.parse(data, encoding, [])))
        groups, others, problems, __, provenance, plain = content
        is_idle = not (groups or others or plain or problems or notes)
        if classified_only and is_idle and all(isinstance(repair, Minor) for repair in repairs):
            continue
        if provenance:
            problems += marc.unlinked(provenance, find)
        if repairs or notes:
            problems += (*_problems(REPAIRED, repairs, position, place, syntax.by_line), *notes)
        number, kind, entered, year = marc.head(find) if family == "marc" else pica.head(find, family)
        exhibition = bool(groups) and may_say_exhibition(data) and any(map(says_exhibition, map(find, headings)))
        original = Original(found, data, content, len(fields))
        yield Record(
            groups, others, number, position, kind, entered, year, exhibition, dialect, problems, original, plain, line
        )


def _newlines(data: bytes) -> int:
    return data.count(b"\n", 0, len(data) - len(data.lstrip()))


def _source_of(record: Record, field: Field, fields: list[RawField]) -> RawField | None:
    """The field of the input from which this one was read. Of equal ones, the nth comes from the nth."""
    if field.origin:
        tag, value = field.origin[:4], unsegmented("".join(field.subfields[-1][1:] if field.subfields else ""))
        fields = [raw for raw in fields if (k10plus.from_pica3(raw) or raw).tag == tag]
        fitting = [raw for raw in fields if value in (unsegmented(each) for __, each in raw.subfields)]
        fitting = fitting or (fields if len(fields) == 1 else [])
    else:
        fitting = [raw for raw in fields if raw.tag in (field.tag, field.spec.pica3) and pica.dnb_field(raw) == field]
    equal = [each for each in record.fields if (each.origin, each.subfields) == (field.origin, field.subfields)]
    equal = equal if field.origin else [each for each in equal if each == field]
    nth = next((index for index, each in enumerate(equal) if each is field), 0)
    return fitting[min(nth, len(fitting) - 1)] if fitting else None


def line_of(record: Record, field: Field | None = None) -> int | None:
    """The line of a record's field if that can be told, else of the record. None in a format without lines."""
    source = record.source
    if not (record.line and field and isinstance(source, Original)) or b"\n" not in source.data.strip():
        return record.line
    fields = source.fields()
    if not (raw := _source_of(record, field, fields)):
        return record.line
    namesakes = [each for each in fields if each.tag == raw.tag]
    places = [found.end() for found in re.finditer(_BEFORE_A_TAG + re.escape(raw.tag.encode()), source.data)]
    if len(places) != len(namesakes):
        return record.line
    place = next(place for place, each in zip(places, namesakes, strict=True) if each is raw)
    return record.line + source.data.count(b"\n", 0, place) - _newlines(source.data)


def is_unreadable(record: Record) -> bool:
    return any(problem.rule == UNREADABLE for problem in record.problems)


def read(
    source: Source, *, format: str | None = None, encoding: str | None = None, dialect: Dialect | None = None
) -> Iterator[Record]:
    """The records of a file, a folder or an archive, of `-` for standard input, or of an open binary file, one by one.

    Format, packing, encoding and dialect are told from the content unless they are given. A damaged record comes as a
    record without fields whose `problems` say why, and so does a file in a folder or archive that cannot be read.
    A source of which nothing can be read raises `Error`.
    """
    unread: list[Text] = []
    for block in chain(
        split(source, format=format, encoding=encoding, dialect=dialect, on_unread=unread.append), [None]
    ):
        while unread:
            yield Record(problems=(Problem(UNREADABLE, unread.pop(0)),))
        if block:
            yield from decode(block)


def parse(
    text: str | bytes, *, format: str | None = None, encoding: str | None = None, dialect: Dialect | None = None
) -> list[Record]:
    """The records in pasted text or uploaded bytes, in any format."""
    if hasattr(text, "read") or isinstance(text, PathLike):
        raise Error(_("parse takes text or bytes; for a file, use read"))
    if isinstance(text, str):
        text, encoding = text.encode(errors="replace"), "utf-8"
    return list(read(BytesIO(text), format=format, encoding=encoding, dialect=dialect))
