"""PICA JSON, as one record a line or as one array of all records."""

import json
import re
from collections.abc import Iterable, Iterator

from ...text import _
from ..syntax import CUT_SHORT, Damaged, Piece, RawField, Repairs, Syntax, cut, to_text
from .fields import is_field, not_a_field, patched
from .normalized import splitter

# A record ends where two brackets close outside a string: those of its last field and its own.
_RECORD = re.compile(rb'(?:[^"\]]++|"(?:[^"\\]++|\\.)*+"|\](?=\s*+[^\s\]]))*+\]\s*+\]', re.DOTALL)
_FRAME = re.compile(rb'[\s,\[\]}]*?(?:\{[^\[]*+)?(?=\[\s*+\[\s*+")')


def _field(items: object) -> tuple[str, RawField]:
    if isinstance(items, list) and len(items) > 1:
        tag, occurrence, *rest = items
        mark = rest.pop() if len(rest) % 2 else ""
        if all(isinstance(item, str) for item in (tag, occurrence or "", mark, *rest)):
            field = RawField(
                tag, occurrence.zfill(2) if occurrence else "", tuple(zip(rest[::2], rest[1::2], strict=True))
            )
            if is_field(field) and not mark.isalnum():
                return mark, field
    raise not_a_field(json.dumps(items, ensure_ascii=False), None)


def _parse(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    try:
        record = json.loads(to_text(data, encoding, repairs)[0])
        if isinstance(record, dict):
            record = record.get("record")
        if b"\\u" in data:
            json.dumps(record, ensure_ascii=False).encode()  # half a surrogate pair is no text
        return patched([_field(items) for items in (record if isinstance(record, list) else [record])], repairs)
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", None) or getattr(error, "reason", "too deep or too long")
        raise Damaged(_("it is not JSON ({cause})", cause=cause)) from None


def _split_array(chunks: Iterable[bytes], place: int) -> Iterator[Piece]:
    """Records in any layout. The brackets and commas between them are dropped, but counted to notice a lost end."""
    depth, offset = 0, place
    for offset, data in cut(chunks, place, lambda data, start: m.end() if (m := _RECORD.match(data, start)) else 0):
        if not isinstance(data, bytes):
            yield offset, data
            return
        frame = _FRAME.match(data)
        between = frame[0] if frame else data
        depth += between.count(b"[") - between.count(b"]")
        if frame or data.strip(b" \t\r\n,[]}"):
            yield offset + (len(between) if frame else 0), data[frame.end() :] if frame else data
            if not _RECORD.fullmatch(data):
                return
        offset += len(data)
    if depth > 0:
        yield offset, CUT_SHORT


SYNTAXES = {
    "picajson": Syntax("pica", splitter(b"\n"), _parse, by_line=True),
    "picajson-array": Syntax("pica", _split_array, _parse),
}
