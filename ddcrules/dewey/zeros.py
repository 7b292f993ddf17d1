"""How many extra zeros come before a standard subdivision, and whether one may follow at all."""

from functools import cache, lru_cache
from typing import NamedTuple

from ..notation import Number
from .table import Context, Index, Range, lines

MOST_ZEROS = 3


class Zeros(NamedTuple):
    counts: tuple[int, ...]
    """All that are right, the usual one first."""
    asks: bool
    """The class has two sets of standard subdivisions, and only the topic tells which applies."""
    ground: str
    row: str
    example: str
    reach: int = 0
    """Where it applies: how many digits of the number its range names."""


@cache
def zero_rows() -> list[Zeros]:
    return [
        Zeros(tuple(map(int, key[::2])), "|" in key, ground, row, example)
        for key, row, ground, example in lines("zeros")
    ]


_INDEX = Index(cache(lambda: [(Range.of(at), zeros) for zeros in zero_rows() for at in zeros.row.split()]))


@lru_cache(maxsize=8192)
def zeros_at(context: Context) -> Zeros | None:
    """The narrowest row holds, and a span ends where a further 0 follows."""
    table, digits = context
    digits = digits if table else digits.ljust(3, "0")
    found = [pair for pair in _INDEX.at(table, digits) if "0" not in digits[len(pair[0].first) :]]
    if not found:
        return None
    at, zeros = max(found, key=lambda pair: (pair[0].exact, len(pair[0].first), pair[0].first, -int(pair[0].last or 0)))
    return zeros._replace(reach=len(at.first))


def zeros_after(contexts: tuple[Context, ...], base: Number) -> Zeros | None:
    """A row for what was built on the base comes first, then one for the last component, then one for the base."""
    *built, last = map(zeros_at, contexts)
    known = [
        each
        for each, (table, __) in zip(built, contexts, strict=False)
        if each and (table or each.reach >= len(base.digits))
    ]
    return next((each for each in known if each.reach > len(base.digits)), None) or last or next(iter(known), None)


def is_closed(contexts: tuple[Context, ...]) -> bool:
    """One standard subdivision follows another only where a row says so, or after a schedule number in between."""
    return contexts[0][0] == "T1" and contexts[-1][0] != "" and not any(map(zeros_at, contexts))
