"""Which groups are likely: what speaks for and against a reading. weights.toml gives each observation its weight."""

import tomllib
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from math import log
from pathlib import Path as File

from ..dewey.assumptions import is_no_place
from ..dewey.labels import known_classes, labelled
from ..dewey.path import Path, Step
from ..dewey.rows import Row, looks_like, rows_of
from ..dewey.table import Table, is_printed
from ..notation import Notation, Number, significant
from .lexicon import Lexicon

Observations = Iterator[tuple[str, float]]
HOME = "43", "494"
"""The places of which most of DNB's titles speak."""


@cache
def weights() -> dict[str, float]:
    table = tomllib.loads(File(__file__).with_name("weights.toml").read_text(encoding="utf-8"))
    return {name: weight for section in table.values() for name, weight in section.items()}


def cost(observations: Observations) -> float:
    known, total = weights(), 0.0
    for name, amount in observations:
        if amount:
            total -= known.get(name, 0) * amount
    return total


@cache
def _named(main_class: str) -> list[str]:
    """The digits of each number that the rows of a main class name, in order."""
    rows = rows_of(main_class)
    ranges = [at for row in rows for at in row.at] + [row.source for row in rows if isinstance(row, Row) and row.source]
    return sorted({end for at in ranges if not at.table for end in (at.first, at.last)})


@cache
def _in_use(table: str) -> list[str]:
    """The same for the numbers that have a label, or in a main class a heading of the GND."""
    return sorted(labelled(table) if table.startswith("T") else known_classes(table))


def _beyond(digits: str, known: list[str]) -> int:
    """How many of the last digits begin none of the known numbers."""
    at, size = bisect(known, digits), len(digits)
    nearest = known[max(at - 1, 0) : at + 1]
    while size and not any(each.startswith(digits[:size]) for each in nearest):
        size -= 1
    return len(digits) - size


def is_named(number: Notation) -> bool:
    return not _beyond(significant(number), _named(number.digits[0]))


