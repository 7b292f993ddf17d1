"""No. 8: neither a span nor an instruction's base that ends in 0 is stored, but the class above."""

from ..notation import Notation, Number, Span, TableNumber
from ..record import Group
from ..registry import COMPONENTS, Fault, Faults, clause, rule
from ..scheme import Scheme
from ..text import Error, _
from .worksheet import Addition, Worksheet


@clause("einzelablage-8.span")
def above_span(span: Span, scheme: Scheme | None) -> Notation | None:
    """For a span, the class above it is stored: the one that WebDewey shows, or else the digits that its ends share."""
    return (scheme.parents.get(str(span)) if scheme else None) or span.parent


@clause("einzelablage-8.zero")
def without_final_zero(notation: Notation) -> Notation | None:
    """An instruction's base that ends in 0 is no class. The class is what remains without the zeros."""
    if isinstance(notation, Number):
        return Number.from_digits(notation.digits)
    return TableNumber(notation.table, notation.digits.rstrip("0")) if notation.digits.strip("0") else None


def class_above(notation: Notation, scheme: Scheme | None = None) -> Notation | None:
    """What is stored for a notation. Most are themselves."""
    if span := notation.span:
        return above_span(span, scheme)
    return without_final_zero(notation) if notation.text.endswith("0") and notation.well_formed else notation


def class_for(notation: Notation, scheme: Scheme | None) -> tuple[Notation, str]:
    """The class to take for what the cataloguer gave, and the clause if it is another."""
    if (above := class_above(notation, scheme)) is None:
        raise Error(
            _("which class stands above {notation}? Give that class, since a span is not stored", notation=notation)
        )
    if above == notation:
        return above, ""
    return above, "einzelablage-8.span" if notation.span else "einzelablage-8.zero"


def take_class_above(step: Addition, sheet: Worksheet) -> list[Addition]:
    if not step.notation:
        return [step]
    above, why = class_for(step.notation, sheet.scheme)
    return [step._replace(component=above, clause=step.clause or why)]


@rule("error", "einzelablage-8.span")
def span_stored(group: Group, scheme: Scheme | None) -> Faults:
    """Span stored

    A span is never stored; as a rule the class above it is.
    """
    for stored in group.stored(*COMPONENTS):
        if span := stored.notation.span:
            above = above_span(span, scheme)
            message = _("{notation} is a span, which is not stored", notation=stored.notation)
            yield Fault(stored, message, [above] if above else None, certain=above is not None)


@rule("error", "einzelablage-8.zero")
def final_zero(group: Group) -> Faults:
    """Notation ends in 0

    The base of an add instruction that ends in 0 is no class; the class above it is stored.
    """
    for stored in group.stored(*COMPONENTS):
        if stored.notation.well_formed and (above := without_final_zero(stored.notation)) != stored.notation:
            message = _("{notation} ends in 0 and is no class", notation=stored.notation)
            yield Fault(stored, message, [above] if above else None, certain=above is not None)
