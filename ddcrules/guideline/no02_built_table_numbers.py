"""No. 2: built numbers of the tables are taken apart too."""

from ..dewey.explanation import Explanation
from ..dewey.splitting import Split, split
from ..notation import Notation, Span, TableNumber
from ..record import Group
from ..registry import NO_SCHEME, NOT_COVERED, Fault, Faults, joined, rule
from ..scheme import Scheme
from ..text import _
from .no03_bridges import BRIDGES, begins_with_bridge, stored_parts, without_bridges
from .worksheet import Addition, Worksheet

ANY_CLASS = Span.of("001-999")
TO_SCHEDULES = {
    "T1--011": ANY_CLASS,
    "T1--015": ANY_CLASS,
    "T1--024": ANY_CLASS,
    "T1--0285": ANY_CLASS,
    "T1--0711": ANY_CLASS,
    "T1--0785": ANY_CLASS,
    "T1--088": ANY_CLASS,
    "T3C--358": Span.of("930-990"),
    "T3C--362": Span.of("592-599"),
    "T3C--364": Span.of("582-588"),
    "T3C--382": Span.of("201-290"),
    "T3C--4": ANY_CLASS,
    "T3C--921": ANY_CLASS,
}
"""The table numbers that go on with a schedule number, and its range where the section gives one."""
PEOPLES = TableNumber("T1", "089")
PEOPLES_IN_GENERAL = Span.of("T1--089001-089009")
"""Here T1--089 leads to no people, so it is stored."""


def parts_of(number: Notation) -> Split | None:
    """What a built table number is stored as. None if it is not known to be built."""
    found = split(number)
    if number in PEOPLES_IN_GENERAL and number.well_formed:
        subdivision = TableNumber("T1", number.digits.removeprefix("0890"))
        return found or Split((PEOPLES, subdivision), False, "guideline")
    if found is None:
        return None
    head, added, *__ = found.parts
    if not added.table:
        return found if added in TO_SCHEDULES.get(str(head), ()) else None
    if head == PEOPLES and added.table == "T1":
        return None
    # WebDewey lists many such numbers without the symbol, so where the instruction is only recalled, no. 1 asks.
    often_listed = head.table == "T5" or (head.table != "T1" and added.table == "T1")
    return None if often_listed and found.ground == "recall" else found


def take_apart(step: Addition, sheet: Worksheet) -> None:
    """`build`: a built table number becomes a step for each part."""
    if step.notation and (found := parts_of(step.notation)):
        step.component, *others = found.parts
        sheet.steps[:0] = map(Addition, others)


def cite_addition_to_table(step: Addition, sheet: Worksheet) -> None:
    """`build`: name this section for what follows a table number, and say if that lies outside its range."""
    previous, added = sheet.previous, step.component
    if not (previous and added):
        return
    if added.table:
        if added.table != "T1" and previous.table not in ("", "T2") and previous not in BRIDGES:
            step.cite("einzelablage-2.table")
    elif span := TO_SCHEDULES.get(str(previous)):
        step.cite("einzelablage-2.schedule")
        if added not in span:
            sheet.notes.append(_("only a number from {span} may follow {previous}", span=span, previous=previous))


def _has_language(found: Split) -> bool:
    people, language, *__ = found.parts
    return people.table == "T5" and language.table == "T6"


@rule("error", "einzelablage-2.schedule", "einzelablage-2.table-3", "54X3.unbuilt")
def table_number_unsplit(group: Group) -> Faults:
    """Table number not taken apart

    A table number and what was appended to it are stored apart.
    """
    for number in group.tables:
        found = parts_of(number)
        if found and not _has_language(found) and not begins_with_bridge(found.parts):  # these have their own rules
            message = _(
                "{notation} is built from {parts}, which are stored apart", notation=number, parts=joined(found.parts)
            )
            yield Fault(number, message, without_bridges(found.parts), found.certain, ground=found.ground)


@rule("warning", "einzelablage-2.table", only=lambda group: any(each.table == "T5" for each in group.tables))
def people_unsplit(group: Group, reading: Explanation | None, scheme: Scheme | None) -> Faults:
    """People and language in one number

    A people from Table 5 that was narrowed by a language is stored as the people and the whole language.
    """
    for people in (each for each in group.tables if each.table == "T5"):
        message = _("{people} is built: store the people from Table 5 and the language from Table 6", people=people)
        if scheme and (entry := scheme.entries.get(people)):
            if entry.built != "no":
                yield Fault(people, message, stored_parts(entry) or None, ground="scheme")
        elif (found := parts_of(people)) and _has_language(found):
            yield Fault(people, message, found.parts, ground=found.ground)
        elif len(people.digits) > 3 and reading and TableNumber("T6", people.digits) in reading.unappended:
            yield Fault(people, message)  # the language is stored too, and the number has no room for it
        else:
            yield NOT_COVERED if scheme else NO_SCHEME