@dataclass(frozen=True)
class Likelihood:
    table: Table
    lexicon: Lexicon | None = None

    def of_base(self, base: Number) -> Observations:
        digits = significant(base)
        unnamed = _beyond(digits, _named(digits[0]))
        yield "base-digit", len(digits)
        yield "base-beyond-six", max(len(digits) - 6, 0)
        yield "base-three-digits", len(digits) == 3
        yield "base-named", not unnamed and len(digits) > 3
        yield "base-printed", is_printed(base.digits)
        yield "base-unnamed-digit", unnamed
        yield "base-has-heading", base.digits in known_classes(digits[0])
        yield "base-unused-digit", _beyond(digits, _in_use(digits[0]))
        if (zero := digits.find("0", 2)) > 0:
            tail, usual = digits[zero:], self.table.zeros_at(("", digits[:zero]))
            own = usual is not None and len(tail) - len(tail.lstrip("0")) <= min(usual[0].counts)
            yield "base-zero", 1
            yield "base-zero-own", own  # standard subdivisions take more zeros here, since the class uses these itself
            yield "base-zero-unnamed", not own and unnamed >= len(tail) - 1
            yield "base-zeros", tail.count("0") - 1
            yield "base-ends-09", tail.lstrip("0") == "9"
            yield "base-runs-past-09", "09" in tail[:-1] and not own
            yield "base-like-table-1", looks_like("T1", "0" + tail.lstrip("0"))
            yield "base-zero-after-point", zero == 3
            yield "base-long-after-zero", max(len(tail.lstrip("0")) - 2, 0)
        if lexicon := self.lexicon:
            if count := lexicon.bases[base.text]:
                yield "base-seen", lexicon.thoroughness
                yield "base-seen-often", log(count)
            elif base.digits in lexicon.classes:
                yield "base-above-seen", 1
            else:
                yield "base-seen-built", any(base.text[:end] in lexicon.built for end in range(3, len(base.text) + 1))
        yield from self._listed(base, is_base=True)

    def of_step(self, path: Path, step: Step) -> Observations:
        component, row = step.component, step.row
        if row is None:
            return
        yield row.pattern.name, 1
        yield "recalled", row.ground == "recall"
        if path.at < path.covers and not row.pattern.inside:
            yield "overlap-T4" if component and component.table == "T4" else "overlap", 1
        if component is None:
            yield "entry", 1
            yield "entry-digit", len(step.digits)
            return
        kind = component.table if component.table in ("T1", "T2") else "table" if component.table else "schedule"
        yield kind, 1
        yield f"{kind}-digit", len(step.digits)
        yield f"{kind}-one-digit", len(step.written) == 1
        yield "ends-within-three", path.at + len(step.written) <= 3
        if not component.table:
            yield "other-zeros", step.digits[max(3 - len(row.root), 0) :].count("0")
            yield "schedule-named", is_named(component)
            yield "schedule-unused-digit", _beyond(significant(component), _in_use(component.digits[0]))
        elif kind == "T1":
            yield from ((f"T1--{start}", 1) for start in {component.digits[:2], component.digits[:3]})
        elif kind == "T2":
            yield "region-or-person", component.digits < "3"
            yield "place-at-home", component.digits.startswith(HOME)
            yield "no-place", is_no_place(component)
            yield "hides-09", step.lead == "0" and step.digits[0] == "9" and step.digits[1:].startswith(HOME)
            yield "place-unused-digit", _beyond(component.digits, _in_use("T2"))
        else:
            yield "table-twice", path.contexts[-1][0] == component.table
            yield "form-after-period", row.pattern.name == "literary-form" and path.steps[-1].kind == "entry"
            is_second = component.table == "T6" and path.contexts[-1][0] == "T4"
            yield (
                "second-language",
                is_second and not _beyond(component.digits, _in_use("T6")) and len(component.digits) > 1,
            )
        if row.pattern.zeros:
            if known := path.usual_zeros():
                yield "zeros-extra", step.zeros > 0 and step.zeros in known.counts
            else:
                yield "zeros-unknown", step.zeros
                yield "chained", path.is_closed()
        if self.lexicon and (count := self.lexicon.components[str(component)]):
            yield f"{kind}-seen", 1
            yield "component-seen-often", log(count)
        yield from self._listed(component)

    def _listed(self, notation: Notation, is_base: bool = False) -> Observations:
        if (scheme := self.table.scheme) and notation in scheme.entries:
            yield "listed", not scheme.complete  # in a complete scheme, all that is considered is listed
            yield "listed-digit", len(significant(notation)) * is_base

    def of_notation(self, notation: Notation) -> Observations:
        """How common it is. That counts only between groups whose numbers differ, as repairs do."""
        digits, scheme, lexicon = significant(notation), self.table.scheme, self.lexicon
        if scheme and notation in scheme.entries:
            yield "exists", 1
        elif notation.table == "T1":
            yield "strange-subdivision", not looks_like("T1", digits) and digits != "091"
        else:
            strange = _beyond(digits, _in_use(notation.table or digits[0]))
            yield "strange", strange > 0
            yield "at-home", notation.table == "T2" and digits.startswith(HOME)
        if lexicon:
            yield "in-catalogue", log(1 + lexicon.bases[str(notation)] + lexicon.components[str(notation)])

    def of_path(self, path: Path) -> float:
        """The cost of a whole group."""
        total = base_cost(self, path.base) + sum(cost(self.of_step(*each)) for each in path.trail())
        total += sum(cost(self.of_notation(each)) for each in {step.component for step in path.steps} if each)
        return total - weights()["digit"] * len(path.digits)

    def allows(self, notation: Notation) -> bool:
        """A complete scheme rules out what it lacks, and any scheme a marked number that it cannot take apart."""
        if not (scheme := self.table.scheme):
            return True
        entry = scheme.entries.get(notation)
        return (entry.built != "marked" or bool(entry.parts)) if entry else not scheme.complete


@lru_cache(maxsize=16384)
def base_cost(likelihood: Likelihood, base: Number) -> float:
    return cost(likelihood.of_base(base))
