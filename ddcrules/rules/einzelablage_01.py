"""No. 1: when components are stored."""

from ..building.storing import stored_parts
from ..fields import Role
from ..record import Group
from ..registry import NOT_COVERED, Context, Fault, Faults, rule
from ..text import _
from .common import all_is_listed, listed, taken_apart


@rule(
    "warning",
    "einzelablage-1.marked",
    "einzelablage-1.absent",
    en="A number that WebDewey lacks, or marks as built, is stored with its components.",
    de="Fehlt eine Notation in WebDewey oder ist sie dort als synthetisch gekennzeichnet, erfolgt Einzelablage.",
    needs_scheme=True,
)
def components_not_stored(group: Group, context: Context) -> Faults:
    for base in group.stored(Role.BASE):
        number = base.notation
        if not group.is_bare or not number.well_formed:
            continue
        entry = listed(number, context)
        if entry is None and not all_is_listed(context):
            yield NOT_COVERED
        elif entry is None:
            yield Fault(
                base.field,
                _("{number} is not in WebDewey, so it was built; but its components are not stored", number=number),
            )
        elif entry.built == "marked":
            yield Fault(
                base.field,
                _("WebDewey marks {number} as built, but its components are not stored", number=number),
                fix=taken_apart(group, base, stored_parts(entry)) if entry.parts else None,
            )
