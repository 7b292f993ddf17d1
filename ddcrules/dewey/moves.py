"""What a row allows at one place in a number, forwards and backwards. Nothing else interprets a row."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ..notation import Notation, Number, TableNumber
from .periods import country_of
from .rows import Row, shape

Context = tuple[str, str]
"""A notation that is open for additions: its table (empty for the schedules) and its digits so far."""

MOST_ZEROS = 3
"""Extra zeros before a standard subdivision."""
LONGEST_ADDITION, LONGEST_ENTRY = 9, 14
_compiled = cache(re.compile)


class Move(NamedTuple):
    row: Row
    lead: str
    context: Context

    def writes(self, component: Notation) -> str:
        """The digits that a component gives after the lead; empty if the row does not take it."""
        source, root, digits = self.row.source, self.row.root, component.digits
        if source is None or not source.holds(component.table, digits):
            return ""
        if root == "same":
            root = self.context[1]
        elif root.startswith("country"):
            country, zero, __ = digits.partition("0")
            if not (zero and country[1:] and self._place.startswith(country[1:])):
                return ""
            root = country + zero * root.endswith("0")
        return digits[len(root) :].rstrip("0") if digits.startswith(root) else ""

    def reads(self, rest: str) -> list[tuple[Notation, str]]:
        """Each component that could give the first digits of `rest`, with these digits."""
        table = self.row.source.table if self.row.source else ""
        found = self.wholes(rest)
        return [(TableNumber(table, each) if table else Number.from_digits(each), rest[:end]) for each, end in found]

    def wholes(self, rest: str) -> Iterator[tuple[str, int]]:
        """The digits of each such component, and how many of `rest` it gives."""
        source, root = self.row.source, self.row.root
        if source is None or root == "same":  # such a row does not say where the addition begins
            return
        if root.startswith("country"):
            if not self._place or (root == "country" and rest[:1] != "0"):
                return  # a period begins with 0; any other digit refines the place
            root = "9" + country_of(self._place) + "0" * root.endswith("0")
        table, fits = source.table, shape(source.table).fullmatch
        if (start := root + rest[:1]) < source.first[: len(start)] or start[: len(source.last)] > source.last:
            return
        for end in range(1, min(len(rest), LONGEST_ADDITION) + 1):
            whole = root + rest[:end]
            if rest[end - 1] != "0" and fits(whole) and source.holds(table, whole if table else whole.ljust(3, "0")):
                yield whole, end

    def entries(self, rest: str) -> list[str]:
        """The entries of the row's internal add table with which the digits begin."""
        before, entries = self.context[1], _compiled(self.row.entries)
        if not (self.row.entries and entries.match(before + rest, len(before))):
            return []
        fits = entries.fullmatch
        ends = range(1, min(len(rest), LONGEST_ENTRY) + 1)
        return [rest[:end] for end in ends if rest[end - 1] != "0" and fits(before + rest[:end], len(before))]

    @property
    def _place(self) -> str:
        """In a number that has periods, what follows its first 9, or 91. Empty where a period follows already."""
        place = self.context[1].partition("9")[2].removeprefix("1")
        return "" if "0" in place else place
