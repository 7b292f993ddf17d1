"""No. 2: built numbers of the tables are taken apart too."""

from ..dewey.explanation import Explanation
from ..dewey.splitting import split
from ..notation import TableNumber
from ..record import Group
from ..registry import NO_SCHEME, NOT_COVERED, Fault, Faults, joined, rule
from ..scheme import Scheme
from ..text import _
from .no03_bridges import BRIDGES, is_bridge, stored_parts
from .worksheet import Addition, Worksheet


def take_apart(step: Addition, sheet: Worksheet) -> None:
    """`build`: a built table number becomes a step for each part."""
    if step.component and not step.entry and (found := split(step.component)):
        step.component, *others = found.parts
        sheet.steps[:0] = map(Addition, others)


def cite_addition_to_table(step: Addition, sheet: Worksheet) -> None:
    previous = sheet.previous
    after_table = previous and previous.table not in ("", "T2") and previous not in BRIDGES
    if after_table and step.component and step.component.table != "T1":
        step.cite("einzelablage-2.table" if step.component.table else "einzelablage-2.schedule")


@rule("error", "einzelablage-2.schedule", "einzelablage-2.table-3", "54X3.unbuilt")
def table_number_unsplit(group: Group) -> Faults:
    """Table number not taken apart

    A table number and what was appended to it are stored apart.
    """
    for number in group.tables:
        if (found := split(number)) and not is_bridge(found.parts[0], found.parts[1:2]):  # that is no. 3
            message = _(
                "{notation} is built from {parts}, which are stored apart", notation=number, parts=joined(found.parts)
            )
            yield Fault(number, message, found.parts, found.certain)


@rule("warning", "einzelablage-2.table", only=lambda group: any(each.table == "T5" for each in group.tables))
def people_unsplit(group: Group, reading: Explanation | None, scheme: Scheme | None) -> Faults:
    """People and language in one number

    A people from Table 5 that was narrowed by a language is stored as the people and the whole language.
    """
    for people in (each for each in group.tables if each.table == "T5"):
        entry = scheme.entries.get(people) if scheme else None
        # The record shows it if it stores the same digits from Table 6, and the number has no room for them.
        shown = len(people.digits) > 3 and reading and TableNumber("T6", people.digits) in reading.unappended
        if entry.built != "no" if entry else shown:
            message = _("{people} is built: store the people from Table 5 and the language from Table 6", people=people)
            yield Fault(people, message, (entry and stored_parts(entry)) or None)
        elif entry is None:
            yield NOT_COVERED if scheme else NO_SCHEME
