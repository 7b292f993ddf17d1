"""No. 1: components are stored unless WebDewey lists the whole number as one that is not built."""

from ..dewey.explanation import Explanation
from ..fields import Role
from ..record import Group
from ..registry import NOT_COVERED, Fault, Faults, rule
from ..scheme import Scheme
from ..text import _
from .no03_bridges import stored_parts
from .worksheet import Worksheet

ONLY_STORED = "einzelablage-9.stored", "einzelablage-13.after"


def decide_on_components(sheet: Worksheet) -> str:
    """`build`: the clause by which the finished number has components. A plain one keeps only what is not appended."""
    number, scheme = sheet.draft.number, sheet.scheme
    entry = scheme.entries.get(number) if scheme else None
    if entry is None:
        return "einzelablage-1.absent" if scheme and scheme.complete else "54X0.number"
    if entry.built != "no":
        return f"einzelablage-1.{entry.built}"
    if number != sheet.base:
        kept = {key: clause for key, clause in sheet.stored.items() if clause in ONLY_STORED}
        sheet.omitted += [(str(key[1]), "einzelablage-1.plain") for key in sheet.stored if key not in kept]
        sheet.stored = {(Role.BASE, number): "einzelablage-4.base", **kept}
    return "54X0.number"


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
        yield Fault(number, message, stored_parts(entry) or None)


@rule("warning", "einzelablage-1.absent", "groups.all")
def component_missing(group: Group, reading: Explanation) -> Faults:
    """Component missing

    Whatever was appended from the schedules or the tables is stored.
    """
    number = reading.number
    for stored, implied in reading.misfits:
        if stored is None and implied:
            message = _("{number} has {implied}, which is not stored", number=number, implied=implied)
            yield Fault(Role.TABLE if implied.table else Role.SCHEDULE, message, [implied], explanation=reading)
        elif stored is None:
            message = _("no stored component gives the marked digits of {number}", number=number)
            yield Fault(group.stored(Role.NUMBER)[0], message, explanation=reading)
