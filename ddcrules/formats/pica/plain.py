"""PICA with one field a line: plain PICA+, PICA3, and WinIBW's downloads of both."""

import re
from collections.abc import Iterable, Iterator

from ...text import _
from ..syntax import (
    MAX_PARTS,
    TOO_MANY_PARTS,
    Damaged,
    Piece,
    RawField,
    Repairs,
    Scan,
    Split,
    Subfields,
    Syntax,
    cut,
    excerpt,
    to_text,
)
from . import normalized
from .fields import HIDDEN, TAG, TWO_NUMBERS, not_a_field, passed_over, patched

BLANKS = " \t\r\f\xa0\u202f\u2007\ufeff\u200b\x1a\0"

_BULLETS = rf"(?:[{BLANKS}>•·◦▪▫‣⁃●○■□►→–—*\uf0b7\uf0a7]|(?:o|[0-9]{{1,2}}[.)])[{BLANKS}]%s){{0,99}}"
_BREAKS = "\v\x85\u2028\u2029"
"""Word and others end a line with these. Unless a field follows, they are part of a value."""


def _line(bullets: str, field: str) -> re.Pattern[str]:
    unbroken = rf"[^\n\r{_BREAKS}]*+"
    in_a_value = rf"(?:\r(?!\r{{0,9}}\n)|[{_BREAKS}])(?![{BLANKS}{_BREAKS}]{{0,99}}+(?:\Z|{bullets}{field}))"
    return re.compile(rf"{bullets}({unbroken}(?:(?:{in_a_value}){unbroken})*)[\n{_BREAKS}]?")


_PLAIN_LINE = _line(_BULLETS % "", rf"{TAG}[{BLANKS}]*+[$ƒ]\w")
_PICA3_LINE = _line(_BULLETS % "|-", r"(?:\n|#|[0-9A-Z][0-9]{3})")
HEADER = re.compile(r"SET:|Eingabe:|Warnung:|#|\[[0-9A-Z ]{4,}\]")
_PLAIN = re.compile(rf"(?:([^\w\s]) )?{TAG}[{BLANKS}]*+([$ƒ].*)?", re.DOTALL)
_RUN_ON = re.compile(r"045[F-JZ](?:/[0-9]{2})? [$ƒ]\w")
"""A classification field that has lost the line break before it."""
_SUBFIELD = re.compile(r"\$([0-9A-Za-z])([^$]*+(?:\$\$[^$]*+)*)")
_PICA3 = re.compile(rf"(54[0-9][0-9](?![0-9])|(?:[0-9]{{3,4}}|[A-Z][0-9]{{3}})(?=[{BLANKS}]|$))[{BLANKS}]*(.*)", re.S)
MISTYPED = re.compile(
    r"(?:[1-9][0-9]{2}|(?:45|5[35]|[46]4)[0-4][0-4]|5[0-4]4[0-4](?<!54..))\s+"
    r"(?:\[DDC|\W{0,3}T[1-6][ABC]?\W|[0-9]{3}(?:\.[0-9]+)?\s*$)"
)
"""A Dewey notation under a tag that is one slip away from a Dewey field's."""

# The same for bytes, whose encoding may not be known yet
_BLANK = rb"(?:[ \t\r\f\x1a>]|\xc2?\xa0)"
_BREAK = rb"(?:\v|\r(?=[^\r\n])|\xc2\x85|\xe2\x80[\xa8\xa9])"
_INDENT = rb"[ \t\f>*\x80-\xff]{0,99}+"
_BEFORE = re.compile(rb"(?>(?:%b|\n|%b|#[^\n]*+){0,9999})" % (_BLANK, _BREAK))
_TAG = re.compile(rb"(?:\A|\n|%b)%b(?:- )?([0-9]{3}[0-9A-Z@])" % (_BREAK, _INDENT))
_BEFORE_A_FIELD = rb"(?=[^\n$]{0,9}[012][0-9][0-9][A-Z@][/0-9]{0,4} (?:\$|\xc6\x92)\w)"
_ODD = (*b"\r\v\x1d\x1e\x1f\x85", b"\xe2\x80\xa8", b"\xe2\x80\xa9", b"SET:", b"Eingabe:")
_RUN_ON_BYTES = re.compile(rb"045(?<=[^\n]045)[F-JZ]")
_MARKS = bytes.maketrans(b"$\n", b"\x1f\x1e")
_NEXT_SET = re.compile(rb"\n(?=%b{0,99}SET:)" % _BLANK)


