"""No. 7: an entry of an internal add table is stored only if it mirrors Table 1."""

from itertools import pairwise

from ..building.guideline import AFTER_BRIDGE, ILLUSTRATIONS
from ..notation import Span
from ..record import Group
from ..text import Text
from .common import field_of, reading
from .registry import ILL_FORMED, Context, Fault, Faults, rule


@rule(
    "warning",
    "einzelablage-7.other",
    "einzelablage-7.alike",
    en="The 022 that follows 09 and a place comes from an add table, and is not stored as Table 1.",
    de="Die 022 nach 09 und einem Ort stammt aus einer Anhängetafel und wird nicht als Hilfstafel 1 abgelegt.",
)
def entry_stored_as_table(group: Group, context: Context) -> Faults:
    if not (stored := [table for table in group.tables if table in Span(ILLUSTRATIONS, ILLUSTRATIONS)]):
        return
    if not (found := reading(group, context)):
        yield ILL_FORMED
        return
    for place, entry in pairwise(found.segments):
        if place.pattern in AFTER_BRIDGE and entry.digits == ILLUSTRATIONS.digits:
            field = field_of(group, stored[0])
            yield Fault(
                field,
                Text(
                    f"the 022 after the place is an add table's own entry; {stored[0]} is not stored for it",
                    "die 022 nach dem Ort ist ein eigener Eintrag der Anhängetafel; "
                    f"{stored[0]} wird dafür nicht abgelegt",
                ),
                fix=() if len(field.subfields) == 1 else None,
                explanation=found,
            )
