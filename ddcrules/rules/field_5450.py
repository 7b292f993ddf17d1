"""Field 5450: notations of other schemes. Neither they nor the open list of scheme codes are judged."""

import re
from datetime import date

from ..record import OtherScheme, Record
from ..registry import NO_TYPE, Context, Fault, Faults, rule
from ..text import _


@rule(
    "error",
    "5450.required",
    "5450.codes",
    en="Field 5450 names one scheme and at least one notation.",
    de="Feld 5450 nennt ein Klassifikationssystem und mindestens eine Notation.",
)
def other_scheme_incomplete(other: OtherScheme, context: Context) -> Faults:
    if not other.scheme.strip():
        yield Fault(other.field, _("the scheme in brackets ($b) is missing"))
    elif len(other.field.values("b")) > 1:
        yield Fault(
            other.field,
            _("each scheme ($b) takes a field of its own"),
        )
    if not any(map(str.strip, other.notations)):
        yield Fault(other.field, _("the notation ($a) is missing"))


@rule(
    "info",
    "5450.one-field",
    "5450.legacy",
    en="All notations of one scheme go into one field; older data often repeats the field instead.",
    de="Alle Notationen einer Klassifikation gehören in ein Feld; Altdaten wiederholen oft das Feld.",
)
def other_scheme_repeated(record: Record, context: Context) -> Faults:
    seen = set()
    for other in record.others if len(record.others) > 1 and record.dialect == "dnb" else ():
        key = other.scheme.lower(), *other.field.values("H")  # what came by another process keeps its own field
        if key in seen and other.scheme and not other.field.origin:
            yield Fault(
                other.field,
                _("[{scheme}] has a field already; further notations follow there after “ $ ”", scheme=other.scheme),
            )
        seen.add(key)


@rule(
    "warning",
    "5450.entry",
    en="The kind of entry ($E) is a, from a delivery, or f, from others' data.",
    de="Die Erfassungsart ($E) ist a, aus Ablieferung, oder f, aus Fremddaten.",
)
def entry_code_unknown(other: OtherScheme, context: Context) -> Faults:
    codes = other.field.values("E")
    if codes not in ([], ["a"], ["f"]):
        given = "$E".join(codes)
        yield Fault(other.field, _("$E{given} is neither $Ea nor $Ef", given=given))


@rule(
    "error",
    "5450.date",
    en="The date of the import ($D) is a day, written YYYY-MM-DD.",
    de="Das Datum des Imports ($D) ist ein Tag in der Form JJJJ-MM-TT.",
)
def date_malformed(other: OtherScheme, context: Context) -> Faults:
    for value in other.field.values("D"):
        if not _is_day(value):
            yield Fault(
                other.field,
                _("“{value}” is no day of the calendar, written like 2019-04-09", value=value),
            )


def _is_day(value: str) -> bool:
    try:
        return date.fromisoformat(value).isoformat() == value
    except ValueError:
        return False


@rule(
    "warning",
    "5450.serials",
    en="In the serials' record types *b*z and *d*z, field 5450 has only the scheme and its notations.",
    de="In den Satzarten *b*z und *d*z enthält Feld 5450 nur die Klassifikation und ihre Notationen.",
)
def subfield_in_serial(other: OtherScheme, context: Context) -> Faults:
    if more := " ".join(f"${code}" for code, __ in other.field.subfields if code not in ("a", "b")):
        if context.type is None:
            yield NO_TYPE
        elif re.match(".[bd].z", context.type):
            yield Fault(
                other.field,
                _("{more}: not allowed in a record of type {type}", more=more, type=context.type),
            )
