"""Cut JSON into its records, PICA's or MARC's. They are known by their shape, in whatever wraps them."""

import re
from collections.abc import Iterator

from ..text import _
from .cutting import AHEAD
from .syntax import CUT_SHORT, MAX_PARTS, TOO_LARGE, Offset, Piece, not_read

FIELD = re.compile(rb'"subfields"\s*+:|\[\s*+"[012][0-9][0-9][A-Z@]"\s*+,')
_STRING = rb'"[^"\\\n]*+(?>(?:\\.[^"\\\n]*+)*)"'
_NESTED = rb"(?!)"
for __ in range(12):  # brackets in pairs, this deep
    _NESTED = rb'[\[{](?>(?:[^"\[\]{}]++|%b|%b){0,%d})[\]}]' % (_STRING, _NESTED, MAX_PARTS)
_VALUE = re.compile(_NESTED)
_PICA = rb'\[\s*+\[\s*+"[0-9]{3}[A-Z@]"'
_MARC = rb'"leader"\s*+:\s*+"|"fields"\s*+:\s*+\[\s*+\{\s*+"(?:[0-9]{3}|[A-Z]{3})"'
_TOKEN = re.compile(rb'(%b|\[\s*+\[\s*+"\w*+"\s*+,\s*+null)|(%b)|%b|[{}]' % (_PICA, _MARC, _STRING))
_NEXT = re.compile(rb"%b|\{[^\[\]{}]*?(?:%b)" % (_PICA, _MARC))
"""Where a record surely begins. Within a string, the quotation marks would be escaped."""
_COMMA = re.compile(rb"(?:\s{0,99},)?")


def _record_at(data: bytes, start: int) -> int:
    """Where the next record opens: an array of PICA's fields, or an object with MARC's keys. Else the end."""
    objects: list[int] = []
    for token in _TOKEN.finditer(data, start):
        if token[1] or (token[2] and objects):
            return token.start() if token[1] else objects[-1]
        if token[0] == b"{":
            objects.append(token.start())
        elif token[0] == b"}":
            del objects[-1:]
    return len(data)


def format_of(head: bytes, wanted: str | None) -> str:
    """A name that ends in `-array` stands for any layout but one record a line."""
    at = _record_at(head, 0)
    if at == len(head) and not wanted and not re.fullmatch(rb"\s*\[\s*\]\s*", head):
        raise not_read(_("JSON, but not PICA JSON or MARC in JSON"))
    name = wanted or ("marcjson" if head[at : at + 1] == b"{" else "picajson")
    is_bare = re.fullmatch(rb'\s*(?:\{|(?:\{[^\[{]*"record"\s*:\s*)?\[)', head[: at + 1])
    return name if is_bare and _VALUE.fullmatch(head.lstrip().partition(b"\n")[0].rstrip()) else f"{name}-array"


def end_of(data: bytes, start: int, __: bool) -> int:
    """A record ends where its brackets close, with its comma. If they do not, it ends where the next begins."""
    if (at := _record_at(data, start)) == len(data):
        return at if data[-AHEAD:].isspace() and data[start:].strip() else 0
    whole, following = _VALUE.match(data, at), _NEXT.search(data, at + 1)
    if whole and (not following or following.start() >= whole.end()):
        return comma.end() if (comma := _COMMA.match(data, whole.end())) else whole.end()
    return following.start() if following else 0


def _depth(frame: bytes) -> int:
    frame = re.sub(_STRING, b"", frame)
    return frame.count(b"[") + frame.count(b"{") - frame.count(b"]") - frame.count(b"}")


def records(pieces: Iterator[Piece]) -> Iterator[Piece]:
    """Without the frame around them. What stands in the place of a record or holds fields is taken for one.

    The frame after the last record must close what was opened before the first.
    """
    opened, depth, record, end = None, 0, b"", 0
    for place, data in pieces:
        if not isinstance(data, bytes):
            yield place, data
            if data is not TOO_LARGE:
                return
            continue
        at = _record_at(data, 0)
        frame = data[:at]
        is_listed = record.endswith(b",") and (_VALUE.match(frame.lstrip()) or re.match(rb"\s*\w", frame))
        if is_listed or FIELD.search(frame):
            yield place, frame.strip()
            frame = b""
        depth, end = depth + _depth(frame), place + len(data)
        if at < len(data):
            opened, depth, record = depth if opened is None else opened, 0, data[at:]
            yield Offset.of(place + at, getattr(place, "line", 1) + data.count(b"\n", 0, at)), record.rstrip(b",")
    if depth + (opened or 0) > 0 and (not record or _VALUE.fullmatch(record.rstrip(b", \r\n"))):
        yield end, CUT_SHORT
