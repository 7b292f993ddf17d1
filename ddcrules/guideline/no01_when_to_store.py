"""No. 1: components are stored unless WebDewey lists the whole number as one that is not built."""

from ..dewey.explanation import Explanation
from ..fields import Role
from ..notation import Number
from ..record import Group
from ..registry import NOT_COVERED, Fault, Faults, clause, joined, rule
from ..scheme import Scheme
from ..text import _
from .no03_bridges import stored_parts
from .worksheet import Worksheet


@clause("einzelablage-1.absent")
def is_absent(number: Number, sheet: Worksheet) -> bool:
    """Components are stored if WebDewey does not have the number. Only a complete export can show that."""
    return sheet.scheme is not None and sheet.scheme.complete and number not in sheet.scheme.entries


@clause("einzelablage-1.marked")
def is_marked(number: Number, sheet: Worksheet) -> bool:
    """They are stored if WebDewey shows the number with the symbol for built numbers."""
    return sheet.built(number).listed == "marked"


@clause("einzelablage-1.unmarked")
def is_unmarked(number: Number, sheet: Worksheet) -> bool:
    """They are stored if WebDewey shows it without the symbol, although it is built."""
    return sheet.built(number).listed == "unmarked"


@clause("einzelablage-1.plain")
def store_plain_number(number: Number, sheet: Worksheet) -> None:
    """Any other number of WebDewey is its own base. Only what was not appended is stored beside it."""
    if sheet.built(number).listed == "no" and number != sheet.base:
        kept = {key: why for key, why in sheet.stored.items() if key[1] in sheet.only_stored}
        sheet.omitted += [(str(key[1]), "einzelablage-1.plain") for key in sheet.stored if key not in kept]
        sheet.stored = {(Role.BASE, number): "einzelablage-4.base", **kept}


@rule("warning", "einzelablage-1.marked", "einzelablage-1.absent")
def components_not_stored(group: Group, scheme: Scheme) -> Faults:
    """Built number without components

    A number that WebDewey lacks, or marks as built, is stored with its components.
    """
    if not (group.is_bare and (number := group.bases[0]).well_formed):
        return
    entry = scheme.entries.get(number)
    if entry is None and not scheme.complete:
        yield NOT_COVERED
    elif entry is None:
        yield Fault(
            number, _("{number} is not in WebDewey, so it was built; but its components are not stored", number=number)
        )
    elif entry.built == "marked":
        message = _("WebDewey marks {number} as built, but its components are not stored", number=number)
        yield Fault(number, message, stored_parts(entry.parts) or None)


@rule("warning", "einzelablage-1.absent", "groups.all")
def component_missing(group: Group, reading: Explanation) -> Faults:
    """Component missing

    Whatever was appended from the schedules or the tables is stored.
    """
    number, gaps = reading.number, [implied for stored, implied in reading.misfits if stored is None]
    if missing := [each for each in gaps if each]:
        message = _("{number} has {implied}, which is not stored", number=number, implied=joined(missing))
        if missing[1:]:
            message = _("{number} has {implied}, which are not stored", number=number, implied=joined(missing))
        yield Fault(
            Role.TABLE if missing[0].table else Role.SCHEDULE, message, explanation=reading, ground=reading.ground
        )
    elif gaps:
        message = _("no stored component gives the marked digits of {number}", number=number)
        yield Fault(group.stored(Role.NUMBER)[0], message, explanation=reading)
