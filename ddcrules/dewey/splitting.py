"""Take a built table number apart by the instructions that continue it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..notation import Notation, TableNumber
from .patterns import rows_at
from .table import looks_like
from .zeros import zeros_at


class Split(NamedTuple):
    parts: tuple[Notation, ...]
    certain: bool
    """The digits allow no other reading."""
    ground: str


@lru_cache(maxsize=4096)
def split(number: Notation) -> Split | None:
    """The parts of a built table number: T1--015118 is T1--015 and 511.8. None if it is not known to be built."""
    if not number.table or not number.well_formed or len(number.digits) > 24:
        return None
    if number.table == "T1" and looks_like("T1", number.digits):
        return None
    return next((found for end in range(len(number.digits) - 1, 0, -1) for found in _after(number, end)), None)


def _after(number: Notation, end: int) -> Iterator[Split]:
    head, rest = TableNumber(number.table, number.digits[:end]), number.digits[end:]
    context = head.table, head.digits
    if head.digits.endswith("0") or (head.table == "T1" and not looks_like("T1", head.digits) and head.digits != "091"):
        return
    for row, __ in rows_at(context):
        if not rest.startswith(row.lead) or (row.lead and looks_like(number.table, number.digits)):
            continue
        after = rest.removeprefix(row.lead)
        for component, digits in reversed(list(row.guesses(after, context))):
            inner = split(component)
            parts = inner.parts if inner else (component,)
            if digits == after:  # a zero may hide a further addition
                yield Split((head, *parts), "0" not in digits and not inner, row.ground)
            elif more := _subdivision(after.removeprefix(digits)):
                yield Split((head, *parts, *more), False, row.ground)
    zeros = zeros_at(context)
    if zeros and rest.startswith("0" * zeros.counts[0] + "0") and not looks_like(number.table, number.digits):
        yield from (
            [Split((head, *more), False, zeros.ground if head.table == "T1" else "recall")]
            if (more := _subdivision(rest))
            else ()
        )


def _subdivision(digits: str) -> tuple[Notation, ...]:
    """The standard subdivision that these digits are, after any extra zeros, or its parts."""
    number = TableNumber("T1", "0" + digits.lstrip("0"))
    found = split(number) if digits.startswith("0") else None
    return found.parts if found else (number,) * (digits.startswith("0") and looks_like("T1", number.digits))
