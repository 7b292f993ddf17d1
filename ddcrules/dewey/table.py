"""The rows that are in force, and which of them hold where. A house's and an export's outrank ours."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import Generic, TypeVar

from ..notation import Number, significant
from ..scheme import Scheme
from ..text import _
from .house import House
from .moves import Context, Move
from .rows import UNCHECKED, Pattern, Range, Row, Zeros, general, rows_of

SCHEME_NOTE = Pattern("scheme-instruction", _("An add instruction of your WebDewey export."))
REMEMBERED = 16384
Fact = TypeVar("Fact")


class Index(Generic[Fact]):
    """Facts by the ranges in which they hold."""

    def __init__(self, facts: Iterable[tuple[Range, Fact]]) -> None:
        self._near: dict[Context, list[tuple[Range, Fact]]] = {}
        for at, fact in facts:
            self._near.setdefault((at.table, ""), []).append((at, fact))

    def at(self, table: str, digits: str) -> list[tuple[Range, Fact]]:
        return [(at, fact) for at, fact in self._around(table, digits[:4]) if at.holds(table, digits)]

    def _around(self, table: str, start: str) -> list[tuple[Range, Fact]]:
        """Each further digit narrows the search."""
        if (found := self._near.get((table, start))) is None:
            wider, size = self._around(table, start[:-1]) if start else [], len(start)
            found = [(at, f) for at, f in wider if at.first[:size] <= start and start[: len(at.last)] <= at.last]
            self._near[table, start] = found
        return found


class Table:
    def __init__(self, scheme: Scheme | None, house: House) -> None:
        self.scheme, self.house = scheme, house
        self._notes: dict[Context, list[Move]] = {}
        for move in _exported(scheme):
            self._notes.setdefault(move.context, []).append(move)
        self.anywhere = tuple(
            Move(row, lead, ("", ""))
            for row in self.rows("T")
            if isinstance(row, Row) and row.pattern.zeros
            for lead in row.leads
        )
        self._index = cache(self._indexed)
        self.at = lru_cache(REMEMBERED)(self._at)
        self.zeros_at = lru_cache(REMEMBERED)(self._zeros_at)
        self.openings = lru_cache(REMEMBERED)(self._openings)

    def rows(self, part: str) -> list[Row | Zeros]:
        """Those of one part of our table that stand, after all of the house's."""
        gone = self.house.withdrawn | {row.id for row in self.house.rows}
        return [*self.house.rows, *(row for row in rows_of(part) if row.id not in gone)]

    def _indexed(self, part: str) -> tuple[Index[Row], Index[Zeros]]:
        pairs = [(at, row) for row in self.rows(part) for at in row.at]
        adding = Index((at, row) for at, row in pairs if isinstance(row, Row))
        return adding, Index((at, row) for at, row in pairs if isinstance(row, Zeros))

    def _at(self, context: Context) -> tuple[Move, ...]:
        """The moves at an open notation. A number that ends in a standard subdivision (069.09) is open as that too."""
        table, digits = context
        rows = dict.fromkeys(row for __, row in self._index("T" if table else digits[0])[0].at(table, digits))
        found = [Move(row, lead, context) for row in rows for lead in row.leads]
        if notes := self._notes.get(context):
            sources = {move.row.source.table for move in notes if move.row.source}
            recalled = [
                m for m in found if m.row.ground in UNCHECKED and m.row.source and m.row.source.table in sources
            ]
            found = notes + [move for move in found if move not in recalled]
        zero = digits.rfind("0")
        if not table and zero > (digits[0] in "023"):  # unlike 507, the classes 006, 207 and 306 end in no subdivision
            found += [move for move in self.at(("T1", digits[zero:])) if move.row.source]
        return tuple(found)

    def _zeros_at(self, context: Context) -> tuple[Zeros, int] | None:
        """The narrowest row, and how many digits its range names. A span ends where a further 0 follows."""
        table, digits = context
        digits = digits if table else digits.ljust(3, "0")
        index = self._index("T" if table else digits[0])[1]
        found = [(at, row) for at, row in index.at(table, digits) if "0" not in digits[len(at.first) :]]
        if not found:
            return None
        at, row = max(found, key=lambda pair: _narrowness(pair[0]))
        return row, len(at.first)

    def zeros_after(self, contexts: tuple[Context, ...], base: Number) -> Zeros | None:
        """A row for what was built on the base comes first, then one for the last component, then one for the base."""
        size, last = len(base.digits), self.zeros_at(contexts[-1])
        if len(contexts) == 1:
            return last and last[0]
        known = [each for at in contexts[:-1] if (each := self.zeros_at(at)) and (at[0] or each[1] >= size)]
        found = next((each for each in known if each[1] > size), None) or last or next(iter(known), None)
        return found and found[0]

    def is_closed(self, contexts: tuple[Context, ...]) -> bool:
        """One standard subdivision follows another only where a row says so, or after a schedule number in between."""
        return contexts[0][0] == "T1" and contexts[-1][0] != "" and not any(map(self.zeros_at, contexts))

    def _openings(self, base: Number) -> tuple[tuple[str, str, str], ...]:
        """How a base opens for a place inside it: head, the area that is refined, and the end. 9|43|087."""
        digits, found = significant(base), []
        for head in (digits[:size] for size in range(1, min(len(digits), 3) + 1)):
            if any(move.row.pattern.inside for move in self.at(("", head))):
                area, zero, end = digits[len(head) :].partition("0")
                found.append((head, area, zero + end))
        return tuple(found)


def _narrowness(at: Range) -> tuple[bool, int, str, int]:
    return at.exact, len(at.first), at.first, -int(at.last or 0)


def _exported(scheme: Scheme | None) -> Iterator[Move]:
    for note in scheme.notes if scheme else ():
        first, last, root = (text.replace(".", "") for text in (note.first, note.last or note.first, note.root))
        whole = note.base.digits
        start = whole.rstrip("0")  # an instruction's base that ends in 0 is the class above and a facet zero
        at, lead = Range(note.base.table, start, start, exact=True), whole[len(start) :]
        row = Row("", SCHEME_NOTE, (at,), Range(note.table, first, last), (lead,), root)
        yield Move(row, lead, (at.table, start))


@lru_cache(maxsize=4)
def table_for(scheme: Scheme | None, house: House | None) -> Table:
    return Table(scheme, house or House())


@cache
def _printed() -> Index[None]:
    return Index((Range.of(each), None) for each in general()["printed"].split())


def is_printed(digits: str) -> bool:
    """Whether the schedules are known to print this number in full, although it reads as built."""
    return any("09" not in digits[len(at.first) :] for at, __ in _printed().at("", digits))
