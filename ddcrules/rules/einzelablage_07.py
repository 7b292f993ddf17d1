"""No. 7: an entry of an internal add table is stored only if it mirrors Table 1."""

from itertools import pairwise

from ..building.guideline import AFTER_BRIDGE, GEOGRAPHY, ILLUSTRATIONS
from ..record import Group
from ..registry import ILL_FORMED, Context, Fault, Faults, rule
from ..text import _
from .common import field_of, reading


@rule(
    "warning",
    "einzelablage-7.other",
    "einzelablage-7.alike",
    en="The 022 after 09 and a place, and the 04 for travel, come from add tables and are not stored as Table 1.",
    de="Die 022 nach 09 und einem Ort und die 04 für Reisen stammen aus Anhängetafeln "
    "und werden nicht als Hilfstafel 1 abgelegt.",
)
def entry_stored_as_table(group: Group, context: Context) -> Faults:
    if group.number and group.number in GEOGRAPHY:
        entry, patterns = "04", {"place-in-geography"}
    else:
        entry, patterns = ILLUSTRATIONS.digits, set(AFTER_BRIDGE)
    if not (stored := [table for table in group.tables if table.table == "T1" and table.digits.startswith(entry)]):
        return
    if not (found := reading(group, context)):
        yield ILL_FORMED
    elif any(place.pattern in patterns and following.digits == entry for place, following in pairwise(found.segments)):
        field = field_of(group, stored[0])
        yield Fault(
            field,
            _(
                "the {entry} after the place is an add table's own entry; {stored} is not stored for it",
                entry=entry,
                stored=stored[0],
            ),
            fix=() if len(field.subfields) == 1 else None,
            explanation=found,
        )