def lines_of(text: str, pica3: bool) -> Iterator[tuple[int, str]]:
    """Each line that is not empty, and where it starts, without its indent or bullet. Blanks at its end stay."""
    return ((line.start(1), line[1]) for line in (_PICA3_LINE if pica3 else _PLAIN_LINE).finditer(text) if line[1])


def _lines(text: str, pica3: bool, repairs: Repairs) -> list[str]:
    """The lines that should hold fields."""
    lines = []
    for count, (__, line) in enumerate(lines_of(text, pica3)):
        if count > MAX_PARTS:
            raise Damaged(TOO_MANY_PARTS)
        if not HEADER.match(line):
            lines.append(line)
        elif HIDDEN.search(line):
            repairs.append(passed_over(line))
    return lines


def _subfields(content: str) -> Subfields | None:
    if content.startswith("ƒ"):
        parts = content.split("ƒ")[1:]
        return tuple([(part[0], part[1:]) for part in parts]) if all(part[:1].isalnum() for part in parts) else None
    found = _SUBFIELD.findall(content)
    if sum([len(value) + 2 for __, value in found]) != len(content):
        return None
    return tuple([(code, value.replace("$$", "$")) for code, value in found])


def plain_line(line: str) -> tuple[str, RawField] | None:
    """A line's annotation and its field."""
    match = _PLAIN.fullmatch(line)
    if not match or (subfields := _subfields(match[4] or "")) is None:
        return None
    return match[1] or "", RawField(match[2], match[3] or "", subfields)


