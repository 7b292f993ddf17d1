"""What speaks for and against a reading of a bare number. evidence.toml gives each observation its weight."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import log
from pathlib import Path as FilePath
from typing import NamedTuple

from ..notation import Notation, Number, significant
from ..scheme import Scheme
from .labels import label
from .lexicon import Lexicon
from .patterns import rows
from .table import Range, is_printed, looks_like
from .walk import Path, Step
from .zeros import is_closed, zero_rows, zeros_after, zeros_at

Observations = Iterator[tuple[str, float]]


class Guess(NamedTuple):
    """One way to store a number."""

    bases: tuple[Notation, ...]
    components: tuple[Notation, ...]
    share: float
    """Of the odds of all readings."""
    is_built: bool
    """It has a component that the schedules are not known to print as part of the number."""


@cache
def weights() -> dict[str, float]:
    table = tomllib.loads(FilePath(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {name: weight for section in table.values() for name, weight in section.items()}


def cost(observations: Observations) -> float:
    known = weights()
    return -sum([known.get(name, 0) * amount for name, amount in observations if amount])


@cache
def named_classes() -> frozenset[str]:
    """The digits of each schedule number that the table of instructions names, and of all classes above it."""
    ranges = [at for row in rows() for at in (*row.at, row.source) if at]
    ranges += [Range.of(at) for zeros in zero_rows() for at in zeros.row.split()]
    ends = {end for at in ranges if not at.table for end in (at.first, at.last)}
    return frozenset(each[:length] for each in ends for length in range(1, len(each) + 1))


@dataclass(frozen=True)
class Evidence:
    lexicon: Lexicon | None
    scheme: Scheme | None

    def of_base(self, base: Number) -> Observations:
        digits = significant(base)
        yield "base-digit", len(digits)
        yield "base-beyond-six", max(len(digits) - 6, 0)
        yield "base-three-digits", len(digits) == 3
        named = next((end for end in range(len(digits), 0, -1) if digits[:end] in named_classes()), 0)
        yield "base-named", named == len(digits) > 3
        yield "base-printed", is_printed(base.digits)
        yield "base-unnamed-digit", len(digits) - named
        if (zero := digits.find("0", 2)) > 0:
            tail, usual = digits[zero:], zeros_at(("", digits[:zero]))
            own = usual is not None and len(tail) - len(tail.lstrip("0")) <= min(usual.counts)
            yield "base-zero", 1
            yield "base-zero-own", own  # standard subdivisions take more zeros here, since the class uses these itself
            yield "base-zero-unnamed", not own and named <= zero + 1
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
            yield "schedule-named", significant(component) in named_classes()
        yield "region-or-person", component.table == "T2" and component.digits < "3"
        yield "place-labelled", kind == "T2" and label(component) is not None
        yield "table-twice", kind == "table" and path.contexts[-1][0] == component.table
        if component.table == "T1":
            yield from ((f"T1--{start}", 1) for start in {component.digits[:2], component.digits[:3]})
        if row.pattern.zeros:
            if known := zeros_after(path.contexts, path.base):
                yield "zeros-extra", step.zeros > 0 and step.zeros in known.counts
            else:
                yield "zeros-unknown", step.zeros
                yield "chained", is_closed(path.contexts)
        if self.lexicon and (count := self.lexicon.components[str(component)]):
            yield f"{kind}-seen", 1
            yield "component-seen-often", log(count)
        yield from self._listed(component)

    def _listed(self, notation: Notation, is_base: bool = False) -> Observations:
        if self.scheme and notation in self.scheme.entries:
            yield "listed", not self.scheme.complete  # in a complete scheme, all that is considered is listed
            yield "listed-digit", len(significant(notation)) * is_base

    def allows(self, notation: Notation) -> bool:
        """A complete scheme rules out what it lacks, and any scheme a marked number that it cannot take apart."""
        if not self.scheme:
            return True
        entry = self.scheme.entries.get(notation)
        return (entry.built != "marked" or bool(entry.parts)) if entry else not self.scheme.complete
