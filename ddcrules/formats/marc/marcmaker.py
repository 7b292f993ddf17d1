"""MARC with one field a line: MARCMaker (.mrk) as MarcEdit and pymarc write it, and the text of `marc_lines`.

pymarc's reader holds the whole file in memory, and leaves `{dollar}` and the other mnemonics as they are.
"""

import re
from functools import partial

from ..cutting import Lines
from ..syntax import RawField, Repairs, Syntax, drop, limit, passed_over, to_text
from .mnemonics import spelled_out

_MRK = re.compile(r"=([0-9A-Za-z]{3})(?:[ \xa0]{1,2}|\t|$)(.*)", re.DOTALL)
_TEXT = re.compile(r"([0-9]{3}|LDR)[ \t\xa0](.*?)\s*", re.DOTALL)


def _field(tag: str, content: str) -> RawField | None:
    if tag < "010" or (not tag.isdigit() and "$" not in content):
        return RawField.control("LDR" if tag == "000" else tag, spelled_out(content.replace("\\", " ")))
    head, *parts = re.split(r"\$(?=[^\s$])", content)  # pymarc writes a dollar sign as it is
    subfields = tuple([(part[0], spelled_out(part[1:])) for part in parts])
    return RawField(tag, re.sub(r"[\\#_]", " ", head).ljust(2)[:2], subfields) if len(head.rstrip()) <= 2 else None


def _parse(pattern: re.Pattern[str], data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    limit((data := data.lstrip()).count(b"\n"))
    fields = []
    for line in to_text(data, encoding, repairs)[0].split("\n"):
        line = line.lstrip(" \t\xa0\ufeff").rstrip("\r\x1a")
        if (match := pattern.fullmatch(line)) and (field := _field(*match.groups())):
            fields.append(field)
        elif re.match(r"#\W*08[2-5]", line):
            repairs.append(passed_over(line))
        elif line and not line.startswith("#"):
            drop(line, r"[0-9]{3}\s", repairs)
    return fields


def _syntax(line: re.Pattern[str], mark: bytes) -> Syntax:
    """The leader sorts first, as the empty tag."""
    lines = Lines(mark + rb"([0-9]{3}|(?=LDR))", mark + rb"(?:LDR|00[01])", rb"(?!00[01])...", line_end=rb"\n")
    return Syntax("marc", lines, partial(_parse, line), by_line=True)


SYNTAXES = {"mrk": _syntax(_MRK, b"="), "marctext": _syntax(_TEXT, b"")}
