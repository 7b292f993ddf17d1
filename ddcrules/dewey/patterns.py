"""The table of named patterns (patterns.toml), and which of its rows apply where."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..notation import Notation, Number, TableNumber
from ..scheme import Scheme
from ..text import Text, _

Context = tuple[str, str]
"""A notation that is open for additions: its table (empty for the schedules) and its digits so far."""

MOST_ZEROS = 3


class Range(NamedTuple):
    """Digits from `first` to `last` and all below them, or with `exact` just `first`."""

    table: str
    first: str
    last: str
    exact: bool = False

    def holds(self, table: str, digits: str) -> bool:
        if self.exact:
            return digits == self.first and table == self.table
        return table == self.table and self.first <= digits and digits[: len(self.last)] <= self.last


class Pattern(NamedTuple):
    name: str
    description: Text
    zeros: bool = False
    inside: bool = False
    rows: tuple[str, ...] = ()
    """Its range, as the table writes it."""


@dataclass(frozen=True, eq=False)
class Row:
    """One add instruction. With no `source`, it is for the entries of an internal add table."""

    pattern: Pattern
    at: tuple[Range, ...]
    lead: str = ""
    source: Range | None = None
    root: str = ""
    entries: str = ""
    ground: str = "scheme"
    example: str = ""

    @cached_property
    def shape(self) -> re.Pattern[str]:
        """What its entry, or its component, looks like."""
        return re.compile(_table()["shapes"][self.source.table or "schedules"] if self.source else self.entries)

    def appended(self, component: Notation, context: Context) -> str:
        """The digits that a component gives under this row; empty if the row does not take it."""
        digits, root = component.digits, self.root
        if self.source is None or not self.source.holds(component.table, digits):
            return ""
        if root == "same":
            root = context[1]
        elif root.startswith("country"):
            has_period = "0" in digits[3:] and digits[1:3] in context[1]  # and it is this country's
            root = digits[: digits.find("0", 3) + root.endswith("0")] if has_period else digits
        return digits[len(root) :].rstrip("0") if digits.startswith(root) else ""

    def guesses(self, rest: str, context: Context) -> Iterator[tuple[Notation, str]]:
        """Each component that could give the first digits of `rest` under this row, with these digits."""
        if self.source is None:
            return
        root = context[1] if self.root == "same" else self.root
        if root.startswith("country"):
            root = "9" + context[1][1 + context[1].startswith("91") :][:2] + "0" * root.endswith("0")
        for end in range(1, min(len(rest), 9) + 1):
            whole = root + rest[:end]
            if rest[end - 1] != "0" and self.shape.fullmatch(whole):
                component = TableNumber(self.source.table, whole) if self.source.table else Number.from_digits(whole)
                if self.appended(component, context) == rest[:end]:
                    yield component, rest[:end]


def _range(text: str) -> Range:
    table, __, span = text.removesuffix("*").partition("--") if text[0] == "T" else ("", "", text.removesuffix("*"))
    first, __, last = span.replace(".", "").partition("-")
    return Range(table, first, last or first, exact=bool(first) and not last and not text.endswith("*"))


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def _files() -> list[dict[str, dict[str, str]]]:
    paths = sorted(Path(__file__).with_name("instructions").glob("*.toml"))
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


def _lines(kind: str, name: str) -> Iterator[tuple[str, str, str]]:
    """Row, ground and example."""
    for line in (line for file in _files() for line in file.get(kind, {}).get(name, "").splitlines()):
        if line and line[0] != "#":
            row, ground, example, *__ = *line.split(" ; "), ""
            yield row, ground, example


@cache
def patterns() -> dict[str, Pattern]:
    return {
        name: Pattern(
            name,
            Text(entry["en"], entry["de"]),
            entry.get("zeros", False),
            entry.get("inside", False),
            tuple(row for kind in ("add", "entries") for row, *__ in _lines(kind, name)),
        )
        for name, entry in _table()["patterns"].items()
    }


def looks_like(table: str, digits: str) -> bool:
    """Whether the digits have the shape of one unbuilt number of the table."""
    return re.fullmatch(_table()["shapes"][table], digits) is not None


SCHEME_NOTE = Pattern(
    "scheme-instruction",
    _("An add instruction of your WebDewey export."),
)


@cache
def rows() -> tuple[Row, ...]:
    found = []
    for pattern in patterns().values():
        for kind, (text, ground, example) in (
            (k, line) for k in ("add", "entries") for line in _lines(k, pattern.name)
        ):
            places, __, addition = text.partition(" + ")
            row = Row(
                pattern, () if places == "*" else tuple(map(_range, places.split())), ground=ground, example=example
            )
            if kind == "entries":
                found.append(replace(row, entries=addition))
                continue
            addition, __, root = addition.partition(" after ")
            leads, __, source = addition.rpartition(" ")
            found += [
                replace(row, lead=lead, source=_range(source), root=root.replace(".", "")) for lead in leads.split("|")
            ]
    return tuple(found)


@cache
def rows_anywhere() -> tuple[Row, ...]:
    return tuple(row for row in rows() if not row.at)


@lru_cache(maxsize=4096)
def _near(table: str, start: str) -> list[tuple[Range, Row]]:
    """The few rows that may apply to digits which begin so."""
    wider = _near(table, start[:-1]) if start else [(at, row) for row in rows() for at in row.at if at.table == table]
    return [(at, row) for at, row in wider if at.first[: len(start)] <= start and start[: len(at.last)] <= at.last]


@lru_cache(maxsize=2)
def _scheme_rows(scheme: Scheme) -> dict[Context, list[Row]]:
    found: dict[Context, list[Row]] = {}
    for note in scheme.notes:
        first, last, root = (text.replace(".", "") for text in (note.first, note.last or note.first, note.root))
        whole = note.base.digits
        start = whole.rstrip("0")  # an instruction's base that ends in 0 is the class above and a facet zero
        row = Row(SCHEME_NOTE, (), whole[len(start) :], Range(note.table, first, last), root)
        found.setdefault((note.base.table, start), []).append(row)
    return found


@lru_cache(maxsize=16384)
def rows_at(context: Context, scheme: Scheme | None = None) -> tuple[tuple[Row, Context], ...]:
    """The rows that apply to an open notation, each with the context that it applies to.

    A schedule number that ends in a standard subdivision (069.09) is open as that subdivision too.
    """
    table, digits = context
    found = [(row, context) for at, row in _near(table, digits[:3]) if at.holds(table, digits)]
    if scheme:
        found = [(row, context) for row in _scheme_rows(scheme).get(context, ())] + found
    zero = digits.rfind("0")
    if not table and zero > (digits[0] in "023"):  # unlike 507, the classes 006, 207 and 306 end in no subdivision
        found += [(row, at) for row, at in rows_at(("T1", digits[zero:]), scheme) if row.source]
    return tuple(dict.fromkeys(found))


@cache
def _zeros() -> list[tuple[Range, int]]:
    counts = dict.fromkeys(count for file in _files() for count in file.get("zeros", ()))
    found = [
        (_range(at), int(count[0])) for count in counts for row, *__ in _lines("zeros", count) for at in row.split()
    ]
    return sorted(found, key=lambda pair: (not pair[0].exact, -len(pair[0].first)))


@lru_cache(maxsize=4096)
def extra_zeros(digits: str) -> int | None:
    """How many extra zeros a standard subdivision takes after this schedule number, if the table knows."""
    known = (
        count for at, count in _zeros() if at.holds("", digits.ljust(3, "0")) and (at.exact or "0" not in digits[3:])
    )
    return next(known, None)
