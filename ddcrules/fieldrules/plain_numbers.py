"""Dewey numbers that come without components, as most libraries give them. Only their form can be judged."""

from ..notation import Number
from ..record import PlainNumber, Record
from ..registry import Fault, Faults, rule
from ..text import _


@rule("error", "marc.plain-number")
def plain_number_malformed(record: Record) -> Faults:
    """Malformed number without components

    A Dewey number without components has three digits, and any more after a point. Segmentation marks, j, C, s and
    marks such as [E] may stand with it.
    """
    for plain in record.plain:
        if not _well_formed(plain):
            complaint = (plain.notation or Number(plain.typed)).complaint
            yield Fault(None, complaint if plain.typed else _("the field holds no number"), origin=plain.origin)


def _well_formed(plain: PlainNumber) -> bool:
    notation = plain.notation
    return notation is None or notation.well_formed or (plain.origin == "083" and notation.span is not None)
