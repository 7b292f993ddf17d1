"""No. 8: neither a span nor an instruction's base that ends in 0 is stored, but the class above."""

from ..notation import Notation, Number, TableNumber
from ..record import Group
from ..registry import COMPONENTS, Fault, Faults, Reader, rule
from ..scheme import Scheme
from ..text import Error, _
from .worksheet import Addition, Worksheet


def class_above(notation: Notation, scheme: Scheme | None = None) -> Notation | None:
    """What is stored for a span, or for an instruction's base that ends in 0. Any other notation is itself."""
    if span := notation.span:
        return (scheme.parents.get(str(span)) if scheme else None) or span.parent
    if not notation.well_formed:
        return notation
    if isinstance(notation, Number):
        return Number.from_digits(notation.digits)
    return TableNumber(notation.table, notation.digits.rstrip("0")) if notation.digits.strip("0") else None


def class_for(notation: Notation, scheme: Scheme | None) -> tuple[Notation, str]:
    """`build`: the class to take for what the cataloguer gave, and the clause if it is another."""
    if (above := class_above(notation, scheme)) is None:
        raise Error(
            _("which class stands above {notation}? Give that class, since a span is not stored", notation=notation)
        )
    return above, "" if above == notation else "einzelablage-8.span" if notation.span else "einzelablage-8.zero"


def take_class_above(step: Addition, sheet: Worksheet) -> None:
    if step.component and not step.entry:
        step.component, clause = class_for(step.component, sheet.scheme)
        step.clause = clause or step.clause


@rule("error", "einzelablage-8.span")
def span_stored(group: Group, scheme: Scheme | None, read: Reader) -> Faults:
    """Span stored

    A span is never stored; as a rule the class above it is.
    """
    for stored in group.stored(*COMPONENTS):
        if stored.notation.span:
            above = class_above(stored.notation, scheme)
            message = _("{notation} is a span, which is not stored", notation=stored.notation)
            yield Fault(stored, message, [above] if above else None, _confirmed(above, group, scheme, read))


@rule("error", "einzelablage-8.zero")
def final_zero(group: Group, scheme: Scheme | None, read: Reader) -> Faults:
    """Notation ends in 0

    The base of an add instruction that ends in 0 is no class; the class above it is stored.
    """
    for stored in group.stored(*COMPONENTS):
        if stored.notation.well_formed and (above := class_above(stored.notation)) != stored.notation:
            message = _("{notation} ends in 0 and is no class", notation=stored.notation)
            yield Fault(stored, message, [above] if above else None, _confirmed(above, group, scheme, read))


def _confirmed(above: Notation | None, group: Group, scheme: Scheme | None, read: Reader) -> bool:
    """With the classes above in their places, the components give the number, and this one is in it."""
    fields = []
    for field in group.fields:
        for notation in field.notations if field.spec.role in COMPONENTS else ():
            field = field.replacing(notation, class_above(notation, scheme) or notation)
        fields.append(field)
    reading = read(Group(tuple(fields), group.position))
    return bool(above and reading and reading.verdict != "conflict" and above not in reading.unappended)
