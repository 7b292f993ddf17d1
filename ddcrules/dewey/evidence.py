"""What speaks for and against a reading of a bare number. evidence.toml gives each observation its weight."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import log
from pathlib import Path as FilePath

from ..notation import Notation, Number, significant
from ..scheme import Scheme
from .lexicon import Lexicon
from .patterns import extra_zeros, looks_like
from .walk import Path, Step

Observations = Iterator[tuple[str, float]]
LAW = tuple(f"{branch}.0" for branch in range(342, 349))


@cache
def weights() -> dict[str, float]:
    table = tomllib.loads(FilePath(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {name: weight for section in table.values() for name, weight in section.items()}


def cost(observations: Observations) -> float:
    known = weights()
    return -sum(known.get(name, 0) * amount for name, amount in observations)


@dataclass(frozen=True)
class Evidence:
    lexicon: Lexicon | None
    scheme: Scheme | None

    def of_base(self, base: Number) -> Observations:
        digits = significant(base)
        yield "base-digit", len(digits)
        yield "base-beyond-six", max(len(digits) - 6, 0)
        yield "base-three-digits", len(digits) == 3
        if (zero := digits.find("0", 2)) > 0:
            tail = digits[zero:]
            yield "base-zero", 1
            yield "base-zeros", tail.count("0") - 1
            yield "base-ends-09", tail.lstrip("0") == "9"
            yield "base-runs-past-09", "09" in tail[:-1]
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
            yield "entry-digit", len(step.digits)
            return
        kind = component.table if component.table in ("T1", "T2") else "other"
        yield f"{kind}-digit", len(step.digits)
        if not component.table:
            yield "other-zeros", step.digits[max(3 - len(row.root), 0) :].count("0")
        yield "region-or-person", component.table == "T2" and component.digits < "3"
        yield "table-twice", kind == "other" and path.contexts[-1][0] == component.table != ""
        yield "place-after-topic", component.table == "T2" and path.base.text.startswith(LAW) and len(path.steps) > 2
        if component.table == "T1":
            yield from ((f"T1--{start}", 1) for start in {component.digits[:2], component.digits[:3]})
        if row.pattern.zeros:
            schedules = [digits for table, digits in path.contexts if not table]
            known = next((count for digits in reversed(schedules) if (count := extra_zeros(digits)) is not None), None)
            yield ("zeros-unknown", step.zeros) if known is None else ("zeros-wrong", step.zeros != known)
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
