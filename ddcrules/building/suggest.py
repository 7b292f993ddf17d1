"""The components of a bare number: the same search as `explain`, with the components guessed from the digits."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from math import exp

from ..dewey.evidence import Evidence, Guess, cost, named_classes, weights
from ..dewey.lexicon import Lexicon, require_lexicon
from ..dewey.offers import is_judged
from ..dewey.patterns import rows_anywhere, rows_at
from ..dewey.walk import Opening, Path, Step, entries, openings, possible_bases, starts, takes_place_inside, walk
from ..dewey.zeros import zeros_after
from ..guideline.no02_built_table_numbers import parts_of
from ..guideline.no03_bridges import stored_parts, without_bridges
from ..guideline.no06_two_bases import listed
from ..notation import Notation, Number, pasted_number, significant
from ..record import Group
from ..scheme import Scheme, edition_for
from ..text import Error, _
from .candidates import Candidate, Suggestions
from .explain import MOST_COMPONENTS, MOST_DIGITS, explain

Parts = tuple[tuple[Notation, ...], tuple[Notation, ...]]
"""The bases, and the other components."""


@dataclass(frozen=True)
class Search(Evidence):
    quick: bool = False
    """Follow fewer readings, and no long base that an addition overlaps: enough to tell if a number is built."""

    def offers(self, path: Path, opened: list[Opening]) -> Iterator[tuple[Step, float]]:
        for opening in opened if len(path.steps) < MOST_COMPONENTS else ():
            row, context, zeros, rest = opening
            steps = list(entries(path, opening))
            steps += [Step("stored", digits, each, row, zeros) for each, digits in row.guesses(rest, context)]
            yield from ((step, cost(self.of_step(path, step))) for step in steps if self._may_take(path, step))

    def _may_take(self, path: Path, step: Step) -> bool:
        """It must add digits, with zeros that the class may have, and from a component that would be stored so."""
        component = step.component
        if path.at + len(step.written) <= path.covers or step.digits == path.area:
            return False
        if (
            is_judged(path, step)
            and (usual := zeros_after(path.contexts, path.base))
            and step.zeros not in usual.counts
        ):
            return False
        if step.row and step.row.pattern.name in ("stored-bridge", "bridge-to-place") and takes_place_inside(path.base):
            return False
        if component and component.table == "T4" and "0" in path.base.digits[3:]:
            return False  # Table 4 follows the language itself
        if isinstance(component, Number) and "09" in component.digits[2:-2] and component.digits not in named_classes():
            return False
        return not component or (self.allows(component) and not parts_of(component))

    def readings(self, digits: str) -> list[Path]:
        """Most bases lead nowhere, so one is weighed only once a first step has been found for it."""
        first = []
        for base in filter(self.allows, possible_bases(digits)):
            paths = starts(base, digits, self.scheme, overlaps=not self.quick or len(base.text) == 3)
            onward = [each for path in paths for each in self._first_steps(path, digits)]
            price = cost(self.of_base(base)) if onward else 0
            first += [path._replace(cost=path.cost + price) for path in onward]
        return list(walk(digits, first, self.offers, self.scheme, beam=3 if self.quick else 8))

    def _first_steps(self, path: Path, digits: str) -> list[Path]:
        if path.at == len(digits):
            return [path]
        offered = self.offers(path, openings(path, digits[path.at :], self.scheme))
        return [path.then(step, price) for step, price in offered if step.digits.startswith(path.area or "")]

    def guesses(self, number: Number) -> list[Guess]:
        """The readings that come to the same fields are one guess. The likeliest is first."""
        paths, found = self.readings(number.digits), dict[tuple[frozenset[Notation], ...], Guess]()
        odds = [
            (path, exp(paths[0].cost - path.cost))
            for path in paths
            if path.cost < paths[0].cost + weights()["negligible"]
        ]
        total = sum(each for __, each in odds)
        for path, each in odds:
            parts = self.parts(number, path)
            guess = found.get(key := tuple(map(frozenset, parts)), Guess(*parts, 0, _shows_building(path)))
            found[key] = guess._replace(share=guess.share + each / total)
        return sorted(found.values(), key=lambda guess: -guess.share)

    def parts(self, number: Number, path: Path) -> Parts:
        """What the guideline stores for a reading: no bridges, nothing built, and the double of no. 6."""
        added = without_bridges(step.component for step in path.steps if step.kind == "stored" and step.component)
        bases, others = self._unbuilt(path.base)
        for component in added:
            others += [part for parts in self._unbuilt(component) for part in parts]
        for end in range(len(significant(path.base)) + 1, len(number.digits) + 1) if path.covers else ():
            if self._is_doubled(built := Number.from_digits(number.digits[:end]), path.base):
                bases.append(built)
        return tuple(dict.fromkeys(bases)), tuple(dict.fromkeys(others))

    def _unbuilt(self, notation: Notation) -> tuple[list[Notation], list[Notation]]:
        entry = listed(notation, self.scheme)
        if not entry or not entry.parts:
            return [notation], []
        first, *others = stored_parts(entry)
        return [first] + [notation] * (entry.built == "unmarked" and not notation.table), others

    def _is_doubled(self, built: Number, base: Number) -> bool:
        if entry := listed(built, self.scheme):
            return entry.built == "unmarked"
        return bool(
            self.lexicon and built != base and self.lexicon.doubles[built.text] * 2 > self.lexicon.built[built.text]
        )


def _shows_building(path: Path) -> bool:
    return any(step.component and step.row and not step.row.pattern.printed for step in path.steps)


@lru_cache(maxsize=16384)
def may_be_built(number: Number) -> bool:
    """Whether an instruction could have given some of its digits from a component. If not, no search is needed."""
    digits = number.digits
    for at in range(1, len(digits) if len(digits) > 3 else 0):
        tried = [(row, context, digits[at:]) for row, context in rows_at(("", digits[:at]))]
        if digits[at] == "0":
            tried += [(row, ("", ""), "0" + digits[at:].lstrip("0")) for row in rows_anywhere()]
        for row, context, rest in tried:
            if (
                not row.pattern.printed
                and rest.startswith(row.lead)
                and any(row.guesses(rest[len(row.lead) :], context))
            ):
                return True
    return False


def _require_sound(number: Number) -> None:
    if not number.well_formed:
        raise Error(Number(number.text[:70]).complaint)
    if number != Number.from_digits(number.digits):
        raise Error(_("{number} ends in 0 after the point", number=number))
    if (count := len(number.digits)) > MOST_DIGITS:
        raise Error(_("{count} digits: the limit is {most_digits}", count=count, most_digits=MOST_DIGITS))


def suggest(
    number: str | Number,
    *,
    lexicon: Lexicon | None = None,
    scheme: Scheme | None = None,
    limit: int = 3,
    edition: str | None = None,
    position: int = 1,
) -> Suggestions:
    """The likeliest ways to store a number, best first. Raises `Error` if it is no Dewey number."""
    stated, number = pasted_number(str(number))
    _require_sound(number)
    require_lexicon(lexicon)
    edition, search = edition_for(stated or edition, scheme), Search(lexicon, scheme)
    candidates: list[Candidate] = []
    for bases, others, share, __ in search.guesses(number)[: max(limit, 1)]:
        group = Group.of(number.text, map(str, bases), *map(str, others), edition=edition, position=position)
        confidence = round(weights()["knowable"] * share, 3)
        if candidates and confidence < 0.01:
            break
        candidates.append(Candidate(group, confidence, explain(group, scheme=scheme)))
    return Suggestions(number, candidates)