def _parse_plain(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    text, marked = to_text(data, encoding, repairs)[0], []
    for line in _lines(text, False, repairs):
        if not (field := plain_line(line)):
            known = re.search(r"003@ [$ƒ]0([0-9A-Za-z-]{1,40})", text)
            raise not_a_field(line, known[1] if known else None)
        if hidden := _RUN_ON.search(line, 6):
            repairs.append(passed_over(line[hidden.start() :]))
        marked.append(field)
    return _with_header(patched(marked, repairs), text, "003@", "001A", "0")


def _normalized(data: bytes) -> bytes:
    """The same record as normalized PICA+, whose fast paths then decide. Empty if its lines need a closer look."""
    data = data.replace(b"\r\n", b"\n").strip(b"\n")
    if any(mark in data for mark in _ODD) or _RUN_ON_BYTES.search(data):
        return b""
    return data.translate(_MARKS) + b"\x1e\n"


def _scan_plain(data: bytes, encoding: str, repairs: Repairs) -> Scan | None:
    return normalized.scan(_normalized(data), encoding, repairs)


def _marked_plain(data: bytes, encoding: str) -> str | None:
    return normalized.marked(_normalized(data), encoding)


def pica3_line(line: str) -> RawField | None:
    """A line as its tag and its content."""
    match = _PICA3.fullmatch(line.rstrip(BLANKS))
    return RawField.control(match[1], match[2]) if match else None


def _parse_pica3(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    text = to_text(data, encoding, repairs)[0]
    parsed = [(line, pica3_line(line)) for line in _lines(text, True, repairs)]
    fields = [field for __, field in parsed if field]
    if len(numbers := [field for field in fields if field.tag == "0100"]) > 1:
        raise Damaged(TWO_NUMBERS, numbers[0].get(""))
    if parsed and not fields:
        raise not_a_field(parsed[0][0], None)
    strays = [line for line, field in parsed if not field]
    for line in strays[:1] + [line for line in strays[1:] if re.search("54[0-9][0-9]", line)]:
        repairs.append(_("“{shown}” has no tag and was passed over", shown=excerpt(line)))
    for line, field in parsed:
        if field and not field.tag.startswith("54") and (hidden := HIDDEN.search(line)):
            repairs.append(passed_over(line[hidden.start() :]))
        elif MISTYPED.match(line):
            repairs.append(_("“{shown}” was passed over; is its tag mistyped?", shown=excerpt(line)))
    return _with_header(fields, text, "0100", "0200", "")


def _with_header(fields: list[RawField], text: str, number: str, entered: str, code: str) -> list[RawField]:
    """WinIBW's header lines give the record number and the date of entry, where no field does."""
    if "SET:" not in text and "Eingabe:" not in text:
        return fields
    if not fields:
        raise Damaged(_("no field follows its header"))
    header = {entered: r"^Eingabe:[^\S\n]*(\S+)", number: r"\bSET:.{0,80}\b(?:PPN|IDN):[^\S\n]*([0-9X]+)"}
    missing = {tag: re.search(header[tag], text, re.M) for tag in header if all(field.tag != tag for field in fields)}
    return [RawField(tag, "", ((code, match[1]),)) for tag, match in missing.items() if match] + fields


def _next_record(data: bytes, start: int, first: int, second: int) -> int:
    """Where the next record begins, given the places of two record numbers with no empty line between them.

    That is at the tag with which this record began, or else at the lower tags just before the second number.
    """
    head = [line[1] for line in _TAG.finditer(data[start : first + 104])]
    between = [(line[1], line.start()) for line in _TAG.finditer(data, first, second + 104) if line.start() <= second]
    if not head or len(between) < 2:
        return 0
    number, at = between.pop()
    if head[0] > number:
        return next((place for tag, place in between if tag == head[0]), at)
    while between and between[-1][0] < number:
        at = between.pop()[1]
    return at


def _splitter(number: bytes, only_before: bytes = b"") -> Split:
    """Records end at an empty line, or where the record number comes again."""
    line_end = rb"(?:\n|%b%b)" % (_BREAK, only_before)
    is_number = re.compile(rb"%b%b(?![0-9])" % (_INDENT, number))
    stops = re.compile(rb"%b(?:(%b{0,999}?%b)|(?=%b))" % (line_end, _BLANK, line_end, is_number.pattern))

    def end_of(data: bytes, start: int) -> int:
        begun = before.end() if (before := _BEFORE.match(data, start)) else start
        first = begun if is_number.match(data, begun) else None
        for stop in stops.finditer(data, begun):
            if stop[1] and not re.fullmatch(rb"Eingabe:[^\n]*", data[begun : stop.start()]):  # as in a screen copy
                return stop.end()
            if first is None:
                first = stop.end() if is_number.match(data, stop.end()) else None
            elif at := _next_record(data, begun, first, stop.start()):
                return at + len(line[0]) if (line := re.compile(line_end).match(data, at)) else at
        return 0

    return lambda chunks, place: cut(chunks, place, end_of, by_line=True)


def _end_of_set(data: bytes, start: int) -> int:
    before = _BEFORE.match(data, start)
    found = _NEXT_SET.search(data, before.end() if before else start)
    return found.end() if found else 0


def _split_download(chunks: Iterable[bytes], place: int) -> Iterator[Piece]:
    return cut(chunks, place, _end_of_set, by_line=True)


def dump_field(field: RawField, delimiter: str = "$") -> str:
    """One line of plain PICA+, or with `ƒ` one of a WinIBW download."""
    content = "".join(delimiter + code + value.replace(delimiter, delimiter * 2) for code, value in field.subfields)
    return f"{field.tag}{'/' if field.extra else ''}{field.extra} {content}"


SYNTAXES = {
    "plain": Syntax(
        "pica", _splitter(b"003@", _BEFORE_A_FIELD), _parse_plain, _scan_plain, by_line=True, marked=_marked_plain
    ),
    "pica3": Syntax("pica3", _splitter(b"0100"), _parse_pica3, by_line=True),
    "winibw": Syntax("pica", _split_download, _parse_plain, by_line=True),
    "winibw-pica3": Syntax("pica3", _split_download, _parse_pica3, by_line=True),
}
