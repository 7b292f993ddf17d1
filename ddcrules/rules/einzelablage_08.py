"""No. 8: neither a span nor an instruction's base that ends in 0 is stored, but the class above."""

from ..building.storing import class_above
from ..notation import Notation
from ..record import Group
from ..registry import Context, Fault, Faults, rule
from ..text import _
from .common import COMPONENTS, reading


@rule(
    "error",
    "einzelablage-8.span",
    en="A span is never stored; as a rule the class above it is.",
    de="Eine Notationsspanne wird nie abgelegt, sondern in der Regel die übergeordnete Klasse.",
)
def span_stored(group: Group, context: Context) -> Faults:
    for field, notation in group.stored(*COMPONENTS):
        if notation.span:
            above = class_above(notation, context.scheme)
            yield Fault(
                field,
                _("{notation} is a span, which is not stored", notation=notation),
                fix=(field.replacing(notation, above),) if above else None,
                certain=_confirmed(above, group, context),
            )


@rule(
    "error",
    "einzelablage-8.zero",
    en="The base of an add instruction that ends in 0 is no class; the class above it is stored.",
    de="Die auf 0 endende Grundnotation einer Synthese-Anweisung ist keine Klasse; abgelegt wird die übergeordnete.",
)
def final_zero(group: Group, context: Context) -> Faults:
    for field, notation in group.stored(*COMPONENTS):
        if notation.well_formed and (above := class_above(notation)) != notation:
            yield Fault(
                field,
                _("{notation} ends in 0 and is no class", notation=notation),
                fix=(field.replacing(notation, above),) if above else None,
                certain=_confirmed(above, group, context),
            )


def _confirmed(above: Notation | None, group: Group, context: Context) -> bool:
    """With the classes above in their places, the components give the number, and this one is in it."""
    fields = []
    for field in group.fields:
        for notation in field.notations if field.spec.role in COMPONENTS else ():
            field = field.replacing(notation, class_above(notation, context.scheme) or notation)
        fields.append(field)
    found = reading(Group(tuple(fields), group.position), context)
    return bool(above and found and found.verdict != "conflict" and above not in found.unappended)
