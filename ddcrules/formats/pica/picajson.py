"""PICA JSON, as one record a line or as one array of all records."""

import json

from ..jsonsplit import load, split_array
from ..syntax import RawField, Repairs, Syntax
from .fields import is_field, not_a_field, patched
from .normalized import splitter


def _field(items: object) -> tuple[str, RawField]:
    if isinstance(items, list) and len(items) > 1:
        tag, occurrence, *rest = items
        mark = rest.pop() if len(rest) % 2 else ""
        if set(map(type, (tag, occurrence or "", mark, *rest))) == {str}:
            field = RawField(
                tag, occurrence.zfill(2) if occurrence else "", tuple(zip(rest[::2], rest[1::2], strict=True))
            )
            if is_field(field) and not mark.isalnum():
                return mark, field
    raise not_a_field(json.dumps(items, ensure_ascii=False), None)


def _parse(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    record = load(data, encoding, repairs)
    if isinstance(record, dict):
        record = record.get("record", record)
    return patched([_field(items) for items in (record if isinstance(record, list) else [record])], repairs)


SYNTAXES = {
    "picajson": Syntax("pica", splitter(b"\n"), _parse, by_line=True),
    "picajson-array": Syntax("pica", split_array, _parse),
}
