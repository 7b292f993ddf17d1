"""MARC in JSON, as pymarc, ruby-marc, marc4j and YAZ write it: one record a line, or in any other layout.

pymarc's reader for it holds the whole file in memory, and stops at the first damaged record.
"""

import json

from ...text import _
from ..jsonsplit import load, split_array
from ..pica.normalized import splitter
from ..syntax import Damaged, RawField, Repairs, Syntax, excerpt


def _field(tag: str, content: object) -> RawField | None:
    match content:
        case str():
            return RawField.control(tag, content)
        case {"subfields": list(subfields), **more} if all(isinstance(each, dict) for each in subfields):
            pairs = tuple(pair for each in subfields for pair in each.items())
            indicators = "".join(str(" " if more.get(key) in (None, "") else more[key])[0] for key in ("ind1", "ind2"))
            if all(len(code) == 1 and isinstance(value, str) for code, value in pairs):
                return RawField(tag, indicators, pairs)
    return None


def _not_a_field(value: object) -> Damaged:
    return Damaged(_("“{text}” is not a field", text=excerpt(json.dumps(value, ensure_ascii=False))))


def _parse(data: bytes, encoding: str, repairs: Repairs) -> list[RawField]:
    record = load(data, encoding, repairs)
    if not isinstance(record, dict) or not isinstance(record.get("fields"), list):
        raise Damaged(_("it has no list of `fields`"))
    fields = [RawField.control("LDR", leader)] if isinstance(leader := record.get("leader"), str) else []
    for entry in record["fields"]:
        if not isinstance(entry, dict):
            raise _not_a_field(entry)
        for tag, content in entry.items():
            if len(tag) != 3 or not (field := _field(tag, content)):
                raise _not_a_field(entry)
            fields.append(field)
    return fields


SYNTAXES = {
    "marcjson": Syntax("marc", splitter(b"\n"), _parse, by_line=True),
    "marcjson-array": Syntax("marc", split_array, _parse),
}
