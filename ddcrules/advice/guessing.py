"""The components of a bare number: the search with none stored, priced by how likely each step is."""

from collections.abc import Iterator
from math import exp
from typing import NamedTuple

from ..dewey.groups import MOST_COMPONENTS
from ..dewey.moves import Context, Move
from ..dewey.path import Path, Step, open_among, possible_bases, start, starts, takes_place_inside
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


class Guessing(Pricing):
    digit_by_digit = True

    def __init__(self, likelihood: Likelihood, built: IsBuilt, beam: int = 8) -> None:
        self.likelihood, self.built, self.beam = likelihood, built, beam

    def steps(self, path: Path) -> Iterator[Step]:
        for move, zeros, rest in path.open_moves() if len(path.steps) < MOST_COMPONENTS else ():
            if move.row.source is None:
                yield from path.entries(move)
            for component, digits in move.reads(rest):
                step = Step("stored", digits, component, move.row, move.lead, zeros)
                if self.can_go_on(path, step) and self._has_usual_zeros(path, step) and self.may_take(path, step):
                    yield step

    def onward(self, path: Path) -> list[Path]:
        return [path.then(step, cost(self.likelihood.of_step(path, step))) for step in self.steps(path)]

    def can_go_on(self, path: Path, step: Step) -> bool:
        """Most guesses stop short, before digits that nothing could add. They are not weighed at all."""
        end = path.at + len(step.written)
        if end == len(path.digits) or path.digits[end] == "0" or path.resume:
            return True
        return any(path.table.at(context) for context in path.contexts_after(step))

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
        table = self.likelihood.table
        return self._from([path for base in possible_bases(digits, table) for path in starts(base, digits, table)])

    def _from(self, beginnings: list[Path]) -> list[Path]:
        """Most bases lead nowhere, so one is weighed only once a first step has been found for it."""
        first = []
        for path in (each for each in beginnings if self.likelihood.allows(each.base)):
            if not path.rest:
                first.append(path._replace(cost=path.cost + base_cost(self.likelihood, path.base)))
            for step in self.steps(path):
                first.append(
                    path.then(step, base_cost(self.likelihood, path.base) + cost(self.likelihood.of_step(path, step)))
                )
        return list(search(first, self))

    def odds_of_building(self, number: Number) -> tuple[Path | None, float]:
        """The likeliest reading that shows building, and the share of all such. Raises `BudgetError`.

        Most numbers have no digit at which such an addition could begin, and need no search.
        """
        digits, table = number.digits, self.likelihood.table
        cuts = _cuts(digits, table) if len(digits) > 3 else {}
        if not any(cuts.values()):
            return None, 0
        bases = [(digits[:size], at) for at in cuts for size in range(at, max(at, 3) + 1)] + [(digits, len(digits))]
        first = [start(Number.from_digits(base), digits, at, table) for base, at in dict.fromkeys(bases)]
        if any(len(head) in cuts for head, __, __ in table.openings(number)):
            first += [
                each for base in possible_bases(digits, table) for each in starts(base, digits, table) if each.resume
            ]
        paths = self._from(list({(each.base, each.at, each.resume): each for each in first}.values()))
        built = [each for each in paths if _is_built(each, number)]
        total, share = (sum(exp(paths[0].cost - each.cost) for each in some) for some in (paths, built))
        return (built[0], share / total) if built else (None, 0)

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


def _is_built(path: Path, number: Number) -> bool:
    shows = any(_shows_building(step.row, before.contexts[-1]) for before, step in path.trail() if step.row)
    return shows and all(step.component != number for step in path.steps)


def _cuts(digits: str, table: Table) -> dict[int, bool]:
    """The digits after which an addition can begin, each with whether it would show building."""
    found: dict[int, bool] = {}
    for at in range(1, len(digits)):
        moves = table.at(("", digits[:at]))
        if digits[at] == "0" and (at == 1 or digits[at - 1] != "0") and len(digits) > max(at + 1, 3):
            moves += table.anywhere
        for move, zeros, rest in open_among(moves, digits[at:]) if moves else ():
            if not found.get(at) and _leads_on(move, zeros, digits, len(digits) - len(rest), table):
                found[at] = _shows_building(move.row, move.context)
    return found


def _leads_on(move: Move, zeros: int, digits: str, at: int, table: Table) -> bool:
    """Whether the move reaches beyond the point, to the end of the number or to where another could follow."""
    if not (source := move.row.source):
        return bool(move.entries(digits[at:]))
    for whole, size in move.wholes(digits[at:]):
        end = at + size
        if end > 3 and (
            digits[end : end + 1] in "0" or table.at((source.table, whole)) or table.at(("", digits[:end]))
        ):
            usual = move.row.pattern.zeros and table.zeros_at(("", digits[: at - zeros - len(move.lead)]))
            return not usual or zeros in usual[0].counts
    return False
