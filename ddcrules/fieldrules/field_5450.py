"""Field 5450: notations of other schemes. Neither they nor the open list of scheme codes are judged."""

import re
from datetime import date

from ..record import OtherScheme, Record
from ..registry import Fault, Faults, RecordType, rule
from ..text import _


@rule("error", "5450.required", "5450.codes", "5450.subfields")
def other_scheme_incomplete(other: OtherScheme) -> Faults:
    """5450 incomplete

    Field 5450 names one scheme and at least one notation.
    """
    if not other.scheme.strip():
        yield Fault(other.field, _("the scheme in brackets ($b) is missing"))
    elif len(other.field.values("b")) > 1:
        yield Fault(
            other.field,
            _("each scheme ($b) takes a field of its own"),
            clause="5450.subfields",
        )
    if not any(map(str.strip, other.notations)):
        yield Fault(other.field, _("the notation ($a) is missing"))


@rule("info", "5450.one-field", "5450.legacy")
def other_scheme_repeated(record: Record) -> Faults:
    """Scheme in two fields

    All notations of one scheme go into one field; older data often repeats the field instead.
    """
    seen = set()
    for other in record.others if record.dialect == "dnb" else ():
        key = other.scheme.lower(), *other.field.values("H")  # what came by another process keeps its own field
        if key in seen and other.scheme and not other.field.origin:
            yield Fault(
                other.field,
                _("[{scheme}] has a field already; further notations follow there after “ $ ”", scheme=other.scheme),
            )
        seen.add(key)


@rule("warning", "5450.entry", "5450.subfields")
def entry_code_unknown(other: OtherScheme) -> Faults:
    """Unknown kind of entry

    The kind of entry ($E) is a, from a delivery, or f, from others' data.
    """
    codes = [code.strip() for code in other.field.values("E")]
    if codes not in ([], ["a"], ["f"]):
        given = "$E".join(codes)
        yield Fault(
            other.field, _("$E{given} is neither $Ea nor $Ef", given=given), clause="5450.subfields" * (len(codes) > 1)
        )


@rule("error", "5450.date")
def date_malformed(other: OtherScheme) -> Faults:
    """Not a date

    The date of the import ($D) is a day, written YYYY-MM-DD.
    """
    for value in other.field.values("D"):
        if not _is_day(value.strip()):
            yield Fault(
                other.field,
                _("“{value}” is no day of the calendar, written like 2019-04-09", value=value),
            )


@rule("error", "5450.subfields")
def other_scheme_subfield(other: OtherScheme) -> Faults:
    """Subfield of 5450 unknown or repeated

    Field 5450 has only the subfields that are defined for it, and only the notation repeats.
    """
    codes = [code for code, __ in other.field.subfields]
    for code in dict.fromkeys(codes):
        if code not in other.field.spec.subfields:
            yield Fault(other.field, _("{tag} has no subfield ${code}", tag="5450", code=code))
        elif codes.count(code) > 1 and code in "HKD":  # a second $b or $E has a rule of its own
            yield Fault(other.field, _("${code} is not repeatable in {tag}", code=code, tag="5450"))


def _is_day(value: str) -> bool:
    try:
        return date.fromisoformat(value).isoformat() == value
    except ValueError:
        return False


def _further_subfields(other: OtherScheme) -> str:
    return " ".join(f"${code}" for code, __ in other.field.subfields if code not in ("a", "b"))


@rule("warning", "5450.serials", only=_further_subfields)
def subfield_in_serial(other: OtherScheme, kind: RecordType) -> Faults:
    """Subfield not allowed in a serial

    In the serials' record types *b*z and *d*z, field 5450 has only the scheme and its notations.
    """
    if re.match(".[bd].z", kind):
        more = _further_subfields(other)
        yield Fault(other.field, _("{more}: not allowed in a record of type {type}", more=more, type=kind))
