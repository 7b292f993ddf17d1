"""MARC in JSON, as pymarc, ruby-marc, marc4j and YAZ write it: one record a line, or in any other layout.

pymarc's reader for it holds the whole file in memory, and stops at the first damaged record.
"""

import json

from ...text import _
from ..jsonsplit import load, split_array
from ..pica.normalized import splitter
from ..syntax import Damaged, RawField, Repairs, Syntax, excerpt


def _field(tag: str, content: object) -> RawField | None:
    if isinstance(content, str):
        return RawField.control(tag, content)
    if not isinstance(content, dict) or not isinstance(subfields := content.get("subfields"), list):
        return None
    pairs = []
    for subfield in subfields:
        if not isinstance(subfield, dict):
            return None
        for pair in subfield.items():
            if len(pair[0]) != 1 or not isinstance(pair[1], str):
                return None
            pairs.append(pair)
    return RawField(tag, _indicator(content.get("ind1")) + _indicator(content.get("ind2")), tuple(pairs))


def _indicator(value: object) -> str:
    return " " if value is None or value == "" else str(value)[0]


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
