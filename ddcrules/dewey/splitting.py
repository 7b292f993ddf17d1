"""Take a built table number apart by the instructions that continue it."""

from typing import NamedTuple

from ..notation import Notation, TableNumber
from .patterns import looks_like, rows_at

OPEN_ENDED = {
    "T1": ("011", "015", "024", "0285", "0711", "0785", "088", "089", "091", "09", "06", "0712", "0715", "074", "079"),
    "T3C": ("358", "362", "364", "382", "4", "921"),
    "T4": ("824", "834", "864"),
}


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
