"""Which notation is stored for one that was used: guideline nos. 2, 3 and 8. `build` and the rules share this."""

from collections.abc import Iterable
from typing import NamedTuple

from ..dewey.patterns import looks_like, rows_at
from ..notation import Notation, Number, Span, TableNumber
from ..scheme import Entry, Scheme

BRIDGES = {
    TableNumber("T1", "089"): Span.of("T5--1-9"),
    TableNumber("T1", "091"): Span.of("T2--11-19"),
    TableNumber("T1", "09"): Span.of("T2--3-9"),
}
"""The three numbers of Table 1 that only lead on (no. 3), and where they lead."""

OPEN_ENDED = {
    "T1": ("011", "015", "024", "0285", "0711", "0785", "088", "089", "091", "09", "06", "0712", "0715", "074", "079"),
    "T3C": ("358", "362", "364", "382", "4", "921"),
    "T4": ("824", "834", "864"),
}
"""Table numbers to which more is added: those that no. 2 lists, and those that go on with another table."""


class Split(NamedTuple):
    parts: tuple[Notation, ...]
    certain: bool


def split(number: Notation) -> Split | None:
    """The parts of a built table number: T1--015118 is T1--015 and 511.8. None if it is not known to be built."""
    if number.table not in OPEN_ENDED or not number.well_formed:
        return None
    if number.table == "T1" and looks_like("T1", number.digits):
        return None
    for start in OPEN_ENDED[number.table]:
        head, rest = TableNumber(number.table, start), number.digits.removeprefix(start)
        if rest == number.digits or not rest:
            continue
        if start == "089" and rest.startswith("00"):
            return Split((head, TableNumber("T1", rest[1:])), False)
        for row, context in rows_at((head.table, start)):
            after = rest.removeprefix(row.lead) if rest.startswith(row.lead) else ""
            for component, digits in reversed(list(row.guesses(after, context))):
                more = TableNumber("T1", after.removeprefix(digits))
                if not more.digits:
                    # A zero may hide a further addition, and T1--0711 takes schedule numbers as well as places.
                    return Split((head, component), "0" not in digits and start != "0711")
                if more.well_formed:
                    further = split(more)
                    return Split((head, component, *(further.parts if further else (more,))), False)
    return None


def is_bridge(component: Notation, others: Iterable[Notation]) -> bool:
    """Whether this is one of the three bridges, and what it leads to is among the others."""
    target = BRIDGES.get(component) if isinstance(component, TableNumber) else None
    return target is not None and any(other in target for other in others)


def without_bridges(parts: Iterable[Notation]) -> list[Notation]:
    """Components in the order of building, as they are stored by hand."""
    chain = list(parts)
    return [part for at, part in enumerate(chain) if not is_bridge(part, chain[at + 1 : at + 2])]


def stored_parts(entry: Entry) -> list[Notation]:
    """What is stored by hand for a notation that the scheme takes apart."""
    return [class_above(part) or part for part in without_bridges(entry.parts)]


def class_above(notation: Notation, scheme: Scheme | None = None) -> Notation | None:
    """What is stored for a span, or for an instruction's base that ends in 0. Any other notation is itself."""
    if span := notation.span:
        return (scheme.parents.get(str(span)) if scheme else None) or span.parent
    if not notation.well_formed:
        return notation
    if isinstance(notation, Number):
        return Number.from_digits(notation.digits)
    return TableNumber(notation.table, notation.digits.rstrip("0")) if notation.digits.strip("0") else None
