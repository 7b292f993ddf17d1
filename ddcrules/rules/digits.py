"""No. 4 and field 54X1, digit by digit: the stored components must give the full number."""

from ..fields import Role
from ..record import Field, Group
from ..text import Text
from .common import field_for, field_of, reading
from .registry import ILL_FORMED, Context, Fault, Faults, rule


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
            Text(f"{found.number} cannot be built on {base}", f"{found.number} lässt sich nicht aus {base} bilden"),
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
            hint = Text(f", which has {implied}", f"; dort steht {implied}") if implied else Text("", "")
            yield Fault(
                field,
                Text(
                    f"{stored} does not fit {found.number}{hint.en}", f"{stored} passt nicht zu {found.number}{hint.de}"
                ),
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
                Text(
                    f"{found.number} has {implied}, which is not stored",
                    f"{found.number} enthält {implied}, das nicht abgelegt ist",
                ),
                fix=(new,),
                explanation=found,
            )
        elif stored is None:
            yield Fault(
                field_of(group, found.number, Role.NUMBER),
                Text(
                    f"no stored component gives the marked digits of {found.number}",
                    f"kein abgelegter Bestandteil ergibt die markierten Ziffern von {found.number}",
                ),
                explanation=found,
            )
