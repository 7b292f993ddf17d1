"""One record of PICA JSON, or of MARC in JSON as pymarc, ruby-marc, marc4j and YAZ write it.

pymarc's reader holds the whole file in memory, and stops at the first damaged record.
"""

import json
import re
from typing import Any

from ..text import _
from . import jsonsplit
from .cutting import ending_at
from .pica import fields as pica
from .syntax import Damaged, RawField, Repairs, Syntax, drop, limit, mended, to_text

_LAST_COMMA = r'(?s)("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])'
_LONE_BACKSLASH = r'(\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})|\\'
_INNER_QUOTE = r'(?<![\[{,:\s\\"])(\s*+)"(?!\s*[,:\]}]|"[^\s,\]}])'


def _load(data: bytes, encoding: str, repairs: Repairs) -> Any:
    """It mends a last comma, and in strings control characters, backslashes, quotation marks and surrogates."""
    limit(data.count(b",") // 10)
    text = to_text(data, encoding, repairs)[0].strip().removesuffix(",")
    try:
        value = json.loads(text)
        if b"\\u" in data:
            json.dumps(value, ensure_ascii=False).encode()
        return value
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", None) or getattr(error, "reason", "too deep or too long")
    fault = _("it is not JSON ({cause})", cause=cause.removesuffix(" at"))
    text = re.sub(_INNER_QUOTE, r'\1\\"', re.sub(_LONE_BACKSLASH, lambda found: found[1] or "\\\\", text))
    try:
        value, end = json.JSONDecoder(strict=False).raw_decode(text := re.sub(_LAST_COMMA, r"\1", text))
        value = json.loads(json.dumps(value, ensure_ascii=False).encode(errors="replace"))
    except (ValueError, RecursionError):
        raise Damaged(fault) from None
    if jsonsplit.FIELD.search(text[end:].encode()):
        raise Damaged(fault)
    repairs.append(mended(fault))
    return value


def _marc_field(tag: str, content: Any) -> RawField | None:
    if len(tag) != 3 or isinstance(content, str):
        return RawField.control(tag, content) if len(tag) == 3 else None
    try:
        pairs = tuple([pair for subfield in content["subfields"] for pair in subfield.items()])
        indicators = [content.get("ind1"), content.get("ind2")]
    except (TypeError, KeyError, AttributeError):
        return None
    if not all(len(code) == 1 and type(value) is str for code, value in pairs):
        return None
    return RawField(tag, "".join([" " if each in (None, "") else str(each)[0] for each in indicators]), pairs)


def _parse_marc(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    record = _load(data, encoding, repairs)
    if not isinstance(record, dict) or not isinstance(record.get("fields"), list):
        raise Damaged(_("it has no list of `fields`"))
    fields = [RawField.control("LDR", leader)] if isinstance(leader := record.get("leader"), str) else []
    for entry in record["fields"]:
        read = [_marc_field(*each) for each in entry.items()] if isinstance(entry, dict) else [None]
        if None in read:
            drop(json.dumps(entry, ensure_ascii=False), '[0-9]{3}"', repairs)
        else:
            fields += filter(None, read)
    return fields


def _pica_field(items: object) -> tuple[str, RawField] | None:
    if not isinstance(items, list) or len(items) < 2:
        return None
    tag, occurrence, *rest = items
    mark = rest.pop() if len(rest) % 2 else ""
    if set(map(type, (tag, occurrence or "", mark, *rest))) != {str} or mark.isalnum():
        return None
    field = RawField(tag, occurrence.zfill(2) if occurrence else "", tuple(zip(rest[::2], rest[1::2], strict=True)))
    return (mark, field) if pica.is_field(field) else None


def _parse_pica(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    record, fields = _load(data, encoding, repairs), []
    if isinstance(record, dict):
        record = record.get("record", record)
    for items in record if isinstance(record, list) else [record]:
        if field := _pica_field(items):
            fields.append(field)
        else:
            drop(json.dumps(items, ensure_ascii=False), pica.TAG, repairs)
    return pica.patched(fields, repairs)


_LINE = ending_at(b"\n", rb"\s*+")
SYNTAXES = {
    "marcjson": Syntax("marc", _LINE, _parse_marc, by_line=True),
    "marcjson-array": Syntax("marc", jsonsplit.end_of, _parse_marc, records=jsonsplit.records),
    "picajson": Syntax("pica", _LINE, _parse_pica, by_line=True),
    "picajson-array": Syntax("pica", jsonsplit.end_of, _parse_pica, records=jsonsplit.records),
}
