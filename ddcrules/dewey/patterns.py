"""The add instructions: their kinds (patterns.toml), their rows (instructions/), and which rows apply where."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from ..notation import Notation, Number, TableNumber
from ..scheme import Scheme
from ..text import Text, _
from .periods import country_of
from .table import Context, Index, Range, general, lines, shape


class Pattern(NamedTuple):
    name: str
    description: Text
    zeros: bool = False
    """It may follow any number, after that number's extra zeros."""
    inside: bool = False
    printed: bool = False
    """The schedules print most numbers that it makes, so it does not show that a number is built."""


@dataclass(frozen=True, eq=False)
class Row:
    """One add instruction. With no `source`, it is for the entries of an internal add table."""

    pattern: Pattern
    text: str = ""
    """As the table writes it."""
    lead: str = ""
    source: Range | None = None
    root: str = ""
    ground: str = "scheme"
    example: str = ""

    @property
    def at(self) -> list[Range]:
        return [Range.of(each) for each in self.text.partition(" + ")[0].split() if each != "*"]

    @cached_property
    def shape(self) -> re.Pattern[str]:
        """What its entry, or its component, looks like."""
        return shape(self.source.table) if self.source else re.compile(self.text.partition(" + ")[2])

    def appended(self, component: Notation, context: Context) -> str:
        """The digits that a component gives under this row; empty if the row does not take it."""
        digits, root = component.digits, self.root
        if self.source is None or not self.source.holds(component.table, digits):
            return ""
        if root == "same":
            root = context[1]
        elif root.startswith("country"):
            country, zero, __ = digits.partition("0")
            fits = zero and country[1:] and _place(context).startswith(country[1:])
            root = country + zero * root.endswith("0") if fits else digits
        return digits[len(root) :].rstrip("0") if digits.startswith(root) else ""

    def guesses(self, rest: str, context: Context) -> Iterator[tuple[Notation, str]]:
        """Each component that could give the first digits of `rest` under this row, with these digits."""
        if self.source is None or self.root == "same":  # such a row does not say where the addition begins
            return
        (table, first, last, __), root = self.source, self.root
        if root.startswith("country"):
            if not _place(context) or (root == "country" and rest[:1] != "0"):
                return  # a period begins with 0; any other digit refines the place
            root = "9" + country_of(_place(context)) + "0" * root.endswith("0")
        if (
            not first[: len(root) + 1] <= (root + rest[:1])[: max(len(first), len(last))]
            or (root + rest[:1])[: len(last)] > last
        ):
            return
        for end in range(1, min(len(rest), 9) + 1):
            whole = root + rest[:end]
            if (
                rest[end - 1] != "0"
                and self.shape.fullmatch(whole)
                and self.source.holds(table, whole if table else whole.ljust(3, "0"))
            ):
                yield TableNumber(table, whole) if table else Number.from_digits(whole), rest[:end]


def _place(context: Context) -> str:
    """The digits of the place in a number that has periods: what follows its first 9, or 91.

    Empty where a period follows it already.
    """
    place = context[1].partition("9")[2].removeprefix("1")
    return "" if "0" in place else place


SCHEME_NOTE = Pattern("scheme-instruction", _("An add instruction of your WebDewey export."))


@cache
def patterns() -> dict[str, Pattern]:
    return {
        name: Pattern(name, Text(entry["en"], entry["de"]), *(entry.get(flag, False) for flag in Pattern._fields[2:]))
        for name, entry in general()["patterns"].items()
    }


@cache
def rows() -> tuple[Row, ...]:
    found = [
        Row(patterns()[name], text, ground=ground, example=example) for name, text, ground, example in lines("entries")
    ]
    for name, text, ground, example in lines("add"):
        addition, __, root = text.partition(" + ")[2].partition(" after ")
        leads, __, source = addition.rpartition(" ")
        pattern, taken, root = patterns()[name], Range.of(source), root.replace(".", "")
        found += [Row(pattern, text, lead, taken, root, ground, example) for lead in leads.split("|")]
    return tuple(found)


@cache
def rows_anywhere() -> tuple[Row, ...]:
    return tuple(row for row in rows() if row.pattern.zeros)


_INDEX = Index(cache(lambda: [(at, row) for row in rows() for at in row.at]))


@lru_cache(maxsize=2)
def _scheme_rows(scheme: Scheme) -> dict[Context, list[Row]]:
    found: dict[Context, list[Row]] = {}
    for note in scheme.notes:
        first, last, root = (text.replace(".", "") for text in (note.first, note.last or note.first, note.root))
        whole = note.base.digits
        start = whole.rstrip("0")  # an instruction's base that ends in 0 is the class above and a facet zero
        row = Row(SCHEME_NOTE, "", whole[len(start) :], Range(note.table, first, last), root)
        found.setdefault((note.base.table, start), []).append(row)
    return found


@lru_cache(maxsize=16384)
def rows_at(context: Context, scheme: Scheme | None = None) -> tuple[tuple[Row, Context], ...]:
    """The rows that apply to an open notation, each with the context that it applies to.

    A schedule number that ends in a standard subdivision (069.09) is open as that subdivision too.
    """
    table, digits = context
    found = [(row, context) for __, row in _INDEX.at(table, digits)]
    if scheme:
        found = [(row, context) for row in _scheme_rows(scheme).get(context, ())] + found
    zero = digits.rfind("0")
    if not table and zero > (digits[0] in "023"):  # unlike 507, the classes 006, 207 and 306 end in no subdivision
        found += [(row, at) for row, at in rows_at(("T1", digits[zero:]), scheme) if row.source]
    return tuple(dict.fromkeys(found))
