"""No. 7: an entry of an internal add table is stored only if it mirrors Table 1, and then as Table 1."""

from itertools import pairwise

from ..dewey.draft import QuestionError
from ..dewey.explanation import Explanation
from ..fields import Role
from ..notation import Notation, Number, TableNumber
from ..record import Group
from ..registry import Fault, Faults, rule
from ..text import Text, _
from .no03_bridges import PLACES
from .worksheet import Addition, Worksheet

ILLUSTRATIONS = TableNumber("T1", "022"), TableNumber("T1", "0222")
OWN_ENTRY = "022"
"""After 09 and a place, this entry of the add table stands for both."""
AFTER_BRIDGE = "bridge-to-place", "stored-bridge"


def _is_place_after_09(component: Notation | None, pattern: str | None) -> bool:
    """That add table stands at T1--093-099."""
    return component in PLACES and pattern in AFTER_BRIDGE


def store_only_mirrors(step: Addition, sheet: Worksheet) -> None:
    """`build`: an entry is appended, and stored as the number of Table 1 that it mirrors, if there is one."""
    row = sheet.draft.last and sheet.draft.last.row
    after_place = row and _is_place_after_09(sheet.previous, row.pattern.name)
    if step.notation in ILLUSTRATIONS and after_place:
        step.component, step.entry = None, OWN_ENTRY
        step.only_append("einzelablage-7.alike")
    elif step.entry and step.component:
        step.clause = "einzelablage-7.mirror"
    elif step.entry:
        if not step.own and (alike := sheet.draft.would_mirror(step.entry)):
            raise QuestionError(
                _(
                    "does the entry {entry} mean the same as {alike}? "
                    "If so, state +{entry}={alike}; if not, +{entry}=own",
                    entry=step.entry,
                    alike=alike,
                )
            )
        step.only_append("einzelablage-7.other")


@rule("warning", "einzelablage-7.other", "einzelablage-7.alike", only=lambda group: group.tables)
def entry_stored_as_table(group: Group, reading: Explanation) -> Faults:
    """Add-table entry stored as Table 1

    An add table's own entry is not stored as Table 1, even if it has the same digits or nearly the same meaning.
    """
    for at, (before, segment) in enumerate(pairwise(reading.segments), 1):
        if segment.role == "add-table":
            alike = ILLUSTRATIONS if segment.digits == OWN_ENTRY else [TableNumber("T1", segment.digits)]
            for stored in (each for each in reading.unappended if each in alike):
                yield Fault(stored, _own_entry(segment.digits, stored), [], explanation=reading)
        elif segment.component in ILLUSTRATIONS and _is_place_after_09(before.component, before.pattern):
            digits = [each.digits for each in reading.segments]
            digits[at] = OWN_ENTRY
            field, number = group.stored(Role.NUMBER)[0]
            right = Number.from_digits("".join(digits))
            instead = [field.replacing(number, right)] if right != number else []
            message = _own_entry(OWN_ENTRY, segment.component)
            yield Fault(segment.component, message, instead, explanation=reading, ground="guideline")


def _own_entry(entry: str, stored: Notation | None) -> Text:
    return _("here {entry} is an add table's own entry; {stored} is not stored for it", entry=entry, stored=stored)
