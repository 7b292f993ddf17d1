"""Between raw MARC fields and pymarc, which also writes ISO 2709. Importing this module imports pymarc."""

import pymarc

from ...text import _
from ..syntax import Damaged, RawField

_LEADER = "00000nam a2200000uu 4500"


def as_pymarc(fields: list[RawField]) -> pymarc.Record:
    record = pymarc.Record(force_utf8=True)
    leader = _LEADER
    for tag, extra, subfields in fields:
        if tag == "LDR":
            leader = subfields[0][1].encode("ascii", "replace").decode()
        elif extra:
            parts = [pymarc.Subfield(*subfield) for subfield in subfields]
            record.fields.append(pymarc.Field(tag, pymarc.Indicators(*extra), parts))
        else:
            field = pymarc.Field("001", data=subfields[0][1])
            field.tag = tag  # pymarc takes only 001-009 for control fields
            record.fields.append(field)
    leader = (leader + _LEADER[len(leader) :])[:24]
    record.leader = pymarc.Leader(f"{leader[:9]}a22{leader[12:20]}4500")
    return record


def fields_of(record: pymarc.Record) -> list[RawField]:
    def text(value: str | bytes | None) -> str:
        return value.decode(errors="replace") if isinstance(value, bytes) else value or ""

    fields = [RawField.control("LDR", str(record.leader))]
    for field in record.fields:
        if field.is_control_field():
            fields.append(RawField.control(field.tag, text(field.data)))
        else:
            indicators = (field.indicator1 or " ")[:1] + (field.indicator2 or " ")[:1]
            fields.append(RawField(field.tag, indicators, tuple((c, text(value)) for c, value in field.subfields)))
    return fields


def dump(fields: list[RawField]) -> bytes:
    """A record in UTF-8, with its lengths counted in bytes."""
    record = as_pymarc(fields)
    if any(len(field.tag) != 3 or not field.tag.isascii() for field in record.fields):
        raise Damaged(_("ISO 2709 needs tags of three characters"))
    data: bytes = record.as_marc()
    if len(data) > 99_999 or any(len(field.as_marc("utf-8")) > 9_999 for field in record.fields):
        raise Damaged(_("ISO 2709 holds no record over 99,999 bytes and no field over 9,999; MARCXML does"))
    return data
