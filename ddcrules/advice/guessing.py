"""The components of a bare number: the search with none stored, priced by how likely each step is."""

from collections.abc import Iterator
from math import exp
from typing import NamedTuple

from ..dewey.groups import MOST_COMPONENTS
from ..dewey.moves import Context
from ..dewey.path import Path, Step, possible_bases, start, starts, takes_place_inside
from ..dewey.rows import Row
from ..dewey.search import Pricing, search
from ..dewey.table import Table
from ..guideline.no03_bridges import stored_parts, without_bridges
from ..notation import Notation, Number, significant
from ..registry import IsBuilt
from .likelihood import Likelihood, base_cost, cost, is_named, weights


def _shows_building(row: Row, context: Context) -> bool:
    """The schedules print many entries of add tables as classes, but not travel, nor the periods of a literary form."""
    if row.source:
        return not row.pattern.printed
    is_form = row.pattern.name == "literary-period" and any(at.exact and at.holds(*context) for at in row.at)
    return is_form or row.pattern.name == "travel"


class Guess(NamedTuple):
    """One way to store a number."""

    bases: tuple[Notation, ...]
    components: tuple[Notation, ...]
    share: float
    """Of the odds of all readings."""
    path: Path

    @property
    def is_built(self) -> bool:
        """It has an addition that the schedules are not known to print as part of the number."""
        return any(_shows_building(step.row, path.contexts[-1]) for path, step in self.path.trail() if step.row)


class Guessing(Pricing):
    digit_by_digit = True

    def __init__(self, likelihood: Likelihood, built: IsBuilt, quick: bool = False) -> None:
        """`quick`: follow fewer readings, and no long base that an addition overlaps: enough for an estimate."""
        self.likelihood, self.built, self.quick, self.beam = likelihood, built, quick, 3 if quick else 8

    def steps(self, path: Path) -> Iterator[Step]:
        for move, zeros, rest in path.open_moves() if len(path.steps) < MOST_COMPONENTS else ():
            if move.row.source is None:
                yield from path.entries(move)
            for component, digits in move.reads(rest):
                step = Step("stored", digits, component, move.row, move.lead, zeros)
                if self.may_take(path, step) and self._has_usual_zeros(path, step):
                    yield step

    def onward(self, path: Path) -> list[Path]:
        return [path.then(step, cost(self.likelihood.of_step(path, step))) for step in self.steps(path)]

    def _has_usual_zeros(self, path: Path, step: Step) -> bool:
        return not path.counts_zeros(step) or not (usual := path.usual_zeros()) or step.zeros in usual.counts

    def may_take(self, path: Path, step: Step) -> bool:
        """It must add digits, and from a component that would be stored so."""
        component, row = step.component, step.row
        assert component and row
        if path.at + len(step.written) <= path.covers or step.digits == path.area:
            return False
        if not step.digits.startswith(path.area or ""):
            return False
        if row.pattern.name in ("stored-bridge", "bridge-to-place") and takes_place_inside(path.base, path.table):
            return False
        if component.table == "T4" and "0" in path.base.digits[3:]:
            return False  # Table 4 follows the language itself
        if not component.table:
            return ("09" not in component.digits[2:-2] or is_named(component)) and self.likelihood.allows(component)
        return self.likelihood.allows(component) and not ((found := self.built(component)).answer and not found.listed)

    def readings(self, digits: str) -> list[Path]:
        """Most bases lead nowhere, so one is weighed only once a first step has been found for it."""
        table, first = self.likelihood.table, []
        for base in filter(self.likelihood.allows, possible_bases(digits, table)):
            size = len(significant(base))
            is_simple = self.quick and size > 3 and base.text[0] not in "39"  # neither overlapped nor opened
            paths = [start(base, digits, size, table)] if is_simple else starts(base, digits, table)
            paths = [path for path in paths if not (self.quick and size > 3 and path.at < path.covers)]
            onward = [each for path in paths for each in (self.onward(path) if path.rest else [path])]
            first += [path._replace(cost=path.cost + base_cost(self.likelihood, base)) for path in onward]
        return list(search(first, self))

    def guesses(self, number: Number) -> list[Guess]:
        """The readings that come to the same fields are one guess. The likeliest is first. Raises `BudgetError`."""
        paths, found = self.readings(number.digits), dict[tuple[frozenset[Notation], ...], Guess]()
        odds = [(path, exp(paths[0].cost - path.cost)) for path in paths]
        total = sum(each for __, each in odds)
        for path, each in (pair for pair in odds if pair[1] > exp(-weights()["negligible"])):
            parts = self.parts(path)
            guess = found.get(key := tuple(map(frozenset, parts)), Guess(*parts, 0, path))
            found[key] = guess._replace(share=guess.share + each / total)
        return sorted(found.values(), key=lambda guess: -guess.share)

    def parts(self, path: Path) -> tuple[tuple[Notation, ...], tuple[Notation, ...]]:
        """The bases and the other components that the guideline stores: no bridges, nothing built, no. 6's double."""
        bases, others = self._unbuilt(path.base)
        for component in without_bridges(step.component for step in path.steps if step.component and step.row):
            others += [part for parts in self._unbuilt(component) for part in parts]
        for end in range(len(significant(path.base)) + 1, len(path.digits) + 1) if path.covers else ():
            if self._is_doubled(longer := Number.from_digits(path.digits[:end]), path.base):
                bases.append(longer)
        return tuple(dict.fromkeys(bases)), tuple(dict.fromkeys(others))

    def _unbuilt(self, notation: Notation) -> tuple[list[Notation], list[Notation]]:
        found = self.built(notation)
        if not (found.listed and found.parts):
            return [notation], []
        first, *others = stored_parts(found.parts)
        return [first] + [notation] * (found.listed == "unmarked" and not notation.table), others

    def _is_doubled(self, longer: Number, base: Number) -> bool:
        if listed := self.built(longer).listed:
            return listed == "unmarked"
        lexicon = self.likelihood.lexicon
        return bool(lexicon and longer != base and lexicon.doubles[longer.text] * 2 > lexicon.built[longer.text])


def may_be_built(digits: str, table: Table) -> bool:
    """Whether any move that shows building can be made after some of its first digits. If not, no search is needed."""
    for at in range(1, len(digits) if len(digits) > 3 else 0):
        rest = digits[at:]
        for move in (*table.at(("", digits[:at])), *table.anywhere) if rest[0] == "0" else table.at(("", digits[:at])):
            found = move.split(rest)
            if found and _shows_building(move.row, move.context) and (any(move.reads(found[1])) or move.entries(rest)):
                return True
    return False
