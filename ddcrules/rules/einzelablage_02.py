"""No. 2: built numbers of the tables are taken apart too."""

from ..building.storing import is_bridge, split, stored_parts
from ..fields import Role
from ..notation import TableNumber
from ..record import Group
from ..registry import NO_SCHEME, NOT_COVERED, Context, Fault, Faults, rule
from ..text import _
from .common import joined, listed, reading, taken_apart


@rule(
    "error",
    "einzelablage-2.schedule",
    "einzelablage-2.table-3",
    "54X3.unbuilt",
    en="A table number and what was appended to it are stored apart.",
    de="Eine Hilfstafelnotation und das, was an sie angehängt wurde, werden getrennt abgelegt.",
)
def table_number_unsplit(group: Group, context: Context) -> Faults:
    for stored in group.stored(Role.TABLE):
        found = split(stored.notation)
        if found and not is_bridge(found.parts[0], found.parts[1:2]):  # that is no. 3
            yield Fault(
                stored.field,
                _(
                    "{notation} is built from {parts}, which are stored apart",
                    notation=stored.notation,
                    parts=joined(found.parts),
                ),
                fix=taken_apart(group, stored, found.parts),
                certain=found.certain,
            )


@rule(
    "warning",
    "einzelablage-2.table",
    en="A people from Table 5 that was narrowed by a language is stored as the people and the whole language.",
    de="Eine mit Hilfstafel 6 erweiterte Notation aus Hilfstafel 5 wird als Gruppe und vollständige Sprache abgelegt.",
)
def people_unsplit(group: Group, context: Context) -> Faults:
    for stored in group.stored(Role.TABLE):
        people = stored.notation
        if people.table != "T5":
            continue
        entry, found = listed(people, context), reading(group, context)
        # The record shows it if it stores the same digits from Table 6, and the number has no room for them.
        shown = len(people.digits) > 3 and found and TableNumber("T6", people.digits) in found.unappended
        if entry.built != "no" if entry else shown:
            yield Fault(
                stored.field,
                _("{people} is built: store the people from Table 5 and the language from Table 6", people=people),
                fix=taken_apart(group, stored, stored_parts(entry)) if entry and entry.parts else None,
            )
        elif entry is None:
            yield NOT_COVERED if context.scheme else NO_SCHEME
