"""No. 7: an entry of an internal add table is stored only if it mirrors Table 1, and then as Table 1."""

from itertools import pairwise

from ..dewey.draft import QuestionError
from ..dewey.explanation import Explanation
from ..fields import Role
from ..notation import Notation, Number, TableNumber
from ..record import Group
from ..registry import Fault, Faults, clause, rule
from ..text import Text, _
from .no03_bridges import PLACES
from .worksheet import APPEND, ONLY_APPEND, Addition, Treatment, Worksheet

ILLUSTRATIONS = TableNumber("T1", "022"), TableNumber("T1", "0222")
OWN_ENTRY = "022"
"""After 09 and a place, this entry of the add table stands for both."""
AFTER_BRIDGE = "bridge-to-place", "stored-bridge"


def _is_place_after_09(component: Notation | None, pattern: str | None) -> bool:
    """That add table stands at T1--093-099."""
    return component in PLACES and pattern in AFTER_BRIDGE


@clause("einzelablage-7.mirror")
def mirror_is_stored(step: Addition, sheet: Worksheet) -> Treatment | None:
    """An entry that mirrors Table 1 is appended as it stands, and stored as that number of Table 1."""
    return APPEND if step.entry and step.component else None


@clause("einzelablage-7.other")
def own_entry_is_not_stored(step: Addition, sheet: Worksheet) -> Treatment | None:
    """Any other entry is only appended. Where it has the digits of Table 1, the cataloguer must say which it is."""
    if not step.entry or step.component:
        return None
    if not step.own and (alike := sheet.draft.would_mirror(step.entry)):
        raise QuestionError(
            _(
                "does the entry {entry} mean the same as {alike}? If so, state +{entry}={alike}; if not, +{entry}=own",
                entry=step.entry,
                alike=alike,
            )
        )
    return ONLY_APPEND


@clause("einzelablage-7.alike")
def illustrations_after_place(step: Addition, sheet: Worksheet) -> Treatment | None:
    """After 09 and a place, 022 is an add table's own entry, however like Table 1 it is."""
    row = sheet.draft.last and sheet.draft.last.row
    if step.notation in ILLUSTRATIONS and row and _is_place_after_09(sheet.previous, row.pattern.name):
        return ONLY_APPEND._replace(entry=OWN_ENTRY)
    return None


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
    return _(
        "as the number stands, {entry} is an add table's own entry, and {stored} is not stored for that",
        entry=entry,
        stored=stored,
    )
