"""The rows of our table of add instructions, and the files that hold them. patterns.toml says how a row is written."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..text import Text, _

GROUNDS = {
    "confirmed": _("your library's look-up in WebDewey"),
    "house": _("your house file"),
    "scheme": _("your WebDewey export"),
    "guideline": _("DNB's documents"),
    "published": _("a published statement"),
    "use": _("numbers in use"),
    "catalogue": _("your catalogue's practice"),
    "recall": _("recall of the DDC, not checked"),
    "estimate": _("an estimate from the digits"),
}
"""What a fact may rest on, the firmest first."""
UNCHECKED = "recall", "estimate"
"""What rests on these may warn, but gives neither an error nor a certain fix."""
PARTS = "T0123456789"
"""The rows are read in parts: those for the tables and for anywhere, and those of each main class."""


class Range(NamedTuple):
    """Digits from `first` to `last` and all below them, or with `exact` just `first`."""

    table: str
    first: str
    last: str
    exact: bool = False

    @classmethod
    def of(cls, text: str) -> "Range":
        bare = text.removesuffix("*")
        table, __, span = bare.partition("--") if text[0] == "T" else ("", "", bare)
        if table and not span and table not in general()["leading-zero"]:
            return cls(table, "1", "9")
        first, __, last = span.replace(".", "").partition("-")
        return cls(table, first, last or first, exact=bool(first) and not last and bare == text)

    def holds(self, table: str, digits: str) -> bool:
        if self.exact:
            return digits == self.first and table == self.table
        return table == self.table and self.first <= digits and digits[: len(self.last)] <= self.last


class Pattern(NamedTuple):
    """A kind of add instruction."""

    name: str
    description: Text
    zeros: bool = False
    """It may follow any number, after that number's extra zeros."""
    inside: bool = False
    """The base opens before its first zero, and goes on after the component."""
    printed: bool = False
    """The schedules print most numbers that it makes, so it does not show that a number is built."""


@dataclass(frozen=True, eq=False)
class Row:
    """One add instruction. With no `source`, it is for the entries of an internal add table."""

    id: str
    pattern: Pattern
    at: tuple[Range, ...]
    """The numbers that it follows; none if it may follow any."""
    source: Range | None = None
    leads: tuple[str, ...] = ("",)
    """The digits that come first and are not stored, if there is a choice several."""
    root: str = ""
    """The component's first digits, which are not appended; or `same`, `country` or `country0`."""
    entries: str = ""
    """A regular expression."""
    ground: str = "scheme"
    example: str = ""


@dataclass(frozen=True, eq=False)
class Zeros:
    """How many extra zeros come before a standard subdivision."""

    id: str
    at: tuple[Range, ...]
    counts: tuple[int, ...]
    """All that are right, the usual one first."""
    asks: bool = False
    """The class has two sets of standard subdivisions, and only the topic tells which applies."""
    ground: str = "scheme"
    example: str = ""


@cache
def general() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("patterns.toml").read_text(encoding="utf-8"))


@cache
def patterns() -> dict[str, Pattern]:
    return {
        name: Pattern(name, Text(entry["en"], entry["de"]), *(entry.get(flag, False) for flag in Pattern._fields[2:]))
        for name, entry in general()["patterns"].items()
    }


@cache
def shape(table: str) -> re.Pattern[str]:
    return re.compile(general()["shapes"][table or "schedules"])


def looks_like(table: str, digits: str) -> bool:
    """Whether the digits have the shape of one unbuilt number of the table."""
    return shape(table).fullmatch(digits) is not None


@cache
def rows_of(part: str) -> tuple[Row | Zeros, ...]:
    """Our rows for one of `PARTS`."""
    path = Path(__file__).with_name("instructions") / ("tables.toml" if part == "T" else f"{part}00.toml")
    return tuple(_rows(tomllib.loads(path.read_text(encoding="utf-8"))))


def own_rows() -> list[Row | Zeros]:
    return [row for part in PARTS for row in rows_of(part)]


def _rows(file: dict[str, dict[str, str]]) -> Iterator[Row | Zeros]:
    for kind in ("entries", "add", "zeros"):
        for name, lines in file.get(kind, {}).items():
            for line in (each for each in lines.splitlines() if each and each[0] != "#"):
                text, ground, example, *__ = *line.split(" ; "), ""
                places, __, what = text.partition(" + ")
                at = tuple(Range.of(each) for each in places.split() if each != "*")
                if kind == "zeros":
                    yield Zeros(text, at, tuple(map(int, name[::2])), "|" in name, ground, example)
                elif kind == "entries":
                    yield Row(text, patterns()[name], at, entries=what, ground=ground, example=example)
                else:
                    addition, __, root = what.partition(" after ")
                    leads, __, source = addition.rpartition(" ")
                    taken, root = Range.of(source), root.replace(".", "")
                    yield Row(text, patterns()[name], at, taken, tuple(leads.split("|")), root, "", ground, example)
