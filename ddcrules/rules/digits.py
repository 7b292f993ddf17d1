"""No. 4 and field 54X1, digit by digit: the stored components must give the full number."""

from ..fields import Role
from ..record import Field, Group
from ..registry import ILL_FORMED, Context, Fault, Faults, rule
from ..text import Text, _
from .common import field_for, field_of, reading


@rule(
    "warning",
    "54X1.first",
    en="The full number is built on its base.",
    de="Die vollständige Notation baut auf ihrer Grundnotation auf.",
    universal=True,
)
def base_mismatch(group: Group, context: Context) -> Faults:
    if not (found := reading(group, context)):
        yield ILL_FORMED
    elif base := found.wrong_base:
        field, implied = field_of(group, base, Role.BASE), found.segments[0].implied
        yield Fault(
            field,
            _("{number} cannot be built on {base}", number=found.number, base=base),
            fix=(field.replacing(base, implied),) if implied else None,
            explanation=found,
        )


@rule(
    "warning",
    "einzelablage-4.whole",
    "einzelablage-4.order",
    "54X2.whole",
    "54X3.whole",
    en="A component is stored whole, and as the full number has it.",
    de="Ein Bestandteil wird vollständig abgelegt, und so, wie er in der vollständigen Notation steht.",
    universal=True,
)
def component_mismatch(group: Group, context: Context) -> Faults:
    if not (found := reading(group, context)):
        yield ILL_FORMED
        return
    for stored, implied in found.misfits:
        if stored and stored.well_formed:
            field = field_of(group, stored)
            hint = _(", which has {implied}", implied=implied) if implied else Text("", "")
            yield Fault(
                field,
                _("{stored} does not fit {number}{hint}", stored=stored, number=found.number, hint=hint),
                fix=(field.replacing(stored, implied),) if implied else None,
                explanation=found,
            )


@rule(
    "warning",
    "einzelablage-1.absent",
    "groups.all",
    en="Whatever was appended from the schedules or the tables is stored.",
    de="Alles, was aus Haupt- oder Hilfstafeln angehängt wurde, wird abgelegt.",
)
def component_missing(group: Group, context: Context) -> Faults:
    if not (found := reading(group, context)):
        yield ILL_FORMED
        return
    for stored, implied in found.misfits:
        if stored is None and implied:
            new = field_for(group, implied)
            yield Fault(
                Field.of(group.position, new.spec.role),
                _("{number} has {implied}, which is not stored", number=found.number, implied=implied),
                fix=(new,),
                explanation=found,
            )
        elif stored is None:
            yield Fault(
                field_of(group, found.number, Role.NUMBER),
                _("no stored component gives the marked digits of {number}", number=found.number),
                explanation=found,
            )
