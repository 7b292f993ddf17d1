"""The rows of our table of add instructions, and the files that hold them. patterns.toml says how a row is written."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..text import Text, _

GROUNDS = {
    "confirmed": _("a look-up in WebDewey"),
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
_KEY = re.compile(r'\n([a-z_]+) = "?([^"\n]*)')
"""Our files keep to so little of TOML that this reads them, in a tenth of tomllib's time."""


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
        if len(last) == 3 and not table:
            last = last.rstrip("0") or last  # 620-690 reaches to 699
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
    written: Mapping[str, str] = field(default_factory=dict)
    """The row's keys, as its file has them."""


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
    written: Mapping[str, str] = field(default_factory=dict)
    """The row's keys, as its file has them."""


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
    blocks = path.read_text(encoding="utf-8").split("\n[[row]]")[1:]
    return tuple(row_from(dict(_KEY.findall(block))) for block in blocks)


def own_rows() -> list[Row | Zeros]:
    return [row for part in PARTS for row in rows_of(part)]


def own_row(name: str) -> Row | Zeros | None:
    """Our row of this id. Most ids name their part, which is tried first."""
    parts = sorted(PARTS, key=lambda part: not name.partition("-")[2].startswith(part))
    return next((row for part in parts for row in rows_of(part) if row.id == name), None)


def row_from(keys: Mapping[str, str]) -> Row | Zeros:
    """The row that these keys state. They are taken to be sound; `read_house` checks a library's."""
    at = _ranges(keys["to"])
    shared = "confirmed" if "checked_by" in keys else keys["ground"], keys.get("example", ""), keys
    if "zeros" in keys:
        words = keys["zeros"].split()
        return Zeros(keys["id"], at, tuple(map(int, words[::2])), "or" in words, *shared)
    pattern = patterns()[keys["kind"]]
    if "entries" in keys:
        condition = general()["conditions"][keys["only"]]["digits"] if "only" in keys else ""
        entries = "|".join(map(_entries, keys["entries"].split()))
        return Row(keys["id"], pattern, at, None, ("",), "", f"{condition}({entries})", *shared)
    leads, root = tuple(keys.get("first", "").split(" or ")), keys.get("after", "").replace(".", "")
    return Row(keys["id"], pattern, at, _ranges(keys["add"])[0], leads, root, "", *shared)


@cache
def _ranges(words: str) -> tuple[Range, ...]:
    if " " in words:
        return tuple(each for word in words.split() for each in _ranges(word))
    if words[0].islower():
        return _ranges(general()["lists"][words]["to"])
    return () if words == "*" else (Range.of(words),)


@cache
def _entries(span: str) -> str:
    """041-043* as a regular expression."""
    first, __, last = span.removesuffix("*").partition("-")
    entries = "|".join(str(each).zfill(len(first)) for each in range(int(first), int(last or first) + 1))
    return f"({entries})[1-9]{{0,2}}" if span.endswith("*") else entries
