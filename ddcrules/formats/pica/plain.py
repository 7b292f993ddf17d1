"""PICA with one field a line: plain PICA+, PICA3, and WinIBW's downloads of both."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from ...text import Text, _
from ..cutting import AHEAD, BLANK, BREAK, Lines, ending_at
from ..syntax import Damaged, RawField, Repairs, Syntax, drop, excerpt, limit, passed_over, tagged, to_text
from .fields import HIDDEN, TAG, TWO_NUMBERS, patched

BLANKS = " \t\r\f\xa0\u202f\u2007\ufeff\u200b\x1a\0"
HEADER = re.compile(r"SET:|Eingabe:|Warnung:|#|\[[0-9A-Z ]{4,}\]")
MISTYPED = re.compile(
    r"(?:[1-9][0-9]{2}|(?:45|5[35]|[46]4)[0-4][0-4]|5[0-3]4[0-4])\s+"
    r"(?:\[DDC|\W{0,3}T[1-6][ABC]?\W|[0-9]{3}(?:\.[0-9]+)?\s*$)"
)
"""A Dewey notation under a tag that is one slip away from a Dewey field's."""

_BREAKS = "\v\x85\u2028\u2029"
"""Word and others end a line with these. Unless a field follows, they are part of a value."""
_PLAIN = re.compile(rf"(?:([^\w\s]) )?{TAG}[{BLANKS}]*+([$ƒ][0-9A-Za-z].*)?", re.DOTALL)
_SUBFIELD = re.compile(r"\$([0-9A-Za-z])([^$]*+(?:\$(?:\$|(?![0-9A-Za-z]))[^$]*+)*)")
"""A dollar sign is text if it is doubled, or if no code follows it."""
_PICA3 = re.compile(rf"(54[0-9][0-9](?![0-9])|(?:[0-9]{{3,4}}|[A-Z][0-9]{{3}})(?=[{BLANKS}]|$))[{BLANKS}]*(.*)", re.S)


@cache
def _line(pica3: bool) -> re.Pattern[str]:
    field, dash = (r"(?:\n|#|[0-9A-Z][0-9]{3})", "|-") if pica3 else (rf"{TAG}[{BLANKS}]*+[$ƒ]\w", "")
    bullets = rf"(?:[{BLANKS}>•·◦▪▫‣⁃●○■□►→–—*\uf0b7\uf0a7]|(?:o|[0-9]{{1,2}}[.)])[{BLANKS}]{dash}){{0,99}}"
    unbroken = rf"[^\n\r{_BREAKS}]*+"
    in_a_value = rf"(?:\r(?!\r{{0,9}}\n)|[{_BREAKS}])(?![{BLANKS}{_BREAKS}]{{0,99}}+(?:\Z|{bullets}{field}))"
    return re.compile(rf"{bullets}({unbroken}(?:(?:{in_a_value}){unbroken})*)[\n{_BREAKS}]*")


def lines_of(text: str, pica3: bool) -> Iterator[tuple[int, str]]:
    """Each line that is not empty, and where it starts, without its indent or bullet. Blanks at its end stay."""
    return ((line.start(1), line[1]) for line in _line(pica3).finditer(text) if line[1])


def _lines(text: str, pica3: bool, repairs: Repairs) -> list[str]:
    """The lines that should hold fields."""
    lines = []
    for count, (__, line) in enumerate(lines_of(text, pica3)):
        limit(count)
        if not HEADER.match(line):
            lines.append(line)
        elif HIDDEN.search(line):
            repairs.append(passed_over(line))
    return lines


def _run_on(lines: Iterable[str]) -> list[Text]:
    """Classification fields that have lost the line break before them.

    Titles and the like are searched only in a record that lacks its first full number, which follows them.
    """
    return [passed_over(line[found.start() :]) for line in lines if (found := HIDDEN.search(line, 4))]


