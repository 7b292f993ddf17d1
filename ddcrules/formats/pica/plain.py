"""PICA with one field a line: plain PICA+, PICA3, and WinIBW's downloads of both."""

import re
from collections.abc import Iterable, Iterator

from ...text import _
from ..syntax import Damaged, Piece, RawField, Repairs, Split, Subfields, Syntax, cut, excerpt, to_text
from .fields import TAG, TWO_NUMBERS, not_a_field, patched

BLANKS = " \t\r\xa0\u202f\u2007\ufeff\x1a\0"

_BLANK = rb"(?:[ \t\r\x1a]|\xc2?\xa0)"
_CONTENT = re.compile(rb"^" + _BLANK + rb"*+[^\n#]", re.MULTILINE)
_EMPTY_LINE = re.compile(rb"\n" + _BLANK + rb"*+\n")
_NEXT_SET = re.compile(rb"\n(?=" + _BLANK + rb"*+SET:)")
_HEADER = re.compile(r"SET:|Eingabe:|Warnung:|#|\[[0-9A-Z ]{4,}\]")
_PLAIN = re.compile(rf"(?:([^\w\s]) )?{TAG}[{BLANKS}]*+([$ƒ].*)?", re.DOTALL)
_SUBFIELD = re.compile(r"\$([0-9A-Za-z])((?:[^$]++|\$\$)*+)")
_PICA3 = re.compile(rf"(54[0-9][0-9](?![0-9])|(?:[0-9]{{3,4}}|[A-Z][0-9]{{3}})(?=[{BLANKS}]|$))[{BLANKS}]*(.*)", re.S)


def _lines(text: str) -> list[str]:
    """The lines that should hold fields. Blanks at a line's end may be part of a value."""
    lines = (line.lstrip(BLANKS).rstrip("\r") for line in text.split("\n"))
    return [line for line in lines if line and not _HEADER.match(line)]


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
    for line in _lines(text):
        if not (field := plain_line(line)):
            known = re.search(r"003@ [$ƒ]0([0-9A-Za-z-]{1,40})", text)
            raise not_a_field(line, known[1] if known else None)
        marked.append(field)
    return _with_header(patched(marked, repairs), text, "003@", "001A", "0")


def pica3_line(line: str) -> RawField | None:
    """A line as its tag and its content."""
    match = _PICA3.fullmatch(line.rstrip(BLANKS))
    return RawField.control(match[1], match[2]) if match else None


def _parse_pica3(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    text = to_text(data, encoding, repairs)[0]
    parsed = [(line, pica3_line(line)) for line in _lines(text)]
    fields = [field for __, field in parsed if field]
    if len(numbers := [field for field in fields if field.tag == "0100"]) > 1:
        raise Damaged(TWO_NUMBERS, numbers[0].get(""))
    if stray := next((line for line, field in parsed if not field), None):
        if not fields:
            raise not_a_field(stray, None)
        shown = excerpt(stray)
        repairs.append(_("“{shown}” has no tag and was passed over", shown=shown))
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


def _splitter(separator: re.Pattern[bytes]) -> Split:
    def end_of(data: bytes, start: int) -> int:
        begun = _CONTENT.search(data, start)
        found = begun and separator.search(data, begun.end())
        if begun and found and separator is _EMPTY_LINE and begun[0].endswith(b"E"):  # a screen copy: `Eingabe:` first
            alone = data.find(b"\n", begun.end()) == found.start() and data.startswith(b"ingabe:", begun.end())
            found = separator.search(data, found.end()) if alone else found
        return found.end() if found else 0

    def split(chunks: Iterable[bytes], place: int) -> Iterator[Piece]:
        return cut(chunks, place, end_of, by_line=True)

    return split


def dump_field(field: RawField, delimiter: str = "$") -> str:
    """One line of plain PICA+, or with `ƒ` one of a WinIBW download."""
    content = "".join(delimiter + code + value.replace(delimiter, delimiter * 2) for code, value in field.subfields)
    return f"{field.tag}{'/' if field.extra else ''}{field.extra} {content}"


SYNTAXES = {
    "plain": Syntax("pica", _splitter(_EMPTY_LINE), _parse_plain, by_line=True),
    "pica3": Syntax("pica3", _splitter(_EMPTY_LINE), _parse_pica3, by_line=True),
    "winibw": Syntax("pica", _splitter(_NEXT_SET), _parse_plain, by_line=True),
    "winibw-pica3": Syntax("pica3", _splitter(_NEXT_SET), _parse_pica3, by_line=True),
}
