"""Raw MARC fields as a record of pymarc. Importing this module imports pymarc."""

import pymarc

from ..syntax import RawField
from .fields_in import LEADER, whole_leader


def as_pymarc(fields: list[RawField]) -> pymarc.Record:
    record = pymarc.Record(force_utf8=True)
    leader = LEADER
    for tag, extra, subfields in fields:
        if tag == "LDR":
            leader = subfields[0][1]
        elif extra and tag >= "010":
            parts = [pymarc.Subfield(*subfield) for subfield in subfields]
            record.fields.append(pymarc.Field(tag, pymarc.Indicators(*extra), parts))
        else:
            field = pymarc.Field("001", data="".join(value for __, value in subfields))
            field.tag = tag  # pymarc takes only 001-009 for control fields
            record.fields.append(field)
    record.leader = pymarc.Leader(whole_leader(leader))
    return record
