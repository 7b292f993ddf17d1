"""No. 8: neither a span nor an instruction's base that ends in 0 is stored, but the class above."""

from itertools import accumulate

from ..notation import Notation, Number, TableNumber
from ..record import Group, Stored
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
    if above == notation:
        return above, ""
    return above, "einzelablage-8.span" if notation.span else "einzelablage-8.zero"


def take_class_above(step: Addition, sheet: Worksheet) -> None:
    """`build`: the same for each step."""
    if step.notation:
        step.component, clause = class_for(step.notation, sheet.scheme)
        step.cite(clause)


@rule("error", "einzelablage-8.span")
def span_stored(group: Group, scheme: Scheme | None, read: Reader) -> Faults:
    """Span stored

    A span is never stored; as a rule the class above it is.
    """
    for stored in group.stored(*COMPONENTS):
        if span := stored.notation.span:
            above = class_above(stored.notation, scheme)
            # Where the class above does not give the number, a class within the span may have been the base.
            within = [each for each in _starts(group.number) if each in span] if group.number else []
            best = next((each for each in (above, *within) if each and _gives_number(each, stored, group, read)), above)
            message = _("{notation} is a span, which is not stored", notation=stored.notation)
            yield Fault(stored, message, [best] if best else None, certain=above is not None and best == above)


def _starts(number: Number) -> list[Number]:
    return [each for each in map(Number.from_digits, accumulate(number.digits)) if each != number]


def _gives_number(instead: Notation, stored: Stored, group: Group, read: Reader) -> bool:
    fields = [each.replacing(stored.notation, instead) if each is stored.field else each for each in group.fields]
    reading = read(Group(tuple(fields), group.position))
    return reading is not None and reading.verdict == "exact"


@rule("error", "einzelablage-8.zero")
def final_zero(group: Group) -> Faults:
    """Notation ends in 0

    The base of an add instruction that ends in 0 is no class; the class above it is stored.
    """
    for stored in group.stored(*COMPONENTS):
        if stored.notation.well_formed and (above := class_above(stored.notation)) != stored.notation:
            message = _("{notation} ends in 0 and is no class", notation=stored.notation)
            yield Fault(stored, message, [above] if above else None, certain=above is not None)
