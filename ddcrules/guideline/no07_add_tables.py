"""No. 7: an entry of an internal add table is stored only if it mirrors Table 1, and then as Table 1."""

from itertools import pairwise

from ..dewey.explanation import Explanation
from ..notation import TableNumber
from ..record import Group
from ..registry import Fault, Faults, rule
from ..text import _
from .no12_travel import GEOGRAPHY
from .worksheet import Addition, Worksheet

ILLUSTRATIONS = TableNumber("T1", "022")
AFTER_BRIDGE = "bridge-to-place", "stored-bridge"


def store_only_mirrors(step: Addition, sheet: Worksheet) -> None:
    """`build`: after 09 and a place, 022 is such an entry, though it looks like Table 1."""
    row = sheet.draft.last and sheet.draft.last.row
    after_place = row and row.pattern.name in AFTER_BRIDGE and sheet.draft.contexts[-1][0] == "T2"
    if step.component == ILLUSTRATIONS and not step.entry and after_place:
        step.component, step.entry = None, ILLUSTRATIONS.digits
        step.only_append("einzelablage-7.alike")
    elif step.entry and step.component:
        step.clause = "einzelablage-7.mirror"
    elif step.entry:
        step.only_append("einzelablage-7.other")


def _alike(group: Group) -> tuple[str, list[TableNumber]]:
    entry = "04" if group.number and group.number in GEOGRAPHY else ILLUSTRATIONS.digits
    return entry, [table for table in group.tables if table.table == "T1" and table.digits.startswith(entry)]


@rule("warning", "einzelablage-7.other", "einzelablage-7.alike", only=lambda group: _alike(group)[1])
def entry_stored_as_table(group: Group, reading: Explanation) -> Faults:
    """Add-table entry stored as Table 1

    The 022 after 09 and a place, and the 04 for travel, come from add tables and are not stored as Table 1.
    """
    entry, (stored, *__) = _alike(group)
    patterns = ("place-in-geography",) if entry == "04" else AFTER_BRIDGE
    if any(place.pattern in patterns and following.digits == entry for place, following in pairwise(reading.segments)):
        message = _(
            "the {entry} after the place is an add table's own entry; {stored} is not stored for it",
            entry=entry,
            stored=stored,
        )
        yield Fault(stored, message, [], explanation=reading)
