"""The files that hold what is known of the DDC, and how their lines are read. patterns.toml explains the notation."""

import re
import tomllib
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from ..text import _

Context = tuple[str, str]
"""A notation that is open for additions: its table (empty for the schedules) and its digits so far."""

GROUNDS = {
    "scheme": _("your WebDewey export"),
    "guideline": _("DNB's documents"),
    "published": _("a published statement"),
    "use": _("numbers in use"),
    "catalogue": _("your catalogue's practice"),
    "recall": _("recall of the DDC, not checked"),
    "estimate": _("an estimate from the digits"),
}
"""What a fact may rest on, the firmest first."""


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


Fact = TypeVar("Fact")


class Index(Generic[Fact]):
    """Facts by the ranges in which they hold. Each further digit narrows the search."""

    def __init__(self, facts: Callable[[], Iterable[tuple[Range, Fact]]]) -> None:
        self._facts = facts
        self._near = lru_cache(8192)(self._narrowed)

    def _narrowed(self, table: str, start: str) -> list[tuple[Range, Fact]]:
        if not start:
            return [(at, fact) for at, fact in self._facts() if at.table == table]
        wider = self._near(table, start[:-1])
        return [(at, f) for at, f in wider if at.first[: len(start)] <= start and start[: len(at.last)] <= at.last]

    def at(self, table: str, digits: str) -> list[tuple[Range, Fact]]:
        return [(at, fact) for at, fact in self._near(table, digits[:4]) if at.holds(table, digits)]


@cache
def general() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("patterns.toml").read_text(encoding="utf-8"))


@cache
def _files() -> list[dict[str, dict[str, str]]]:
    paths = sorted(Path(__file__).with_name("instructions").glob("*.toml"))
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


def lines(kind: str) -> Iterator[tuple[str, str, str, str]]:
    """Each line of `add`, `entries` or `zeros`: the name under which it stands, its row, ground and example."""
    for name, text in (pair for file in _files() for pair in file.get(kind, {}).items()):
        for line in text.splitlines():
            if line and line[0] != "#":
                row, ground, example, *__ = *line.split(" ; "), ""
                yield name, row, ground, example


def is_printed(digits: str) -> bool:
    """Whether the schedules are known to print this number in full, although it reads as built."""
    return any("09" not in digits[len(at.first) :] for at, __ in _PRINTED.at("", digits))


_PRINTED = Index(lambda: [(Range.of(each), None) for each in general()["printed"].split()])


@cache
def shape(table: str) -> re.Pattern[str]:
    return re.compile(general()["shapes"][table or "schedules"])


def looks_like(table: str, digits: str) -> bool:
    """Whether the digits have the shape of one unbuilt number of the table."""
    return shape(table).fullmatch(digits) is not None
