"""No. 2: built numbers of the tables are taken apart too."""

from collections.abc import Sequence

from ..dewey.explanation import Explanation
from ..notation import Notation, Span, TableNumber
from ..record import Group
from ..registry import NO_SCHEME, NOT_COVERED, Fault, Faults, IsBuilt, clause, joined, rule
from ..scheme import Scheme
from ..text import _
from .no03_bridges import BRIDGES, begins_with_bridge, stored_parts, without_bridges
from .worksheet import APPEND, Addition, Treatment, Worksheet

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


@clause("einzelablage-2.table-3")
def goes_on_in_schedules(first: Notation, added: Notation) -> bool:
    """Whether the section names this table number as one that goes on with such a schedule number."""
    return added in TO_SCHEDULES.get(str(first), ())


def parts_of_peoples_in_general(number: Notation) -> tuple[Notation, ...]:
    if number in PEOPLES_IN_GENERAL and number.well_formed:
        return PEOPLES, TableNumber("T1", number.digits.removeprefix("0890"))
    return ()


@clause("einzelablage-2.schedule")
def take_apart(step: Addition, sheet: Worksheet) -> list[Addition]:
    """A built table number becomes a step for each of its parts."""
    if step.notation and (found := sheet.built(step.notation)).answer and not found.listed:
        return [step._replace(component=found.parts[0]), *map(Addition, found.parts[1:])]
    return [step]


@clause("einzelablage-2.schedule")
def schedule_number_apart(step: Addition, sheet: Worksheet) -> Treatment | None:
    """The schedule number after one of these table numbers is stored by itself. It must lie in the stated range."""
    previous, added = sheet.previous, step.component
    if not (previous and added and not added.table and (span := TO_SCHEDULES.get(str(previous)))):
        return None
    if added not in span:
        sheet.notes.append(_("only a number from {span} may follow {previous}", span=span, previous=previous))
    return APPEND


@clause("einzelablage-2.table")
def table_number_whole(step: Addition, sheet: Worksheet) -> Treatment | None:
    """A table number that continues one of another table is stored whole."""
    previous, added = sheet.previous, step.component
    continues = previous and added and added.table not in ("", "T1") and previous.table not in ("", "T2")
    return APPEND if continues and previous not in BRIDGES else None


def _has_language(parts: Sequence[Notation]) -> bool:
    return [part.table for part in parts[:2]] == ["T5", "T6"]


@rule("error", "einzelablage-2.schedule", "einzelablage-2.table-3", "54X3.unbuilt")
def table_number_unsplit(group: Group, built: IsBuilt) -> Faults:
    """Table number not taken apart

    A table number and what was appended to it are stored apart.
    """
    for number in group.tables:
        answer, ground, parts, listed, certain, rows = built(number)
        if answer and not (listed or _has_language(parts) or begins_with_bridge(parts)):  # these have their own rules
            message = _(
                "{notation} is built from {parts}, which are stored apart", notation=number, parts=joined(parts)
            )
            yield Fault(number, message, without_bridges(parts), certain, ground=ground, rows=rows)


@rule("warning", "einzelablage-2.table", only=lambda group: any(each.table == "T5" for each in group.tables))
def people_unsplit(group: Group, built: IsBuilt, reading: Explanation | None, scheme: Scheme | None) -> Faults:
    """People and language in one number

    A people from Table 5 that was narrowed by a language is stored as the people and the whole language.
    """
    for people in (each for each in group.tables if each.table == "T5"):
        message = _("{people} is built: store the people from Table 5 and the language from Table 6", people=people)
        found = built(people)
        if found.answer and (found.listed or _has_language(found.parts)):
            yield Fault(people, message, stored_parts(found.parts) or None, ground=found.ground, rows=found.rows)
        elif found.listed:
            continue
        elif len(people.digits) > 3 and reading and TableNumber("T6", people.digits) in reading.unappended:
            yield Fault(people, message)  # the language is stored too, and the number has no room for it
        else:
            yield NOT_COVERED if scheme else NO_SCHEME
