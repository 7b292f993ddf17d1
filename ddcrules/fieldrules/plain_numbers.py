"""Dewey numbers that come without components, as most libraries give them. Only their form can be judged."""

import re

from ..notation import Number, plain_number
from ..record import PlainNumber, Record
from ..registry import Fault, Faults, rule
from ..text import Text, _


@rule("error", "marc.plain-number")
def plain_number_malformed(record: Record) -> Faults:
    """Malformed number without components

    A Dewey number without components has three digits, and any more after a point. Segmentation marks, j, C, s and
    marks such as [E] may stand with it.
    """
    for plain in record.plain:
        if not _well_formed(plain):
            yield Fault(None, _complaint(plain), origin=plain.origin, typed=plain.typed)


def _complaint(plain: PlainNumber) -> Text:
    if not plain.typed:
        return _("the field holds no number")
    marked = re.fullmatch(r"([^a-zA-Z]*[0-9])[\s/']*([^\W\d_].*)", plain.typed)
    if marked and (number := plain_number(marked[1])) and number.well_formed:
        return _("“{typed}” ends in the shelf mark “{mark}”, which belongs in $b", typed=plain.typed, mark=marked[2])
    return (plain.notation if plain.notation and plain.notation.table else Number(plain.typed)).complaint


def _well_formed(plain: PlainNumber) -> bool:
    notation = plain.notation
    return notation is None or notation.well_formed or (plain.origin == "083" and notation.span is not None)