def plain_line(line: str) -> tuple[str, RawField] | None:
    """A line's annotation and its field."""
    if not (match := _PLAIN.fullmatch(line)):
        return None
    if (content := match[4] or "").startswith("ƒ"):
        subfields = [(part[0], part[1:]) for part in re.split("ƒ(?=[0-9A-Za-z])", content)[1:]]
    else:
        subfields = [(code, value.replace("$$", "$")) for code, value in _SUBFIELD.findall(content)]
    return match[1] or "", RawField(match[2], match[3] or "", tuple(subfields))


def _parse_plain(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    text, marked = to_text(data, encoding, repairs)[0], []
    for line in (lines := _lines(text, False, repairs)):
        if field := plain_line(line):
            marked.append(field)
        else:
            drop(line, TAG, repairs)
    if re.search("045(?<=[^\n]045)", text):
        has_number = any(field.tag == "045F" and not field.extra for __, field in marked)
        repairs += _run_on(line for line in lines if line.startswith("045") or not has_number)
    return _with_header(patched(marked, repairs), text, "003@", "001A", "0")


def pica3_line(line: str) -> RawField | None:
    """A line as its tag and its content."""
    match = _PICA3.fullmatch(line.rstrip(BLANKS))
    return RawField.control(match[1], match[2]) if match else None


def _parse_pica3(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    text, fields = to_text(data, encoding, repairs)[0], []
    for line in (lines := _lines(text, True, repairs)):
        if not (field := pica3_line(line)):
            repairs.append(_("“{shown}” has no tag and was passed over", shown=excerpt(line)))
            continue
        fields.append(field)
        if MISTYPED.match(line) or (field.tag.startswith("08") and HIDDEN.match(line)):
            repairs.append(_("“{shown}” was passed over; is its tag mistyped?", shown=excerpt(line)))
    if len(numbers := tagged(fields, "0100")) > 1:
        raise Damaged(TWO_NUMBERS, numbers[0].get(""))
    if not tagged(fields, "5400"):
        repairs += _run_on(line for line in lines if line[:3].isdigit() and not line.startswith("54"))
    return _with_header(fields, text, "0100", "0200", "")


def _with_header(fields: list[RawField], text: str, number: str, entered: str, code: str) -> list[RawField]:
    """WinIBW's header lines give the record number and the date of entry, where no field does."""
    if "SET:" not in text and "Eingabe:" not in text:
        return fields
    if not fields:
        raise Damaged(_("no field follows its header"))
    header = {entered: r"^Eingabe:[^\S\n]*(\S+)", number: r"^\W{0,99}SET:.{0,80}\b(?:PPN|IDN):[^\S\n]*([0-9X]+)"}
    missing = {tag: re.search(header[tag], text, re.M) for tag in header if not tagged(fields, tag)}
    return [RawField(tag, "", ((code, match[1]),)) for tag, match in missing.items() if match] + fields


def dump_field(field: RawField, delimiter: str = "$") -> str:
    """One line of plain PICA+, or with `ƒ` one of a WinIBW download."""
    content = "".join(delimiter + code + value.replace(delimiter, delimiter * 2) for code, value in field.subfields)
    return f"{field.tag}{'/' if field.extra else ''}{field.extra} {content}"


_TAG = rb"([0-9]{3}[0-9A-Z@](?:/[0-9]{2})?)"
_PLAIN_BREAK = BREAK + rb"(?=[^\n$]{0,9}[012][0-9][0-9][A-Z@][/0-9]{0,4} (?:\$|\xc6\x92)\w)"
_END_OF_SET = ending_at(rb"\n(?=%b{0,99}SET:|\s{%d})" % (BLANK, AHEAD))
SYNTAXES = {
    "plain": Syntax("pica", Lines(_TAG, b"003@", b"045[F-J]/0[1-4]", _PLAIN_BREAK), _parse_plain, by_line=True),
    "pica3": Syntax("pica3", Lines(_TAG, b"0100", b"54[0-4][1-4]"), _parse_pica3, by_line=True),
    "winibw": Syntax("pica", _END_OF_SET, _parse_plain, by_line=True),
    "winibw-pica3": Syntax("pica3", _END_OF_SET, _parse_pica3, by_line=True),
}
