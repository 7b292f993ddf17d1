"""Take a built table number apart: the search, begun on a table number instead of a base."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ..notation import Notation, Number, TableNumber
from .costs import Cost
from .path import Path, Step
from .rows import Row, Zeros, looks_like
from .search import BudgetError, Pricing, search
from .table import Table

LONGEST = 24
"""Digits. A longer table number is no cataloguer's work."""


class Split(NamedTuple):
    parts: tuple[Notation, ...]
    certain: bool
    """The digits allow no other reading."""
    ground: str
    rows: tuple[Row | Zeros, ...] = ()


class Splitting(Pricing):
    digit_by_digit = True

    def __init__(self, number: Notation) -> None:
        self.looks_plain = looks_like(number.table, number.digits)

    def onward(self, path: Path) -> Iterator[Path]:
        for move, zeros, rest in path.open_moves():
            if path.before is None and (move.lead or move.row.pattern.zeros) and self.looks_plain:
                continue
            if path.before is None and move.row.pattern.zeros:
                usual = path.usual_zeros()
                if not usual or zeros < usual.counts[0]:
                    continue  # a standard subdivision follows the first part only where a row says so
            for component, digits in reversed(move.reads(rest)):
                if not split(component, path.table):
                    yield path.then(Step("stored", digits, component, move.row, move.lead, zeros), Cost.PART)


def _first_parts(number: Notation, table: Table) -> Iterator[Path]:
    for at in range(1, len(number.digits)):
        context = number.table, number.digits[:at]
        if context[1][-1] == "0" or not (table.at(context) or (number.digits[at] == "0" and table.zeros_at(context))):
            continue
        head = TableNumber(*context)
        if head.table != "T1" or looks_like("T1", head.digits) or head.digits == "091":
            steps, contexts = (Step("base", head.digits, head),), ((head.table, head.digits),)
            yield Path(table, number.digits, Cost.FIRST_PART_DIGIT * at, at, Number(""), steps, contexts)


@lru_cache(maxsize=4096)
def _split(number: Notation, table: Table) -> Split | None:
    first_parts = list(_first_parts(number, table))
    with suppress(BudgetError):
        for path in search(first_parts, Splitting(number)) if first_parts else ():
            (head, first), *more = path.trail()
            row = head.usual_zeros() if first.is_subdivision else first.row
            assert row is not None
            parts = tuple(step.component for step in path.steps if step.component)
            certain = not more and not first.is_subdivision and "0" not in first.digits  # a zero may hide a part
            ground = "recall" if first.is_subdivision and number.table != "T1" else row.ground
            return Split(parts, certain, ground, (row,))
    return None


def split(number: Notation, table: Table) -> Split | None:
    """The parts of a built table number: T1--015118 is T1--015 and 511.8. None if it is not known to be built."""
    if not number.table or not number.well_formed or len(number.digits) > LONGEST:
        return None
    return None if number.table == "T1" and looks_like("T1", number.digits) else _split(number, table)
