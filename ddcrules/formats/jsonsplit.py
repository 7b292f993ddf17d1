"""Cut JSON in any layout into its records, whether they are PICA's or MARC's, and load one of them."""

import json
import re
from collections.abc import Iterable, Iterator

from ..text import _
from .syntax import CUT_SHORT, MAX_PARTS, TOO_LARGE, TOO_MANY_PARTS, Damaged, Offset, Piece, Repairs, cut, to_text

_FLAT = rb'[^"\[\]{}]++|"[^"\\\n]*+(?>(?:\\.[^"\\\n]*+)*)"'
_NESTED = rb"(?!)"
for __ in range(12):  # brackets in pairs, this deep
    _NESTED = rb"[\[{](?>(?:%b|%b){0,%d})[\]}]" % (_FLAT, _NESTED, MAX_PARTS)
_VALUE = re.compile(_NESTED)
_FRAME = re.compile(rb'[\s,\[\]]*?(?=[^\s,\[\]"]|\[\s*+\[\s*+"|(?<![\[\s])\s*+"|\Z)|[\s,\]]*+')
"""The brackets and commas between records."""
_NEXT = re.compile(
    rb'[\[\],\n][ \t]*+(?=\[\s*+\[\s*+"[0-9]{3}[A-Z@]")|[\[},\n][ \t]*+(?=\{[^\[\]{}]*?"(?:record|leader|fields)"\s*+:)'
)
"""Where a record surely begins. Within a string, the quotation marks would be escaped."""
_OPENING = re.compile(rb"(?:\{[^\[\]{}]*:\s*)+\[\s*")
_CLOSING = re.compile(rb"[^\[\]{]*\}\s*")
"""Those of an object that only wraps the records, as in {"records": [...], "total": 2}."""


def _record_at(data: bytes, start: int) -> int:
    frame = _FRAME.match(data, start)
    return frame.end() if frame else start


def _end_of(data: bytes, start: int) -> int:
    """A record ends where its brackets close. If they do not, it ends where the next begins."""
    at = _record_at(data, start)
    whole, following = _VALUE.match(data, at), _NEXT.search(data, at)
    if whole and (not following or following.end() >= whole.end()):
        return whole.end()
    return following.end() if following else 0


def split_array(chunks: Iterable[bytes], place: int) -> Iterator[Piece]:
    """The brackets and commas between records are dropped, but counted to notice a lost end."""
    depth, offset, data, wrapped = 0, place, b"", False
    for offset, found in cut(chunks, place, _end_of):
        if not isinstance(found, bytes):
            yield offset, found
            if found is not TOO_LARGE:
                return
            continue
        data, at = found, _record_at(found, 0)
        depth += data.count(b"[", 0, at) - data.count(b"]", 0, at)
        if offset == place and _OPENING.fullmatch(data, at):
            depth, wrapped = depth + 1, True
        elif at < len(data) and not (wrapped and not depth and _CLOSING.fullmatch(data, at)):
            yield Offset.of(offset + at, getattr(offset, "line", 1) + data.count(b"\n", 0, at)), data[at:]
    if depth > 0 and (not (rest := data[_record_at(data, 0) :]) or _VALUE.fullmatch(rest)):
        yield offset + len(data), CUT_SHORT


def load(data: bytes, encoding: str, repairs: Repairs) -> object:
    if data.count(b",") > 10 * MAX_PARTS:
        raise Damaged(TOO_MANY_PARTS)
    try:
        value = json.loads(to_text(data, encoding, repairs)[0].rstrip().removesuffix(","))
        if b"\\u" in data:
            json.dumps(value, ensure_ascii=False).encode()  # half a surrogate pair is no text
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", None) or getattr(error, "reason", "too deep or too long")
        raise Damaged(_("it is not JSON ({cause})", cause=cause)) from None
    return value
