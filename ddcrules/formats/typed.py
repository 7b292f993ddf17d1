"""Fields that a person typed or pasted. Each line is either read, or named with the reason why not."""

import re
from typing import NamedTuple

from ..fields import BY_PICA3
from ..record import Record
from ..text import Error, Text, _
from .decoding import parse
from .pica import plain

_NO_LINES = re.compile(r'\A\s*(?:<|[\[{]\s*[\[{"])|\x1e')
"""XML, JSON and the formats with control characters, which nobody types."""
_OTHER_NOTATION = re.compile(r"(?:[^\w\s] )?([012][0-9]{2}[A-Z@])(?!\w)|=(\w{3})\b|(LDR|00[0-9]|[0-9]{3}(?= .. \$)) ")
"""The tag of a line of plain PICA+, of MARCMaker, or of MARC as text."""
_READ = re.compile("0[125]00|1100|001A|00[23]@|011@|045[F-JXZ]|LDR|00[18]|08[2-5]")
_NO_TAG = _("it does not begin with a tag such as 5400")


class Unread(NamedTuple):
    line: int
    """From 1."""
    text: str
    why: Text
    harmless: bool = False
    """It is a comment, a header, mere words or a sound field of another kind, such as the title."""


def _meant(content: str, group: str) -> str:
    if content.startswith("["):
        return f"{group}0"
    return f"{group}3" if "T" in content.upper() else f"{group}1/{group}2"


def _why_not(line: str, group: str, is_k10plus: bool) -> tuple[Text, bool] | None:
    """The reason why a line is not read, and whether that is harmless."""
    if plain.HEADER.match(line):
        return _("this is a comment or a header"), True
    if other := _OTHER_NOTATION.match(line):
        tag = other[1] or other[2] or other[3]
    elif field := plain.pica3_line(line):
        tag = field.tag
        if tag in BY_PICA3 or (is_k10plus and re.fullmatch("54..", tag)):
            return None
        if len(tag) == 3 or plain.MISTYPED.match(line) or re.fullmatch("54[0-4][5-9]", tag):
            meant = _meant(field.get(""), group)
            return _("there is no Dewey field {tag}; did you mean {meant}?", tag=tag, meant=meant), False
    else:
        return _NO_TAG, not re.search("[0-9]", line)
    return None if _READ.fullmatch(tag) else (_("{tag} is no Dewey field, and is not checked", tag=tag), True)


def read_typed(text: str) -> tuple[list[Record], list[Unread]]:
    """The records, and the lines that are no part of what is checked. It never raises.

    A line that is not `harmless` was probably meant to be checked, so the records cannot be called right.
    """
    lines, unread, group = text.splitlines(), [], "540"
    is_k10plus = "-G--" in text or "-H--" in text
    for index, whole in enumerate(() if _NO_LINES.search(text) else lines):
        for __, line in plain.lines_of(whole, pica3=True):
            if reason := _why_not(line, group, is_k10plus):
                unread.append(Unread(index + 1, line.strip(), *reason))
                lines[index] = whole if reason[1] and reason[0] != _NO_TAG else "#"
            elif line.startswith("54"):
                group = line[:3]
    try:
        return parse("\n".join(lines) if unread else text), unread
    except Error as error:
        if len(unread) < sum(bool(line.strip()) for line in lines):
            why = Text(*(each.removeprefix("<input>: ") for each in error.text))
            unread.append(Unread(1, text.strip().splitlines()[0], why))
        return [], unread
