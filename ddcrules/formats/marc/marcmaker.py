"""MARCMaker text (.mrk), as MarcEdit and pymarc write it.

pymarc's reader for it holds the whole file in memory, and leaves `{dollar}` and the other mnemonics as they are.
"""

import re
from collections.abc import Iterable, Iterator
from html.entities import html5
from unicodedata import normalize

from ...text import _
from ..pica.fields import TWO_NUMBERS, passed_over
from ..syntax import MAX_PARTS, TOO_MANY_PARTS, Damaged, Piece, RawField, Repairs, Syntax, cut, excerpt, to_text

_CONTENT = re.compile(rb"\S")
_LEADER = re.compile(rb"[ \t]*+=(?:LDR|000)")
_BREAK = re.compile(rb"\n(?:[ \t\r]*+\n|(?=%b))" % _LEADER.pattern)
_BREAK_AFTER_A_LEADER = re.compile(rb"\n(?:(?=%b)|[ \t\r]*+\n(?=[ \t]*+[^\s=][^\n]*\n))" % _LEADER.pattern)
_LINE = re.compile(r"=([0-9A-Za-z]{3})(?:[ \xa0]{1,2}|\t|$)(.*)", re.DOTALL)
_DIACRITICS = {
    "grave": "\u0300", "acute": "\u0301", "circ": "\u0302", "tilde": "\u0303", "macr": "\u0304", "breve": "\u0306",
    "dot": "\u0307", "uml": "\u0308", "ring": "\u030a", "dblac": "\u030b", "caron": "\u030c", "dotb": "\u0323",
    "cedil": "\u0327", "ogon": "\u0328",
}  # fmt: skip
_MNEMONIC = re.compile(rf"\{{({'|'.join(_DIACRITICS)})\}}(\w)|\{{(\w+)\}}")


def _character(mnemonic: re.Match[str]) -> str:
    """The names of whole characters are HTML's. One that is not known stays as it is."""
    if mnemonic[1]:
        return normalize("NFC", mnemonic[2] + _DIACRITICS[mnemonic[1]])
    return mnemonic[0] if mnemonic[3] in _DIACRITICS else html5.get(mnemonic[3] + ";", mnemonic[0])


def _field(line: str) -> RawField:
    if not (match := _LINE.fullmatch(line)):
        raise Damaged(_("“{text}” is not a field", text=excerpt(line)))
    tag, content = "LDR" if match[1] == "000" else match[1], match[2]
    if tag < "010" or (not tag.isdigit() and "$" not in content):
        return RawField.control(tag, _MNEMONIC.sub(_character, content.replace("\\", " ")))
    head, *parts = re.split(r"\$(?=[^\s$])", content)  # pymarc writes a dollar sign as it is
    if len(head.rstrip()) > 2:
        raise Damaged(_("“{text}” is not a field", text=excerpt(line)))
    subfields = tuple([(part[0], _MNEMONIC.sub(_character, part[1:])) for part in parts])
    return RawField(tag, head.replace("\\", " ").ljust(2)[:2], subfields)


def _parse(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    if data.count(b"\n") > MAX_PARTS:
        raise Damaged(TOO_MANY_PARTS)
    lines = to_text(data, encoding, repairs)[0].split("\n")
    lines = [line.lstrip(" \t\xa0\ufeff").rstrip("\r\x1a") for line in lines]
    repairs += [passed_over(line) for line in lines if re.match(r"#\W*08[2-5]", line)]
    fields = [_field(line) for line in lines if line and not line.startswith("#")]
    numbers = [at for at, field in enumerate(fields) if field.tag == "001"]
    if numbers and any(field.extra for field in fields[numbers[0] : numbers[-1]]):
        raise Damaged(TWO_NUMBERS, fields[numbers[0]].get(""))
    return fields


def _end_of(data: bytes, start: int) -> int:
    """A record ends before the next leader, or at an empty line unless it has a leader and more fields follow."""
    begun = _CONTENT.search(data, start)
    found = begun and (_BREAK_AFTER_A_LEADER if _LEADER.match(data, begun.start()) else _BREAK).search(
        data, begun.end()
    )
    return found.end() if found else 0


def _split(chunks: Iterable[bytes], place: int) -> Iterator[Piece]:
    return cut(chunks, place, _end_of, by_line=True)


SYNTAXES = {"mrk": Syntax("marc", _split, _parse, by_line=True)}
