"""What a record's classification fields come to, whichever family and dialect they were written in."""

import re
from datetime import date
from typing import NamedTuple

from ..record import Group, OtherScheme, PlainNumber, Problem
from ..text import Text, _
from .syntax import RawField

NO_GROUP = _("subject groups, plain numbers and other such fields are not carried")
NO_SUBFIELD = _("the target has no place for it")
UNREADABLE, REPAIRED = "record-unreadable", "record-repaired"
"""The rules that report what a reader found."""

_EXHIBITION = r"\A(?:f Ausstellung|(?:f )?Ausstellungskatalog|Ausstellungskatalog \[[\s\S]*|041354672)\Z"
"""The number is the link to that content type."""
_EXHIBITION_IN_PICA3 = rf"{_EXHIBITION}|(:f |\bf )Ausstellung\b|Ausstellungskatalog\b|!041354672!"


class LeftOut(NamedTuple):
    """A classification field, or a part of one, that the groups and the 5450 fields do not hold."""

    field: RawField
    reason: Text
    scheme: str = ""
    notations: tuple[str, ...] = ()
    """Those of a subject group, a short number or a plain Dewey number."""


class Classification(NamedTuple):
    groups: tuple[Group, ...] = ()
    others: tuple[OtherScheme, ...] = ()
    problems: tuple[Problem, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    provenance: tuple[tuple[str, str], ...] = ()
    """MARC only: the tag and the link of each group's field that points to an 883."""
    plain: tuple[PlainNumber, ...] = ()


def is_subject_group(edition: str) -> bool:
    """DNB's subject groups (Sachgruppen) and short numbers look like Dewey numbers, but have no components."""
    return edition.strip().lower().endswith(("sdnb", "kdnb", "ddc23k"))


def may_say_exhibition(record: bytes) -> bool:
    """A quick look that spares most records the reading of their headings."""
    return b"Ausstellung" in record or b"041354672" in record


def says_exhibition(fields: list[RawField]) -> bool:
    """Is one of these headings the form “Ausstellung”, or the content type “Ausstellungskatalog”?"""
    for field in fields:
        is_form = field.tag == "655" or (field.tag == "689" and field.get("A") == "f")
        for code, value in field.subfields:
            if (is_form and value == "Ausstellung") or re.search(_EXHIBITION if code else _EXHIBITION_IN_PICA3, value):
                return True
    return False


def day(year: str, month: str, day_of_month: str) -> date | None:
    """A date with a two-digit year. Catalogues have none before 1969, and write 99-99-99 for none at all."""
    try:
        return date(int(year) + (1900 if int(year) >= 69 else 2000), int(month), int(day_of_month))
    except ValueError:
        return None
